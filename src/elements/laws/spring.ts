import { KeyError } from '../../errors.js';
import { numbersOf } from '../../keys.js';
import type { LawDefinition } from '../definition.js';
import type { Law, Point } from '../law.js';

export const spring: LawDefinition = {
  name: 'spring',
  description: 'a linear spring and dashpot',
  number: 2,
  params: ['k', 'c'],
  keys: {
    k: { description: 'stiffness', min: 0, optional: true },
    c: { description: 'viscous damping coefficient', min: 0, default: 0 },
  },
  create(values) {
    const { k, c } = numbersOf(values);
    if (k === undefined && c === 0) {
      throw new KeyError('k', '"k" is missing. Give a stiffness k, a damping c, or both.');
    }
    return new Spring(k ?? 0, c);
  },
};

/** D-1. */
class Spring implements Law {
  readonly linear: { readonly k: number; readonly c: number };
  readonly usesVelocity: boolean;
  readonly masing = true;

  constructor(k: number, c: number) {
    this.linear = { k, c };
    this.usesVelocity = c > 0;
  }

  force(point: Point): void {
    const { k, c } = this.linear;
    point.force = k * point.u + c * point.v;
    point.stiffness = k;
    point.damping = c;
  }
}
