import { fromRows } from '../../linalg/matrix.js';
import { at, Workspace } from '../../linalg/workspace.js';
import type { Archive } from '../archive.js';
import { Channels } from '../channels.js';
import { InterfaceSolver } from '../interface-solver.js';
import { keptOperators, OperatorCache } from '../operator-cache.js';
import type { ModalMotion, Problem, Step, Stepper } from '../stepper.js';
import { interfaceSizes } from '../tangent.js';
import type { WorkMeter } from '../work-meter.js';
import { BlockMotion } from './block-motion.js';
import { FORCE_WEIGHTS, NODES, PATH_BASIS } from './collocation.js';
import { type ComplexModes, toBlockRows } from './complex-modes.js';
import { type Layout, OperatorBuilder, StepOperator } from './operators.js';
import { type AbsorbedDashpot, formPorts } from './ports.js';
import { Resolution } from './resolution.js';
import { StepWork } from './step-work.js';

/** The linear part that the method advances exactly. */
export interface ExactPart {
  readonly modes: ComplexModes;
  /** For each element, whether the linear part holds the whole of it. */
  readonly absorbed: readonly boolean[];
  readonly dashpots: readonly AbsorbedDashpot[];
}

/** A force that misses the parabola by δ at the step's start misses it by at most this part of δ on average. */
const MEAN_DEFECT = 0.07;

/**
 * Advances the linear part exactly, with the springs and the stuck joints folded into it. The loads and what remains of
 * the elements' forces are a parabola over the step, found by collocation at Radau's points, which damps what is too
 * stiff to follow. The error is the effect of how far that parabola misses the known forces at the step's start.
 */
export class Exponential implements Stepper {
  readonly errorOrder = 4;
  readonly channels: Channels;
  readonly meter: WorkMeter;
  readonly errors: Float64Array;
  readonly speeds: Float64Array;
  readonly relaxation = new Float64Array(0);
  strainSize = 0;
  longestStep = Number.POSITIVE_INFINITY;

  private readonly space: Workspace;
  private readonly layout: Layout;
  private readonly modes: ComplexModes;
  private readonly solver: InterfaceSolver;
  private readonly builder: OperatorBuilder;
  private readonly operators: OperatorCache<StepOperator>;
  private readonly motion: BlockMotion;
  private readonly work: StepWork;
  private readonly resolution: Resolution;
  /** Where the rows of the `Ports` lie: the inputs, and the motions that the laws see. */
  private readonly inputRows: number;
  private readonly motionRows: number;
  /** The start state, and then the blocks' forces at each node. */
  private readonly terms: Float64Array;
  /** The middle and end states, and then their rates. The end is the present state. */
  private readonly results: Float64Array;
  private readonly scratch: Float64Array;
  /** The channels' forces and then the drives: at each node, and at the present. */
  private readonly inputs: Float64Array;
  private readonly presentInputs: Float64Array;
  private readonly presentDisplacement: Float64Array;
  private readonly nodeDrives: Float64Array;
  private readonly defect: Float64Array;
  private readonly driven: Float64Array;

  constructor(
    private readonly problem: Problem,
    { modes, absorbed, dashpots }: ExactPart,
  ) {
    const { equations, drives, counters } = problem;
    const channels = new Channels(problem, (_, index) => !absorbed[index]);
    const ports = formPorts(equations, modes, channels, dashpots);
    const { room } = modes;
    const motions = channels.count + channels.rated.length;
    const layout = {
      room,
      width: 2 * room,
      channels: channels.count,
      drives: drives.count,
      motions,
      interface: interfaceSizes(channels, 3),
    };
    const capacity = keptOperators(StepOperator.size(layout));
    const space = new Workspace(
      (layout.width + 12) * (ports.inputs.rows + ports.outputs.rows + channels.count + 16) +
        capacity * StepOperator.size(layout) +
        OperatorBuilder.size(layout) +
        BlockMotion.size(modes) +
        InterfaceSolver.size(layout.interface),
    );
    [this.space, this.layout, this.modes, this.channels] = [space, layout, modes, channels];
    this.inputRows = at(space.copy(ports.inputs));
    const outputRows = at(space.copy(ports.outputs));
    this.motionRows = outputRows + (drives.count + dashpots.length) * layout.width;
    this.solver = new InterfaceSolver(space, channels, 3, problem);
    this.builder = new OperatorBuilder(space, layout, modes, this.inputRows, this.motionRows);
    this.operators = new OperatorCache(
      capacity,
      () => new StepOperator(space, layout),
      (operator, length) => this.builder.form(operator, length),
      counters,
    );
    this.motion = new BlockMotion(space, equations, modes);
    this.work = new StepWork(space, problem, channels, dashpots, this.motion, outputRows, layout.width);
    this.resolution = new Resolution(space, channels, this.motion, this.motionRows, room);
    this.meter = this.work.meter;
    this.errors = new Float64Array(equations.clusters.length);
    this.speeds = new Float64Array(equations.size);
    this.terms = space.vector(4 * layout.width);
    this.results = space.vector(4 * layout.width);
    this.scratch = space.vector(3 * layout.width);
    this.inputs = space.vector(3 * ports.inputs.rows);
    this.presentInputs = space.vector(ports.inputs.rows);
    this.presentDisplacement = new Float64Array(channels.count);
    this.nodeDrives = space.vector(3 * drives.count);
    this.defect = space.vector(ports.inputs.rows);
    this.driven = space.vector(3 * motions);
  }

  private get state(): number {
    return at(this.results) + this.layout.width;
  }

  private get rate(): number {
    return at(this.results) + 3 * this.layout.width;
  }

  setMotion(q: Float64Array, v: Float64Array): void {
    const byDisplacement = toBlockRows(this.modes, fromRows([q]), 'ofDisplacement').data;
    const byVelocity = toBlockRows(this.modes, fromRows([v]), 'ofVelocity').data;
    this.space.heap.set(
      byDisplacement.map((value, k) => value + byVelocity[k]),
      this.state,
    );
  }

  restart(step: Step): void {
    const { solver, presentInputs, state, rate, nodeDrives } = this;
    const { heap, kernels } = this.space;
    const { room, width, channels, motions } = this.layout;
    for (let node = 0; node < 3; node++) {
      this.placeNode(node, step.start, step);
      kernels.product(this.motionRows, width, motions, width, state, at(solver.motion) + node * motions);
    }
    this.addFeed(solver.motion);
    solver.start();
    this.collectInputs();
    this.keepEnd();
    this.tracePath(step);
    for (let i = 0; i < this.modes.blocks.length; i++) {
      const block = this.modes.blocks[i];
      heap[rate + i] = block[0] * heap[state + i] + block[1] * heap[state + room + i];
      heap[rate + room + i] = block[2] * heap[state + i] + block[3] * heap[state + room + i];
    }
    kernels.addRows(this.inputRows, width, channels + nodeDrives.length / 3, width, at(presentInputs), rate);
    this.work.restart(state, rate);
    this.measureMotion();
  }

  attempt(step: Step): boolean {
    const { solver, scratch, driven } = this;
    const { kernels } = this.space;
    const { room, width, channels, drives, motions } = this.layout;
    const operator = this.operators.for(step);
    this.channels.mobility = operator.flexibility.mobility;
    for (let node = 0; node < 3; node++)
      this.placeNode(node, node < 2 ? step.start + NODES[node] * step.length : step.end, step);
    let solved = true;
    if (channels > 0) {
      kernels.blockProducts(at(operator.unforced), room, 1, 3, this.state, at(scratch));
      kernels.rowProducts(at(scratch), 3, this.motionRows, motions, width, at(solver.free), motions);
      kernels.product(at(operator.byDrives), 3 * drives, 3 * motions, 3 * drives, at(this.nodeDrives), at(driven));
      for (let k = 0; k < driven.length; k++) solver.free[k] += driven[k];
      this.addFeed(solver.free);
      solved = solver.solve(operator.flexibility);
    }
    this.collectInputs();
    this.tracePath(step);
    this.estimateError(operator);
    this.resolution.findSlack(step);
    return solved;
  }

  accept(step: Step): void {
    const { terms, inputs, state } = this;
    const { heap, kernels } = this.space;
    const { room, width } = this.layout;
    const count = this.presentInputs.length;
    for (let k = 0; k < width; k++) terms[k] = heap[state + k];
    for (let k = width; k < 4 * width; k++) terms[k] = 0;
    for (let node = 0; node < 3; node++) {
      kernels.addRows(this.inputRows, width, count, width, at(inputs) + node * count, at(terms) + (node + 1) * width);
    }
    kernels.blockProducts(at(this.operators.for(step).forced), room, 4, 4, at(terms), at(this.results));
    this.work.measure(step, at(this.results), inputs);
    this.keepEnd();
    this.solver.holdLastNode();
    this.measureMotion();
    this.longestStep = this.resolution.longestStep(step, this.problem.tolerance.recentSquare);
  }

  motionAt(step: Step, fraction: number, into: ModalMotion): void {
    if (fraction === 1) return this.motion.read(this.state, this.rate, into);
    this.builder.propagator.apply(step.length, fraction, this.terms, this.scratch);
    this.motion.read(at(this.scratch), at(this.scratch) + this.layout.width, into);
  }

  forget(): void {
    this.operators.forget();
  }

  persist(archive: Archive): void {
    archive.arrays(this.results, this.presentInputs, this.presentDisplacement);
    this.longestStep = archive.number(this.longestStep);
    for (const part of [this.solver, this.work, this.operators]) part.persist(archive);
    this.measureMotion();
  }

  private placeNode(node: number, time: number, step: Step): void {
    this.solver.times[node] = time;
    this.problem.drives.evaluate(time, step.middle, this.nodeDrives, node * this.layout.drives);
  }

  /** Adds the moving boundaries' part to the channels' motion at every node. */
  private addFeed(motion: Float64Array): void {
    const { channels, nodeDrives } = this;
    const { count, rated, feed } = channels;
    if (feed.columns === 0) return;
    for (let node = 0, k = 0, first = 0; node < 3; node++, first += this.layout.drives) {
      for (let j = 0; j < count; j++) motion[k++] += channels.fed(j, 0, nodeDrives, first);
      for (let r = 0; r < rated.length; r++) motion[k++] += channels.fed(rated[r], 1, nodeDrives, first);
    }
  }

  private collectInputs(): void {
    const { inputs, nodeDrives } = this;
    const { channels, drives } = this.layout;
    const { force } = this.solver;
    for (let node = 0, k = 0; node < 3; node++) {
      for (let j = 0; j < channels; j++) inputs[k++] = force[node * channels + j];
      for (let d = 0; d < drives; d++) inputs[k++] = nodeDrives[node * drives + d];
    }
  }

  /** Makes the last node the present. */
  private keepEnd(): void {
    const { presentInputs, presentDisplacement, inputs } = this;
    for (let k = 0; k < presentInputs.length; k++) presentInputs[k] = inputs[2 * presentInputs.length + k];
    for (let j = 0; j < presentDisplacement.length; j++)
      presentDisplacement[j] = this.solver.motion[2 * this.layout.motions + j];
  }

  /** Describes each channel by the cubic through its displacements at the start and at the nodes. */
  private tracePath(step: Step): void {
    const { channels, presentDisplacement } = this;
    const { path, rated, count, folded } = channels;
    const { motion, force } = this.solver;
    const { motions } = this.layout;
    for (let j = 0; j < count; j++) {
      const start = presentDisplacement[j];
      const first = motion[j] - start;
      const second = motion[motions + j] - start;
      const third = motion[2 * motions + j] - start;
      path[4 * j] = start;
      for (let k = 1; k < 4; k++)
        path[4 * j + k] = PATH_BASIS[4 + k] * first + PATH_BASIS[8 + k] * second + PATH_BASIS[12 + k] * third;
      channels.endDisplacement[j] = motion[2 * motions + j];
      channels.endVelocity[j] = (path[4 * j + 1] + 2 * path[4 * j + 2] + 3 * path[4 * j + 3]) / step.length;
      channels.startForce[j] = this.presentInputs[j] + folded[j] * start;
      channels.endForce[j] = force[2 * count + j] + folded[j] * motion[2 * motions + j];
    }
    for (let r = 0; r < rated.length; r++) channels.endVelocity[rated[r]] = motion[2 * motions + count + r];
    channels.keepTangent();
  }

  private estimateError({ squaredMobility }: StepOperator): void {
    const { defect, inputs, presentInputs, scratch, errors } = this;
    const { room, width } = this.layout;
    const { clusters } = this.problem.equations;
    const count = defect.length;
    for (let k = 0; k < count; k++) {
      const parabola =
        FORCE_WEIGHTS[0] * inputs[k] + FORCE_WEIGHTS[1] * inputs[count + k] + FORCE_WEIGHTS[2] * inputs[2 * count + k];
      defect[k] = MEAN_DEFECT * (presentInputs[k] - parabola);
    }
    for (let k = 0; k < width; k++) scratch[k] = 0;
    this.space.kernels.addRows(this.inputRows, width, count, width, at(defect), at(scratch));
    for (let c = 0, i = 0; c < errors.length; c++) {
      let square = 0;
      for (const end = i + clusters[c].size; i < end; i++) {
        square += squaredMobility[i] * (scratch[i] * scratch[i] + scratch[room + i] * scratch[room + i]);
      }
      errors[c] = square;
    }
  }

  private measureMotion(): void {
    const { heap } = this.space;
    const { state, rate } = this;
    const { squares } = this.problem.equations;
    this.motion.findSpeeds(rate, this.speeds);
    this.resolution.measure(rate);
    let strainSize = 0;
    for (let i = 0; i < squares.length; i++) if (squares[i] > 0) strainSize += heap[state + i] * heap[state + i];
    this.strainSize = strainSize;
  }
}
