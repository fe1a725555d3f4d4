import { dot } from '../../linalg/matrix.js';
import type { Series } from '../content.js';
import { peakIndices } from '../decimate.js';
import type { Range } from '../ticks.js';

type Values = Float32Array | Float64Array;

/** A series with its arrays unpacked. */
export interface Curve extends Series<Values> {
  readonly colour: number;
  /** x never falls, as in a history and not in a loop. */
  readonly ascending: boolean;
}

const unpacked = new Map<number, { values: Values; ascending: boolean }>();

function unpack(id: number): { values: Values; ascending: boolean } {
  const known = unpacked.get(id);
  if (known) return known;
  const source = document.getElementById(`array-${id}`) as HTMLElement;
  const text = atob(source.textContent);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const values = source.dataset.bytes === '8' ? new Float64Array(bytes.buffer) : new Float32Array(bytes.buffer);
  const array = { values, ascending: values.every((value, i) => i === 0 || value >= values[i - 1]) };
  unpacked.set(id, array);
  return array;
}

export function curveOf(series: Series<number>, colour: number): Curve {
  const { values: x, ascending } = unpack(series.x);
  const time = series.time === undefined ? undefined : unpack(series.time).values;
  return { ...series, x, y: unpack(series.y).values, time, colour, ascending };
}

/** The part of a loop that was traced in a stretch of time. */
export function during(curve: Curve, [start, end]: Range): Curve {
  if (!curve.time) return curve;
  const [from, to] = [firstAbove(curve.time, start), firstAbove(curve.time, end)];
  return {
    ...curve,
    x: curve.x.subarray(from, to),
    y: curve.y.subarray(from, to),
    time: curve.time.subarray(from, to),
  };
}

/** The curve less its least-squares line, which shows a free structure's vibration beside its far larger drift. */
export function withoutDrift(curve: Curve): Curve {
  const meanOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0) / values.length;
  const [x, y] = [curve.x, curve.y].map((source) => {
    const values = new Float64Array(source);
    const mean = meanOf(values);
    return values.map((value) => value - mean);
  });
  const slope = dot(x, y) / dot(x, x) || 0;
  return { ...curve, y: y.map((value, i) => value - slope * x[i]) };
}

/** The first index whose value is above the bound. */
function firstAbove(values: Values, bound: number): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle] > bound) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The samples to draw in a view that is `columns` pixels wide: of a long history, each column's lowest and highest. */
export function visibleIndices(curve: Curve, [low, high]: Range, log: boolean, columns: number): ArrayLike<number> {
  const { x, y } = curve;
  if (!curve.ascending || curve.style === 'points' || x.length === 0) return new Uint32Array(x.length).map((_, i) => i);
  const first = Math.max(0, firstAbove(x, low) - 1);
  const last = Math.min(x.length - 1, firstAbove(x, high));
  const nextColumn = (value: number): number =>
    log ? value * (high / low) ** (1 / columns) : value + (high - low) / columns;
  return peakIndices([y], first, last, (start) => firstAbove(x, nextColumn(x[start])));
}
