import { fromRows, type Matrix, norm, rowOf, submatrix, transpose, zeros } from '../linalg/matrix.js';
import { multiplyTransposed } from '../linalg/products.js';
import { symmetricEigen } from '../linalg/symmetric-eigen.js';
import { indicesBelow } from '../lists.js';
import type { Equations } from '../system/equations/equations.js';
import { modalMatrix } from '../system/equations/modal-basis.js';
import { isViscoelastic } from '../system/lookup.js';

/** The rigid motions that no element or damper resists. They say nothing of how large the vibration is. */
export interface Drift {
  /** The rigid modes that they combine. */
  readonly modes: Int32Array;
  /** Orthonormal, one a row. */
  readonly directions: Matrix;
}

/** The squared stretch, of a channel whose whole row has unit length, that counts as none. */
const UNTOUCHED = 1e-12;

export function findDrift(equations: Equations): Drift {
  const modes = equations.clusters.flatMap(({ first, rigid, size, coupledDamping, bodies }) => {
    if (bodies.some(isViscoelastic)) return [];
    const isCoupled = (r: number): boolean =>
      coupledDamping?.data.subarray(r * size, (r + 1) * size).some((value, k) => k !== r && value !== 0) ?? false;
    return indicesBelow(rigid).flatMap((r) => (isCoupled(r) ? [] : first + r));
  });
  if (modes.length === 0) return { modes: new Int32Array(0), directions: zeros(0) };
  const channels = modalMatrix(
    equations,
    equations.system.elements.flatMap(({ rows }) => rows),
  );
  const stretch = submatrix(channels, indicesBelow(channels.rows), modes);
  for (let j = 0; j < channels.rows; j++) {
    const length = norm(rowOf(channels, j)) || 1;
    rowOf(stretch, j).set(rowOf(stretch, j).map((value) => value / length));
  }
  const { values, vectors } = symmetricEigen(multiplyTransposed(transpose(stretch), transpose(stretch)));
  const free = Array.from(values.keys()).filter((k) => values[k] < UNTOUCHED);
  return {
    modes: Int32Array.from(modes),
    directions: fromRows(
      free.map((k) => rowOf(vectors, k)),
      modes.length,
    ),
  };
}
