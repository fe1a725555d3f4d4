import { KeyError } from '../errors.js';
import type { Vector3 } from '../vector3.js';
import { extentOf } from '../vector3.js';
import { brief } from '../wording.js';
import type { Body, Nodeset } from './body.js';
import { checkNodesets } from './check.js';
import { boundaryNodes, nodesetLabel } from './coordinates.js';

/** A nodeset that the user adds: listed nodes, the nodes within a box, or both. */
export interface NodesetSpec {
  /** Its name or, if this is a whole number, its number. A named set takes the lowest number that is free. */
  readonly name: string;
  readonly nodes?: readonly number[];
  /** Two opposite corners, in the body's own coordinates: before any rotation or offset. */
  readonly box?: readonly [Vector3, Vector3];
  /** Take only boundary nodes from the box. Otherwise it also gives those whose motion can be recovered. */
  readonly boundary?: boolean;
}

/** The nodesets that the specs describe, numbered around those that the body has. */
export function makeNodesets(body: Body, specs: readonly NodesetSpec[]): Nodeset[] {
  const numberOf = ({ name }: NodesetSpec): number | undefined => (/^\d{1,15}$/.test(name) ? Number(name) : undefined);
  const taken = new Set([...body.nodesets.map(({ number }) => number), ...specs.map(numberOf)]);
  let spare = 1;
  return specs.map((spec) => {
    const number = numberOf(spec);
    const rival = body.nodesets.find((nodeset) => nodeset.number === number || nodeset.name === spec.name);
    if (rival) {
      const message = `${body.source} already has the nodeset ${nodesetLabel(rival)}. Give the new one another name.`;
      throw new KeyError('nodesets', message);
    }
    const nodes = [...(spec.nodes ?? []), ...(spec.box ? nodesInBox(body, spec, spec.box) : [])];
    if (number !== undefined) return { number, nodes };
    while (taken.has(spare)) spare++;
    return { number: spare++, name: spec.name, nodes };
  });
}

export function addNodesets(body: Body, specs: readonly NodesetSpec[]): Body {
  const added = checkNodesets({ ...body, nodesets: makeNodesets(body, specs) }).nodesets;
  return { ...body, nodesets: [...body.nodesets, ...added] };
}

function nodesInBox(body: Body, spec: NodesetSpec, [one, other]: readonly [Vector3, Vector3]): number[] {
  const refuse = (reason: string): KeyError =>
    new KeyError('nodesets', `the box of nodeset ${spec.name} holds no node of ${body.source}: ${reason}.`);
  const boundary = new Set(boundaryNodes(body));
  // A box of no thickness must still catch the nodes of a face, whose positions may be in single precision.
  const slack = 1e-6 * extentOf(body.nodes.values());
  const inside: number[] = [];
  let nearest = { node: 0, distance: Infinity };
  for (const [node, position] of body.nodes) {
    if (!boundary.has(node) && (spec.boundary || !body.recovery?.has(node))) continue;
    const outside = position.map((x, k) => Math.max(Math.min(one[k], other[k]) - x, x - Math.max(one[k], other[k]), 0));
    const distance = Math.hypot(...outside);
    if (distance <= slack + 1e-7 * Math.hypot(...position)) inside.push(node);
    else if (distance < nearest.distance) nearest = { node, distance };
  }
  if (inside.length > 0) return inside.sort((a, b) => a - b);
  if (nearest.node === 0) throw refuse('its nodes have no positions. Give it a mesh, or list the nodes by id');
  throw refuse(
    `the nearest that moves, node ${nearest.node}, is ${brief(nearest.distance)} away. ` +
      "A box is in the body's own coordinates, before any rotation or offset",
  );
}
