import { type Matrix, rowOf } from '../../linalg/matrix.js';
import { at, type Workspace } from '../../linalg/workspace.js';
import type { Channels } from '../channels.js';
import { maySurprise } from '../step-path.js';
import type { Step } from '../stepper.js';
import type { Tolerance } from '../tolerance.js';
import type { BlockMotion } from './block-motion.js';

/** A block counts against the step's length by its (ω h)², up to this. */
const MOST_WEIGHT = 100;
/** The angle that the vibration may turn through in a step, and the part of its energy that the ledger may miss. */
const MOST_ANGLE = 1.5;
const MISSED_ENERGY = 3e-4;
/**
 * A joint's damping is right only if its loop has enough points, however thin it is and however little it changes the
 * motion. This times tol^0.3 is the angle of a step along one: ten steps to a cycle by default.
 */
const LOOP_ANGLE = 5;
/** The cubic through a step's nodes follows a vibration to within its amplitude times (ω h)⁴ over this. */
const CUBIC_ERROR = 1 / 300;

/**
 * The exponential step is exact for a vibration of any frequency, and so could pass over many of its cycles. This
 * keeps what lies inside a step in sight: the work that is done there, and a contact that a fast vibration reaches.
 */
export class Resolution {
  /** For each channel that has a gap or may have one, how far a unit amplitude of each block moves it. */
  private readonly reach: Float64Array;
  private readonly watched: Int32Array;
  private readonly loopAngle: number;
  private readonly strays: Float64Array;
  private readonly slack: Float64Array;
  private readonly at: Readonly<Record<'reach' | 'strays' | 'slack', number>>;
  /** Each block's squared amplitude of vibration, at the present state. */
  private readonly squaredAmplitudes: Float64Array;

  /** `rows` starts with the channels' displacements. */
  constructor(
    private readonly space: Workspace,
    private readonly channels: Channels,
    private readonly motion: BlockMotion,
    rows: Matrix,
    private readonly room: number,
    tol: number,
  ) {
    const hasLoops = channels.elements.pairs.some(({ law }) => law.commit);
    this.loopAngle = hasLoops ? LOOP_ANGLE * tol ** 0.3 : Number.POSITIVE_INFINITY;
    this.watched = Int32Array.from(
      channels.elements.pairs.filter(({ law }) => maySurprise(law)),
      ({ channel }) => channel,
    );
    this.reach = space.vector(this.watched.length * room);
    for (const [k, j] of this.watched.entries()) {
      const row = rowOf(rows, j);
      for (let i = 0; i < room; i++) this.reach[k * room + i] = Math.hypot(row[i], row[room + i]);
    }
    this.strays = space.vector(room);
    this.slack = space.vector(this.watched.length);
    this.at = { reach: at(this.reach), strays: at(this.strays), slack: at(this.slack) };
    this.squaredAmplitudes = new Float64Array(motion.rates.length);
  }

  /** Takes the rate of the present state. */
  measure(rate: number): void {
    const { heap } = this.space;
    const { squaredAmplitudes, room } = this;
    const { rates } = this.motion;
    for (let i = 0; i < rates.length; i++) {
      const square = heap[rate + i] * heap[rate + i] + heap[rate + room + i] * heap[rate + room + i];
      squaredAmplitudes[i] = rates[i] > 0 ? square / (rates[i] * rates[i]) : 0;
    }
  }

  /**
   * The step in which Simpson's rule follows the dissipation: it misses (ω h)⁴/180 of a block's, and at most all of it.
   * The errors of successive steps mostly cancel, as long as the vibration with the energy has a few steps to a cycle.
   */
  longestStep({ length }: Step, { recentSquare: squaredSpeed }: Tolerance): number {
    const { squaredAmplitudes } = this;
    const { rates, decays } = this.motion;
    let vibration = 0;
    let turning = 0;
    let missed = 0;
    for (let i = 0; i < rates.length; i++) {
      const square = rates[i] * length * rates[i] * length;
      vibration += squaredAmplitudes[i];
      turning += squaredAmplitudes[i] * Math.min(square, MOST_WEIGHT);
      missed += squaredAmplitudes[i] * Math.min(2 * decays[i] * length, 1) * Math.min((square * square) / 180, 1);
    }
    const growth = Math.min(
      MOST_ANGLE * Math.sqrt(squaredSpeed / turning),
      this.loopAngle * Math.sqrt(Math.max(vibration, 0.01 * squaredSpeed) / turning),
      Math.sqrt(Math.sqrt((MISSED_ENERGY * squaredSpeed) / missed)),
    );
    return growth >= 0 ? length * Math.max(growth, 0.5) : Number.POSITIVE_INFINITY;
  }

  /** Bounds how far each watched channel can stray from its cubic in the step. */
  findSlack({ length }: Step): void {
    const { watched, strays, slack, squaredAmplitudes, room } = this;
    if (watched.length === 0) return;
    const { frequencies } = this.motion;
    for (let i = 0; i < frequencies.length; i++) {
      const square = frequencies[i] * length * frequencies[i] * length;
      strays[i] = square > 1 ? Math.sqrt(squaredAmplitudes[i]) * Math.min(CUBIC_ERROR * square * square, 2) : 0;
    }
    this.space.kernels.product(this.at.reach, room, watched.length, room, this.at.strays, this.at.slack);
    for (let k = 0; k < watched.length; k++) this.channels.slack[watched[k]] = slack[k];
  }
}
