import { addScaled, diagonal, type Matrix, rowOf, transpose, zeros } from '../../linalg/matrix.js';
import { multiply, multiplyTransposed } from '../../linalg/products.js';
import type { SparseCholesky } from '../../linalg/sparse/cholesky.js';
import { condense } from '../../linalg/sparse/condense.js';
import type { SparseModes } from '../../linalg/sparse/lowest-modes.js';
import { orthonormalised } from '../../linalg/sparse/orthonormal-rows.js';
import { blockOf, mirrored } from '../../linalg/sparse/panel.js';
import { type SparseMatrix, sparseTimes } from '../../linalg/sparse/sparse-matrix.js';
import type { Body } from '../body.js';
import type { Ordered } from './ordered.js';

/** Static shapes are found this many at a time, which bounds the memory that they take. */
const SHAPES_AT_ONCE = 48;

/**
 * The Craig-Bampton basis [Φ Ψ; 0 I]: the fixed-interface modes Φ, and then the static shapes Ψ = −Kᵢᵢ⁻¹ Kᵢᵦ, which are
 * only ever applied. The model has its interior first, and its boundary as the last block.
 */
export class CraigBamptonBasis {
  private readonly interior: number;
  private readonly boundary: number;

  constructor(
    private readonly model: Ordered,
    private readonly factor: SparseCholesky,
    private readonly modes: SparseModes,
  ) {
    this.interior = modes.shapes.columns;
    this.boundary = model.order.length - this.interior;
  }

  /** `rigid` has the boundary's part of each rigid mode as a row. */
  reducedMatrices(rigid: Matrix): Pick<Body, 'K' | 'M' | 'C'> {
    const { K, M, C, fronts } = this.model;
    const count = this.modes.squares.length;
    const [Kbb, Mbb, Cbb] = condense(K, C ? [M, C] : [M], fronts);
    const shapes = this.padded(this.modes.shapes);
    const project = (a: SparseMatrix, abb: Matrix): Matrix => {
      const forces = sparseTimes(a, shapes);
      return joined(multiplyTransposed(forces, shapes), this.timesStaticShapes(forces), abb);
    };
    return {
      K: joined(diagonal(this.modes.squares), zeros(count, this.boundary), withoutRigidStiffness(Kbb, rigid)),
      M: project(M, Mbb),
      C: C && project(C, Cbb),
    };
  }

  /** The basis's rows for the given interior coordinates. It solves for each of them or each static shape, whichever are fewer. */
  rows(coordinates: readonly number[]): Matrix {
    const { shapes } = this.modes;
    const result = zeros(coordinates.length, shapes.rows + this.boundary);
    const copyColumns = (from: Matrix, firstColumn: number): void => {
      for (const [i, coordinate] of coordinates.entries()) {
        for (let k = 0; k < from.rows; k++) {
          result.data[i * result.columns + firstColumn + k] = from.data[k * from.columns + coordinate];
        }
      }
    };
    copyColumns(shapes, 0);
    const byRow = coordinates.length <= this.boundary;
    const sources = byRow ? coordinates : Array.from({ length: this.boundary }, (_, k) => this.interior + k);
    for (let first = 0; first < sources.length; first += SHAPES_AT_ONCE) {
      const batch = sources.slice(first, first + SHAPES_AT_ONCE);
      const units = zeros(batch.length, this.model.order.length);
      for (const [k, coordinate] of batch.entries()) rowOf(units, k)[coordinate] = byRow ? 1 : -1;
      if (byRow) {
        const found = this.timesStaticShapes(units);
        for (const k of batch.keys()) rowOf(result, first + k).set(rowOf(found, k), shapes.rows);
      } else copyColumns(this.solveInterior(sparseTimes(this.model.K, units)), shapes.rows + first);
    }
    return result;
  }

  /** xᵢ Ψ + xᵦ for each row x. */
  private timesStaticShapes(rows: Matrix): Matrix {
    const reactions = sparseTimes(this.model.K, this.padded(this.solveInterior(rows)));
    const onBoundary = (a: Matrix): Matrix => blockOf(a, 0, a.rows, this.interior, this.boundary);
    return addScaled(onBoundary(rows), -1, onBoundary(reactions));
  }

  private solveInterior(rows: Matrix): Matrix {
    return this.factor.solve(blockOf(rows, 0, rows.rows, 0, this.interior));
  }

  /** With zeros on the boundary. */
  private padded(rows: Matrix): Matrix {
    const result = zeros(rows.rows, this.model.order.length);
    for (let k = 0; k < rows.rows; k++) rowOf(result, k).set(rowOf(rows, k));
    return result;
  }
}

/** [modal coupling; couplingᵀ boundary], from their lower triangles, so that it is symmetric to the bit. */
function joined(modal: Matrix, coupling: Matrix, boundary: Matrix): Matrix {
  const count = modal.rows;
  const result = zeros(count + boundary.rows);
  const lower = transpose(coupling);
  for (let i = 0; i < count; i++) rowOf(result, i).set(rowOf(modal, i));
  for (let i = 0; i < boundary.rows; i++) {
    rowOf(result, count + i).set(rowOf(lower, i));
    rowOf(result, count + i).set(rowOf(boundary, i), count);
  }
  return mirrored(result);
}

/**
 * Condensing leaves the full model's round-off in a matrix that may be a million times softer, where it would pass for
 * a spring to ground. Projecting the rigid motions out removes it.
 */
function withoutRigidStiffness(stiffness: Matrix, rigid: Matrix): Matrix {
  const motions = orthonormalised(rigid, 0);
  if (motions.rows >= stiffness.rows) return zeros(stiffness.rows);
  const projected = (a: Matrix): Matrix => addScaled(a, -1, multiply(multiplyTransposed(a, motions), motions));
  return projected(transpose(projected(stiffness)));
}
