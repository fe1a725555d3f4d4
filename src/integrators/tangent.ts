import { at, type Workspace } from '../linalg/workspace.js';
import type { Channels } from './channels.js';
import type { Flexibility, InterfaceSizes } from './flexibility.js';

/** S is formed afresh once its round-off may have grown this many times. */
const MOST_WEAR = 1e6;
const LEAST_PIVOT = 1e-9;

/** The sizes of the problem at so many nodes. A node's motions are every displacement and then the velocities that matter. */
export function interfaceSizes({ count, rated, elements }: Channels, nodes: number): InterfaceSizes {
  return {
    motions: nodes * (count + rated.length),
    forces: nodes * count,
    entries: nodes * elements.entryColumn.length,
  };
}

/** The elements' tangent at every node, and the upkeep of the one that a `Flexibility` holds. */
export class Tangent {
  readonly stiffness: Float64Array;
  readonly damping: Float64Array;
  private readonly sizes: InterfaceSizes;
  /** Force i has the entries from `rowStart[i]`. Each has the index of a displacement, and of its velocity or −1. */
  private readonly rowStart: Int32Array;
  private readonly displacement: Int32Array;
  private readonly velocity: Int32Array;
  /** For each entry, the force of the channel whose motion it takes. */
  private readonly ownForce: Int32Array;
  private readonly row: Float64Array;
  private readonly column: Float64Array;

  constructor(
    private readonly space: Workspace,
    channels: Channels,
    nodes: number,
  ) {
    const { count, rated, elements } = channels;
    this.sizes = interfaceSizes(channels, nodes);
    const { motions, forces, entries } = this.sizes;
    this.stiffness = new Float64Array(entries);
    this.damping = new Float64Array(entries);
    this.rowStart = new Int32Array(forces + 1).fill(entries);
    this.displacement = new Int32Array(entries);
    this.velocity = new Int32Array(entries);
    this.ownForce = new Int32Array(entries);
    for (let node = 0; node < nodes; node++) {
      const [firstEntry, firstMotion] = [(node * entries) / nodes, (node * motions) / nodes];
      for (let j = 0; j < count; j++) this.rowStart[node * count + j] = firstEntry + elements.rowStart[j];
      for (const [e, j] of elements.entryColumn.entries()) {
        this.displacement[firstEntry + e] = firstMotion + j;
        this.ownForce[firstEntry + e] = node * count + j;
        this.velocity[firstEntry + e] = rated.includes(j) ? firstMotion + count + rated.indexOf(j) : -1;
      }
    }
    this.row = space.vector(forces);
    this.column = space.vector(motions);
  }

  /** result = base + D (to − from), with the D that `held` holds. */
  linearise(held: Flexibility, base: Float64Array, from: Float64Array, to: Float64Array, result: Float64Array): void {
    const { rowStart, displacement, velocity } = this;
    const { stiffness, damping } = held;
    for (let i = 0, e = 0; i < result.length; i++) {
      let sum = base[i];
      for (; e < rowStart[i + 1]; e++) {
        sum += stiffness[e] * (to[displacement[e]] - from[displacement[e]]);
        if (velocity[e] >= 0) sum += damping[e] * (to[velocity[e]] - from[velocity[e]]);
      }
      result[i] = sum;
    }
  }

  /**
   * Brings into S each row of the tangent that has changed enough to slow Newton's method by more than `slowest` an
   * iteration. A soft element's never has. False where the tangent makes the problem singular.
   */
  refresh(held: Flexibility, slowest: number): boolean {
    if (held.wear > MOST_WEAR) held.reset();
    const { rowStart, displacement, velocity, stiffness, damping } = this;
    const { closed } = held;
    const { forces } = this.sizes;
    for (let i = 0, e = 0; i < forces; i++) {
      let effect = 0;
      for (; e < rowStart[i + 1]; e++) {
        // Measured by the flexibility of the motion's own channel, which the coupling between two cannot exceed.
        const own = this.ownForce[e];
        effect += Math.abs((stiffness[e] - held.stiffness[e]) * closed[displacement[e] * forces + own]);
        if (velocity[e] >= 0) effect += Math.abs((damping[e] - held.damping[e]) * closed[velocity[e] * forces + own]);
      }
      if (effect > slowest && !this.replaceRow(held, i)) return false;
    }
    return true;
  }

  /** The Sherman-Morrison formula. */
  private replaceRow(held: Flexibility, i: number): boolean {
    const { rowStart, displacement, velocity, row, column } = this;
    const { motions, forces } = this.sizes;
    const { closed } = held;
    for (let e = rowStart[i]; e < rowStart[i + 1]; e++) {
      const byDisplacement = this.stiffness[e] - held.stiffness[e];
      const byVelocity = velocity[e] < 0 ? 0 : this.damping[e] - held.damping[e];
      const first = displacement[e] * forces;
      const second = Math.max(velocity[e], 0) * forces;
      for (let k = 0; k < forces; k++) {
        row[k] = (e > rowStart[i] ? row[k] : 0) + byDisplacement * closed[first + k] + byVelocity * closed[second + k];
      }
      held.stiffness[e] = this.stiffness[e];
      held.damping[e] = this.damping[e];
    }
    const pivot = 1 + row[i];
    if (!(Math.abs(pivot) > LEAST_PIVOT && Number.isFinite(pivot))) {
      held.reset();
      return false;
    }
    held.wear += 1 / Math.abs(pivot);
    for (let k = 0; k < motions; k++) column[k] = -closed[k * forces + i] / pivot;
    this.space.kernels.addOuter(at(closed), forces, motions, forces, at(column), at(row));
    return true;
  }
}
