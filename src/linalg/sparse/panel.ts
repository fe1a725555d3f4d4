// Elimination within one front, a panel of columns at a time, so that nearly all of the work is in dense products.

import { even } from '../kernels.js';
import { type Matrix, zeros } from '../matrix.js';
import { multiplyTransposed, panelProducts } from '../products.js';
import { at, scratchWorkspace } from '../workspace.js';

const PANEL_COLUMNS = 128;
const STRIP_ROWS = 24;

/** Some columns of L in A = L S Lᵀ, where S is a diagonal of signs. */
export interface Panel {
  /** The first of its columns in the front. */
  readonly first: number;
  /** The inverse of its triangle on the diagonal. */
  readonly inverse: Matrix;
  /** Its rows below that triangle. */
  readonly below: Matrix;
  /** Those of its columns whose pivots were not positive. */
  readonly negative: readonly number[];
}

/** Where each panel of a front starts, and its columns. */
export function* panelsOf(pivots: number): Generator<{ first: number; width: number }> {
  const widest = Math.ceil(pivots / Math.ceil(pivots / PANEL_COLUMNS));
  for (let first = 0; first < pivots; first += widest) yield { first, width: Math.min(widest, pivots - first) };
}

/** Eliminates a front's pivots in place, without exchanges. Each panel comes once it has updated the rest. */
export function* eliminate(front: Matrix, pivots: number): Generator<Panel> {
  for (const { first, width } of panelsOf(pivots)) {
    const triangle = blockOf(front, first, width, first, width);
    const negative = factorTriangle(triangle);
    const inverse = invertTriangle(triangle);
    const signed = multiplyTransposed(blockBelow(front, first, width), inverse);
    const below = negative.length === 0 ? signed : withColumnsNegated(signed, negative);
    subtractFromCorner(front, below, signed);
    yield { first, inverse, below, negative };
  }
}

export function blockOf(a: Matrix, firstRow: number, rows: number, firstColumn: number, columns: number): Matrix {
  const block = zeros(rows, columns);
  for (let i = 0; i < rows; i++) {
    const from = (firstRow + i) * a.columns + firstColumn;
    for (let j = 0; j < columns; j++) block.data[i * columns + j] = a.data[from + j];
  }
  return block;
}

/** What lies under a block on the diagonal. */
export function blockBelow(a: Matrix, first: number, width: number): Matrix {
  return blockOf(a, first + width, a.rows - first - width, first, width);
}

/** A view of consecutive rows. */
export function rowRange({ columns, data }: Matrix, first: number, end: number): Matrix {
  return { rows: end - first, columns, data: data.subarray(first * columns, end * columns) };
}

/** Takes a bᵀ from the lower triangle of the front's trailing rows and columns. */
export function subtractFromCorner(front: Matrix, a: Matrix, b: Matrix): void {
  const corner = front.rows - a.rows;
  const length = even(a.columns);
  const space = scratchWorkspace(a.rows * (2 * length + STRIP_ROWS));
  const [left, right] = [at(space.copy(a, length)), at(space.copy(b, length))];
  const strip = space.vector(STRIP_ROWS * a.rows);
  const target = front.data;
  for (let top = 0; top < a.rows; top += STRIP_ROWS) {
    const end = Math.min(top + STRIP_ROWS, a.rows);
    panelProducts(space, left + top * length, end - top, right, end, length, at(strip));
    for (let i = top; i < end; i++) {
      const to = (corner + i) * front.columns + corner;
      const from = (i - top) * end;
      for (let j = 0; j <= i; j++) target[to + j] -= strip[from + j];
    }
  }
}

/** Turns a lower triangle into L of L S Lᵀ, and returns where S is negative. */
function factorTriangle({ rows: size, data }: Matrix): number[] {
  const negative: number[] = [];
  const signed = new Float64Array(size);
  for (let j = 0; j < size; j++) {
    signed.set(data.subarray(j * size, j * size + j));
    for (const k of negative) signed[k] = -signed[k];
    const original = data[j * size + j];
    for (let i = j; i < size; i++) {
      let sum = 0;
      for (let k = 0; k < j; k++) sum += data[i * size + k] * signed[k];
      data[i * size + j] -= sum;
    }
    // A pivot of exactly zero counts as a negative one of round-off's size.
    const pivot = data[j * size + j] || -Number.EPSILON * (Math.abs(original) || 1);
    if (!(pivot > 0)) negative.push(j);
    const root = Math.sqrt(Math.abs(pivot));
    data[j * size + j] = root;
    for (let i = j + 1; i < size; i++) data[i * size + j] /= Math.sign(pivot) * root;
  }
  return negative;
}

function invertTriangle({ rows: size, data }: Matrix): Matrix {
  const result = zeros(size);
  const inverse = result.data;
  for (let i = 0; i < size; i++) {
    inverse[i * size + i] = 1;
    for (let k = 0; k < i; k++) {
      const factor = data[i * size + k];
      for (let j = 0; j <= k; j++) inverse[i * size + j] -= factor * inverse[k * size + j];
    }
    for (let j = 0; j <= i; j++) inverse[i * size + j] /= data[i * size + i];
  }
  return result;
}

function withColumnsNegated(a: Matrix, columns: readonly number[]): Matrix {
  const data = a.data.slice();
  for (let i = 0; i < a.rows; i++) for (const j of columns) data[i * a.columns + j] *= -1;
  return { ...a, data };
}

/** Fills the upper triangle from the lower, in place. */
export function mirrored(a: Matrix): Matrix {
  for (let i = 0; i < a.rows; i++) {
    for (let j = 0; j < i; j++) a.data[j * a.rows + i] = a.data[i * a.rows + j];
  }
  return a;
}
