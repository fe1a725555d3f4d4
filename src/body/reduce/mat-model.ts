import type { Warn } from '../../errors.js';
import { readMat } from '../../formats/mat/read.js';
import { flatten } from '../../formats/mat/value.js';
import type { SparseMatrix } from '../../linalg/sparse/sparse-matrix.js';
import { MatBodyFile, readMap, readNodes, readNodesets } from '../readers/mat-body.js';
import type { ReaderRequest } from '../request.js';
import type { SparseModel } from '../sparse-model.js';
import { sparseFromStored } from './stored.js';

/** A MAT body, whose matrices stay sparse. */
export async function readModel(request: ReaderRequest, warn: Warn): Promise<SparseModel> {
  const source = request.file;
  const file = new MatBodyFile(flatten(await readMat(source)), request);
  const sparse = (name: string, size?: number): SparseMatrix =>
    sparseFromStored(file.stored(name), `${source}: ${name}`, size);
  const K = sparse(file.require('stiffness'));
  const M = sparse(file.require('mass'), K.size);
  const damping = file.nameOf('damping');
  if (!damping) file.warnOfUnusedMatrices(K.size, warn);
  const C = damping && file.stored(damping).real.some((value) => value !== 0) ? sparse(damping, K.size) : undefined;
  const cbmap = await readMap(file, request, K.size, warn);
  return { source, M, K, C, cbmap, nodes: readNodes(file, source), nodesets: readNodesets(file, source) };
}
