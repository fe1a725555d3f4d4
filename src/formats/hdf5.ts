import type { Dataset, File } from 'h5wasm';
import { InputError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { sizeOf } from './stored-matrix.js';

/** An open HDF5 file: the container of NetCDF-4 and of MAT 7.3. */
export interface Hdf5 {
  readonly root: File;
  /** The library, for its classes. */
  readonly library: typeof import('h5wasm');
  /** Runs calls into the library, and turns whatever they throw into a refusal that names the file. */
  guard<T>(work: () => T): T;
  /** Refuses to read more values than the limit: a compressed array can claim any size. */
  checkSize(name: string, shape: readonly number[]): void;
  /** The stored bytes of an array of fixed-size items, which the library would otherwise decode one by one. */
  rawBytes(dataset: Dataset): Uint8Array;
  close(): void;
}

export async function openHdf5(path: string): Promise<Hdf5> {
  const library = await import('h5wasm/node');
  const wasm = await library.ready;
  // Otherwise the library prints its own stack, and carries on with whatever it has.
  wasm.activate_throwing_error_handler();

  const guard = <T>(work: () => T): T => {
    try {
      return work();
    } catch (error) {
      if (error instanceof InputError) throw error;
      const fault = /truncated file/.test(String(error)) ? 'truncated' : 'damaged, or uses a feature that is not read';
      throw new InputError(`${path}: this HDF5 file is ${fault}. Copy or write it again.`, { cause: error });
    }
  };
  const root = guard(() => new library.File(path, 'r'));
  return {
    root,
    library,
    guard,
    checkSize(name: string, shape: readonly number[]): void {
      if (sizeOf(shape) <= LIMITS.arrayValues) return;
      throw new InputError(
        `${path}: ${name} is ${shape.join(' by ')}, past the limit of ${LIMITS.arrayValues} values.`,
      );
    },
    rawBytes({ metadata, file_id, path: name }: Dataset): Uint8Array {
      const length = metadata.size * metadata.total_size;
      const pointer = wasm._malloc(length);
      if (pointer === 0) throw new InputError(`${path}: ${name} is too large to read.`);
      try {
        wasm.get_dataset_data(file_id, name, null, null, null, BigInt(pointer));
        return wasm.HEAPU8.slice(pointer, pointer + length);
      } finally {
        wasm._free(pointer);
      }
    },
    close: () => void guard(() => root.close()),
  };
}
