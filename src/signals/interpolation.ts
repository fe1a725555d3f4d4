import { Polynomials } from './polynomials.js';

/** What a table does before its first row and after its last: keep their values, or be zero. */
export type Outside = 'hold' | 'zero';

/** A value that was saved with ten digits is within this part of itself of the line that it was taken from. */
const ROUNDING = 1e-9;

/** Straight lines between the rows. A row on the line through its neighbours is no break, and is left out. */
export function linear(allTimes: Float64Array, allValues: Float64Array, outside: Outside): Polynomials {
  const corners = new Float64Array(cornersOf(allTimes, allValues));
  const [time, values] = [allTimes, allValues].map((list) => corners.map((row) => list[row]));
  const curve = withEnds(time, values, 2, outside);
  for (let k = 1; k < time.length; k++) {
    curve.coefficients[2 * k] = values[k - 1];
    curve.coefficients[2 * k + 1] = time[k] > time[k - 1] ? chord(time, values, k - 1) : 0;
  }
  return curve;
}

/** A cubic spline through the rows, with not-a-knot ends as in MATLAB and SciPy. It starts afresh at each jump. */
export function spline(time: Float64Array, values: Float64Array, outside: Outside): Polynomials {
  const curve = withEnds(time, values, 4, outside);
  for (let first = 0, end = 1; end <= time.length; end++) {
    if (end < time.length && time[end] > time[end - 1]) continue;
    const slopes = splineSlopes(time.subarray(first, end), values.subarray(first, end));
    for (let k = first; k < end - 1; k++) {
      const [h, mean, left, right] = [
        time[k + 1] - time[k],
        chord(time, values, k),
        slopes[k - first],
        slopes[k + 1 - first],
      ];
      curve.coefficients.set(
        [values[k], left, (3 * mean - 2 * left - right) / h, (left + right - 2 * mean) / (h * h)],
        4 * (k + 1),
      );
    }
    first = end;
  }
  return curve;
}

function withEnds(time: Float64Array, values: Float64Array, order: number, outside: Outside): Polynomials {
  const curve = new Polynomials(time, order);
  if (outside === 'hold') {
    curve.coefficients[0] = values[0];
    curve.coefficients[order * time.length] = values[time.length - 1];
  }
  return curve;
}

function chord(time: Float64Array, values: Float64Array, k: number): number {
  return (values[k + 1] - values[k]) / (time[k + 1] - time[k]);
}

/** The rows to keep, so that the lines between them pass every other row to within its rounding. */
function cornersOf(time: Float64Array, values: Float64Array): number[] {
  const corners = [0];
  // The slopes with which a line from the last corner passes all the rows since.
  let least = -Infinity;
  let most = Infinity;
  for (let k = 1; k < time.length - 1; k++) {
    const corner = corners[corners.length - 1];
    const rise = values[k] - values[corner];
    const slack = ROUNDING * Math.abs(values[k]);
    least = Math.max(least, (rise - slack) / (time[k] - time[corner]));
    most = Math.min(most, (rise + slack) / (time[k] - time[corner]));
    const slope = (values[k + 1] - values[corner]) / (time[k + 1] - time[corner]);
    if (slope >= least && slope <= most) continue;
    corners.push(k);
    [least, most] = [-Infinity, Infinity];
  }
  corners.push(time.length - 1);
  return corners;
}

/** The slopes that make the curvature continuous, and the third derivative too at the rows next to the ends. */
function splineSlopes(time: Float64Array, values: Float64Array): Float64Array {
  const last = time.length - 1;
  const h = (k: number): number => time[k + 1] - time[k];
  const d = (k: number): number => chord(time, values, k);
  if (last < 2) return new Float64Array(2).fill(d(0));
  if (last === 2) {
    const bend = (d(1) - d(0)) / (h(0) + h(1));
    return Float64Array.of(d(0) - bend * h(0), d(0) + bend * h(0), d(1) + bend * h(1));
  }
  const endRow = (outer: number, inner: number): [diagonal: number, neighbour: number, right: number] => {
    const span = h(outer) + h(inner);
    return [h(inner), span, ((h(outer) + 2 * span) * h(inner) * d(outer) + h(outer) ** 2 * d(inner)) / span];
  };
  // Elimination down the tridiagonal system leaves slope[k] + above[k] slope[k + 1] = slopes[k].
  const [above, slopes] = [new Float64Array(last), new Float64Array(last + 1)];
  const top = endRow(0, 1);
  [above[0], slopes[0]] = [top[1] / top[0], top[2] / top[0]];
  for (let k = 1; k < last; k++) {
    const pivot = 2 * (h(k - 1) + h(k)) - h(k) * above[k - 1];
    above[k] = h(k - 1) / pivot;
    slopes[k] = (3 * (h(k) * d(k - 1) + h(k - 1) * d(k)) - h(k) * slopes[k - 1]) / pivot;
  }
  const [diagonal, below, right] = endRow(last - 1, last - 2);
  slopes[last] = (right - below * slopes[last - 1]) / (diagonal - below * above[last - 1]);
  for (let k = last - 1; k >= 0; k--) slopes[k] -= above[k] * slopes[k + 1];
  return slopes;
}
