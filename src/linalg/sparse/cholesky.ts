import { copyOf, type Matrix, zeros } from '../matrix.js';
import { multiply, multiplyTransposed } from '../products.js';
import { assembleFronts, type Front } from './fronts.js';
import { eliminate, type Panel } from './panel.js';
import type { SparseMatrix } from './sparse-matrix.js';

interface PlacedPanel extends Panel {
  readonly own: Int32Array;
  readonly later: Int32Array;
}

/** L of A = L Lᵀ. Each method takes and returns vectors as the rows of a matrix. */
export class SparseCholesky {
  private readonly panels: readonly PlacedPanel[];

  private constructor(panels: readonly PlacedPanel[]) {
    this.panels = panels;
  }

  /** The factor, or the first coordinate at which the matrix shows that it is not positive definite. */
  static of(a: SparseMatrix, fronts: readonly Front[]): SparseCholesky | number {
    const panels: PlacedPanel[] = [];
    for (const [{ coordinates, pivots }, [dense]] of assembleFronts(fronts, [a])) {
      for (const panel of eliminate(dense, pivots)) {
        const end = panel.first + panel.inverse.rows;
        const own = coordinates.subarray(panel.first, end);
        if (panel.negative.length > 0) return own[panel.negative[0]];
        panels.push({ ...panel, own, later: coordinates.subarray(end) });
      }
    }
    return new SparseCholesky(panels);
  }

  /** L⁻¹ x. */
  forward(vectors: Matrix): Matrix {
    const x = copyOf(vectors);
    for (const { inverse, below, own, later } of this.panels) {
      const solved = multiplyTransposed(gather(x, own), inverse);
      put(x, own, solved);
      subtract(x, later, multiplyTransposed(solved, below));
    }
    return x;
  }

  /** L⁻ᵀ x. */
  backward(vectors: Matrix): Matrix {
    const x = copyOf(vectors);
    for (const { inverse, below, own, later } of this.panels.toReversed()) {
      subtract(x, own, multiply(gather(x, later), below));
      put(x, own, multiply(gather(x, own), inverse));
    }
    return x;
  }

  /** A⁻¹ x. */
  solve(vectors: Matrix): Matrix {
    return this.backward(this.forward(vectors));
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

function gather({ rows, columns, data }: Matrix, at: Int32Array): Matrix {
  const part = zeros(rows, at.length);
  for (let v = 0, k = 0; v < rows; v++) {
    for (let j = 0; j < at.length; j++) part.data[k++] = data[v * columns + at[j]];
  }
  return part;
}

function put({ rows, columns, data }: Matrix, at: Int32Array, part: Matrix): void {
  for (let v = 0, k = 0; v < rows; v++) {
    for (let j = 0; j < at.length; j++) data[v * columns + at[j]] = part.data[k++];
  }
}

function subtract({ rows, columns, data }: Matrix, at: Int32Array, part: Matrix): void {
  for (let v = 0, k = 0; v < rows; v++) {
    for (let j = 0; j < at.length; j++) data[v * columns + at[j]] -= part.data[k++];
  }
}
