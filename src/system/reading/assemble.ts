import type { Warn } from '../../errors.js';
import type { YamlNode } from '../../formats/yaml.js';
import type { Load, System } from '../system.js';
import { readBodies } from './bodies.js';
import { readBoundaries } from './boundaries.js';
import type { Context, Reading } from './context.js';
import { readDamping } from './damping.js';
import { FORMAT_VERSION, fieldsOf, SYSTEM_KEYS } from './file-keys.js';
import { readGravity } from './gravity.js';
import { readInitial, readStart } from './initial.js';
import { readInterfaces } from './interfaces.js';
import { readLoad } from './loads.js';
import { readOutputs } from './outputs.js';
import { type ParameterOverrides, readParameters } from './parameters.js';
import { readOutputFunction } from './plugins.js';
import { readSolver } from './solver.js';
import type { SolverOverrides } from './solver-keys.js';
import type { BodyCache, Sources } from './sources.js';
import { checkTiedBoundaries, readTie, type Tie } from './ties.js';

export interface AssemblyOptions {
  readonly sources: Sources;
  readonly set: ParameterOverrides;
  readonly solver: SolverOverrides;
  readonly cache: BodyCache;
  readonly warn: Warn;
}

/** Checks a system file's sections, each after those that it depends on, and joins them. */
export async function assemble(
  root: YamlNode,
  { sources, set, solver: flags, cache, warn }: AssemblyOptions,
): Promise<Omit<System, 'name' | 'path' | 'text'>> {
  checkKind(root);
  const fields = fieldsOf(root, SYSTEM_KEYS);
  const entries = (key: keyof typeof SYSTEM_KEYS): readonly YamlNode[] => fields.get(key)?.oneOrMany() ?? [];
  const scope = await readParameters(root, set, warn);
  const reading: Reading = { scope, sources, cache, warn, off: [], plugins: new Set() };
  const context: Context = { ...reading, ...(await readBodies(fields.require('bodies'), reading)) };

  const start = await readStart(fields.get('initial'), context);
  const solver = await readSolver(root, flags, start, scope);
  const loads: Load[] = [];
  for (const [k, entry] of entries('loads').entries()) {
    const load = await readLoad(entry, k + 1, context);
    if (load) loads.push(load);
  }
  loads.push(...(await readGravity(fields.get('gravity'), context)));
  const span = { start: start.time, end: solver.end ?? Infinity };
  const boundaries = await readBoundaries(entries('boundaries'), span, context);
  const ties: Tie[] = [];
  for (const [k, entry] of entries('ties').entries()) ties.push(await readTie(entry, k + 1, context));
  checkTiedBoundaries(ties, boundaries, span);
  const { interfaces, elements } = await readInterfaces(entries('interfaces'), context);
  const outputs = await readOutputs(entries('outputs'), context);
  const watcher = fields.get('output_function');
  const outputFunction = watcher && (await readOutputFunction(watcher, context));
  const initial = await readInitial(start, boundaries, ties, context);
  // This comes last because modal damping solves an eigenproblem, which a refusal should not wait for.
  const damping = await readDamping(fields.get('damping'), context);
  return {
    parameters: scope.parameters,
    bodies: context.bodies.map((part, k) => ({ ...part, damping: damping[k] })),
    size: context.size,
    loads,
    boundaries,
    ties: ties.flatMap(({ rows }) => rows),
    tied: ties.map(({ label, pairs }) => ({ label, pairs })),
    interfaces,
    elements,
    outputs,
    outputFunction,
    initial,
    solver,
    off: context.off,
    plugins: [...context.plugins],
  };
}

/** What is not a system file of ours is told so before any of its keys is. */
export function checkKind(root: YamlNode): void {
  if (root.kind !== 'map') {
    root.refuse(
      'this is not a system file, which is a YAML mapping with the key "bodies". "romsim init" writes an example.',
    );
  }
  if (!root.peek('bodies') && root.peek('M')) {
    root.refuse('this is a body, not a system. Name it under "bodies" in a system file.');
  }
  const version = root.peek('version');
  if (version && version.integer() > FORMAT_VERSION) {
    version.refuse(
      `this file has format version ${version.integer()}, and this romsim reads up to ${FORMAT_VERSION}. Update romsim.`,
    );
  }
}
