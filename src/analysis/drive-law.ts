// Drives one law through a prescribed motion, as a test machine drives a specimen.
import { type Law, type Memory, Point } from '../elements/law.js';
import { memoryOf } from '../elements/memory.js';

/** A multiple of four, so that steps fall on the reversals. Dissipation is then good to about 1e-6. */
const STEPS_A_CYCLE = 4000;
const STEPS_A_LEG = 2000;
const LOOP_POINTS = 200;
/** Cycling stops when the dissipation repeats this closely, or after this many cycles. */
const STEADY = 1e-6;
const MOST_CYCLES = 200;

export interface DriveOptions {
  /** The compression that a law with `Fn: normal` sees. */
  readonly normalForce?: number;
}

/** One entry for each point of the path. */
export interface PathResult {
  readonly u: number[];
  readonly force: number[];
  /** force / u, which is NaN at u = 0. */
  readonly secantStiffness: number[];
  readonly tangentStiffness: number[];
  /** All that the element has taken in. Between two visits to one state, its growth is the dissipation. */
  readonly work: number[];
}

export interface CycleOptions extends DriveOptions {
  readonly frequency?: number;
  readonly mean?: number;
  /** Without it, the cycles go on until they repeat. */
  readonly cycles?: number;
}

/** The last cycle at one amplitude. */
export interface CycleResult {
  readonly amplitude: number;
  /** The largest magnitude. */
  readonly force: number;
  /** The slope of the line between the loop's two tips. */
  readonly secantStiffness: number;
  readonly dissipation: number;
  /** dissipation / (π secantStiffness amplitude²). */
  readonly lossFactor: number;
  readonly cycles: number;
  /** Whether it repeated the cycle before. */
  readonly steady: boolean;
  readonly loop: { readonly u: number[]; readonly force: number[] };
}

/** From rest at u = 0 to each point in turn, at a constant speed. There is no nominal separation, so x is u. */
export function drivePath(
  law: Law,
  path: readonly number[],
  options: DriveOptions & { speed?: number } = {},
): PathResult {
  const { speed = 1 } = options;
  const specimen = new Specimen(law, options, 0);
  const result: PathResult = { u: [], force: [], secantStiffness: [], tangentStiffness: [], work: [] };
  let work = 0;
  for (const end of path) {
    const { t, u: start } = specimen.point;
    const [length, v] = [end - start, speed * Math.sign(end - start)];
    let force = specimen.moveTo(t, start, v);
    for (let k = 1; k <= STEPS_A_LEG; k++) {
      const share = k / STEPS_A_LEG;
      const next = specimen.moveTo(t + (share * Math.abs(length)) / speed, share < 1 ? start + share * length : end, v);
      work += ((force + next) / 2) * (length / STEPS_A_LEG);
      force = next;
    }
    result.u.push(end);
    result.force.push(force);
    result.secantStiffness.push(end === 0 ? NaN : force / end);
    result.tangentStiffness.push(specimen.point.stiffness);
    result.work.push(work);
  }
  return result;
}

/** A new element, taken along u = mean + amplitude sin(2π frequency t). Each cycle runs from one crest to the next. */
export function driveCycles(law: Law, amplitude: number, options: CycleOptions = {}): CycleResult {
  const { frequency = 1, mean = 0, cycles } = options;
  const specimen = new Specimen(law, options, mean);
  const omega = 2 * Math.PI * frequency;
  const step = 1 / (frequency * STEPS_A_CYCLE);
  // k counts steps from a crest.
  const stepTo = (k: number): number => {
    const angle = (2 * Math.PI * k) / STEPS_A_CYCLE;
    const v = k % (STEPS_A_CYCLE / 2) === 0 ? 0 : -amplitude * omega * Math.sin(angle);
    return specimen.moveTo(specimen.point.t + step, mean + amplitude * Math.cos(angle), v);
  };
  specimen.moveTo(0, mean, amplitude * omega);
  for (let k = 1 - STEPS_A_CYCLE / 4; k <= 0; k++) stepTo(k);

  for (let count = 1, previous = NaN; ; count++) {
    const loop = { u: [specimen.point.u], force: [specimen.point.force] };
    let [force, dissipation] = [0, 0];
    for (let k = 1; k <= STEPS_A_CYCLE; k++) {
      force = Math.max(force, Math.abs(stepTo(k)));
      dissipation += specimen.point.force * specimen.point.v * step;
      if (k % (STEPS_A_CYCLE / LOOP_POINTS) !== 0) continue;
      loop.u.push(specimen.point.u);
      loop.force.push(specimen.point.force);
    }
    const roundOff = 1e-13 * force * amplitude;
    if (Math.abs(dissipation) <= roundOff) dissipation = 0;
    const steady = Math.abs(dissipation - previous) <= STEADY * Math.abs(dissipation) + roundOff;
    previous = dissipation;
    if (count < (cycles ?? MOST_CYCLES) && (cycles !== undefined || !steady)) continue;
    const secantStiffness = (loop.force[LOOP_POINTS] - loop.force[LOOP_POINTS / 2]) / (2 * amplitude);
    const lossFactor = dissipation / (Math.PI * secantStiffness * amplitude ** 2);
    return { amplitude, force, secantStiffness, dissipation, lossFactor, cycles: count, steady, loop };
  }
}

/** One element, and the point that it has reached. */
class Specimen {
  point = new Point();
  private readonly memory: Memory;
  private readonly normalForce: number;

  constructor(
    private readonly law: Law,
    { normalForce = 0 }: DriveOptions,
    start: number,
  ) {
    this.memory = memoryOf(law.initialMemory);
    this.normalForce = -normalForce;
    this.moveTo(0, start, 0);
  }

  /** Commits the point, and returns the force there. */
  moveTo(t: number, u: number, v: number): number {
    const point = new Point();
    point.t = t;
    point.u = u;
    point.x = u;
    point.v = v;
    point.normalForce = this.normalForce;
    this.law.force(point, this.memory);
    this.law.commit?.(point, this.memory);
    this.point = point;
    return point.force;
  }
}
