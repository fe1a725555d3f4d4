import { asDoubles, type StoredType, swapBytes } from '../stored-numbers.js';

/** The tags of the header's three lists. */
export const TAGS = { dimensions: 10, variables: 11, attributes: 12 } as const;

/** The codes of the types that the writer uses. */
export const TYPE_CODES = { byte: 1, char: 2, int: 4, double: 6 } as const;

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

/** The numbers in a buffer of stored items. It uses the buffer up. */
export function decodeNumbers(stored: ArrayBuffer, type: StoredType): Float64Array {
  swapBytes(Buffer.from(stored), type.BYTES_PER_ELEMENT);
  return asDoubles(new type(stored));
}
