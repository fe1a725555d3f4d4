import { at, type Workspace } from '../linalg/workspace.js';
import type { Archive } from './archive.js';
import type { Channels } from './channels.js';
import type { Flexibility, InterfaceSizes } from './flexibility.js';
import type { Counters, Problem } from './stepper.js';
import { interfaceSizes, Tangent } from './tangent.js';

/** The part of the allowed error that the residual may take. */
const RESIDUAL_SHARE = Number(process.env.RS ?? 0.2);
const MOST_ITERATIONS = 40;
const MOST_SEARCHES = 40;
/** Newton's own steps serve best while contacts are still finding their state, so the line search waits. */
const PLAIN_ITERATIONS = 2;

/**
 * Solves y = y₀ − H g(y) for the channels' motion y and forces g at one or more nodes in time, by Newton's method with
 * a line search. Every iterate satisfies the linear equation exactly, so the residual is the error in the forces.
 */
export class InterfaceSolver {
  /** The question: each node's time, and y₀. */
  readonly times: Float64Array;
  readonly free: Float64Array;
  /** The answer: y, g, and y₀ − y free of round-off. It is also where the next solution is sought from. */
  readonly motion: Float64Array;
  readonly force: Float64Array;
  readonly shift: Float64Array;
  readonly tangent: Tangent;

  private readonly sizes: InterfaceSizes;
  private readonly counters: Counters;
  /** The laws' forces at `motion`. */
  private readonly lawForce: Float64Array;
  private readonly load: Float64Array;
  /** The iterate before this one, and Newton's full step from it. */
  private readonly lastMotion: Float64Array;
  private readonly lastForce: Float64Array;
  private readonly motionStep: Float64Array;
  private readonly forceStep: Float64Array;
  /** For each force, the motion along which it does work. */
  private readonly conjugate: Int32Array;
  /** A change of tangent is worth taking into S when it slows convergence by more than this. */
  private readonly slowest: number;
  private residual = 0;
  private slope = 0;

  constructor(
    private readonly space: Workspace,
    private readonly channels: Channels,
    private readonly nodes: number,
    { counters }: Problem,
  ) {
    this.sizes = interfaceSizes(channels, nodes);
    const { motions, forces } = this.sizes;
    this.counters = counters;
    this.tangent = new Tangent(space, channels, nodes);
    this.times = new Float64Array(nodes);
    [this.free, this.motion, this.shift, this.lastMotion, this.motionStep] = [0, 1, 2, 3, 4].map(() =>
      space.vector(motions),
    );
    [this.force, this.lawForce, this.load, this.lastForce, this.forceStep] = [0, 1, 2, 3, 4].map(() =>
      space.vector(forces),
    );
    const { count, rated } = channels;
    this.conjugate = Int32Array.from(
      { length: forces },
      (_, i) => (Math.floor(i / count) * motions) / nodes + (i % count),
    );
    if (rated.length === count) for (let i = 0; i < forces; i++) this.conjugate[i] += count;
    this.slowest = Math.min(0.25, 0.005 * forces);
  }

  /** The room that one takes in a workspace. */
  static size({ motions, forces }: InterfaceSizes): number {
    return 6 * (motions + forces + 2);
  }

  /** Takes the laws at `motion` as the answer so far. */
  start(): void {
    this.evaluate();
    this.force.set(this.lawForce);
  }

  /** Seeks the next solution from the last node's at every node. */
  holdLastNode(): void {
    spreadLastPart(this.motion, this.nodes);
    spreadLastPart(this.force, this.nodes);
    spreadLastPart(this.tangent.stiffness, this.nodes);
    spreadLastPart(this.tangent.damping, this.nodes);
  }

  solve(flexibility: Flexibility): boolean {
    if (!this.tangent.refresh(flexibility, this.slowest)) return false;
    this.newtonStep(flexibility, this.force);
    this.measure(flexibility);
    for (let iteration = 0; this.residual > 1; iteration++) {
      const slowest = iteration < PLAIN_ITERATIONS + 2 ? this.slowest : this.slowest / (iteration * iteration);
      if (iteration === MOST_ITERATIONS || !this.tangent.refresh(flexibility, slowest)) return false;
      if (iteration < PLAIN_ITERATIONS) {
        this.newtonStep(flexibility, this.lawForce);
        this.measure(flexibility);
      } else this.searchAlongNewtonStep(flexibility);
    }
    return this.residual <= 1;
  }

  persist(archive: Archive): void {
    archive.arrays(this.motion, this.force, this.tangent.stiffness, this.tangent.damping);
  }

  /** Moves to the exact solution for laws that are linear, through `through` at the present motion. */
  private newtonStep(flexibility: Flexibility, through: Float64Array): void {
    const { free, motion, shift, load, lastMotion } = this;
    const { motions, forces } = this.sizes;
    this.tangent.linearise(flexibility, through, motion, free, load);
    this.space.kernels.product(at(flexibility.closed), forces, motions, forces, at(load), at(shift));
    for (let k = 0; k < motions; k++) {
      lastMotion[k] = motion[k];
      motion[k] = free[k] - shift[k];
    }
    this.tangent.linearise(flexibility, through, lastMotion, motion, this.force);
  }

  /**
   * For laws that rise with their motion, the work of the residual along the step rises too, and is zero at the best
   * point. Bisection finds that point however sharply a law bends, as Coulomb's does.
   */
  private searchAlongNewtonStep(flexibility: Flexibility): void {
    const { motion, force, shift, free, lastMotion, lastForce, motionStep, forceStep, lawForce, conjugate } = this;
    for (let i = 0; i < force.length; i++) lastForce[i] = force[i];
    this.newtonStep(flexibility, lawForce);
    for (let k = 0; k < motion.length; k++) motionStep[k] = motion[k] - lastMotion[k];
    let startSlope = 0;
    for (let i = 0; i < force.length; i++) {
      forceStep[i] = force[i] - lastForce[i];
      startSlope += motionStep[conjugate[i]] * (lawForce[i] - lastForce[i]);
    }
    this.measure(flexibility);
    if (!(startSlope < 0 && this.slope > -0.5 * startSlope)) return;
    let [low, high] = [0, 1];
    for (let search = 0; search < MOST_SEARCHES && this.residual > 1; search++) {
      const part = 0.5 * (low + high);
      for (let k = 0; k < motion.length; k++) {
        motion[k] = lastMotion[k] + part * motionStep[k];
        shift[k] = free[k] - motion[k];
      }
      for (let i = 0; i < force.length; i++) force[i] = lastForce[i] + part * forceStep[i];
      this.measure(flexibility);
      if (Math.abs(this.slope) < -0.5 * startSlope) return;
      if (this.slope > 0) high = part;
      else low = part;
    }
  }

  /** Evaluates the laws, and finds the squared residual over its allowance and its work along the last step. */
  private measure({ mobility }: Flexibility): void {
    this.evaluate();
    const { lawForce, force, motionStep, conjugate } = this;
    const { count, allowed } = this.channels;
    let residual = 0;
    let slope = 0;
    for (let node = 0, i = 0; node < this.nodes; node++) {
      for (let j = 0; j < count; j++, i++) {
        const excess = lawForce[i] - force[i];
        const ratio = (excess * mobility[j]) / allowed[j];
        residual += ratio * ratio;
        slope += motionStep[conjugate[i]] * excess;
      }
    }
    this.residual = residual / (this.nodes * RESIDUAL_SHARE * RESIDUAL_SHARE);
    this.slope = slope;
  }

  private evaluate(): void {
    const { motion, lawForce, tangent } = this;
    const { elements, count, rated, folded } = this.channels;
    const { u, v, force, stiffness, damping, rowStart } = elements;
    const entries = stiffness.length;
    for (let node = 0; node < this.nodes; node++) {
      const first = node * (count + rated.length);
      for (let j = 0; j < count; j++) u[j] = motion[first + j];
      for (let r = 0; r < rated.length; r++) v[rated[r]] = motion[first + count + r];
      elements.point.t = this.times[node];
      elements.evaluate();
      for (let j = 0; j < count; j++) {
        lawForce[node * count + j] = force[j] - folded[j] * u[j];
        stiffness[rowStart[j]] -= folded[j];
      }
      for (let e = 0; e < entries; e++) {
        tangent.stiffness[node * entries + e] = stiffness[e];
        tangent.damping[node * entries + e] = damping[e];
      }
    }
    this.counters.evaluations += this.nodes;
  }
}

/** Copies the last of so many equal parts over the others. */
function spreadLastPart(values: Float64Array, parts: number): void {
  const size = (values.length / parts) | 0;
  for (let k = values.length - size - 1; k >= 0; k--) values[k] = values[k + size];
}
