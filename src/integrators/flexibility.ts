import type { Workspace } from '../linalg/workspace.js';
import type { Archive } from './archive.js';

/** The sizes of an interface problem: the motions that the laws see, their forces, and the entries of their tangent. */
export interface InterfaceSizes {
  readonly motions: number;
  readonly forces: number;
  readonly entries: number;
}

/** How the channels' motion y answers their forces g over one step length: y = y₀ − H g. */
export class Flexibility {
  /** H, with a row for each motion. */
  readonly open: Float64Array;
  /** S = (I + H D)⁻¹ H: the same with a tangent D in place. It is kept up by changes of rank one. */
  readonly closed: Float64Array;
  /** The entries of D, by displacement and by velocity. */
  readonly stiffness: Float64Array;
  readonly damping: Float64Array;
  /** For each channel, the speed that a unit force gives the structure over the step, in the energy norm. */
  readonly mobility: Float64Array;
  /** How much the changes to S may have magnified its round-off. */
  wear = 0;

  constructor(space: Workspace, sizes: InterfaceSizes, channels: number) {
    this.open = space.vector(sizes.motions * sizes.forces);
    this.closed = space.vector(sizes.motions * sizes.forces);
    this.stiffness = space.vector(sizes.entries);
    this.damping = space.vector(sizes.entries);
    this.mobility = space.vector(channels);
  }

  /** The room that one takes in a workspace. */
  static size({ motions, forces, entries }: InterfaceSizes): number {
    return 2 * motions * forces + 2 * entries + forces + 8;
  }

  /** Takes the tangent out, as is needed after writing `open`. */
  reset(): void {
    this.closed.set(this.open);
    this.stiffness.fill(0);
    this.damping.fill(0);
    this.wear = 0;
  }

  persist(archive: Archive): void {
    archive.arrays(this.closed, this.stiffness, this.damping);
    this.wear = archive.number(this.wear);
  }
}
