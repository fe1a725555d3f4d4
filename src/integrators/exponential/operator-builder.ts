import { largestEigenvalue } from '../../linalg/block-diagonal.js';
import { at, type Workspace } from '../../linalg/workspace.js';
import type { Channels } from '../channels.js';
import { FORCE_BASIS, NODES, workCubicWeights, workSlopeWeights } from './collocation.js';
import type { ComplexModes } from './complex-modes.js';
import { removeCubicPart } from './node-motion.js';
import { PHI_COUNT } from './phi-functions.js';
import type { Ports } from './ports.js';
import { Propagator } from './propagator.js';
import type { Resolution } from './resolution.js';
import type { Layout, StepOperator } from './step-operator.js';

/** The force that the parabola misses acts for about this part of the step, as far as a mode's stiffness resists it. */
const RESISTED_PART = 0.2;
/** A step follows a block while it turns through less than about this angle. */
const FOLLOWED_ANGLE = 3;
/** A motion at one node answers the start state and the force at each of three nodes. */
const CAUSES = 4;

/** Forms the operators of a step length. */
export class OperatorBuilder {
  readonly propagator: Propagator;
  /** A table that turns a port's row into its rows for each cause at each node, and those rows. */
  private readonly table: Float64Array;
  private readonly responses: Float64Array;
  /** One node's motion for each input at each node. */
  private readonly byInputs: Float64Array;
  /** The size of each block's larger eigenvalue, a share of each block, and that share of a row. */
  private readonly rates: Float64Array;
  private readonly shares: Float64Array;
  private readonly portion: Float64Array;
  private readonly rows: Readonly<Record<'inputs' | 'displacements' | 'velocities', number>>;

  constructor(
    private readonly space: Workspace,
    private readonly layout: Layout,
    private readonly modes: ComplexModes,
    private readonly channels: Channels,
    private readonly resolution: Resolution,
    { inputs, displacements, velocities }: Ports,
  ) {
    this.propagator = new Propagator(modes);
    this.table = space.vector(3 * CAUSES * 4 * layout.room);
    this.responses = space.vector(3 * CAUSES * layout.width);
    this.rates = Float64Array.from(modes.blocks, largestEigenvalue);
    this.shares = space.vector(layout.width);
    this.portion = space.vector(layout.width);
    this.byInputs = space.vector(3 * inputs.rows);
    this.rows = {
      inputs: at(space.copy(inputs)),
      displacements: at(space.copy(displacements)),
      velocities: at(space.copy(velocities)),
    };
  }

  static size({ width, channels, drives, motions }: Layout): number {
    return (width + 3) * (9 * CAUSES + 2 + channels + 2 * drives + motions);
  }

  form(operator: StepOperator, length: number): void {
    const { width, channels, drives, motions } = this.layout;
    const { propagator, table, rows } = this;
    for (const array of [operator.unforced, operator.drivesByForces, operator.flexibility.open]) array.fill(0);
    propagator.fillSums(table, 0, length, onWorkCubic(workCubicWeights, 1, length));
    for (let j = 0; j < channels; j++) this.addRows(operator, rows.displacements + j * width, j, channels);
    for (let d = 0; d < drives; d++)
      this.addRows(operator, rows.displacements + (channels + d) * width, 3 * motions + d, drives);
    if (motions > channels) this.addVelocityRows(operator, length);
    this.removeFoldedCubics(operator.flexibility.open);
    operator.flexibility.reset();
    propagator.fill(operator.forced, length, [0.5, 1]);
    this.formMobility(operator, length);
    this.resolution.form(operator.resolving, length);
  }

  /**
   * A law sees the true velocity of the blocks that the step follows, so that Radau's points can hold a slider still. Of
   * faster blocks three instants say nothing, so it sees the slope of their cubic, along which it does its true work.
   */
  private addVelocityRows(operator: StepOperator, length: number): void {
    const { room, width, channels } = this.layout;
    const { propagator, table, rows, shares, portion } = this;
    const { kernels } = this.space;
    const { rated } = this.channels;
    const addShare = (source: (r: number) => number, ofFollowed: (followed: number) => number): void => {
      for (let i = 0; i < this.rates.length; i++)
        shares[i] = shares[room + i] = ofFollowed(1 / (1 + ((this.rates[i] * length) / FOLLOWED_ANGLE) ** 4));
      for (let r = 0; r < rated.length; r++) {
        kernels.scale(at(shares), source(r), width, at(portion));
        this.addRows(operator, at(portion), 3 * channels + r, rated.length);
      }
    };
    for (let node = 0; node < 3; node++) {
      propagator.fillSums(table, CAUSES * node, NODES[node] * length, Float64Array.from(atPoint(NODES[node], length)));
    }
    addShare(
      (r) => rows.velocities + r * width,
      (followed) => followed,
    );
    propagator.fillSums(table, 0, length, onWorkCubic(workSlopeWeights, 1 / length, length));
    addShare(
      (r) => rows.displacements + rated[r] * width,
      (followed) => 1 - followed,
    );
  }

  /** Adds to the operator's rows for one port at the three nodes, which lie `stride` apart from `first`. */
  private addRows(operator: StepOperator, port: number, first: number, stride: number): void {
    const { room, width, known, channels, drives, motions } = this.layout;
    const { kernels } = this.space;
    const { byInputs } = this;
    const inputs = channels + drives;
    kernels.blockProducts(at(this.table), room, 1, 3 * CAUSES, port, at(this.responses));
    for (
      let row = first, response = at(this.responses);
      row < first + 3 * stride;
      row += stride, response += CAUSES * width
    ) {
      const target = operator.unforcedAt + row * known;
      kernels.combine(1, target, 1, response, width, target);
      kernels.rowProducts(response + width, 3, this.rows.inputs, inputs, width, at(byInputs), inputs);
      for (let node = 0; node < 3; node++) {
        for (let d = 0; d < drives; d++)
          operator.unforced[row * known + width + node * drives + d] += byInputs[node * inputs + channels + d];
        for (let j = 0, force = node * channels; j < channels; j++, force++) {
          if (row < 3 * motions) operator.flexibility.open[3 * row * channels + force] -= byInputs[node * inputs + j];
          else operator.drivesByForces[3 * force * drives + row - 3 * motions] = byInputs[node * inputs + j];
        }
      }
    }
  }

  private removeFoldedCubics(open: Float64Array): void {
    const { count, folded } = this.channels;
    for (let j = 0; j < count; j++) {
      for (let k = 0; k < 3 * count && folded[j] > 0; k++)
        removeCubicPart(open, 3 * j * count + k, 3 * count * count, 0);
    }
  }

  private formMobility({ squaredMobility, squaredMobilityAt, flexibility }: StepOperator, length: number): void {
    const { room, width, channels } = this.layout;
    const { blocks } = this.modes;
    const time = RESISTED_PART * length;
    for (let i = 0; i < blocks.length; i++) {
      const block = blocks[i];
      const resistance = Math.abs(block[0] + block[3]) + time * Math.abs(block[0] * block[3] - block[1] * block[2]);
      squaredMobility[i] = squaredMobility[2 * room + i] = (length * length) / (1 + time * resistance);
    }
    for (let j = 0; j < channels; j++) {
      const square = this.space.kernels.blockForms(
        squaredMobilityAt,
        room,
        1,
        this.rows.inputs + j * width,
        at(this.responses),
      );
      flexibility.mobility[j] = Math.sqrt(square);
    }
  }
}

/** The weights of `fillSums` for each cause of the value at a fraction of the step, with the φₖ of the time up to there. */
function atPoint(fraction: number, length: number): number[] {
  return [...padded([1]), 0, ...forceWeights([fraction * length], fraction)];
}

/** The same at every node, for a value that `weightsAt` gives times a factor. Each integral over the step raises k by 1. */
function onWorkCubic(weightsAt: typeof workCubicWeights, factor: number, length: number): Float64Array {
  const weights = [...NODES].flatMap((fraction) => {
    const [itself, ...ofIntegrals] = weightsAt(fraction).map((weight) => factor * weight);
    return [
      ...padded(ofIntegrals),
      itself,
      ...forceWeights(
        ofIntegrals.map((weight) => weight * length),
        1,
      ),
    ];
  });
  return Float64Array.from(weights);
}

function padded(weights: readonly number[]): number[] {
  return Array.from({ length: PHI_COUNT }, (_, k) => weights[k] ?? 0);
}

/** A force θᵖ gives p! θᵖ φₚ₊₁ for the state, and likewise for its integrals, which have the given weights. */
function forceWeights(ofIntegrals: readonly number[], fraction: number): number[] {
  const factors = [1, fraction, 2 * fraction * fraction];
  const weights = new Array<number>(3 * (PHI_COUNT + 1)).fill(0);
  for (let node = 0; node < 3; node++) {
    for (let power = 0; power < 3; power++) {
      const first = node * (PHI_COUNT + 1) + power + 1;
      for (let k = 0; k < ofIntegrals.length; k++)
        weights[first + k] += FORCE_BASIS[3 * node + power] * factors[power] * ofIntegrals[k];
    }
  }
  return weights;
}
