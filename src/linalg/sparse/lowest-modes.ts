import { AnalysisError } from '../../errors.js';
import { type Matrix, rowOf } from '../matrix.js';
import { countNegative, type SparseCholesky } from './cholesky.js';
import type { Front } from './fronts.js';
import { BlockLanczos, type RitzPairs } from './lanczos.js';
import { type SparseMatrix, sparseTimes, sumOf } from './sparse-matrix.js';

/** Wide enough for the six rigid modes of a free body. */
const BLOCK = 6;
/** Eigenvalues that differ by less than this share count as one. */
export const SAME_EIGENVALUE = 1e-6;
const MOST_FRUITLESS_SEARCHES = 3;

/** K x = λ M x, with K positive definite and M positive semidefinite. */
export interface Pencil {
  readonly K: SparseMatrix;
  readonly M: SparseMatrix;
  readonly fronts: readonly Front[];
  /** Of K. */
  readonly factor: SparseCholesky;
}

export interface SparseModes {
  /** Ascending. */
  readonly squares: number[];
  /** One mass-normalised mode a row. */
  readonly shapes: Matrix;
  /** The eigenvalue after the last, if it was found. */
  readonly next?: number;
}

/** How many eigenvalues lie below a bound: the Sturm count. */
export function countBelow({ K, M, fronts }: Pencil, bound: number): number {
  return countNegative(
    sumOf([
      [1, K],
      [-bound, M],
    ]),
    fronts,
  );
}

/**
 * The lowest `count` modes, or all that there are. A Sturm count confirms that none was missed. If `count` is itself
 * the Sturm count at some bound, giving that saves a factorisation.
 */
export function lowestModes(pencil: Pencil, count: number, countedAt?: number): SparseModes {
  const { M, factor } = pencil;
  // L⁻¹ M L⁻ᵀ has the eigenvalues 1 / λ. It is symmetric, and massless directions only add zeros at the far end.
  const lanczos = new BlockLanczos(M.size, (x) => factor.forward(sparseTimes(M, factor.backward(x))));
  lanczos.widen(BLOCK);
  let pairs = converge(lanczos, count + 2);
  while (countedAt === undefined && pairs.values.length < count) {
    const before = pairs.values.length;
    lanczos.widen(Math.max(BLOCK, count - before));
    pairs = converge(lanczos, count + 2);
    if (pairs.values.length <= before) break;
  }
  if (pairs.values.length > 0) {
    const bound = countedAt ?? boundAfter(pairs.values, count);
    pairs = findMissing(lanczos, pairs, bound, countedAt === undefined ? countBelow(pencil, bound) : count);
  }
  const squares = pairs.values.slice(0, count).map((value) => 1 / value);
  const shapes = factor.backward(pairs.vectors(count));
  for (const [k, square] of squares.entries()) {
    const shape = rowOf(shapes, k);
    for (let i = 0; i < shape.length; i++) shape[i] *= Math.sqrt(square);
  }
  return { squares, shapes, next: count < pairs.values.length ? 1 / pairs.values[count] : undefined };
}

/** Steps until `count` pairs have converged, or no more can. Each look at them costs a dense eigenproblem. */
function converge(lanczos: BlockLanczos, count: number): RitzPairs {
  for (let rows = 2 * count; ; rows = 1.1 * lanczos.applied) {
    do lanczos.step();
    while (lanczos.applied < rows && !lanczos.exhausted);
    const pairs = lanczos.converged();
    if (pairs.values.length >= count || lanczos.exhausted) return pairs;
  }
}

/** A bound above the first `count` eigenvalues and clear of them all, where a Sturm count is safe from round-off. */
function boundAfter(inverses: readonly number[], count: number): number {
  for (let k = count; k < inverses.length; k++) {
    if (inverses[k - 1] > 1.002 * inverses[k]) return 2 / (inverses[k - 1] + inverses[k]);
  }
  return 1.001 / inverses[inverses.length - 1];
}

/** Widens the search until it has as many eigenvalues below the bound as the Sturm count says there are. */
function findMissing(lanczos: BlockLanczos, first: RitzPairs, bound: number, expected: number): RitzPairs {
  const below = ({ values }: RitzPairs): number => values.filter((value) => value * bound > 1 - SAME_EIGENVALUE).length;
  let pairs = first;
  for (let fruitless = 0; below(pairs) < expected; ) {
    const before = below(pairs);
    if (fruitless === MOST_FRUITLESS_SEARCHES) {
      throw new AnalysisError(
        `A Sturm count shows ${expected} modes in the range, but only ${before} were found. Check that the mass matrix is positive, or ask for fewer modes.`,
      );
    }
    // New directions need about as many steps to converge as the first ones took.
    const steps = Math.min(20, Math.ceil(lanczos.applied / BLOCK));
    lanczos.widen(expected - before);
    for (let k = 0; k < steps && below(pairs) < expected; k++) {
      pairs = converge(lanczos, Math.min(before + 1, expected));
    }
    if (below(pairs) <= before) fruitless++;
  }
  return pairs;
}
