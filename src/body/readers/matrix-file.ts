import { InputError } from '../../errors.js';
import { type MatrixChoice, readStoredMatrix } from '../../formats/matrix-source.js';
import { forEachEntry, type StoredMatrix, sizeOf } from '../../formats/stored-matrix.js';
import { LIMITS } from '../../limits.js';
import { type Matrix, zeros } from '../../linalg/matrix.js';

/**
 * A matrix from a Matrix Market, CSV or MAT file. `model.mat:Kr` names a MAT file's variable; without that, the one
 * called `choice.role` is taken, or else the only matrix. `readStoredMatrix` keeps a sparse file sparse.
 */
export async function readMatrixFile(reference: string, choice: MatrixChoice = {}): Promise<Matrix> {
  return denseMatrix(await readStoredMatrix(reference, choice), reference);
}

/** `subject` starts the refusal of a matrix that is too large. */
export function denseMatrix(stored: StoredMatrix, subject: string): Matrix {
  const [rows, columns] = stored.shape;
  if (Math.min(rows, columns) > LIMITS.coordinates || sizeOf(stored.shape) > LIMITS.coordinates ** 2) {
    const limit = `past the limit of ${LIMITS.coordinates} coordinates`;
    throw new InputError(
      `${subject}: this matrix is ${rows} by ${columns}, ${limit}. Make a smaller body with romsim reduce.`,
    );
  }
  const matrix = zeros(rows, columns);
  forEachEntry(stored, (row, column, value) => {
    matrix.data[row * columns + column] += value;
  });
  return matrix;
}
