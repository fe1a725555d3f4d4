import type { Kernels } from '../../linalg/kernels.js';
import { at, type Workspace } from '../../linalg/workspace.js';
import type { Drives } from '../../system/equations/drives.js';
import type { Archive } from '../archive.js';
import type { Channels } from '../channels.js';
import { InterfaceSolver } from '../interface-solver.js';
import type { Problem, Step } from '../stepper.js';
import { NODES } from './collocation.js';
import { removeCubicPart, traceCubic } from './node-motion.js';
import type { StepOperator } from './step-operator.js';

/** Finds the drives and the elements' forces at the nodes of an exponential step, and the ports' motion there. */
export class NodeForces {
  /** The channels' forces and then the drives: at each node, and at the present. */
  readonly inputs: Float64Array;
  readonly present: Float64Array;
  /** After `accept`: the drives' displacements at each node. */
  readonly moved: Float64Array;

  private readonly kernels: Kernels;
  private readonly drives: Drives;
  private readonly solver: InterfaceSolver;
  private readonly nodeDrives: Float64Array;
  private readonly presentDisplacement: Float64Array;
  private readonly at: Readonly<Record<'known' | 'free' | 'force' | 'moved', number>>;

  /** `known` is the stepper's present state, with room after it for the drives at each node. */
  constructor(
    space: Workspace,
    problem: Problem,
    private readonly channels: Channels,
    private readonly known: Float64Array,
  ) {
    const { drives } = problem;
    this.kernels = space.kernels;
    this.drives = drives;
    this.solver = new InterfaceSolver(space, channels, 3, problem);
    this.nodeDrives = known.subarray(known.length - 3 * drives.count);
    this.inputs = space.vector(3 * (channels.count + drives.count));
    this.present = space.vector(channels.count + drives.count);
    this.moved = space.vector(3 * drives.count);
    this.presentDisplacement = new Float64Array(channels.count);
    this.at = { known: at(known), free: at(this.solver.free), force: at(this.solver.force), moved: at(this.moved) };
  }

  /** Finds the present forces, given the channels' displacements and the velocities that their laws use. */
  restart(step: Step, displacements: Float64Array, velocities: Float64Array): void {
    const { solver } = this;
    const { count } = this.channels;
    for (let node = 0; node < 3; node++) {
      solver.times[node] = step.start;
      this.drives.evaluate(step.start, step.middle, this.nodeDrives, node * this.drives.count);
      solver.free.set(displacements.subarray(0, count), node * count);
      solver.free.set(velocities, 3 * count + node * velocities.length);
    }
    this.addFeed();
    solver.start();
    this.presentDisplacement.set(solver.motion.subarray(0, count));
    this.describe(step);
    this.keepEnd();
  }

  solve(step: Step, operator: StepOperator): boolean {
    const { solver, channels, drives } = this;
    const { free } = solver;
    for (let node = 0; node < 3; node++) {
      const time = node < 2 ? step.start + NODES[node] * step.length : step.end;
      solver.times[node] = time;
      drives.evaluate(time, step.middle, this.nodeDrives, node * drives.count);
    }
    let solved = true;
    channels.mobility = operator.flexibility.mobility;
    if (channels.count > 0) {
      const { length } = this.known;
      this.kernels.product(operator.unforcedAt, length, free.length, length, this.at.known, this.at.free);
      if (channels.feed.columns > 0) this.addFeed();
      for (let j = 0; j < channels.count; j++) {
        if (channels.folded[j] > 0) removeCubicPart(free, j, channels.count, this.presentDisplacement[j]);
      }
      solver.weigh();
      solved = solver.solve(operator.flexibility);
    }
    this.describe(step);
    return solved;
  }

  /** Call it while `known` still holds the step's start. */
  accept({ unforcedAt, drivesByForcesAt }: StepOperator): void {
    const { kernels, solver } = this;
    const { known, moved, force } = this.at;
    const rows = this.moved.length;
    const columns = this.known.length;
    kernels.product(unforcedAt + solver.free.length * columns, columns, rows, columns, known, moved);
    kernels.addRows(drivesByForcesAt, rows, solver.force.length, rows, force, moved);
    this.keepEnd();
    solver.holdLastNode();
  }

  persist(archive: Archive): void {
    archive.arrays(this.present, this.presentDisplacement);
    this.solver.persist(archive);
  }

  /** Adds the moving boundaries' part to the channels' motion at every node. */
  private addFeed(): void {
    const { channels, nodeDrives } = this;
    const { count, rated } = channels;
    const { free } = this.solver;
    for (let node = 0, first = 0; node < 3; node++, first += this.drives.count) {
      for (let j = 0; j < count; j++) free[node * count + j] += channels.fed(j, 0, nodeDrives, first);
      for (let r = 0; r < rated.length; r++)
        free[3 * count + node * rated.length + r] += channels.fed(rated[r], 1, nodeDrives, first);
    }
  }

  /** Gathers the inputs, and tells the channels their paths and their ends. */
  private describe(step: Step): void {
    const { channels, presentDisplacement, inputs, present, nodeDrives } = this;
    const { path, rated, count, folded, endDisplacement, endVelocity, startForce, endForce } = channels;
    const { motion, force } = this.solver;
    const drives = this.drives.count;
    for (let node = 0, k = 0; node < 3; node++) {
      for (let j = 0; j < count; j++) inputs[k++] = force[node * count + j];
      for (let d = 0; d < drives; d++) inputs[k++] = nodeDrives[node * drives + d];
    }
    for (let j = 0, k = 0; j < count; j++, k += 4) {
      path[k] = presentDisplacement[j];
      traceCubic(motion, j, count, folded[j] > 0, path, k);
      endDisplacement[j] = folded[j] > 0 ? path[k] + (path[k + 1] + path[k + 2] + path[k + 3]) : motion[2 * count + j];
      endVelocity[j] = (path[k + 1] + 2 * path[k + 2] + 3 * path[k + 3]) / step.length;
      startForce[j] = present[j] + folded[j] * path[k];
      endForce[j] = force[2 * count + j] + folded[j] * endDisplacement[j];
    }
    for (let r = 0; r < rated.length; r++) endVelocity[rated[r]] = motion[motion.length - rated.length + r];
    channels.keepTangent();
  }

  /** Makes the step's end the present. */
  private keepEnd(): void {
    const { present, presentDisplacement, inputs } = this;
    const { endDisplacement } = this.channels;
    for (let k = 0; k < present.length; k++) present[k] = inputs[2 * present.length + k];
    for (let j = 0; j < presentDisplacement.length; j++) presentDisplacement[j] = endDisplacement[j];
  }
}
