type NumberArray = ArrayLike<number> | BigInt64Array | BigUint64Array;

export interface StoredType {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer): NumberArray;
}

/** Turns big-endian items into the machine's little-endian ones, or back, in place. */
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
