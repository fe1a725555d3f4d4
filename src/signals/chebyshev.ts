/** Series in the Chebyshev polynomials T_k(s), for s from −1 to 1. */

export const TERMS = 16;

let cosines: Float64Array | undefined;

/** T_k at the j-th node, in row k. Row 1 is the nodes themselves. */
function basis(): Float64Array {
  cosines ??= Float64Array.from({ length: TERMS * TERMS }, (_, at) =>
    Math.cos((Math.PI * Math.floor(at / TERMS) * ((at % TERMS) + 0.5)) / TERMS),
  );
  return cosines;
}

/** The series that equals `f` at the Chebyshev nodes, none of which is an end. */
export function fit(f: (s: number) => number): Float64Array {
  const table = basis();
  const series = new Float64Array(TERMS);
  for (let j = 0; j < TERMS; j++) {
    const share = (2 / TERMS) * f(table[TERMS + j]);
    for (let k = 0; k < TERMS; k++) series[k] += share * table[k * TERMS + j];
  }
  series[0] /= 2;
  return series;
}

/** Clenshaw's recurrence. */
export function sum(series: Float64Array, s: number): number {
  let next = 0;
  let afterNext = 0;
  for (let k = series.length - 1; k > 0; k--) {
    const term = series[k] + 2 * s * next - afterNext;
    afterNext = next;
    next = term;
  }
  return series[0] + s * next - afterNext;
}

/** The series of `first` plus `factor` times the integral from −1. */
export function integral(series: Float64Array, factor: number, first: number): Float64Array {
  const result = new Float64Array(series.length + 1);
  for (let k = 1; k < result.length; k++) {
    const above = k + 1 < series.length ? series[k + 1] : 0;
    result[k] = (factor * ((k === 1 ? 2 : 1) * series[k - 1] - above)) / (2 * k);
  }
  result[0] = first - sum(result, -1);
  return result;
}
