import { basename } from 'node:path';
import type { Warn } from '../errors.js';
import { readHead } from '../formats/binary-file.js';
import { netcdfContainer } from '../formats/netcdf/open.js';
import { readText } from '../formats/text.js';
import { parseYaml } from '../formats/yaml.js';
import { LIMITS } from '../limits.js';
import { assemble } from './reading/assemble.js';
import type { ParameterOverrides } from './reading/parameters.js';
import type { SolverOverrides } from './reading/solver-keys.js';
import { type BodyCache, filesBeside, type SystemSource } from './reading/sources.js';
import type { System } from './system.js';

export type { BodyCache };

export interface LoadOptions {
  /** Values in place of the file's parameters. A name that the file does not declare is refused. */
  readonly set?: ParameterOverrides;
  /** Values in place of the file's solver keys. */
  readonly solver?: SolverOverrides;
  readonly warn?: Warn;
  /** A `new Map()` that several calls share. The files must not change meanwhile. */
  readonly cache?: BodyCache;
}

/** Reads, checks and assembles a system from its YAML file, or from the file that `setup` wrote. */
export async function loadSystem(path: string, options: LoadOptions = {}): Promise<System> {
  const cache = options.cache ?? new Map();
  return systemFrom(await openSystem(path, cache), { ...options, cache });
}

export async function openSystem(path: string, cache: BodyCache): Promise<SystemSource> {
  if (netcdfContainer(readHead(path, 8))) return (await import('./system-file.js')).openSystemFile(path, cache);
  // UTF-16 takes two bytes a character.
  return { path, text: readText(path, 2 * LIMITS.yamlCharacters), sources: filesBeside(path, cache), set: {} };
}

export async function systemFrom({ path, text, sources, set }: SystemSource, options: LoadOptions): Promise<System> {
  const { solver = {}, warn = () => {}, cache = new Map() } = options;
  const parts = await assemble(parseYaml(text, path), {
    sources,
    set: { ...set, ...options.set },
    solver,
    warn,
    cache,
  });
  return { name: systemName(path), path, text, ...parts };
}

function systemName(path: string): string {
  return basename(path).replace(/(?<=.)(\.system)?\.(ya?ml|nc|json|txt)$/i, '');
}
