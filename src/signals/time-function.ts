import type { Curve, ScheduleHints } from './curve.js';
import { curveWaveform } from './curve-waveform.js';
import type { Waveform } from './definition.js';
import { Pieces } from './pieces.js';

/** A signal written as code. Each function must give the same finite number whenever it is given the same time. */
export interface TimeFunction extends ScheduleHints {
  value(t: number): number;
  /** Needed only where a motion is differentiated. Without them, differences are taken. */
  derivative?(t: number): number;
  secondDerivative?(t: number): number;
  /** The time before which it is zero, and from which it is integrated. Without one, that is from time zero. */
  readonly start?: number;
}

/** Seven points fit a polynomial whose second derivative is good to fifth order even at its end. */
const POINTS = 7;
/** A spacing is fine enough once the sixth difference is below this part of the values. */
const SMOOTH = 1e-8;
/** The widest spacing where no time scale is given. It is irregular, so as not to fall in step with a period. */
const WIDEST_SPACING = Math.SQRT2 / 100;
const SPACINGS_TRIED = 16;

/** `.signal()` makes it a load, and `.motion(checkSettings(…))` a boundary's motion. */
export function timeFunctionWaveform(given: TimeFunction): Waveform {
  return curveWaveform(new CodedCurve(given), given.start);
}

class CodedCurve implements Curve {
  readonly mayHideDetail: boolean;
  private readonly pieces: Pieces;
  private readonly differences = new Float64Array(POINTS);
  private readonly found = new Float64Array(2);

  constructor(private readonly given: TimeFunction) {
    this.pieces = new Pieces(Float64Array.from(given.breaks ?? []).sort());
    this.mayHideDetail = given.timeScale === undefined;
  }

  value(t: number, within: number): number {
    return this.given.value(this.inside(t, within));
  }

  derivatives(t: number, within: number, count: number, into: Float64Array, at: number): void {
    const { given, found } = this;
    const time = this.inside(t, within);
    into[at] = given.value(time);
    if (count === 0) return;
    if (!given.derivative) this.differentiate('value', time, within);
    into[at + 1] = given.derivative ? given.derivative(time) : found[0];
    if (count === 1) return;
    if (given.derivative && !given.secondDerivative) this.differentiate('derivative', time, within);
    into[at + 2] = given.secondDerivative ? given.secondDerivative(time) : found[given.derivative ? 0 : 1];
  }

  nextBreak(t: number): number {
    return this.pieces.after(t);
  }

  timeScale(): number {
    return this.given.timeScale ?? Infinity;
  }

  /** The code sees only a time, so at a break it is given one a few roundings inside the piece that is meant. */
  private inside(t: number, within: number): number {
    const piece = this.pieces.indexOf(within);
    const margin = Math.max(4 * Number.EPSILON * Math.abs(t), Number.MIN_VALUE);
    return Math.min(Math.max(t, this.pieces.startOf(piece) + margin), this.pieces.endOf(piece) - margin);
  }

  /** Puts the first two derivatives of one of the given functions in `found`, from points within the piece. */
  private differentiate(which: 'value' | 'derivative', t: number, within: number): void {
    const { differences, pieces, given } = this;
    const piece = pieces.indexOf(within);
    // Code is often not meant for times before its start.
    const start = given.start ?? 0;
    const from = Math.max(pieces.startOf(piece), within >= start ? start : -Infinity);
    const to = Math.min(pieces.endOf(piece), within >= start ? Infinity : start);
    let spacing = Math.min(given.timeScale ? given.timeScale / 64 : WIDEST_SPACING, (to - from) / (2 * POINTS));
    for (let tried = 1; ; tried++, spacing /= 4) {
      const before = Math.min(
        Math.max(3, POINTS - 1 - Math.floor((to - t) / spacing)),
        Math.floor((t - from) / spacing),
      );
      let size = 0;
      for (let k = 0; k < POINTS; k++) {
        differences[k] = given[which]?.(this.inside(t + (k - before) * spacing, within)) ?? 0;
        size = Math.max(size, Math.abs(differences[k]));
      }
      for (let order = 1; order < POINTS; order++) {
        for (let k = POINTS - 1; k >= order; k--) differences[k] -= differences[k - 1];
      }
      const isSmooth = Math.abs(differences[POINTS - 1]) <= SMOOTH * size;
      if (isSmooth || tried === SPACINGS_TRIED || spacing < 1e-10 * Math.abs(t)) {
        this.newtonDerivatives(before, spacing);
        return;
      }
    }
  }

  /** Differentiates Newton's forward-difference polynomial, `s` spacings from its first point. */
  private newtonDerivatives(s: number, spacing: number): void {
    let value = 0;
    let slope = 0;
    let curvature = 0;
    for (let k = POINTS - 1; k >= 0; k--) {
      curvature = (curvature * (s - k) + 2 * slope) / (k + 1);
      slope = (slope * (s - k) + value) / (k + 1);
      value = this.differences[k] + (value * (s - k)) / (k + 1);
    }
    this.found[0] = slope / spacing;
    this.found[1] = curvature / (spacing * spacing);
  }
}
