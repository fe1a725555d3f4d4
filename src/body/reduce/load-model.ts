import { InputError, type Warn } from '../../errors.js';
import { largestMagnitude } from '../../linalg/matrix.js';
import { diagonalOf, fromDense, type SparseMatrix, sparseTranspose, sumOf } from '../../linalg/sparse/sparse-matrix.js';
import { brief } from '../../wording.js';
import type { Body } from '../body.js';
import { checkBody, checkCbmap } from '../check.js';
import { chooseReader } from '../load.js';
import { attachMesh } from '../mesh.js';
import type { BodyRequest } from '../readers.js';
import { coordinateName, outlineOf, type SparseModel, withoutIdleCoordinates } from '../sparse-model.js';

/** Seven printed digits leave mirror entries this far apart. */
const ASYMMETRY = 2e-6;

/** Reads any body's file as sparse matrices. The formats that can hold a full model are never made dense. */
export async function loadModel(request: BodyRequest, warn: Warn): Promise<SparseModel> {
  const { format, ownRequest, exodusMesh } = chooseReader(request);
  if (request.viscoelastic !== undefined) throw viscoelastic(request.viscoelastic);
  let model = format.loadSparse
    ? await (await format.loadSparse()).readModel(ownRequest, warn)
    : sparseCopy(checkBody(await (await format.load()).readBody(ownRequest, warn)), warn);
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
  if (M.value.length === 0)
    throw new InputError(`${model.source}: the mass matrix is all zeros. Give the material a density.`);
  return withoutIdleCoordinates({ ...model, K, M, C }, warn);
}

function viscoelastic(source: string): InputError {
  return new InputError(`${source}: viscoelastic parts cannot be reduced here. Reduce the model without them.`);
}

function sparseCopy(body: Body, warn: Warn): SparseModel {
  const { source, cbmap, nodes, nodesets } = body;
  if (body.viscoelastic?.length) throw viscoelastic(source);
  if (body.recovery)
    warn(`${source}: its OTM is not carried over. Only nodes with coordinates of their own can be outputs.`);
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
  const noise = 1e-12 * largestMagnitude(diagonal);
  for (let i = 0; i < a.size; i++) {
    if (diagonal[i] < -noise)
      throw refusal(`is negative at ${coordinateName(model, i)}: ${brief(diagonal[i])}. Check its signs`);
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
