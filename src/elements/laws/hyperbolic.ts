import { numbersOf } from '../../keys.js';
import type { LawDefinition } from '../definition.js';
import type { Law, Point } from '../law.js';
import { LENGTH_KEY, touches } from './contact.js';

export const hyperbolic: LawDefinition = {
  name: 'hyperbolic',
  description: 'contact whose stiffness rises as a hyperbolic tangent of depth',
  number: 4,
  params: ['k', 'b', 'c', 'L'],
  keys: {
    k: { description: 'stiffness at great depth', min: 0 },
    b: { description: 'how quickly the stiffness rises, per length', above: 0 },
    c: { description: 'the depth at which the stiffness is k/2' },
    L: LENGTH_KEY,
  },
  create: (values) => new Hyperbolic(numbersOf(values)),
};

/** D-4, written as k/(2b) (softplus(2b(δ − c)) − softplus(−2bc)), in which nothing overflows. */
class Hyperbolic implements Law {
  readonly touchesAt: number;
  private readonly k: number;
  private readonly rate: number;
  private readonly c: number;
  private readonly softplusAtTouch: number;
  private readonly logisticAtTouch: number;

  constructor({ k, b, c, L }: Readonly<Record<string, number>>) {
    this.touchesAt = L;
    this.k = k;
    this.rate = 2 * b;
    this.c = c;
    this.softplusAtTouch = softplus(-this.rate * c);
    this.logisticAtTouch = logistic(-this.rate * c);
  }

  force(point: Point): void {
    const depth = this.touchesAt - point.x;
    if (depth <= 0) return;
    const { k, rate } = this;
    const argument = rate * (depth - this.c);
    // At small depth the difference would cancel, so it is taken inside the logarithm.
    const rise =
      rate * depth < 1
        ? Math.log1p(this.logisticAtTouch * Math.expm1(rate * depth))
        : softplus(argument) - this.softplusAtTouch;
    point.force = (-k * rise) / rate;
    point.stiffness = k * logistic(argument);
  }

  linearisedStiffness(point: Point): number {
    if (!touches(point, this.touchesAt)) return 0;
    return this.k * logistic(this.rate * (this.touchesAt - point.x - this.c));
  }
}

/** log(1 + e^y). */
function softplus(y: number): number {
  return Math.max(y, 0) + Math.log1p(Math.exp(-Math.abs(y)));
}

/** The slope of softplus. */
function logistic(y: number): number {
  return 1 / (1 + Math.exp(-y));
}
