import { InputError } from '../../errors.js';
import { type Append, writeAtomically } from '../atomic-write.js';
import { sizeOf } from '../stored-matrix.js';
import { swapBytes } from '../stored-numbers.js';
import type { Attribute, Attributes } from './dataset.js';
import { padded, TAGS, TYPE_CODES } from './types.js';

type Numbers = Float64Array | Int32Array | Uint8Array;

export interface VariableToWrite {
  readonly name: string;
  /** In C order. The last dimension of text need not be declared: it then fits the longest text, in UTF-8. */
  readonly dimensions: readonly string[];
  /**
   * Doubles, ints or bytes; one text, or a text for each row; or, for more doubles than memory holds, a function that
   * yields them in blocks. Each block is written before the next is asked for.
   */
  readonly data: Numbers | string | readonly string[] | (() => Iterable<Float64Array>);
  readonly attributes?: Attributes;
}

export interface NetcdfContent {
  readonly dimensions: Readonly<Record<string, number>>;
  /** Whole numbers are stored as ints, and undefined values are left out. */
  readonly attributes?: Attributes;
  readonly variables: readonly VariableToWrite[];
}

interface Planned extends VariableToWrite {
  readonly code: number;
  readonly length: number;
  readonly blocks: () => Iterable<Numbers>;
}

/** The size field of a variable has 32 bits. Only the last variable may be larger. */
const LARGEST_VARIABLE = 2 ** 32 - 4;
const BLOCK_BYTES = 2 ** 20;

/**
 * Writes a 64-bit offset NetCDF file, atomically. The format has no fixed dimension of length zero, so such a dimension
 * is left out with its variables: read those with `numbersOrNone`.
 */
export function writeNetcdf(path: string, content: NetcdfContent): void {
  const sizes = new Map(Object.entries(content.dimensions));
  const variables = content.variables.map((variable) => plan(variable, sizes)).filter(({ length }) => length > 0);
  const tooLarge = variables.slice(0, -1).find(({ length }) => length > LARGEST_VARIABLE);
  if (tooLarge) throw new InputError(`${path}: ${tooLarge.name} would be larger than the 4 GiB that NetCDF allows.`);

  const dimensions = [...sizes].filter(([, size]) => size > 0);
  const header = (start: number): Buffer => encodeHeader(dimensions, content.attributes ?? {}, variables, start);
  writeAtomically(path, (append) => {
    append(header(header(0).length));
    const longest = variables.reduce((most, { length }) => Math.max(most, length), 1);
    const scratch = Buffer.allocUnsafeSlow(Math.min(BLOCK_BYTES, 8 * Math.ceil(longest / 8)));
    for (const variable of variables) appendValues(variable, scratch, append);
  });
}

function plan(variable: VariableToWrite, sizes: Map<string, number>): Planned {
  const { name, dimensions, data } = variable;
  const planned = (code: number, itemSize: number, blocks: () => Iterable<Numbers>): Planned => {
    const count = sizeOf(dimensions.map((dimension) => sizes.get(dimension) ?? NaN));
    if (!Number.isInteger(count)) throw new Error(`a dimension of ${name} was not declared`);
    return { ...variable, code, length: count * itemSize, blocks };
  };
  if (typeof data === 'function') return planned(TYPE_CODES.double, 8, data);
  if (data instanceof Float64Array) return planned(TYPE_CODES.double, 8, () => [data]);
  if (data instanceof Int32Array) return planned(TYPE_CODES.int, 4, () => [data]);
  if (data instanceof Uint8Array) return planned(TYPE_CODES.byte, 1, () => [data]);
  const characters = packText(typeof data === 'string' ? [data] : data, dimensions[dimensions.length - 1], sizes);
  return planned(TYPE_CODES.char, 1, () => [characters]);
}

function packText(rows: readonly string[], dimension: string, sizes: Map<string, number>): Buffer {
  const longest = rows.reduce((most, row) => Math.max(most, Buffer.byteLength(row)), 1);
  const width = sizes.get(dimension) ?? longest;
  if (longest > width) throw new Error(`a text is longer than its dimension ${dimension}`);
  sizes.set(dimension, width);
  const characters = Buffer.alloc(rows.length * width);
  for (const [k, row] of rows.entries()) characters.write(row, k * width);
  return characters;
}

function appendValues({ name, length, blocks }: Planned, scratch: Buffer, append: Append): void {
  let written = 0;
  for (const block of blocks()) {
    const bytes = Buffer.from(block.buffer, block.byteOffset, block.byteLength);
    for (let start = 0; start < bytes.length; start += scratch.length) {
      append(swapBytes(scratch.subarray(0, bytes.copy(scratch, 0, start)), block.BYTES_PER_ELEMENT));
    }
    written += bytes.length;
  }
  if (written !== length) throw new Error(`${name} has ${written} bytes, but its dimensions call for ${length}`);
  append(Buffer.alloc(padded(length) - length));
}

function encodeHeader(
  dimensions: readonly (readonly [string, number])[],
  attributes: Attributes,
  variables: readonly Planned[],
  start: number,
): Buffer {
  const ids = new Map(dimensions.map(([name], id) => [name, id]));
  let end = start;
  const encodeVariable = ({ name, dimensions: own, attributes: notes = {}, code, length }: Planned): Buffer[] => {
    const begin = end;
    end += padded(length);
    return [
      ...encodeText(name),
      words(own.length, ...own.map((dimension) => ids.get(dimension) ?? 0)),
      ...encodeAttributes(notes),
      words(code, Math.min(padded(length), 2 ** 32 - 1), Math.floor(begin / 2 ** 32), begin % 2 ** 32),
    ];
  };
  return Buffer.concat([
    Buffer.from('CDF\x02'),
    words(0),
    ...encodeList(TAGS.dimensions, dimensions, ([name, size]) => [...encodeText(name), words(size)]),
    ...encodeAttributes(attributes),
    ...encodeList(TAGS.variables, variables, encodeVariable),
  ]);
}

function encodeList<T>(tag: number, items: readonly T[], encode: (item: T) => Buffer[]): Buffer[] {
  return [words(items.length > 0 ? tag : 0, items.length), ...items.flatMap(encode)];
}

function encodeAttributes(attributes: Attributes): Buffer[] {
  const given = Object.entries(attributes).filter((entry): entry is [string, Attribute] => entry[1] !== undefined);
  return encodeList(TAGS.attributes, given, ([name, value]) => [...encodeText(name), ...encodeValue(value)]);
}

function encodeValue(value: Attribute): Buffer[] {
  if (typeof value === 'string') return [words(TYPE_CODES.char), ...encodeText(value)];
  const isInt = typeof value === 'number' ? Object.is(value | 0, value) : value instanceof Int32Array;
  const list = typeof value === 'number' ? [value] : value;
  const values = isInt ? new Int32Array(list) : new Float64Array(list);
  const bytes = swapBytes(Buffer.from(values.buffer), values.BYTES_PER_ELEMENT);
  return [words(isInt ? TYPE_CODES.int : TYPE_CODES.double, values.length), bytes];
}

function encodeText(text: string): Buffer[] {
  const bytes = Buffer.from(text);
  return [words(bytes.length), bytes, Buffer.alloc(padded(bytes.length) - bytes.length)];
}

function words(...values: number[]): Buffer {
  const bytes = Buffer.allocUnsafe(4 * values.length);
  for (let k = 0; k < values.length; k++) bytes.writeUInt32BE(values[k], 4 * k);
  return bytes;
}
