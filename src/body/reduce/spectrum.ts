import { InputError } from '../../errors.js';
import { type Matrix, rowOf, zeros } from '../../linalg/matrix.js';
import { SparseCholesky } from '../../linalg/sparse/cholesky.js';
import { lowestModes, type Pencil } from '../../linalg/sparse/lowest-modes.js';
import { diagonalOf, sumOf } from '../../linalg/sparse/sparse-matrix.js';
import type { Ordered } from './ordered.js';
import { isStrainFree } from './round-off.js';

const RIGID_MODES = 6;

/** The lowest modes of a model whose boundary is free. */
export interface FreeSpectrum {
  /** The rigid modes, one a row, in the model's own order of coordinates. */
  readonly rigid: Matrix;
  /** ω² of the modes after them. */
  readonly elastic: readonly number[];
  /** The shift that made the stiffness definite. */
  readonly shift: number;
}

/** The rigid modes, and up to `count` others. */
export function fullSpectrum(model: Ordered, count: number, roundOff: number): FreeSpectrum {
  const { pencil, shift } = shifted(model, Math.max(1e-8, 100 * roundOff) * typicalSquare(model));
  // Only an elastic mode shows that the rigid ones have all been found.
  const elastic = Math.max(count, 1);
  for (let wanted = elastic + RIGID_MODES; ; ) {
    const { squares, shapes } = lowestModes(pencil, wanted);
    let rigid = 0;
    while (rigid < squares.length && isStrainFree(model.K, rowOf(shapes, rigid), roundOff, 1e-8 * shift)) rigid++;
    if (squares.length === wanted && rigid + elastic > wanted) {
      wanted = 2 * rigid + elastic;
      continue;
    }
    const motions = zeros(rigid, model.order.length);
    for (let k = 0; k < rigid; k++) {
      for (const [i, index] of model.order.entries()) rowOf(motions, k)[index] = rowOf(shapes, k)[i];
    }
    return { rigid: motions, elastic: squares.slice(rigid, rigid + count).map((square) => square - shift), shift };
  }
}

/** ω² of a reduced model's modes that answer to the elastic ones of the full model. */
export function reducedSquares(model: Ordered, full: FreeSpectrum): number[] {
  const { pencil, shift } = shifted(model, full.shift);
  const { squares } = lowestModes(pencil, full.rigid.rows + full.elastic.length);
  return squares.slice(full.rigid.rows).map((square) => square - shift);
}

/** K + σ M, for the least σ from `first` up that lifts the rigid modes clear of round-off. */
function shifted({ source, K, M, fronts }: Ordered, first: number): { pencil: Pencil; shift: number } {
  for (const shift of [first, 100 * first, 1e4 * first]) {
    const sum = sumOf([
      [1, K],
      [shift, M],
    ]);
    const factor = SparseCholesky.of(sum, fronts);
    if (typeof factor !== 'number') return { pencil: { K: sum, M, fronts, factor }, shift };
  }
  throw new InputError(
    `${source}: with its boundary free, some motion has a negative stiffness, or neither mass nor stiffness. Check the signs in K and M.`,
  );
}

/** The geometric mean of each coordinate's own ω², which lies near the top of the spectrum. */
function typicalSquare({ K, M }: Ordered): number {
  const masses = diagonalOf(M);
  const logarithms = diagonalOf(K)
    .map((stiffness, i) => Math.log(stiffness / masses[i]))
    .filter(Number.isFinite);
  return Math.exp(logarithms.reduce((sum, value) => sum + value, 0) / (logarithms.length || 1));
}
