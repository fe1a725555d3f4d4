import { execute, type Instruction, isSwitch, Op, type Program, TIME } from './program.js';

/** Runs a program at one time with its switches as they stand at another, and carries exact derivatives along. */
export class Evaluator {
  private readonly smoothPart: readonly Instruction[];
  private readonly values: Float64Array;
  private readonly slopes: Float64Array;
  private readonly curvatures: Float64Array;
  /** The time at which the switches were last set. */
  private readonly setAt = Float64Array.of(NaN);

  constructor(private readonly program: Program) {
    this.smoothPart = program.instructions.filter((instruction) => !isSwitch(instruction));
    this.values = program.values.slice();
    this.slopes = new Float64Array(this.values.length);
    this.curvatures = new Float64Array(this.values.length);
    this.slopes[TIME] = 1;
  }

  /** Writes the value and `count` derivatives from `into[at]` on, and says whether they are all finite. */
  evaluate(t: number, within: number, count: number, into: Float64Array, at: number): boolean {
    const { values, smoothPart } = this;
    const { instructions, result } = this.program;
    if (smoothPart.length < instructions.length && within !== this.setAt[0]) {
      values[TIME] = this.setAt[0] = within;
      execute(instructions, values);
    }
    values[TIME] = t;
    execute(smoothPart, values);
    into[at] = values[result];
    if (count === 0) return Number.isFinite(into[at]);
    this.differentiate();
    into[at + 1] = this.slopes[result];
    if (count === 2) into[at + 2] = this.curvatures[result];
    return Number.isFinite(into[at] + into[at + 1] + into[at + count]);
  }

  /** The sum, product, quotient and chain rules, to second order. Switches keep derivatives of zero. */
  private differentiate(): void {
    const { values: y, slopes: d1, curvatures: d2, smoothPart } = this;
    for (let k = 0; k < smoothPart.length; k++) {
      const { op, to, a, b, c, smooth } = smoothPart[k];
      if (op === Op.ADD || op === Op.SUBTRACT) {
        const sign = op === Op.ADD ? 1 : -1;
        d1[to] = d1[a] + sign * d1[b];
        d2[to] = d2[a] + sign * d2[b];
      } else if (op === Op.MULTIPLY) {
        d1[to] = d1[a] * y[b] + y[a] * d1[b];
        d2[to] = d2[a] * y[b] + 2 * d1[a] * d1[b] + y[a] * d2[b];
      } else if (op === Op.DIVIDE) {
        // In 1 / (1 + exp(−k t)) the divisor and its derivatives overflow where the quotient has long been flat.
        const isFlat = Math.abs(y[b]) > 1e150 && Math.abs(y[to]) < 1e-100;
        d1[to] = isFlat ? 0 : (d1[a] - y[to] * d1[b]) / y[b];
        d2[to] = isFlat ? 0 : (d2[a] - 2 * d1[to] * d1[b] - y[to] * d2[b]) / y[b];
      } else if (op === Op.SELECT) {
        const chosen = y[a] !== 0 ? b : c;
        d1[to] = d1[chosen];
        d2[to] = d2[chosen];
      } else if (d1[a] === 0 && d2[a] === 0) {
        // An argument that stands still, as in sqrt(max(t, 0)), hides an infinite slope.
        d1[to] = d2[to] = 0;
      } else {
        const slope = smooth.slope(y[a], y[to]);
        d1[to] = slope * d1[a];
        d2[to] = slope * d2[a] + smooth.curvature(y[a], y[to]) * d1[a] * d1[a];
      }
    }
  }
}
