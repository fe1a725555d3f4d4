import { invert, solve } from './factor.js';
import { addMultiple, dot, type Matrix } from './matrix.js';
import { at, Workspace } from './workspace.js';

/** Up to this size, elimination is quicker than iteration. */
const SMALL = 160;
const MOST_ITERATIONS = 30;
const TOLERANCE = 1e-4;

/**
 * Solves a series of systems of one size whose matrix drifts, as Newton's method meets them. A large one is solved by iteration,
 * to four digits, with an earlier matrix's inverse as the preconditioner for as long as that serves.
 */
export class DriftingSolver {
  private kept?: { readonly matrix: Product; readonly inverse: Product };

  /** The x with a x = b, or undefined where `a` is singular. */
  solve(a: Matrix, b: Float64Array): Float64Array | undefined {
    if (a.rows <= SMALL) return solve(a, { rows: b.length, columns: 1, data: b })?.data;
    this.kept?.matrix.set(a);
    const iterated = this.kept && leastResidual(this.kept.matrix, b, this.kept.inverse);
    if (iterated) return iterated;
    const inverse = invert(a);
    if (!inverse) return undefined;
    this.kept ??= { matrix: new Product(a.rows), inverse: new Product(a.rows) };
    this.kept.inverse.set(inverse);
    return this.kept.inverse.times(b);
  }
}

/** A square matrix that is kept where the SIMD kernels can reach it. */
class Product {
  private readonly space: Workspace;
  private readonly entries: Float64Array;
  private readonly x: Float64Array;
  private readonly y: Float64Array;

  constructor(size: number) {
    this.space = new Workspace(size * (size + 2) + 3);
    [this.entries, this.x, this.y] = [size * size, size, size].map((length) => this.space.vector(length));
  }

  set(a: Matrix): void {
    this.entries.set(a.data);
  }

  times(x: Float64Array): Float64Array {
    this.x.set(x);
    this.space.kernels.product(at(this.entries), x.length, x.length, x.length, at(this.x), at(this.y));
    return this.y.slice();
  }
}

/** The generalised conjugate residual method on `inverse` a x = `inverse` b. Undefined if it is slow to converge. */
function leastResidual(a: Product, b: Float64Array, inverse: Product): Float64Array | undefined {
  const x = new Float64Array(b.length);
  const residual = inverse.times(b);
  const goal = TOLERANCE ** 2 * dot(residual, residual);
  const tried: { direction: Float64Array; image: Float64Array; square: number }[] = [];
  while (!(dot(residual, residual) <= goal)) {
    if (tried.length === MOST_ITERATIONS) return undefined;
    const direction = residual.slice();
    const image = inverse.times(a.times(direction));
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
