import { InputError, type Warn } from '../../errors.js';
import { readDeck } from '../../formats/abaqus/deck.js';
import { readSubstructure } from '../../formats/abaqus/substructure.js';
import { fromEntries } from '../../linalg/sparse/sparse-matrix.js';
import type { Body } from '../body.js';
import type { ReaderRequest } from '../request.js';
import { cbmapOfLabels, denseBody, withoutIdleCoordinates } from '../sparse-model.js';
import { deckLayout } from './deck-layout.js';

const USED_TYPES = ['STIFFNESS', 'MASS', 'VISCOUSDAMPING'];

export function readBody({ file, mesh }: ReaderRequest, warn: Warn): Body {
  const { labels, matrices } = readSubstructure(file);
  const [K, M, C] = USED_TYPES.map((type) => {
    const entries = matrices.get(type);
    return entries && fromEntries(labels.length, entries);
  });
  if (!K || !M) {
    const type = K ? 'MASS' : 'STIFFNESS';
    throw new InputError(
      `${file}: there is no ${type.toLowerCase()} matrix. Write the substructure again with ${type}=YES, or copy it again if it is truncated.`,
    );
  }
  for (const type of [...matrices.keys()].filter((type) => !USED_TYPES.includes(type))) {
    warn(`${file}: the matrix of type ${type} is left out. Only stiffness, mass and viscous damping are used.`);
  }
  const cbmap = cbmapOfLabels(labels);
  const layout = mesh === undefined ? { nodes: new Map(), nodesets: [] } : layoutOf(mesh, cbmap);
  return denseBody(withoutIdleCoordinates({ source: file, K, M, C, cbmap, ...layout }, warn));
}

function layoutOf(mesh: string, cbmap: Body['cbmap']): Pick<Body, 'nodes' | 'nodesets'> {
  const deck = readDeck(mesh);
  const turned = cbmap.find(([node]) => deck.transformed.has(node));
  if (turned) {
    throw new InputError(
      `${mesh}: *TRANSFORM turns the retained node ${turned[0]}. Generate the substructure with global directions there.`,
    );
  }
  return deckLayout(deck, mesh, cbmap);
}
