import { Matrix } from 'ml-matrix';
import { fromRows } from '../../src/linalg/matrix.js';

export const randomMatrix = (random, rows, columns = rows) => ({
  rows,
  columns,
  data: Float64Array.from({ length: rows * columns }, () => 2 * random() - 1),
});

/** To and from ml-matrix, the independent implementation that ours is tested against. */
export const theirs = (a) => Matrix.from1DArray(a.rows, a.columns, a.data);
export const ours = (a) => fromRows(a.to2DArray());

export function randomDefinite(random, size) {
  const root = theirs(randomMatrix(random, size));
  return ours(root.mmul(root.transpose()).add(Matrix.eye(size).mul(0.1)));
}
