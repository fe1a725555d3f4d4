import type { KeySpecs, KeyValues } from '../../keys.js';
import type { Point } from '../law.js';

export const SLIP_KEYS: KeySpecs = {
  mu: { description: 'coefficient of friction', min: 0 },
  Fn: { description: "normal force, whose size is used; normal takes the pair's normal element's", words: ['normal'] },
};

/** The force mu Fn at which friction slips. A normal element that is open or in tension gives none. */
export class SlipLimit {
  readonly varies: boolean;
  private readonly mu: number;
  private readonly fixed: number;

  constructor({ mu, Fn }: KeyValues) {
    this.varies = Fn === 'normal';
    this.mu = mu as number;
    this.fixed = this.varies ? 0 : this.mu * Math.abs(Fn as number);
  }

  at(point: Point): number {
    return this.varies && point.normalForce < 0 ? -this.mu * point.normalForce : this.fixed;
  }

  /** ∂limit/∂normalForce. */
  slope(point: Point): number {
    return this.varies && point.normalForce < 0 ? -this.mu : 0;
  }
}
