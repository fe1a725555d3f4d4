/** A history at even steps. */
export interface EvenHistory {
  readonly start: number;
  readonly step: number;
  readonly values: Float64Array;
}

/** The even steps that most of a record follows, and how to read any of its histories on them. */
export interface EvenGrid {
  readonly step: number;
  /** How many points of the grid have no sample of their own. Only a change of `output_res` leaves any. */
  readonly interpolated: number;
  resample(values: ArrayLike<number>): EvenHistory;
}

/** Times this close, as a part of the step, are the same. */
const SAME_TIME = 1e-4;

/** Needs two times or more, ascending. Extra samples, such as the ends of segments, are passed over. */
export function evenGrid(time: ArrayLike<number>): EvenGrid {
  const { step, anchor } = usualStep(time);
  const start = anchor - step * Math.floor((anchor - time[0]) / step + SAME_TIME);
  const count = Math.floor((time[time.length - 1] - start) / step + SAME_TIME) + 1;
  const before = new Int32Array(count);
  const onward = new Float64Array(count);
  let interpolated = 0;
  for (let k = 0, i = 0; k < count; k++) {
    const t = start + k * step;
    while (i + 1 < time.length && time[i + 1] <= t + SAME_TIME * step) i++;
    before[k] = i;
    if (t - time[i] <= SAME_TIME * step || i + 1 === time.length) continue;
    onward[k] = (t - time[i]) / (time[i + 1] - time[i]);
    interpolated++;
  }
  const resample = (source: ArrayLike<number>): EvenHistory => {
    const values = new Float64Array(count);
    for (let k = 0; k < count; k++) {
      const i = before[k];
      values[k] = onward[k] === 0 ? source[i] : source[i] + onward[k] * (source[i + 1] - source[i]);
    }
    return { start, step, values };
  };
  return { step, interpolated, resample };
}

/** The median interval, weighted by length, and the first time at which such an interval begins. */
function usualStep(time: ArrayLike<number>): { step: number; anchor: number } {
  const intervals = new Float64Array(time.length - 1).map((_, i) => time[i + 1] - time[i]);
  let remaining = (time[time.length - 1] - time[0]) / 2;
  const median = intervals.toSorted().find((interval) => {
    remaining -= interval;
    return remaining < 0;
  }) as number;
  const isUsual = (interval: number): boolean => Math.abs(interval - median) <= SAME_TIME * median;
  // One interval carries the round-off of its ends, which a million steps would add up. Their mean does not.
  const usual = intervals.filter(isUsual);
  const step = usual.reduce((sum, interval) => sum + interval, 0) / usual.length;
  return { step, anchor: time[intervals.findIndex(isUsual)] };
}

/**
 * Whether the samples are too far apart to follow `rate`, the derivative of `values`: the trapezium rule then fails
 * to give the changes in `values`. A sine passes with six samples a cycle or more.
 */
export function isUndersampled(time: ArrayLike<number>, values: ArrayLike<number>, rate: ArrayLike<number>): boolean {
  let mismatch = 0;
  let size = 0;
  for (let i = 1; i < time.length; i++) {
    const interval = time[i] - time[i - 1];
    const change = values[i] - values[i - 1];
    mismatch += (change - (interval * (rate[i] + rate[i - 1])) / 2) ** 2;
    size += Math.max(change ** 2, (interval * rate[i]) ** 2);
  }
  return mismatch > 0.1 ** 2 * size;
}

/** The top of the parabola through three evenly spaced values, of which the middle one is the highest. */
export function parabolaTop(before: number, middle: number, after: number): number {
  const curvature = 2 * middle - before - after;
  return curvature > 0 && middle >= Math.max(before, after) ? middle + (after - before) ** 2 / (8 * curvature) : middle;
}
