import { mkdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../errors.js';
import { writeFailure } from '../formats/atomic-write.js';
import { type LoadOptions, openSystem, systemFrom } from './load.js';
import type { System } from './system.js';
import { recording, writeSystemFile } from './system-file.js';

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
  const named = [...copies.bodies.keys()].flatMap((key) => Object.values<string>(JSON.parse(key)));
  const inputs = [
    path,
    ...[...named, ...copies.data.keys(), ...copies.matrices.keys()].map(sources.locate),
    ...(system.plugins ?? []),
  ];
  if (inputs.some((input) => resolve(input) === resolve(file))) {
    throw new InputError(`${file}: this is one of the system's own files. Name another with -o.`);
  }
  try {
    mkdirSync(dirname(file), { recursive: true });
  } catch (error) {
    throw writeFailure(file, error);
  }
  await writeSystemFile(file, system, copies, { ...source.set, ...options.set }, sources.locate('.'));
  return { system, file };
}
