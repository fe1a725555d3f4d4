/** Near the square root of the precision, which balances truncation against round-off. */
const RELATIVE_STEP = 1e-7;
/** The step from zero, where the value gives no scale. */
const SMALLEST_STEP = 1e-11;

/** How much longer a second try is, when the first moved the force by no more than round-off. */
export const RETRY_GROWTH = 1e4;

/**
 * The step for a one-sided difference in an input of the given size, to which the plug-in may add `offset`.
 * It follows `heading`, so that a law with memory stays on its branch. It depends on nothing earlier, so that a
 * continued run repeats it.
 */
export function differenceStep(size: number, offset: number, heading: number): number {
  const step = Math.max(RELATIVE_STEP * Math.abs(size), SMALLEST_STEP * Math.max(Math.abs(offset), 1));
  return heading < 0 ? -step : step;
}

export function isRoundOff(change: number, force: number): boolean {
  return Math.abs(change) < 1e-11 * Math.abs(force);
}
