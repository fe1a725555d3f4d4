import { even } from '../kernels.js';
import { addMultiple, dot, fromRows, type Matrix, norm, rowOf } from '../matrix.js';
import { detach, Workspace } from '../workspace.js';

/** Columns of the rows that stay in the cache while each combination uses them. */
const CACHED_COLUMNS = 256;
const VECTORS_AT_ONCE = 12;

/** A growing set of long rows, kept where the kernels can reach them without a copy. */
export class OrthonormalRows {
  count = 0;
  private readonly stride: number;
  private capacity = 0;
  /** The rows come first in it, then room for some vectors, and then for their weights. */
  private space = new Workspace(0);

  constructor(private readonly size: number) {
    this.stride = even(size);
  }

  /** A copy of the rows from `first` on. */
  from(first: number): Matrix {
    return detach(this.space.heap.subarray(first * this.stride), this.count - first, this.size, this.stride);
  }

  /** The rows must be orthonormal, and orthogonal to those already here. */
  append(rows: Matrix): void {
    if (this.count + rows.rows > this.capacity) {
      const old = this.space.heap.subarray(0, this.count * this.stride);
      this.capacity = even(2 * (this.count + rows.rows));
      this.space = new Workspace((this.capacity + VECTORS_AT_ONCE) * this.stride + VECTORS_AT_ONCE * this.capacity);
      this.space.heap.set(old);
    }
    for (let v = 0; v < rows.rows; v++) this.space.heap.set(rowOf(rows, v), this.count++ * this.stride);
  }

  /** Takes from each vector, in place, its parts along the rows from `first` on. */
  removeFrom(vectors: Matrix, first = 0): void {
    const { heap, kernels } = this.space;
    const count = this.count - first;
    if (count === 0) return;
    this.inBatches(vectors, (batch, rows, weights) => {
      kernels.rowProducts(batch, rows, first * this.stride, count, this.stride, weights, count);
      for (let k = weights; k < weights + rows * count; k++) heap[k] = -heap[k];
      this.addCombinations(first, count, weights, batch, rows);
    });
  }

  /** Adds to each vector, in place, the first rows times that vector's weights. */
  addTo(vectors: Matrix, weights: Matrix): void {
    this.inBatches(vectors, (batch, rows, room, done) => {
      this.space.heap.set(weights.data.subarray(done * weights.columns, (done + rows) * weights.columns), room);
      this.addCombinations(0, weights.columns, room, batch, rows);
    });
  }

  private addCombinations(first: number, count: number, weights: number, batch: number, rows: number): void {
    const { stride } = this;
    for (let column = 0; column < stride; column += CACHED_COLUMNS) {
      const width = Math.min(CACHED_COLUMNS, stride - column);
      for (let v = 0; v < rows; v++) {
        this.space.kernels.addRows(
          first * stride + column,
          stride,
          count,
          width,
          weights + v * count,
          batch + v * stride + column,
        );
      }
    }
  }

  /** Copies the vectors into the workspace a few at a time, and back once `work` has changed them. */
  private inBatches(vectors: Matrix, work: (batch: number, rows: number, weights: number, done: number) => void): void {
    const { stride, size } = this;
    const { heap } = this.space;
    const batch = this.capacity * stride;
    for (let done = 0; done < vectors.rows; done += VECTORS_AT_ONCE) {
      const rows = Math.min(VECTORS_AT_ONCE, vectors.rows - done);
      for (let v = 0; v < rows; v++) heap.set(rowOf(vectors, done + v), batch + v * stride);
      work(batch, rows, batch + VECTORS_AT_ONCE * stride, done);
      for (let v = 0; v < rows; v++) {
        rowOf(vectors, done + v).set(heap.subarray(batch + v * stride, batch + v * stride + size));
      }
    }
  }
}

/** Works in place, and leaves out each row of which a negligible length remains. */
export function orthonormalised(vectors: Matrix, negligible: number): Matrix {
  const kept: Float64Array[] = [];
  for (let v = 0; v < vectors.rows; v++) {
    const x = rowOf(vectors, v);
    for (const earlier of kept) addMultiple(x, -dot(x, earlier), earlier);
    const length = norm(x);
    if (!(length > negligible)) continue;
    for (let i = 0; i < x.length; i++) x[i] /= length;
    kept.push(x);
  }
  return fromRows(kept, vectors.columns);
}
