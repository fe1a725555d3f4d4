import type { Matrix } from '../linalg/matrix.js';
import type { Archive } from './archive.js';
import type { Problem, Step } from './stepper.js';

/** The terms of the ledger that are integrals. Each interface's follows, from INTERFACES on. */
export const EXTERNAL = 0;
export const DAMPING = 1;
/** The strain energy of the viscoelastic parts. */
export const RELAXING = 2;
export const INTERFACES = 3;

/** Integrates each power of the energy ledger on its own, from the forces and velocities that a method gives it. */
export class WorkMeter {
  // One instant. Speeds are those that η̇ gives: the meter adds the moving boundaries' part.
  readonly force: Float64Array;
  readonly speed: Float64Array;
  readonly drive: Float64Array;
  readonly driveSpeed: Float64Array;
  /** Each term's power. A method sets what the ports do not give, and `measure` adds theirs. */
  readonly power: Float64Array;

  /** The work up to the end of the last step, and within it. */
  readonly total: Float64Array;
  readonly increment: Float64Array;
  private readonly startPower: Float64Array;
  private readonly endPower: Float64Array;
  private readonly firstMotion: number;
  private readonly boundaryDamping: Matrix;

  /** Each port has an interface, and a row of `feed`. */
  constructor(
    { equations, drives }: Problem,
    private readonly interfaces: readonly number[],
    private readonly feed: Matrix,
  ) {
    const terms = INTERFACES + equations.system.interfaces.length;
    [this.force, this.speed] = [0, 1].map(() => new Float64Array(interfaces.length));
    [this.drive, this.driveSpeed] = [0, 1].map(() => new Float64Array(drives.count));
    [this.power, this.total, this.increment, this.startPower, this.endPower] = [0, 1, 2, 3, 4].map(
      () => new Float64Array(terms),
    );
    this.firstMotion = drives.firstMotion;
    this.boundaryDamping = equations.boundary.C;
  }

  /** Adds the instant to the step's quadrature. A step's instants begin with its start, and close with its end. */
  measure(step: Step, weight: number, fraction: number): void {
    const { force, speed, drive, driveSpeed, power, increment, interfaces } = this;
    for (let d = 0; d < drive.length; d++) power[EXTERNAL] += drive[d] * driveSpeed[d];
    for (let j = 0; j < force.length; j++) power[INTERFACES + interfaces[j]] += force[j] * speed[j];
    if (this.feed.columns > 0) this.addBoundaryPower();
    for (let term = 0; term < power.length; term++) {
      if (fraction === 0) {
        this.startPower[term] = power[term];
        increment[term] = 0;
      }
      this.endPower[term] = power[term];
      increment[term] += weight * step.length * power[term];
      power[term] = 0;
    }
  }

  finishStep(): void {
    for (let term = 0; term < this.total.length; term++) this.total[term] += this.increment[term];
  }

  /** A term at a fraction of the last step, from the cubic that has its values and powers at both ends. */
  at(term: number, step: Step, fraction: number): number {
    if (fraction === 1) return this.total[term];
    const rest = 1 - fraction;
    const bend = step.length * fraction * (this.startPower[term] * rest - this.endPower[term] * fraction);
    return this.total[term] + rest * (bend - rest * (1 + 2 * fraction) * this.increment[term]);
  }

  persist(archive: Archive): void {
    archive.arrays(this.total);
  }

  /**
   * The reactions' power, integrated by parts so that it needs no modal acceleration. The parts that then depend on
   * the state alone are added when a sample is read.
   */
  private addBoundaryPower(): void {
    const { force, drive, driveSpeed, power, interfaces, feed, boundaryDamping, firstMotion } = this;
    const count = feed.columns;
    for (let k = 0; k < count; k++) {
      const velocity = drive[firstMotion + 3 * k + 1];
      let damperForce = -2 * driveSpeed[firstMotion + 3 * k + 1];
      for (let l = 0; l < count; l++)
        damperForce += boundaryDamping.data[k * count + l] * drive[firstMotion + 3 * l + 1];
      power[DAMPING] += damperForce * velocity;
      power[EXTERNAL] += damperForce * velocity;
      for (let j = 0; j < force.length; j++) {
        const fed = force[j] * feed.data[j * count + k] * velocity;
        power[INTERFACES + interfaces[j]] += fed;
        power[EXTERNAL] += fed;
      }
    }
  }
}
