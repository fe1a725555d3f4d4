import { copyOf, fromRows, type Matrix, norm, rowOf, zeros } from '../matrix.js';
import { multiplyTransposed } from '../products.js';
import { symmetricEigen } from '../symmetric-eigen.js';
import { OrthonormalRows, orthonormalised } from './orthonormal-rows.js';
import { repeatableRandom } from './random.js';

/** A residual this small beside its eigenvalue leaves the vector good to six digits, and the eigenvalue to twelve. */
const TOLERANCE = 1e-6;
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
  private readonly basis: OrthonormalRows;
  /** The operator has been applied to this many rows of the basis. The rest are the next block. */
  applied = 0;
  /** For each step, the products of its results with the basis, from the step's own first row on. */
  private readonly steps: { first: number; products: Matrix }[] = [];
  private largest = 0;

  constructor(size: number, operator: (vectors: Matrix) => Matrix) {
    this.size = size;
    this.operator = operator;
    this.basis = new OrthonormalRows(size);
  }

  /** Whether the operator maps the basis into itself, so that only `widen` can find more. */
  get exhausted(): boolean {
    return this.applied === this.basis.count;
  }

  /** Adds random directions to the block. A block finds at most as many copies of an eigenvalue as it is wide. */
  widen(directions: number): void {
    const block = zeros(Math.min(directions, this.size - this.basis.count), this.size);
    for (let k = 0; k < block.data.length; k++) block.data[k] = this.random() - 0.5;
    this.append(block, 0, 0);
  }

  step(): void {
    if (this.exhausted) return;
    const first = this.applied;
    const results = this.operator(this.basis.from(first));
    this.applied = this.basis.count;
    for (let v = 0; v < results.rows; v++) this.largest = Math.max(this.largest, norm(rowOf(results, v)));
    this.append(copyOf(results), this.steps.at(-1)?.first ?? 0, 0.1 * ROUND_OFF * this.largest);
    this.steps.push({ first, products: multiplyTransposed(results, this.basis.from(first)) });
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
    const eigenvectors = (count: number): Matrix => {
      const weights = fromRows(
        found.slice(0, count).map((k) => rowOf(vectors, k)),
        applied,
      );
      const result = zeros(weights.rows, this.size);
      this.basis.addTo(result, weights);
      return result;
    };
    return { values: found.map((k) => values[k]), vectors: eigenvectors };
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

  /**
   * Adds what is new in the vectors to the basis. But for round-off, they lie only along its rows from `first` on.
   * A second pass of Gram-Schmidt, over every row, removes the round-off.
   */
  private append(vectors: Matrix, first: number, negligible: number): void {
    this.basis.removeFrom(vectors, first);
    const directions = orthonormalised(vectors, negligible);
    this.basis.removeFrom(directions);
    this.basis.append(orthonormalised(directions, 0.1));
  }
}
