import type { KeyValues } from '../../keys.js';
import type { LawDefinition } from '../definition.js';
import type { Law, Point } from '../law.js';
import { TabledTanh } from '../tabled-tanh.js';
import { SLIP_KEYS, SlipLimit } from './slip-limit.js';

export const coulomb: LawDefinition = {
  name: 'coulomb',
  description: 'sliding friction, smoothed near zero velocity',
  number: 7,
  params: ['mu', 'vs', 'Fn'],
  keys: {
    mu: SLIP_KEYS.mu,
    vs: { description: 'the speed at which the force has saturated', above: 0 },
    Fn: SLIP_KEYS.Fn,
  },
  create: (values) => new Coulomb(values),
  createPlanar: (values) => new PlanarCoulomb(values),
};

/** D-9. */
class Coulomb implements Law {
  readonly usesVelocity = true;
  readonly friction = true;
  readonly usesNormalForce: boolean;
  protected readonly limit: SlipLimit;
  protected readonly rate: number;
  protected readonly tanh = new TabledTanh();

  constructor(values: KeyValues) {
    this.limit = new SlipLimit(values);
    this.usesNormalForce = this.limit.varies;
    this.rate = 5 / (values.vs as number);
  }

  force(point: Point): void {
    const limit = this.limit.at(point);
    const share = this.tanh.of(this.rate * point.v);
    point.force = limit * share;
    point.damping = limit * this.rate * (1 - share * share);
    point.normalSlope = this.limit.slope(point) * share;
  }
}

/** D-9 on the speed, along the velocity. */
class PlanarCoulomb extends Coulomb {
  readonly planar = true;

  override force(point: Point): void {
    const limit = this.limit.at(point);
    const speed = Math.sqrt(point.v * point.v + point.v2 * point.v2);
    if (speed === 0) {
      point.damping = limit * this.rate;
      point.damping2 = limit * this.rate;
      return;
    }
    const cos = point.v / speed;
    const sin = point.v2 / speed;
    const share = this.tanh.of(this.rate * speed);
    const along = limit * this.rate * (1 - share * share);
    const across = (limit * share) / speed;
    const slope = this.limit.slope(point) * share;
    point.force = limit * share * cos;
    point.force2 = limit * share * sin;
    point.damping = along * cos * cos + across * sin * sin;
    point.damping2 = along * sin * sin + across * cos * cos;
    point.damping12 = (along - across) * cos * sin;
    point.normalSlope = slope * cos;
    point.normalSlope2 = slope * sin;
  }
}
