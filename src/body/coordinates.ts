import type { Warn } from '../errors.js';
import type { Body, Nodeset } from './body.js';
import { DIRECTIONS } from './body.js';

type Mapped = Pick<Body, 'cbmap'>;

/** The indices of the coordinates that belong to nodes. */
export function boundaryIndices({ cbmap }: Mapped): number[] {
  return cbmap.flatMap(([node], index) => (node === 0 ? [] : index));
}

export function modalIndices({ cbmap }: Mapped): number[] {
  return cbmap.flatMap(([node], index) => (node === 0 ? index : []));
}

/** The nodes that have coordinates of their own, in cbmap's order. */
export function boundaryNodes({ cbmap }: Mapped): number[] {
  return [...new Set(cbmap.map(([node]) => node))].filter((node) => node !== 0);
}

/** A cbmap from nodes and directions that alternate. */
export function cbmapOf(values: ArrayLike<number>): Body['cbmap'] {
  return Array.from({ length: values.length / 2 }, (_, row) => [values[2 * row], values[2 * row + 1]]);
}

/** The map of a body whose file gives none. */
export function assumedCbmap(size: number, file: string, warn: Warn): Body['cbmap'] {
  warn(`${file}: there is no cbmap, so coordinate k is taken as node k along x.`);
  return cbmapAlongX(size);
}

/** Coordinate k as node k along x. */
export function cbmapAlongX(size: number): Body['cbmap'] {
  return Array.from({ length: size }, (_, k) => [k + 1, 1]);
}

/** "10 (joint)", or "10" for a nodeset with no name. */
export function nodesetLabel({ number, name }: Pick<Nodeset, 'number' | 'name'>): string {
  return name ? `${number} (${name})` : String(number);
}

/** "node 12 z", or "modal coordinate 3", for a message. */
export function describeCoordinate({ cbmap }: Mapped, index: number): string {
  const [node, direction] = cbmap[index];
  return node === 0 ? `modal coordinate ${index + 1}` : `node ${node} ${DIRECTIONS[direction - 1]}`;
}

/** A node's nominal position along a direction: 0 for a rotation, a modal coordinate, or a node with no position. */
export function positionAlong({ nodes }: Pick<Body, 'nodes'>, node: number, direction: number): number {
  return nodes.get(node)?.[direction - 1] ?? 0;
}
