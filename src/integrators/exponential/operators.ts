import { type Matrix, rowOf } from '../../linalg/matrix.js';
import { multiplyTransposed } from '../../linalg/products.js';
import { at, type Workspace } from '../../linalg/workspace.js';
import type { Channels } from '../channels.js';
import { Flexibility, type InterfaceSizes } from '../flexibility.js';
import { interfaceSizes } from '../tangent.js';
import { FORCE_BASIS, NODES, workCubicWeights } from './collocation.js';
import type { ComplexModes } from './complex-modes.js';
import { removeCubicPart } from './node-motion.js';
import { PHI_COUNT } from './phi-functions.js';
import type { Ports } from './ports.js';
import { Propagator } from './propagator.js';
import { type Resolution, resolutionRows } from './resolution.js';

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

/** The force that the parabola misses acts for about this part of the step, as far as a mode's stiffness resists it. */
const RESISTED_PART = 0.2;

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

/** Rows times each φₖ, and those times each input. */
interface PhiRows {
  readonly ofState: Matrix;
  readonly ofInputs: Matrix;
}

/** A motion at one node: the weights of a row times each φₖ in it, for the start state and for the force at each node. */
interface Functional {
  readonly itself: number;
  readonly ofState: readonly number[];
  readonly ofForce: readonly (readonly number[])[];
}

export class OperatorBuilder {
  readonly propagator: Propagator;

  constructor(
    private readonly layout: Layout,
    private readonly modes: ComplexModes,
    private readonly ports: Ports,
    private readonly channels: Channels,
    private readonly resolution: Resolution,
  ) {
    this.propagator = new Propagator(modes);
  }

  form(operator: StepOperator, length: number): void {
    const { channels, drives, motions } = this.layout;
    const { displacements, velocities } = this.ports;
    const moved = this.phiRows(displacements, length);
    operator.unforced.fill(0);
    for (const [node, fraction] of NODES.entries()) {
      const onCubic = workCubicFunctional(fraction, length);
      for (let r = 0; r < channels + drives; r++) {
        const row = r < channels ? node * channels + r : 3 * motions + node * drives + r - channels;
        this.writeRow(operator, row, rowOf(displacements, r), moved, r, onCubic);
      }
      const speeds = this.phiRows(velocities, fraction * length);
      for (let r = 0; r < velocities.rows; r++) {
        this.writeRow(
          operator,
          3 * channels + node * velocities.rows + r,
          rowOf(velocities, r),
          speeds,
          r,
          pointFunctional(fraction, length),
        );
      }
    }
    const { open } = operator.flexibility;
    for (let j = 0; j < channels; j++) {
      if (this.channels.folded[j] === 0) continue;
      for (let k = 0; k < 3 * channels; k++) removeCubicPart(open, j * 3 * channels + k, 3 * channels * channels, 0);
    }
    operator.flexibility.reset();
    this.propagator.fill(operator.forced, length, [0.5, 1]);
    this.formMobility(operator, length);
    this.resolution.form(operator.resolving, length);
  }

  private phiRows(rows: Matrix, time: number): PhiRows {
    const ofState = this.propagator.timesPhi(rows, time);
    return { ofState, ofInputs: multiplyTransposed(ofState, this.ports.inputs) };
  }

  private writeRow(
    operator: StepOperator,
    row: number,
    own: Float64Array,
    phi: PhiRows,
    source: number,
    weights: Functional,
  ): void {
    const { width, known, channels, drives, motions } = this.layout;
    const { unforced, flexibility, drivesByForces } = operator;
    for (let i = 0; i < width; i++) unforced[row * known + i] = weights.itself * own[i];
    for (const [k, weight] of weights.ofState.entries()) {
      const first = (source * PHI_COUNT + k) * width;
      for (let i = 0; i < width; i++) unforced[row * known + i] += weight * phi.ofState.data[first + i];
    }
    for (const [node, ofForce] of weights.ofForce.entries()) {
      for (let input = 0; input < channels + drives; input++) {
        let sum = 0;
        for (let k = 0; k < PHI_COUNT; k++)
          sum += ofForce[k] * phi.ofInputs.data[(source * PHI_COUNT + k) * (channels + drives) + input];
        if (input >= channels) unforced[row * known + width + node * drives + input - channels] = sum;
        else if (row < 3 * motions) flexibility.open[(3 * row + node) * channels + input] = -sum;
        else drivesByForces[(node * channels + input) * 3 * drives + row - 3 * motions] = sum;
      }
    }
  }

  private formMobility({ squaredMobility, flexibility }: StepOperator, length: number): void {
    const { room, width, channels } = this.layout;
    const { data } = this.ports.inputs;
    const time = RESISTED_PART * length;
    for (const [i, [a, b, c, d]] of this.modes.blocks.entries()) {
      squaredMobility[i] = (length * length) / (1 + time * (Math.abs(a + d) + time * Math.abs(a * d - b * c)));
      squaredMobility[2 * room + i] = squaredMobility[i];
    }
    for (let j = 0; j < channels; j++) {
      let square = 0;
      for (let i = 0, k = j * width; i < room; i++, k++)
        square += squaredMobility[i] * (data[k] ** 2 + data[k + room] ** 2);
      flexibility.mobility[j] = Math.sqrt(square);
    }
  }
}

/** The value at the fraction itself, from the φₖ of the time up to there. */
function pointFunctional(fraction: number, length: number): Functional {
  return { itself: 0, ofState: [1], ofForce: forceWeights([fraction * length], fraction) };
}

/** The value at the fraction on the cubic of `workCubicWeights`, from the φₖ of the whole step: each integral raises k by 1. */
function workCubicFunctional(fraction: number, length: number): Functional {
  const [itself, ...ofState] = workCubicWeights(fraction);
  return {
    itself,
    ofState,
    ofForce: forceWeights(
      ofState.map((weight) => weight * length),
      1,
    ),
  };
}

/** A force θᵖ gives p! θᵖ φₚ₊₁ for the state, and likewise for its integrals, which have the given weights. */
function forceWeights(ofIntegrals: readonly number[], fraction: number): number[][] {
  return Array.from(NODES, (_, node) => {
    const weights = new Array<number>(PHI_COUNT).fill(0);
    for (const [power, factor] of [1, fraction, 2 * fraction * fraction].entries()) {
      for (const [k, weight] of ofIntegrals.entries())
        weights[power + 1 + k] += FORCE_BASIS[3 * node + power] * factor * weight;
    }
    return weights;
  });
}
