import { dot, largestMagnitude } from '../linalg/matrix.js';
import { brief } from '../wording.js';
import { amplitudeOf } from './decay-fit.js';
import { followDecay, mayBeTwoModes, ROUND_OFF, type TrackedFit } from './decay-track.js';
import type { EvenHistory } from './sampling.js';
import { amplitudeSpectrum } from './spectrum.js';

/** One mode's free decay, in order of time and so of falling amplitude. */
export interface RingDown {
  readonly time: Float64Array;
  /** Of this mode alone, in the history's own units. */
  readonly amplitude: Float64Array;
  /** The undamped natural frequency, in cycles per unit of time. */
  readonly frequency: Float64Array;
  /** The ratio to critical damping. */
  readonly damping: Float64Array;
  /** A reason to doubt the curve, as a clause. */
  readonly caution?: string;
}

/** Why a history gives no curve, as a clause: "it does not decay". */
export interface NoRingDown {
  readonly reason: string;
}

export interface RingDownOptions {
  /** Follow the mode near this frequency, and not the strongest. */
  readonly frequency?: number;
  /** The history's derivative on the same grid. It exposes a mode that is too fast for the samples. */
  readonly velocity?: Float64Array;
}

const FEWEST_CYCLES = 6;
const AMPLE_CYCLES = 20;
const FEWEST_SAMPLES_PER_CYCLE = 2.5;
/** Finer samples are averaged down to between this and twice this. */
const ENOUGH_SAMPLES_PER_CYCLE = 16;

/** Frequency and damping against amplitude, for a history of free vibration. docs/report.md gives the method. */
export function ringDown(history: EvenHistory, options: RingDownOptions = {}): RingDown | NoRingDown {
  if (history.values.length < FEWEST_CYCLES * FEWEST_SAMPLES_PER_CYCLE) return { reason: 'it has too few samples' };
  const frequency = strongestFrequency(history, options.frequency);
  if (frequency === undefined) {
    const where = options.frequency === undefined ? '' : ` near ${brief(options.frequency, 4)} Hz`;
    return { reason: `it holds no vibration${where} that lasts ${FEWEST_CYCLES} cycles` };
  }
  const vibration = `its vibration at ${brief(frequency, 3)} Hz`;
  const samplesPerCycle = 1 / (frequency * history.step);
  if (samplesPerCycle < FEWEST_SAMPLES_PER_CYCLE) {
    return { reason: `${vibration} has too few samples a cycle; make output_res smaller` };
  }
  const block = Math.max(1, Math.floor(samplesPerCycle / ENOUGH_SAMPLES_PER_CYCLE));
  const points = followDecay(blockMeans(history.values, block), (2 * Math.PI * block) / samplesPerCycle);
  if (typeof points === 'string') {
    const cycles = Math.round(history.values.length / samplesPerCycle);
    return {
      reason: `${vibration} ${points}${cycles < AMPLE_CYCLES ? `; ${cycles} cycles may be too few, so run longer` : ''}`,
    };
  }
  const trueFrequency = options.velocity && frequencyFromVelocity(points, blockMeans(options.velocity, block));
  if (trueFrequency && Math.abs(Math.log(trueFrequency / (2 * Math.PI * frequency))) > Math.log(1.25)) {
    const actual = brief(trueFrequency / (2 * Math.PI), 2);
    return { reason: `${vibration} is an alias of one near ${actual} Hz; make output_res smaller` };
  }
  const curve = inUnits(points, history, block);
  const caution = "its frequency and damping do not change as a joint's do, and may come from two modes close together";
  return mayBeTwoModes(points) ? { ...curve, caution } : curve;
}

/** The highest clear peak of the spectrum. It is sought in the changes between samples, where drift is far weaker. */
function strongestFrequency({ start, step, values }: EvenHistory, near?: number): number | undefined {
  const changes = values.subarray(1).map((value, i) => value - values[i]);
  const { frequency, amplitude } = amplitudeSpectrum({ start, step, values: changes }, 'half-hann');
  const lowest = FEWEST_CYCLES / (step * values.length);
  let best: number | undefined;
  let bestScore = ROUND_OFF * largestMagnitude(values);
  for (let k = 1; k + 1 < frequency.length; k++) {
    const isPeak = amplitude[k] >= Math.max(amplitude[k - 1], amplitude[k + 1], 1.5 * amplitude[Math.floor(0.7 * k)]);
    if (!isPeak || frequency[k] < lowest) continue;
    const distance = near === undefined ? 0 : Math.abs(Math.log(frequency[k] / near));
    const score = amplitude[k] / (2 * Math.sin(Math.PI * frequency[k] * step)) / (1 + (distance / 0.01) ** 2);
    if (distance < 0.2 && score > bestScore) [best, bestScore] = [frequency[k], score];
  }
  return best;
}

function blockMeans(values: Float64Array, block: number): Float64Array {
  const means = new Float64Array(Math.floor(values.length / block));
  for (let i = 0; i < means.length * block; i++) means[Math.floor(i / block)] += values[i] / block;
  return means;
}

/** The circular frequency that the ratio of velocity to displacement gives, whatever the sampling makes it seem. */
function frequencyFromVelocity(points: readonly TrackedFit[], velocity: Float64Array): number {
  const point = points[Math.floor(points.length / 2)];
  const atCentre = point.amplitude * Math.exp(-point.decay * (point.centre - point.at));
  return amplitudeOf(velocity, point.centre, point.reach, point) / atCentre;
}

function inUnits(points: readonly TrackedFit[], { start, step }: EvenHistory, block: number): RingDown {
  const column = (value: (point: TrackedFit, k: number) => number): Float64Array => Float64Array.from(points, value);
  const blockGain = (omega: number): number => Math.sin(omega / 2) / (block * Math.sin(omega / (2 * block)));
  return {
    time: column(({ at }) => start + step * (block * at + (block - 1) / 2)),
    amplitude: column(({ amplitude, omega }) => amplitude / blockGain(omega)),
    frequency: column(({ decay, omega }) => Math.hypot(decay, omega) / (2 * Math.PI * block * step)),
    damping: column(({ decay, omega }, k) => (decay / Math.hypot(decay, omega)) * (1 + 2 * softening(points, k))),
  };
}

/**
 * d ln ω / d ln A at a point, by a line through its neighbours. Over a half cycle of a Masing joint, the energy that
 * the loop dissipates sets the fall in the force ω² A, and not in A. So the damping ratio that matches that energy is
 * the decay of A times 1 + 2 d ln ω / d ln A.
 */
function softening(points: readonly TrackedFit[], k: number): number {
  const neighbours = points.slice(Math.max(0, k - 2), k + 3);
  const x = neighbours.map(({ amplitude }) => Math.log(amplitude));
  const y = neighbours.map(({ decay, omega }) => Math.log(Math.hypot(decay, omega) / points[k].omega));
  const mean = x.reduce((sum, value) => sum + value) / x.length;
  const offsets = x.map((value) => value - mean);
  return dot(offsets, y) / dot(offsets, offsets);
}
