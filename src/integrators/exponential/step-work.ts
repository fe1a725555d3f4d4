import { fromRows, type Matrix, rowOf } from '../../linalg/matrix.js';
import { at, type Workspace } from '../../linalg/workspace.js';
import type { Archive } from '../archive.js';
import type { Channels } from '../channels.js';
import type { Problem, Step } from '../stepper.js';
import { DAMPING, EXTERNAL, INTERFACES, WorkMeter } from '../work-meter.js';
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
  private readonly squares = new Float64Array(3);
  private readonly dashpotRows: Matrix;
  private readonly displacementRows: number;
  private readonly displacements: Float64Array;
  /** The fraction of the step that the meter is being given. */
  private fraction = 0;

  /** `inputs` is where the stepper keeps the channels' forces and then the drives, at each node. */
  constructor(
    private readonly space: Workspace,
    private readonly problem: Problem,
    private readonly channels: Channels,
    private readonly dashpots: readonly AbsorbedDashpot[],
    private readonly motion: BlockMotion,
    private readonly inputs: Float64Array,
    ports: Ports,
  ) {
    const { feed, elements } = channels;
    this.drivePath = new Float64Array(4 * problem.drives.count);
    this.velocities = space.vector(3 * dashpots.length);
    this.dashpotRows = { ...ports.dashpots, data: space.copy(ports.dashpots) };
    this.displacementRows = at(space.copy(ports.displacements));
    this.displacements = space.vector(ports.displacements.rows);
    this.meter = new WorkMeter(
      problem,
      [...elements.owners.map(({ element }) => element.interface), ...dashpots.map((dashpot) => dashpot.interface)],
      fromRows(
        [...elements.owners.map((_, j) => rowOf(feed, j)), ...dashpots.map((dashpot) => dashpot.feed)],
        feed.columns,
      ),
    );
  }

  /** Takes the state from which the next step starts, as the end of a step before it. */
  restart(state: number): void {
    const { data, rows, columns } = this.dashpotRows;
    this.readDisplacements(state);
    this.drivePath.fill(0);
    for (let d = 0; d < this.meter.drive.length; d++)
      this.drivePath[4 * d] = this.displacements[this.channels.count + d];
    this.space.kernels.product(at(data), columns, rows, columns, state, at(this.velocities) + 2 * rows);
    this.dissipations[2] = this.motion.dissipation;
  }

  /** `results` holds the middle and end states and then their rates, and `moved` the drives' displacements at each node. */
  measure(step: Step, results: number, moved: Float64Array): void {
    const { meter, velocities, dissipations, drivePath } = this;
    const { data, rows, columns } = this.dashpotRows;
    const drives = meter.drive.length;
    for (let k = 0; k < rows; k++) velocities[k] = velocities[2 * rows + k];
    if (rows > 0) this.space.kernels.rowProducts(results, 2, at(data), rows, columns, at(velocities) + rows, rows);
    dissipations[0] = dissipations[2];
    dissipations[2] = this.motion.dissipation;
    this.motion.measureDissipation(results + 2 * columns);
    dissipations[1] = this.motion.dissipation;
    for (let k = 0; k < 4 * drives; k += 4) {
      drivePath[k] += drivePath[k + 1] + drivePath[k + 2] + drivePath[k + 3];
      traceCubic(moved, k / 4, drives, false, drivePath, k);
    }
    if (rows === 0 && this.channels.feed.columns === 0) this.sumPortWork(step);
    else this.integrate(step, 1, meter.increment);
    meter.finishStep();
  }

  /** The work up to a fraction of the last step, where the state is the given one. */
  workAt(step: Step, fraction: number, state: number, into: Float64Array): void {
    const { meter, channels, displacements, drivePath } = this;
    this.integrate(step, fraction, into);
    for (let term = 0; term < into.length; term++) into[term] += meter.total[term] - meter.increment[term];
    // The ports have strayed from their cubics, against the present forces. The meter takes that as a velocity for unit time.
    this.readDisplacements(state);
    for (let j = 0; j < channels.count; j++) {
      meter.speed[j] = displacements[j] + channels.fed(j, 0, meter.drive, 0) - channels.displacementAt(j, fraction);
    }
    meter.speed.fill(0, channels.count);
    for (let d = 0, k = 0; d < meter.drive.length; d++, k += 4) {
      const onCubic =
        drivePath[k] + fraction * (drivePath[k + 1] + fraction * (drivePath[k + 2] + fraction * drivePath[k + 3]));
      meter.driveSpeed[d] = displacements[channels.count + d] - onCubic;
    }
    meter.addPortPower(into);
  }

  persist(archive: Archive): void {
    archive.arrays(this.velocities, this.dissipations, this.drivePath);
  }

  /** Radau's rule from the step's start to a fraction of it, which is exact for these polynomials. */
  private integrate(step: Step, upTo: number, sum: Float64Array): void {
    const { meter } = this;
    const { power } = meter;
    for (let term = 0; term < sum.length; term++) sum[term] = 0;
    for (let node = 0; node < 3; node++) {
      this.fraction = upTo * NODES[node];
      for (let term = 0; term < sum.length; term++) power[term] = 0;
      this.placePorts(step);
      power[DAMPING] = this.parabola(this.dissipations, 0, 1);
      meter.addPower();
      for (let term = 0; term < sum.length; term++) sum[term] += upTo * NODE_WEIGHTS[node] * step.length * power[term];
    }
  }

  /** What `integrate` comes to over a whole step with no dashpot and no moving boundary, at a fraction of its cost. */
  private sumPortWork(step: Step): void {
    const { meter, inputs, dissipations, drivePath } = this;
    const { count, path } = this.channels;
    const { increment } = meter;
    const stride = count + meter.drive.length;
    for (let term = 0; term < increment.length; term++) increment[term] = 0;
    increment[DAMPING] = (step.length * (dissipations[0] + 4 * dissipations[1] + dissipations[2])) / 6;
    for (let port = 0; port < stride; port++) {
      const cubic = port < count ? path : drivePath;
      const k = 4 * (port < count ? port : port - count);
      let work = 0;
      for (let node = 0; node < 3; node++) {
        const slope = cubic[k + 1] + NODES[node] * (2 * cubic[k + 2] + 3 * NODES[node] * cubic[k + 3]);
        work += NODE_WEIGHTS[node] * inputs[node * stride + port] * slope;
      }
      increment[port < count ? INTERFACES + meter.interfaces[port] : EXTERNAL] += work;
    }
  }

  private readDisplacements(state: number): void {
    const { columns } = this.dashpotRows;
    this.space.kernels.product(
      this.displacementRows,
      columns,
      this.displacements.length,
      columns,
      state,
      at(this.displacements),
    );
  }

  private placePorts(step: Step): void {
    const { meter, channels, inputs, drivePath, fraction } = this;
    const { count, path } = channels;
    const stride = count + meter.drive.length;
    const first = FORCE_BASIS[0] + fraction * (FORCE_BASIS[1] + fraction * FORCE_BASIS[2]);
    const second = FORCE_BASIS[3] + fraction * (FORCE_BASIS[4] + fraction * FORCE_BASIS[5]);
    const third = 1 - first - second;
    const ofLinear = 1 / step.length;
    const ofSquare = 2 * fraction * ofLinear;
    const ofCube = 3 * fraction * fraction * ofLinear;
    for (let j = 0; j < count; j++) {
      meter.force[j] = first * inputs[j] + second * inputs[stride + j] + third * inputs[2 * stride + j];
      meter.speed[j] = ofLinear * path[4 * j + 1] + ofSquare * path[4 * j + 2] + ofCube * path[4 * j + 3];
    }
    for (let d = 0, k = count; k < stride; d++, k++) {
      meter.drive[d] = first * inputs[k] + second * inputs[stride + k] + third * inputs[2 * stride + k];
      meter.driveSpeed[d] =
        ofLinear * drivePath[4 * d + 1] + ofSquare * drivePath[4 * d + 2] + ofCube * drivePath[4 * d + 3];
    }
    if (channels.feed.columns > 0) for (let j = 0; j < count; j++) meter.speed[j] -= channels.fed(j, 1, meter.drive, 0);
    if (this.dashpots.length > 0) this.placeDashpots();
  }

  private placeDashpots(): void {
    const { meter, dashpots } = this;
    const { firstMotion } = this.problem.drives;
    for (let d = 0, port = this.channels.count; d < dashpots.length; d++, port++) {
      const { c, feed } = dashpots[d];
      let velocity = this.parabola(this.velocities, d, dashpots.length);
      meter.speed[port] = velocity;
      for (let k = 0; k < feed.length; k++) velocity += feed[k] * meter.drive[firstMotion + 3 * k + 1];
      meter.force[port] = c * velocity;
      // The square of a parabola falls short of a vibration's at every step, where the parabola of its squares does not.
      for (let k = 0; k < 3; k++) this.squares[k] = this.velocities[k * dashpots.length + d] ** 2;
      meter.power[INTERFACES + meter.interfaces[port]] +=
        c * (this.parabola(this.squares, 0, 1) - meter.speed[port] ** 2);
    }
  }

  /** The parabola through values at the step's start, middle and end, which lie `stride` apart. */
  private parabola(values: Float64Array, first: number, stride: number): number {
    const start = values[first];
    const end = values[first + 2 * stride];
    return (
      start + this.fraction * (end - start + (1 - this.fraction) * (4 * values[first + stride] - 2 * (start + end)))
    );
  }
}
