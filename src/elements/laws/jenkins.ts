import type { LawDefinition } from '../definition.js';
import type { Law, Memory, Point } from '../law.js';
import { memoryOf } from '../memory.js';
import { PlanarJenkins } from './planar-jenkins.js';
import { SLIP_KEYS, SlipLimit } from './slip-limit.js';

export const jenkins: LawDefinition = {
  name: 'jenkins',
  description: 'a spring in series with a slider: friction that truly sticks',
  number: 10,
  params: ['k', 'mu', 'Fn'],
  keys: { k: { description: 'stiffness while stuck', above: 0 }, ...SLIP_KEYS },
  create: (values) => new Jenkins(values.k as number, new SlipLimit(values)),
  createPlanar: (values) => new PlanarJenkins(values.k as number, new SlipLimit(values)),
};

// The memory: the last committed point.
const U = 0;
const FORCE = 1;

class Jenkins implements Law {
  readonly initialMemory = memoryOf([0, 0]);
  readonly friction = true;
  readonly stuckStiffness: number;
  readonly usesNormalForce: boolean;
  readonly masing: boolean;
  private readonly limit: SlipLimit;

  constructor(k: number, limit: SlipLimit) {
    this.stuckStiffness = k;
    this.limit = limit;
    this.usesNormalForce = limit.varies;
    this.masing = !limit.varies;
  }

  force(point: Point, memory: Memory): void {
    const limit = this.limit.at(point);
    const ifStuck = memory[FORCE] + this.stuckStiffness * (point.u - memory[U]);
    if (Math.abs(ifStuck) < limit) {
      point.force = ifStuck;
      point.stiffness = this.stuckStiffness;
      return;
    }
    const direction = Math.sign(ifStuck);
    point.force = direction * limit;
    point.normalSlope = direction * this.limit.slope(point);
  }

  commit(point: Point, memory: Memory): void {
    memory[U] = point.u;
    memory[FORCE] = point.force;
  }
}
