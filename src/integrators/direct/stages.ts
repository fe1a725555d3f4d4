import { at, Workspace } from '../../linalg/workspace.js';
import type { Archive } from '../archive.js';
import { Channels } from '../channels.js';
import { InterfaceSolver } from '../interface-solver.js';
import { keptOperators } from '../operator-cache.js';
import { PanelOperator } from '../panel-operator.js';
import type { Problem, Step } from '../stepper.js';
import { interfaceSizes } from '../tangent.js';
import { DAMPING, WorkMeter } from '../work-meter.js';
import { LinearPart, type StageOperator } from './linear-part.js';
import { Relaxations } from './relaxations.js';

/** One instant within a step. */
export interface Stage {
  /** The state [q, u, v, z]: modal displacement, channel displacement, modal velocity and viscoelastic histories. */
  readonly state: Float64Array;
  /** Its rate of change. Every stage's lies right after the one before. */
  readonly rate: Float64Array;
  readonly drives: Float64Array;
  /** The elements' forces, and the modal accelerations that they give where they are explicit. */
  readonly force: Float64Array;
  readonly pull: Float64Array;
  time: number;
}

/** The equations of one stage, which the Runge-Kutta and central methods put together in their own ways. */
export class Stages {
  readonly space: Workspace;
  readonly channels: Channels;
  readonly linear: LinearPart;
  readonly relaxations: Relaxations;
  readonly meter: WorkMeter;
  readonly all: readonly Stage[];
  readonly operatorCapacity: number;
  /** Where u, v and z start in a state, and its length, which is even. */
  readonly u: number;
  readonly v: number;
  readonly z: number;
  readonly width: number;

  private readonly solver: InterfaceSolver;
  private readonly coupling: PanelOperator;
  private readonly driveRows: number;
  private readonly load: Float64Array;
  private readonly response: Float64Array;

  constructor(
    private readonly problem: Problem,
    count: number,
  ) {
    const { equations, drives } = problem;
    const channels = new Channels(problem);
    const relaxing = Relaxations.sizes(problem);
    const linear = LinearPart.sizes(equations, channels);
    const [n, m] = [equations.size, channels.count];
    this.channels = channels;
    [this.u, this.v, this.z] = [n, n + m, 2 * n + m];
    this.width = 2 * Math.ceil((this.z + relaxing.histories) / 2);
    this.operatorCapacity = keptOperators(linear.operator);
    const space = new Workspace(
      (count + 4) * (4 * this.width + drives.count + 8) +
        drives.count * n +
        relaxing.room +
        linear.room +
        linear.operator * this.operatorCapacity +
        PanelOperator.size(channels.rows) +
        InterfaceSolver.size(interfaceSizes(channels, 1)),
    );
    this.space = space;
    const rates = Array.from({ length: count }, () => space.vector(this.width));
    const pulls = rates.map(() => space.vector(n));
    this.all = rates.map((rate, i) => ({
      state: space.vector(this.width),
      rate,
      drives: space.vector(drives.count),
      force: space.vector(m),
      pull: pulls[i],
      time: 0.5,
    }));
    this.relaxations = new Relaxations(space, problem);
    this.linear = new LinearPart(space, equations, channels, this.relaxations);
    this.solver = new InterfaceSolver(space, channels, 1, problem);
    this.coupling = new PanelOperator(space, channels.rows);
    this.driveRows = at(space.copy(equations.drives));
    this.load = space.vector(n);
    this.response = space.vector(n);
    this.meter = new WorkMeter(
      problem,
      channels.elements.owners.map(({ element }) => element.interface),
      channels.feed,
    );
  }

  /** Finds a state's forces and rate directly. */
  evaluate(stage: Stage, step: Step): void {
    const { state, rate, drives } = stage;
    const { load, response, relaxations } = this;
    const { squares } = this.problem.equations;
    this.gatherLoads(stage, step, 0);
    this.linear.dampingForce(at(state) + this.v, at(response));
    for (let i = 0; i < squares.length; i++) {
      rate[i] = state[this.v + i];
      rate[this.v + i] = load[i] - response[i] - squares[i] * state[i];
    }
    if (relaxations.size > 0) relaxations.finishStage(at(state) + this.z, 0, drives, at(rate), at(rate) + this.z);
    this.alignChannels(stage);
    this.coupling.multiply(at(rate), at(rate) + this.u);
    this.addExplicitForces(stage);
  }

  /** Takes the channels' displacements afresh from the modes', so that round-off cannot part them. */
  alignChannels({ state }: Stage): void {
    this.coupling.multiply(at(state), at(state) + this.u);
  }

  /** Turns a predicted state into the stage's own, with the elements implicit. False if Newton's method fails. */
  solveImplicit(stage: Stage, step: Step, operator: StageOperator): boolean {
    const { rate, force } = stage;
    const { solver, load, response } = this;
    this.solveWithoutElements(stage, step, operator);
    if (force.length > 0) {
      this.placeChannels(stage, operator.displacementStage, solver.free);
      const solved = solver.solve(operator.flexibility);
      for (let j = 0; j < force.length; j++) force[j] = solver.force[j];
      if (!solved) return false;
      for (let i = 0; i < load.length; i++) load[i] = 0;
      this.coupling.subtractTransposed(force, at(load));
      this.linear.solve(operator, at(load), at(response));
      const { velocityStage, displacementStage } = operator;
      for (let i = 0; i < load.length; i++) rate[i] += velocityStage * response[i];
      if (displacementStage === 0) this.coupling.multiply(at(rate), at(rate) + this.u);
      else for (let j = 0; j < force.length; j++) rate[this.u + j] -= solver.shift[j] / displacementStage;
    }
    this.finish(stage, operator);
    return true;
  }

  /** The same with the elements explicit: their forces follow the stage's motion, and take no part in it. */
  solveExplicit(stage: Stage, step: Step, operator: StageOperator): void {
    this.solveWithoutElements(stage, step, operator);
    this.finish(stage, operator);
    this.addExplicitForces(stage);
  }

  /** Sets a stage's `pull` from its forces. */
  findPull({ force, pull }: Stage): void {
    for (let i = 0; i < pull.length; i++) pull[i] = 0;
    this.coupling.subtractTransposed(force, at(pull));
  }

  /** Finds the meter's powers at a stage. */
  measurePower({ state, rate, drives, force }: Stage): void {
    const { meter, response, load } = this;
    const n = this.u;
    this.linear.dampingForce(at(rate), at(response));
    let dissipation = 0;
    for (let i = 0; i < n; i++) dissipation += response[i] * rate[i];
    for (let term = 0; term < meter.power.length; term++) meter.power[term] = term === DAMPING ? dissipation : 0;
    for (let d = 0; d < drives.length; d++) {
      this.space.kernels.product(this.driveRows + d * n, n, 1, n, at(rate), at(load));
      meter.drive[d] = drives[d];
      meter.driveSpeed[d] = n > 0 ? load[0] : 0;
    }
    for (let j = 0; j < force.length; j++) {
      meter.force[j] = force[j];
      meter.speed[j] = rate[n + j];
    }
    if (this.relaxations.size > 0)
      this.relaxations.addPower(at(state) + this.z, at(rate) + this.z, drives, meter.power);
    meter.addPower();
  }

  /** Describes the channels over a step by the cubic that has their displacements and velocities at both ends. */
  tracePath(from: Stage, to: Stage, step: Step): void {
    const { channels, u } = this;
    const { path } = channels;
    const moving = channels.feed.columns > 0;
    for (let j = 0; j < channels.count; j++) {
      const start = from.state[u + j] + (moving ? channels.fed(j, 0, from.drives, 0) : 0);
      const startSlope = step.length * (from.rate[u + j] + (moving ? channels.fed(j, 1, from.drives, 0) : 0));
      const end = to.state[u + j] + (moving ? channels.fed(j, 0, to.drives, 0) : 0);
      const endVelocity = to.rate[u + j] + (moving ? channels.fed(j, 1, to.drives, 0) : 0);
      path[4 * j] = start;
      path[4 * j + 1] = startSlope;
      path[4 * j + 2] = 3 * (end - start) - 2 * startSlope - step.length * endVelocity;
      path[4 * j + 3] = 2 * (start - end) + startSlope + step.length * endVelocity;
      channels.endDisplacement[j] = end;
      channels.endVelocity[j] = endVelocity;
      channels.startForce[j] = from.force[j];
      channels.endForce[j] = to.force[j];
    }
    channels.keepTangent();
  }

  persist(archive: Archive): void {
    this.solver.persist(archive);
  }

  /** Sets `load` to the modal force of the drives and of the viscoelastic histories. */
  private gatherLoads({ state, drives, time }: Stage, step: Step, stageLength: number): void {
    const { load, relaxations } = this;
    this.problem.drives.evaluate(time, step.middle, drives, 0);
    for (let i = 0; i < load.length; i++) load[i] = 0;
    this.space.kernels.addRows(this.driveRows, load.length, drives.length, load.length, at(drives), at(load));
    if (relaxations.size > 0) relaxations.addForce(at(state) + this.z, stageLength, drives, at(load));
  }

  /** Sets the stage's modal and channel velocities to what they would be without the elements. */
  private solveWithoutElements(stage: Stage, step: Step, operator: StageOperator): void {
    const { state, rate } = stage;
    const { load, v } = this;
    const { squares } = this.problem.equations;
    const { velocityStage } = operator;
    this.gatherLoads(stage, step, velocityStage);
    for (let i = 0; i < load.length; i++) load[i] = state[v + i] + velocityStage * (load[i] - squares[i] * state[i]);
    this.linear.solve(operator, at(load), at(rate));
    if (operator.displacementStage > 0 || this.channels.rated.length > 0)
      this.coupling.multiply(at(rate), at(rate) + this.u);
  }

  /** Completes the state and its rate from the stage's velocities. */
  private finish({ state, rate, drives }: Stage, { velocityStage, displacementStage }: StageOperator): void {
    const { u, v, z, relaxations } = this;
    const perStage = 1 / velocityStage;
    for (let i = 0; i < v; i++) state[i] += displacementStage * rate[i];
    for (let i = 0; i < u; i++) {
      rate[v + i] = (rate[i] - state[v + i]) * perStage;
      state[v + i] = rate[i];
    }
    if (relaxations.size > 0) relaxations.finishStage(at(state) + z, velocityStage, drives, at(rate), at(rate) + z);
  }

  private addExplicitForces(stage: Stage): void {
    const { rate, force, pull } = stage;
    if (force.length === 0) return;
    this.placeChannels(stage, 0, this.solver.motion);
    this.solver.start();
    for (let j = 0; j < force.length; j++) force[j] = this.solver.force[j];
    this.findPull(stage);
    for (let i = 0; i < pull.length; i++) rate[this.v + i] += pull[i];
  }

  /** Writes the motion that the laws see, with the displacements carried `ahead` at their velocities. */
  private placeChannels({ state, rate, drives, time }: Stage, ahead: number, into: Float64Array): void {
    const { channels, u } = this;
    const { count, rated } = channels;
    this.solver.times[0] = time;
    for (let j = 0; j < count; j++) into[j] = state[u + j] + ahead * rate[u + j];
    for (let r = 0; r < rated.length; r++) into[count + r] = rate[u + rated[r]];
    if (channels.feed.columns === 0) return;
    for (let j = 0; j < count; j++) into[j] += channels.fed(j, 0, drives, 0);
    for (let r = 0; r < rated.length; r++) into[count + r] += channels.fed(rated[r], 1, drives, 0);
  }
}

export function copyStage(from: Stage, to: Stage): void {
  to.state.set(from.state);
  to.rate.set(from.rate);
  to.drives.set(from.drives);
  to.force.set(from.force);
  to.time = from.time;
}
