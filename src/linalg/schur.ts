import { accumulateReflections, makeReflection } from './householder.js';
import { even } from './kernels.js';
import type { Matrix } from './matrix.js';
import { at, detach, scratchWorkspace, type Workspace } from './workspace.js';

/** a = basisᵀ triangle basis, where `triangle` is upper triangular but for blocks of two on its diagonal. */
export interface Schur {
  readonly triangle: Matrix;
  /** Orthonormal rows. */
  readonly basis: Matrix;
}

const MOST_SWEEPS = 100;

/** The real Schur form, by Francis's double-shift QR iteration, or undefined if that does not converge. */
export function realSchur(a: Matrix): Schur | undefined {
  const n = a.rows;
  // A spare row and column let the last reflection of a sweep, which has two entries, be applied as one of three.
  const stride = even(n + 1);
  const space = scratchWorkspace(3 * (n + 1) * stride + 4 * stride);
  const form = space.copy(a, stride);
  const sums = space.vector(stride);
  const basis = reduceToHessenberg(space, form, sums, n, stride);
  sums.fill(0);
  const iteration = new FrancisIteration(space, form, basis, n, stride);
  return iteration.run() ? { triangle: detach(form, n, n, stride), basis: detach(basis, n, n, stride) } : undefined;
}

function reduceToHessenberg(
  space: Workspace,
  a: Float64Array,
  sums: Float64Array,
  n: number,
  stride: number,
): Float64Array {
  const { kernels } = space;
  const vectors = space.vector(n * stride);
  const weights = new Float64Array(n);
  for (let k = 0; k < n - 2; k++) {
    const size = n - k - 1;
    const first = k * stride + k + 1;
    for (let i = 0; i < size; i++) vectors[first + i] = a[(k + 1 + i) * stride + k];
    const image = makeReflection(vectors, first, first + size, weights, k);
    for (let i = 0; i < size; i++) a[(k + 1 + i) * stride + k] = i === 0 ? image : 0;
    if (weights[k] === 0) continue;
    const vector = at(vectors) + first;
    const corner = at(a) + first + stride;
    sums.fill(0);
    kernels.addRows(corner, stride, size, size, vector, at(sums));
    for (let j = 0; j < size; j++) sums[j] *= -weights[k];
    kernels.addOuter(corner, stride, size, size, vector, at(sums));
    kernels.product(at(a) + k + 1, stride, n, size, vector, at(sums));
    for (let i = 0; i < n; i++) sums[i] *= -weights[k];
    kernels.addOuter(at(a) + k + 1, stride, n, size, at(sums), vector);
  }
  return accumulateReflections(space, vectors, weights, n, stride);
}

class FrancisIteration {
  private readonly bulge = new Float64Array(3);
  private readonly weight = new Float64Array(1);

  constructor(
    private readonly space: Workspace,
    private readonly h: Float64Array,
    private readonly basis: Float64Array,
    private readonly n: number,
    private readonly stride: number,
  ) {}

  run(): boolean {
    let sweeps = 0;
    for (let bottom = this.n - 1; bottom > 0; ) {
      const top = this.splitAbove(bottom);
      if (top >= bottom - 1) [bottom, sweeps] = [top - 1, 0];
      else if (++sweeps > MOST_SWEEPS) return false;
      else this.sweep(top, bottom, sweeps % 10 === 0);
    }
    return true;
  }

  /** The first row of the block that ends at `bottom` and has no negligible entry below its diagonal. */
  private splitAbove(bottom: number): number {
    const { h, stride } = this;
    for (let row = bottom; row > 0; row--) {
      const below = row * stride + row - 1;
      // The diagonal of a lightly damped system is nearly zero, so the neighbours below it count too.
      let near = Math.abs(h[below + 1]) + Math.abs(h[below - stride]);
      if (row < bottom) near += Math.abs(h[below + stride + 1]);
      if (row > 1) near += Math.abs(h[below - stride - 1]);
      if (Math.abs(h[below]) <= Number.EPSILON * near) {
        h[below] = 0;
        return row;
      }
    }
    return 0;
  }

  /** Chases a bulge down the block, shifted by the eigenvalues of its last two rows, or by others when those stall. */
  private sweep(top: number, bottom: number, stalled: boolean): void {
    const { h, stride, n, bulge, weight } = this;
    const { kernels } = this.space;
    const last = bottom * stride + bottom;
    const kick = stalled ? Math.abs(h[last - 1]) + Math.abs(h[last - stride - 2]) : 0;
    const trace = h[last] + h[last - stride - 1] + 1.5 * kick;
    const determinant = h[last] * h[last - stride - 1] - h[last - 1] * h[last - stride] + kick * kick;
    const corner = top * stride + top;
    bulge[0] = h[corner] * (h[corner] - trace) + h[corner + 1] * h[corner + stride] + determinant;
    bulge[1] = h[corner + stride] * (h[corner] + h[corner + stride + 1] - trace);
    bulge[2] = h[corner + stride] * h[corner + 2 * stride + 1];
    for (let k = top; k < bottom; k++) {
      const column = k * stride + k - 1;
      if (k > top) for (let i = 0; i < 3; i++) bulge[i] = k + i <= bottom ? h[column + i * stride] : 0;
      const image = makeReflection(bulge, 0, 3, weight, 0);
      if (k > top) for (let i = 0; i < 3 && k + i <= bottom; i++) h[column + i * stride] = i === 0 ? image : 0;
      if (weight[0] === 0) continue;
      kernels.reflectRows(at(h) + column + 1, stride, n - k, weight[0], bulge[1], bulge[2]);
      kernels.reflectColumns(at(h) + k, stride, Math.min(k + 3, bottom) + 1, weight[0], bulge[1], bulge[2]);
      kernels.reflectRows(at(this.basis) + k * stride, stride, n, weight[0], bulge[1], bulge[2]);
    }
  }
}
