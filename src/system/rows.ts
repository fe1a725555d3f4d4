import type { Row } from './system.js';

export const NO_MOTION: Row = { indices: [], values: [] };

export function unitRow(index: number): Row {
  return { indices: [index], values: [1] };
}

/** The entries that are not zero, counted from `first`. */
export function sparseRow(dense: ArrayLike<number>, first: number): Row {
  const row = { indices: [] as number[], values: [] as number[] };
  for (let k = 0; k < dense.length; k++) {
    if (dense[k] === 0) continue;
    row.indices.push(first + k);
    row.values.push(dense[k]);
  }
  return row;
}

/** The sum of the rows, each times its factor. */
export function combineRows(terms: readonly (readonly [factor: number, row: Row])[]): Row {
  const sums = new Map<number, number>();
  for (const [factor, { indices, values }] of terms) {
    if (factor === 0) continue;
    for (const [k, index] of indices.entries()) sums.set(index, (sums.get(index) ?? 0) + factor * values[k]);
  }
  const indices = [...sums.keys()].filter((index) => sums.get(index) !== 0).sort((a, b) => a - b);
  return { indices, values: indices.map((index) => sums.get(index) ?? 0) };
}

/** The value of the combination, for a value of each coordinate. */
export function rowTimes({ indices, values }: Row, vector: ArrayLike<number>): number {
  return indices.reduce((sum, index, k) => sum + values[k] * vector[index], 0);
}
