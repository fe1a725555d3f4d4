import { fromRows, rowOf } from '../../linalg/matrix.js';
import { at, type Workspace } from '../../linalg/workspace.js';
import type { Archive } from '../archive.js';
import type { Channels } from '../channels.js';
import type { Problem, Step } from '../stepper.js';
import { DAMPING, WorkMeter } from '../work-meter.js';
import type { BlockMotion } from './block-motion.js';
import { FORCE_WEIGHTS } from './collocation.js';
import type { AbsorbedDashpot } from './ports.js';

const SIMPSON = Float64Array.of(1 / 6, 4 / 6, 1 / 6);
/** The slope of the parabola through the start, middle and end, at each of them, by the changes from the start. */
const SLOPE_BY_MIDDLE = Float64Array.of(4, 0, -4);
const SLOPE_BY_END = Float64Array.of(-1, 1, 3);

/**
 * The work of an exponential step, by Simpson's rule. A port's velocity comes from its displacements, so that a steady
 * force does exactly its work however fast the port vibrates.
 */
export class StepWork {
  readonly meter: WorkMeter;
  /** At the step's start, middle and end: the drives' displacements, the dashpots' velocities, the channels' displacements. */
  private readonly readings: Float64Array;
  private readonly dissipations = new Float64Array(3);
  private readonly count: number;

  /** `outputs` is where the output rows of the `Ports` lie in the workspace. */
  constructor(
    private readonly space: Workspace,
    private readonly problem: Problem,
    private readonly channels: Channels,
    private readonly dashpots: readonly AbsorbedDashpot[],
    private readonly motion: BlockMotion,
    private readonly outputs: number,
    private readonly width: number,
  ) {
    const { feed, elements } = channels;
    this.count = problem.drives.count + dashpots.length + channels.count;
    this.readings = space.vector(3 * this.count);
    this.meter = new WorkMeter(
      problem,
      [...elements.owners.map(({ element }) => element.interface), ...dashpots.map((dashpot) => dashpot.interface)],
      fromRows(
        [...elements.owners.map((_, j) => rowOf(feed, j)), ...dashpots.map((dashpot) => dashpot.feed)],
        feed.columns,
      ),
    );
  }

  /** Takes the state and rate from which the next step starts. */
  restart(state: number, rate: number): void {
    this.space.kernels.product(this.outputs, this.width, this.count, this.width, state, at(this.readings));
    this.dissipations[0] = this.motion.dissipation(rate);
  }

  /** `results` holds the middle and end states and then their rates; `inputs` the forces and then the drives at each node. */
  measure(step: Step, results: number, inputs: Float64Array): void {
    const { meter, readings, dissipations, count, width } = this;
    this.space.kernels.rowProducts(results, 2, this.outputs, count, width, at(readings) + count, count);
    dissipations[1] = this.motion.dissipation(results + 2 * width);
    dissipations[2] = this.motion.dissipation(results + 3 * width);
    for (let instant = 0; instant < 3; instant++) {
      this.placePorts(step, instant, inputs);
      meter.power[DAMPING] = dissipations[instant];
      meter.measure(step, SIMPSON[instant], 0.5 * instant);
    }
    meter.finishStep();
    dissipations[0] = dissipations[2];
    for (let k = 0; k < count; k++) readings[k] = readings[2 * count + k];
  }

  persist(archive: Archive): void {
    archive.arrays(this.readings, this.dissipations);
  }

  private placePorts(step: Step, instant: number, inputs: Float64Array): void {
    const { meter, readings, count, dashpots } = this;
    const channels = this.channels.count;
    const drives = meter.drive.length;
    const stride = channels + drives;
    const byMiddle = SLOPE_BY_MIDDLE[instant] / step.length;
    const byEnd = SLOPE_BY_END[instant] / step.length;
    for (let input = 0; input < stride; input++) {
      const k = input < channels ? drives + dashpots.length + input : input - channels;
      const speed = byMiddle * (readings[count + k] - readings[k]) + byEnd * (readings[2 * count + k] - readings[k]);
      let force = 0;
      for (let node = 0; node < 3; node++) force += FORCE_WEIGHTS[3 * instant + node] * inputs[node * stride + input];
      if (input < channels) {
        meter.force[input] = force;
        meter.speed[input] = speed;
      } else {
        meter.drive[k] = force;
        meter.driveSpeed[k] = speed;
      }
    }
    const { firstMotion } = this.problem.drives;
    for (let d = 0; d < dashpots.length; d++) {
      const { c, feed } = dashpots[d];
      let velocity = readings[instant * count + drives + d];
      meter.speed[channels + d] = velocity;
      for (let k = 0; k < feed.length; k++) velocity += feed[k] * meter.drive[firstMotion + 3 * k + 1];
      meter.force[channels + d] = c * velocity;
    }
  }
}
