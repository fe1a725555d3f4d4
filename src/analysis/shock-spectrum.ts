import { largestMagnitude } from '../linalg/matrix.js';
import { type EvenHistory, parabolaTop } from './sampling.js';

/** The largest absolute acceleration of an oscillator whose base follows the history, against its natural frequency. */
export interface ShockSpectrum {
  readonly frequency: Float64Array;
  /** While the base accelerates. */
  readonly primary: Float64Array;
  /** In the free vibration that follows. */
  readonly residual: Float64Array;
  /** The larger of the two. */
  readonly maximax: Float64Array;
}

export const DEFAULT_QUALITY = 10;
const LINES_PER_OCTAVE = 12;
/** Straight lines between samples lose 3% of a sine that has this many samples a cycle. */
const SAMPLES_PER_CYCLE = 10;

/** Twelfths of an octave, from about one cycle in the record to a tenth of the sampling rate. */
export function shockFrequencies(step: number, samples: number): Float64Array {
  const octaves = Math.max(Math.log2(samples / SAMPLES_PER_CYCLE), 4);
  const count = Math.ceil(octaves * LINES_PER_OCTAVE) + 1;
  return new Float64Array(count).map((_, k) => 2 ** ((k + 1 - count) / LINES_PER_OCTAVE) / (SAMPLES_PER_CYCLE * step));
}

/** Each oscillator starts at rest, and has the damping ratio 1 / (2 quality). */
export function shockSpectrum(
  acceleration: EvenHistory,
  quality: number = DEFAULT_QUALITY,
  frequency: Float64Array = shockFrequencies(acceleration.step, acceleration.values.length),
): ShockSpectrum {
  const { step, values } = acceleration;
  const quiet = 1e-12 * largestMagnitude(values);
  const shock = values.subarray(0, values.findLastIndex((value) => Math.abs(value) > quiet) + 2);
  const peaks = Array.from(frequency, (f) => oscillatorPeaks(shock, 2 * Math.PI * f * step, 1 / (2 * quality)));
  return {
    frequency,
    primary: Float64Array.from(peaks, ({ primary }) => primary),
    residual: Float64Array.from(peaks, ({ residual }) => residual),
    maximax: Float64Array.from(peaks, ({ primary, residual }) => Math.max(primary, residual)),
  };
}

type Complex = readonly [re: number, im: number];

const product = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];

/** The exponential integrator's φ_order(z) = Σ zᵏ / (k + order)!. The series keeps its digits where z is small. */
function phi(order: number, z: Complex): Complex {
  let sum: Complex = [1, 0];
  for (let k = order + 40; k > order; k--) {
    const [re, im] = product(sum, z);
    sum = [1 + re / k, im / k];
  }
  return order === 2 ? [sum[0] / 2, sum[1] / 2] : sum;
}

/**
 * With the pole s, the absolute acceleration is Im q, where q' = s q − (s² / Im s) a. This is stepped exactly for an
 * input that is straight between samples: the ramp-invariant filter, in a first-order form that stays accurate at low
 * frequencies. Time is counted in steps, so `omega` is in radians a step.
 */
function oscillatorPeaks(base: Float64Array, omega: number, ratio: number): { primary: number; residual: number } {
  const pole: Complex = [-ratio * omega, omega * Math.sqrt(1 - ratio ** 2)];
  const gain = product(product(pole, pole), [-1 / pole[1], 0]);
  const [keepRe, keepIm] = phi(0, pole);
  const [levelRe, levelIm] = product(gain, phi(1, pole));
  const [rampRe, rampIm] = product(gain, phi(2, pole));
  let re = 0;
  let im = 0;
  let earlier = 0;
  let primary = 0;
  for (let i = 1; i < base.length; i++) {
    const level = base[i - 1];
    const ramp = base[i] - level;
    const last = im;
    im = keepRe * last + keepIm * re + levelIm * level + rampIm * ramp;
    re = keepRe * re - keepIm * last + levelRe * level + rampRe * ramp;
    if (Math.abs(last) > 0.9 * primary) {
      const sign = Math.sign(last);
      primary = Math.max(primary, parabolaTop(sign * earlier, sign * last, sign * im));
    }
    earlier = last;
  }
  return { primary: Math.max(primary, Math.abs(im)), residual: freePeak([re, im], pole) };
}

/** The largest |Im(q exp(s t))| for t ≥ 0: at once, or at the first turning point. */
function freePeak([re, im]: Complex, [decay, omega]: Complex): number {
  const phase = Math.atan2(im, re);
  const turning = Math.atan2(omega, -decay);
  const wait = (turning - phase + 2 * Math.PI) % Math.PI;
  return Math.max(Math.abs(im), Math.hypot(re, im) * Math.exp((decay * wait) / omega) * Math.sin(turning));
}
