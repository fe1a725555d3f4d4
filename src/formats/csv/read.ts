import { InputError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { counted } from '../../wording.js';
import { parseComplex } from '../complex.js';
import type { FullArray } from '../stored-matrix.js';
import { findDelimiter, forEachRow, isNumber } from './cells.js';
import { DecimalMarks, parseLocalNumber } from './decimal-mark.js';

/** The numbers of a delimited text file. */
export interface NumberGrid {
  readonly array: FullArray;
  /** One for each column, where the file has a row of headings. */
  readonly names?: readonly string[];
  /** The line of the file that each row came from. */
  readonly lines: readonly number[];
}

interface Row {
  readonly cells: readonly string[];
  readonly line: number;
}

const COMMENT = /^(?:[#%!]+|\/\/)\s*/;
/** What stands where a number was meant: a mistyped one, NaN, or a spreadsheet's #DIV/0! or #N/A. */
const FAILED_NUMBER = /^(?:[+-]?(?:[\d.]\S*|nan|inf|infinity)|#[A-Z/0]+[!?]|#N\/A)$/i;
const HEADINGS_KEPT = 8;

const isComment = (cell: string): boolean => COMMENT.test(cell) && !FAILED_NUMBER.test(cell);
const isRemark = (cell: string): boolean => !FAILED_NUMBER.test(cell) && !isNumber(cell);

/**
 * Reads rows of numbers as spreadsheets, MATLAB and Python save them: with any usual delimiter and decimal mark, titles
 * and headings above, remarks to the right under headings of their own, and blank rows and comments anywhere.
 * Any other text among the numbers is refused. `isWanted` knows the headings that must have numbers under them.
 */
export function parseGrid(text: string, path: string, isWanted?: (heading: string) => boolean): NumberGrid {
  const delimiter = findDelimiter(text);
  const grid = new GridReader(path);
  forEachRow(text, delimiter, (cells, line) => grid.add({ cells, line }));
  return grid.finish(delimiter, isWanted);
}

class GridReader {
  private readonly marks = new DecimalMarks();
  private readonly headings: Row[] = [];
  private readonly lines: number[] = [];
  /** For each column up to the last that holds numbers, whether it does. The first row of numbers decides. */
  private filled: boolean[] = [];
  private real: Float64Array = new Float64Array(1024);
  private imag: Float64Array | undefined;
  private count = 0;

  constructor(private readonly path: string) {}

  add(row: Row): void {
    const { line } = row;
    const cells = this.withoutRemarks(row.cells);
    if (this.filled.length === 0) {
      if (!cells.every((cell) => cell === '' || isNumber(cell))) {
        if (this.headings.push(row) > HEADINGS_KEPT) this.headings.shift();
        return;
      }
      this.filled = cells.map((cell) => cell !== '');
      this.refuseFaultyFirstRow();
    }
    if (isComment(cells[0])) return;
    if (cells.length !== this.filled.length) throw this.wrongWidth({ cells, line });
    for (let column = 0; column < cells.length; column++) {
      if (this.filled[column]) this.addCell(cells[column], line, column);
      else if (cells[column] !== '') throw this.notANumber('', this.lines[0], column);
    }
    this.lines.push(line);
  }

  finish(delimiter: string, isWanted?: (heading: string) => boolean): NumberGrid {
    if (this.count === 0) throw this.noNumbers();
    this.marks.check(this.path, delimiter);
    const { lines } = this;
    const [rows, stride] = [lines.length, this.count / lines.length];
    const names = this.names(isWanted);
    // pandas and R number the rows in a first column that has no heading.
    const isIndex =
      names?.[0] === '' && stride > 1 && lines.every((_, k) => this.real[k * stride] === this.real[0] + k);
    const skip = isIndex ? 1 : 0;
    const byColumns = (values: Float64Array): Float64Array => {
      const result = new Float64Array(rows * (stride - skip));
      for (let j = skip; j < stride; j++) {
        for (let i = 0; i < rows; i++) result[(j - skip) * rows + i] = values[i * stride + j];
      }
      return result;
    };
    const [real, imag] = [byColumns(this.real), this.imag && byColumns(this.imag)];
    return { array: { kind: 'full', shape: [rows, stride - skip], real, imag }, names: names?.slice(skip), lines };
  }

  private withoutRemarks(cells: readonly string[]): readonly string[] {
    if (cells.length <= Math.max(this.filled.length, 2)) return cells;
    if (!this.headings.some((heading) => heading.cells.length >= cells.length)) return cells;
    const width = cells.findLastIndex((cell) => !isRemark(cell)) + 1;
    return width < 2 ? cells : cells.slice(0, Math.max(width, this.filled.length));
  }

  /** Of the rows of text that are wide enough, the one that names what is wanted, a time or a frequency, or else the last. */
  private names(isWanted?: (heading: string) => boolean): string[] | undefined {
    const rows = this.headings
      .map(({ cells }) => (isComment(cells[0]) ? uncommented(cells, this.filled.length) : cells))
      .filter((cells) => cells.length >= this.filled.length);
    const hasAxis = (cells: readonly string[]): boolean => cells.some((cell) => /^(t|time|omega|w)\b/i.test(cell));
    const exact = rows.filter((cells) => cells.length === this.filled.length);
    const wanted = isWanted && rows.findLast((cells) => cells.some(isWanted));
    const lacking = wanted?.find((cell, column) => !this.filled[column] && isWanted?.(cell));
    if (lacking) {
      throw this.refuse(this.lines[0], `there is no number under "${lacking}". Fill it in, or remove its column.`);
    }
    const names = wanted ?? exact.findLast(hasAxis) ?? rows.findLast(hasAxis) ?? exact.at(-1);
    return names?.filter((_, column) => this.filled[column]);
  }

  /** A row just above the first whole one, and partly numbers too, is a row with a fault rather than a title. */
  private refuseFaultyFirstRow(): void {
    const { filled, headings } = this;
    const { cells: all = [], line = 0 } = headings.at(-1) ?? {};
    if (all.length < filled.length || isComment(all[0])) return;
    const cells = all.filter((_, column) => filled[column]);
    const followsHeadings = headings.at(-2)?.cells.length === all.length && cells.some(isNumber);
    const startsAsData = all.length === filled.length && isNumber(cells[0]);
    if (!followsHeadings && !startsAsData && cells.some(isRemark)) return;
    const column = all.findIndex((cell) => cell !== '' && !isNumber(cell));
    throw this.notANumber(all[column], line, column);
  }

  private addCell(cell: string, line: number, column: number): void {
    if (this.count === this.real.length) this.grow(line);
    const value = parseLocalNumber(cell);
    if (value !== undefined) {
      this.marks.note(cell, line);
      this.real[this.count++] = value;
      return;
    }
    const pair = parseComplex(cell);
    if (!pair) throw this.notANumber(cell, line, column);
    this.imag ??= new Float64Array(this.real.length);
    [this.real[this.count], this.imag[this.count++]] = pair;
  }

  private grow(line: number): void {
    const most = LIMITS.tableValues;
    if (this.count >= most) throw this.refuse(line, `there are more than ${most} values, which is the limit.`);
    const doubled = (values: Float64Array): Float64Array => {
      const larger = new Float64Array(Math.min(2 * values.length, most));
      larger.set(values);
      return larger;
    };
    [this.real, this.imag] = [doubled(this.real), this.imag && doubled(this.imag)];
  }

  private refuse(line: number, reason: string): InputError {
    return new InputError(`${this.path}:${line}: ${reason}`);
  }

  private notANumber(cell: string, line: number, column: number): InputError {
    const fault = cell === '' ? 'is empty' : `holds ${JSON.stringify(cell.slice(0, 40))}, which is not a finite number`;
    return this.refuse(line, `column ${column + 1} ${fault}. Mend it, or start the line with # to leave it out.`);
  }

  private wrongWidth({ cells, line }: Row): InputError {
    const column = cells.findIndex((cell) => cell !== '' && !isNumber(cell));
    if (column >= 0) return this.notANumber(cells[column], line, column);
    const widths = `this row has ${counted(cells.length, 'column')}, but line ${this.lines[0]} has ${this.filled.length}`;
    const isShort = cells.length < this.filled.length;
    const cause = isShort
      ? 'A value is missing, or the file is truncated'
      : 'Look for a stray delimiter or a decimal comma';
    return this.refuse(line, `${widths}. ${cause}.`);
  }

  private noNumbers(): InputError {
    const last = this.headings.at(-1);
    if (!last) return new InputError(`${this.path}: the file is empty.`);
    const text = JSON.stringify(last.cells.find((cell) => cell !== '' && !isNumber(cell))?.slice(0, 40));
    return new InputError(`${this.path}: no row of this file holds only numbers. Line ${last.line} holds ${text}.`);
  }
}

/** NumPy writes its headings as a comment. */
function uncommented([first, ...rest]: readonly string[], width: number): readonly string[] {
  const bare = first.replace(COMMENT, '');
  return bare === '' && rest.length === width ? rest : [bare, ...rest];
}
