import { InputError, type Warn } from '../../errors.js';
import { readStoredMatrix } from '../../formats/matrix-source.js';
import type { SparseMatrix } from '../../linalg/sparse/sparse-matrix.js';
import { checkShape } from '../check.js';
import { assumedCbmap, cbmapOf } from '../coordinates.js';
import { readMatrixFile } from '../readers/matrix-file.js';
import type { ReaderRequest } from '../request.js';
import type { SparseModel } from '../sparse-model.js';
import { sparseFromStored } from './stored.js';

/** A stiffness matrix in a file of its own. `mass`, `damping` and `cbmap` then name files too. */
export async function readModel({ file, mass, damping, cbmap }: ReaderRequest, warn: Warn): Promise<SparseModel> {
  if (mass === undefined) {
    throw new InputError(
      `${file}: a Matrix Market file holds one matrix, which is taken as the stiffness. Give the mass matrix's file with --mass.`,
    );
  }
  const read = async (path: string, role: string, size?: number): Promise<SparseMatrix> =>
    sparseFromStored(await readStoredMatrix(path, { role }), path, size);
  const K = await read(file, 'K');
  const M = await read(mass, 'M', K.size);
  const C = damping === undefined ? undefined : await read(damping, 'C', K.size);
  const model = { source: file, K, M, C, nodes: new Map(), nodesets: [] };
  if (cbmap === undefined) return { ...model, cbmap: assumedCbmap(K.size, file, warn) };
  const map = await readMatrixFile(cbmap, { role: 'cbmap' });
  checkShape(map, 'the map of nodes and directions', K.size, 2, cbmap);
  return { ...model, cbmap: cbmapOf(map.data) };
}
