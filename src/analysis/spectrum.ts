import FFT from 'fft.js';
import type { EvenHistory } from './sampling.js';

/** Each window's weight at a place from 0 to 1 along the record. */
const WINDOW_WEIGHTS = {
  hann: (place: number): number => Math.sin(Math.PI * place) ** 2,
  /** The falling half of Hann's, for a transient that is largest at the start. */
  'half-hann': (place: number): number => Math.cos((Math.PI * place) / 2) ** 2,
  none: (): number => 1,
};

export type WindowName = keyof typeof WINDOW_WEIGHTS;
export const WINDOWS = Object.keys(WINDOW_WEIGHTS) as WindowName[];

export interface Spectrum {
  /** In cycles per unit of time, from 0 to half of the sampling rate. */
  readonly frequency: Float64Array;
  /** One-sided, and scaled so that a steady sine reads its own amplitude. */
  readonly amplitude: Float64Array;
}

/** Records up to this long are padded to four times their length, and longer ones to twice. */
const SHORT_RECORD = 65_536;

/** What every history of one length shares. The last one is kept, since a response's histories come in a row. */
interface Plan {
  readonly window: WindowName;
  readonly step: number;
  readonly weights: Float64Array;
  readonly frequency: Float64Array;
  readonly fft: FFT;
}
let lastPlan: Plan | undefined;

/** The amplitude spectrum, with the mean and the linear drift taken out. */
export function amplitudeSpectrum({ step, values }: EvenHistory, window: WindowName = 'hann'): Spectrum {
  const { weights, frequency, fft } = planFor(values.length, step, window);
  const padded = new Float64Array(fft.size);
  padded.set(withoutDrift(values, weights).map((value, i) => value * weights[i]));
  const transform = new Float64Array(2 * fft.size);
  fft.realTransform(transform, padded);
  const scale = 2 / weights.reduce((sum, weight) => sum + weight, 0);
  const amplitude = frequency.map((_, k) => scale * Math.sqrt(transform[2 * k] ** 2 + transform[2 * k + 1] ** 2));
  // The two ends have no mirror image to add.
  amplitude[0] /= 2;
  amplitude[amplitude.length - 1] /= 2;
  return { frequency, amplitude };
}

function planFor(count: number, step: number, window: WindowName): Plan {
  if (lastPlan?.weights.length === count && lastPlan.step === step && lastPlan.window === window) return lastPlan;
  // Padding puts a line close to the top of every peak, wherever its frequency falls.
  const size = 2 ** Math.ceil(Math.log2(count * (count <= SHORT_RECORD ? 4 : 2)));
  lastPlan = {
    window,
    step,
    weights: new Float64Array(count).map((_, i) => WINDOW_WEIGHTS[window]((i + 0.5) / count)),
    frequency: new Float64Array(size / 2 + 1).map((_, k) => k / (size * step)),
    fft: lastPlan?.fft.size === size ? lastPlan.fft : new FFT(size),
  };
  return lastPlan;
}

/** The values less their weighted least-squares line. */
function withoutDrift(values: Float64Array, weights: Float64Array): Float64Array {
  let total = 0;
  let centre = 0;
  let mean = 0;
  for (let i = 0; i < values.length; i++) {
    total += weights[i];
    centre += weights[i] * i;
    mean += weights[i] * values[i];
  }
  centre /= total;
  mean /= total;
  let moment = 0;
  let spread = 0;
  for (let i = 0; i < values.length; i++) {
    moment += weights[i] * (i - centre) * (values[i] - mean);
    spread += weights[i] * (i - centre) ** 2;
  }
  return values.map((value, i) => value - mean - (moment / spread) * (i - centre));
}
