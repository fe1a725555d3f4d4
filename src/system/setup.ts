import { existsSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../errors.js';
import { makeFolderFor } from '../formats/make-folder.js';
import { withDataset } from '../formats/netcdf/open.js';
import { type LoadOptions, openSystem, systemFrom } from './load.js';
import { recording } from './reading/sources.js';
import type { System } from './system.js';
import { isSystemFile, writeSystemFile } from './system-file.js';

export interface SetupOptions extends Pick<LoadOptions, 'set' | 'warn'> {
  /** The file to write. By default it is NAME.system.nc, beside the system. */
  readonly output?: string;
}

/** Checks and assembles a system, and writes it as one file that needs none of its bodies or tables. */
export async function setUpSystem(path: string, options: SetupOptions = {}): Promise<{ system: System; file: string }> {
  const source = await openSystem(path, new Map());
  const { sources, copies } = recording(source.sources);
  const system = await systemFrom({ ...source, sources }, options);
  const file = options.output ?? join(dirname(path), `${system.name}.system.nc`);
  await checkOutput(file, path);
  makeFolderFor(file);
  await writeSystemFile(file, system, copies, { ...source.set, ...options.set }, sources.locate('.'));
  return { system, file };
}

/** An earlier system file can be made again, but any other file may be the only copy of something. */
async function checkOutput(file: string, input: string): Promise<void> {
  if (!existsSync(file) || (statSync(file).isFile() && statSync(file).size === 0)) return;
  if (resolve(file) === resolve(input)) {
    throw new InputError(`${file}: this is already set up. To make a copy, name it with -o.`);
  }
  if (await withDataset(file, isSystemFile).catch(() => false)) return;
  throw new InputError(`${file}: this exists, and is not a system file. Choose another name with -o, or remove it.`);
}
