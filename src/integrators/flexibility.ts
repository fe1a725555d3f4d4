import { at, type Workspace } from '../linalg/workspace.js';
import type { Archive } from './archive.js';

/**
 * The sizes of an interface problem. Its motions are each node's displacements, in the order of the forces, and then
 * each node's velocities of the channels that use them.
 */
export interface InterfaceSizes {
  readonly motions: number;
  readonly forces: number;
  /** The entries of the tangent other than each force's stiffness along its own displacement. */
  readonly couplings: number;
}

/** How the channels' motion y answers their forces g over one step length: y = y₀ − H g. */
export class Flexibility {
  /** H, with a row for each motion. */
  readonly open: Float64Array;
  /** S = (I + H D)⁻¹ H: the same with a tangent D in place. It is kept up by changes of rank one. */
  readonly closed: Float64Array;
  readonly closedAt: number;
  /** The size of S's diagonal. */
  readonly own: Float64Array;
  /** The entries of D. */
  readonly stiffness: Float64Array;
  readonly couplings: Float64Array;
  /** For each channel, the speed that a unit force gives the structure over the step, in the energy norm. */
  readonly mobility: Float64Array;
  /** How much the changes to S may have magnified its round-off. */
  wear = 0;

  constructor(space: Workspace, sizes: InterfaceSizes, channels: number) {
    this.open = space.vector(sizes.motions * sizes.forces);
    this.closed = space.vector(sizes.motions * sizes.forces);
    this.closedAt = at(this.closed);
    this.own = space.vector(sizes.forces);
    this.stiffness = space.vector(sizes.forces);
    this.couplings = space.vector(sizes.couplings);
    this.mobility = space.vector(channels);
  }

  /** The room that one takes in a workspace. */
  static size({ motions, forces, couplings }: InterfaceSizes): number {
    return 2 * motions * forces + couplings + 3 * forces + 8;
  }

  /** Takes the tangent out, as is needed after writing `open`. */
  reset(): void {
    this.closed.set(this.open);
    this.stiffness.fill(0);
    this.couplings.fill(0);
    this.wear = 0;
    this.readDiagonal();
  }

  readDiagonal(): void {
    const { own, closed } = this;
    for (let i = 0; i < own.length; i++) own[i] = Math.abs(closed[i * own.length + i]);
  }

  persist(archive: Archive): void {
    archive.arrays(this.closed, this.own, this.stiffness, this.couplings);
    this.wear = archive.number(this.wear);
  }
}
