import { fromRows } from '../../linalg/matrix.js';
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
import { Stage } from './stage.js';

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
  private readonly shift: number;
  /** Where −Ω² and two spare modal vectors lie in the workspace. */
  private readonly negativeSquares: number;
  private readonly load: number;
  private readonly response: number;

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
    this.all = rates.map((rate, i) => new Stage(space, rate, pulls[i], drives.count, m));
    this.relaxations = new Relaxations(space, problem);
    this.linear = new LinearPart(space, equations, channels, this.relaxations);
    this.solver = new InterfaceSolver(space, channels, 1, problem);
    this.coupling = new PanelOperator(space, channels.rows);
    this.driveRows = at(space.copy(equations.drives));
    this.shift = at(this.solver.shift);
    this.negativeSquares = at(space.copy(fromRows([equations.squares.map((square) => -square)])));
    this.load = at(space.vector(Math.max(n, drives.count, 1)));
    this.response = at(space.vector(n));
    this.meter = new WorkMeter(
      problem,
      channels.elements.owners.map(({ element }) => element.interface),
      channels.feed,
    );
  }

  /** Finds a state's forces and rate directly. */
  evaluate(stage: Stage, step: Step): void {
    const { stateAt: state, rateAt: rate } = stage;
    const { load, response, relaxations, u: n, v, z } = this;
    const { kernels } = this.space;
    this.gatherForces(stage, step, 0);
    this.linear.dampingForce(state + v, response);
    kernels.copy(state + v, n, rate);
    kernels.combine(1, load, -1, response, n, rate + v);
    if (relaxations.size > 0) relaxations.finishStage(state + z, 0, stage.drives, rate, rate + z);
    this.alignChannels(stage);
    this.alignChannelRates(stage);
    this.addExplicitForces(stage);
  }

  /** Takes the channels' displacements afresh from the modes', so that round-off cannot part them. */
  alignChannels({ stateAt }: Stage): void {
    this.coupling.multiply(stateAt, stateAt + this.u);
  }

  alignChannelRates({ rateAt }: Stage): void {
    this.coupling.multiply(rateAt, rateAt + this.u);
  }

  /** Readies Newton's method for a step from this stage. */
  startFrom(stage: Stage): void {
    const { solver } = this;
    solver.weigh();
    this.placeChannels(stage, 0, solver.motion);
    for (let j = 0; j < stage.force.length; j++) solver.force[j] = stage.force[j];
  }

  /**
   * Turns a predicted state into the stage's own, with the elements implicit. `before` is the stage that was solved
   * last. False if Newton's method fails.
   */
  solveImplicit(stage: Stage, before: Stage, step: Step, operator: StageOperator): boolean {
    const { rateAt: rate, force } = stage;
    const { solver, load, response, u: n } = this;
    const { kernels } = this.space;
    const { velocityStage, displacementStage } = operator;
    this.solveWithoutElements(stage, step, operator);
    if (force.length > 0) {
      this.placeChannels(stage, displacementStage, solver.free);
      solver.anticipate(stage.time - before.time, before.rate, this.u);
      const solved = solver.solve(operator.flexibility);
      for (let j = 0; j < force.length; j++) force[j] = solver.force[j];
      if (!solved) return false;
      this.coupling.pull(force, load, n);
      this.linear.solve(operator, load, response);
      kernels.combine(1, rate, velocityStage, response, n, rate);
      if (displacementStage === 0) this.coupling.multiply(rate, rate + this.u);
      else kernels.combine(1, rate + this.u, -1 / displacementStage, this.shift, force.length, rate + this.u);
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
  findPull({ force, pullAt }: Stage): void {
    this.coupling.pull(force, pullAt, this.u);
  }

  /** Finds the meter's powers at a stage. */
  measurePower({ stateAt, rateAt, rate, drives, force }: Stage): void {
    const { meter, response, load, u: n } = this;
    const { heap, kernels } = this.space;
    this.linear.dampingForce(rateAt, response);
    kernels.product(response, n, 1, n, rateAt, load);
    for (let term = 0; term < meter.power.length; term++) meter.power[term] = term === DAMPING ? heap[load] : 0;
    kernels.product(this.driveRows, n, drives.length, n, rateAt, load);
    for (let d = 0; d < drives.length; d++) {
      meter.drive[d] = drives[d];
      meter.driveSpeed[d] = heap[load + d];
    }
    const { force: meterForce, speed } = meter;
    for (let j = 0; j < force.length; j++) {
      meterForce[j] = force[j];
      speed[j] = rate[n + j];
    }
    if (this.relaxations.size > 0) this.relaxations.addPower(stateAt + this.z, rateAt + this.z, drives, meter.power);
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

  /** Sets `load` to the modal force of the drives, the stiffness and the viscoelastic histories. */
  private gatherForces({ stateAt, drives, drivesAt, time }: Stage, step: Step, stageLength: number): void {
    const { load, relaxations, u: n } = this;
    const { kernels } = this.space;
    this.problem.drives.evaluate(time, step.middle, drives, 0);
    kernels.scale(this.negativeSquares, stateAt, n, load);
    kernels.addRows(this.driveRows, n, drives.length, n, drivesAt, load);
    if (relaxations.size > 0) relaxations.addForce(stateAt + this.z, stageLength, drives, load);
  }

  /** Sets the stage's modal and channel velocities to what they would be without the elements. */
  private solveWithoutElements(stage: Stage, step: Step, operator: StageOperator): void {
    const { stateAt: state, rateAt: rate } = stage;
    const { load } = this;
    this.gatherForces(stage, step, operator.velocityStage);
    this.space.kernels.combine(1, state + this.v, operator.velocityStage, load, this.u, load);
    this.linear.solve(operator, load, rate);
    if (operator.displacementStage > 0 || this.channels.rated.length > 0) this.coupling.multiply(rate, rate + this.u);
  }

  /** Completes the state and its rate from the stage's velocities. */
  private finish(
    { stateAt: state, rateAt: rate, drives }: Stage,
    { velocityStage, displacementStage }: StageOperator,
  ): void {
    const { u: n, v, z, relaxations } = this;
    const { kernels } = this.space;
    kernels.combine(1, state, displacementStage, rate, v, state);
    kernels.combine(1 / velocityStage, rate, -1 / velocityStage, state + v, n, rate + v);
    kernels.copy(rate, n, state + v);
    if (relaxations.size > 0) relaxations.finishStage(state + z, velocityStage, drives, rate, rate + z);
  }

  private addExplicitForces(stage: Stage): void {
    const { rateAt, force, pullAt } = stage;
    if (force.length === 0) return;
    this.placeChannels(stage, 0, this.solver.free);
    this.solver.start();
    for (let j = 0; j < force.length; j++) force[j] = this.solver.force[j];
    this.findPull(stage);
    this.space.kernels.combine(1, rateAt + this.v, 1, pullAt, this.u, rateAt + this.v);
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
