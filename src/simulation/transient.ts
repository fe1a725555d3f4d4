import type { Memory } from '../elements/law.js';
import { memoryOf } from '../elements/memory.js';
import { restoreState, saveState } from '../integrators/archive.js';
import type { Driver } from '../integrators/driver.js';
import { createDriver, type Plan, planMethod } from '../integrators/methods.js';
import type { Counters } from '../integrators/stepper.js';
import { DAMPING, EXTERNAL, INTERFACES } from '../integrators/work-meter.js';
import { withOrigins } from '../statics/origins.js';
import type { ElementSet } from '../system/equations/element-set.js';
import type { Equations } from '../system/equations/equations.js';
import type { Method, System } from '../system/system.js';
import { digest } from './digest.js';
import { drivesAt, modalStart } from './modal-start.js';
import { Observer } from './observer.js';
import { initialCheckpoint } from './start.js';
import type { Checkpoint, Sample } from './state.js';

/** Starts from the checkpoint, or else from the system's initial state. It does not look at `initial.from`. */
export function startTransient(system: System, from?: Checkpoint): Transient {
  const start = from ?? initialCheckpoint(system);
  const plan = planMethod(withOrigins(system, start.origins));
  const exact = from?.solver?.method === plan.method ? new Transient(plan, from) : undefined;
  if (from && exact?.restore(from)) return exact;
  const transient = new Transient(plan, start);
  transient.project(start, !from && !system.initial.preload);
  return transient;
}

/** A system in motion, a step at a time. */
export class Transient {
  readonly method: Method;
  /** Why the method is used, in a phrase. */
  readonly reason: string;
  readonly rigidModes: number;
  readonly equations: Equations;
  /** Since this start. */
  readonly counters: Counters;
  private readonly system: System;
  private readonly driver: Driver;
  private readonly observer: Observer;
  private readonly memory: readonly Memory[];
  private readonly preload: Pick<Checkpoint, 'origins' | 'preloadEnergy'>;
  private elementsTime = NaN;

  constructor(plan: Plan, { memory, origins, preloadEnergy }: Checkpoint) {
    this.preload = { origins, preloadEnergy };
    this.system = plan.equations.system;
    this.memory = memory.map((values) => memoryOf(values));
    const { driver, reason } = createDriver(plan, this.memory);
    this.equations = plan.equations;
    this.method = plan.method;
    this.reason = reason;
    this.rigidModes = plan.equations.clusters.reduce((sum, { rigid }) => sum + rigid, 0);
    this.counters = driver.problem.counters;
    this.driver = driver;
    this.observer = new Observer(driver);
  }

  get time(): number {
    return this.driver.time;
  }

  /** One accepted step, which lands on `stop` or falls short. After an AnalysisError it stands at the last such step. */
  advance(stop: number): void {
    this.driver.advance(stop);
  }

  newSample(): Sample {
    const [displacement, velocity, acceleration] = [0, 1, 2].map(() => new Float64Array(this.system.outputs.length));
    const [elementDisplacement, elementVelocity, elementForce] = [0, 1, 2].map(
      () => new Float64Array(this.observer.recorded.count),
    );
    const work = { external: 0, damping: 0, interfaces: new Float64Array(this.system.interfaces.length) };
    return {
      displacement,
      velocity,
      acceleration,
      elementDisplacement,
      elementVelocity,
      elementForce,
      kinetic: 0,
      strain: 0,
      work,
    };
  }

  /** The response at a time within the last step. Read in order of time, and before anything else looks at its end. */
  read(time: number, into: Sample): void {
    this.observer.moveTo(time);
    this.observer.readOutputs(into);
    this.observer.readLedger(into);
  }

  /** Every coordinate at `time`. */
  readMotion(displacement: Float64Array, velocity: Float64Array): void {
    this.observer.moveTo(this.time);
    displacement.set(this.observer.physical(0));
    velocity.set(this.observer.physical(1));
  }

  /** For the output function: each row of each element at `time`, and each element's memory. */
  get elements(): Pick<ElementSet, 'u' | 'v' | 'force'> & { readonly memory: readonly Memory[] } {
    if (this.elementsTime !== this.time) {
      this.observer.moveTo(this.time);
      this.observer.readAllElements();
      this.elementsTime = this.time;
    }
    const { u, v, force } = this.observer.all;
    return { u, v, force, memory: this.memory };
  }

  /**
   * Drops the kept operators, as a continuation would. Without it a checkpoint holds them, so that a run cut short
   * within a segment also goes on exactly.
   */
  closeSegment(): void {
    this.driver.settle();
    this.driver.stepper.forget();
  }

  checkpoint(): Checkpoint {
    const { work } = this.presentSample();
    const motion = { time: this.time, displacement: this.observer.physical(0), velocity: this.observer.physical(1) };
    const state = saveState((archive) => {
      archive.number(this.signature(motion));
      archive.number(this.driveSignature());
      this.driver.persist(archive);
    });
    return {
      ...motion,
      memory: this.memory.map((memory) => [...memory]),
      ...this.preload,
      relaxation: this.driver.stepper.relaxation.slice(),
      work,
      solver: { method: this.method, state },
    };
  }

  /** Takes up the method's own state, if it was saved for these equations and this motion. */
  restore(from: Checkpoint): boolean {
    const { driver } = this;
    const state = from.solver?.state;
    driver.begin(from.time, false);
    if (state?.[0] !== this.signature(from)) return false;
    const counted = { ...this.counters };
    if (!restoreState(state.subarray(2), (archive) => driver.persist(archive))) return false;
    Object.assign(this.counters, counted);
    if (state[1] !== this.driveSignature()) driver.begin(from.time, true);
    return true;
  }

  /** Starts from the checkpoint's physical motion. `settleMassless` puts undamped massless directions in equilibrium. */
  project(from: Checkpoint, settleMassless: boolean): void {
    const { driver } = this;
    const { stepper } = driver;
    driver.begin(from.time, false);
    const { q, v } = modalStart(driver, from, settleMassless);
    stepper.setMotion(q, v);
    stepper.relaxation.set(from.relaxation);
    driver.begin(from.time, true);

    const { work } = this.presentSample();
    const { total } = stepper.meter;
    total[EXTERNAL] = from.work.external - work.external;
    total[DAMPING] = from.work.damping;
    for (const [k, taken] of from.work.interfaces.entries()) total[INTERFACES + k] = taken - work.interfaces[k];
  }

  private presentSample(): Sample {
    const sample = this.newSample();
    this.read(this.time, sample);
    return sample;
  }

  /** A number that changes with the equations, the motion, and where the boundaries are. */
  private signature({ displacement, velocity }: Pick<Checkpoint, 'displacement' | 'velocity'>): number {
    const { equations, drives } = this.driver.problem;
    const boundaries = [0, 1].map((derivative) => drives.boundaryState(drivesAt(this.driver), derivative));
    const { squares, damping, folded, followers } = equations;
    return asNumber(digest(squares, damping, folded, followers.data, displacement, velocity, ...boundaries));
  }

  private driveSignature(): number {
    return asNumber(digest(drivesAt(this.driver), this.driver.problem.equations.drives.data));
  }
}

function asNumber(hexadecimal: string): number {
  return Number.parseInt(hexadecimal.slice(0, 13), 16);
}
