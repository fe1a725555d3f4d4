import { fromRows, times } from '../../linalg/matrix.js';
import { at, Workspace } from '../../linalg/workspace.js';
import type { Archive } from '../archive.js';
import { Channels } from '../channels.js';
import { InterfaceSolver } from '../interface-solver.js';
import { keptOperators, OperatorCache } from '../operator-cache.js';
import type { ModalMotion, Problem, Step, Stepper } from '../stepper.js';
import type { WorkMeter } from '../work-meter.js';
import { BlockMotion } from './block-motion.js';
import { FORCE_BASIS } from './collocation.js';
import { type ComplexModes, toBlockRows } from './complex-modes.js';
import type { ExactPart } from './exact-system.js';
import { NodeForces } from './node-forces.js';
import { OperatorBuilder } from './operator-builder.js';
import { formPorts, type Ports } from './ports.js';
import { Resolution } from './resolution.js';
import { type Layout, layoutOf, StepOperator } from './step-operator.js';
import { StepWork } from './step-work.js';

/** A force that misses the parabola by δ at the step's start misses it by at most this part of δ on average. */
const MEAN_DEFECT = 0.07;

/**
 * Advances the linear part exactly, with the springs and the stuck joints folded into it. The loads and what remains of
 * the elements' forces are a parabola over the step, found at Radau's points, which damp what is too stiff to follow.
 * The error is the effect of how far that parabola misses the known forces at the step's start.
 */
export class Exponential implements Stepper {
  readonly errorOrder = 4;
  readonly channels: Channels;
  readonly meter: WorkMeter;
  readonly errors: Float64Array;
  readonly squaredSpeeds: Float64Array;
  readonly velocities: Float64Array;
  readonly relaxation = new Float64Array(0);
  strainSize = 0;
  longestStep = Infinity;

  private readonly space: Workspace;
  private readonly layout: Layout;
  private readonly modes: ComplexModes;
  private readonly ports: Ports;
  private readonly forces: NodeForces;
  private readonly builder: OperatorBuilder;
  private readonly operators: OperatorCache<StepOperator>;
  private readonly motion: BlockMotion;
  private readonly work: StepWork;
  private readonly resolution: Resolution;
  /** The present state, and then the drives at each node of the step being tried. */
  private readonly known: Float64Array;
  /** The last step's start state, and then the blocks' forces at each of its nodes. */
  private readonly terms: Float64Array;
  /** Its middle and end states, and then their rates. */
  private readonly results: Float64Array;
  private readonly defect: Float64Array;
  private readonly scratch: Float64Array;
  /** Where those lie in the workspace, with the ports' inputs, the present rate, and the forces at the nodes. */
  private readonly at: Readonly<
    Record<
      'known' | 'terms' | 'results' | 'defect' | 'scratch' | 'inputRows' | 'rate' | 'inputs' | 'strainForm',
      number
    >
  >;

  constructor(
    private readonly problem: Problem,
    { modes, absorbed, dashpots }: ExactPart,
  ) {
    const { equations, counters, tolerance } = problem;
    const channels = new Channels(problem, (_, index) => !absorbed[index]);
    const ports = formPorts(equations, modes, channels, dashpots);
    const layout = layoutOf(modes, channels, problem.drives.count);
    const capacity = keptOperators(StepOperator.size(layout));
    const space = new Workspace(
      (layout.width + 12) * (3 * ports.inputs.rows + dashpots.length + 20) +
        capacity * StepOperator.size(layout) +
        OperatorBuilder.size(layout) +
        BlockMotion.size(modes) +
        InterfaceSolver.size(layout.interface),
    );
    [this.space, this.layout, this.modes, this.channels, this.ports] = [space, layout, modes, channels, ports];
    this.known = space.vector(layout.known);
    this.terms = space.vector(4 * layout.width);
    this.results = space.vector(4 * layout.width);
    this.defect = space.vector(ports.inputs.rows);
    this.scratch = space.vector(2 * layout.width);
    this.forces = new NodeForces(space, problem, channels, this.known);
    this.motion = new BlockMotion(space, equations, modes);
    this.resolution = new Resolution(space, channels, modes, ports, this.motion.amplitudesAt, tolerance.tol);
    this.builder = new OperatorBuilder(space, layout, modes, channels, this.resolution, ports);
    this.operators = new OperatorCache(
      capacity,
      () => new StepOperator(space, layout),
      (operator, length) => this.builder.form(operator, length),
      counters,
    );
    this.work = new StepWork(space, problem, channels, dashpots, this.motion, this.forces.inputs, ports);
    this.meter = this.work.meter;
    this.errors = new Float64Array(equations.clusters.length);
    this.squaredSpeeds = this.motion.squaredSpeeds;
    this.velocities = this.motion.velocities;
    // Twice the strain energy, but for the slight coupling of complex modes.
    const strainForm = space.vector(3 * modes.room);
    strainForm.set(equations.squares.map(Math.sign));
    this.at = {
      known: at(this.known),
      terms: at(this.terms),
      results: at(this.results),
      defect: at(this.defect),
      scratch: at(this.scratch),
      inputRows: at(space.copy(ports.inputs)),
      rate: at(this.results) + 3 * layout.width,
      inputs: at(this.forces.inputs),
      strainForm: at(strainForm),
    };
  }

  setMotion(q: Float64Array, v: Float64Array): void {
    const byDisplacement = toBlockRows(this.modes, fromRows([q]), 'ofDisplacement').data;
    const byVelocity = toBlockRows(this.modes, fromRows([v]), 'ofVelocity').data;
    this.known.set(byDisplacement.map((value, k) => value + byVelocity[k]));
  }

  restart(step: Step): void {
    const { known, ports, forces } = this;
    const { heap, kernels } = this.space;
    const { room, width } = this.layout;
    const { rate, inputRows } = this.at;
    forces.restart(step, times(ports.displacements, known), times(ports.velocities, known));
    for (let i = 0; i < this.modes.blocks.length; i++) {
      const block = this.modes.blocks[i];
      heap[rate + i] = block[0] * known[i] + block[1] * known[room + i];
      heap[rate + room + i] = block[2] * known[i] + block[3] * known[room + i];
    }
    kernels.addRows(inputRows, width, forces.present.length, width, at(forces.present), rate);
    this.measureMotion();
    this.work.restart(this.at.known);
  }

  attempt(step: Step): boolean {
    const operator = this.operators.for(step);
    const solved = this.forces.solve(step, operator);
    this.estimateError(operator);
    this.resolution.findSlack(operator.resolvingAt);
    return solved;
  }

  accept(step: Step): void {
    const { kernels } = this.space;
    const { room, width } = this.layout;
    const { known, terms, results, inputRows, inputs } = this.at;
    const operator = this.operators.for(step);
    const count = this.defect.length;
    this.forces.accept(operator);
    kernels.copy(known, width, terms);
    for (let node = 0; node < 3; node++) {
      kernels.sumRows(inputRows, width, count, width, inputs + node * count, terms + (node + 1) * width);
    }
    kernels.blockProducts(operator.forcedAt, room, 4, 4, terms, results);
    kernels.copy(results + width, width, known);
    this.measureMotion();
    this.work.measure(step, results, this.forces.moved);
    this.longestStep = this.resolution.longestStep(step, operator.resolvingAt, this.problem.tolerance);
  }

  motionAt(step: Step, fraction: number, into: ModalMotion): void {
    const { known, rate, scratch } = this.at;
    if (fraction === 1) this.motion.read(known, rate, into);
    else {
      this.builder.propagator.apply(step.length, fraction, this.terms, this.scratch);
      this.motion.read(scratch, scratch + this.layout.width, into);
    }
  }

  workAt(step: Step, fraction: number, into: Float64Array): void {
    this.work.workAt(step, fraction, this.at.scratch, into);
  }

  forget(): void {
    this.operators.forget();
  }

  persist(archive: Archive): void {
    archive.arrays(this.known, this.results);
    this.longestStep = archive.number(this.longestStep);
    for (const part of [this.forces, this.work, this.operators]) part.persist(archive);
    this.measureMotion();
  }

  private estimateError({ squaredMobilityAt }: StepOperator): void {
    const { defect, scratch, errors } = this;
    const { inputs, present } = this.forces;
    const { room, width } = this.layout;
    const { clusters } = this.problem.equations;
    const count = defect.length;
    for (let k = 0; k < count; k++) {
      const parabola =
        FORCE_BASIS[0] * inputs[k] + FORCE_BASIS[3] * inputs[count + k] + FORCE_BASIS[6] * inputs[2 * count + k];
      defect[k] = MEAN_DEFECT * (present[k] - parabola);
    }
    this.space.kernels.sumRows(this.at.inputRows, width, count, width, this.at.defect, this.at.scratch);
    const total = this.space.kernels.blockForms(squaredMobilityAt, room, 1, this.at.scratch, this.at.scratch + width);
    if (errors.length === 1) errors[0] = total;
    else {
      for (let c = 0, i = width; c < errors.length; c++) {
        errors[c] = 0;
        for (const end = i + clusters[c].size; i < end; i++) errors[c] += scratch[i];
      }
    }
  }

  private measureMotion(): void {
    const { known, rate, strainForm, scratch } = this.at;
    this.motion.measure(rate);
    this.strainSize = this.space.kernels.blockForms(strainForm, this.layout.room, 1, known, scratch);
  }
}
