import { quadraticForm, type SparseMatrix } from '../../linalg/sparse/sparse-matrix.js';

const SAMPLES = 200;
/** What arithmetic alone leaves, in assembly and in the test itself. */
const LEAST = 2e-15;

/**
 * The share of its terms' size that round-off can leave of a strain energy that should be zero. It comes from the digits
 * that the entries were printed with. Entries of fewer than seven digits were typed, and are exact.
 */
export function roundOffOf({ value }: SparseMatrix): number {
  const stride = Math.ceil(value.length / SAMPLES);
  const sample = value.filter((_, k) => k % stride === 0);
  const fits = (digits: number): boolean => sample.every((entry) => Number(entry.toPrecision(digits)) === entry);
  if (fits(6)) return LEAST;
  const digits = [7, 8, 9, 10, 11, 12, 13, 14].find(fits);
  if (digits) return 10 ** -digits;
  return sample.every((entry) => Math.fround(entry) === entry) ? 1e-8 : LEAST;
}

/** Whether a motion strains the model by no more than round-off, and `slack`, could account for. */
export function isStrainFree(K: SparseMatrix, motion: Float64Array, roundOff: number, slack = 0): boolean {
  const { net, gross } = quadraticForm(K, motion);
  return net <= roundOff * gross + slack;
}
