import { AnalysisError } from '../errors.js';
import { accumulateReflections, makeReflection } from './householder.js';
import { even } from './kernels.js';
import { type Matrix, zeros } from './matrix.js';
import { at, scratchWorkspace, type Workspace } from './workspace.js';

export interface SymmetricEigen {
  /** Ascending. */
  values: Float64Array;
  /** Orthonormal, one a row. */
  vectors: Matrix;
}

interface Tridiagonal {
  diagonal: Float64Array;
  /** Entry i joins rows i and i + 1. */
  beside: Float64Array;
}

/** Sweeps of rotations are gathered and applied to a strip of columns at a time, which then stays in the cache. */
const GATHERED_SWEEPS = 32;
const STRIP_SIZE = 65_536;

/** Householder reduction, then the implicit QL iteration. ml-matrix does the same several times more slowly. */
export function symmetricEigen(a: Matrix): SymmetricEigen {
  const n = a.rows;
  const stride = even(n);
  const space = scratchWorkspace(2 * n * stride + (2 * GATHERED_SWEEPS + 8) * stride);
  const work = space.copy(a, stride);
  const weights = new Float64Array(n);
  const form = tridiagonalise(space, work, weights, n, stride);
  const basis = accumulateReflections(space, work, weights, n, stride);
  diagonalise(form, new Rotations(space, basis, n, stride));

  const order = Array.from(form.diagonal.keys()).sort((i, j) => form.diagonal[i] - form.diagonal[j]);
  const vectors = zeros(n);
  for (const [k, i] of order.entries()) vectors.data.set(basis.subarray(i * stride, i * stride + n), k * n);
  return { values: Float64Array.from(order, (i) => form.diagonal[i]), vectors };
}

/** Leaves each reflection's vector in the row that it cleared. */
function tridiagonalise(
  space: Workspace,
  a: Float64Array,
  weights: Float64Array,
  n: number,
  stride: number,
): Tridiagonal {
  const diagonal = new Float64Array(n);
  const beside = new Float64Array(n);
  const update = space.vector(n);
  for (let k = 0; k < n; k++) {
    const size = n - k - 1;
    const first = k * stride + k + 1;
    diagonal[k] = a[first - 1];
    if (size === 0) break;
    beside[k] = makeReflection(a, first, first + size, weights, k);
    if (weights[k] === 0) continue;
    const vector = at(a) + first;
    const corner = vector + stride;
    space.kernels.product(corner, stride, size, size, vector, at(update));
    let overlap = 0;
    for (let i = 0; i < size; i++) overlap += update[i] * a[first + i];
    for (let i = 0; i < size; i++) update[i] = weights[k] * (0.5 * weights[k] * overlap * a[first + i] - update[i]);
    space.kernels.addOuter(corner, stride, size, size, vector, at(update));
    space.kernels.addOuter(corner, stride, size, size, at(update), vector);
  }
  return { diagonal, beside };
}

function diagonalise(form: Tridiagonal, rotations: Rotations): void {
  const { diagonal, beside } = form;
  const n = diagonal.length;
  let size = 0;
  for (let top = 0; top < n; top++) {
    size = Math.max(size, Math.abs(diagonal[top]) + Math.abs(beside[top]));
    for (let sweeps = 0; ; sweeps++) {
      let bottom = top;
      while (bottom < n - 1 && Math.abs(beside[bottom]) > 0.5 * Number.EPSILON * size) bottom++;
      if (bottom === top) break;
      if (sweeps > 200)
        throw new AnalysisError('An eigenproblem did not converge. Check the matrices for extreme values.');
      sweep(form, top, bottom, rotations.angles, rotations.reserve(top, bottom));
    }
  }
  rotations.apply();
}

/** One QL step with Wilkinson's shift, chasing the bulge from `bottom` up to `top`. */
function sweep(
  { diagonal, beside }: Tridiagonal,
  top: number,
  bottom: number,
  angles: Float64Array,
  slot: number,
): void {
  const ratio = (diagonal[top + 1] - diagonal[top]) / (2 * beside[top]);
  const shift = diagonal[top] - beside[top] / (ratio + (ratio < 0 ? -1 : 1) * Math.hypot(ratio, 1));
  let pivot = diagonal[bottom] - shift;
  let cosine = 1;
  let sine = 1;
  let carried = 0;
  for (let i = bottom - 1; i >= top; i--, slot += 2) {
    const bulge = sine * beside[i];
    const coupling = cosine * beside[i];
    const length = Math.sqrt(bulge * bulge + pivot * pivot);
    beside[i + 1] = length;
    cosine = length > 0 ? pivot / length : 1;
    sine = length > 0 ? bulge / length : 0;
    const lower = diagonal[i + 1] - carried;
    const mixed = (diagonal[i] - lower) * sine + 2 * cosine * coupling;
    carried = sine * mixed;
    diagonal[i + 1] = lower + carried;
    pivot = cosine * mixed - coupling;
    angles[slot] = cosine;
    angles[slot + 1] = sine;
  }
  diagonal[top] -= carried;
  beside[top] = pivot;
  beside[bottom] = 0;
}

/** Sweeps that wait to be applied to the basis. */
class Rotations {
  readonly angles: Float64Array;
  private readonly waiting: { top: number; bottom: number }[] = [];

  constructor(
    private readonly space: Workspace,
    private readonly basis: Float64Array,
    private readonly n: number,
    private readonly stride: number,
  ) {
    this.angles = space.vector(2 * n * GATHERED_SWEEPS);
  }

  /** Where in `angles` the next sweep writes. */
  reserve(top: number, bottom: number): number {
    if (this.waiting.length === GATHERED_SWEEPS) this.apply();
    return 2 * this.n * (this.waiting.push({ top, bottom }) - 1);
  }

  apply(): void {
    const { n, stride } = this;
    const width = even(Math.ceil(STRIP_SIZE / n));
    for (let column = 0; column < stride; column += width) {
      for (const [k, { top, bottom }] of this.waiting.entries()) {
        const row = at(this.basis) + (bottom - 1) * stride + column;
        const columns = Math.min(width, stride - column);
        this.space.kernels.rotateRows(row, stride, bottom - top, columns, at(this.angles) + 2 * n * k);
      }
    }
    this.waiting.length = 0;
  }
}
