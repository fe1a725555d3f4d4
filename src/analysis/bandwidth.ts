import type { Signal } from '../signals/signal.js';
import { amplitudeSpectrum } from './spectrum.js';

/** A signal with more breaks than this is a table, whose rows say little about its frequencies. */
const FEW_BREAKS = 3;
const MOST_BREAKS = 2 ** 17;
const SAMPLES_PER_ROW = 2;
const LEAST_SAMPLES = 2 ** 10;
/** A table's highest frequency is the one below which this part of its energy lies. */
const ENERGY_BELOW = 0.99;

/** The highest frequency of a signal between two times, in Hz: 0 for one, such as a step or a ramp, that has none. */
export function highestFrequency(signal: Signal, start: number, end: number): number {
  const breaks: number[] = [];
  for (let t = signal.nextBreak(start); t < end && breaks.length < MOST_BREAKS; t = signal.nextBreak(t)) breaks.push(t);
  const edges = [start, ...breaks, end];
  if (breaks.length <= FEW_BREAKS) return fromTimeScales(signal, edges);
  const isQuietBefore = signal.value((start + breaks[0]) / 2, (start + breaks[0]) / 2) === 0;
  return fromSpectrum(signal, isQuietBefore ? breaks[0] : start, breaks[breaks.length - 1], breaks.length);
}

/** One over the shortest period or duration. */
function fromTimeScales(signal: Signal, edges: readonly number[]): number {
  const pieces = edges.slice(1).map((to, k) => {
    const from = edges[k];
    const length = Number.isFinite(to) ? to - from : 0;
    return {
      length: to - from,
      scale: Math.min(...[1e-3, 0.5, 1 - 1e-9].map((part) => signal.timeScale(from + part * length))),
    };
  });
  // Part of a wave that only leads into another, as a smooth sine's first quarter does, is not a frequency of its own.
  const waves = pieces.filter(({ length, scale }, k) => !(length < 0.9 * scale && pieces[k + 1]?.scale < Infinity));
  return 1 / Math.min(...waves.map(({ scale }) => scale));
}

function fromSpectrum(signal: Signal, start: number, end: number, rows: number): number {
  const count = Math.max(LEAST_SAMPLES, SAMPLES_PER_ROW * rows);
  const step = (end - start) / count;
  const samples = Float64Array.from({ length: count }, (_, k) =>
    signal.value(start + (k + 0.5) * step, start + (k + 0.5) * step),
  );
  // Neither a rise to a steady level nor the record's ends should read as a jump. So the line between the ends is taken
  // away, and what is left goes in the middle of a window three times as long.
  const [first, last] = [samples[0], samples[count - 1]];
  const values = new Float64Array(3 * count);
  for (let k = 0; k < count; k++) values[count + k] = samples[k] - first - ((last - first) * k) / (count - 1);
  const { frequency, amplitude } = amplitudeSpectrum({ start, step, values }, 'hann');
  let left = ENERGY_BELOW * amplitude.reduce((sum, size) => sum + size ** 2, 0);
  const line = amplitude.findIndex((size) => {
    left -= size ** 2;
    return left <= 0;
  });
  return frequency[Math.max(line, 0)];
}
