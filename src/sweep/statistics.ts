import { dot } from '../linalg/matrix.js';

/** The inverse of the standard normal distribution. Φ is convex below zero and concave above, so Newton cannot overshoot. */
export function normalQuantile(probability: number): number {
  let x = 0;
  for (let iteration = 0; iteration < 60; iteration++) {
    const density = Math.exp(-0.5 * x * x) / Math.sqrt(2 * Math.PI);
    const step = (probability - 0.5) / density - centralAreaOverDensity(x);
    x += step;
    if (step * Math.sign(x) < 1e-9) break;
  }
  return x;
}

/** (Φ(x) − ½) / φ(x) = x + x³/3 + x⁵/(3·5) + … */
function centralAreaOverDensity(x: number): number {
  let sum = 0;
  for (let term = x, odd = 3; sum + term !== sum; odd += 2) {
    sum += term;
    term *= (x * x) / odd;
  }
  return sum;
}

/** The value that a given part of the ascending values lie below, by linear interpolation, as NumPy has it. */
export function percentile(ascending: ArrayLike<number>, part: number): number {
  const place = part * (ascending.length - 1);
  const [below, above] = [ascending[Math.floor(place)], ascending[Math.ceil(place)]];
  return below + (above - below) * (place % 1);
}

/** Spearman's coefficient. NaN where either list is constant. */
export function rankCorrelation(x: Float64Array, y: Float64Array): number {
  const [a, b] = [centredRanks(x), centredRanks(y)];
  return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
}

/** Equal values share the mean of their ranks. */
function centredRanks(values: Float64Array): Float64Array {
  const order = [...values.keys()].sort((i, j) => values[i] - values[j]);
  const ranks = new Float64Array(values.length);
  for (let first = 0, last = 0; first < order.length; first = ++last) {
    while (values[order[last + 1]] === values[order[first]]) last++;
    for (let k = first; k <= last; k++) ranks[order[k]] = (first + last - (order.length - 1)) / 2;
  }
  return ranks;
}
