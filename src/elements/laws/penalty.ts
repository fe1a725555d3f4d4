import { numbersOf } from '../../keys.js';
import type { LawDefinition } from '../definition.js';
import type { Law, Point } from '../law.js';
import { addContactDamping, DAMPING_KEYS, LENGTH_KEY, touches } from './contact.js';

export const penalty: LawDefinition = {
  name: 'penalty',
  description: 'contact through a linear spring',
  number: 3,
  params: ['k', 'L'],
  keys: { k: { description: 'contact stiffness', min: 0 }, L: LENGTH_KEY, ...DAMPING_KEYS },
  create: (values) => new Penalty(numbersOf(values)),
};

/** D-2. */
class Penalty implements Law {
  readonly touchesAt: number;
  readonly usesVelocity: boolean;
  private readonly k: number;
  private readonly alpha: number;
  private readonly c: number;

  constructor({ k, L, alpha, c }: Readonly<Record<string, number>>) {
    this.touchesAt = L;
    this.usesVelocity = alpha > 0 || c > 0;
    this.k = k;
    this.alpha = alpha;
    this.c = c;
  }

  force(point: Point): void {
    const depth = this.touchesAt - point.x;
    if (depth <= 0) return;
    point.force = -this.k * depth;
    point.stiffness = this.k;
    if (this.usesVelocity) addContactDamping(point, this.alpha, this.c);
  }

  linearisedStiffness(point: Point): number {
    return touches(point, this.touchesAt) ? this.k : 0;
  }
}
