import { even } from './kernels.js';
import { type Matrix, transpose } from './matrix.js';
import { at, detach, scratchWorkspace, type Workspace } from './workspace.js';

/** How many numbers of the second factor are used at a time, so that they stay in the cache. */
const PANEL_SIZE = 32_768;

/** a bᵀ. */
export function multiplyTransposed(a: Matrix, b: Matrix): Matrix {
  const length = even(a.columns);
  const space = scratchWorkspace((a.rows + b.rows) * length + a.rows * b.rows);
  const left = space.copy(a, length);
  const right = space.copy(b, length);
  const result = space.vector(a.rows * b.rows);
  panelProducts(space, at(left), a.rows, at(right), b.rows, length, at(result));
  return detach(result, a.rows, b.rows);
}

/** `rowProducts` into a packed result, for factors of any size. */
export function panelProducts(
  space: Workspace,
  a: number,
  aRows: number,
  b: number,
  bRows: number,
  length: number,
  c: number,
): void {
  const panel = even(Math.ceil(PANEL_SIZE / Math.max(length, 1)));
  for (let k = 0; k < bRows; k += panel) {
    space.kernels.rowProducts(a, aRows, b + k * length, Math.min(panel, bRows - k), length, c + k, bRows);
  }
}

/** a b. */
export function multiply(a: Matrix, b: Matrix): Matrix {
  return multiplyTransposed(a, transpose(b));
}

/** basis a basisᵀ: the matrix `a` in the coordinates whose shapes are the rows of `basis`. */
export function congruence(basis: Matrix, a: Matrix): Matrix {
  return multiplyTransposed(basis, multiplyTransposed(basis, a));
}
