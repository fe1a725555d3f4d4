import { InputError, type Warn } from '../../errors.js';
import { readHead } from '../../formats/binary-file.js';
import { isMatrixMarket } from '../../formats/matrix-market.js';
import { largestMagnitude } from '../../linalg/matrix.js';
import { diagonalOf, fromDense, type SparseMatrix, sparseTranspose, sumOf } from '../../linalg/sparse/sparse-matrix.js';
import { brief } from '../../wording.js';
import type { Body } from '../body.js';
import { ASYMMETRY, checkBody, checkCbmap, NOISE } from '../check.js';
import { describeCoordinate } from '../coordinates.js';
import { readerRequest } from '../load.js';
import type { BodyFormat } from '../readers/formats.js';
import { formatOf } from '../readers/identify.js';
import { attachMesh } from '../readers/mesh.js';
import type { BodyRequest, ReaderRequest } from '../request.js';
import { outlineOf, type SparseModel, withoutIdleCoordinates } from '../sparse-model.js';

/** Reads any body's file as sparse matrices. The formats that can hold a full model are never made dense. */
export async function loadModel(request: BodyRequest, warn: Warn): Promise<SparseModel> {
  if (request.viscoelastic !== undefined) throw viscoelasticRefusal(request.viscoelastic);
  const format = sparseFormatOf(request.file);
  const { ownRequest, exodusMesh } = readerRequest(request, format);
  let model = await (await format.loadSparse()).readModel(ownRequest, warn);
  checkCbmap(model.cbmap, model.K.size, model.source);
  if (exodusMesh) {
    const { nodes, nodesets } = await attachMesh(outlineOf(model), exodusMesh, false, warn);
    model = { ...model, nodes, nodesets };
  }
  const [K, M, C] = [
    checked(model, model.K, 'stiffness'),
    checked(model, model.M, 'mass'),
    model.C && checked(model, model.C, 'damping'),
  ];
  if (M.value.length === 0) {
    throw new InputError(`${model.source}: the mass matrix is all zeros. Give the material a density.`);
  }
  return withoutIdleCoordinates({ ...model, K, M, C }, warn);
}

type SparseFormat = Pick<BodyFormat, 'name' | 'options'> & Required<Pick<BodyFormat, 'loadSparse'>>;

function sparseFormatOf(path: string): SparseFormat {
  // Keeping only ASCII drops a byte-order mark, and the zeros of UTF-16.
  const head = readHead(path, 200).toString('latin1');
  if (isMatrixMarket(head.replace(/[^ -~]/g, ''))) {
    return {
      name: 'a Matrix Market file',
      options: ['mass', 'damping', 'cbmap'],
      loadSparse: () => import('./matrix-files.js'),
    };
  }
  const format = formatOf(path);
  const readModel = async (request: ReaderRequest, warn: Warn): Promise<SparseModel> =>
    sparseCopy(checkBody(await (await format.load()).readBody(request, warn)), warn);
  return { loadSparse: async () => ({ readModel }), ...format };
}

function viscoelasticRefusal(source: string): InputError {
  return new InputError(`${source}: viscoelastic parts cannot be reduced here. Reduce the model without them.`);
}

function sparseCopy(body: Body, warn: Warn): SparseModel {
  const { source, cbmap, nodes, nodesets } = body;
  if (body.viscoelastic?.length) throw viscoelasticRefusal(source);
  if (body.recovery) {
    warn(`${source}: its OTM is not carried over. Only nodes with coordinates of their own can be outputs.`);
  }
  return { source, cbmap, nodes, nodesets, M: fromDense(body.M), K: fromDense(body.K), C: body.C && fromDense(body.C) };
}

/** The matrix with its round-off symmetrised, unless it is not finite, not symmetric or negative. */
function checked(model: SparseModel, a: SparseMatrix, role: string): SparseMatrix {
  const refusal = (fault: string): InputError => new InputError(`${model.source}: the ${role} matrix ${fault}.`);
  const bad = a.value.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) throw refusal(`is not finite: it has ${a.value[bad]} in column ${a.column[bad] + 1}`);
  const mirror = sparseTranspose(a);
  const skew = sumOf([
    [1, a],
    [-1, mirror],
  ]);
  const diagonal = diagonalOf(a);
  const noise = NOISE * largestMagnitude(diagonal);
  for (let i = 0; i < a.size; i++) {
    if (diagonal[i] < -noise) {
      throw refusal(`is negative at ${describeCoordinate(model, i)}: ${brief(diagonal[i])}. Check its signs`);
    }
    for (let k = skew.start[i]; k < skew.start[i + 1]; k++) {
      const j = skew.column[k];
      if (Math.abs(skew.value[k]) <= ASYMMETRY * Math.sqrt(Math.abs(diagonal[i] * diagonal[j])) + noise) continue;
      throw refusal(
        `is not symmetric at row ${i + 1}, column ${j + 1}. If only one triangle is given, fill in the other`,
      );
    }
  }
  return sumOf([
    [0.5, a],
    [0.5, mirror],
  ]);
}
