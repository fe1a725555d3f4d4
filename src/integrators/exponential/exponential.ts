import { fromRows, times } from '../../linalg/matrix.js';
import { at, Workspace } from '../../linalg/workspace.js';
import type { Archive } from '../archive.js';
import { Channels } from '../channels.js';
import { InterfaceSolver } from '../interface-solver.js';
import { keptOperators, OperatorCache } from '../operator-cache.js';
import type { ModalMotion, Problem, Step, Stepper } from '../stepper.js';
import { interfaceSizes } from '../tangent.js';
import type { WorkMeter } from '../work-meter.js';
import { BlockMotion } from './block-motion.js';
import { FORCE_BASIS, NODES } from './collocation.js';
import { type ComplexModes, toBlockRows } from './complex-modes.js';
import { removeCubicPart, traceCubic } from './node-motion.js';
import { type Layout, OperatorBuilder, StepOperator } from './operators.js';
import { type AbsorbedDashpot, formPorts, type Ports } from './ports.js';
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
  private readonly ports: Ports;
  /** Where the rows of the ports' inputs lie in the workspace. */
  private readonly inputRows: number;
  /** The present state, and then the drives at each node of the step being tried. */
  private readonly known: Float64Array;
  private readonly nodeDrives: Float64Array;
  /** The drives' displacements at each node. */
  private readonly moved: Float64Array;
  /** The channels' forces and then the drives: at each node, and at the present. */
  private readonly inputs: Float64Array;
  private readonly presentInputs: Float64Array;
  private readonly presentDisplacement: Float64Array;
  private readonly defect: Float64Array;
  /** The last step's start state, and then the blocks' forces at each of its nodes. */
  private readonly terms: Float64Array;
  /** Its middle and end states, and then their rates. */
  private readonly results: Float64Array;
  private readonly scratch: Float64Array;

  constructor(
    private readonly problem: Problem,
    { modes, absorbed, dashpots }: ExactPart,
  ) {
    const { equations, drives, counters } = problem;
    const channels = new Channels(problem, (_, index) => !absorbed[index]);
    const ports = formPorts(equations, modes, channels, dashpots);
    const { room } = modes;
    const layout: Layout = {
      room,
      width: 2 * room,
      channels: channels.count,
      drives: drives.count,
      motions: channels.count + channels.rated.length,
      known: 2 * room + 3 * drives.count,
      interface: interfaceSizes(channels, 3),
    };
    const capacity = keptOperators(StepOperator.size(layout));
    const space = new Workspace(
      (layout.width + 12) * (3 * ports.inputs.rows + dashpots.length + 16) +
        capacity * StepOperator.size(layout) +
        BlockMotion.size(modes) +
        InterfaceSolver.size(layout.interface),
    );
    [this.space, this.layout, this.modes, this.channels, this.ports] = [space, layout, modes, channels, ports];
    this.inputRows = at(space.copy(ports.inputs));
    this.solver = new InterfaceSolver(space, channels, 3, problem);
    this.builder = new OperatorBuilder(layout, modes, ports, channels);
    this.operators = new OperatorCache(
      capacity,
      () => new StepOperator(space, layout),
      (operator, length) => this.builder.form(operator, length),
      counters,
    );
    this.motion = new BlockMotion(space, equations, modes);
    this.inputs = space.vector(3 * ports.inputs.rows);
    this.work = new StepWork(space, problem, channels, dashpots, this.motion, this.inputs, ports);
    this.resolution = new Resolution(space, channels, this.motion, ports.displacements, room, problem.tolerance.tol);
    this.meter = this.work.meter;
    this.errors = new Float64Array(equations.clusters.length);
    this.speeds = new Float64Array(equations.size);
    this.known = space.vector(layout.known);
    this.nodeDrives = this.known.subarray(layout.width);
    this.moved = space.vector(3 * drives.count);
    this.presentInputs = space.vector(ports.inputs.rows);
    this.presentDisplacement = new Float64Array(channels.count);
    this.defect = space.vector(ports.inputs.rows);
    this.terms = space.vector(4 * layout.width);
    this.results = space.vector(4 * layout.width);
    this.scratch = space.vector(2 * layout.width + 3 * drives.count);
  }

  private get rate(): number {
    return at(this.results) + 3 * this.layout.width;
  }

  setMotion(q: Float64Array, v: Float64Array): void {
    const byDisplacement = toBlockRows(this.modes, fromRows([q]), 'ofDisplacement').data;
    const byVelocity = toBlockRows(this.modes, fromRows([v]), 'ofVelocity').data;
    this.known.set(byDisplacement.map((value, k) => value + byVelocity[k]));
  }

  restart(step: Step): void {
    const { solver, presentInputs, known, rate, ports } = this;
    const { heap, kernels } = this.space;
    const { room, width, channels, motions } = this.layout;
    const seen = [...times(ports.displacements, known).subarray(0, channels), ...times(ports.velocities, known)];
    for (let node = 0; node < 3; node++) {
      this.placeNode(node, step.start, step);
      solver.motion.set(seen, node * motions);
    }
    this.addFeed(solver.motion);
    solver.start();
    this.collectInputs();
    this.presentDisplacement.set(solver.motion.subarray(0, channels));
    this.tracePath(step);
    this.keepEnd();
    for (const [i, block] of this.modes.blocks.entries()) {
      heap[rate + i] = block[0] * known[i] + block[1] * known[room + i];
      heap[rate + room + i] = block[2] * known[i] + block[3] * known[room + i];
    }
    kernels.addRows(this.inputRows, width, presentInputs.length, width, at(presentInputs), rate);
    this.work.restart(at(known), rate);
    this.measureMotion();
  }

  attempt(step: Step): boolean {
    const { solver, known } = this;
    const { channels, motions } = this.layout;
    const { folded } = this.channels;
    const operator = this.operators.for(step);
    this.channels.mobility = operator.flexibility.mobility;
    for (let node = 0; node < 3; node++)
      this.placeNode(node, node < 2 ? step.start + NODES[node] * step.length : step.end, step);
    let solved = true;
    if (channels > 0) {
      this.space.kernels.product(
        at(operator.unforced),
        known.length,
        3 * motions,
        known.length,
        at(known),
        at(solver.free),
      );
      this.addFeed(solver.free);
      for (let j = 0; j < channels; j++)
        if (folded[j] > 0) removeCubicPart(solver.free, j, motions, this.presentDisplacement[j]);
      solved = solver.solve(operator.flexibility);
    }
    this.collectInputs();
    this.tracePath(step);
    this.estimateError(operator);
    this.resolution.findSlack(step);
    return solved;
  }

  accept(step: Step): void {
    const { terms, inputs, known, results } = this;
    const { kernels } = this.space;
    const { room, width } = this.layout;
    const operator = this.operators.for(step);
    const count = this.presentInputs.length;
    this.moveDrives(operator);
    for (let k = 0; k < width; k++) terms[k] = known[k];
    for (let k = width; k < 4 * width; k++) terms[k] = 0;
    for (let node = 0; node < 3; node++) {
      kernels.addRows(this.inputRows, width, count, width, at(inputs) + node * count, at(terms) + (node + 1) * width);
    }
    kernels.blockProducts(at(operator.forced), room, 4, 4, at(terms), at(results));
    for (let k = 0; k < width; k++) known[k] = results[width + k];
    this.work.measure(step, at(results), this.moved);
    this.keepEnd();
    this.solver.holdLastNode();
    this.measureMotion();
    this.longestStep = this.resolution.longestStep(step, this.problem.tolerance.recentSquare);
  }

  motionAt(step: Step, fraction: number, into: ModalMotion): void {
    if (fraction === 1) return this.motion.read(at(this.known), this.rate, into);
    this.builder.propagator.apply(step.length, fraction, this.terms, this.scratch);
    this.motion.read(at(this.scratch), at(this.scratch) + this.layout.width, into);
  }

  workAt(step: Step, fraction: number, into: Float64Array): void {
    this.work.workAt(step, fraction, at(this.scratch), into);
  }

  forget(): void {
    this.operators.forget();
  }

  persist(archive: Archive): void {
    archive.arrays(this.known, this.results, this.presentInputs, this.presentDisplacement);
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

  private moveDrives({ unforced, drivesByForces }: StepOperator): void {
    const { known, moved, scratch } = this;
    const { kernels } = this.space;
    const { channels, motions } = this.layout;
    kernels.product(
      at(unforced) + 3 * motions * known.length,
      known.length,
      moved.length,
      known.length,
      at(known),
      at(moved),
    );
    kernels.product(at(drivesByForces), 3 * channels, moved.length, 3 * channels, at(this.solver.force), at(scratch));
    for (let k = 0; k < moved.length; k++) moved[k] += scratch[k];
  }

  /** Makes the step's end the present. */
  private keepEnd(): void {
    const { presentInputs, presentDisplacement, inputs } = this;
    for (let k = 0; k < presentInputs.length; k++) presentInputs[k] = inputs[2 * presentInputs.length + k];
    for (let j = 0; j < presentDisplacement.length; j++) presentDisplacement[j] = this.channels.endDisplacement[j];
  }

  private tracePath(step: Step): void {
    const { channels, presentDisplacement } = this;
    const { path, rated, count, folded, endDisplacement } = channels;
    const { motion, force } = this.solver;
    const { motions } = this.layout;
    for (let j = 0; j < count; j++) {
      path[4 * j] = presentDisplacement[j];
      traceCubic(motion, j, motions, folded[j] > 0, path, 4 * j);
      endDisplacement[j] =
        folded[j] > 0 ? path[4 * j] + (path[4 * j + 1] + path[4 * j + 2] + path[4 * j + 3]) : motion[2 * motions + j];
      channels.endVelocity[j] = (path[4 * j + 1] + 2 * path[4 * j + 2] + 3 * path[4 * j + 3]) / step.length;
      channels.startForce[j] = this.presentInputs[j] + folded[j] * path[4 * j];
      channels.endForce[j] = force[2 * count + j] + folded[j] * endDisplacement[j];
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
        FORCE_BASIS[0] * inputs[k] + FORCE_BASIS[3] * inputs[count + k] + FORCE_BASIS[6] * inputs[2 * count + k];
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
    const { known, rate } = this;
    const { squares } = this.problem.equations;
    this.motion.findSpeeds(rate, this.speeds);
    this.resolution.measure(rate);
    let strainSize = 0;
    for (let i = 0; i < squares.length; i++) if (squares[i] > 0) strainSize += known[i] * known[i];
    this.strainSize = strainSize;
  }
}
