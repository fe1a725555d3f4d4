import type { Body } from '../body/body.js';
import type { Matrix } from '../linalg/matrix.js';
import { dot, rowOf, submatrix } from '../linalg/matrix.js';
import { symmetricEigen } from '../linalg/symmetric-eigen.js';

/** Directions whose eigenvalue is below this part of the largest have no mass or stiffness at all. */
const SINGULAR = 1e-12;

export function modalCoordinates({ cbmap }: Body): number[] {
  return cbmap.flatMap(([, direction], index) => (direction === 0 ? [index] : []));
}

/**
 * The modal coordinates that keep a body's interior still when its boundary coordinates are `motion`, whose modal
 * entries are zero: the manual's G_b u_b (Eq. 13), or else −M_kk⁻¹ M_kb u_b.
 */
export function interiorAtRest(body: Body, motion: Float64Array): Float64Array {
  const { G, M, cbmap } = body;
  const modal = modalCoordinates(body);
  if (!G) return condensed(M, modal, motion);
  const boundary = motion.filter((_, index) => cbmap[index][1] !== 0);
  return Float64Array.from(modal, (index) => dot(rowOf(G, index), boundary));
}

/** −A_kk⁻¹ A_kb u_b for the modal coordinates k. Directions in which A_kk is singular stay at zero. */
export function condensed(A: Matrix, modal: readonly number[], motion: Float64Array): Float64Array {
  const count = modal.length;
  const result = new Float64Array(count);
  // Scaling to a unit diagonal keeps the test for singularity free of the modes' normalisation.
  const diagonal = modal.map((index) => A.data[index * A.columns + index]);
  const floor = SINGULAR ** 2 * Math.max(0, ...diagonal);
  const scales = diagonal.map((value) => (value > floor ? 1 / Math.sqrt(value) : 0));
  const forces = modal.map((index, k) => -scales[k] * dot(rowOf(A, index), motion));
  if (forces.every((force) => force === 0)) return result;

  const block = submatrix(A, modal, modal);
  for (let k = 0; k < block.data.length; k++) block.data[k] *= scales[Math.floor(k / count)] * scales[k % count];
  const { values, vectors } = symmetricEigen(block);
  for (let mode = 0; mode < count; mode++) {
    if (values[mode] <= SINGULAR * values[count - 1]) continue;
    const vector = rowOf(vectors, mode);
    const amount = dot(vector, forces) / values[mode];
    for (let k = 0; k < count; k++) result[k] += amount * vector[k] * scales[k];
  }
  return result;
}
