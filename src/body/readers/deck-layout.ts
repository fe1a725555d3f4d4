import { InputError } from '../../errors.js';
import type { Deck } from '../../formats/abaqus/deck.js';
import type { Vector3 } from '../../vector3.js';
import { listed } from '../../wording.js';
import type { Body, Nodeset } from '../body.js';
import { boundaryNodes } from '../coordinates.js';

/** The positions that an input deck gives the nodes in `cbmap`, and its node sets, numbered in order. */
export function deckLayout(deck: Deck, path: string, cbmap: Body['cbmap']): Pick<Body, 'nodes' | 'nodesets'> {
  const present = boundaryNodes({ cbmap });
  const nodes = new Map(present.filter((id) => deck.nodes.has(id)).map((id) => [id, deck.nodes.get(id) as Vector3]));
  const missing = present.filter((id) => !nodes.has(id));
  if (missing.length > 0) {
    throw new InputError(
      `${path}: this deck has no node ${listed(missing)}. It is truncated, or the matrices come from another job.`,
    );
  }
  const nodesets = [...deck.sets.values()].map(
    ({ name, nodes: members }, k): Nodeset => ({ number: k + 1, name, nodes: [...members] }),
  );
  return { nodes, nodesets };
}
