import { largestEigenvalue } from '../../linalg/block-diagonal.js';
import type { Kernels } from '../../linalg/kernels.js';
import type { Matrix } from '../../linalg/matrix.js';
import { at, type Workspace } from '../../linalg/workspace.js';
import type { Channels } from '../channels.js';
import { maySurprise } from '../step-path.js';
import type { Step } from '../stepper.js';
import type { Tolerance } from '../tolerance.js';
import type { ComplexModes } from './complex-modes.js';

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
/** The cubic through a step's nodes follows a vibration to within its amplitude times (ω h)⁴ over this. */
const CUBIC_ERROR = 1 / 300;

/** The sums over the blocks' squared amplitudes. The squared slack of each watched channel follows them. */
const VIBRATION = 0;
const TURNING = 1;
const MISSED = 2;
const SLACKS = 3;

/** The channels that have a gap, or may have one. */
export function watchedChannels({ elements }: Channels): Int32Array {
  return Int32Array.from(
    elements.pairs.filter(({ law }) => maySurprise(law)),
    ({ channel }) => channel,
  );
}

export const resolutionRows = (channels: Channels): number => SLACKS + watchedChannels(channels).length;

/**
 * The exponential step is exact for a vibration of any frequency, and so could pass over many of its cycles. This
 * keeps what lies inside a step in sight: the work that is done there, and a contact that a fast vibration reaches.
 */
export class Resolution {
  private readonly kernels: Kernels;
  private readonly watched: Int32Array;
  /** For each block: its larger eigenvalue and its ringing frequency, both squared, and the rate at which it loses energy. */
  private readonly rates: Float64Array;
  private readonly loopAngle: number;
  private readonly missedEnergy: number;
  private readonly sums: Float64Array;
  private readonly sumsAt: number;

  /** `rows` starts with the channels' displacements, and the blocks' squared amplitudes are kept at `amplitudes`. */
  constructor(
    space: Workspace,
    private readonly channels: Channels,
    private readonly modes: ComplexModes,
    private readonly rows: Matrix,
    private readonly amplitudes: number,
    tol: number,
  ) {
    const hasLoops = channels.elements.pairs.some(({ law }) => law.commit);
    this.kernels = space.kernels;
    this.watched = watchedChannels(channels);
    this.rates = Float64Array.from(
      modes.blocks.flatMap(([a, b, c, d]) => [
        largestEigenvalue([a, b, c, d]) ** 2,
        -b * c - (a - d) ** 2 / 4,
        Math.abs(a + d),
      ]),
    );
    this.loopAngle = hasLoops ? LOOP_ANGLE * tol ** 0.3 : Number.POSITIVE_INFINITY;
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
      weights[TURNING * room + i] = Math.min(turn, MOST_WEIGHT);
      // Simpson's rule misses (ω h)⁴/180 of a block's dissipation, and at most all of it.
      weights[MISSED * room + i] = Math.min(rates[3 * i + 2] * length, 1) * Math.min((turn * turn) / 180, 1);
      // Twice the root of the sum of squares stands for the sum of the blocks' strays.
      const stray = ring > 1 ? 2 * Math.min(CUBIC_ERROR * ring * ring, 2) : 0;
      for (let k = 0; k < watched.length; k++) {
        const first = watched[k] * rows.columns + i;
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
    return growth >= 0 ? length * Math.max(growth, 0.5) : Number.POSITIVE_INFINITY;
  }

  /** Bounds how far each watched channel can stray from its cubic in the step. */
  findSlack(weights: number): void {
    const { watched, sums } = this;
    if (watched.length === 0) return;
    const { room } = this.modes;
    this.kernels.product(weights + SLACKS * room, room, watched.length, room, this.amplitudes, this.sumsAt);
    for (let k = 0; k < watched.length; k++) this.channels.slack[watched[k]] = Math.sqrt(sums[k]);
  }
}
