import type { Kernels } from '../linalg/kernels.js';
import { at, type Workspace } from '../linalg/workspace.js';
import type { Archive } from './archive.js';
import type { Channels } from './channels.js';
import type { Flexibility, InterfaceSizes } from './flexibility.js';
import type { Counters, Problem } from './stepper.js';
import { interfaceSizes, Tangent } from './tangent.js';

/**
 * Squared residuals, as parts of the error allowed. Below the first the solution is done. Below the second, one more
 * of Newton's steps finishes it, with no need to evaluate the laws again.
 */
const CONVERGED = 0.4 ** 2;
const NEARLY_CONVERGED = 4 ** 2;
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
  /** The answer: y, g, and y₀ − y free of round-off. The next solution is sought from this y and g. */
  readonly motion: Float64Array;
  readonly force: Float64Array;
  readonly shift: Float64Array;

  private readonly tangent: Tangent;
  private readonly kernels: Kernels;
  private readonly counters: Counters;
  /** The laws' forces at `motion`. */
  private readonly lawForce: Float64Array;
  private readonly load: Float64Array;
  private readonly loadAt: number;
  private readonly shiftAt: number;
  /** For each channel, the inverse of the error that its force is allowed. */
  private readonly weights: Float64Array;
  /** Newton's full step, along which the line search looks. */
  private readonly shiftStep: Float64Array;
  private readonly forceStep: Float64Array;
  /** Where the motions start along which the forces do work: the velocities, if every channel has one. */
  private readonly conjugate: number;
  /** A change of tangent is worth taking into S when it slows convergence by more than this. */
  private readonly slowest: number;
  private residual = 0;

  constructor(
    space: Workspace,
    private readonly channels: Channels,
    nodes: number,
    { counters }: Problem,
  ) {
    const { motions, forces } = interfaceSizes(channels, nodes);
    this.kernels = space.kernels;
    this.counters = counters;
    this.tangent = new Tangent(space, channels, nodes);
    this.times = new Float64Array(nodes);
    [this.free, this.motion, this.shift, this.shiftStep] = [0, 1, 2, 3].map(() => space.vector(motions));
    [this.force, this.lawForce, this.load, this.forceStep] = [0, 1, 2, 3].map(() => space.vector(forces));
    this.loadAt = at(this.load);
    this.shiftAt = at(this.shift);
    this.weights = new Float64Array(channels.count);
    this.conjugate = motions === 2 * forces ? forces : 0;
    this.slowest = Math.min(0.06, 0.005 * forces);
  }

  /** The room that one takes in a workspace. */
  static size({ motions, forces }: InterfaceSizes): number {
    return 5 * (motions + forces + 2);
  }

  /** Takes the laws at `free` as the answer. */
  start(): void {
    const { shift, force, lawForce } = this;
    for (let k = 0; k < shift.length; k++) shift[k] = 0;
    this.evaluate();
    for (let i = 0; i < force.length; i++) force[i] = lawForce[i];
  }

  /** Takes up the channels' present mobility and allowance. */
  weigh(): void {
    const { mobility, allowed } = this.channels;
    for (let j = 0; j < allowed.length; j++) this.weights[j] = mobility[j] / allowed[j];
  }

  /** Moves one node's starting point along the laws' tangent, as far as the channels' velocities go in the time. */
  anticipate(time: number, velocities: Float64Array, first: number): void {
    const { motion, force } = this;
    const { stiffness } = this.tangent;
    for (let j = 0; j < force.length; j++) {
      const travel = time * velocities[first + j];
      motion[j] += travel;
      force[j] += stiffness[j] * travel;
    }
  }

  /** Seeks the next solution from the last node's at every node. */
  holdLastNode(): void {
    const { motion, force, tangent } = this;
    const nodes = this.times.length;
    spreadLastPart(motion, 0, force.length, nodes);
    spreadLastPart(motion, force.length, motion.length, nodes);
    spreadLastPart(force, 0, force.length, nodes);
    spreadLastPart(tangent.stiffness, 0, force.length, nodes);
    spreadLastPart(tangent.couplings, 0, tangent.couplings.length, nodes);
  }

  solve(flexibility: Flexibility): boolean {
    const { shift, free, motion, tangent } = this;
    for (let k = 0; k < shift.length; k++) shift[k] = free[k] - motion[k];
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const slowest = iteration <= PLAIN_ITERATIONS + 2 ? this.slowest : this.slowest / (iteration * iteration);
      if (!tangent.refresh(flexibility, slowest)) return false;
      const last = iteration > 0 && this.residual <= NEARLY_CONVERGED;
      if (last || iteration <= PLAIN_ITERATIONS) {
        this.newtonStep(flexibility, iteration === 0 ? this.force : this.lawForce);
        if (last) {
          for (let k = 0; k < shift.length; k++) motion[k] = free[k] - shift[k];
          return true;
        }
        this.evaluate();
      } else this.searchAlongNewtonStep(flexibility);
      if (!(this.residual > CONVERGED)) return this.residual <= CONVERGED;
    }
    return false;
  }

  persist(archive: Archive): void {
    archive.arrays(this.motion, this.force, this.tangent.stiffness, this.tangent.couplings);
  }

  /** Moves to the exact solution for laws that are linear, through `through` at the present motion. */
  private newtonStep(flexibility: Flexibility, through: Float64Array): void {
    const { shift, load, tangent } = this;
    tangent.addHeld(flexibility, through, 1, shift, load);
    this.kernels.product(flexibility.closedAt, load.length, shift.length, load.length, this.loadAt, this.shiftAt);
    tangent.addHeld(flexibility, load, -1, shift, this.force);
  }

  /**
   * For laws that rise with their motion, the work of the residual along the step rises too, and is zero at the best
   * point. Bisection finds that point however sharply a law bends, as Coulomb's does.
   */
  private searchAlongNewtonStep(flexibility: Flexibility): void {
    const { force, shift, shiftStep, forceStep, lawForce, conjugate } = this;
    for (let k = 0; k < shift.length; k++) shiftStep[k] = shift[k];
    for (let i = 0; i < force.length; i++) forceStep[i] = force[i];
    this.newtonStep(flexibility, lawForce);
    for (let k = 0; k < shift.length; k++) shiftStep[k] = shift[k] - shiftStep[k];
    let descent = 0;
    for (let i = 0; i < force.length; i++) {
      descent += shiftStep[conjugate + i] * (lawForce[i] - forceStep[i]);
      forceStep[i] = force[i] - forceStep[i];
    }
    for (let search = 0, move = 0.5; search < MOST_SEARCHES; search++, move *= 0.5) {
      this.evaluate();
      let rise = 0;
      for (let i = 0; i < force.length; i++) rise -= shiftStep[conjugate + i] * (lawForce[i] - force[i]);
      if (!(descent > 0 && (search === 0 ? rise : Math.abs(rise)) > 0.5 * descent && this.residual > CONVERGED)) return;
      const part = rise > 0 ? -move : move;
      for (let k = 0; k < shift.length; k++) shift[k] += part * shiftStep[k];
      for (let i = 0; i < force.length; i++) force[i] += part * forceStep[i];
    }
    this.evaluate();
  }

  /** Evaluates the laws at y₀ less the shift, and finds the residual. */
  private evaluate(): void {
    const { motion, free, shift, force, lawForce, weights, tangent, times } = this;
    const { elements, count, rated, folded } = this.channels;
    const { u, v, force: forces, stiffness, rowStart } = elements;
    const tangents = tangent.stiffness;
    let residual = 0;
    for (let node = 0; node < times.length; node++) {
      for (let j = 0, k = node * count; j < count; j++, k++) u[j] = motion[k] = free[k] - shift[k];
      for (let r = 0, k = force.length + node * rated.length; r < rated.length; r++, k++)
        v[rated[r]] = motion[k] = free[k] - shift[k];
      elements.point.t = times[node];
      elements.evaluate();
      for (let j = 0, i = node * count; j < count; j++, i++) {
        const remainder = forces[j] - folded[j] * u[j];
        const excess = (remainder - force[i]) * weights[j];
        lawForce[i] = remainder;
        tangents[i] = stiffness[rowStart[j]] - folded[j];
        residual += excess * excess;
      }
      tangent.readCouplings(node);
    }
    this.residual = residual / times.length;
    this.counters.evaluations += times.length;
  }
}

/** Copies the last of so many equal parts of a range over the others. */
function spreadLastPart(values: Float64Array, from: number, to: number, parts: number): void {
  const size = ((to - from) / parts) | 0;
  for (let k = to - size - 1; k >= from; k--) values[k] = values[k + size];
}
