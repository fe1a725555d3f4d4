import { AnalysisError } from '../../errors.js';
import { brief } from '../../wording.js';
import type { Archive } from '../archive.js';
import { highestFrequency } from '../frequencies.js';
import type { Problem, Step } from '../stepper.js';
import { DirectStepper } from './direct-stepper.js';

/**
 * Central differences, as Newmark's method with β = 0: stiffness is explicit, and damping is taken at the centred
 * velocity, so that the limit on the step is 2/ω whatever the damping.
 */
export class Central extends DirectStepper {
  protected readonly quadrature = [0.5, 0.5];
  /** The channels' stiffnesses for which the step is known to be stable. */
  private readonly covered: Float64Array;

  constructor(problem: Problem) {
    super(problem, 2, 2, 0.5, 0);
    this.covered = new Float64Array(this.channels.count);
  }

  attempt(step: Step): boolean {
    const { stages, first, last } = this;
    const operator = this.operators.for(step);
    const h = step.length;
    this.channels.mobility = operator.flexibility.mobility;
    first.copyFrom(this.present);
    const { kernels } = stages.space;
    kernels.combine(1, first.stateAt + stages.v, 0.5 * h, first.rateAt + stages.v, stages.u, last.stateAt + stages.v);
    kernels.combine(1, first.stateAt, h, last.stateAt + stages.v, stages.u, last.stateAt);
    last.time = step.end;
    stages.alignChannels(last);
    stages.startFrom(first);
    const solved = stages.solveImplicit(last, first, step, operator);
    stages.tracePath(first, last, step);
    if (solved) this.checkStability(step);
    return solved;
  }

  override persist(archive: Archive): void {
    super.persist(archive);
    archive.arrays(this.covered);
  }

  /** A law that hardens, as Hertz's does, can lower the limit past what was known at the start. */
  private checkStability(step: Step): void {
    const { covered } = this;
    const { endStiffness } = this.channels;
    for (let j = 0; j < covered.length; j++)
      if (endStiffness[j] > covered[j]) covered.set(this.stableStiffnesses(step, j));
  }

  /** Stiffnesses, no less than the present ones, for which the step is stable. Channel j has just passed the last. */
  private stableStiffnesses(step: Step, j: number): Float64Array {
    const { channels, covered } = this;
    const { endStiffness, elements } = channels;
    const { equations } = this.problem;
    const dt = equations.system.solver.dt ?? step.length;
    // Room to spare saves finding the limit again at every step of a deepening contact.
    for (const spare of [2, 1.1, 1]) {
      const stiffnesses = endStiffness.map((k, c) => (k > covered[c] ? spare * k : covered[c]));
      if (dt * highestFrequency(equations, channels, stiffnesses) <= 2) return stiffnesses;
    }
    const limit = 2 / highestFrequency(equations, channels, endStiffness);
    if (dt <= limit) return endStiffness;
    throw new AnalysisError(
      `At t = ${brief(step.start)}, ${elements.owners[j].element.label} has stiffened so that the stability limit of ` +
        `the central method is ${brief(limit, 3)}, below dt = ${brief(dt)}. Lower dt, or use the method auto.`,
    );
  }
}
