import { InputError } from '../../errors.js';
import { EntryList } from '../../formats/entry-list.js';
import { forEachEntry, type StoredMatrix } from '../../formats/stored-matrix.js';
import { LIMITS } from '../../limits.js';
import { fromEntries, type SparseMatrix } from '../../linalg/sparse/sparse-matrix.js';

/** A square matrix, for which a single row or column stands as its diagonal. `size` is the model's, once known. */
export function sparseFromStored(stored: StoredMatrix, subject: string, size?: number): SparseMatrix {
  const [rows, columns] = stored.shape;
  const isFlat = rows === 1 || columns === 1;
  const found = Math.max(rows, columns);
  if ((!isFlat && rows !== columns) || found !== (size ?? found) || stored.shape.length > 2) {
    const wanted = size === undefined ? 'square' : `${size} by ${size}`;
    throw new InputError(
      `${subject}: this matrix has the wrong size: it is ${stored.shape.join(' by ')}, and must be ${wanted}.`,
    );
  }
  if (found > LIMITS.sparseCoordinates) {
    throw new InputError(`${subject}: this matrix has ${found} rows, and the limit is ${LIMITS.sparseCoordinates}.`);
  }
  const entries = new EntryList();
  forEachEntry(stored, (row, column, value) =>
    isFlat ? entries.add(row + column, row + column, value) : entries.add(row, column, value),
  );
  return fromEntries(found, entries);
}
