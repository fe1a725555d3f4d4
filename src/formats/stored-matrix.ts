/** A full array by columns, as MATLAB keeps it. It has two dimensions or more. */
export interface FullArray {
  readonly kind: 'full';
  readonly shape: readonly number[];
  readonly real: Float64Array;
  readonly imag?: Float64Array;
}

/** A list of entries, indexed from 0, with both triangles present. Entries at one place add up. */
export interface SparseArray {
  readonly kind: 'sparse';
  readonly shape: readonly [rows: number, columns: number];
  readonly rowIndex: Int32Array;
  readonly columnIndex: Int32Array;
  readonly real: Float64Array;
  readonly imag?: Float64Array;
}

/** A matrix as its file holds it: a sparse one stays sparse. */
export type StoredMatrix = FullArray | SparseArray;

export function sizeOf(shape: readonly number[]): number {
  return shape.reduce((count, size) => count * size, 1);
}

export function isComplex({ imag }: StoredMatrix): boolean {
  return imag?.some((value) => value !== 0) ?? false;
}

/** Calls `visit` for the real part of each entry that is not zero. */
export function forEachEntry(matrix: StoredMatrix, visit: (row: number, column: number, value: number) => void): void {
  const { real, shape } = matrix;
  for (let k = 0; k < real.length; k++) {
    if (real[k] === 0) continue;
    if (matrix.kind === 'sparse') visit(matrix.rowIndex[k], matrix.columnIndex[k], real[k]);
    else visit(k % shape[0], Math.floor(k / shape[0]), real[k]);
  }
}

/** The caller has checked that the shape is not too large. */
export function toFull(matrix: StoredMatrix): FullArray {
  if (matrix.kind === 'full') return matrix;
  const { shape, rowIndex, columnIndex } = matrix;
  const scatter = (values: Float64Array): Float64Array => {
    const full = new Float64Array(sizeOf(shape));
    for (let k = 0; k < values.length; k++) full[columnIndex[k] * shape[0] + rowIndex[k]] += values[k];
    return full;
  };
  return { kind: 'full', shape, real: scatter(matrix.real), imag: matrix.imag && scatter(matrix.imag) };
}
