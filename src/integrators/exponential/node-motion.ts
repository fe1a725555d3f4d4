import { CUBIC_PART, FORCE_BASIS, PATH_BASIS } from './collocation.js';

// A displacement over a step is a cubic, given by its start and by its values at the nodes, which lie `stride` apart.

/**
 * Leaves the parabola nearest to the cubic. Radau's points take energy from a spring that follows the cubic part, which
 * is welcome in a contact. What remains of a folded joint is a negative spring, and would gain it, so it sees none.
 */
export function removeCubicPart(values: Float64Array, at: number, stride: number, start: number): void {
  const cubic =
    PATH_BASIS[7] * (values[at] - start) +
    PATH_BASIS[11] * (values[at + stride] - start) +
    PATH_BASIS[15] * (values[at + 2 * stride] - start);
  for (let node = 0; node < 3; node++) values[at + node * stride] -= cubic * CUBIC_PART[node];
}

/** Legendre's cubic at the step's start, over its leading coefficient. */
const CUBIC_PART_AT_START = -0.05;

/** Writes the cubic's four coefficients to `path[to]` on. `parabola` says that the values have lost their cubic part. */
export function traceCubic(
  values: Float64Array,
  at: number,
  stride: number,
  parabola: boolean,
  path: Float64Array,
  to: number,
): void {
  const start = path[to];
  let first = values[at] - start;
  let second = values[at + stride] - start;
  let third = values[at + 2 * stride] - start;
  if (parabola) {
    const cubic = -(FORCE_BASIS[0] * first + FORCE_BASIS[3] * second + FORCE_BASIS[6] * third) / CUBIC_PART_AT_START;
    first += cubic * CUBIC_PART[0];
    second += cubic * CUBIC_PART[1];
    third += cubic * CUBIC_PART[2];
  }
  for (let k = 1; k < 4; k++)
    path[to + k] = PATH_BASIS[4 + k] * first + PATH_BASIS[8 + k] * second + PATH_BASIS[12 + k] * third;
}
