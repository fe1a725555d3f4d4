import type { Signal } from './signal.js';

/** A function of time that has derivatives but no integral in closed form: a sweep, a formula or a plug-in. */
export interface Curve extends Signal {
  /** Writes the value and its first `count` derivatives from `into[at]` on, and nothing further. */
  derivatives(t: number, within: number, count: number, into: Float64Array, at: number): void;
  /** Whether it may vary faster than its `timeScale` says. */
  readonly mayHideDetail?: boolean;
}

/** What the author of a formula or a plug-in says of it. */
export interface ScheduleHints {
  /** Times at which the function or a derivative jumps, in any order. */
  readonly breaks?: ArrayLike<number>;
  /** Its shortest period or duration. */
  readonly timeScale?: number;
}
