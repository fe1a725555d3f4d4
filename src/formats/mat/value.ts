import { didYouMean, InputError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { listed } from '../../wording.js';
import type { FullArray, SparseArray, StoredMatrix } from '../stored-matrix.js';

/** A character array: one string a row. */
export interface MatText {
  readonly kind: 'text';
  readonly lines: readonly string[];
}

/** Items run down the columns, as everything does in MATLAB. */
export interface MatCell {
  readonly kind: 'cell';
  readonly shape: readonly number[];
  readonly items: readonly MatValue[];
}

export interface MatStruct {
  readonly kind: 'struct';
  readonly shape: readonly number[];
  readonly items: readonly MatVariables[];
}

/** An object or a function handle, whose layout MATLAB does not publish. It is in the way only if it is asked for. */
export interface MatObject {
  readonly kind: 'object';
}

/** Numbers of every class, and logicals, are held as doubles. */
export type MatValue = FullArray | SparseArray | MatText | MatCell | MatStruct | MatObject;
export type MatVariables = ReadonlyMap<string, MatValue>;

export function isNumeric(value: MatValue | undefined): value is StoredMatrix {
  return value?.kind === 'full' || value?.kind === 'sparse';
}

/** "a 3 by 3 matrix", "a cell array". */
export function describeValue(value: MatValue): string {
  if (isNumeric(value)) return `a ${value.shape.join(' by ')} ${value.shape.length > 2 ? 'array' : 'matrix'}`;
  return { text: 'text', cell: 'a cell array', struct: 'a struct', object: 'a MATLAB object' }[value.kind];
}

/** The variables, with the fields of each single struct in its place under names like `model.K`. */
export function flatten(variables: MatVariables, prefix = '', into = new Map<string, MatValue>()): MatVariables {
  for (const [name, value] of variables) {
    if (value.kind === 'struct' && value.items.length === 1) flatten(value.items[0], `${prefix}${name}.`, into);
    else into.set(prefix + name, value);
  }
  return into;
}

/** "It holds: K (16 by 16), notes (text)." */
export function describeVariables(variables: MatVariables): string {
  const entries = [...variables].map(
    ([name, value]) => `${name} (${isNumeric(value) ? value.shape.join(' by ') : value.kind})`,
  );
  return entries.length > 0 ? `It holds: ${listed(entries, 12)}.` : 'It holds no variables.';
}

/** A two-dimensional array of numbers, by name. */
export function namedMatrix(variables: MatVariables, name: string, path: string): StoredMatrix {
  const value = variables.get(name);
  if (!value) {
    const hint = didYouMean(name, variables.keys());
    throw new InputError(`${path}: there is no variable "${name}".${hint} ${describeVariables(variables)}`);
  }
  if (isNumeric(value) && value.shape.length === 2) return value;
  throw new InputError(`${path}: ${name} is ${describeValue(value)}. Save it as a plain matrix of numbers.`);
}

/** The rows of a character array whose code units run down the columns. */
export function textOf(codes: ArrayLike<number>, rows: number): MatText {
  const columns = Math.floor(codes.length / rows);
  const line = (row: number): string =>
    Buffer.from(Uint16Array.from({ length: columns }, (_, k) => codes[k * rows + row]).buffer).toString('utf16le');
  return { kind: 'text', lines: columns > 0 ? Array.from({ length: rows }, (_, row) => line(row)) : [] };
}

/** MATLAB's compressed columns as a list of entries, or undefined if they are not consistent. */
export function sparseOf(
  rows: number,
  starts: Float64Array,
  rowIndex: Float64Array,
  { real, imag }: Pick<FullArray, 'real' | 'imag'>,
): SparseArray | undefined {
  const columns = starts.length - 1;
  const count = starts[columns];
  const isSound =
    rows >= 0 &&
    rows < 2 ** 31 &&
    starts[0] === 0 &&
    starts.every((start, k) => Number.isInteger(start) && (k === 0 || start >= starts[k - 1])) &&
    [rowIndex, real, imag ?? real].every((list) => list.length >= count) &&
    rowIndex.subarray(0, count).every((row) => row >= 0 && row < rows);
  if (!isSound) return undefined;
  const columnIndex = new Int32Array(count);
  for (let column = 0; column < columns; column++) columnIndex.fill(column, starts[column], starts[column + 1]);
  return {
    kind: 'sparse',
    shape: [rows, columns],
    rowIndex: new Int32Array(rowIndex.subarray(0, count)),
    columnIndex,
    real: real.subarray(0, count),
    imag: imag?.subarray(0, count),
  };
}

/** Counts what a file claims against the limits, before it is allocated: a small compressed file can claim any size. */
export class Allowance {
  private values = 0;
  private arrays = 0;

  constructor(private readonly path: string) {}

  takeValues(count: number): void {
    this.values += count;
    if (this.values > LIMITS.arrayValues) throw this.refuse(`more than ${LIMITS.arrayValues} values`);
  }

  takeArray(depth: number): void {
    if (++this.arrays > LIMITS.matArrays) throw this.refuse(`more than ${LIMITS.matArrays} arrays`);
    if (depth > LIMITS.matDepth) throw this.refuse(`cells or structs nested more than ${LIMITS.matDepth} deep`);
  }

  refuse(what: string): InputError {
    return new InputError(
      `${this.path}: this MAT file claims ${what}, which is past the limit. Save only the variables needed.`,
    );
  }
}
