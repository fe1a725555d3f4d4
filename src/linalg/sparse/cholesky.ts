import { even } from '../kernels.js';
import { copyOf, type Matrix } from '../matrix.js';
import { panelProducts } from '../products.js';
import { at, Workspace } from '../workspace.js';
import { assembleFronts, type Front } from './fronts.js';
import { eliminate, panelsOf, rowRange } from './panel.js';
import type { SparseMatrix } from './sparse-matrix.js';

/** A solve streams the whole factor from memory, so it takes this many vectors at a time. */
const VECTORS_AT_ONCE = 24;
/** Rows of a panel that stay in the cache while each vector uses them. */
const CACHED_ROWS = 128;

/** A panel whose two matrices lie in the workspace, with rows of even length. */
interface StoredPanel {
  readonly inverse: number;
  readonly below: number;
  /** The coordinates of its columns, and of its rows below them. */
  readonly own: Int32Array;
  readonly later: Int32Array;
}

/** L of A = L Lᵀ. Each method takes and returns vectors as the rows of a matrix. */
export class SparseCholesky {
  private readonly space: Workspace;
  private readonly panels: StoredPanel[] = [];
  /** Where the vectors' parts at one panel's coordinates are worked on. */
  private readonly near: number;
  private readonly solved: number;
  private readonly far: number;

  private constructor(fronts: readonly Front[]) {
    let [stored, largest] = [0, 0];
    for (const { coordinates, pivots } of fronts) {
      largest = Math.max(largest, even(coordinates.length));
      for (const { first, width } of panelsOf(pivots)) stored += (coordinates.length - first) * even(width);
    }
    this.space = new Workspace(stored + 3 * VECTORS_AT_ONCE * largest);
    [this.near, this.solved, this.far] = [0, 1, 2].map(() => at(this.space.vector(VECTORS_AT_ONCE * largest)));
  }

  /** The factor, or the first coordinate at which the matrix shows that it is not positive definite. */
  static of(a: SparseMatrix, fronts: readonly Front[]): SparseCholesky | number {
    const factor = new SparseCholesky(fronts);
    const store = (matrix: Matrix): number => at(factor.space.copy(matrix, even(matrix.columns)));
    for (const [{ coordinates, pivots }, [dense]] of assembleFronts(fronts, [a])) {
      for (const { first, inverse, below, negative } of eliminate(dense, pivots)) {
        const [own, later] = [
          coordinates.subarray(first, first + inverse.rows),
          coordinates.subarray(first + inverse.rows),
        ];
        if (negative.length > 0) return own[negative[0]];
        factor.panels.push({ inverse: store(inverse), below: store(below), own, later });
      }
    }
    return factor;
  }

  /** L⁻¹ x. */
  forward(vectors: Matrix): Matrix {
    const { space, near, solved, far } = this;
    return this.sweep(vectors, this.panels, (x, { inverse, below, own, later }) => {
      const stride = even(own.length);
      this.gather(x, own, near);
      space.heap.fill(0, solved, solved + x.rows * stride);
      space.kernels.rowProducts(near, x.rows, inverse, own.length, stride, solved, stride);
      this.put(x, own, solved);
      panelProducts(space, solved, x.rows, below, later.length, stride, far);
      const { heap } = space;
      for (let v = 0, from = far; v < x.rows; v++) {
        for (let j = 0, row = v * x.columns; j < later.length; j++) x.data[row + later[j]] -= heap[from++];
      }
    });
  }

  /** L⁻ᵀ x. */
  backward(vectors: Matrix): Matrix {
    const { space, near, solved, far } = this;
    return this.sweep(vectors, this.panels.toReversed(), (x, { inverse, below, own, later }) => {
      const stride = even(own.length);
      this.gather(x, own, near);
      this.gather(x, later, far, -1);
      for (let top = 0; top < later.length; top += CACHED_ROWS) {
        const rows = Math.min(CACHED_ROWS, later.length - top);
        for (let v = 0; v < x.rows; v++) {
          space.kernels.addRows(
            below + top * stride,
            stride,
            rows,
            stride,
            far + v * even(later.length) + top,
            near + v * stride,
          );
        }
      }
      space.heap.fill(0, solved, solved + x.rows * stride);
      for (let v = 0; v < x.rows; v++) {
        space.kernels.addRows(inverse, stride, own.length, stride, near + v * stride, solved + v * stride);
      }
      this.put(x, own, solved);
    });
  }

  /** A⁻¹ x. */
  solve(vectors: Matrix): Matrix {
    return this.backward(this.forward(vectors));
  }

  private sweep(
    vectors: Matrix,
    panels: readonly StoredPanel[],
    apply: (x: Matrix, panel: StoredPanel) => void,
  ): Matrix {
    const result = copyOf(vectors);
    for (let first = 0; first < result.rows; first += VECTORS_AT_ONCE) {
      const batch = rowRange(result, first, Math.min(first + VECTORS_AT_ONCE, result.rows));
      for (const panel of panels) apply(batch, panel);
    }
    return result;
  }

  /** Copies some entries of each vector into the workspace, as rows of even length. */
  private gather({ rows, columns, data }: Matrix, indices: Int32Array, to: number, sign = 1): void {
    const { heap } = this.space;
    for (let v = 0, k = to; v < rows; v++) {
      for (let j = 0; j < indices.length; j++) heap[k++] = sign * data[v * columns + indices[j]];
      if (indices.length % 2 === 1) heap[k++] = 0;
    }
  }

  private put({ rows, columns, data }: Matrix, indices: Int32Array, from: number): void {
    const { heap } = this.space;
    for (let v = 0; v < rows; v++) {
      for (let j = 0, k = from + v * even(indices.length); j < indices.length; j++) {
        data[v * columns + indices[j]] = heap[k++];
      }
    }
  }
}

/** How many eigenvalues of a symmetric matrix are negative, by Sylvester's law of inertia. */
export function countNegative(a: SparseMatrix, fronts: readonly Front[]): number {
  let count = 0;
  for (const [{ pivots }, [dense]] of assembleFronts(fronts, [a])) {
    for (const { negative } of eliminate(dense, pivots)) count += negative.length;
  }
  return count;
}
