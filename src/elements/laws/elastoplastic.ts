import { KeyError } from '../../errors.js';
import { numbersOf } from '../../keys.js';
import { brief } from '../../wording.js';
import type { LawDefinition } from '../definition.js';
import type { Law, Memory, Point } from '../law.js';
import { memoryOf } from '../memory.js';
import { hertzCoefficient, LENGTH_KEY, SPHERE_KEYS } from './contact.js';

const PASCALS_PER_BRINELL = 9.80665e6;

export const elastoplastic: LawDefinition = {
  name: 'elastoplastic',
  description: 'contact of spheres that yield, harden and keep a dent',
  number: 6,
  params: ['E', 'R', 'Y', 'H', 'w', 'nu'],
  keys: {
    ...SPHERE_KEYS,
    Y: { description: 'yield strength of the softer body', above: 0 },
    H: { description: 'effective Brinell hardness in kgf/mm², D-8, for a model in SI units', above: 0, optional: true },
    p0: { description: "the hardness as a pressure in the model's units, in place of H", above: 0, optional: true },
    w: { description: "Meyer's hardening exponent", min: 2, below: 3 },
    nu: { description: "Poisson's ratio of the softer body", above: -1, max: 0.5 },
    L: LENGTH_KEY,
  },
  create: (values) => new Elastoplastic(numbersOf(values)),
};

// The memory: the deepest point so far, the push there, and the dent that it left.
const DEEPEST = 0;
const PEAK_PUSH = 1;
const DENT = 2;

/** After the structure of Brake's model. The loading curve past yield is a reconstruction: see docs/elements.md. */
class Elastoplastic implements Law {
  readonly initialMemory = memoryOf([0, 0, 0]);
  readonly touchesAt: number;
  private readonly hertz: number;
  private readonly w: number;
  private readonly yieldDepth: number;
  private readonly plasticDepth: number;
  /** The fully plastic push at `plasticDepth`. */
  private readonly plasticPush: number;

  constructor({ E, R, Y, H, p0, w, nu, L }: Readonly<Record<string, number>>) {
    if ((H === undefined) === (p0 === undefined)) {
      throw new KeyError('H', 'give the hardness once: as "H" in kgf/mm² for a model in SI units, or else as "p0".');
    }
    const pressure = p0 ?? PASCALS_PER_BRINELL * H;
    this.touchesAt = L;
    this.hertz = hertzCoefficient(E, R);
    this.w = w;
    this.yieldDepth = (R / peakStressFactor(nu)) * ((Math.PI * Y) / (2 * E)) ** 2;
    this.plasticDepth = R * ((3 * Math.PI * pressure) / (2 * E)) ** 2;
    this.plasticPush = 2 * Math.PI * pressure * R * this.plasticDepth;
    if (!(this.plasticDepth > this.yieldDepth)) {
      const depths = `a depth of ${brief(this.plasticDepth, 3)}, before it yields at ${brief(this.yieldDepth, 3)}`;
      const message = `the contact would be fully plastic at ${depths}. Check the units of the hardness and of Y.`;
      throw new KeyError(p0 === undefined ? 'H' : 'p0', message);
    }
  }

  force(point: Point, memory: Memory): void {
    const depth = this.touchesAt - point.x;
    const dent = memory[DENT];
    if (depth <= dent) return;
    if (depth >= memory[DEEPEST]) {
      this.load(point, depth);
      return;
    }
    const span = memory[DEEPEST] - dent;
    const secant = (memory[PEAK_PUSH] / span) * Math.sqrt((depth - dent) / span);
    point.force = -secant * (depth - dent);
    point.stiffness = 1.5 * secant;
  }

  commit(point: Point, memory: Memory): void {
    const depth = this.touchesAt - point.x;
    if (depth <= memory[DEEPEST]) return;
    memory[DEEPEST] = depth;
    memory[PEAK_PUSH] = -point.force;
    const elasticPush = this.hertz * Math.sqrt(depth) * depth;
    memory[DENT] = depth > this.yieldDepth ? depth * (1 + point.force / elasticPush) : 0;
  }

  /** First loading: Hertz's curve, which fades into the fully plastic one past yield. */
  private load(point: Point, depth: number): void {
    const secant = this.hertz * Math.sqrt(depth);
    const elastic = secant * depth;
    point.force = -elastic;
    point.stiffness = 1.5 * secant;
    if (depth <= this.yieldDepth) return;

    const { w } = this;
    const pastYield = depth - this.yieldDepth;
    const elasticRate = (w - 1) / (this.plasticDepth - this.yieldDepth);
    const plasticRate = (3 - w) / (this.plasticDepth - this.yieldDepth);
    const elasticShare = 1 / Math.cosh(elasticRate * pastYield);
    const plasticLack = 1 / Math.cosh(plasticRate * pastYield);
    const plastic = this.plasticPush * (depth / this.plasticDepth) ** (w / 2);
    const push = elasticShare * elastic + (1 - plasticLack) * plastic;
    if (push >= elastic) return;
    point.force = -push;
    point.stiffness =
      elasticShare * elastic * (1.5 / depth - elasticRate * Math.tanh(elasticRate * pastYield)) +
      plastic *
        (((1 - plasticLack) * w) / (2 * depth) + plasticLack * plasticRate * Math.tanh(plasticRate * pastYield));
  }
}

/** The square of the largest von Mises stress under a Hertz contact, over the square of the peak pressure. */
function peakStressFactor(nu: number): number {
  const stress = (z: number): number => 1.5 / (1 + z * z) - (1 + nu) * (1 - z * Math.atan2(1, z));
  // It has one peak, less than one contact radius below the surface.
  let [low, high] = [0, 1];
  while (high - low > 1e-9) {
    const third = (high - low) / 3;
    if (stress(low + third) < stress(high - third)) low += third;
    else high -= third;
  }
  return stress(low) ** 2;
}
