import { Pieces } from './pieces.js';
import type { Motion, Signal } from './signal.js';

/**
 * A polynomial between each two knots, one before the first and one after the last. Each has `order` coefficients,
 * lowest first, in the time since the knot at which it starts; the very first is measured from the knot where it ends.
 */
export class Polynomials implements Signal, Motion {
  readonly coefficients: Float64Array;
  private readonly pieces: Pieces;

  constructor(
    readonly knots: Float64Array,
    readonly order: number,
  ) {
    this.coefficients = new Float64Array((knots.length + 1) * order);
    this.pieces = new Pieces(knots);
  }

  value(t: number, within: number): number {
    return this.valueOf(this.pieces.indexOf(within), t);
  }

  evaluate(t: number, within: number, into: Float64Array, at: number): void {
    const { coefficients, order } = this;
    const piece = this.pieces.indexOf(within);
    const tau = t - this.knots[Math.max(piece - 1, 0)];
    let x = 0;
    let v = 0;
    let a = 0;
    for (let k = (piece + 1) * order - 1; k >= piece * order; k--) {
      a = a * tau + 2 * v;
      v = v * tau + x;
      x = x * tau + coefficients[k];
    }
    into[at] = x;
    into[at + 1] = v;
    into[at + 2] = a;
  }

  nextBreak(t: number): number {
    return this.pieces.after(t);
  }

  timeScale(): number {
    return Infinity;
  }

  /** The exact, continuous integral that has the given value at `time`, which is no later than the first knot. */
  integral(time: number, value: number): Polynomials {
    const { knots, order, coefficients } = this;
    const result = new Polynomials(knots, order + 1);
    for (let piece = 0; piece <= knots.length; piece++) {
      const first = piece * (order + 1);
      for (let k = 1; k <= order; k++) result.coefficients[first + k] = coefficients[piece * order + k - 1] / k;
      result.coefficients[first] =
        piece === 0 ? value - result.valueOf(0, time) : result.valueOf(piece - 1, knots[piece - 1]);
    }
    return result;
  }

  private valueOf(piece: number, t: number): number {
    const { coefficients, order } = this;
    const tau = t - this.knots[Math.max(piece - 1, 0)];
    let sum = 0;
    for (let k = (piece + 1) * order - 1; k >= piece * order; k--) sum = sum * tau + coefficients[k];
    return sum;
  }
}
