// Nastran's OUTPUT4 files. Each matrix is a header and then a record for each column that is not null. A dense
// column is one run of rows. A sparse one is several, each led by its length and first row: two integers in the
// BIGMAT layout, and otherwise one that packs both. A record for the column after the last ends the matrix.
import { InputError } from '../../errors.js';
import { EntryList } from '../entry-list.js';
import { decodeText } from '../text.js';
import { type NastranMatrix, numberType } from './matrix.js';
import { binaryOp4Layout, OP4_TEXT_HEADER } from './signatures.js';

const PACKED_ROWS = 65536;

export function parseOp4(bytes: Buffer, path: string): NastranMatrix[] {
  const layout = binaryOp4Layout(bytes);
  return layout ? new BinaryOp4(bytes, path, layout).matrices() : new TextOp4(decodeText(bytes, path), path).matrices();
}

/** A matrix that is being read, a run of rows at a time. */
class GrowingMatrix implements NastranMatrix {
  readonly name: string;
  readonly rows: number;
  readonly columns: number;
  readonly square: boolean;
  readonly bigmat: boolean;
  readonly double: boolean;
  readonly real = new EntryList();
  readonly imaginary?: EntryList;
  private readonly damaged: (fault: string) => InputError;

  constructor(name: string, [columns, rows, , type]: number[], damaged: (fault: string) => InputError) {
    const { known, complex, double } = numberType(type);
    if (!known || !(columns >= 0)) throw damaged('a matrix header makes no sense');
    this.name = name.toUpperCase();
    this.rows = Math.abs(rows);
    this.columns = columns;
    this.square = this.rows === columns;
    this.bigmat = rows < 0 || rows >= PACKED_ROWS;
    this.double = double;
    this.damaged = damaged;
    if (complex) this.imaginary = new EntryList();
  }

  /** The column and first row count from 1. Complex values come as pairs. */
  addRun(column: number, firstRow: number, values: readonly number[]): void {
    const stride = this.imaginary ? 2 : 1;
    const count = values.length / stride;
    if (column < 1 || firstRow < 1 || !Number.isInteger(count) || firstRow + count - 1 > this.rows) {
      throw this.damaged(`column ${column} does not fit in ${this.name}, which is ${this.rows} × ${this.columns}`);
    }
    for (let k = 0; k < count; k++) {
      this.real.add(firstRow - 1 + k, column - 1, values[stride * k]);
      this.imaginary?.add(firstRow - 1 + k, column - 1, values[stride * k + 1]);
    }
  }
}

/** The words that a run holds, and its first row, from the one or two integers that lead it. */
function runHeader(integers: readonly number[]): { words: number; firstRow: number } {
  if (integers.length === 2) return { words: integers[0] - 1, firstRow: integers[1] };
  return { words: Math.floor(integers[0] / PACKED_ROWS) - 1, firstRow: integers[0] % PACKED_ROWS };
}

function truncated(path: string, inside: string): InputError {
  return new InputError(`${path}: this OP4 file is truncated: it ends inside ${inside}. Copy or write it again.`);
}

/** Fortran records, each between two copies of its length. */
class BinaryOp4 {
  private readonly view: DataView;
  private readonly little: boolean;
  private readonly word: number;
  private at = 0;
  private recordEnd = -4;

  constructor(
    bytes: Buffer,
    private readonly path: string,
    layout: { little: boolean; word: number },
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.little = layout.little;
    this.word = layout.word;
  }

  matrices(): NastranMatrix[] {
    const matrices: NastranMatrix[] = [];
    while (this.recordEnd + 4 < this.view.byteLength) {
      this.openRecord('a matrix header');
      const sizes = this.integers(4);
      const letters = new Uint8Array(this.view.buffer, this.view.byteOffset + this.take(2 * this.word), 2 * this.word);
      const matrix = new GrowingMatrix(String.fromCharCode(...letters).replace(/[^!-~]/g, ''), sizes, this.damaged);
      while (this.readColumn(matrix));
      matrices.push(matrix);
    }
    return matrices;
  }

  /** False once the matrix has ended. */
  private readColumn(matrix: GrowingMatrix): boolean {
    this.openRecord(matrix.name);
    const [column, firstRow] = this.integers(3);
    if (column === matrix.columns + 1) return false;
    if (column > matrix.columns) throw this.damaged(`${matrix.name} has no column ${column}`);
    if (firstRow !== 0) matrix.addRun(column, firstRow, this.reals(this.recordEnd - this.at, matrix));
    while (this.at < this.recordEnd) {
      const run = runHeader(this.integers(matrix.bigmat ? 2 : 1));
      matrix.addRun(column, run.firstRow, this.reals(run.words * this.word, matrix));
    }
    return true;
  }

  private openRecord(inside: string): void {
    this.at = this.recordEnd + 8;
    if (this.at > this.view.byteLength) throw truncated(this.path, inside);
    const length = this.view.getUint32(this.at - 4, this.little);
    this.recordEnd = this.at + length;
    if (this.recordEnd + 4 > this.view.byteLength) throw truncated(this.path, inside);
    if (this.view.getUint32(this.recordEnd, this.little) !== length) throw this.damaged('a record has two lengths');
  }

  /** Where the next bytes of the record start. */
  private take(bytes: number): number {
    if (bytes < 0 || this.at + bytes > this.recordEnd) throw this.damaged('a record is shorter than its contents');
    this.at += bytes;
    return this.at - bytes;
  }

  private integers(count: number): number[] {
    return Array.from({ length: count }, () => {
      const at = this.take(this.word);
      return this.word === 4 ? this.view.getInt32(at, this.little) : Number(this.view.getBigInt64(at, this.little));
    });
  }

  private reals(bytes: number, matrix: GrowingMatrix): number[] {
    const size = matrix.double ? 8 : this.word;
    if (bytes % size !== 0) throw this.damaged('a record ends inside a number');
    const start = this.take(bytes);
    return Array.from({ length: bytes / size }, (_, k) =>
      size === 8 ? this.view.getFloat64(start + 8 * k, this.little) : this.view.getFloat32(start + 4 * k, this.little),
    );
  }

  private readonly damaged = (fault: string): InputError =>
    new InputError(`${this.path}: this OP4 file is damaged near byte ${this.at}: ${fault}. Copy it again, as binary.`);
}

/** Numbers may touch, and Fortran drops the letter from an exponent of three digits. */
const TEXT_REAL = /\s*([+-]?\d*\.\d*)(?:[ED]([+-]?\d{1,3})|([+-]\d{3}))(?=[\s+-]|\d\.|$)/iy;

class TextOp4 {
  private readonly lines: string[];
  private next = 0;

  constructor(
    text: string,
    private readonly path: string,
  ) {
    this.lines = text.trimEnd().split('\n');
  }

  matrices(): NastranMatrix[] {
    const matrices: NastranMatrix[] = [];
    while (this.peek() !== undefined) {
      const header = OP4_TEXT_HEADER.exec(this.line('a matrix header'));
      if (!header) throw this.damaged('a matrix header should be here');
      const matrix = new GrowingMatrix(header[5], header.slice(1, 5).map(Number), this.damaged);
      while (this.readColumn(matrix));
      matrices.push(matrix);
    }
    return matrices;
  }

  /** False once the matrix has ended. */
  private readColumn(matrix: GrowingMatrix): boolean {
    const [column, firstRow, length] = this.integers(3, matrix);
    if (column === matrix.columns + 1) {
      this.line(matrix.name);
      return false;
    }
    if (column > matrix.columns) throw this.damaged(`${matrix.name} has no column ${column}`);
    // A dense column's length counts numbers, where a sparse one's counts words.
    if (firstRow !== 0) matrix.addRun(column, firstRow, this.reals(length, matrix));
    const leading = matrix.bigmat ? 2 : 1;
    for (let left = firstRow === 0 ? length : 0; left > 0; ) {
      const run = runHeader(this.integers(leading, matrix));
      if (run.words < 0) throw this.damaged('a run of rows has a negative length');
      matrix.addRun(column, run.firstRow, this.reals(run.words / (matrix.double ? 2 : 1), matrix));
      left -= leading + run.words;
    }
    return true;
  }

  private peek(): string | undefined {
    while (this.lines[this.next]?.trim() === '') this.next++;
    return this.lines[this.next];
  }

  private line(inside: string): string {
    if (this.peek() === undefined) throw truncated(this.path, inside);
    return this.lines[this.next++].trimEnd();
  }

  private integers(count: number, matrix: GrowingMatrix): number[] {
    const words = this.line(matrix.name).trim().split(/\s+/);
    if (words.length !== count || !words.every((word) => /^\d+$/.test(word))) {
      throw this.damaged(`${count === 1 ? 'one whole number' : `${count} whole numbers`} should be here`);
    }
    return words.map(Number);
  }

  private reals(count: number, matrix: GrowingMatrix): number[] {
    const values: number[] = [];
    while (values.length < count) {
      const line = this.line(matrix.name);
      for (TEXT_REAL.lastIndex = 0; TEXT_REAL.lastIndex < line.length; ) {
        const match = TEXT_REAL.exec(line);
        if (!match) throw this.damaged(`values of ${matrix.name} should be here`);
        values.push(Number(`${match[1]}e${match[2] ?? match[3]}`));
      }
    }
    if (values.length > count) throw this.damaged(`a column of ${matrix.name} has more values than it states`);
    return values;
  }

  /** A fault in the last line is a cut. */
  private readonly damaged = (fault: string): InputError =>
    this.next >= this.lines.length
      ? truncated(this.path, 'a matrix')
      : new InputError(`${this.path}:${this.next}: this OP4 file is damaged: ${fault}. Write it again.`);
}
