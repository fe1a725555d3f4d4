import { InputError } from '../errors.js';
import { cholesky, invertLowerTriangle } from '../linalg/factor.js';
import { addScaled, dot, fromRows, type Matrix, rowOf } from '../linalg/matrix.js';
import { congruence, multiply, multiplyTransposed } from '../linalg/products.js';
import { symmetricEigen } from '../linalg/symmetric-eigen.js';
import { brief } from '../wording.js';
import type { Body } from './body.js';

export interface NaturalModes {
  /** ω², ascending, and exactly 0 for a rigid mode. */
  readonly squares: Float64Array;
  /** One mass-normalised mode a row. */
  readonly shapes: Matrix;
  /** How many modes are rigid. */
  readonly rigid: number;
  /** The directions that have no mass, one a row, normalised to unit stiffness. */
  readonly massless: Matrix;
}

/** A direction whose inertia, at the shift, is less than this part of its stiffness has none that doubles can hold. */
const MASSLESS = 1e-14;
/** A mode's stiffness is a sum of terms that largely cancel. Below this part of their size it is round-off. */
const ROUND_OFF = 1e-14;
/** A negative stiffness past this part of its terms' size is more than the round-off of a short number format. */
const UNSTABLE = 1e-5;

/** In cycles per unit of time, from ω². A negative one is round-off. */
export function frequencyOf(square: number): number {
  return Math.sqrt(Math.max(square, 0)) / (2 * Math.PI);
}

const cache = new WeakMap<Matrix, { M: Matrix; modes: NaturalModes }>();

/** The modes of the body alone, unconstrained. */
export function freeModes(body: Body): NaturalModes {
  const kept = cache.get(body.K);
  if (kept?.M === body.M) return kept.modes;
  const modes = naturalModes(body.K, body.M, body.source);
  cache.set(body.K, { M: body.M, modes });
  return modes;
}

/**
 * Solves K φ = ω² M φ as M φ = μ (K + σ M) φ, so that either matrix may be singular, and so that low modes keep their
 * accuracy beside very high ones. `subject` names the matrices in a refusal.
 */
export function naturalModes(K: Matrix, M: Matrix, subject: string): NaturalModes {
  const shift = typicalSquare(K, M);
  const lower = cholesky(addScaled(K, shift, M), 1e-15);
  if (!lower) throw new InputError(`${subject}: ${whyIndefinite(K, M)}`);
  const inverse = invertLowerTriangle(lower);
  const { values, vectors } = symmetricEigen(congruence(inverse, M));
  const directions = multiply(vectors, inverse);
  if (values[0] * shift < -UNSTABLE) {
    throw new InputError(
      `${subject}: M has a direction of negative mass. Check its signs, and that it is the mass matrix.`,
    );
  }

  const massive: Float64Array[] = [];
  const massless: Float64Array[] = [];
  const squares: number[] = [];
  // A negative mass is round-off, and shows how large a positive one of round-off may be.
  const leastMass = Math.max(MASSLESS / shift, -10 * values[0]);
  for (let i = values.length - 1; i >= 0; i--) {
    const direction = rowOf(directions, i);
    if (values[i] <= leastMass) {
      massless.push(direction);
      continue;
    }
    const scale = 1 / Math.sqrt(values[i]);
    for (let j = 0; j < direction.length; j++) direction[j] *= scale;
    massive.push(direction);
    squares.push(1 / values[i] - shift);
  }
  const rigid = zeroRigidModes(squares, massive, K, shift, subject);
  return {
    squares: Float64Array.from(squares),
    shapes: fromRows(massive, K.rows),
    rigid,
    massless: fromRows(massless, K.rows),
  };
}

/** A value of ω² in the lower middle of the spectrum, from the diagonals. */
function typicalSquare(K: Matrix, M: Matrix): number {
  const n = K.rows;
  let logarithms = 0;
  let count = 0;
  let stiffest = 0;
  let heaviest = 0;
  for (let i = 0; i < n; i++) {
    const [k, m] = [K.data[i * n + i], M.data[i * n + i]];
    stiffest = Math.max(stiffest, k);
    heaviest = Math.max(heaviest, m);
    if (k > 0 && m > 0) {
      logarithms += Math.log(k / m);
      count++;
    }
  }
  if (count > 0) return 0.01 * Math.exp(logarithms / count);
  return stiffest > 0 && heaviest > 0 ? stiffest / heaviest : 1;
}

/** Sets the eigenvalues that are only round-off to zero, and counts them. */
function zeroRigidModes(squares: number[], shapes: Float64Array[], K: Matrix, shift: number, subject: string): number {
  const candidates = shapes.filter((_, i) => squares[i] < 0.01 * shift);
  if (candidates.length === 0) return 0;
  const stiffnesses = quadraticForms(fromRows(candidates), K);
  const termSizes = quadraticForms(magnitudes(fromRows(candidates)), magnitudes(K));
  const ratios = stiffnesses.map((stiffness, i) => stiffness / (termSizes[i] + shift));
  const lowest = Math.min(...ratios);
  if (lowest < -UNSTABLE) {
    throw new InputError(
      `${subject}: K has a direction of negative stiffness (ω² = ${brief(squares[0])}), so the model is unstable. ` +
        'Check its signs, and that it is the stiffness matrix.',
    );
  }
  // A negative eigenvalue is round-off, and shows how large a positive one of round-off may be.
  const noise = Math.max(ROUND_OFF, -30 * lowest, storedPrecision(K));
  let rigid = 0;
  while (rigid < ratios.length && ratios[rigid] <= noise) squares[rigid++] = 0;
  return rigid;
}

/** xᵀ a x for each row x. */
function quadraticForms(rows: Matrix, a: Matrix): number[] {
  const images = multiplyTransposed(rows, a);
  return Array.from({ length: rows.rows }, (_, i) => dot(rowOf(images, i), rowOf(rows, i)));
}

function magnitudes(a: Matrix): Matrix {
  const data = new Float64Array(a.data.length);
  for (let i = 0; i < data.length; i++) data[i] = Math.abs(a.data[i]);
  return { ...a, data };
}

/**
 * The relative round-off of a matrix that passed through single precision or through text of 7 to 13 digits, or 0.
 * Entries of fewer digits were typed, and are exact.
 */
function storedPrecision(K: Matrix): number {
  const entries: number[] = [];
  for (let i = K.data.length - 1; i >= 0 && entries.length < 100; i--) if (K.data[i] !== 0) entries.push(K.data[i]);
  if (entries.length < 20) return 0;
  const fitting = (digits: number): number => entries.filter((x) => Number(x.toPrecision(digits)) === x).length;
  if (fitting(6) > entries.length / 2) return 0;
  if (entries.every((value) => Math.fround(value) === value)) return 2 ** -25;
  if (fitting(13) < entries.length) return 0;
  let digits = 7;
  while (fitting(digits) < entries.length) digits++;
  return 10 ** -digits;
}

function whyIndefinite(K: Matrix, M: Matrix): string {
  const n = K.rows;
  for (let i = 0; i < n; i++) {
    const [k, m] = [K.data[i * n + i], M.data[i * n + i]];
    if (k < 0 || m < 0) return `${m < 0 ? 'M' : 'K'} has a negative diagonal entry in row ${i + 1}. Check its signs.`;
    if (k === 0 && m === 0) {
      return `coordinate ${i + 1} has neither mass nor stiffness. Give it one, fix it or remove it.`;
    }
  }
  return (
    'some motion has neither mass nor stiffness, or a negative one. Check the signs in M and K, ' +
    'and that every massless part is held by a stiffness.'
  );
}
