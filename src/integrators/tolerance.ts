import { norm } from '../linalg/matrix.js';
import { groupBodies } from '../system/equations/clusters.js';
import type { Equations } from '../system/equations/equations.js';
import type { Archive } from './archive.js';
import type { Channels } from './channels.js';
import { type Drift, findDrift } from './drift.js';
import type { Stepper } from './stepper.js';
import { DAMPING } from './work-meter.js';

/** The count of steps that add up starts here, and stops here. */
const FEWEST_STEPS = 100;
const MOST_STEPS = 1e6;
/** What is left of the remembered squared speed after a step. */
const MEMORY = 0.995;
/** The least squared speed that a cluster is measured against, as a part of the fastest one's that it is joined to. */
const QUIETEST = 1e-5;
/** The parts of a drift's speed, and of its change in a step, that still count: it may be all that moves. */
const DRIFT_TRACE = 1e-6;
const DRIFT_CHANGE = 0.03;
/** Errors below these parts of the static deflection and of the position or drift, are round-off. */
const DEFLECTION_NOISE = 1e-9;
const POSITION_NOISE = 1e-13;
/** A vibration is followed as such only while the round-off is less than this part of it. */
const NOISE_SHARE = 1e-3;
const TINY = 1e-140;

/**
 * The error that each cluster may take in a step, in the energy norm. It is measured against the speed of the
 * vibration, and not against a drift or a preload, either of which may be far larger. In a ring-down it follows the
 * geometric mean of the recent speed and the peak, so that the small amplitudes stay accurate too.
 */
export class Tolerance {
  /** For each cluster. */
  readonly allowed: Float64Array;
  /** One step's relative error. */
  relative = 0;
  /** The sum of the clusters' recent squared speeds. */
  recentSquare = 0;

  /** Squared speeds, for each cluster. */
  private readonly recent: Float64Array;
  private readonly peak: Float64Array;
  /** How many steps' errors are still in the motion, given its damping. */
  private steps = FEWEST_STEPS;
  private noise = 0;
  private readonly ends: Int32Array;
  /** For each cluster, the set of those that elements join it to; and for each such set, its largest squared speed. */
  private readonly assemblies: Int32Array;
  private readonly largest: Float64Array;
  private readonly drift: Drift;
  private readonly driftSpeeds: Float64Array;
  private readonly rigidSpeeds: Float64Array;

  /** `tol` is about the whole result. One step may make `factor` times it, over the steps that add up to the power 3/4. */
  constructor(
    equations: Equations,
    readonly tol: number,
    private readonly factor: number,
  ) {
    const { clusters } = equations;
    [this.allowed, this.recent, this.peak, this.largest] = [0, 1, 2, 3].map(() => new Float64Array(clusters.length));
    this.ends = Int32Array.from(clusters, ({ first, size }) => first + size);
    this.assemblies = findAssemblies(equations);
    this.drift = findDrift(equations);
    this.rigidSpeeds = new Float64Array(this.drift.modes.length);
    this.driftSpeeds = new Float64Array(this.drift.directions.rows);
    this.refresh();
  }

  /** Whether anything has moved yet, or been expected to. */
  get started(): boolean {
    return this.peak.some((square) => square > 0);
  }

  /** Takes account of the state at a start or a break, and of the modal speeds that it is about to gain. */
  expect(speeds: Float64Array, stepper: Stepper): void {
    this.remember(
      speeds.map((speed) => speed * speed),
      1,
    );
    this.removeDrift(stepper, 0);
    this.remember(stepper.squaredSpeeds, 1);
    this.measureNoise(stepper);
    this.refresh();
  }

  /** Takes account of an accepted step. */
  update(stepper: Stepper): void {
    const lost = Math.min(Math.max(stepper.meter.increment[DAMPING] / (this.recentSquare + TINY), 0), 1);
    this.steps = Math.min(FEWEST_STEPS + (this.steps - FEWEST_STEPS) * (1 - lost) + 1, MOST_STEPS);
    this.removeDrift(stepper, DRIFT_CHANGE);
    this.remember(stepper.squaredSpeeds, MEMORY);
    this.measureNoise(stepper);
    this.refresh();
  }

  /** Allows each channel the error of the quietest cluster that it touches. */
  share({ allowed, clusters }: Channels): void {
    for (let j = 0; j < allowed.length; j++) {
      allowed[j] = Math.min(this.allowed[clusters[2 * j]], this.allowed[clusters[2 * j + 1]]);
    }
  }

  /** The worst cluster's error over its allowance. */
  ratio(squaredErrors: Float64Array): number {
    let worst = 0;
    for (let c = 0; c < squaredErrors.length; c++)
      worst = Math.max(worst, Math.sqrt(squaredErrors[c]) / this.allowed[c]);
    return worst;
  }

  persist(archive: Archive): void {
    archive.arrays(this.recent, this.peak, this.driftSpeeds);
    this.steps = archive.number(this.steps);
    this.noise = archive.number(this.noise);
    this.refresh();
  }

  private measureNoise({ strainSize, channels }: Stepper): void {
    const { mobility, endForce, endDisplacement, endStiffness } = channels;
    let noise = DEFLECTION_NOISE * Math.sqrt(strainSize) + POSITION_NOISE * norm(this.driftSpeeds);
    for (let j = 0; j < mobility.length; j++) {
      const force =
        DEFLECTION_NOISE * Math.abs(endForce[j]) + POSITION_NOISE * Math.abs(endStiffness[j] * endDisplacement[j]);
      // However long the step, a stiff element holds its own force back.
      noise = Math.max(noise, force * Math.min(mobility[j], 1 / Math.sqrt(Math.abs(endStiffness[j]))));
    }
    this.noise = noise;
  }

  private remember(squaredSpeeds: Float64Array, memory: number): void {
    const { recent, peak, ends } = this;
    for (let c = 0, i = 0; c < ends.length; c++) {
      let square = 0;
      for (; i < ends[c]; i++) square += squaredSpeeds[i];
      peak[c] = Math.max(peak[c], square);
      recent[c] = Math.max(recent[c] * memory, square, QUIETEST * QUIETEST * peak[c]);
    }
  }

  /** Takes the drift out of the stepper's squared speeds. */
  private removeDrift({ velocities, squaredSpeeds }: Stepper, ofChange: number): void {
    const { driftSpeeds, rigidSpeeds } = this;
    if (driftSpeeds.length === 0) return;
    const { modes } = this.drift;
    const { data } = this.drift.directions;
    for (let k = 0; k < modes.length; k++) rigidSpeeds[k] = velocities[modes[k]];
    for (let d = 0, first = 0; d < driftSpeeds.length; d++, first += modes.length) {
      let along = 0;
      for (let k = 0; k < modes.length; k++) along += data[first + k] * rigidSpeeds[k];
      const removed = (1 - DRIFT_TRACE) * along - ofChange * (along - driftSpeeds[d]);
      for (let k = 0; k < modes.length; k++) rigidSpeeds[k] -= removed * data[first + k];
      driftSpeeds[d] = along;
    }
    for (let k = 0; k < modes.length; k++) squaredSpeeds[modes[k]] = rigidSpeeds[k] * rigidSpeeds[k];
  }

  private refresh(): void {
    const { allowed, recent, peak, factor, largest, assemblies } = this;
    this.relative = (factor * this.tol * Math.sqrt(Math.sqrt(this.steps))) / this.steps;
    for (let c = 0; c < largest.length; c++) largest[c] = 0;
    this.recentSquare = (this.noise / NOISE_SHARE) ** 2;
    for (let c = 0; c < allowed.length; c++) {
      allowed[c] = Math.sqrt(recent[c]) * Math.sqrt(peak[c]);
      largest[assemblies[c]] = Math.max(largest[assemblies[c]], allowed[c]);
      this.recentSquare += recent[c];
    }
    for (let c = 0; c < allowed.length; c++) {
      allowed[c] =
        this.relative * Math.sqrt(Math.max(allowed[c], QUIETEST * largest[assemblies[c]])) + this.noise + TINY;
    }
  }
}

function findAssemblies({ system, clusters }: Equations): Int32Array {
  // One row for the whole of each element, since a force between nodesets joins all that it touches.
  const links = system.elements.map(({ rows }) => ({
    row: { indices: rows.flatMap(({ indices }) => indices), values: [] },
    k: 0,
  }));
  const groups = groupBodies(system, links);
  return Int32Array.from(clusters, ({ bodies }) => groups.findIndex((group) => group.bodies.includes(bodies[0])));
}
