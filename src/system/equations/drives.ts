import type { Motion, Schedule, Signal } from '../../signals/signal.js';
import type { System } from '../system.js';

/** The functions of time that drive the equations: each load, and then x, v and a of each moving boundary. */
export class Drives implements Schedule {
  readonly count: number;
  /** The index of the first moving boundary's displacement. */
  readonly firstMotion: number;
  readonly motions: readonly Motion[];
  private readonly signals: readonly Signal[];
  private readonly schedules: readonly Schedule[];

  constructor(system: System) {
    this.signals = system.loads.map(({ signal }) => signal);
    this.motions = system.boundaries.flatMap(({ motion }) => motion ?? []);
    this.schedules = [...this.signals, ...this.motions];
    this.firstMotion = this.signals.length;
    this.count = this.firstMotion + 3 * this.motions.length;
  }

  /** Writes every drive's value, from `into[at]` on. `within` picks the side of a break, as for a signal. */
  evaluate(t: number, within: number, into: Float64Array, at: number): void {
    const { signals, motions } = this;
    for (let l = 0; l < signals.length; l++) into[at + l] = signals[l].value(t, within);
    for (let k = 0; k < motions.length; k++) motions[k].evaluate(t, within, into, at + signals.length + 3 * k);
  }

  /** From the drives' values, each moving boundary's displacement (0), velocity (1) or acceleration (2). */
  boundaryState(values: Float64Array, derivative: number): Float64Array {
    return Float64Array.from(this.motions, (_, k) => values[this.firstMotion + 3 * k + derivative]);
  }

  nextBreak(t: number): number {
    let next = Infinity;
    for (let k = 0; k < this.schedules.length; k++) next = Math.min(next, this.schedules[k].nextBreak(t));
    return next;
  }

  timeScale(t: number): number {
    let scale = Infinity;
    for (let k = 0; k < this.schedules.length; k++) scale = Math.min(scale, this.schedules[k].timeScale(t));
    return scale;
  }
}
