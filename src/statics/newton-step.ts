import { DriftingSolver } from '../linalg/drifting-solver.js';
import { addScaled, identity, largestMagnitude, type Matrix, rowOf, times, zeros } from '../linalg/matrix.js';
import { multiplyTransposed } from '../linalg/products.js';
import { symmetricEigen } from '../linalg/symmetric-eigen.js';
import type { ElementSet } from '../system/equations/element-set.js';
import type { Condensed } from './condensed.js';

/** A change of the channels' forces y and the rigid amplitudes a, with the change of u that follows. */
export interface Correction {
  readonly forces: Float64Array;
  readonly rigid: Float64Array;
  readonly motion: Float64Array;
}

/** A rigid motion that stretches every stiff channel by less than this part of its own size is not held. */
export const SLACK = 1e-5;

/** Newton's equations at the elements' last evaluation. */
export class NewtonSteps {
  /** The projector onto the rigid motions that no element's stiffness holds. A step leaves those alone. */
  loose: Matrix;
  /** Each channel's row of R, less its loose part. */
  private heldRows: Matrix;
  /** The tangent that `loose` was found for, with each element's entries scaled to a largest of 1. */
  private readonly pattern: Float64Array;
  private readonly solver = new DriftingSolver();

  constructor(
    private readonly condensed: Condensed,
    private readonly elements: ElementSet,
  ) {
    const { rows, columns } = condensed.rigidRows;
    this.loose = identity(columns);
    this.heldRows = zeros(rows, columns);
    this.pattern = new Float64Array(elements.stiffness.length);
  }

  /** Updates `loose`. Each element counts alike however stiff it is, so that a soft mount is seen beside a hard stop. */
  findLoose(): void {
    const { rigidRows, grips } = this.condensed;
    const { count, owners, rowStart, entryColumn } = this.elements;
    if (rigidRows.columns === 0 || !this.updatePattern()) return;
    const held = zeros(rigidRows.columns);
    for (let j = 0; j < count; j++) {
      const { channel, element } = owners[j];
      const grip = largestMagnitude(grips.subarray(channel, channel + element.rows.length));
      for (let e = rowStart[j]; e < rowStart[j + 1]; e++) {
        addOuter(held, this.pattern[e] / grip ** 2, rowOf(rigidRows, j), rowOf(rigidRows, entryColumn[e]));
      }
    }
    this.loose = nullProjector(held);
    this.heldRows = addScaled(rigidRows, -1, multiplyTransposed(rigidRows, this.loose));
  }

  /**
   * The step that removes the mismatch g − y and the held part of the imbalance p − Rᵀ y, or undefined if there is
   * none. A `cautious` one leaves out negative stiffness and the normal force's effect on friction, and so leads downhill.
   */
  step(mismatch: Float64Array, imbalance: Float64Array, cautious: boolean): Correction | undefined {
    const { weights } = this.condensed;
    const { count, stiffness, rowStart } = this.elements;
    // The unknowns are weighted to one unit: y |b| and a ω², for the stiffest element's ω².
    const square = weights.reduce((most, w, j) => Math.max(most, Math.abs(stiffness[rowStart[j]]) * w * w), 0) || 1;
    const right = new Float64Array(count + imbalance.length);
    right.set(mismatch.map((force, j) => force * weights[j]));
    right.set(this.heldPart(imbalance), count);
    const solution = this.solver.solve(this.jacobian(square, cautious), right);
    if (!solution?.every(Number.isFinite)) return undefined;
    const forces = solution.subarray(0, count).map((value, j) => value / weights[j]);
    const rigid = this.heldPart(solution.subarray(count).map((value) => value / square));
    return { forces, rigid, motion: this.condensed.channelMotion(forces, rigid) };
  }

  heldPart(rigid: Float64Array): Float64Array {
    return times(this.loose, rigid).map((loose, r) => rigid[r] - loose);
  }

  /** Says whether the pattern has changed. It leaves out the normal force's effect on friction, which holds nothing. */
  private updatePattern(): boolean {
    const { members, stiffness, rowStart } = this.elements;
    let changed = false;
    for (const { channel, element } of members) {
      const size = element.rows.length;
      let largest = 0;
      for (let j = channel; j < channel + size; j++) largest = Math.max(largest, Math.abs(stiffness[rowStart[j]]));
      for (let j = channel; j < channel + size; j++) {
        const sign = stiffness[rowStart[j]] < 0 && size === 1 ? -1 : 1;
        for (let e = rowStart[j]; e < rowStart[j] + size; e++) {
          const entry = largest > 0 ? (sign * stiffness[e]) / largest : 0;
          changed ||= entry !== this.pattern[e];
          this.pattern[e] = entry;
        }
      }
    }
    return changed;
  }

  /** [I + D F, −D R; held Rᵀ, loose], weighted, for the elements' tangent D. */
  private jacobian(square: number, cautious: boolean): Matrix {
    const { flexibility, rigidRows, weights } = this.condensed;
    const { count, owners, stiffness, rowStart, entryColumn } = this.elements;
    const size = count + rigidRows.columns;
    const jacobian = zeros(size);
    const { data } = jacobian;
    const rigid = rigidRows.columns;
    for (let j = 0; j < count; j++) {
      const own = stiffness[rowStart[j]] < 0 ? 0 : owners[j].element.rows.length;
      for (let e = rowStart[j]; e < (cautious ? rowStart[j] + own : rowStart[j + 1]); e++) {
        const k = stiffness[e] * weights[j];
        if (k === 0) continue;
        const source = entryColumn[e];
        for (let i = 0; i < count; i++) data[j * size + i] += (k * flexibility.data[source * count + i]) / weights[i];
        for (let r = 0; r < rigid; r++) data[j * size + count + r] -= (k * rigidRows.data[source * rigid + r]) / square;
      }
      data[j * size + j] += 1;
      for (let r = 0; r < rigid; r++) data[(count + r) * size + j] = this.heldRows.data[j * rigid + r] / weights[j];
    }
    for (let r = 0; r < this.loose.rows; r++) rowOf(jacobian, count + r).set(rowOf(this.loose, r), count);
    return jacobian;
  }
}

/** Onto the null space of the matrix's symmetric part. */
function nullProjector(a: Matrix): Matrix {
  const n = a.rows;
  const symmetric = { ...a, data: a.data.map((value, k) => (value + a.data[(k % n) * n + Math.floor(k / n)]) / 2) };
  const { values, vectors } = symmetricEigen(symmetric);
  const projector = zeros(n);
  for (const [k, value] of values.entries()) {
    if (Math.abs(value) < SLACK ** 2) addOuter(projector, 1, rowOf(vectors, k), rowOf(vectors, k));
  }
  return projector;
}

/** a += factor x yᵀ. */
function addOuter({ data }: Matrix, factor: number, x: Float64Array, y: Float64Array): void {
  for (let i = 0; i < x.length; i++) {
    for (let j = 0; j < y.length; j++) data[i * y.length + j] += factor * x[i] * y[j];
  }
}
