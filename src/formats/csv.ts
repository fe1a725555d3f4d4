import Papa from 'papaparse';
import { InputError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { counted } from '../wording.js';
import { parseComplex } from './complex.js';
import { DecimalMarks, parseLocalNumber } from './decimal-mark.js';
import type { FullArray } from './stored-matrix.js';

/** The numbers of a delimited text file. */
export interface NumberGrid {
  readonly array: FullArray;
  /** One for each column, where the file has a row of headings. */
  readonly names?: readonly string[];
  /** The line of the file that each row came from. */
  readonly lines: readonly number[];
}

/** A space stands for any run of spaces and tabs. Of those that fit equally well, the first wins. */
const DELIMITERS = [';', '\t', ',', '|', ' '];
const COMMENT = /^(?:[#%!]+|\/\/)\s*/;

/**
 * Reads rows of numbers as spreadsheets, MATLAB and Python save them: with any usual delimiter and decimal mark, titles
 * and headings above, and blank rows and comments anywhere. Any other text among the numbers is refused.
 */
export function parseGrid(text: string, path: string): NumberGrid {
  const delimiter = findDelimiter(text);
  const rows = new Rows(path);
  forEachRow(text, delimiter, (cells, line) => rows.add(cells, line));
  return rows.finish(delimiter);
}

function forEachRow(text: string, delimiter: string, visit: (cells: string[], line: number) => void): void {
  // Line by line, so that a stray quotation mark in a title cannot swallow the rows below it.
  for (let start = 0, line = 1; start < text.length; line++) {
    const end = text.indexOf('\n', start) + 1 || text.length;
    const cells = splitRow(text.slice(start, end).trimEnd(), delimiter).map((cell) => cell.trim());
    while (cells.at(-1) === '') cells.pop();
    if (cells.length > 0) visit(cells, line);
    start = end;
  }
}

function splitRow(row: string, delimiter: string): string[] {
  const plain = delimiter === ' ' ? row.trimStart().replace(/[ \t]+/g, ' ') : row;
  if (!plain.includes('"')) return plain.split(delimiter);
  return Papa.parse<string[]>(plain.replaceAll(`${delimiter} "`, `${delimiter}"`), { delimiter }).data[0] ?? [];
}

const isNumber = (cell: string): boolean => (parseLocalNumber(cell) ?? parseComplex(cell)) !== undefined;

/** The delimiter that turns most of the file's last lines into rows of several numbers. */
function findDelimiter(text: string): string {
  const tail = text.trimEnd();
  const sample = tail.slice(Math.max(tail.lastIndexOf('\n', tail.length - 4000), 0));
  const scores = DELIMITERS.map((delimiter) => {
    let score = 0;
    forEachRow(sample, delimiter, (cells) => {
      const numbers = cells.filter(isNumber).length;
      if (numbers > 1 && cells.every((cell) => cell === '' || isNumber(cell))) score += 1000;
      else if (cells.length > 1 && numbers > 0) score += delimiter === ' ' ? 0 : 1;
    });
    return score;
  });
  return DELIMITERS[scores.indexOf(Math.max(...scores))];
}

class Rows {
  private readonly path: string;
  private readonly marks = new DecimalMarks();
  private readonly headings: { cells: string[]; line: number }[] = [];
  private readonly lines: number[] = [];
  private real = new Float64Array(1024);
  private imag: Float64Array | undefined;
  private count = 0;
  /** The cells of a row, and how many at its left are blank, as the first row of numbers has them. */
  private width = 0;
  private margin = 0;

  constructor(path: string) {
    this.path = path;
  }

  add(cells: string[], line: number): void {
    const isComment = COMMENT.test(cells[0]) && !/^#[A-Z/0]+[!?A]$/.test(cells[0]);
    if (this.width === 0) {
      const margin = cells.findIndex((cell) => cell !== '');
      if (!cells.every((cell) => cell === '' || isNumber(cell))) {
        if (this.headings.push({ cells, line }) > 8) this.headings.shift();
        return;
      }
      [this.width, this.margin] = [cells.length, margin];
      this.refuseFaultyFirstRow();
    }
    if (isComment) return;
    if (cells.length !== this.width) throw this.wrongWidth(cells, line);
    for (const [column, cell] of cells.entries()) {
      if (column >= this.margin) this.addCell(cell, line, column);
      else if (cell !== '')
        throw this.refuse(line, `column ${column + 1} is empty on line ${this.lines[0]}, but not here.`);
    }
    this.lines.push(line);
  }

  finish(delimiter: string): NumberGrid {
    if (this.count === 0) throw this.noNumbers();
    this.marks.check(this.path, delimiter);
    const rows = this.lines.length;
    const stride = this.width - this.margin;
    const names = this.names();
    // pandas and R number the rows in a first column that has no heading.
    const isIndex =
      names?.[0] === '' && stride > 1 && this.lines.every((_, k) => this.real[k * stride] === this.real[0] + k);
    const skip = isIndex ? 1 : 0;
    const byColumns = (values: Float64Array): Float64Array => {
      const result = new Float64Array(rows * (stride - skip));
      for (let j = skip; j < stride; j++)
        for (let i = 0; i < rows; i++) result[(j - skip) * rows + i] = values[i * stride + j];
      return result;
    };
    const [real, imag] = [byColumns(this.real), this.imag && byColumns(this.imag)];
    return {
      array: { kind: 'full', shape: [rows, stride - skip], real, imag },
      names: names?.slice(skip),
      lines: this.lines,
    };
  }

  /** The topmost of the full rows of text just above the numbers: a row of units may come between. */
  private names(): string[] | undefined {
    const rows = this.headings.map(({ cells: [first, ...rest] }) => {
      const bare = first.replace(COMMENT, '');
      return bare === '' && first !== '' && rest.length === this.width ? rest : [bare, ...rest];
    });
    const full = rows.filter((cells) => cells.length === this.width);
    return (full.findLast((cells) => cells.some((cell) => /^(t|time|omega|w)\b/i.test(cell))) ?? full.at(-1))?.slice(
      this.margin,
    );
  }

  /** A row just above the first whole one, and mostly numbers too, is a row with a fault rather than a title. */
  private refuseFaultyFirstRow(): void {
    const { cells = [], line = 0 } = this.headings.at(-1) ?? {};
    const filled = cells.slice(this.margin);
    const looksNumeric = (cell: string): boolean => /^[+-]?(?:[\d.]\S*|nan|inf\w*)$/i.test(cell);
    const followsHeadings = this.headings.at(-2)?.cells.length === this.width && filled.some(isNumber);
    if (cells.length !== this.width || COMMENT.test(cells[0])) return;
    if (!(isNumber(filled[0]) || filled.every(looksNumeric) || followsHeadings)) return;
    for (const [column, cell] of filled.entries()) this.addCell(cell, line, this.margin + column);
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
    if (this.count >= LIMITS.tableValues)
      throw this.refuse(line, `there are more than ${LIMITS.tableValues} values, the limit.`);
    const doubled = (values: Float64Array): Float64Array<ArrayBuffer> => {
      const larger = new Float64Array(Math.min(2 * values.length, LIMITS.tableValues));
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

  private wrongWidth(cells: readonly string[], line: number): InputError {
    const column = cells.findIndex((cell) => cell !== '' && !isNumber(cell));
    if (column >= 0) return this.notANumber(cells[column], line, column);
    const cause =
      cells.length < this.width
        ? 'A value is missing, or the file is truncated'
        : 'Look for a stray delimiter or a decimal comma';
    return this.refuse(
      line,
      `this row has ${counted(cells.length, 'column')}, but line ${this.lines[0]} has ${this.width}. ${cause}.`,
    );
  }

  private noNumbers(): InputError {
    const { cells = [], line = 0 } = this.headings.at(-1) ?? {};
    const text = cells.find((cell) => cell !== '' && !isNumber(cell));
    const example = text ? ` Line ${line} holds ${JSON.stringify(text.slice(0, 40))}.` : '';
    return new InputError(`${this.path}: no row of this file holds only numbers.${example}`);
  }
}
