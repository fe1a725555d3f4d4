import { invert, solve } from './factor.js';
import { addMultiple, dot, type Matrix, times } from './matrix.js';

/** Up to this size, elimination is quicker than iteration. */
const SMALL = 160;
const MOST_ITERATIONS = 30;
const TOLERANCE = 1e-4;

/**
 * Solves a series of systems whose matrix drifts, as Newton's method meets them. A large one is solved by iteration,
 * to four digits, with an earlier matrix's inverse as the preconditioner for as long as that serves.
 */
export class DriftingSolver {
  private inverse?: Matrix;

  /** The x with a x = b, or undefined where `a` is singular. */
  solve(a: Matrix, b: Float64Array): Float64Array | undefined {
    if (a.rows <= SMALL) return solve(a, { rows: b.length, columns: 1, data: b })?.data;
    const iterated = this.inverse && leastResidual(a, b, this.inverse);
    if (iterated) return iterated;
    this.inverse = invert(a);
    return this.inverse && times(this.inverse, b);
  }
}

/** The generalised conjugate residual method on `inverse` a x = `inverse` b. Undefined if it is slow to converge. */
function leastResidual(a: Matrix, b: Float64Array, inverse: Matrix): Float64Array | undefined {
  const x = new Float64Array(b.length);
  const residual = times(inverse, b);
  const goal = TOLERANCE ** 2 * dot(residual, residual);
  const tried: { direction: Float64Array; image: Float64Array; square: number }[] = [];
  while (!(dot(residual, residual) <= goal)) {
    if (tried.length === MOST_ITERATIONS) return undefined;
    const direction = residual.slice();
    const image = times(inverse, times(a, direction));
    for (const earlier of tried) {
      const overlap = dot(image, earlier.image) / earlier.square;
      addMultiple(image, -overlap, earlier.image);
      addMultiple(direction, -overlap, earlier.direction);
    }
    const square = dot(image, image);
    const length = dot(residual, image) / square;
    addMultiple(x, length, direction);
    addMultiple(residual, -length, image);
    tried.push({ direction, image, square });
  }
  return x;
}
