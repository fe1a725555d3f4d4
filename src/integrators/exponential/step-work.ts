import { fromRows, type Matrix, rowOf } from '../../linalg/matrix.js';
import { at, type Workspace } from '../../linalg/workspace.js';
import type { Archive } from '../archive.js';
import type { Channels } from '../channels.js';
import type { Problem, Step } from '../stepper.js';
import { DAMPING, WorkMeter } from '../work-meter.js';
import type { BlockMotion } from './block-motion.js';
import { FORCE_BASIS, NODE_WEIGHTS, NODES } from './collocation.js';
import { traceCubic } from './node-motion.js';
import type { AbsorbedDashpot, Ports } from './ports.js';

/**
 * The work of an exponential step. A port's comes from its force and its cubic, however fast it vibrates. Dissipation
 * comes from the parabola through its values at the step's start, middle and end.
 */
export class StepWork {
  readonly meter: WorkMeter;
  /** For each drive, the cubic of its displacement. */
  private readonly drivePath: Float64Array;
  /** At the step's start, middle and end: the dashpots' velocities, and the bodies' dissipation. */
  private readonly velocities: Float64Array;
  private readonly dissipations = new Float64Array(3);
  private readonly dashpotRows: Matrix;
  private readonly driveRows: number;

  constructor(
    private readonly space: Workspace,
    private readonly problem: Problem,
    private readonly channels: Channels,
    private readonly dashpots: readonly AbsorbedDashpot[],
    private readonly motion: BlockMotion,
    ports: Ports,
  ) {
    const { feed, elements } = channels;
    this.drivePath = new Float64Array(4 * problem.drives.count);
    this.velocities = space.vector(3 * dashpots.length + problem.drives.count);
    this.dashpotRows = { ...ports.dashpots, data: space.copy(ports.dashpots) };
    this.driveRows = at(space.copy(ports.displacements)) + channels.count * ports.displacements.columns;
    this.meter = new WorkMeter(
      problem,
      [...elements.owners.map(({ element }) => element.interface), ...dashpots.map((dashpot) => dashpot.interface)],
      fromRows([...elements.owners.map((_, j) => rowOf(feed, j)), ...dashpots.map((dashpot) => dashpot.feed)], feed.columns),
    );
  }

  /** Takes the state and rate from which the next step starts. */
  restart(state: number, rate: number): void {
    const { velocities, drivePath } = this;
    const { data, rows, columns } = this.dashpotRows;
    const { kernels } = this.space;
    kernels.product(this.driveRows, columns, drivePath.length / 4, columns, state, at(velocities));
    for (let d = 0; 4 * d < drivePath.length; d++) drivePath[4 * d] = velocities[d];
    kernels.product(at(data), columns, rows, columns, state, at(velocities));
    this.dissipations[0] = this.motion.dissipation(rate);
  }

  /**
   * `results` holds the middle and end states and then their rates; `inputs` the channels' forces and then the drives,
   * at each node; and `moved` the drives' displacements at each node.
   */
  measure(step: Step, results: number, inputs: Float64Array, moved: Float64Array): void {
    const { meter, velocities, dissipations, drivePath } = this;
    const { data, rows, columns } = this.dashpotRows;
    const drives = meter.drive.length;
    if (rows > 0) this.space.kernels.rowProducts(results, 2, at(data), rows, columns, at(velocities) + rows, rows);
    dissipations[1] = this.motion.dissipation(results + 2 * columns);
    dissipations[2] = this.motion.dissipation(results + 3 * columns);
    for (let d = 0; d < drives; d++) traceCubic(moved, d, drives, false, drivePath, 4 * d);
    for (let node = -1; node < 3; node++) {
      const fraction = node < 0 ? 0 : NODES[node];
      this.placePorts(step, node, inputs);
      meter.power[DAMPING] = parabola(dissipations, 0, 1, fraction);
      meter.measure(step, node < 0 ? 0 : NODE_WEIGHTS[node], fraction);
    }
    meter.finishStep();
    dissipations[0] = dissipations[2];
    for (let k = 0; k < rows; k++) velocities[k] = velocities[2 * rows + k];
    for (let d = 0; d < drives; d++) drivePath[4 * d] = moved[2 * drives + d];
  }

  persist(archive: Archive): void {
    archive.arrays(this.velocities, this.dissipations, this.drivePath);
  }

  /** Gives the meter the ports at a node, or at the step's start for −1. */
  private placePorts(step: Step, node: number, inputs: Float64Array): void {
    const { meter, channels, dashpots } = this;
    const { count } = channels;
    const stride = count + meter.drive.length;
    const fraction = node < 0 ? 0 : NODES[node];
    for (let input = 0; input < stride; input++) {
      const force =
        node < 0
          ? FORCE_BASIS[0] * inputs[input] + FORCE_BASIS[3] * inputs[stride + input] + FORCE_BASIS[6] * inputs[2 * stride + input]
          : inputs[node * stride + input];
      const k = input < count ? input : input - count;
      const path = input < count ? channels.path : this.drivePath;
      (input < count ? meter.force : meter.drive)[k] = force;
      (input < count ? meter.speed : meter.driveSpeed)[k] = (path[4 * k + 1] + fraction * (2 * path[4 * k + 2] + 3 * fraction * path[4 * k + 3])) / step.length;
    }
    if (channels.feed.columns > 0) for (let j = 0; j < count; j++) meter.speed[j] -= channels.fed(j, 1, meter.drive, 0);
    const { firstMotion } = this.problem.drives;
    for (let d = 0; d < dashpots.length; d++) {
      const { c, feed } = dashpots[d];
      let velocity = parabola(this.velocities, d, dashpots.length, fraction);
      meter.speed[count + d] = velocity;
      for (let k = 0; k < feed.length; k++) velocity += feed[k] * meter.drive[firstMotion + 3 * k + 1];
      meter.force[count + d] = c * velocity;
    }
  }
}

/** The parabola through values at the step's start, middle and end, which lie `stride` apart. */
function parabola(values: Float64Array, at: number, stride: number, fraction: number): number {
  const [start, middle, end] = [values[at], values[at + stride], values[at + 2 * stride]];
  return start + fraction * (end - start + (1 - fraction) * (4 * middle - 2 * start - 2 * end));
}
