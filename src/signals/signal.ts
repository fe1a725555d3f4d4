/** What an integrator must know of a function of time so as to miss nothing of it. */
export interface Schedule {
  /** The first time after `t` at which the function or one of its derivatives jumps, or Infinity. */
  nextBreak(t: number): number;
  /**
   * The shortest period or duration in the smooth piece that holds `t`, or Infinity where it is a polynomial of low
   * degree. No step is longer than a small part of it.
   */
  timeScale(t: number): number;
  /** Each break takes a search to find, and there may be no last one, so whatever looks ahead should not look far. */
  readonly searchesForBreaks?: boolean;
}

/**
 * A load's size against time. `within` picks the smooth piece, and `t` is where to evaluate it: a step passes its
 * own midpoint as `within`, and so sees the value on its own side of a break at either end.
 */
export interface Signal extends Schedule {
  value(t: number, within: number): number;
}

/** A prescribed motion. */
export interface Motion extends Schedule {
  /** Set where x, v and a are given apart, and so need not be each other's derivatives. */
  readonly independentColumns?: boolean;
  /** Writes displacement, velocity and acceleration to `into[at]`, `into[at + 1]` and `into[at + 2]`. */
  evaluate(t: number, within: number, into: Float64Array, at: number): void;
  /** For looking far ahead: the same with zero in place of whatever takes quadrature, which has no jumps. */
  readonly withoutIntegrals?: Motion;
}
