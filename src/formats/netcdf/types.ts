/** The tags of the header's three lists. */
export const TAGS = { dimensions: 10, variables: 11, attributes: 12 } as const;

/** The codes of the types that the writer uses. */
export const TYPE_CODES = { byte: 1, char: 2, int: 4, double: 6 } as const;

type NumberArray = ArrayLike<number> | BigInt64Array | BigUint64Array;

export interface StoredType {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer): NumberArray;
}

/** The array that holds each type, by its code. Those from 7 on are CDF-5's. */
export const STORED_TYPES: Readonly<Record<number, StoredType | undefined>> = {
  1: Int8Array,
  2: Uint8Array,
  3: Int16Array,
  4: Int32Array,
  5: Float32Array,
  6: Float64Array,
  7: Uint8Array,
  8: Uint16Array,
  9: Uint32Array,
  10: BigInt64Array,
  11: BigUint64Array,
};

/** Everything in the file starts on a multiple of four bytes. */
export function padded(length: number): number {
  return Math.ceil(length / 4) * 4;
}

/** Turns the file's big-endian items into the machine's little-endian ones, or back, in place. */
export function swapBytes(bytes: Buffer, itemSize: number): Buffer {
  if (itemSize === 8) return bytes.swap64();
  if (itemSize === 4) return bytes.swap32();
  return itemSize === 2 ? bytes.swap16() : bytes;
}

export function asDoubles(values: NumberArray): Float64Array {
  if (values instanceof Float64Array) return values;
  if (values instanceof BigInt64Array || values instanceof BigUint64Array) return Float64Array.from(values, Number);
  return new Float64Array(values);
}

/** The numbers in a buffer of stored items. It uses the buffer up. */
export function decodeNumbers(stored: ArrayBuffer, type: StoredType): Float64Array {
  swapBytes(Buffer.from(stored), type.BYTES_PER_ELEMENT);
  return asDoubles(new type(stored));
}
