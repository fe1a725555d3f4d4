/** A dense matrix, stored by rows. */
export interface Matrix {
  readonly rows: number;
  readonly columns: number;
  readonly data: Float64Array;
}

export function zeros(rows: number, columns: number = rows): Matrix {
  return { rows, columns, data: new Float64Array(rows * columns) };
}

export function diagonal(values: ArrayLike<number>): Matrix {
  const result = zeros(values.length);
  for (let i = 0; i < values.length; i++) result.data[i * values.length + i] = values[i];
  return result;
}

export function identity(size: number): Matrix {
  return diagonal(new Float64Array(size).fill(1));
}

export function fromRows(rows: readonly ArrayLike<number>[], columns: number = rows[0]?.length ?? 0): Matrix {
  const result = zeros(rows.length, columns);
  for (const [i, row] of rows.entries()) result.data.set(row, i * columns);
  return result;
}

/** A view of one row: writing to it changes the matrix. */
export function rowOf(a: Matrix, row: number): Float64Array {
  return a.data.subarray(row * a.columns, (row + 1) * a.columns);
}

export function copyOf(a: Matrix): Matrix {
  return { rows: a.rows, columns: a.columns, data: a.data.slice() };
}

export function transpose(a: Matrix): Matrix {
  const { rows, columns, data } = a;
  const result = zeros(columns, rows);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) result.data[j * rows + i] = data[i * columns + j];
  }
  return result;
}

export function submatrix(a: Matrix, rows: ArrayLike<number>, columns: ArrayLike<number>): Matrix {
  const result = zeros(rows.length, columns.length);
  for (let i = 0; i < rows.length; i++) {
    const first = rows[i] * a.columns;
    for (let j = 0; j < columns.length; j++) result.data[i * columns.length + j] = a.data[first + columns[j]];
  }
  return result;
}

/** a + factor b. */
export function addScaled(a: Matrix, factor: number, b: Matrix): Matrix {
  const result = copyOf(a);
  for (let i = 0; i < b.data.length; i++) result.data[i] += factor * b.data[i];
  return result;
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function norm(x: ArrayLike<number>): number {
  return Math.sqrt(dot(x, x));
}

/** x += factor y. */
export function addMultiple(x: Float64Array, factor: number, y: Float64Array): void {
  for (let i = 0; i < x.length; i++) x[i] += factor * y[i];
}

export function largestMagnitude(values: ArrayLike<number>): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}

/** a x. */
export function times(a: Matrix, x: ArrayLike<number>): Float64Array {
  const { rows, columns, data } = a;
  const result = new Float64Array(rows);
  for (let i = 0; i < rows; i++) {
    let sum = 0;
    for (let j = 0; j < columns; j++) sum += data[i * columns + j] * x[j];
    result[i] = sum;
  }
  return result;
}

/** aᵀ x. */
export function transposeTimes(a: Matrix, x: ArrayLike<number>): Float64Array {
  const result = new Float64Array(a.columns);
  for (let i = 0; i < a.rows; i++) {
    if (x[i] === 0) continue;
    for (let j = 0; j < a.columns; j++) result[j] += x[i] * a.data[i * a.columns + j];
  }
  return result;
}
