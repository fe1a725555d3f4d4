import { RECIPROCAL } from './operations.js';
import { type Instruction, isSwitch, Op, type Program, TIME } from './program.js';

/** Some function in the formula may go through more than one of its features: a cycle, a rise or a peak. */
export const BUSY = 1;
/** Some switch may change. */
export const SWITCHING = 2;

/** Interval arithmetic: bounds on each register over a stretch of time, and from them what may happen within it. */
export class Bounds {
  private readonly low: Float64Array;
  private readonly high: Float64Array;
  /** What may happen in the terms that each register is made of. A branch that is not taken does not count. */
  private readonly flags: Uint8Array;

  constructor(private readonly program: Program) {
    this.low = program.values.slice();
    this.high = program.values.slice();
    this.flags = new Uint8Array(program.values.length);
  }

  /** BUSY, SWITCHING, both or neither. Given `held` values, the switches keep those. */
  survey(from: number, to: number, held?: Float64Array): number {
    const { low, high, flags } = this;
    low[TIME] = from;
    high[TIME] = to;
    for (const instruction of this.program.instructions) {
      const { op, to: register, a, b } = instruction;
      flags[register] = flags[a] | flags[b];
      if (op === Op.SELECT) this.select(instruction);
      else if (!isSwitch(instruction)) this.smooth(instruction);
      else {
        this.switch(instruction);
        if (held) low[register] = high[register] = held[register];
      }
    }
    return flags[this.program.result];
  }

  private smooth({ op, to, a, b, smooth }: Instruction): void {
    const { low, high, flags } = this;
    if (op === Op.ADD) this.set(to, low[a] + low[b], high[a] + high[b]);
    else if (op === Op.SUBTRACT) this.set(to, low[a] - high[b], high[a] - low[b]);
    else if (op === Op.MULTIPLY) this.corners(to, a, b, product);
    else if (op === Op.CALL) {
      const range = smooth.range(low[a], high[a]);
      this.set(to, range[0], range[1]);
      if (smooth.features(low[a], high[a]) > 1) flags[to] |= BUSY;
    } else {
      if (low[b] <= 0 && high[b] >= 0) this.set(to, -Infinity, Infinity);
      else this.corners(to, a, b, quotient);
      if (RECIPROCAL.features(low[b], high[b]) > 1) flags[to] |= BUSY;
    }
  }

  private select({ to, a, b, c }: Instruction): void {
    const { low, high, flags } = this;
    const first = low[a] === 0 && high[a] === 0 ? c : b;
    const second = low[a] > 0 || high[a] < 0 ? b : c;
    this.set(to, Math.min(low[first], low[second]), Math.max(high[first], high[second]));
    flags[to] = flags[a] | flags[first] | flags[second];
  }

  private switch({ op, to, a }: Instruction): void {
    const { low, high, flags } = this;
    if (op === Op.POSITIVE) this.set(to, low[a] > 0 ? 1 : 0, high[a] > 0 ? 1 : 0);
    else this.set(to, Math.floor(low[a]), Math.floor(high[a]));
    if (low[to] !== high[to]) flags[to] |= SWITCHING;
    if (high[to] - low[to] > 1) flags[to] |= BUSY;
  }

  private corners(to: number, a: number, b: number, combine: (x: number, y: number) => number): void {
    const { low, high } = this;
    const p = combine(low[a], low[b]);
    const q = combine(low[a], high[b]);
    const r = combine(high[a], low[b]);
    const s = combine(high[a], high[b]);
    this.set(to, Math.min(p, q, r, s), Math.max(p, q, r, s));
  }

  /** Of a bound that is not a number, such as ∞ − ∞, nothing is known. */
  private set(register: number, low: number, high: number): void {
    this.low[register] = Number.isNaN(low) ? -Infinity : low;
    this.high[register] = Number.isNaN(high) ? Infinity : high;
  }
}

// An infinite bound is never reached, so 0 ∞ is 0, and ∞ / ∞ lies between the other corners.
const product = (x: number, y: number): number => x * y || 0;
const quotient = (x: number, y: number): number => x / y || 0;
