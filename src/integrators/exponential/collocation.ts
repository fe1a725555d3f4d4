// The polynomials of one step, in the fraction θ of it.

/** Radau's three points, at which the forces are found, and their weights. The last is the step's end. */
export const NODES = Float64Array.of((4 - Math.sqrt(6)) / 10, (4 + Math.sqrt(6)) / 10, 1);
export const NODE_WEIGHTS = Float64Array.of((16 - Math.sqrt(6)) / 36, (16 + Math.sqrt(6)) / 36, 1 / 9);

/** The coefficients, in rising powers, of each polynomial that is 1 at one of the points and 0 at the others. */
function lagrangeBasis(points: readonly number[]): Float64Array {
  const coefficients: number[] = [];
  for (const own of points) {
    let product = [1];
    for (const root of points.filter((other) => other !== own)) {
      const before = product;
      product = [0, ...before].map((lower, k) => (lower - root * (before[k] ?? 0)) / (own - root));
    }
    coefficients.push(...product);
  }
  return Float64Array.from(coefficients);
}

/** Three coefficients for each node. */
export const FORCE_BASIS = lagrangeBasis([...NODES]);
/** Four coefficients for the step's start, and then for each node. */
export const PATH_BASIS = lagrangeBasis([0, ...NODES]);

/** Legendre's cubic at each node, over its leading coefficient. */
export const CUBIC_PART = NODES.map((node) => (node - 0.5) * (node * node - node + 0.1));

/**
 * The weights of u(0), u(1), ∫u dθ and ∫(1 − θ) u dθ in the value at θ of the cubic that shares them with u. A
 * parabolic force does the same work along that cubic as along u itself.
 */
export function workCubicWeights(fraction: number): [start: number, end: number, mean: number, moment: number] {
  const x = 2 * fraction - 1;
  const [second, third] = [1.5 * x * x - 0.5, (2.5 * x * x - 1.5) * x];
  return [(second - third) / 2, (second + third) / 2, 1 - second + 3 * (x - third), -6 * (x - third)];
}

/** The same weights for that cubic's slope. */
export function workSlopeWeights(fraction: number): ReturnType<typeof workCubicWeights> {
  const x = 2 * fraction - 1;
  const [second, third] = [6 * x, 15 * x * x - 3];
  return [(second - third) / 2, (second + third) / 2, -second + 3 * (2 - third), -6 * (2 - third)];
}
