import { largestMagnitude, type Matrix, rowOf, submatrix, transpose, zeros } from '../linalg/matrix.js';
import { multiply } from '../linalg/products.js';
import { symmetricEigen } from '../linalg/symmetric-eigen.js';
import type { Body } from './body.js';
import { boundaryIndices, modalIndices } from './coordinates.js';
import { frequencyOf, naturalModes } from './natural-modes.js';

/** The manual's G_b of Eq. 13: the body's own, or else −M_kk⁻¹ M_kb, which leaves the interior as still as it can. */
export function interiorAtRest(body: Body): Matrix {
  return body.G ?? condensation(body, body.M);
}

/** Directions whose eigenvalue is below this part of the largest have no mass or stiffness at all. */
const SINGULAR = 1e-12;

/**
 * Every coordinate for a unit motion of each boundary one, with the modal ones at −A_kk⁻¹ A_kb. Directions in which
 * A_kk is singular stay at zero.
 */
export function condensation(body: Body, A: Matrix): Matrix {
  const [modal, boundary] = [modalIndices(body), boundaryIndices(body)];
  const result = zeros(body.cbmap.length, boundary.length);
  for (const [column, row] of boundary.entries()) rowOf(result, row)[column] = 1;
  if (modal.length === 0 || boundary.length === 0) return result;
  const dragged = multiply(generalisedInverse(submatrix(A, modal, modal)), submatrix(A, modal, boundary));
  for (const [k, row] of modal.entries()) rowOf(result, row).set(rowOf(dragged, k).map((value) => -value));
  return result;
}

/** Scaling to a unit diagonal keeps the test for singularity free of the modes' normalisation. */
function generalisedInverse(a: Matrix): Matrix {
  const size = a.rows;
  const diagonal = Array.from({ length: size }, (_, k) => rowOf(a, k)[k]);
  const floor = SINGULAR ** 2 * largestMagnitude(diagonal);
  const scales = diagonal.map((value) => (value > floor ? 1 / Math.sqrt(value) : 0));
  const data = a.data.map((value, k) => value * scales[Math.floor(k / size)] * scales[k % size]);
  const { values, vectors } = symmetricEigen({ ...a, data });
  const weights = values.map((value) => (value > SINGULAR * values[size - 1] ? 1 / Math.sqrt(value) : 0));
  const root = { ...a, data: vectors.data.map((value, k) => value * weights[Math.floor(k / size)] * scales[k % size]) };
  return multiply(transpose(root), root);
}

/** The highest fixed-interface frequency in Hz, past which the reduced model says nothing. None if no mode was kept. */
export function highestKeptFrequency(body: Body): number | undefined {
  // Nastran may set aside more modal coordinates than it fills.
  const modal = modalIndices(body).filter((index) => rowOf(body.M, index)[index] > 0);
  if (modal.length === 0) return undefined;
  const { squares } = naturalModes(submatrix(body.K, modal, modal), submatrix(body.M, modal, modal), body.source);
  return frequencyOf(squares[squares.length - 1]);
}
