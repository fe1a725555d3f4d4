import type { Law } from '../../elements/law.js';
import { largestEigenvalue } from '../../linalg/block-diagonal.js';
import type { Kernels } from '../../linalg/kernels.js';
import { fromRows, type Matrix, rowOf } from '../../linalg/matrix.js';
import { at, type Workspace } from '../../linalg/workspace.js';
import type { Channels } from '../channels.js';
import { mayStick, maySurprise } from '../step-path.js';
import type { Step } from '../stepper.js';
import type { Tolerance } from '../tolerance.js';
import type { ComplexModes } from './complex-modes.js';
import type { Ports } from './ports.js';

/** A block counts against the step's length by its (ω h)², up to this. */
const MOST_WEIGHT = 100;
/** The angle that the vibration may turn through in a step, short of where Simpson's rule would alias its dissipation. */
const MOST_ANGLE = 2.3;
/** This times tol^0.7 is the part of the vibration's energy that the ledger may miss in a step. */
const MISSED_ENERGY = 0.035;
/**
 * A joint's damping is right only if its loop has enough points, however thin it is and however little it changes the
 * motion. This times tol^0.3 is the angle of a step along one: ten steps to a cycle by default.
 */
const LOOP_ANGLE = 5;
/** A step's cubic follows a vibration to within this times (ω h)⁴ of it, and its slope to within this times (ω h)³. */
const CUBIC_ERROR = 1 / 300;
const SLOPE_ERROR = 1 / 120;

/** The sums over the blocks' squared amplitudes. The squared slack of each watched channel follows them. */
const VIBRATION = 0;
const TURNING = 1;
const MISSED = 2;
const SLACKS = 3;

/** The channels that may have a gap, and then those that may stick, for each of which there is a sum. */
function watchedChannels({ elements }: Channels): { gapped: number[]; sticking: number[] } {
  const channelsOf = (test: (law: Law) => boolean): number[] =>
    elements.pairs.flatMap(({ law, channel, element }) => (test(law) ? element.rows.map((_, k) => channel + k) : []));
  return { gapped: channelsOf(maySurprise), sticking: channelsOf(mayStick) };
}

export const resolutionRows = (channels: Channels): number =>
  SLACKS + Object.values(watchedChannels(channels)).flat().length;

/**
 * The exponential step is exact for a vibration of any frequency, and so could pass over many of its cycles. This
 * keeps what lies inside a step in sight: the work that is done there, and a contact that a fast vibration reaches.
 */
export class Resolution {
  private readonly kernels: Kernels;
  /** The watched channels, of which the first so many have a gap, and the row of each one's displacement or velocity. */
  private readonly watched: Int32Array;
  private readonly gapped: number;
  private readonly rows: Matrix;
  /** For each block: its larger eigenvalue and its ringing frequency, both squared, and the rate at which it loses energy. */
  private readonly rates: Float64Array;
  private readonly loopAngle: number;
  private readonly missedEnergy: number;
  private readonly sums: Float64Array;
  private readonly sumsAt: number;

  /** The blocks' squared amplitudes are kept at `amplitudes`. */
  constructor(
    space: Workspace,
    private readonly channels: Channels,
    private readonly modes: ComplexModes,
    ports: Ports,
    private readonly amplitudes: number,
    tol: number,
  ) {
    const hasLoops = channels.elements.pairs.some(({ law }) => law.commit);
    this.kernels = space.kernels;
    const { gapped, sticking } = watchedChannels(channels);
    this.watched = Int32Array.from([...gapped, ...sticking]);
    this.gapped = gapped.length;
    this.rows = fromRows([
      ...gapped.map((j) => rowOf(ports.displacements, j)),
      ...sticking.map((j) => rowOf(ports.velocities, channels.rated.indexOf(j))),
    ]);
    this.rates = Float64Array.from(
      modes.blocks.flatMap(([a, b, c, d]) => [
        largestEigenvalue([a, b, c, d]) ** 2,
        -b * c - (a - d) ** 2 / 4,
        Math.abs(a + d),
      ]),
    );
    this.loopAngle = hasLoops ? LOOP_ANGLE * tol ** 0.3 : Infinity;
    this.missedEnergy = MISSED_ENERGY * Math.max(tol, 1e-5) ** 0.7;
    this.sums = space.vector(SLACKS + this.watched.length);
    this.sumsAt = at(this.sums);
  }

  /** Writes each block's weight in each sum, for a step length. */
  form(weights: Float64Array, length: number): void {
    const { room, blocks } = this.modes;
    const { watched, rows, rates } = this;
    for (let i = 0; i < blocks.length; i++) {
      const turn = rates[3 * i] * length * length;
      const ring = rates[3 * i + 1] * length * length;
      weights[VIBRATION * room + i] = 1;
      // A rigid mode's slowing is no part of the vibration that this is measured against.
      const [a, b, c, d] = blocks[i];
      weights[TURNING * room + i] = a * d === b * c ? 0 : Math.min(turn, MOST_WEIGHT);
      // Simpson's rule misses (ω h)⁴/180 of a block's dissipation, and at most all of it.
      weights[MISSED * room + i] = Math.min(rates[3 * i + 2] * length, 1) * Math.min((turn * turn) / 180, 1);
      // Twice the root of the sum of squares stands for the sum of the blocks' strays.
      const ofCubic = ring > 1 ? 2 * Math.min(CUBIC_ERROR * ring * ring, 2) : 0;
      const ofSlope = ring > 0.1 ? 2 * Math.min(SLOPE_ERROR * ring * Math.sqrt(ring), 2) : 0;
      for (let k = 0; k < watched.length; k++) {
        const first = k * rows.columns + i;
        const stray = k < this.gapped ? ofCubic : ofSlope;
        weights[(SLACKS + k) * room + i] = stray * stray * (rows.data[first] ** 2 + rows.data[first + room] ** 2);
      }
    }
  }

  /** The longest next step, from the weights of the last. */
  longestStep({ length }: Step, weights: number, { recentSquare }: Tolerance): number {
    const { sums } = this;
    this.kernels.product(weights, this.modes.room, SLACKS, this.modes.room, this.amplitudes, this.sumsAt);
    const growth = Math.min(
      MOST_ANGLE * Math.sqrt(recentSquare / sums[TURNING]),
      this.loopAngle * Math.sqrt(Math.max(sums[VIBRATION], 0.01 * recentSquare) / sums[TURNING]),
      Math.sqrt(Math.sqrt((this.missedEnergy * recentSquare) / sums[MISSED])),
    );
    return growth >= 0 ? length * Math.max(growth, 0.5) : Infinity;
  }

  /** Bounds how far each watched channel can stray from its cubic in the step. */
  findSlack(weights: number): void {
    const { watched, sums } = this;
    if (watched.length === 0) return;
    const { room } = this.modes;
    this.kernels.product(weights + SLACKS * room, room, watched.length, room, this.amplitudes, this.sumsAt);
    const { slack, velocitySlack } = this.channels;
    for (let k = 0; k < watched.length; k++) (k < this.gapped ? slack : velocitySlack)[watched[k]] = Math.sqrt(sums[k]);
  }
}
