import { identity, type Matrix } from './matrix.js';
import { at, detach, scratchWorkspace } from './workspace.js';

/** The lower triangle L with L Lᵀ = a, or undefined where a pivot is not above `floor` times its diagonal entry. */
export function cholesky(a: Matrix, floor = 0): Matrix | undefined {
  const n = a.rows;
  const space = scratchWorkspace(n * n + n + 2);
  const lower = space.vector(n * n);
  const sums = space.vector(n);
  for (let j = 0; j < n; j++) {
    const row = at(lower) + j * n;
    space.kernels.product(row, n, n - j, j, row, at(sums));
    const pivot = a.data[j * n + j] - sums[0];
    if (!(pivot > floor * Math.abs(a.data[j * n + j]))) return undefined;
    const root = Math.sqrt(pivot);
    for (let i = j; i < n; i++) lower[i * n + j] = (a.data[i * n + j] - sums[i - j]) / root;
  }
  return detach(lower, n, n);
}

export function invertLowerTriangle(lower: Matrix): Matrix {
  const n = lower.rows;
  const space = scratchWorkspace(n * n + n + 2);
  const inverse = space.vector(n * n);
  const weights = space.vector(n);
  for (let i = 0; i < n; i++) {
    const pivot = lower.data[i * n + i];
    for (let k = 0; k < i; k++) weights[k] = -lower.data[i * n + k] / pivot;
    space.kernels.addRows(at(inverse), n, i, i, at(weights), at(inverse) + i * n);
    inverse[i * n + i] = 1 / pivot;
  }
  return detach(inverse, n, n);
}

/**
 * The x with a x = b, by Gaussian elimination with scaled partial pivoting, or undefined where `a` is singular to
 * round-off.
 */
export function solve(a: Matrix, b: Matrix): Matrix | undefined {
  const n = a.rows;
  const width = n + b.columns;
  const space = scratchWorkspace(n * width + n + width + 4);
  const rows = space.vector(n * width);
  const weights = space.vector(n);
  const spare = space.vector(width);
  const columnSizes = loadEquilibrated(a, b, rows);
  for (let k = 0; k < n; k++) {
    let best = k;
    for (let i = k + 1; i < n; i++) if (Math.abs(rows[i * width + k]) > Math.abs(rows[best * width + k])) best = i;
    const pivot = rows[best * width + k];
    if (!(Math.abs(pivot) > 4 * Number.EPSILON * columnSizes[k])) return undefined;
    for (let j = k; j < width; j++) spare[j] = rows[best * width + j] / pivot;
    rows.copyWithin(best * width + k, k * width + k, (k + 1) * width);
    rows.set(spare.subarray(k), k * width + k);
    for (let i = k + 1; i < n; i++) weights[i] = -rows[i * width + k];
    const corner = at(rows) + (k + 1) * width + k + 1;
    space.kernels.addOuter(corner, width, n - k - 1, width - k - 1, at(weights) + k + 1, at(spare) + k + 1);
  }
  for (let k = n - 2; k >= 0; k--) {
    for (let i = k + 1; i < n; i++) weights[i] = -rows[k * width + i];
    const answer = at(rows) + k * width + n;
    space.kernels.addRows(answer + width, width, n - k - 1, b.columns, at(weights) + k + 1, answer);
  }
  return detach(rows.subarray(n), n, b.columns, width);
}

export function invert(a: Matrix): Matrix | undefined {
  return solve(a, identity(a.rows));
}

/** Writes [a b] with each row of `a` scaled to a largest entry of 1, and returns each column's largest entry. */
function loadEquilibrated(a: Matrix, b: Matrix, rows: Float64Array): Float64Array {
  const n = a.rows;
  const width = n + b.columns;
  const columnSizes = new Float64Array(n);
  for (let i = 0; i < n; i++) {
    let size = 0;
    for (let j = 0; j < n; j++) size = Math.max(size, Math.abs(a.data[i * n + j]));
    const scale = size > 0 ? 1 / size : 1;
    for (let j = 0; j < n; j++) {
      rows[i * width + j] = scale * a.data[i * n + j];
      columnSizes[j] = Math.max(columnSizes[j], Math.abs(rows[i * width + j]));
    }
    for (let j = 0; j < b.columns; j++) rows[i * width + n + j] = scale * b.data[i * b.columns + j];
  }
  return columnSizes;
}
