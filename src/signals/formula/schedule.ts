import type { Schedule } from '../signal.js';
import { Bounds, BUSY, SWITCHING } from './bounds.js';
import { execute, isSwitch, type Program, type Register, TIME } from './program.js';

/** No run reaches this time, in any unit. */
const HORIZON = 2 ** 60;
/** The shortest time scale: this part of the time itself, or near time zero this length. */
const FINEST_PART = 2 ** -36;
const FINEST_LENGTH = 2 ** -60;
/** Where the bounds keep failing to tell two halves apart, the search falls back on the switches at their ends. */
const DOUBTS = 7;
/** A search that can neither find a break nor rule one out stops at every so many cycles, and calls that a break. */
const CELLS_SEARCHED = 256;

/**
 * Finds a formula's breaks and time scales by interval arithmetic on cells of the time axis, which come from halving
 * the horizon again and again. The cells are the same whatever was asked before, and so are the answers.
 */
export class FormulaSchedule implements Schedule {
  private readonly bounds: Bounds;
  private readonly switches: readonly Register[];
  private readonly now: Float64Array;
  private readonly before: Float64Array;
  /** The switches with which the last time scale was found, and the cell that it holds for. */
  private readonly held: Float64Array;
  private cell = { from: 0, width: 0 };
  private piece = { from: 0, to: 0 };

  constructor(private readonly program: Program) {
    this.bounds = new Bounds(program);
    this.switches = program.instructions.filter(isSwitch).map(({ to }) => to);
    this.now = program.values.slice();
    this.before = program.values.slice();
    this.held = program.values.slice();
  }

  nextBreak(t: number): number {
    if (this.switches.length === 0) return Infinity;
    if (!(t >= this.piece.from && t < this.piece.to)) {
      const found = this.searchAll(t, -HORIZON) ?? this.searchAll(t, 0) ?? Infinity;
      this.piece = { from: t, to: found };
    }
    return this.piece.to;
  }

  /**
   * The widest stretch, of the cell that holds `t` and the next, in which no function goes through more than one
   * feature. Far from a narrow pulse that is about the distance to it, so the steps close in and cannot jump it.
   */
  timeScale(t: number): number {
    const hasSwitched = this.holdSwitches(t + Math.max(Math.abs(t) * 2 ** -48, 2 ** -100));
    const last = this.cell;
    if (hasSwitched || !(t >= last.from && t < last.from + last.width)) {
      let width = HORIZON;
      // Every cell above the last one was found busy, and need not be surveyed again.
      while (!hasSwitched && last.width > 0 && cellStart(t, width) === cellStart(last.from, width)) width /= 2;
      while (this.isBusy(cellStart(t, width), width)) width /= 2;
      this.cell = { from: cellStart(t, width), width };
    }
    return this.cell.width === HORIZON ? Infinity : 2 * this.cell.width;
  }

  private isBusy(from: number, width: number): boolean {
    return !isFinest(from, width) && (this.bounds.survey(from, from + 2 * width, this.held) & BUSY) !== 0;
  }

  private switchesAt(t: number): Float64Array {
    this.now[TIME] = t;
    execute(this.program.instructions, this.now);
    return this.now;
  }

  private holdSwitches(t: number): boolean {
    if (this.switches.length === 0) return false;
    const now = this.switchesAt(t);
    let hasSwitched = false;
    for (const register of this.switches) hasSwitched ||= !Object.is(now[register], this.held[register]);
    if (hasSwitched) this.held.set(now);
    return hasSwitched;
  }

  private switchesDiffer(from: number, to: number): boolean {
    const { before, now } = this;
    before.set(this.switchesAt(from));
    this.switchesAt(to);
    return this.switches.some((register) => Math.abs(before[register] - now[register]) > 0);
  }

  private searchAll(t: number, from: number): number | undefined {
    return this.search(t, from, from + HORIZON, this.bounds.survey(from, from + HORIZON), undefined);
  }

  /**
   * Whether a cell holds no more than one feature. A switch that the bounds cannot decide, as in t > t, makes what
   * follows it look busy at every scale, so a cell also counts if it is calm with the switches that both its ends have.
   */
  private isCalm(from: number, to: number, flags: number): boolean {
    if (!(flags & BUSY) || isFinest(from, to - from)) return true;
    return !this.switchesDiffer(from, to) && !(this.bounds.survey(from, to, this.now) & BUSY);
  }

  /** The first break after `t` in a cell with these flags. `doubts` is undefined where the cell above was not calm. */
  private search(t: number, from: number, to: number, flags: number, doubts: number | undefined): number | undefined {
    if (to <= t || !(flags & SWITCHING)) return undefined;
    if (!this.isCalm(from, to, flags)) return this.searchHalves(t, from, to, undefined);
    return this.searchHalves(t, from, to, doubts ?? 0) ?? (doubts === undefined ? restingPlace(from, to) : undefined);
  }

  private searchHalves(t: number, from: number, to: number, doubts: number | undefined): number | undefined {
    const middle = (from + to) / 2;
    const isLeaf = middle <= from || middle >= to || to - from < 2 ** -120;
    if ((isLeaf || (doubts ?? 0) >= DOUBTS) && !this.switchesDiffer(from, to)) return undefined;
    if (isLeaf) {
      // Of two neighbouring doubles, the one that is shorter to write is the one that the formula means.
      const time = String(from).length < String(to).length ? from : to;
      return time > t ? time : undefined;
    }
    const [left, right] = [this.bounds.survey(from, middle), this.bounds.survey(middle, to)];
    if (doubts === undefined && !((left | right) & SWITCHING)) return restingPlace(from, to);
    const further = doubts === undefined ? undefined : doubts + (left & right & SWITCHING ? 1 : 0);
    return this.search(t, from, middle, left, further) ?? this.search(t, middle, to, right, further);
  }
}

/** The end of a cell that was searched in vain, if it is one of those at which a long search stops. */
function restingPlace(from: number, to: number): number | undefined {
  return to % (CELLS_SEARCHED * (to - from)) === 0 && !isFinest(from, to - from) ? to : undefined;
}

function cellStart(t: number, width: number): number {
  return Math.floor(t / width) * width;
}

function isFinest(from: number, width: number): boolean {
  return width <= Math.max(Math.abs(from) * FINEST_PART, FINEST_LENGTH);
}
