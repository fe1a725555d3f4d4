import { KeyError } from '../../errors.js';
import type { LawDefinition } from '../definition.js';
import type { Law, Memory, Point } from '../law.js';
import { memoryOf } from '../memory.js';

export const prony: LawDefinition = {
  name: 'prony',
  description: 'a viscoelastic mount or pad, whose stiffness relaxes as k + Σ ki exp(−t/tau)',
  keys: {
    k: { description: 'long-term stiffness', min: 0 },
    ki: { description: "each term's stiffness", kind: 'numbers', min: 0 },
    tau: { description: "each term's relaxation time", kind: 'numbers', above: 0 },
  },
  create({ k, ki, tau }) {
    const [stiffnesses, times] = [ki, tau].map((list) => Float64Array.from(list as ArrayLike<number>));
    if (stiffnesses.length !== times.length || times.length === 0) {
      const lengths = `${stiffnesses.length} and ${times.length}`;
      throw new KeyError('tau', `"ki" and "tau" need one entry each for every term, but have ${lengths}.`);
    }
    return new Prony(k as number, stiffnesses, times);
  },
};

// The memory: the phase, the last committed point, and each term's force.
const PHASE = 0;
const TIME = 1;
const U = 2;
const V = 3;
const TERMS = 4;

// The terms stay relaxed until time first moves on, so that a preload in several steps meets the long-term stiffness.
const NEW = 0;
const AT_START = 1;
const RUNNING = 2;

/** Each term obeys f' + f/τ = k u', and is integrated exactly along the cubic through both ends' u and v. */
class Prony implements Law {
  readonly initialMemory: Memory;
  readonly usesVelocity = true;
  private readonly longTerm: number;
  private readonly stiffnesses: Float64Array;
  private readonly times: Float64Array;

  constructor(longTerm: number, stiffnesses: Float64Array, times: Float64Array) {
    this.initialMemory = memoryOf(new Float64Array(TERMS + times.length));
    this.longTerm = longTerm;
    this.stiffnesses = stiffnesses;
    this.times = times;
  }

  force(point: Point, memory: Memory): void {
    this.advance(point, memory, false);
  }

  commit(point: Point, memory: Memory): void {
    this.advance(point, memory, true);
    memory[PHASE] = isRelaxed(point, memory) ? AT_START : RUNNING;
    memory[TIME] = point.t;
    memory[U] = point.u;
    memory[V] = point.v;
  }

  linearisedStiffness(): number {
    return this.longTerm;
  }

  private advance(point: Point, memory: Memory, keep: boolean): void {
    point.force = this.longTerm * point.u;
    point.stiffness = this.longTerm;
    point.damping = 0;
    if (isRelaxed(point, memory)) return;
    const step = Math.max(point.t - memory[TIME], 0);
    for (let term = 0; term < this.times.length; term++) {
      const z = step / this.times[term];
      // φn = ∫ exp(−z (1 − s)) s^(n−1) / (n−1)! ds over 0 to 1. Each recurrence is used where it is stable.
      const isShort = z < 0.5;
      const series = isShort ? thirdPhi(z) : 0;
      const decay = isShort ? 1 - z * (1 - z * (0.5 - z * series)) : Math.exp(-z);
      const phi1 = isShort ? 1 - z * (0.5 - z * series) : (1 - decay) / z;
      const phi2 = isShort ? 0.5 - z * series : (1 - phi1) / z;
      const phi3 = isShort ? series : (0.5 - phi2) / z;

      const k = this.stiffnesses[term];
      const byU = k * (6 * phi2 - 12 * phi3);
      const byStartV = k * step * (phi1 - 4 * phi2 + 6 * phi3);
      const byV = k * step * (6 * phi3 - 2 * phi2);
      const force = decay * memory[TERMS + term] + byU * (point.u - memory[U]) + byStartV * memory[V] + byV * point.v;
      point.force += force;
      point.stiffness += byU;
      point.damping += byV;
      if (keep) memory[TERMS + term] = force;
    }
  }
}

function isRelaxed(point: Point, memory: Memory): boolean {
  return memory[PHASE] === NEW || (memory[PHASE] === AT_START && point.t === memory[TIME]);
}

/** Σ (−z)^n / (n + 3)!, to round-off for z below 0.5. */
function thirdPhi(z: number): number {
  let term = 1 / 6;
  let sum = term;
  for (let n = 4; Math.abs(term) > 1e-17; n++) {
    term *= -z / n;
    sum += term;
  }
  return sum;
}
