import { InputError } from '../../errors.js';

/** Text, one number, or several. */
export type Attribute = string | number | ArrayLike<number>;
export type Attributes = Readonly<Record<string, Attribute | undefined>>;

export type Container = 'classic' | '64-bit offset' | 'CDF-5' | 'NetCDF-4';

export interface Variable {
  readonly name: string;
  /** In C order, as is `shape`. */
  readonly dimensions: readonly string[];
  readonly shape: readonly number[];
  readonly isText: boolean;
  readonly attributes: Attributes;
}

/** From `start` up to, but not including, `end`. */
export type Range = readonly [start: number, end: number];

/** An open NetCDF file of any container. Values are read when asked for; `close` it when done. */
export abstract class Dataset {
  abstract readonly path: string;
  abstract readonly container: Container;
  /** The unlimited dimension has its present length. */
  abstract readonly dimensions: ReadonlyMap<string, number>;
  abstract readonly attributes: Attributes;
  abstract readonly variables: ReadonlyMap<string, Variable>;

  abstract close(): void;
  protected abstract readNumbers(variable: Variable, ranges: readonly Range[]): Float64Array;
  protected abstract readBytes(variable: Variable): Uint8Array;

  has(name: string): boolean {
    return this.variables.has(name);
  }

  variable(name: string): Variable {
    const variable = this.variables.get(name);
    if (!variable) throw new InputError(`${this.path}: the variable ${name} is missing.`);
    return variable;
  }

  /** A variable's values in C order: all, or those within a range for each of its leading dimensions. */
  numbers(name: string, ranges: readonly Range[] = []): Float64Array {
    const variable = this.variable(name);
    const { shape, isText } = variable;
    if (isText) throw new InputError(`${this.path}: ${name} holds text, where numbers are expected.`);
    if (ranges.length > shape.length || ranges.some(([start, end], k) => start < 0 || end < start || end > shape[k])) {
      throw new InputError(`${this.path}: ${name} has the wrong size, ${shape.join(' by ') || 'one value'}.`);
    }
    if (shape.includes(0) || ranges.some(([start, end]) => start === end)) return new Float64Array(0);
    const slab = shape.map((size, k): Range => ranges[k] ?? [0, size]);
    return this.readNumbers(variable, slab);
  }

  /** As `numbers`, for a variable that the writer leaves out when it is empty. */
  numbersOrNone(name: string): Float64Array {
    return this.has(name) ? this.numbers(name) : new Float64Array(0);
  }

  /** A variable of bytes or characters, as stored. */
  bytes(name: string): Uint8Array {
    const variable = this.variable(name);
    return variable.shape.includes(0) ? new Uint8Array(0) : this.readBytes(variable);
  }

  /** A character variable as one text. */
  text(name: string): string {
    return textUpToNul(this.bytes(name));
  }

  /** A character variable as a text for each row. */
  strings(name: string): string[] {
    const bytes = this.bytes(name);
    const width = this.variable(name).shape.at(-1) ?? 1;
    const rows: string[] = [];
    for (let start = 0; start < bytes.length; start += width) {
      rows.push(textUpToNul(bytes.subarray(start, start + width)));
    }
    return rows;
  }
}

/** UTF-8, up to the first NUL: what follows is padding, and in Exodus names may be left-over memory. */
export function textUpToNul(bytes: Uint8Array): string {
  const end = bytes.indexOf(0);
  return Buffer.from(bytes.buffer, bytes.byteOffset, end < 0 ? bytes.length : end).toString('utf8');
}
