import type { Archive } from './archive.js';
import type { Step } from './stepper.js';

/** Chooses step lengths. It knows the next instant to land on, and nothing of the run's end. */
export interface StepControl {
  /** Sets the step's end and length, for its start. It lands on `target` or falls short, and is no longer than `limit`. */
  plan(step: Step, target: number, limit: number): void;
  /** Whether a step of this error, over its allowance, is accepted. Infinity is a step that could not be solved. */
  judge(step: Step, ratio: number): boolean;
  /** Whether the step that was just rejected is as short as steps may be. */
  isShortest(step: Step): boolean;
  /** Makes the next step no longer than this. */
  shorten(length: number): void;
  persist(archive: Archive): void;
}

/** Lengths come from the ladder 2^(k/4), so that the operators of each rung can be kept. */
const RUNGS_PER_OCTAVE = 4;
const LOWEST_RUNG = -1000;
const LADDER = Float64Array.from({ length: 2000 }, (_, k) => 2 ** ((k + LOWEST_RUNG) / RUNGS_PER_OCTAVE));

/** The next step aims at this part of the allowed error. */
const AIM = 0.6;
/** The factor by which one rung changes an error of first order. */
const FIRST_ORDER = 2 ** (1 / RUNGS_PER_OCTAVE);
/** In rungs. */
const MOST_GROWTH = 8;
const MOST_SHRINKAGE = 12;
const UNSOLVED_SHRINKAGE = 6;
/** A step is stretched this much to land on its target, rather than leave a sliver. */
const STRETCH = 1.1;
/** Steps within this many times the negligible one are left after so many. */
const TRAP_WIDTH = 1000;
const MOST_TRAPPED_STEPS = 100;

function rungBelow(length: number): number {
  const rung = Math.floor(RUNGS_PER_OCTAVE * Math.log2(length) + 1e-9) - LOWEST_RUNG;
  return Math.max(0, Math.min(LADDER.length - 1, rung));
}

/** Drops a length's last 22 bits, which are the round-off of the times at its ends. */
function roundLength(length: number): number {
  const magnified = length * (2 ** 22 + 1);
  return magnified - (magnified - length);
}

export class AdaptiveControl implements StepControl {
  private rung: number;
  private trappedSteps = 0;
  private rejectedRatio = 0;
  private rejectedRung = 0;
  /** The factor by which one rung changes the error. */
  private readonly rungError: number;

  constructor(
    order: number,
    first: number,
    private readonly shortest: number,
    private readonly longest: number,
    private readonly negligible: number,
  ) {
    this.rung = rungBelow(first);
    this.rungError = 2 ** (order / RUNGS_PER_OCTAVE);
  }

  plan(step: Step, target: number, limit: number): void {
    while (this.rung > 0 && LADDER[this.rung] > limit) this.rung--;
    while (this.rung > 0 && LADDER[this.rung - 1] > this.longest) this.rung--;
    const length = Math.min(Math.max(LADDER[this.rung], this.floor(step)), this.longest);
    const remaining = target - step.start;
    if (remaining <= Math.min(step.retry ? length : STRETCH * length, this.longest * (1 + 1e-9))) {
      step.end = target;
      step.length = roundLength(remaining);
    } else {
      step.length = remaining < STRETCH * length ? roundLength(0.5 * remaining) : length;
      step.end = step.start + step.length;
    }
  }

  judge(step: Step, ratio: number): boolean {
    const whole = step.length >= LADDER[this.rung];
    if (ratio > 1 || Number.isNaN(ratio)) {
      this.retreat(step, ratio, whole ? this.rung : rungBelow(step.length));
      return false;
    }
    // A step that was cut short to land says nothing of a longer one.
    if (!whole) return true;
    if (this.leapIfTrapped()) return true;
    let rise = ratio > AIM ? -1 : 0;
    for (let next = ratio * this.rungError; next <= AIM && rise < MOST_GROWTH && !step.retry; next *= this.rungError)
      rise++;
    this.rung = Math.max(0, Math.min(this.rung + rise, LADDER.length - 1));
    return true;
  }

  isShortest(step: Step): boolean {
    return step.length <= Math.max(this.floor(step), LADDER[0]);
  }

  shorten(length: number): void {
    this.rung = Math.min(this.rung, rungBelow(length));
  }

  persist(archive: Archive): void {
    this.rung = archive.number(this.rung);
    this.trappedSteps = archive.number(this.trappedSteps);
  }

  /**
   * A massless direction's round-off and settling are seen by very short steps and passed over by longer ones. So after
   * a while among the short ones, it tries one that is long enough.
   */
  private leapIfTrapped(): boolean {
    this.trappedSteps = LADDER[this.rung] < TRAP_WIDTH * this.negligible ? this.trappedSteps + 1 : 0;
    if (this.trappedSteps < MOST_TRAPPED_STEPS) return false;
    this.trappedSteps = 0;
    this.rung = rungBelow(10 * TRAP_WIDTH * this.negligible);
    return true;
  }

  /** At a jump in a force the error falls more slowly than the method's order says, as a second rejection shows. */
  private retreat({ retry }: Step, ratio: number, from: number): void {
    const seen = retry ? (this.rejectedRatio / ratio) ** (1 / (this.rejectedRung - from)) : this.rungError;
    const rungError = seen > FIRST_ORDER ? Math.min(seen, this.rungError) : FIRST_ORDER;
    let drop = Number.isFinite(ratio) ? 0 : UNSOLVED_SHRINKAGE;
    for (let next = ratio; Number.isFinite(next) && next > AIM && drop < MOST_SHRINKAGE; next /= rungError) drop++;
    this.rejectedRatio = ratio;
    this.rejectedRung = from;
    this.rung = Math.max(0, from - drop);
  }

  private floor({ start }: Step): number {
    return Math.max(this.shortest, 64 * Number.EPSILON * Math.abs(start));
  }
}

/**
 * Steps of one length, but for a shorter one that lands on a break or on a segment's end. They are halved only where
 * they would pass over a pulse or a period of the drives.
 */
export class FixedControl implements StepControl {
  /** Steps are counted from the last landing, so that their times gather no round-off. */
  private origin = NaN;
  private count = 0;
  private length = 0;
  private lands = false;

  constructor(private readonly dt: number) {}

  plan(step: Step, target: number, limit: number): void {
    let { dt } = this;
    while (dt > 2 * limit) dt /= 2;
    if (dt !== this.length) this.countFrom(step.start);
    this.length = dt;
    if (step.start !== this.origin + this.count * dt) this.countFrom(step.start);
    const end = this.origin + (this.count + 1) * dt;
    this.lands = end > target - 1e-6 * dt;
    step.end = this.lands ? target : end;
    step.length = Math.abs(step.end - end) < 1e-6 * dt ? dt : roundLength(target - step.start);
  }

  judge(step: Step, ratio: number): boolean {
    if (!Number.isFinite(ratio)) return false;
    if (this.lands) this.countFrom(step.end);
    else this.count++;
    return true;
  }

  isShortest(): boolean {
    return true;
  }

  shorten(): void {}

  persist(archive: Archive): void {
    this.origin = archive.number(this.origin);
    this.count = archive.number(this.count);
    this.length = archive.number(this.length);
  }

  private countFrom(time: number): void {
    this.origin = time;
    this.count = 0;
  }
}
