import { addScaled, dot, fromRows, type Matrix, rowOf, zeros } from '../matrix.js';
import { multiply, multiplyTransposed } from '../products.js';
import { symmetricEigen } from '../symmetric-eigen.js';
import { rowRange } from './panel.js';
import { repeatableRandom } from './random.js';

/** A residual this small beside its eigenvalue leaves that exact to round-off, and the vector good to eight digits. */
const TOLERANCE = 1e-8;
/** Beside the largest eigenvalue, anything smaller than this is round-off. */
const ROUND_OFF = 1e-14;

/** The converged estimates, largest first, up to the first that has not converged. */
export interface RitzPairs {
  readonly values: number[];
  /** The first few eigenvectors, one a row. */
  vectors(count: number): Matrix;
}

/** Block Lanczos, fully reorthogonalised, for the largest eigenvalues of a positive semidefinite operator. */
export class BlockLanczos {
  private readonly size: number;
  private readonly operator: (vectors: Matrix) => Matrix;
  private readonly random = repeatableRandom();
  /** Orthonormal rows. The operator has been applied to the first `applied` of the `count`, and the rest come next. */
  private basis: Matrix;
  private count = 0;
  applied = 0;
  /** For each step, the products of its results with the basis, from the step's own first row on. */
  private readonly steps: { first: number; products: Matrix }[] = [];
  private largest = 0;

  constructor(size: number, operator: (vectors: Matrix) => Matrix) {
    this.size = size;
    this.operator = operator;
    this.basis = zeros(0, size);
  }

  /** Whether the operator maps the basis into itself, so that only `widen` can find more. */
  get exhausted(): boolean {
    return this.applied === this.count;
  }

  /** Adds random directions to the block. A block finds at most as many copies of an eigenvalue as it is wide. */
  widen(directions: number): void {
    const block = zeros(Math.min(directions, this.size - this.count), this.size);
    for (let k = 0; k < block.data.length; k++) block.data[k] = this.random() - 0.5;
    this.append(block, 0);
  }

  step(): void {
    if (this.exhausted) return;
    const first = this.applied;
    const results = this.operator(rowRange(this.basis, first, this.count));
    this.applied = this.count;
    for (let v = 0; v < results.rows; v++) this.largest = Math.max(this.largest, norm(rowOf(results, v)));
    this.append(results, 0.1 * ROUND_OFF * this.largest);
    this.steps.push({ first, products: multiplyTransposed(results, rowRange(this.basis, first, this.count)) });
  }

  converged(): RitzPairs {
    const { applied } = this;
    const { values, vectors } = symmetricEigen(this.projection());
    const floor = ROUND_OFF * values[applied - 1];
    const found: number[] = [];
    for (let k = applied - 1; k >= 0 && values[k] > 10 * floor; k--) {
      if (this.residual(rowOf(vectors, k)) > TOLERANCE * values[k] + floor) break;
      found.push(k);
    }
    return {
      values: found.map((k) => values[k]),
      vectors: (count) =>
        multiply(
          fromRows(
            found.slice(0, count).map((k) => rowOf(vectors, k)),
            applied,
          ),
          rowRange(this.basis, 0, applied),
        ),
    };
  }

  /** The operator in the basis, which is block tridiagonal. */
  private projection(): Matrix {
    const { applied } = this;
    const result = zeros(applied);
    for (const { first, products } of this.steps) {
      for (let i = 0; i < products.rows; i++) {
        for (let j = i; j < products.columns && first + j < applied; j++) {
          const value = products.data[i * products.columns + j];
          result.data[(first + i) * applied + first + j] = result.data[(first + j) * applied + first + i] = value;
        }
      }
    }
    return result;
  }

  /** Only the last step's results reach outside the applied rows. */
  private residual(weights: Float64Array): number {
    const { first, products } = this.steps[this.steps.length - 1];
    let squares = 0;
    for (let j = products.rows; j < products.columns; j++) {
      let sum = 0;
      for (let i = 0; i < products.rows; i++) sum += weights[first + i] * products.data[i * products.columns + j];
      squares += sum * sum;
    }
    return Math.sqrt(squares);
  }

  /** Adds what is new in the vectors to the basis. One pass of Gram-Schmidt leaves round-off, which a second removes. */
  private append(vectors: Matrix, negligible: number): void {
    const once = orthonormalised(this.outsideBasis(vectors), negligible);
    const fresh = orthonormalised(this.outsideBasis(once), 0.1);
    if (this.count + fresh.rows > this.basis.rows) {
      const larger = zeros(Math.ceil(1.5 * (this.count + fresh.rows)), this.size);
      larger.data.set(this.basis.data);
      this.basis = larger;
    }
    this.basis.data.set(fresh.data, this.count * this.size);
    this.count += fresh.rows;
  }

  private outsideBasis(vectors: Matrix): Matrix {
    const basis = rowRange(this.basis, 0, this.count);
    return addScaled(vectors, -1, multiply(multiplyTransposed(vectors, basis), basis));
  }
}

function norm(x: Float64Array): number {
  return Math.sqrt(dot(x, x));
}

/** Works in place, and leaves out each row of which a negligible length remains. */
export function orthonormalised(vectors: Matrix, negligible: number): Matrix {
  const kept: Float64Array[] = [];
  for (let v = 0; v < vectors.rows; v++) {
    const x = rowOf(vectors, v);
    for (const earlier of kept) {
      const overlap = dot(x, earlier);
      for (let i = 0; i < x.length; i++) x[i] -= overlap * earlier[i];
    }
    const length = norm(x);
    if (!(length > negligible)) continue;
    for (let i = 0; i < x.length; i++) x[i] /= length;
    kept.push(x);
  }
  return fromRows(kept, vectors.columns);
}
