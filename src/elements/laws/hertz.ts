import { numbersOf } from '../../keys.js';
import type { LawDefinition } from '../definition.js';
import type { Law, Point } from '../law.js';
import { addContactDamping, DAMPING_KEYS, hertzCoefficient, LENGTH_KEY, SPHERE_KEYS } from './contact.js';

export const hertz: LawDefinition = {
  name: 'hertz',
  description: 'elastic contact of spheres',
  number: 5,
  params: ['E', 'R'],
  keys: { ...SPHERE_KEYS, L: LENGTH_KEY, ...DAMPING_KEYS },
  create: (values) => new Hertz(numbersOf(values)),
};

/** D-7. */
class Hertz implements Law {
  readonly touchesAt: number;
  readonly usesVelocity: boolean;
  private readonly coefficient: number;
  private readonly alpha: number;
  private readonly c: number;

  constructor({ E, R, L, alpha, c }: Readonly<Record<string, number>>) {
    this.touchesAt = L;
    this.usesVelocity = alpha > 0 || c > 0;
    this.coefficient = hertzCoefficient(E, R);
    this.alpha = alpha;
    this.c = c;
  }

  force(point: Point): void {
    const depth = this.touchesAt - point.x;
    if (depth <= 0) return;
    const secant = this.coefficient * Math.sqrt(depth);
    point.force = -secant * depth;
    point.stiffness = 1.5 * secant;
    if (this.usesVelocity) addContactDamping(point, this.alpha, this.c);
  }
}
