import { at, type Workspace } from '../../linalg/workspace.js';
import type { Channels } from '../channels.js';
import { Flexibility, type InterfaceSizes } from '../flexibility.js';
import { interfaceSizes } from '../tangent.js';
import type { ComplexModes } from './complex-modes.js';
import { resolutionRows } from './resolution.js';

/** The sizes of the exponential method's problem. */
export interface Layout {
  /** Room for blocks, and the length of a vector of their entries. */
  readonly room: number;
  readonly width: number;
  readonly channels: number;
  readonly drives: number;
  /** How many motions the laws see at one node. */
  readonly motions: number;
  /** The length of what is known before a step: the state, and then the drives at each node. */
  readonly known: number;
  /** How many sums the `Resolution` takes. */
  readonly sums: number;
  readonly interface: InterfaceSizes;
}

export function layoutOf({ room }: ComplexModes, channels: Channels, drives: number): Layout {
  const motions = channels.count + channels.rated.length;
  return {
    room,
    width: 2 * room,
    channels: channels.count,
    drives,
    motions,
    known: 2 * room + 3 * drives,
    sums: resolutionRows(channels),
    interface: interfaceSizes(channels, 3),
  };
}

/** What the exponential method keeps for one step length. */
export class StepOperator {
  /** From what is known: the laws' motions, and then the drives' displacements at each node. */
  readonly unforced: Float64Array;
  /** For each channel's force at each node, a row of the drives' displacements at each node. */
  readonly drivesByForces: Float64Array;
  /** A table for the state in the middle and at the end, and then the rate at each, from the start and the forces. */
  readonly forced: Float64Array;
  /** For each block, the form in a force that gives the squared speed that it causes over the step. */
  readonly squaredMobility: Float64Array;
  /** The weights of the `Resolution`. */
  readonly resolving: Float64Array;
  readonly flexibility: Flexibility;
  readonly unforcedAt: number;
  readonly drivesByForcesAt: number;
  readonly forcedAt: number;
  readonly squaredMobilityAt: number;
  readonly resolvingAt: number;

  constructor(space: Workspace, layout: Layout) {
    this.unforced = space.vector(3 * (layout.motions + layout.drives) * layout.known);
    this.drivesByForces = space.vector(9 * layout.drives * layout.channels);
    this.forced = space.vector(64 * layout.room);
    this.squaredMobility = space.vector(3 * layout.room);
    this.resolving = space.vector(layout.sums * layout.room);
    this.flexibility = new Flexibility(space, layout.interface, layout.channels);
    this.unforcedAt = at(this.unforced);
    this.drivesByForcesAt = at(this.drivesByForces);
    this.forcedAt = at(this.forced);
    this.squaredMobilityAt = at(this.squaredMobility);
    this.resolvingAt = at(this.resolving);
  }

  static size({ motions, drives, channels, known, room, sums, interface: sizes }: Layout): number {
    return 3 * (motions + drives) * known + 9 * drives * channels + (67 + sums) * room + 2 + Flexibility.size(sizes);
  }
}
