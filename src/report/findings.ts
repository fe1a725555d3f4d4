import { findImpacts, type Impact, SAMPLES_TO_RESOLVE } from '../analysis/impacts.js';
import { type NoRingDown, type RingDown, ringDown } from '../analysis/ring-down.js';
import { type EvenGrid, type EvenHistory, evenGrid, isUndersampled } from '../analysis/sampling.js';
import { DEFAULT_QUALITY, type ShockSpectrum, shockSpectrum } from '../analysis/shock-spectrum.js';
import { amplitudeSpectrum, type WindowName } from '../analysis/spectrum.js';
import { InputError } from '../errors.js';
import { historyOf, MOTIONS, type MotionName } from '../simulation/response/histories.js';
import type { Response } from '../simulation/response/response.js';
import { brief, counted, listed } from '../wording.js';

export interface AnalysisOptions {
  /** The columns to report on. Without it, all. */
  readonly outputs?: readonly number[];
  /** The stretch of time to analyse. A ring-down starts where the loads end, unless `start` is given. */
  readonly start?: number;
  readonly end?: number;
  readonly window?: WindowName;
  /** The shock spectrum's Q. */
  readonly quality?: number;
  /** The mode that the ring-down follows. */
  readonly frequency?: number;
}

export type MotionSpectra = Readonly<Record<'frequency' | MotionName, Float64Array>>;

export interface ElementImpact extends Impact {
  readonly element: string;
}

/** Fewer samples than this have no spectrum worth the name. */
const FEWEST_SAMPLES = 8;

/** The analyses of one response, each made when it is asked for. Outputs are named by their column. */
export class Findings {
  readonly outputs: readonly number[];
  readonly window: WindowName;
  readonly quality: number;
  /** The times that are analysed. */
  readonly time: Float64Array;
  /** Where the vibration is taken to be free from. Infinity if nowhere. */
  readonly freeFrom: number;

  private readonly first: number;
  private readonly grid?: EvenGrid;
  private readonly frequency?: number;

  constructor(
    readonly response: Response,
    options: AnalysisOptions = {},
  ) {
    const { time } = response;
    const { start = -Infinity, end = Infinity } = options;
    this.outputs = options.outputs ?? response.outputs.map((_, k) => k);
    this.window = options.window ?? 'hann';
    this.quality = options.quality ?? DEFAULT_QUALITY;
    this.frequency = options.frequency;
    this.first = time.findIndex((t) => t >= start);
    this.time = time.subarray(this.first, time.findLastIndex((t) => t <= end) + 1);
    if (this.first < 0 || this.time.length === 0) {
      const span = `${brief(time[0])} to ${brief(time[time.length - 1])}`;
      throw new InputError(`No sample lies between --start and --end. The response runs from t = ${span}.`);
    }
    this.freeFrom = Math.max(this.time[0], options.start ?? response.loadsEnd ?? Infinity);
    this.grid = this.time.length >= FEWEST_SAMPLES ? evenGrid(this.time) : undefined;
  }

  /** The outputs that have spectra: all of them, unless there are too few samples. */
  get spectralOutputs(): readonly number[] {
    return this.grid ? this.outputs : [];
  }

  label(output: number): string {
    return this.response.outputs[output].label;
  }

  spectra(output: number): MotionSpectra {
    const [x, v, a] = MOTIONS.map((motion) => amplitudeSpectrum(this.even(motion, output), this.window));
    return { frequency: x.frequency, displacement: x.amplitude, velocity: v.amplitude, acceleration: a.amplitude };
  }

  shock(output: number): ShockSpectrum {
    return shockSpectrum(this.even('acceleration', output), this.quality);
  }

  /** Why no output can have a ring-down, if that is so. */
  get whyNotFree(): string | undefined {
    if (!this.grid) return 'there are too few samples';
    if (this.freeFrom < this.time[this.time.length - 1]) return undefined;
    return 'the loads or the boundaries drive the system to the end (to look for one anyway, give --start)';
  }

  ringDown(output: number): RingDown | NoRingDown {
    if (this.whyNotFree) return { reason: this.whyNotFree };
    const { start, step, values } = this.even('displacement', output);
    const driven = Math.max(0, Math.ceil((this.freeFrom - start) / step));
    const velocity = this.even('velocity', output).values.subarray(driven);
    const free = { start: start + driven * step, step, values: values.subarray(driven) };
    return ringDown(free, { velocity, frequency: this.frequency });
  }

  /** Of every recorded contact, in order of time. */
  impacts(): ElementImpact[] {
    return this.response.elements
      .flatMap(({ contact, label }, k) => {
        const found = contact ? findImpacts(this.time, this.column('elementForce', k)) : [];
        return found.map((impact) => ({ element: label, ...impact }));
      })
      .sort((a, b) => a.time - b.time);
  }

  /** Why the peaks and the spectra may mislead. */
  samplingWarnings(): string[] {
    if (!this.grid) return [`There are no spectra, since those need at least ${FEWEST_SAMPLES} samples.`];
    const coarse = this.outputs.filter((k) =>
      isUndersampled(this.time, this.column('velocity', k), this.column('acceleration', k)),
    );
    const warnings: string[] = [];
    if (coarse.length > 0) {
      const labels = coarse.map((k) => this.label(k));
      warnings.push(
        `The samples are too far apart to follow the acceleration of ${listed(labels, 4)}. ` +
          `Peaks may be missed, and any motion above ${brief(0.5 / this.grid.step, 4)} Hz shows in the spectra at false, ` +
          'lower frequencies. Run again with a smaller output_res.',
      );
    }
    if (this.grid.interpolated > 0) {
      warnings.push(
        `output_res changes in this run, so ${counted(this.grid.interpolated, 'sample')} had to be interpolated.`,
      );
    }
    return warnings;
  }

  private column(table: MotionName | 'elementForce', column: number): Float64Array {
    return historyOf(this.response[table], column).subarray(this.first, this.first + this.time.length);
  }

  private even(motion: MotionName, output: number): EvenHistory {
    return (this.grid as EvenGrid).resample(this.column(motion, output));
  }
}

/** Why the impacts may mislead. */
export function impactWarnings(impacts: readonly Impact[]): string[] {
  const coarse = impacts.filter(({ resolved, complete }) => complete && !resolved).length;
  if (coarse === 0) return [];
  return [
    `${coarse} of ${counted(impacts.length, 'impact')} had fewer than ${SAMPLES_TO_RESOLVE} samples, which is too few to ` +
      'trust their figures, and others may fall wholly between samples. Run again with a smaller output_res.',
  ];
}
