import { InputError } from '../../errors.js';
import { BinaryFile, readHead } from '../binary-file.js';
import { ClassicDataset } from './classic.js';
import type { Container, Dataset } from './dataset.js';

const SIGNATURES: readonly (readonly [string, Container])[] = [
  ['CDF\x01', 'classic'],
  ['CDF\x02', '64-bit offset'],
  ['CDF\x05', 'CDF-5'],
  ['\x89HDF', 'NetCDF-4'],
];

/** The kind of NetCDF file that starts with these bytes, if any does. */
export function netcdfContainer(head: Uint8Array): Container | undefined {
  const start = String.fromCharCode(...head.subarray(0, 4));
  return SIGNATURES.find(([signature]) => signature === start)?.[1];
}

export async function openDataset(path: string): Promise<Dataset> {
  const head = readHead(path, 4);
  const container = netcdfContainer(head);
  if (!container) throw new InputError(`${path}: ${head.length ? 'this is not a NetCDF file' : 'the file is empty'}.`);
  if (container !== 'NetCDF-4') {
    const file = new BinaryFile(path);
    return closingOnFailure(file, () => new ClassicDataset(file, container));
  }
  const [{ openHdf5 }, { Netcdf4Dataset }] = await Promise.all([import('../hdf5.js'), import('./netcdf4.js')]);
  const file = await openHdf5(path);
  return closingOnFailure(file, () => file.guard(() => new Netcdf4Dataset(path, file)));
}

/** Opens a file, gives it to `read`, and closes it. */
export async function withDataset<T>(path: string, read: (dataset: Dataset) => T | Promise<T>): Promise<T> {
  const dataset = await openDataset(path);
  try {
    return await read(dataset);
  } finally {
    dataset.close();
  }
}

function closingOnFailure(file: { close(): void }, open: () => Dataset): Dataset {
  try {
    return open();
  } catch (error) {
    file.close();
    throw error;
  }
}
