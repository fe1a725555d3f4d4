import { InputError } from '../errors.js';
import { counted } from '../wording.js';
import type { SparseArray } from './stored-matrix.js';
import { parseNumber } from './text.js';

const BANNER = /^\s*%%?MatrixMarket\b(.*)/i;

/** The factors on the real and imaginary parts of an entry's mirror image. */
const MIRRORS: Readonly<Record<string, readonly [number, number] | undefined>> = {
  general: undefined,
  symmetric: [1, 1],
  'skew-symmetric': [-1, -1],
  hermitian: [1, -1],
};

export function isMatrixMarket(text: string): boolean {
  return BANNER.test(text.slice(0, 1000));
}

/** A Matrix Market file in coordinate or array form. One stored triangle is mirrored. */
export function parseMatrixMarket(text: string, path: string): SparseArray {
  const lines = new DataLines(text, path);
  const { isArray, complex, symmetry } = parseBanner(text, path);
  const sizes = lines.next(isArray ? 2 : 3);
  if (!sizes) throw new InputError(`${path}: this Matrix Market file is truncated: it has no line of sizes.`);
  const [rows, columns] = sizes;
  const mirror = MIRRORS[symmetry];
  if (!sizes.every((size) => Number.isInteger(size) && size >= 0) || Math.max(rows, columns) >= 2 ** 31) {
    throw lines.refuse('the sizes must be whole numbers, not negative, and below 2^31.');
  }
  if (mirror && rows !== columns) throw lines.refuse(`a ${symmetry} matrix must be square, not ${rows} by ${columns}.`);

  const below = symmetry === 'skew-symmetric' ? 1 : 0;
  const count = sizes[2] ?? (mirror ? (rows * (rows + 1)) / 2 - below * rows : rows * columns);
  const truncated = (): InputError =>
    new InputError(
      `${path}: this Matrix Market file is truncated: it should hold ${counted(count, 'entry', 'entries')}.`,
    );
  if (count > text.length / 2) throw truncated();

  const entries = new Entries(mirror ? 2 * count : count, complex);
  const stored = new Set<number>();
  let [row, column] = [below, 0];
  for (let k = 0; k < count; k++) {
    const numbers = lines.next((isArray ? 0 : 2) + (complex ? 2 : 1));
    if (!numbers) throw truncated();
    if (!isArray) [row, column] = [numbers[0] - 1, numbers[1] - 1];
    if (!isIndex(row, rows) || !isIndex(column, columns)) {
      throw lines.refuse(`entry (${row + 1}, ${column + 1}) is outside a ${rows} by ${columns} matrix. Count from 1.`);
    }
    const [real, imag = 0] = numbers.slice(isArray ? 0 : 2);
    entries.add(row, column, real, imag);
    if (mirror && row !== column) entries.add(column, row, mirror[0] * real, mirror[1] * imag);
    if (mirror && row !== column) stored.add(Math.sign(row - column));
    if (isArray && ++row === rows) [row, column] = [mirror ? column + 1 + below : 0, column + 1];
  }
  if (lines.next()) throw lines.refuse(`there are more entries than the ${count} that the line of sizes gives.`);
  const matrix = entries.finish(rows, columns);
  if (stored.size > 1) refuseMirroredPairs(matrix, path, symmetry);
  return matrix;
}

const isIndex = (index: number, size: number): boolean => Number.isInteger(index) && index >= 0 && index < size;

function parseBanner(text: string, path: string): { isArray: boolean; complex: boolean; symmetry: string } {
  const words = (BANNER.exec(text)?.[1] ?? '').trim().toLowerCase().split(/\s+/);
  const [object, layout, field, symmetry = 'general'] = words;
  if (field === 'pattern') throw new InputError(`${path}:1: a "pattern" file holds places but no values.`);
  const isKnown =
    object === 'matrix' &&
    ['coordinate', 'array'].includes(layout) &&
    ['real', 'double', 'integer', 'complex'].includes(field) &&
    Object.hasOwn(MIRRORS, symmetry);
  if (isKnown) return { isArray: layout === 'array', complex: field === 'complex', symmetry };
  throw new InputError(`${path}:1: the first line should be like "%%MatrixMarket matrix coordinate real symmetric".`);
}

/** A file that says "symmetric" and stores both (i, j) and (j, i) would have them counted twice. */
function refuseMirroredPairs({ rowIndex, columnIndex }: SparseArray, path: string, symmetry: string): void {
  const seen = new Set<string>();
  for (let k = 0; k < rowIndex.length; k++) {
    const [row, column] = [rowIndex[k] + 1, columnIndex[k] + 1];
    if (row === column) continue;
    if (seen.has(`${column}, ${row}`)) {
      const both = `it stores both (${row}, ${column}) and (${column}, ${row})`;
      throw new InputError(`${path}: the first line says "${symmetry}", but ${both}. Change that word to "general".`);
    }
    seen.add(`${row}, ${column}`);
    // The next entry is this one's mirror image.
    k++;
  }
}

/** The lines that are neither blank nor comments. */
class DataLines {
  private position = 0;
  private line = 0;

  constructor(
    private readonly text: string,
    private readonly path: string,
  ) {}

  /** The numbers on the next line, or undefined at the end of the file. */
  next(wanted?: number): number[] | undefined {
    while (this.position < this.text.length) {
      const end = this.text.indexOf('\n', this.position) + 1 || this.text.length;
      const content = this.text.slice(this.position, end).trim();
      this.position = end;
      this.line++;
      if (content === '' || content.startsWith('%')) continue;
      const words = content.split(/\s+/);
      if (wanted !== undefined && words.length !== wanted) {
        const cause = end === this.text.length ? ' The file may be truncated.' : '';
        throw this.refuse(`this line should hold ${counted(wanted, 'number')}, and has ${words.length}.${cause}`);
      }
      return words.map((word) => this.number(word));
    }
    return undefined;
  }

  refuse(reason: string): InputError {
    return new InputError(`${this.path}:${this.line}: ${reason}`);
  }

  private number(word: string): number {
    const value = parseNumber(word);
    if (value !== undefined) return value;
    const cure = word.includes(',') ? ' Matrix Market needs decimal points, and no commas.' : '';
    throw this.refuse(`${JSON.stringify(word.slice(0, 40))} is not a finite number.${cure}`);
  }
}

class Entries {
  private readonly rowIndex: Int32Array;
  private readonly columnIndex: Int32Array;
  private readonly real: Float64Array;
  private readonly imag: Float64Array | undefined;
  private count = 0;

  constructor(capacity: number, complex: boolean) {
    this.rowIndex = new Int32Array(capacity);
    this.columnIndex = new Int32Array(capacity);
    this.real = new Float64Array(capacity);
    this.imag = complex ? new Float64Array(capacity) : undefined;
  }

  add(row: number, column: number, real: number, imag: number): void {
    this.rowIndex[this.count] = row;
    this.columnIndex[this.count] = column;
    if (this.imag) this.imag[this.count] = imag;
    this.real[this.count++] = real;
  }

  finish(rows: number, columns: number): SparseArray {
    return {
      kind: 'sparse',
      shape: [rows, columns],
      rowIndex: this.rowIndex.subarray(0, this.count),
      columnIndex: this.columnIndex.subarray(0, this.count),
      real: this.real.subarray(0, this.count),
      imag: this.imag?.subarray(0, this.count),
    };
  }
}
