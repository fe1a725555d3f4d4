import type { Matrix } from '../linalg/matrix.js';
import type { Archive } from './archive.js';
import type { Problem } from './stepper.js';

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
  /** Each term's power. A method sets what the ports do not give, and `addPower` adds theirs. */
  readonly power: Float64Array;

  /** The work up to the end of the last step, and within it. */
  readonly total: Float64Array;
  readonly increment: Float64Array;
  private readonly firstMotion: number;
  private readonly boundaryDamping: Matrix;

  /** Each port has an interface, and a row of `feed`. */
  constructor(
    { equations, drives }: Problem,
    readonly interfaces: readonly number[],
    private readonly feed: Matrix,
  ) {
    const terms = INTERFACES + equations.system.interfaces.length;
    [this.force, this.speed] = [0, 1].map(() => new Float64Array(interfaces.length));
    [this.drive, this.driveSpeed] = [0, 1].map(() => new Float64Array(drives.count));
    [this.power, this.total, this.increment] = [0, 1, 2].map(() => new Float64Array(terms));
    this.firstMotion = drives.firstMotion;
    this.boundaryDamping = equations.boundary.C;
  }

  /** Adds the instant's power at the ports and the moving boundaries to `power`. */
  addPower(): void {
    this.addPortPower(this.power);
    if (this.feed.columns > 0) this.addBoundaryPower();
  }

  /** Adds each force and drive times its speed. */
  addPortPower(into: Float64Array): void {
    const { force, speed, drive, driveSpeed, interfaces } = this;
    for (let d = 0; d < drive.length; d++) into[EXTERNAL] += drive[d] * driveSpeed[d];
    for (let j = 0; j < force.length; j++) into[INTERFACES + interfaces[j]] += force[j] * speed[j];
  }

  finishStep(): void {
    for (let term = 0; term < this.total.length; term++) this.total[term] += this.increment[term];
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
