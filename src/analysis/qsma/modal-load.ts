import type { Law, Point } from '../../elements/law.js';
import { AnalysisError } from '../../errors.js';
import { times } from '../../linalg/matrix.js';
import { Condensed } from '../../statics/condensed.js';
import { Equilibrium, type Failure } from '../../statics/equilibrium.js';
import type { LinearMode } from '../../statics/linear-modes.js';
import { describeFailure, march } from '../../statics/march.js';
import { withOrigins } from '../../statics/origins.js';
import type { Pose } from '../../statics/tangent.js';
import { ElementSet } from '../../system/equations/element-set.js';
import type { Equations } from '../../system/equations/equations.js';
import { rowTimes, sparseRow } from '../../system/rows.js';
import type { PairElement, Row, System } from '../../system/system.js';
import { brief } from '../../wording.js';

/** The actuator's stiffness over the mode's. The amplitude is then met to a millionth of the stiffness's change. */
const ACTUATOR_RATIO = 1e6;

/** A stiff spring to a base that is moved. */
class Actuator implements Law {
  base = 0;

  constructor(readonly stiffness: number) {}

  force(point: Point): void {
    point.force = this.stiffness * (point.u - this.base);
    point.stiffness = this.stiffness;
  }
}

/**
 * The static load α M φ on a system at rest, with α chosen to give a modal amplitude q = φᵀ M Δx. To set q and not α
 * also works in macroslip, where one load fits many amplitudes.
 */
export class ModalLoad {
  readonly equilibrium: Equilibrium;
  readonly system: System;
  private readonly actuator: Actuator;
  private readonly channel: number;
  /** φᵀ M x at rest. */
  private readonly rest: number;
  private committed = 0;

  constructor(equations: Equations, pose: Pose, mode: LinearMode) {
    this.system = equations.system;
    const row = inertiaRow(this.system, mode.shape());
    this.actuator = new Actuator(ACTUATOR_RATIO * mode.square);
    this.actuator.base = this.rest = rowTimes(row, pose.displacement);
    const { elements } = withOrigins(this.system, pose.origins);
    const set = new ElementSet([...elements, actuatorElement(row, this.actuator)], [...pose.memory, []]);
    this.channel = set.count - 1;
    this.equilibrium = new Equilibrium(
      new Condensed(equations, set.rows, this.system.initial.preload !== undefined),
      set,
    );
    this.equilibrium.adopt(pose.displacement);
    this.moveTo(0);
  }

  /** α. */
  get force(): number {
    return -this.equilibrium.forces[this.channel];
  }

  /** The q that was reached. */
  get amplitude(): number {
    return this.equilibrium.elements.u[this.channel] - this.rest;
  }

  /** Goes to the amplitude, and the elements remember it. */
  moveTo(amplitude: number): void {
    const halt = march(this.equilibrium, (q) => this.solveAt(q), this.committed, amplitude);
    if (halt) throw this.stopped(halt.failure, halt.reached);
    this.committed = amplitude;
  }

  /** Goes to the amplitude straight from the last `moveTo`, as a trial. */
  tryAt(amplitude: number): void {
    const failure = this.solveAt(amplitude);
    if (failure) throw this.stopped(failure, amplitude);
  }

  /** α after such a trial, or NaN where it finds no equilibrium. The state stays as it was. */
  forceIfMoved(amplitude: number): number {
    const back = this.bookmark();
    const force = this.solveAt(amplitude) ? NaN : this.force;
    back();
    return force;
  }

  /** Returns a function that comes back to the present state. */
  bookmark(): () => void {
    const { committed } = this;
    const { base } = this.actuator;
    const back = this.equilibrium.bookmark();
    return () => {
      this.committed = committed;
      this.actuator.base = base;
      back();
    };
  }

  private solveAt(amplitude: number): Failure | undefined {
    this.actuator.base = this.rest + amplitude * (1 + 1 / ACTUATOR_RATIO);
    return this.equilibrium.solve();
  }

  private stopped(failure: Failure, amplitude: number): AnalysisError {
    return new AnalysisError(
      `${this.system.path}: at a modal amplitude of ${brief(Math.abs(amplitude), 3)}, ` +
        `${describeFailure(this.system, failure)}. End the range of amplitudes below that.`,
    );
  }
}

/** M φ. */
function inertiaRow({ bodies, size }: System, shape: Float64Array): Row {
  const inertia = new Float64Array(size);
  for (const { body, first } of bodies) inertia.set(times(body.M, shape.subarray(first)), first);
  return sparseRow(inertia, 0);
}

function actuatorElement(row: Row, law: Law): PairElement {
  const ground = { body: 0, node: 0 };
  const place = { interface: -1, slot: 'normal', master: ground, slave: ground, separation: 0 } as const;
  return { kind: 'pair', label: 'the modal load', type: 'actuator', values: {}, ...place, rows: [row], law };
}
