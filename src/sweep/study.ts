import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../errors.js';
import { parseNumber } from '../formats/text.js';
import type { ParameterOverrides } from '../system/reading/parameters.js';
import type { SolverOverrides } from '../system/reading/solver-keys.js';
import { bullets, counted } from '../wording.js';
import type { Points } from './points.js';
import { isMapping, readRecord, writeRecord } from './records.js';

/** What every point has in common. */
export interface Setting {
  /** The system's path. */
  readonly system: string;
  readonly set: ParameterOverrides;
  readonly solver: SolverOverrides;
}

/** What the user asks for. */
export interface Study extends Setting, Points {}

/** What a system was made of when its sweep began. */
export interface Identity {
  /** The system's name, which the response files take. */
  readonly name: string;
  /** A digest of each thing that was read, under words such as `the body "left.nc"`. */
  readonly inputs: Readonly<Record<string, string>>;
}

/** A study that has been accepted: the content of DIR/sweep.json. */
export interface Sweep extends Study, Identity {}

export const SWEEP_FILE = 'sweep.json';

export function holdsSweep(folder: string): boolean {
  return existsSync(join(folder, SWEEP_FILE));
}

export function readSweep(folder: string): Sweep {
  const path = join(folder, SWEEP_FILE);
  if (!existsSync(path)) throw new InputError(`${folder}: there is no sweep here. Check the folder's name.`);
  const sweep = readRecord(path, 'sweep', isWhole);
  if (sweep) return sweep;
  throw new InputError(`${path}: this is damaged, or is not a sweep's file. Choose another folder, or use --force.`);
}

export function writeSweep(folder: string, sweep: Sweep): void {
  writeRecord(join(folder, SWEEP_FILE), 'sweep', { ...sweep, system: resolve(sweep.system) });
}

function isWhole({ system, name, set, solver, inputs, names, rows }: Partial<Sweep>): boolean {
  if (!Array.isArray(names) || !Array.isArray(rows) || rows.length === 0) return false;
  return (
    [system, name, ...names].every((text) => typeof text === 'string') &&
    [set, solver, inputs].every(isMapping) &&
    rows.every((row) => Array.isArray(row) && row.length === names.length && row.every(Number.isFinite))
  );
}

/** Refuses to go on with a sweep whose results would not be those of the one that was begun. */
export function checkUnchanged(folder: string, earlier: Sweep, now: Study | Sweep): void {
  const changes = [
    ...changedPoints(earlier, now),
    ...changedFlags(earlier.set, now.set, '--set '),
    // The cutoff only says when to stop.
    ...changedFlags({ ...earlier.solver, cutoff: undefined }, { ...now.solver, cutoff: undefined }, '--'),
    ...('inputs' in now ? changedInputs(earlier, now) : []),
  ];
  if (changes.length === 0) return;
  throw new InputError(
    `${folder}: this is not the sweep that was begun here:${bullets(changes, Infinity)}\n` +
      'Undo these changes, start again with --force, or choose another folder with --out.',
  );
}

export function changedInputs(earlier: Identity, now: Identity): string[] {
  const changed = Object.keys(now.inputs).filter((key) => (earlier.inputs[key] ?? now.inputs[key]) !== now.inputs[key]);
  const renamed = earlier.name === now.name ? [] : [`the system was ${earlier.name}, and is now ${now.name}`];
  return [...renamed, ...changed.map((input) => `${input} has changed`)];
}

function changedPoints(earlier: Points, now: Points): string[] {
  const [was, is] = [earlier, now].map(({ names, rows }) => `${counted(rows.length, 'point')} of ${names.join(', ')}`);
  if (was !== is) return [`it had ${was}, and now has ${is}`];
  const index = now.rows.findIndex((row, i) => row.some((value, k) => value !== earlier.rows[i][k]));
  if (index < 0) return [];
  return [`point ${index + 1} was (${earlier.rows[index].join(', ')}), and is now (${now.rows[index].join(', ')})`];
}

type Flags = Readonly<Record<string, number | string | undefined>>;

function changedFlags(earlier: Flags, now: Flags, prefix: string): string[] {
  return Object.keys({ ...earlier, ...now }).flatMap((key) => {
    const [was, is] = [earlier, now].map((flags) => parseNumber(`${flags[key]}`) ?? flags[key] ?? 'not given');
    return was === is ? [] : `${prefix}${key} was ${was}, and is now ${is}`;
  });
}
