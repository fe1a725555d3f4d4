import { InputError } from '../errors.js';
import type { Matrix } from '../linalg/matrix.js';
import type { Vector3 } from '../vector3.js';

/** Finds a node's place in a list of ids. It is a hash table of its own, since a Map of millions is too large. */
export class NodeIndex {
  /** Places counted from 1, with 0 for a free slot. The length is a power of two. */
  private readonly slots: Uint32Array;

  /** `subject` names the list, for a refusal. */
  constructor(
    readonly ids: Float64Array,
    subject: string,
  ) {
    this.slots = new Uint32Array(2 ** Math.ceil(Math.log2(1.5 * ids.length + 2)));
    for (let place = 0; place < ids.length; place++) {
      const node = ids[place];
      if (!Number.isSafeInteger(node)) throw new InputError(`${subject} holds ${node}, which is not a node id.`);
      const slot = this.slotOf(node);
      if (this.slots[slot] !== 0) throw new InputError(`${subject} lists node ${node} twice.`);
      this.slots[slot] = place + 1;
    }
  }

  /** -1 for a node that is not listed. */
  indexOf(node: number): number {
    return this.slots[this.slotOf(node)] - 1;
  }

  /** The node's slot, or the free one that it would take: Fibonacci hashing, with linear probing. */
  private slotOf(node: number): number {
    const { ids, slots } = this;
    const mask = slots.length - 1;
    let slot = Math.imul(node ^ (node / 2 ** 32), 0x9e3779b1) >>> Math.clz32(mask);
    while (slots[slot] !== 0 && ids[slots[slot] - 1] !== node) slot = (slot + 1) & mask;
    return slot;
  }
}

/** The positions of a mesh's nodes, held in typed arrays. */
export class NodeTable implements ReadonlyMap<number, Vector3> {
  /** `positions` has x, y and z for one node after another. */
  constructor(
    readonly index: NodeIndex,
    readonly positions: Float64Array,
  ) {}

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
