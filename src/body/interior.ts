import { solve } from '../linalg/factor.js';
import { type Matrix, rowOf, submatrix, zeros } from '../linalg/matrix.js';
import type { Body } from './body.js';
import { boundaryIndices, modalIndices } from './coordinates.js';
import { naturalModes } from './natural-modes.js';

/** The manual's G_b of Eq. 13: the body's own, or else −M_kk⁻¹ M_kb, which leaves the interior as still as it can. */
export function interiorAtRest(body: Body): Matrix {
  if (body.G) return body.G;
  const [modal, boundary] = [modalIndices(body), boundaryIndices(body)];
  const G = zeros(body.cbmap.length, boundary.length);
  for (const [column, row] of boundary.entries()) rowOf(G, row)[column] = 1;
  if (modal.length === 0 || boundary.length === 0) return G;
  const dragged = solve(submatrix(body.M, modal, modal), submatrix(body.M, modal, boundary));
  if (!dragged) return G;
  for (const [k, row] of modal.entries()) rowOf(G, row).set(rowOf(dragged, k).map((value) => -value));
  return G;
}

/** The highest fixed-interface frequency in Hz, past which the reduced model says nothing. None if no mode was kept. */
export function highestKeptFrequency(body: Body): number | undefined {
  // Nastran may set aside more modal coordinates than it fills.
  const modal = modalIndices(body).filter((index) => rowOf(body.M, index)[index] > 0);
  if (modal.length === 0) return undefined;
  const { squares } = naturalModes(submatrix(body.K, modal, modal), submatrix(body.M, modal, modal), body.source);
  return Math.sqrt(squares[squares.length - 1]) / (2 * Math.PI);
}
