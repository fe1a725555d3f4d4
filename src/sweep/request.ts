import { InputError, type Warn } from '../errors.js';
import { readText } from '../formats/text.js';
import { type Design, makePoints, type Points } from './points.js';
import { holdsSweep, readSweep, type Setting, type Study } from './study.js';

/** A study as the command line gives it. */
export interface Request extends Design, Partial<Setting> {
  /** A CSV file with a row for each point. */
  readonly points?: string;
}

/** Makes the points. A request that names none stands for the sweep in the folder `continued`, if there is one. */
export async function studyOf(request: Request, continued: string | undefined, warn: Warn): Promise<Study> {
  const { system, set = {}, solver = {}, points: file, vary, samples, seed } = request;
  const namesPoints = (file ?? vary ?? samples ?? seed) !== undefined;
  if (continued !== undefined && !namesPoints && (system === undefined || holdsSweep(continued))) {
    const earlier = readSweep(continued);
    const given = Object.entries(solver).filter(([, value]) => value !== undefined);
    return {
      system: system ?? earlier.system,
      set: { ...earlier.set, ...set },
      solver: { ...earlier.solver, cutoff: undefined, ...Object.fromEntries(given) },
      names: earlier.names,
      rows: earlier.rows,
    };
  }
  if (system === undefined) throw new InputError('Name the system to sweep, or a folder with --resume or --collect.');
  const points = makePoints(request, file === undefined ? undefined : await readPoints(file, system), warn);
  const fixed = points.names.find((name) => Object.hasOwn(set, name));
  if (fixed) throw new InputError(`${fixed} is both varied and given by --set. Remove one of the two.`);
  return { system, set, solver, ...points };
}

async function readPoints(path: string, system: string): Promise<Points> {
  const [{ parsePoints }, { Model }] = await Promise.all([import('./points-file.js'), import('./model.js')]);
  return parsePoints(readText(path), path, (await Model.open(system)).parameters);
}
