import { constants, inflateSync } from 'node:zlib';
import { InputError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { type FullArray, sizeOf } from '../stored-matrix.js';
import { asDoubles, type StoredType, swapBytes } from '../stored-numbers.js';
import { Class, COMPLEX_FLAG, HEADER_BYTES, LOGICAL_FLAG, Type } from './codes.js';
import { Allowance, type MatValue, type MatVariables, sparseOf, textOf } from './value.js';

interface Element {
  readonly type: number;
  readonly data: Buffer;
}

/** By data type. The last three are UTF-8, UTF-16 and UTF-32. */
const NUMBER_LISTS: Readonly<Record<number, StoredType | undefined>> = {
  1: Int8Array,
  2: Uint8Array,
  3: Int16Array,
  4: Uint16Array,
  5: Int32Array,
  6: Uint32Array,
  7: Float32Array,
  9: Float64Array,
  12: BigInt64Array,
  13: BigUint64Array,
  16: Uint8Array,
  17: Uint16Array,
  18: Uint32Array,
};

/** What `save -v6` and `save -v7` write: the same layout, with each variable compressed in the second. */
export function parseLevel5(bytes: Buffer, path: string): MatVariables {
  return new Level5(path, bytes[HEADER_BYTES - 2] === 'I'.charCodeAt(0)).variables(bytes.subarray(HEADER_BYTES));
}

class Level5 {
  private readonly allowance: Allowance;
  private inflated = 0;

  constructor(
    private readonly path: string,
    private readonly littleEndian: boolean,
  ) {
    this.allowance = new Allowance(path);
  }

  variables(bytes: Buffer): MatVariables {
    const variables = new Map<string, MatValue>();
    for (const element of this.elements(bytes, 'truncated')) {
      const [name, value] = this.array(element.type === Type.COMPRESSED ? this.inflate(element.data) : element, 0);
      // The workspace of objects has no name.
      if (name !== '') variables.set(name, value);
    }
    return variables;
  }

  private refuse(fault = 'damaged'): InputError {
    return new InputError(`${this.path}: this MAT file is ${fault}. Copy or save it again.`);
  }

  private word(bytes: Buffer, at: number): number {
    return this.littleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
  }

  private *elements(bytes: Buffer, fault?: string): Generator<Element, undefined> {
    for (let at = 0; at < bytes.length; ) {
      if (at + 8 > bytes.length) throw this.refuse(fault);
      const tag = this.word(bytes, at);
      // Up to four bytes of data may share eight with their tag.
      const isSmall = tag > 0xffff;
      const [type, length, start] = isSmall
        ? [tag & 0xffff, tag >>> 16, at + 4]
        : [tag, this.word(bytes, at + 4), at + 8];
      if (isSmall && length > 4) throw this.refuse();
      if (start + length > bytes.length) throw this.refuse(fault);
      yield { type, data: bytes.subarray(start, start + length) };
      at = isSmall ? at + 8 : start + (type === Type.COMPRESSED ? length : 8 * Math.ceil(length / 8));
    }
  }

  private inflate(data: Buffer): Element {
    try {
      const head = inflateSync(data.subarray(0, 1024), { finishFlush: constants.Z_SYNC_FLUSH });
      const claimed = this.word(head, 4);
      this.inflated += claimed;
      if (this.inflated > LIMITS.fileBytes) throw this.allowance.refuse(`${this.inflated} bytes once uncompressed`);
      const whole = inflateSync(data, { maxOutputLength: claimed + 16 });
      return { type: this.word(whole, 0), data: whole.subarray(8, 8 + claimed) };
    } catch (error) {
      throw error instanceof InputError ? error : this.refuse();
    }
  }

  private numbers({ type, data }: Element): Float64Array {
    const List = NUMBER_LISTS[type];
    if (!List || data.length % List.BYTES_PER_ELEMENT !== 0) throw this.refuse();
    const width = List.BYTES_PER_ELEMENT;
    this.allowance.takeValues(data.length / width);
    const { buffer } = new Uint8Array(data);
    if (!this.littleEndian) swapBytes(Buffer.from(buffer), width);
    return asDoubles(new List(buffer));
  }

  private array({ type, data }: Element, depth: number): [name: string, value: MatValue] {
    if (type !== Type.MATRIX) throw this.refuse();
    this.allowance.takeArray(depth);
    if (data.length === 0) return ['', { kind: 'full', shape: [0, 0], real: new Float64Array() }];
    const parts = this.elements(data);
    const next = (): Element => {
      const { value } = parts.next();
      if (!value) throw this.refuse();
      return value;
    };
    const [flags] = this.numbers(next());
    if ((flags & 0xff) === Class.OPAQUE) return [next().data.toString(), { kind: 'object' }];
    const sizes = this.numbers(next());
    const isShape =
      sizes.length >= 2 && sizes.length <= 32 && sizes.every((size) => Number.isInteger(size) && size >= 0);
    if (!isShape) throw this.refuse();
    return [next().data.toString(), this.content(flags, [...sizes], next, depth)];
  }

  private content(flags: number, shape: number[], next: () => Element, depth: number): MatValue {
    const kind = flags & 0xff;
    const child = (): MatValue => this.array(next(), depth + 1)[1];
    const each = <T>(read: () => T): T[] => {
      if (sizeOf(shape) > LIMITS.matArrays) throw this.allowance.refuse(`${sizeOf(shape)} cells or structs`);
      return Array.from({ length: sizeOf(shape) }, read);
    };
    if (kind === Class.CELL) return { kind: 'cell', shape, items: each(child) };
    if (kind === Class.STRUCT) {
      const fields = this.fieldNames(next(), next());
      return { kind: 'struct', shape, items: each(() => this.record(fields, child, depth)) };
    }
    if (kind === Class.CHAR) return sizeOf(shape) > 0 ? textOf(this.codeUnits(next()), shape[0]) : textOf([], 1);
    if (kind === Class.SPARSE) {
      const [rowIndex, starts] = [this.numbers(next()), this.numbers(next())];
      // A logical matrix claims to hold doubles, and holds bytes.
      const values = flags & LOGICAL_FLAG ? { real: rowIndex.map(() => 1) } : this.values(flags, next);
      const sparse = sparseOf(shape[0], starts, rowIndex, values);
      if (sparse?.shape[1] !== shape[1]) throw this.refuse();
      return sparse;
    }
    if (kind < Class.DOUBLE || kind > Class.UINT64) return { kind: 'object' };
    const { real, imag } = this.values(flags, next);
    if (real.length !== sizeOf(shape) || (imag && imag.length !== real.length)) throw this.refuse();
    return { kind: 'full', shape, real, imag };
  }

  private values(flags: number, next: () => Element): Pick<FullArray, 'real' | 'imag'> {
    return { real: this.numbers(next()), imag: flags & COMPLEX_FLAG ? this.numbers(next()) : undefined };
  }

  private record(fields: readonly string[], child: () => MatValue, depth: number): MatVariables {
    this.allowance.takeArray(depth);
    return new Map(fields.map((field) => [field, child()]));
  }

  private codeUnits(element: Element): ArrayLike<number> {
    if (element.type !== Type.UTF8) return this.numbers(element);
    this.allowance.takeValues(element.data.length);
    return new Uint16Array(new Uint8Array(Buffer.from(element.data.toString(), 'utf16le')).buffer);
  }

  private fieldNames(length: Element, { data }: Element): string[] {
    const [width] = this.numbers(length);
    if (data.length === 0) return [];
    if (!(width >= 1 && data.length % width === 0 && data.length / width <= LIMITS.matArrays)) throw this.refuse();
    return Array.from(
      { length: data.length / width },
      (_, k) => data.toString('utf8', k * width, (k + 1) * width).split('\0')[0],
    );
  }
}
