import { even } from '../../linalg/kernels.js';
import { at } from '../../linalg/workspace.js';
import type { Archive } from '../archive.js';
import type { Problem, Step } from '../stepper.js';
import { DirectStepper } from './direct-stepper.js';
import type { StageOperator } from './linear-part.js';
import type { Stage } from './stage.js';
import type { Tableau } from './tableaux.js';

/** The elements are soft while the sum of their h² k / m and h c / m is below this. */
const SOFT = 0.1;
/** The stages misjudge the mean of a force with a kink by about this part of its change. */
const KINK_ERROR = 0.005;

/**
 * An additive Runge-Kutta step. The linear part is implicit. The elements are explicit while they are all soft, and
 * otherwise implicit, by Newton's method on the channels alone, whose tangent then holds only the stiff ones.
 */
export class RungeKutta extends DirectStepper {
  protected readonly quadrature: readonly number[];
  private readonly count: number;
  private readonly weights: Float64Array;
  private readonly estimate: Float64Array;
  private readonly weightsAt: number;
  private readonly estimateAt: number;
  /** The elements' k / m and c / m, summed, at the present state and at their worst in the step being tried. */
  private readonly stiffness = new Float64Array(2);
  private readonly seenStiffness = new Float64Array(2);
  /** Each channel's stiffness, and then each one's damping, at the present state. */
  private readonly tangents = new Float64Array(2 * this.channels.count);

  constructor(
    problem: Problem,
    private readonly tableau: Tableau,
  ) {
    const diagonal = tableau.implicit[1][1];
    // An explicit step ends at a state that is none of its stages.
    super(problem, tableau.order, tableau.c.length + 1, diagonal, diagonal);
    this.count = tableau.c.length;
    this.quadrature = tableau.implicit[this.count - 1];
    this.weights = this.stages.space.vector(this.count);
    this.estimate = this.stages.space.vector(this.stages.width);
    this.weightsAt = at(this.weights);
    this.estimateAt = at(this.estimate);
  }

  override restart(step: Step): void {
    super.restart(step);
    this.keepPresentTangent();
  }

  attempt(step: Step): boolean {
    const operator = this.operators.for(step);
    this.channels.mobility = operator.flexibility.mobility;
    this.first.copyFrom(this.present);
    const solved = (this.mayBeExplicit(step) && this.explicitStep(step, operator)) || this.implicitStep(step, operator);
    this.stages.tracePath(this.first, this.last, step);
    if (solved && this.tableau.embedded) {
      this.estimateError(step, this.tableau.embedded);
      this.addKinkErrors(step);
    }
    return solved;
  }

  override accept(step: Step): void {
    super.accept(step);
    this.keepPresentTangent();
  }

  override persist(archive: Archive): void {
    super.persist(archive);
    archive.arrays(this.stiffness, this.tangents);
  }

  private mayBeExplicit(step: Step): boolean {
    return (
      this.tableau.explicit !== undefined && this.channels.count > 0 && !step.retry && isSoft(this.stiffness, step)
    );
  }

  private implicitStep(step: Step, operator: StageOperator): boolean {
    this.stages.startFrom(this.first);
    for (let i = 1; i < this.count; i++) {
      this.last = this.predict(i, step);
      if (!this.stages.solveImplicit(this.last, this.stages.all[i - 1], step, operator)) return false;
    }
    return true;
  }

  /** False as soon as an element turns out to be stiff, as when a contact closes. */
  private explicitStep(step: Step, operator: StageOperator): boolean {
    const { stages, count, seenStiffness } = this;
    const { implicit } = this.tableau;
    const explicit = this.tableau.explicit as Tableau['implicit'];
    seenStiffness[0] = seenStiffness[1] = 0;
    stages.findPull(this.first);
    for (let i = 1; i < count; i++) {
      const stage = this.predict(i, step);
      this.addPulls(stage, step, explicit[i], implicit[i]);
      stages.solveExplicit(stage, step, operator);
      this.noteStiffness(seenStiffness);
      if (!isSoft(seenStiffness, step)) return false;
    }
    this.last = stages.all[count];
    this.last.copyFrom(stages.all[count - 1]);
    this.addPulls(this.last, step, implicit[count - 1], explicit[count - 1]);
    stages.evaluate(this.last, step);
    return true;
  }

  /** Stage i's state from the rates of those before it. */
  private predict(i: number, step: Step): Stage {
    const { stages, weights, first } = this;
    const stage = stages.all[i];
    const row = this.tableau.implicit[i];
    stage.time = i === this.count - 1 ? step.end : step.start + this.tableau.c[i] * step.length;
    for (let j = 0; j < i; j++) weights[j] = step.length * row[j];
    stages.space.kernels.copy(first.stateAt, stages.width, stage.stateAt);
    stages.space.kernels.addRows(first.rateAt, stages.width, i, stages.width, this.weightsAt, stage.stateAt);
    return stage;
  }

  /** Changes the weights that the elements' pulls have in a stage's velocity from `given` to `wanted`. */
  private addPulls(stage: Stage, step: Step, wanted: readonly number[], given: readonly number[]): void {
    const { stages, weights } = this;
    for (let j = 0; j < wanted.length; j++) weights[j] = step.length * (wanted[j] - (j < given.length ? given[j] : 0));
    const n = stages.u;
    stages.space.kernels.addRows(
      this.first.pullAt,
      even(n),
      wanted.length,
      n,
      this.weightsAt,
      stage.stateAt + stages.v,
    );
  }

  private noteStiffness(worst: Float64Array): void {
    const { elements, inverseMass } = this.channels;
    let byDisplacement = 0;
    let byVelocity = 0;
    for (let j = 0; j < inverseMass.length; j++) {
      byDisplacement += Math.abs(elements.stiffness[elements.rowStart[j]]) * inverseMass[j];
      byVelocity += Math.abs(elements.damping[elements.rowStart[j]]) * inverseMass[j];
    }
    worst[0] = Math.max(worst[0], byDisplacement);
    worst[1] = Math.max(worst[1], byVelocity);
  }

  private estimateError(step: Step, embedded: readonly number[]): void {
    const { stages, weights, estimate, errors, count } = this;
    const { implicit } = this.tableau;
    const { squares, clusters } = this.problem.equations;
    for (let j = 0; j < count; j++) weights[j] = step.length * (implicit[count - 1][j] - embedded[j]);
    stages.space.kernels.sumRows(this.first.rateAt, stages.width, count, stages.z, this.weightsAt, this.estimateAt);
    for (let c = 0, i = 0; c < errors.length; c++) {
      let square = 0;
      for (const end = i + clusters[c].size; i < end; i++) {
        square += squares[i] * estimate[i] * estimate[i] + estimate[stages.v + i] * estimate[stages.v + i];
      }
      errors[c] = square;
    }
  }

  /** The embedded estimate is blind to a kink at some places in the step, so a law that changes regime adds its own. */
  private addKinkErrors({ length }: Step): void {
    const { errors, tangents } = this;
    const { count, clusters, mobility, startForce, endForce, endStiffness, endDamping } = this.channels;
    for (let j = 0; j < count; j++) {
      // A relaxing law has a slight damping that follows the step's length, and is no kink.
      const damps = Math.abs(tangents[count + j] - endDamping[j]) > Math.abs(endStiffness[j]) * length;
      if (!(differ(tangents[j], endStiffness[j]) || (damps && differ(tangents[count + j], endDamping[j])))) continue;
      const error = KINK_ERROR * (endForce[j] - startForce[j]) * mobility[j];
      errors[clusters[2 * j]] = Math.max(errors[clusters[2 * j]], error * error);
    }
  }

  private keepPresentTangent(): void {
    const { count, endStiffness, endDamping } = this.channels;
    for (let j = 0; j < count; j++) {
      this.tangents[j] = endStiffness[j];
      this.tangents[count + j] = endDamping[j];
    }
    this.stiffness[0] = this.stiffness[1] = 0;
    this.noteStiffness(this.stiffness);
  }
}

/** Whether a tangent has changed tenfold, as when a contact closes or a slider sticks. */
function differ(before: number, after: number): boolean {
  return Math.abs(before) > 10 * Math.abs(after) || Math.abs(after) > 10 * Math.abs(before);
}

function isSoft(stiffness: Float64Array, { length }: Step): boolean {
  return length * (length * stiffness[0] + stiffness[1]) < SOFT;
}
