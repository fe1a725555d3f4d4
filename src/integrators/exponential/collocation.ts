/** The fractions of a step at which the forces are found: Radau's three points, of which the last is the step's end. */
export const NODES = Float64Array.of((4 - Math.sqrt(6)) / 10, (4 + Math.sqrt(6)) / 10, 1);

/** The coefficients, in rising powers, of each polynomial that is 1 at one of the points and 0 at the others. */
function lagrangeBasis(points: readonly number[]): Float64Array {
  const polynomials = points.map((own) =>
    points
      .filter((other) => other !== own)
      .reduce(
        (product, root) => [0, ...product].map((lower, k) => (lower - root * (product[k] ?? 0)) / (own - root)),
        [1],
      ),
  );
  return Float64Array.from(polynomials.flat());
}

/** Three coefficients for each node. */
export const FORCE_BASIS = lagrangeBasis([...NODES]);
/** Four coefficients for the step's start, and then for each node. */
export const PATH_BASIS = lagrangeBasis([0, ...NODES]);

/** Each node's weight in the forces at the start, in the middle and at the end of the step. */
export const FORCE_WEIGHTS = Float64Array.from({ length: 9 }, (_, k) => {
  const [fraction, first] = [Math.floor(k / 3) / 2, 3 * (k % 3)];
  return FORCE_BASIS[first] + fraction * (FORCE_BASIS[first + 1] + fraction * FORCE_BASIS[first + 2]);
});
