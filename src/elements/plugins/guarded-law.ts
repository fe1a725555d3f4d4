import type { AnalysisError } from '../../errors.js';
import { type Law, type Memory, Point } from '../law.js';
import { memoryOf } from '../memory.js';
import { differenceStep, isRoundOff, RETRY_GROWTH } from './differences.js';
import { MEMORY_CURE, STATE_CURE, WorkingMemory } from './guarded-memory.js';
import { checkNumbers } from './shape.js';
import { describeValue, type Inputs, type PluginSource } from './source.js';
import type { PluginLaw } from './types.js';

/** A derivative starts as −0, which acts as zero, and is still there afterwards if the plug-in did not give one. */
const UNSET = -0;
const ANSWERS = [
  'force',
  'force2',
  'stiffness',
  'stiffness2',
  'stiffness12',
  'damping',
  'damping2',
  'damping12',
  'normalSlope',
  'normalSlope2',
] as const;

type Input = 'u' | 'v' | 'u2' | 'v2' | 'normalForce';

/**
 * Holds a plug-in's law to the contract that built-in laws keep by themselves. The plug-in sees copies of the point
 * and the memory, its missing derivatives are found by differences, and its failures are named.
 */
export class GuardedLaw implements Law {
  readonly initialMemory: Memory;
  readonly usesVelocity: boolean;
  readonly usesNormalForce: boolean;
  readonly linear: Law['linear'];
  readonly stuckStiffness: Law['stuckStiffness'];
  readonly touchesAt: Law['touchesAt'];
  readonly friction: Law['friction'];
  readonly masing: Law['masing'];
  readonly stepRatio: Law['stepRatio'];
  readonly linearisedStiffness: Law['linearisedStiffness'];
  private readonly memory = new WorkingMemory();
  /** Sealed, so that a misspelt field is an error. */
  private readonly trial: Point = Object.seal(new Point());

  constructor(
    private readonly law: PluginLaw,
    private readonly source: PluginSource,
    readonly planar: boolean,
  ) {
    this.initialMemory = memoryOf(checkNumbers(source, 'initialMemory', law.initialMemory));
    this.usesVelocity = law.usesVelocity ?? true;
    this.usesNormalForce = law.usesNormalForce ?? false;
    this.linear = law.linear;
    this.stuckStiffness = law.stuckStiffness;
    this.touchesAt = law.touchesAt;
    this.friction = law.friction;
    this.masing = law.masing;
    this.stepRatio = law.stepRatio && ((point, memory, tolerance) => this.ask('stepRatio', point, memory, tolerance));
    this.linearisedStiffness =
      law.linearisedStiffness && ((point, memory) => this.ask('linearisedStiffness', point, memory, 0));
  }

  force(point: Point, memory: Memory): void {
    this.load(point);
    this.evaluate(memory);
    this.copyAnswer(point);
    if (Object.is(point.stiffness, UNSET)) this.differenceStiffness(point, memory);
    if (this.usesVelocity && Object.is(point.damping, UNSET)) this.differenceDamping(point, memory);
    if (this.usesNormalForce && Object.is(point.normalSlope, UNSET)) {
      const step = this.nudge('normalForce', point, memory, differenceStep(point.normalForce, 0, -1));
      point.normalSlope = (this.trial.force - point.force) / step;
      point.normalSlope2 = (this.trial.force2 - point.force2) / step;
    }
  }

  /** Repeats the trial and keeps its changes, which is all that a plug-in with no `commit` of its own needs. */
  commit(point: Point, memory: Memory): void {
    this.load(point);
    this.evaluate(memory);
    if (this.trial.force !== point.force) {
      throw this.misbehaved(`gave two forces, ${point.force} and ${this.trial.force},`, memory, STATE_CURE);
    }
    try {
      this.law.commit?.(this.trial, this.memory.values);
    } catch (error) {
      throw this.source.threw(error, point.t, this.inputs(memory));
    }
    const fault = this.memory.keep(memory);
    if (fault) throw this.misbehaved(fault, memory, MEMORY_CURE);
  }

  private differenceStiffness(point: Point, memory: Memory): void {
    const { trial } = this;
    const step = this.nudge('u', point, memory, differenceStep(point.u, point.x, point.v || point.u));
    point.stiffness = (trial.force - point.force) / step;
    if (!this.planar) return;
    const coupling = (trial.force2 - point.force2) / step;
    const step2 = this.nudge('u2', point, memory, differenceStep(point.u2, 0, point.v2 || point.u2));
    point.stiffness2 = (trial.force2 - point.force2) / step2;
    point.stiffness12 = (coupling + (trial.force - point.force) / step2) / 2;
  }

  private differenceDamping(point: Point, memory: Memory): void {
    const { trial } = this;
    const step = this.nudge('v', point, memory, differenceStep(point.v, 0, point.v));
    point.damping = (trial.force - point.force) / step;
    if (!this.planar) return;
    const coupling = (trial.force2 - point.force2) / step;
    const step2 = this.nudge('v2', point, memory, differenceStep(point.v2, 0, point.v2));
    point.damping2 = (trial.force2 - point.force2) / step2;
    point.damping12 = (coupling + (trial.force - point.force) / step2) / 2;
  }

  /** Evaluates the trial with one input moved, and returns how far. */
  private nudge(input: Input, point: Point, memory: Memory, step: number, mayRetry = true): number {
    const { trial } = this;
    this.load(point);
    trial[input] += step;
    if (input === 'u') trial.x += step;
    this.evaluate(memory);
    const change = Math.abs(trial.force - point.force) + Math.abs(trial.force2 - point.force2);
    const isLost = mayRetry && isRoundOff(change, Math.abs(point.force) + Math.abs(point.force2));
    return isLost ? this.nudge(input, point, memory, RETRY_GROWTH * step, false) : step;
  }

  private load(point: Point): void {
    const { trial } = this;
    trial.t = point.t;
    trial.u = point.u;
    trial.v = point.v;
    trial.x = point.x;
    trial.u2 = point.u2;
    trial.v2 = point.v2;
    // A plug-in that reads it without asking for it fails at once, and does not run on with no friction.
    trial.normalForce = this.usesNormalForce ? point.normalForce : NaN;
    trial.force = trial.force2 = 0;
    trial.stiffness = trial.damping = trial.normalSlope = UNSET;
    trial.stiffness2 = trial.stiffness12 = trial.damping2 = trial.damping12 = trial.normalSlope2 = 0;
  }

  private evaluate(memory: Memory): void {
    const { trial } = this;
    let returned: unknown;
    try {
      returned = this.law.force(trial, this.memory.open(memory));
    } catch (error) {
      throw this.source.threw(error, trial.t, this.inputs(memory));
    }
    if (typeof returned === 'number') trial.force = returned;
    else if (returned !== undefined) {
      const cure = 'It should set point.force, or return a number.';
      throw this.misbehaved(`returned ${describeValue(returned)}`, memory, cure);
    }
    const slopes = trial.stiffness + trial.damping + trial.normalSlope + trial.stiffness12 + trial.damping12;
    const total = trial.force + trial.force2 + slopes + trial.stiffness2 + trial.damping2 + trial.normalSlope2;
    if (!Number.isFinite(total) || !Number.isFinite(trial.force)) throw this.notFinite(memory);
  }

  private copyAnswer(point: Point): void {
    const { trial } = this;
    point.force = trial.force;
    point.stiffness = trial.stiffness;
    point.damping = trial.damping;
    point.normalSlope = trial.normalSlope;
    if (!this.planar) return;
    point.force2 = trial.force2;
    point.stiffness2 = trial.stiffness2;
    point.stiffness12 = trial.stiffness12;
    point.damping2 = trial.damping2;
    point.damping12 = trial.damping12;
    point.normalSlope2 = trial.normalSlope2;
  }

  /** Calls one of the optional methods, which see the force at the point and the memory from before it. */
  private ask(method: 'stepRatio' | 'linearisedStiffness', point: Point, memory: Memory, tolerance: number): number {
    this.load(point);
    this.evaluate(memory);
    let answer: unknown;
    try {
      answer = this.law[method]?.(this.trial, this.memory.open(memory), tolerance);
    } catch (error) {
      throw this.source.threw(error, point.t, this.inputs(memory));
    }
    if (Number.isFinite(answer)) return answer as number;
    throw this.misbehaved(`gave ${method} = ${describeValue(answer)}`, memory);
  }

  private notFinite(memory: Memory): AnalysisError {
    const field = ANSWERS.find((name) => !Number.isFinite(this.trial[name])) ?? 'force';
    const readsNormal = !this.usesNormalForce && String(this.law.force).includes('normalForce');
    const cure = readsNormal ? 'To read normalForce, give the law usesNormalForce: true.' : '';
    return this.misbehaved(`gave ${field} = ${describeValue(this.trial[field])}`, memory, cure);
  }

  private misbehaved(deed: string, memory: Memory, cure?: string): AnalysisError {
    return this.source.misbehaved(deed, this.trial.t, this.inputs(memory), cure);
  }

  private inputs(memory: Memory): Inputs {
    const { u, v, x, u2, v2, normalForce } = this.trial;
    return {
      u,
      v,
      x,
      ...(this.planar && { u2, v2 }),
      ...(this.usesNormalForce && { normalForce }),
      ...(memory.length > 0 && { memory }),
    };
  }
}
