import type { Axis } from '../content.js';
import { paddedRange, type Range } from '../ticks.js';
import type { Curve } from './curve.js';
import type { Trace } from './trace.js';

/** A logarithmic y axis reaches down to this part of the highest value. */
const DEEPEST = 1e-8;

/** The range of x that holds the curves. Histories run to the edges, while points and loops get a margin. */
export function fitX(curves: readonly Curve[], { from = 0 }: Axis, log: boolean): Range {
  const margin = curves.every(({ ascending, style = 'line' }) => ascending && style === 'line') ? 0 : 0.04;
  const [low, high] = union(curves.map((curve) => extent(curve.x, log)));
  return paddedRange([log ? Math.max(low, from) : low, high], log, margin);
}

/** The range of y that holds what is in view. */
export function fitY(traces: readonly Trace[], { leastSpan = 0 }: Axis, log: boolean): Range {
  const [low, high] = union(traces.map(({ curve, indices }) => extent(curve.y, log, indices)));
  const lacking = Math.max(0, leastSpan * Math.abs(high) - (high - low)) / 2;
  return paddedRange(log ? [Math.max(low, DEEPEST * high), high] : [low - lacking, high + lacking], log, 0.06);
}

/** The lowest and highest of the values that an axis can show: at the given indices, or at all. */
function extent(values: ArrayLike<number>, log: boolean, indices?: ArrayLike<number>): Range {
  let [low, high] = [Infinity, -Infinity];
  for (let k = 0; k < (indices ?? values).length; k++) {
    const value = values[indices ? indices[k] : k];
    if (!Number.isFinite(value) || (log && value <= 0)) continue;
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}

function union(ranges: readonly Range[]): Range {
  return [Math.min(...ranges.map(([low]) => low)), Math.max(...ranges.map(([, high]) => high))];
}
