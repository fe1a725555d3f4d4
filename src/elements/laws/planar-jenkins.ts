import type { Law, Memory, Point } from '../law.js';
import { memoryOf } from '../memory.js';
import type { SlipLimit } from './slip-limit.js';

// The memory: the last committed point with its slip limit, and the largest limit so far.
const U1 = 0;
const U2 = 1;
const FORCE1 = 2;
const FORCE2 = 3;
const LIMIT = 4;
const TIME = 5;
const PEAK_LIMIT = 6;

/** A force that was put on the slip circle may lie inside it by round-off. */
const ON_CIRCLE = 1 - 1e-14;

/**
 * A Jenkins element with a circular slip limit, solved exactly for a step that is straight and whose limit L changes
 * linearly. While it slips, the angle θ from the path to the force obeys dθ = −sin θ k |du| / L, as on a tractrix.
 */
export class PlanarJenkins implements Law {
  readonly initialMemory = memoryOf([0, 0, 0, 0, 0, 0, 0]);
  readonly planar = true;
  readonly friction = true;
  readonly stuckStiffness: number;
  readonly usesNormalForce: boolean;
  private readonly limit: SlipLimit;

  constructor(k: number, limit: SlipLimit) {
    this.stuckStiffness = k;
    this.limit = limit;
    this.usesNormalForce = limit.varies;
  }

  force(point: Point, memory: Memory): void {
    const limit = this.limit.at(point);
    if (limit === 0) return;
    const k = this.stuckStiffness;
    const pull1 = k * (point.u - memory[U1]);
    const pull2 = k * (point.u2 - memory[U2]);
    point.force = memory[FORCE1] + pull1;
    point.force2 = memory[FORCE2] + pull2;
    if (point.force ** 2 + point.force2 ** 2 < ON_CIRCLE * limit * limit) {
      point.stiffness = k;
      point.stiffness2 = k;
    } else if (pull1 * pull1 + pull2 * pull2 > 0) this.slip(point, memory);
    else this.slipInPlace(point, memory);
  }

  commit(point: Point, memory: Memory): void {
    memory[U1] = point.u;
    memory[U2] = point.u2;
    memory[FORCE1] = point.force;
    memory[FORCE2] = point.force2;
    memory[LIMIT] = this.limit.at(point);
    memory[TIME] = point.t;
    memory[PEAK_LIMIT] = Math.max(memory[PEAK_LIMIT], memory[LIMIT]);
  }

  /**
   * The only error is that the true path bends. If it ends at an angle β to the step's chord, and the step is A slip
   * lengths L/k long, a run of such steps leaves the force off by the angle β A / (6 + A). Both β and A are in
   * proportion to the step. The error counts against the largest limit so far, so a contact may open in long steps.
   */
  stepRatio(point: Point, memory: Memory, tolerance: number): number {
    const limit = this.limit.at(point);
    const k = this.stuckStiffness;
    const du1 = point.u - memory[U1];
    const du2 = point.u2 - memory[U2];
    const chordSquared = du1 * du1 + du2 * du2;
    const isStuck = (memory[FORCE1] + k * du1) ** 2 + (memory[FORCE2] + k * du2) ** 2 < limit * limit;
    if (isStuck || limit === 0 || chordSquared === 0) return 0;
    const bend = Math.abs((point.v * du2 - point.v2 * du1) * (point.t - memory[TIME])) / chordSquared;
    const slipLengths = (k * Math.sqrt(chordSquared)) / limit;
    const excess = (bend * limit) / (Math.max(limit, memory[PEAK_LIMIT]) * tolerance);
    return (2 * excess) / (1 + Math.sqrt(1 + (24 * excess) / slipLengths));
  }

  /** With no motion, a falling limit shrinks the force and does not turn it. */
  private slipInPlace(point: Point, memory: Memory): void {
    const limit = this.limit.at(point);
    const size = Math.sqrt(point.force ** 2 + point.force2 ** 2);
    const scale = limit < memory[LIMIT] ? limit / size : 1;
    point.force *= scale;
    point.force2 *= scale;
    this.setSlipSlopes(point, this.stuckStiffness * scale, 0);
  }

  private slip(point: Point, memory: Memory): void {
    const k = this.stuckStiffness;
    const limit = this.limit.at(point);
    const pull1 = k * (point.u - memory[U1]);
    const pull2 = k * (point.u2 - memory[U2]);
    const pull = Math.sqrt(pull1 * pull1 + pull2 * pull2);
    const path1 = pull1 / pull;
    const path2 = pull2 / pull;
    // The force at the start, along the path and across it.
    const along = memory[FORCE1] * path1 + memory[FORCE2] * path2;
    const across = memory[FORCE2] * path1 - memory[FORCE1] * path2;
    const growth = limit - memory[LIMIT];
    const stuck = stuckShare(along, across, pull, memory[LIMIT], growth);
    const onset = Math.sqrt((along + stuck * pull) ** 2 + across * across);
    if (onset === 0) {
      point.force = limit * path1;
      point.force2 = limit * path2;
      this.setSlipSlopes(point, (k * limit) / pull, 0);
      return;
    }

    // tan(θ/2) falls by the factor `decay`, over ∫ ds / L for the share s of the step that slips.
    const cos0 = (along + stuck * pull) / onset;
    const sin0 = across / onset;
    const rise = (limit - onset) / onset;
    const compliance = ((1 - stuck) / onset) * (Math.abs(rise) < 1e-8 ? 1 - rise / 2 : Math.log(limit / onset) / rise);
    const lost = -Math.expm1(-pull * compliance);
    const decay = 1 - lost;
    const norm = 1 + cos0 + (1 - cos0) * decay * decay;
    const cos = (2 * (1 + cos0)) / norm - 1;
    const sineRatio = (2 * decay) / norm;
    const sin = sin0 * sineRatio;
    point.force = limit * (cos * path1 - sin * path2);
    point.force2 = limit * (cos * path2 + sin * path1);

    // How the force turns with a pull across it, and with the limit, from the linearised equation for θ.
    const turnByPull =
      (stuck * sineRatio * (cos * cos0 + sin * sin0)) / onset +
      (cos * lost * (1 + cos0 - (1 - cos0) * decay)) / (norm * pull) +
      sin * sin * compliance;
    const complianceByLimit =
      Math.abs(growth) < 1e-6 * limit
        ? (1 - stuck * stuck) / (2 * limit * limit)
        : (compliance - (memory[LIMIT] * (1 - stuck)) / (onset * limit)) / growth;
    this.setSlipSlopes(point, k * limit * turnByPull, limit * sin * pull * complianceByLimit);
  }

  /**
   * The derivatives of a force on the circle. The true tangent also has an unsymmetric term, as small as the angle
   * turned in the step, which is left out.
   */
  private setSlipSlopes(point: Point, stiffnessAcross: number, acrossByLimit: number): void {
    const limit = this.limit.at(point);
    const cos = point.force / limit;
    const sin = point.force2 / limit;
    point.stiffness = stiffnessAcross * sin * sin;
    point.stiffness2 = stiffnessAcross * cos * cos;
    point.stiffness12 = -stiffnessAcross * cos * sin;
    const slope = this.limit.slope(point);
    point.normalSlope = slope * (cos - acrossByLimit * sin);
    point.normalSlope2 = slope * (sin + acrossByLimit * cos);
  }
}

/** The share s of a step that passes before slip: where |force + s pull| rises through limit + s growth. */
function stuckShare(along: number, across: number, pull: number, limit: number, growth: number): number {
  const a = pull * pull - growth * growth;
  const b = along * pull - limit * growth;
  const c = Math.min(along * along + across * across - limit * limit, 0);
  const root = Math.sqrt(Math.max(b * b - a * c, 0));
  if (b > 0) return Math.min(-c / (b + root), 1);
  return a > 0 ? Math.min((root - b) / a, 1) : 1;
}
