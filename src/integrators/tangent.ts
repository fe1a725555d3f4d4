import type { Kernels } from '../linalg/kernels.js';
import { at, type Workspace } from '../linalg/workspace.js';
import type { Channels } from './channels.js';
import type { Flexibility, InterfaceSizes } from './flexibility.js';

/** S is formed afresh once its round-off may have grown this many times. */
const MOST_WEAR = 1e6;
const LEAST_PIVOT = 1e-9;

/** An entry of one node's tangent, other than a force's stiffness along its own displacement. */
interface Coupling {
  readonly force: number;
  /** The channel whose motion it takes, and that channel's place among the velocities, or −1 for its displacement. */
  readonly channel: number;
  readonly velocity: number;
  /** Its index in the element set's stiffness or damping. */
  readonly entry: number;
}

function findCouplings({ count, rated, elements }: Channels): Coupling[] {
  const places = new Map(Array.from(rated, (j, r) => [j, r]));
  const couplings: Coupling[] = [];
  for (let force = 0; force < count; force++) {
    for (let entry = elements.rowStart[force]; entry < elements.rowStart[force + 1]; entry++) {
      const channel = elements.entryColumn[entry];
      const velocity = places.get(channel);
      if (channel !== force) couplings.push({ force, channel, velocity: -1, entry });
      if (velocity !== undefined) couplings.push({ force, channel, velocity, entry });
    }
  }
  return couplings;
}

export function interfaceSizes(channels: Channels, nodes: number): InterfaceSizes {
  const { count, rated } = channels;
  return {
    motions: nodes * (count + rated.length),
    forces: nodes * count,
    couplings: nodes * findCouplings(channels).length,
  };
}

/** The elements' tangent at every node, and the upkeep of the one that a `Flexibility` holds. */
export class Tangent {
  readonly stiffness: Float64Array;
  readonly couplings: Float64Array;
  private readonly kernels: Kernels;
  private readonly perNode: readonly Coupling[];
  /** Force i has the couplings from `firstCoupling[i]`. Each has its force, its motion, and that motion's own force. */
  private readonly firstCoupling: Int32Array;
  private readonly forceOf: Int32Array;
  private readonly motionOf: Int32Array;
  private readonly ownForceOf: Int32Array;
  private readonly row: Float64Array;
  private readonly column: Float64Array;
  private readonly rowAt: number;
  private readonly columnAt: number;

  constructor(
    space: Workspace,
    private readonly channels: Channels,
    nodes: number,
  ) {
    const { count, rated } = channels;
    const { motions, forces, couplings } = interfaceSizes(channels, nodes);
    this.kernels = space.kernels;
    this.perNode = findCouplings(channels);
    this.stiffness = new Float64Array(forces);
    this.couplings = new Float64Array(couplings);
    const all = Array.from({ length: nodes }, (_, node) =>
      this.perNode.map((coupling) => ({ ...coupling, node })),
    ).flat();
    this.forceOf = Int32Array.from(all, ({ node, force }) => node * count + force);
    this.ownForceOf = Int32Array.from(all, ({ node, channel }) => node * count + channel);
    this.motionOf = Int32Array.from(all, ({ node, velocity }, e) =>
      velocity < 0 ? this.ownForceOf[e] : forces + node * rated.length + velocity,
    );
    this.firstCoupling = new Int32Array(forces + 1);
    for (const i of this.forceOf) this.firstCoupling[i + 1]++;
    for (let i = 0; i < forces; i++) this.firstCoupling[i + 1] += this.firstCoupling[i];
    this.row = space.vector(forces);
    this.column = space.vector(motions);
    this.rowAt = at(this.row);
    this.columnAt = at(this.column);
  }

  /** Takes one node's couplings from the elements' last evaluation. */
  readCouplings(node: number): void {
    const { perNode, couplings } = this;
    const { stiffness, damping } = this.channels.elements;
    for (let k = 0; k < perNode.length; k++) {
      const { velocity, entry } = perNode[k];
      couplings[node * perNode.length + k] = velocity < 0 ? stiffness[entry] : damping[entry];
    }
  }

  /** result = base + sign D shift, with the D that `held` holds. */
  addHeld(held: Flexibility, base: Float64Array, sign: 1 | -1, shift: Float64Array, result: Float64Array): void {
    const { forceOf, motionOf } = this;
    const { stiffness, couplings } = held;
    for (let i = 0; i < result.length; i++) result[i] = base[i] + sign * stiffness[i] * shift[i];
    for (let e = 0; e < couplings.length; e++) result[forceOf[e]] += sign * couplings[e] * shift[motionOf[e]];
  }

  /**
   * Brings into S each row of the tangent that has changed enough to slow Newton's method by more than `slowest` an
   * iteration. A soft element's never has. False where the tangent makes the problem singular.
   */
  refresh(held: Flexibility, slowest: number): boolean {
    if (held.wear > MOST_WEAR) held.reset();
    const { stiffness, couplings, forceOf, motionOf, ownForceOf } = this;
    const { own, closed, stiffness: heldStiffness, couplings: heldCouplings } = held;
    for (let i = 0; i < own.length; i++) {
      if (Math.abs(stiffness[i] - heldStiffness[i]) * own[i] > slowest && !this.replaceRow(held, i)) return false;
    }
    for (let e = 0; e < couplings.length; e++) {
      // Measured by the flexibility of the motion's own channel, which the coupling between two cannot exceed.
      const effect = Math.abs((couplings[e] - heldCouplings[e]) * closed[motionOf[e] * own.length + ownForceOf[e]]);
      if (effect > slowest && !this.replaceRow(held, forceOf[e])) return false;
    }
    return true;
  }

  /** The Sherman-Morrison formula. */
  private replaceRow(held: Flexibility, i: number): boolean {
    const { row, column } = this;
    const { closed } = held;
    const forces = row.length;
    const change = this.stiffness[i] - held.stiffness[i];
    for (let k = 0; k < forces; k++) row[k] = change * closed[i * forces + k];
    held.stiffness[i] = this.stiffness[i];
    for (let e = this.firstCoupling[i]; e < this.firstCoupling[i + 1]; e++) {
      const factor = this.couplings[e] - held.couplings[e];
      for (let k = 0, from = this.motionOf[e] * forces; k < forces; k++) row[k] += factor * closed[from + k];
      held.couplings[e] = this.couplings[e];
    }
    const pivot = 1 + row[i];
    if (!(Math.abs(pivot) > LEAST_PIVOT && Number.isFinite(pivot))) {
      held.reset();
      return false;
    }
    const scale = -1 / pivot;
    held.wear += Math.abs(scale);
    for (let k = 0; k < column.length; k++) column[k] = scale * closed[k * forces + i];
    this.kernels.addOuter(held.closedAt, forces, column.length, forces, this.columnAt, this.rowAt);
    held.readDiagonal();
    return true;
  }
}
