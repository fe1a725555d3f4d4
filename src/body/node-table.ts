import { InputError } from '../errors.js';
import type { Matrix } from '../linalg/matrix.js';
import type { Vector3 } from './body.js';

/** Finds a node's place in a list of ids. It is a sorted index, since a Map of millions of nodes is too large. */
export class NodeIndex {
  readonly ids: Float64Array;
  private readonly order: Uint32Array;

  /** `subject` names the list, for a refusal. */
  constructor(ids: Float64Array, subject: string) {
    this.ids = ids;
    this.order = new Uint32Array(ids.length);
    let ascending = true;
    for (let k = 0; k < ids.length; k++) {
      if (!Number.isSafeInteger(ids[k])) throw new InputError(`${subject} holds ${ids[k]}, which is not a node id.`);
      this.order[k] = k;
      ascending &&= k === 0 || ids[k - 1] < ids[k];
    }
    if (ascending) return;
    this.order.sort((a, b) => ids[a] - ids[b]);
    for (let k = 1; k < ids.length; k++) {
      const node = ids[this.order[k]];
      if (node === ids[this.order[k - 1]]) throw new InputError(`${subject} lists node ${node} twice.`);
    }
  }

  /** -1 for a node that is not listed. */
  indexOf(node: number): number {
    let low = 0;
    let high = this.ids.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.ids[this.order[middle]] < node) low = middle + 1;
      else high = middle;
    }
    return low < this.ids.length && this.ids[this.order[low]] === node ? this.order[low] : -1;
  }
}

/** The positions of a mesh's nodes, held in typed arrays. */
export class NodeTable implements ReadonlyMap<number, Vector3> {
  readonly index: NodeIndex;
  readonly positions: Float64Array;

  /** `positions` has x, y and z for one node after another. */
  constructor(index: NodeIndex, positions: Float64Array) {
    this.index = index;
    this.positions = positions;
  }

  get size(): number {
    return this.index.ids.length;
  }

  has(node: number): boolean {
    return this.index.indexOf(node) >= 0;
  }

  get(node: number): Vector3 | undefined {
    const k = this.index.indexOf(node);
    return k < 0 ? undefined : this.at(k);
  }

  keys(): MapIterator<number> {
    return this.index.ids.values();
  }

  *values(): MapIterator<Vector3> {
    for (let k = 0; k < this.size; k++) yield this.at(k);
  }

  *entries(): MapIterator<[number, Vector3]> {
    for (let k = 0; k < this.size; k++) yield [this.index.ids[k], this.at(k)];
  }

  [Symbol.iterator](): MapIterator<[number, Vector3]> {
    return this.entries();
  }

  forEach(visit: (position: Vector3, node: number, table: ReadonlyMap<number, Vector3>) => void): void {
    for (const [node, position] of this) visit(position, node, this);
  }

  private at(k: number): Vector3 {
    return [this.positions[3 * k], this.positions[3 * k + 1], this.positions[3 * k + 2]];
  }
}

/** The ids, and the positions as a NodeTable takes them. They may be a table's own arrays, so do not change them. */
export function packNodes(nodes: ReadonlyMap<number, Vector3>): { ids: Float64Array; positions: Float64Array } {
  if (nodes instanceof NodeTable) return { ids: nodes.index.ids, positions: nodes.positions };
  return { ids: Float64Array.from(nodes.keys()), positions: Float64Array.from([...nodes.values()].flat()) };
}

/** The nodes at rotation x + shift. */
export function movedNodes(nodes: ReadonlyMap<number, Vector3>, rotation: Matrix, shift: ArrayLike<number>): NodeTable {
  const { ids, positions } = packNodes(nodes);
  const moved = new Float64Array(positions.length);
  for (let first = 0; first < moved.length; first += 3) {
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) moved[first + i] += rotation.data[3 * i + j] * positions[first + j];
      moved[first + i] += shift[i];
    }
  }
  return new NodeTable(nodes instanceof NodeTable ? nodes.index : new NodeIndex(ids, 'the body'), moved);
}

/** The diagonal of the box around some positions. */
export function extentOf(positions: Iterable<Vector3>): number {
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];
  for (const position of positions) {
    for (let axis = 0; axis < 3; axis++) {
      low[axis] = Math.min(low[axis], position[axis]);
      high[axis] = Math.max(high[axis], position[axis]);
    }
  }
  return low[0] > high[0] ? 0 : Math.hypot(...high.map((value, axis) => value - low[axis]));
}
