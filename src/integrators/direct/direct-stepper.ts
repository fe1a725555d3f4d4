import { at } from '../../linalg/workspace.js';
import type { Archive } from '../archive.js';
import type { Channels } from '../channels.js';
import { OperatorCache } from '../operator-cache.js';
import type { ModalMotion, Problem, Step, Stepper } from '../stepper.js';
import { RELAXING, type WorkMeter } from '../work-meter.js';
import type { StageOperator } from './linear-part.js';
import type { Stage } from './stage.js';
import { Stages } from './stages.js';

/** What the methods share that step the modal equations directly: the present state, the operators, the interpolant. */
export abstract class DirectStepper implements Stepper {
  readonly channels: Channels;
  readonly meter: WorkMeter;
  readonly errors: Float64Array;
  readonly squaredSpeeds: Float64Array;
  readonly velocities: Float64Array;
  readonly relaxation: Float64Array;
  readonly longestStep: number = Infinity;
  strainSize = 0;

  protected readonly stages: Stages;
  protected readonly operators: OperatorCache<StageOperator>;
  /** The state that has been accepted. */
  protected readonly present: Stage;
  /** The ends of the step being tried. */
  protected readonly first: Stage;
  protected last: Stage;
  /** Each stage's weight in an integral over the step. */
  protected abstract readonly quadrature: readonly number[];
  private readonly startPower: Float64Array;
  private readonly massless: readonly number[];
  private readonly ringsUndamped: boolean;

  /** A stage is the given parts of a step long in velocity and in displacement. */
  constructor(
    protected readonly problem: Problem,
    readonly errorOrder: number,
    stageCount: number,
    velocityPart: number,
    displacementPart: number,
  ) {
    const stages = new Stages(problem, stageCount + 1);
    this.stages = stages;
    this.channels = stages.channels;
    this.meter = stages.meter;
    this.present = stages.all[stageCount];
    this.first = stages.all[0];
    this.last = stages.all[stageCount - 1];
    this.startPower = this.meter.power.slice();
    this.massless = problem.equations.clusters.flatMap(({ first, size, massless }) =>
      Array.from({ length: massless }, (_, k) => first + size - 1 - k),
    );
    this.ringsUndamped = errorOrder === 2 && this.massless.length > 0;
    this.errors = new Float64Array(problem.equations.clusters.length);
    this.squaredSpeeds = new Float64Array(problem.equations.size);
    this.velocities = this.present.state.subarray(stages.v, stages.z);
    this.relaxation = this.present.state.subarray(stages.z, stages.z + stages.relaxations.size);
    this.operators = new OperatorCache(
      stages.operatorCapacity,
      () => stages.linear.newOperator(),
      (operator, length) => stages.linear.form(operator, length, velocityPart * length, displacementPart * length),
      problem.counters,
    );
  }

  abstract attempt(step: Step): boolean;

  setMotion(q: Float64Array, v: Float64Array): void {
    this.present.state.set(q);
    this.present.state.set(v, this.stages.v);
  }

  restart(step: Step): void {
    const { stages, present } = this;
    present.time = step.start;
    stages.evaluate(present, step);
    if (this.ringsUndamped) this.calmMassless(0);
    stages.tracePath(present, present, step);
    this.meter.total[RELAXING] = stages.relaxations.strainEnergy(at(this.relaxation));
    this.measureMotion();
  }

  accept(step: Step): void {
    const { meter, stages } = this;
    this.measureWork(step);
    this.present.copyFrom(this.last);
    stages.alignChannels(this.present);
    if (this.ringsUndamped) this.calmMassless(step.length);
    if (this.relaxation.length > 0) {
      meter.increment[RELAXING] = stages.relaxations.strainEnergy(at(this.relaxation)) - meter.total[RELAXING];
    }
    meter.finishStep();
    this.measureMotion();
  }

  /** Hermite's cubics for displacement and velocity, or a parabola and a line where the method is of second order. */
  motionAt(step: Step, fraction: number, { q, v, a }: ModalMotion): void {
    const { state: end, rate: endRate } = this.present;
    const { state: start, rate: startRate } = fraction === 1 ? this.present : this.first;
    const offset = this.stages.v;
    const rest = 1 - fraction;
    const cubic = this.errorOrder > 2;
    const h = fraction === 1 ? 1 : step.length;
    const ofChange = -rest * rest * (1 + 2 * fraction);
    const ofStart = h * fraction * rest * rest;
    const ofEnd = -h * fraction * fraction * rest;
    const slopeOfChange = (6 * fraction * rest) / h;
    const slopeOfStart = rest * (1 - 3 * fraction);
    const slopeOfEnd = fraction * (3 * fraction - 2);
    for (let i = 0, k = offset; i < q.length; i++, k++) {
      const change = end[k] - start[k];
      q[i] = end[i] + ofChange * (end[i] - start[i]) + ofStart * startRate[i] + ofEnd * endRate[i];
      v[i] = end[k] + (cubic ? ofChange * change + ofStart * startRate[k] + ofEnd * endRate[k] : -rest * change);
      a[i] = cubic
        ? slopeOfChange * change + slopeOfStart * startRate[k] + slopeOfEnd * endRate[k]
        : rest * startRate[k] + fraction * endRate[k];
    }
    if (fraction < 1 && this.massless.length > 0) this.followMassless(step, fraction, v, a);
  }

  /** The cubic that has each term's values and powers at both ends. The meter still holds the powers at the end. */
  workAt(step: Step, fraction: number, into: Float64Array): void {
    const { total, increment, power } = this.meter;
    const rest = 1 - fraction;
    for (let term = 0; term < into.length; term++) {
      const bend = step.length * fraction * (this.startPower[term] * rest - power[term] * fraction);
      into[term] = total[term] + rest * (bend - rest * (1 + 2 * fraction) * increment[term]);
    }
  }

  forget(): void {
    this.operators.forget();
  }

  persist(archive: Archive): void {
    const { state, rate, force, drives } = this.present;
    archive.arrays(state, rate, force, drives);
    this.present.time = archive.number(this.present.time);
    this.stages.persist(archive);
    this.operators.persist(archive);
  }

  /**
   * A massless direction's acceleration magnifies the least imbalance, so its rates come from its displacement's cubic.
   * Its velocity may have jumped at a break, and a parabola then does without the one at the start.
   */
  private followMassless({ length: h, afterBreak }: Step, fraction: number, v: Float64Array, a: Float64Array): void {
    for (const i of this.massless) {
      const mean = (this.present.state[i] - this.first.state[i]) / h;
      const last = this.present.rate[i];
      const first = afterBreak ? 2 * mean - last : this.first.rate[i];
      const bulge = 6 * mean - 3 * (first + last);
      v[i] = first + fraction * (last - first + (1 - fraction) * bulge);
      a[i] = (last - first + (1 - 2 * fraction) * bulge) / h;
    }
  }

  /** The trapezoidal rule never damps the ringing of a massless direction's velocity, so half is taken off each step. */
  private calmMassless(length: number): void {
    const { state, rate } = this.present;
    const { v } = this.stages;
    for (const i of this.massless) {
      if (length > 0) state[v + i] = rate[i] = 0.5 * (rate[i] + (state[i] - this.first.state[i]) / length);
      rate[v + i] = 0;
    }
    this.stages.alignChannelRates(this.present);
  }

  private measureWork(step: Step): void {
    const { stages, quadrature, startPower } = this;
    const { power, increment } = this.meter;
    for (let i = 0; i < quadrature.length; i++) {
      if (i > 0 && quadrature[i] === 0) continue;
      stages.measurePower(stages.all[i]);
      for (let term = 0; term < power.length; term++) {
        if (i === 0) startPower[term] = power[term];
        increment[term] = (i === 0 ? 0 : increment[term]) + quadrature[i] * step.length * power[term];
      }
    }
  }

  private measureMotion(): void {
    const { state } = this.present;
    const { squares } = this.problem.equations;
    const { squaredSpeeds } = this;
    let strainSize = 0;
    for (let i = 0, k = this.stages.v; i < squares.length; i++, k++) {
      squaredSpeeds[i] = state[k] * state[k];
      strainSize += squares[i] * state[i] * state[i];
    }
    this.strainSize = strainSize;
  }
}
