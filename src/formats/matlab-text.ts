import { InputError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { parseNumber } from './text.js';

/** A two-dimensional array, stored by rows. A scalar is 1 by 1. */
export interface MatlabArray {
  readonly rows: number;
  readonly columns: number;
  readonly data: Float64Array;
}

const BETWEEN = /[\s;,]*/y;
const ASSIGNMENT = /([A-Za-z]\w*)[ \t]*(?:\([ \t]*(\d+)[ \t]*(?:,[ \t]*(\d+)[ \t]*)?\)[ \t]*)?=[ \t]*/y;
const ZEROS = /(?:zeros|sparse)[ \t]*\([ \t]*(\d+)[ \t]*(?:,[ \t]*(\d+)[ \t]*)?\)/y;
const LITERAL = /\[([^[\]=]*)\]('?)/y;
const SCALAR = /[^\s;,[]+/y;
const END = /[ \t]*(?:[;,\n]|$)/y;

/** Stands for a line break after `...`, so that the line goes on and its number is still known. */
const CONTINUED = '\v';

/**
 * The arrays that a MATLAB script assigns. Nothing is executed: the only statements understood are `a = 1`,
 * `a = [1 2; 3 4]`, `a = zeros(2, 2)` and `a(1, 2) = 1`, and any other is refused.
 */
export function parseMatlabText(text: string, path: string): Map<string, MatlabArray> {
  const blockComments = /^[ \t]*%\{[ \t]*$[\s\S]*?(?:^[ \t]*%\}[ \t]*$|$(?![\s\S]))/gm;
  const code = text
    .replace(blockComments, (comment) => comment.replace(/[^\n]/g, ''))
    .replace(/%.*|\.\.\..*\n?/g, (found) => (found[0] === '%' ? '' : CONTINUED));
  return new Parser(code, path).statements();
}

class Parser {
  private readonly arrays = new Map<string, MatlabArray>();
  private offset = 0;
  private allocated = 0;

  constructor(
    private readonly code: string,
    private readonly path: string,
  ) {}

  statements(): Map<string, MatlabArray> {
    for (this.match(BETWEEN); this.offset < this.code.length; this.match(BETWEEN)) {
      const [, name, row, column] = this.match(ASSIGNMENT) ?? this.notUnderstood();
      if (row === undefined) this.arrays.set(name, this.array(name));
      else this.setEntry(name, Number(row), column === undefined ? undefined : Number(column));
      if (!this.match(END)) this.notUnderstood();
    }
    return this.arrays;
  }

  private array(name: string): MatlabArray {
    const zeros = this.match(ZEROS);
    if (zeros) return this.allocate(name, Number(zeros[1]), Number(zeros[2] ?? zeros[1]));
    const literal = this.match(LITERAL);
    if (literal) return this.literal(name, literal[1], literal[2] !== '');
    if (this.code[this.offset] === '[') this.refuse(`the list ${name} is never closed. Is the file truncated?`);
    return { rows: 1, columns: 1, data: Float64Array.of(this.scalar()) };
  }

  private literal(name: string, inside: string, transposed: boolean): MatlabArray {
    const lines = inside.split(/[;\n]/).flatMap((line) => {
      const words = line.match(/[^\s,]+/g);
      return words ? [words] : [];
    });
    const width = lines[0]?.length ?? 0;
    if (lines.some(({ length }) => length !== width)) this.refuse(`the rows of ${name} differ in length.`);
    const array = transposed ? this.allocate(name, width, lines.length) : this.allocate(name, lines.length, width);
    for (const [i, words] of lines.entries()) {
      for (const [j, word] of words.entries()) {
        array.data[transposed ? j * lines.length + i : i * width + j] = this.number(word);
      }
    }
    return array;
  }

  private setEntry(name: string, row: number, column: number | undefined): void {
    const { rows, columns, data } = this.arrays.get(name) ?? this.refuse(`${name} is filled before zeros() sizes it.`);
    // A lone index counts down the columns.
    const [i, j] = column === undefined ? [(row - 1) % rows, Math.floor((row - 1) / rows)] : [row - 1, column - 1];
    if (!(i >= 0 && i < rows && j >= 0 && j < columns)) {
      this.refuse(`this entry is outside ${name}, whose size is ${rows} by ${columns}.`);
    }
    data[i * columns + j] = this.scalar();
  }

  private allocate(name: string, rows: number, columns: number): MatlabArray {
    this.allocated += rows * columns;
    if (!(this.allocated <= LIMITS.arrayValues)) {
      this.refuse(`${name} is ${rows} by ${columns}, which passes the limit of ${LIMITS.arrayValues} values.`);
    }
    return { rows, columns, data: new Float64Array(rows * columns) };
  }

  private scalar(): number {
    return this.number((this.match(SCALAR) ?? this.notUnderstood())[0]);
  }

  /** NaN and Inf are read, so that the matrix that holds one can be refused by name. */
  private number(word: string): number {
    if (/^[-+]?nan$/i.test(word)) return NaN;
    if (/^[-+]?inf$/i.test(word)) return word[0] === '-' ? -Infinity : Infinity;
    return parseNumber(word) ?? this.refuse(`"${word.slice(0, 40)}" is not a number. The file is read, never run.`);
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.offset;
    const found = pattern.exec(this.code);
    if (found) this.offset = pattern.lastIndex;
    return found;
  }

  private notUnderstood(): never {
    if (!/[;\n]/.test(this.code.slice(this.offset))) this.refuse('the file ends within a statement. Is it truncated?');
    this.refuse('only assignments of plain numbers are understood here. The file is read, never run.');
  }

  private refuse(message: string): never {
    const line = this.code.slice(0, this.offset).replace(/[^\n\v]+/g, '').length + 1;
    throw new InputError(`${this.path}:${line}: ${message}`);
  }
}
