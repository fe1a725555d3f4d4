import { even } from '../../linalg/kernels.js';
import { at, type Workspace } from '../../linalg/workspace.js';

/** One instant within a step. */
export class Stage {
  time = 0;
  /** The state [q, u, v, z]: modal displacement, channel displacement, modal velocity and viscoelastic histories. */
  readonly state: Float64Array;
  readonly drives: Float64Array;
  /** The elements' forces. */
  readonly force: Float64Array;
  readonly stateAt: number;
  readonly rateAt: number;
  readonly drivesAt: number;
  readonly pullAt: number;

  /**
   * `rate` is the state's rate of change, and `pull` the modal accelerations that the elements give where they are
   * explicit. Every stage's lies right after the one before, so that one product can combine them.
   */
  constructor(
    private readonly space: Workspace,
    readonly rate: Float64Array,
    readonly pull: Float64Array,
    drives: number,
    channels: number,
  ) {
    this.state = space.vector(rate.length);
    this.drives = space.vector(drives);
    this.force = space.vector(channels);
    this.stateAt = at(this.state);
    this.rateAt = at(rate);
    this.drivesAt = at(this.drives);
    this.pullAt = at(pull);
  }

  copyFrom(other: Stage): void {
    const { kernels } = this.space;
    // The state, the drives and the forces lie together.
    kernels.copy(other.stateAt, this.rate.length + even(this.drives.length) + this.force.length, this.stateAt);
    kernels.copy(other.rateAt, this.rate.length, this.rateAt);
    this.time = other.time;
  }
}
