import { InputError } from '../../errors.js';
import type { BinaryFile } from '../binary-file.js';
import { sizeOf } from '../stored-matrix.js';
import type { StoredType } from '../stored-numbers.js';
import { type Attribute, type Attributes, textUpToNul, type Variable } from './dataset.js';
import { decodeNumbers, padded, STORED_TYPES, TAGS, TYPE_CODES } from './types.js';

export interface StoredVariable extends Variable {
  readonly type: StoredType;
  readonly begin: number;
  /** The bytes from one index to the next, along each dimension. */
  readonly strides: readonly number[];
}

export interface ClassicHeader {
  readonly dimensions: ReadonlyMap<string, number>;
  readonly attributes: Attributes;
  readonly variables: ReadonlyMap<string, StoredVariable>;
}

/** A variable as the header declares it. The unlimited dimension has size 0 there. */
type Declared = Omit<StoredVariable, 'strides'>;

/** NetCDF's own limit on the dimensions of a variable. */
const MOST_DIMENSIONS = 1024;

/** Reads the header's fields in order, fetching more of the file as it needs it. */
class Cursor {
  readonly version: number;
  private bytes: Buffer;
  private offset = 4;

  constructor(private readonly file: BinaryFile) {
    this.bytes = file.head(8192);
    this.version = this.bytes[3];
  }

  damaged(fault: string): InputError {
    return new InputError(`${this.file.path}: the NetCDF header is damaged: ${fault}. Copy or write the file again.`);
  }

  take(length: number): Buffer {
    const start = this.offset;
    this.offset += padded(length);
    if (this.offset > this.file.size) {
      throw new InputError(
        `${this.file.path}: the file is truncated within its NetCDF header. Copy or write it again.`,
      );
    }
    if (this.offset > 2 ** 28) throw this.damaged('it is impossibly long');
    if (this.offset > this.bytes.length) this.bytes = this.file.head(2 * this.offset);
    return this.bytes.subarray(start, start + length);
  }

  word(): number {
    return this.take(4).readUInt32BE();
  }

  long(): number {
    return this.word() * 2 ** 32 + this.word();
  }

  count(): number {
    return this.version === 5 ? this.long() : this.word();
  }

  name(): string {
    return this.take(this.count()).toString('utf8');
  }

  type(): [code: number, type: StoredType] {
    const code = this.word();
    const type = STORED_TYPES[code];
    if (!type) throw this.damaged(`there is no type ${code}`);
    return [code, type];
  }

  list<T>(kind: keyof typeof TAGS, readItem: (name: string) => T): T[] {
    const [tag, count] = [this.word(), this.count()];
    if (tag !== TAGS[kind] && (tag !== 0 || count !== 0)) throw this.damaged(`its list of ${kind} is missing`);
    const items: T[] = [];
    while (items.length < count) {
      const name = this.name();
      if (name === '') throw this.damaged(`one of its ${kind} has no name`);
      items.push(readItem(name));
    }
    return items;
  }
}

/** The header of a classic, 64-bit offset or CDF-5 file, with every variable known to lie within the file. */
export function readClassicHeader(file: BinaryFile): ClassicHeader {
  const cursor = new Cursor(file);
  const records = cursor.count();
  const dimensions = cursor.list('dimensions', (name) => [name, cursor.count()] as const);
  const attributes = readAttributes(cursor);
  const declared = cursor.list('variables', (name) => readVariable(cursor, name, dimensions));
  const recordSize = sizeOfRecord(declared);
  const variables = declared.map((variable) => layOut(variable, records, recordSize));
  for (const variable of variables) checkWithin(file, variable);
  return {
    dimensions: new Map(dimensions.map(([name, size]) => [name, size || records])),
    attributes,
    variables: new Map(variables.map((variable) => [variable.name, variable])),
  };
}

function readAttributes(cursor: Cursor): Attributes {
  const entries = cursor.list('attributes', (name): [string, Attribute] => {
    const [code, type] = cursor.type();
    const bytes = cursor.take(cursor.count() * type.BYTES_PER_ELEMENT);
    if (code === TYPE_CODES.char) return [name, textUpToNul(bytes)];
    const values = decodeNumbers(new Uint8Array(bytes).buffer, type);
    return [name, values.length === 1 ? values[0] : values];
  });
  return Object.fromEntries(entries);
}

function readVariable(cursor: Cursor, name: string, known: readonly (readonly [string, number])[]): Declared {
  const rank = cursor.count();
  if (rank > MOST_DIMENSIONS) throw cursor.damaged(`${name} has ${rank} dimensions`);
  const own = Array.from({ length: rank }, (_, k) => {
    const dimension = known[cursor.count()];
    if (!dimension || (k > 0 && dimension[1] === 0)) throw cursor.damaged(`${name} has an impossible dimension`);
    return dimension;
  });
  const attributes = readAttributes(cursor);
  const [code, type] = cursor.type();
  cursor.count(); // The size in bytes, which follows from the shape and overflows for a large variable.
  const begin = cursor.version === 1 ? cursor.word() : cursor.long();
  const [dimensions, shape] = [own.map(([label]) => label), own.map(([, size]) => size)];
  return { name, dimensions, shape, isText: code === TYPE_CODES.char, attributes, type, begin };
}

/** A record holds one slice of each unlimited variable. Slices are padded, unless there is only one. */
function sizeOfRecord(variables: readonly Declared[]): number {
  const slices = variables
    .filter(({ shape }) => shape[0] === 0)
    .map(({ shape, type }) => sizeOf(shape.slice(1)) * type.BYTES_PER_ELEMENT);
  return slices.length === 1 ? slices[0] : slices.reduce((sum, slice) => sum + padded(slice), 0);
}

function layOut(variable: Declared, records: number, recordSize: number): StoredVariable {
  const { shape, type } = variable;
  const strides = shape.map((size, k) => (size ? sizeOf(shape.slice(k + 1)) * type.BYTES_PER_ELEMENT : recordSize));
  return { ...variable, shape: shape.map((size) => size || records), strides };
}

function checkWithin(file: BinaryFile, { name, shape, strides, begin, type }: StoredVariable): void {
  const end = shape.reduce((last, size, k) => last + (size - 1) * strides[k], begin) + type.BYTES_PER_ELEMENT;
  if (shape.includes(0) || end <= file.size) return;
  throw new InputError(
    `${file.path}: the file is truncated: it has ${file.size} bytes, but ${name} ends at byte ${end}. ` +
      'Copy or write it again.',
  );
}
