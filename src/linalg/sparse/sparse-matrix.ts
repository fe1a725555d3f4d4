import { type Matrix, rowOf, zeros } from '../matrix.js';

/** A square matrix in compressed rows. Row i holds entries start[i] to start[i + 1], in any order, no column twice. */
export interface SparseMatrix {
  readonly size: number;
  readonly start: Int32Array;
  readonly column: Int32Array;
  readonly value: Float64Array;
}

type Entries = Readonly<Record<'row' | 'column' | 'value', ArrayLike<number>>>;

/** Entries at one place add up. */
export function fromEntries(size: number, entries: Entries): SparseMatrix {
  const count = entries.value.length;
  const start = new Int32Array(size + 1);
  for (let k = 0; k < count; k++) start[entries.row[k] + 1]++;
  for (let i = 0; i < size; i++) start[i + 1] += start[i];
  const next = start.slice();
  const [column, value] = [new Int32Array(count), new Float64Array(count)];
  for (let k = 0; k < count; k++) {
    const at = next[entries.row[k]]++;
    column[at] = entries.column[k];
    value[at] = entries.value[k];
  }
  return sumOf([[1, { size, start, column, value }]]);
}

/** The sum of matrices of one size, each times its factor. */
export function sumOf(terms: readonly (readonly [factor: number, matrix: SparseMatrix])[]): SparseMatrix {
  const { size } = terms[0][1];
  const most = terms.reduce((sum, [, a]) => sum + a.value.length, 0);
  const [start, column, value] = [new Int32Array(size + 1), new Int32Array(most), new Float64Array(most)];
  const placeOf = new Int32Array(size).fill(-1);
  let count = 0;
  for (let i = 0; i < size; i++) {
    for (const [factor, a] of terms) {
      for (let k = a.start[i]; k < a.start[i + 1]; k++) {
        const j = a.column[k];
        if (placeOf[j] < start[i]) placeOf[j] = count++;
        column[placeOf[j]] = j;
        value[placeOf[j]] += factor * a.value[k];
      }
    }
    start[i + 1] = count;
  }
  return { size, start, column: column.slice(0, count), value: value.slice(0, count) };
}

/** The row of each entry. */
function rowIndices({ size, start, value }: SparseMatrix): Int32Array {
  const row = new Int32Array(value.length);
  for (let i = 0; i < size; i++) row.fill(i, start[i], start[i + 1]);
  return row;
}

export function sparseTranspose(a: SparseMatrix): SparseMatrix {
  return fromEntries(a.size, { row: a.column, column: rowIndices(a), value: a.value });
}

/** The given rows and the same columns, in the given order. */
export function select(a: SparseMatrix, kept: ArrayLike<number>): SparseMatrix {
  const size = kept.length;
  const position = new Int32Array(a.size).fill(-1);
  for (let i = 0; i < size; i++) position[kept[i]] = i;
  const [start, column, value] = [
    new Int32Array(size + 1),
    new Int32Array(a.value.length),
    new Float64Array(a.value.length),
  ];
  let count = 0;
  for (let i = 0; i < size; i++) {
    for (let k = a.start[kept[i]]; k < a.start[kept[i] + 1]; k++) {
      if (position[a.column[k]] < 0) continue;
      column[count] = position[a.column[k]];
      value[count++] = a.value[k];
    }
    start[i + 1] = count;
  }
  return { size, start, column: column.subarray(0, count), value: value.subarray(0, count) };
}

export function fromDense({ rows: size, data }: Matrix): SparseMatrix {
  const [start, column, value] = [new Int32Array(size + 1), new Int32Array(data.length), new Float64Array(data.length)];
  let count = 0;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      if (data[i * size + j] === 0) continue;
      column[count] = j;
      value[count++] = data[i * size + j];
    }
    start[i + 1] = count;
  }
  return { size, start, column: column.subarray(0, count), value: value.subarray(0, count) };
}

export function toDense(a: SparseMatrix): Matrix {
  const result = zeros(a.size);
  for (let i = 0; i < a.size; i++) {
    for (let k = a.start[i]; k < a.start[i + 1]; k++) result.data[i * a.size + a.column[k]] = a.value[k];
  }
  return result;
}

export function diagonalOf(a: SparseMatrix): Float64Array {
  const result = new Float64Array(a.size);
  for (let i = 0; i < a.size; i++) {
    for (let k = a.start[i]; k < a.start[i + 1]; k++) if (a.column[k] === i) result[i] = a.value[k];
  }
  return result;
}

/** a x, for each row x of `vectors`. */
export function sparseTimes({ size, start, column, value }: SparseMatrix, vectors: Matrix): Matrix {
  const result = zeros(vectors.rows, size);
  // Two vectors at a time share each load of the matrix. An odd one out is done twice.
  for (let v = 0; v < vectors.rows; v += 2) {
    const w = Math.min(v + 1, vectors.rows - 1);
    const [x, y] = [rowOf(vectors, v), rowOf(vectors, w)];
    for (let i = 0; i < size; i++) {
      let first = 0;
      let second = 0;
      for (let k = start[i], end = start[i + 1]; k < end; k++) {
        first += value[k] * x[column[k]];
        second += value[k] * y[column[k]];
      }
      result.data[v * size + i] = first;
      result.data[w * size + i] = second;
    }
  }
  return result;
}

/** xᵀ a x, and the sum of its terms' sizes, which sets its round-off. */
export function quadraticForm(
  { size, start, column, value }: SparseMatrix,
  x: Float64Array,
): { net: number; gross: number } {
  let net = 0;
  let gross = 0;
  for (let i = 0; i < size; i++) {
    let row = 0;
    for (let k = start[i]; k < start[i + 1]; k++) {
      const term = x[i] * value[k] * x[column[k]];
      row += term;
      gross += Math.abs(term);
    }
    net += row;
  }
  return { net, gross };
}
