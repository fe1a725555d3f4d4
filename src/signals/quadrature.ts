import { AnalysisError } from '../errors.js';
import { largestMagnitude } from '../linalg/matrix.js';
import { brief } from '../wording.js';
import { fit, integral, sum, TERMS } from './chebyshev.js';
import type { Curve } from './curve.js';

/** All that the march along the time axis carries from one span to the next. */
interface Mark {
  readonly time: number;
  readonly first: number;
  readonly second: number;
  /** The largest value so far, against which errors are judged. */
  readonly peak: number;
  /** The longest that the next span may be. */
  readonly reach: number;
  readonly spans: number;
}

interface Fit {
  readonly from: number;
  readonly to: number;
  readonly series: Float64Array;
  /** An estimate of the error in its integral. */
  readonly error: number;
}

interface Panel {
  readonly from: number;
  readonly to: number;
  readonly first: Float64Array;
  readonly second: Float64Array;
}

const TOLERANCE = 1e-12;
const PANELS_IN_SPAN = 48;
const PANELS_KEPT = 512;
const SPANS_BETWEEN_MARKS = 64;
/** Spans start this short and double, so that a polynomial is accurate near its start in any unit of time. */
const FIRST_REACH = 2 ** -40;
/** A curve of unknown time scale gets shorter spans while its error is above this, down to the given length. */
const UNRESOLVED = 1e-7;
const SHORTEST_RETRY = 2 ** -24;

/**
 * The first and second integrals of a curve, as Chebyshev series on panels. The panels are laid by one march from the
 * start, which depends on the curve alone, so a value never depends on what was asked before. Only the latest are
 * kept, with marks from which earlier ones can be laid again.
 */
export class Quadrature {
  private readonly hasStart: boolean;
  private readonly marks: Mark[];
  private front: Mark;
  private panels: Panel[] = [];
  private cursor = 0;

  /** Without a `start`, the integrals begin at time zero and do not reach before it. */
  constructor(
    private readonly curve: Curve,
    start: number | undefined,
  ) {
    const time = start ?? 0;
    this.hasStart = start !== undefined;
    this.front = {
      time,
      first: 0,
      second: 0,
      peak: 0,
      reach: Math.max(FIRST_REACH, Math.abs(time) * 2 ** -30),
      spans: 0,
    };
    this.marks = [this.front];
  }

  integrals(t: number, into: Float64Array): void {
    if (t < 0 && !this.hasStart) {
      throw new AnalysisError(`A motion is integrated from time 0, but is needed at ${brief(t)}. Give it a "start".`);
    }
    if (t <= this.marks[0].time) {
      into.fill(0);
      return;
    }
    const { from, to, first, second } = this.panelAt(t);
    const s = (2 * (t - from)) / (to - from) - 1;
    into[0] = sum(first, s);
    into[1] = sum(second, s);
  }

  private panelAt(t: number): Panel {
    if (this.panels.length > 0 && t <= this.panels[0].from) {
      this.front = this.marks.findLast((mark) => mark.time < t) as Mark;
      this.panels = [];
    }
    while (t > this.front.time) this.advance();
    const { panels } = this;
    let k = Math.min(this.cursor, panels.length - 1);
    while (t <= panels[k].from) k--;
    while (t > panels[k].to) k++;
    this.cursor = k;
    return panels[k];
  }

  private advance(): void {
    let { first, second, reach } = this.front;
    const { time, peak, spans } = this.front;
    let to = this.spanEnd(time, reach);
    let span = this.cover(time, to, peak);
    while (this.curve.mayHideDetail && span.error > UNRESOLVED && to - time > SHORTEST_RETRY) {
      reach = (to - time) / 4;
      to = time + reach;
      span = this.cover(time, to, peak);
    }
    if (this.panels.length > PANELS_KEPT) this.panels = this.panels.slice(PANELS_KEPT / 2);
    for (const { from, to, series } of span.fits) {
      const once = integral(series, (to - from) / 2, first);
      const twice = integral(once, (to - from) / 2, second);
      this.panels.push({ from, to, first: once, second: twice });
      [first, second] = [sum(once, 1), sum(twice, 1)];
    }
    if (to === time + reach) reach *= 2;
    this.front = { time: to, first, second, peak: span.peak, reach, spans: spans + 1 };
    if (this.front.spans === this.marks.length * SPANS_BETWEEN_MARKS) this.marks.push(this.front);
  }

  /** A span stays within one smooth piece, and stops short of where the curve has no value: the run may end there. */
  private spanEnd(from: number, reach: number): number {
    const length = Math.max(Math.min(reach, this.curve.timeScale(from) / 2), Math.abs(from) * 2 ** -45);
    let to = Math.min(from + length, this.curve.nextBreak(from));
    for (;;) {
      try {
        this.curve.value(to, (from + to) / 2);
        return to;
      } catch (error) {
        const nearer = (from + to) / 2;
        if (nearer <= from || nearer >= to) throw error;
        to = nearer;
      }
    }
  }

  /** Halves the worst panel until the span is accurate, or has as many as it may. The error is relative to the peak. */
  private cover(from: number, to: number, earlierPeak: number): { fits: Fit[]; peak: number; error: number } {
    const within = (from + to) / 2;
    let peak = earlierPeak;
    const fitted = (a: number, b: number): Fit => {
      const series = fit((s) => this.curve.value(a + ((b - a) * (s + 1)) / 2, within));
      peak = Math.max(peak, largestMagnitude(series));
      return { from: a, to: b, series, error: (b - a) * largestMagnitude(series.subarray(TERMS - 2)) };
    };
    // Late in a run, the rounding of the time itself limits what can be had.
    const tolerance = TOLERANCE + (1e-14 * Math.abs(from)) / (to - from);
    const fits = [fitted(from, to)];
    for (;;) {
      const error = fits.reduce((total, each) => total + each.error, 0) / (peak * (to - from)) || 0;
      const worst = fits.reduce((a, b) => (b.error > a.error ? b : a));
      const middle = (worst.from + worst.to) / 2;
      const canSplit = fits.length < PANELS_IN_SPAN && middle > worst.from && middle < worst.to;
      if (error <= tolerance || !canSplit) return { fits, peak, error };
      fits.splice(fits.indexOf(worst), 1, fitted(worst.from, middle), fitted(middle, worst.to));
    }
  }
}
