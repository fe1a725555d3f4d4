import { InputError, type Warn } from '../../errors.js';
import type { System } from '../../system/system.js';
import { brief, bullets } from '../../wording.js';
import { sameColumns } from '../response/join.js';
import type { Response, SystemRecord } from '../response/response.js';
import { endOf, RunPlan, reachesEnd } from '../run-plan.js';
import type { Course } from '../simulation.js';
import { type Changes, carryOver, findChanges } from './changes.js';
import type { SystemFingerprint } from './fingerprint.js';
import type { SavedResponse } from './starting-point.js';

export interface Continuation {
  /** Absent where the saved response already reaches the end. */
  readonly course?: Course;
  /** How the system differs from the one that wrote the response. */
  readonly changes: string[];
}

/** Plans a run that goes on from a saved response, or refuses with all that cannot carry over. */
export function planContinuation(
  system: System,
  described: { readonly record: SystemRecord; readonly fingerprint: SystemFingerprint },
  saved: SavedResponse,
  resumed: boolean,
  warn: Warn,
): Continuation {
  const { record, fingerprint } = described;
  const { path, response: earlier } = saved;
  const { time } = earlier.checkpoint;
  const found = findChanges(system, fingerprint, earlier);
  const otherColumns = sameColumns(record, earlier) ? [] : ['the outputs or the recorded elements have changed'];
  refuseChanges(path, found, resumed ? [...found.structure, ...otherColumns] : []);
  const changes = [...found.structure, ...otherColumns, ...found.conditions];

  if (reachesEnd(system, time)) {
    if (!resumed) {
      throw new InputError(
        `${path} already reaches t = ${brief(time)}, and end is ${brief(endOf(system))}. Give a later --end.`,
      );
    }
    if (changes.length > 0) {
      warn(`${path} is not of the system as it is now:${bullets(changes)}\nUse --force to run again.`);
    }
    return { changes };
  }
  // Other loads are what --from is for. To --resume, any change may be a slip.
  const surprises = resumed ? changes : [...found.structure, ...otherColumns];
  if (surprises.length > 0) {
    warn(
      `the run goes on from t = ${brief(time)} with a system that differs from that of ${path}:${bullets(surprises)}`,
    );
  }
  const common = { ...described, earlier, checkpoint: carryOver(fingerprint, earlier, found) };
  const completes = resumed && earlier.cutShort && changes.length === 0;
  const completion = completes ? planCompletion(system, record, earlier) : undefined;
  const planned = completion ?? { plan: new RunPlan(system, record, earlier.startTime, time) };
  return { course: { ...common, ...planned }, changes };
}

function refuseChanges(path: string, { obstacles }: Changes, mixed: readonly string[]): void {
  if (obstacles.length > 0) {
    throw new InputError(
      `${path}: the run cannot go on from this file, because the system has changed:${bullets(obstacles)}\n` +
        'Undo these changes, or start again from the beginning (with --force, or with another --out).',
    );
  }
  if (mixed.length > 0) {
    throw new InputError(
      `${path}: --resume would mix the results of two systems:${bullets(mixed)}\n` +
        'Undo these changes, start again with --force, or go on from this file on purpose with --from.',
    );
  }
}

/** The plan that makes a segment that was cut short whole, where its samples are still those that the run would take. */
function planCompletion(
  system: System,
  record: SystemRecord,
  cut: Response,
): Pick<Course, 'plan' | 'keptSamples'> | undefined {
  const [start, reached] = [cut.time[0], cut.checkpoint.time];
  const plan = new RunPlan(system, record, cut.startTime, start);
  const { samples } = plan;
  const stop = plan.stopAfter(start);
  if (samples.spacing !== cut.outputRes || stop <= reached) return undefined;
  let keptSamples = 1;
  for (let k = samples.after(start), last = samples.before(stop); k <= last && samples.at(k) <= reached; k++) {
    if (cut.time[keptSamples++] !== samples.at(k)) return undefined;
  }
  return { plan, keptSamples };
}
