import { InputError } from '../../errors.js';
import { writeAtomically } from '../atomic-write.js';
import type { FullArray } from '../stored-matrix.js';
import { Class, HEADER_BYTES, Type } from './codes.js';

/** What can be written: real full arrays, one line of text, and cells and single structs of these. */
export type Writable =
  | Omit<FullArray, 'imag'>
  | string
  | { readonly kind: 'cell'; readonly shape: readonly number[]; readonly items: readonly Writable[] }
  | { readonly kind: 'struct'; readonly fields: WritableVariables };
export type WritableVariables = ReadonlyMap<string, Writable>;

export const MAT_TITLE = 'MATLAB 5.0 MAT-file, written by romsim';

/** MATLAB loads no larger variable from this version of the format. */
const LARGEST_VARIABLE = 2 ** 31 - 1;
const FIELD_NAME_BYTES = 64;

/** A matrix whose values run down its columns. */
export function matMatrix(rows: number, columns: number, values: ArrayLike<number>): Writable {
  return {
    kind: 'full',
    shape: [rows, columns],
    real: values instanceof Float64Array ? values : Float64Array.from(values),
  };
}

export function matColumn(values: ArrayLike<number>): Writable {
  return matMatrix(values.length, 1, values);
}

export function matFromRows(rows: readonly ArrayLike<number>[], columns: number): Writable {
  const values = new Float64Array(rows.length * columns);
  for (const [i, row] of rows.entries()) for (let j = 0; j < columns; j++) values[j * rows.length + i] = row[j];
  return matMatrix(rows.length, columns, values);
}

export function matCells(items: readonly Writable[]): Writable {
  return { kind: 'cell', shape: [1, items.length], items };
}

/** Writes level 5 without compression, which MATLAB, Octave and SciPy all load. */
export function writeMat(path: string, variables: WritableVariables): void {
  const header = Buffer.alloc(HEADER_BYTES);
  header.write(MAT_TITLE.padEnd(116), 'latin1');
  header.write('\x00\x01IM', HEADER_BYTES - 4, 'latin1');
  const encoded = [...variables].map(([name, value]) => {
    const parts = arrayParts(name, value);
    if (lengthOf(parts) <= LARGEST_VARIABLE) return element(Type.MATRIX, parts);
    throw new InputError(
      `${path}: ${name} is past the 2 GB that a MAT variable can hold. Export fewer segments at once.`,
    );
  });
  writeAtomically(path, (append) => {
    // A file of many small cells would otherwise take a system call for every few bytes.
    let pending: Uint8Array[] = [header];
    for (const piece of encoded.flat()) {
      if (piece.length < 4096) pending.push(piece);
      else {
        append(Buffer.concat(pending));
        append(piece);
        pending = [];
      }
    }
    append(Buffer.concat(pending));
  });
}

const lengthOf = (pieces: readonly Uint8Array[]): number => pieces.reduce((sum, piece) => sum + piece.length, 0);

const bytesOf = (list: ArrayBufferView): Uint8Array => new Uint8Array(list.buffer, list.byteOffset, list.byteLength);

function element(type: number, pieces: readonly Uint8Array[]): Uint8Array[] {
  const length = lengthOf(pieces);
  return [bytesOf(Uint32Array.of(type, length)), ...pieces, new Uint8Array(-length & 7)];
}

function arrayParts(name: string, value: Writable): Uint8Array[] {
  const head = (kind: number, shape: readonly number[]): Uint8Array[] => [
    ...element(Type.UINT32, [bytesOf(Uint32Array.of(kind, 0))]),
    ...element(Type.INT32, [bytesOf(Int32Array.from(shape))]),
    ...element(Type.INT8, [Buffer.from(name)]),
  ];
  const children = (items: Iterable<Writable>): Uint8Array[] =>
    [...items].flatMap((item) => element(Type.MATRIX, arrayParts('', item)));
  if (typeof value === 'string') {
    // SciPy counts a character outside the basic plane as one, and MATLAB as two.
    const text = value.replace(/[\u{10000}-\u{10ffff}]/gu, '\ufffd');
    return [...head(Class.CHAR, [text ? 1 : 0, text.length]), ...element(Type.UTF16, [Buffer.from(text, 'utf16le')])];
  }
  if (value.kind === 'full') {
    return [...head(Class.DOUBLE, value.shape), ...element(Type.DOUBLE, [bytesOf(value.real)])];
  }
  if (value.kind === 'cell') return [...head(Class.CELL, value.shape), ...children(value.items)];
  const names = [...value.fields.keys()].map((field) => Buffer.from(field.padEnd(FIELD_NAME_BYTES, '\0')));
  // Readers expect the length of the names as a small element: its tag and its data in eight bytes.
  const nameLength = bytesOf(Uint32Array.of((4 << 16) | Type.INT32, FIELD_NAME_BYTES));
  return [...head(Class.STRUCT, [1, 1]), nameLength, ...element(Type.INT8, names), ...children(value.fields.values())];
}
