import { InputError } from '../errors.js';
import { LIMITS } from '../limits.js';
import type { System } from '../system/system.js';
import { brief } from '../wording.js';
import { type Columns, sampleWidth } from './response/histories.js';
import { TimeGrid } from './time-grid.js';

/** The samples in a segment where `output_res` is not given. */
const DEFAULT_INTERVALS = 1000;

/** Where a run takes its samples and where it ends its files. */
export class RunPlan {
  readonly samples: TimeGrid;
  readonly end: number;
  /** About how much disk its histories take. */
  readonly bytes: number;
  private readonly segments?: TimeGrid;
  private readonly intervalsInFile: number;

  /** `origin` is the start of the run's first segment, and `begin` that of the first one still to be written. */
  constructor(system: System, columns: Columns, origin: number, begin: number) {
    const bytesInSample = Float64Array.BYTES_PER_ELEMENT * sampleWidth(columns);
    const { segment, output_res } = system.solver;
    const end = endOf(system);
    const spacing = output_res ?? (segment ?? end - begin) / DEFAULT_INTERVALS;
    this.samples = new TimeGrid(output_res === undefined && segment === undefined ? begin : origin, spacing);
    this.segments = segment === undefined ? undefined : new TimeGrid(origin, segment);
    // A run that ends at a segment's end must stop on the very instant that a longer one would.
    this.end = this.segments?.snap(end) ?? end;
    this.intervalsInFile = Math.max(DEFAULT_INTERVALS + 1, Math.floor(LIMITS.responseBytes / bytesInSample));
    this.bytes = (bytesInSample * (end - begin)) / spacing;
    this.checkLimits(system, begin);
    checkSignals(system, begin, this.end);
  }

  /** The end of the file that starts at `start`: its segment's end, unless its samples would fill memory sooner. */
  stopAfter(start: number): number {
    const { segments, samples, end } = this;
    const stop = segments ? Math.min(segments.at(segments.after(start)), end) : end;
    const full = samples.after(start) + this.intervalsInFile - 1;
    return full <= samples.before(stop) ? samples.at(full) : stop;
  }

  /** The number of samples in a file, with both of its ends. */
  samplesBetween(start: number, stop: number): number {
    return 2 + Math.max(0, this.samples.before(stop) - this.samples.after(start) + 1);
  }

  private checkLimits({ path, solver }: System, begin: number): void {
    const refuse = (key: string, spacing: number, what: string, limit: number): void => {
      const count = (this.end - begin) / spacing;
      const setting = `${path}: with end ${brief(this.end)}, ${key} ${brief(spacing)}`;
      if (count > limit) {
        throw new InputError(
          `${setting} gives ${brief(count, 3)} ${what}, and the limit is ${brief(limit)}. Raise ${key}, or lower end.`,
        );
      }
      if (spacing < 1e3 * Number.EPSILON * Math.max(Math.abs(begin), Math.abs(this.end))) {
        throw new InputError(`${setting} is lost in the round-off of the time. Raise ${key}, or start nearer to zero.`);
      }
    };
    if (solver.segment !== undefined) refuse('segment', solver.segment, 'files', LIMITS.segments);
    refuse('output_res', this.samples.spacing, 'samples', LIMITS.samples);
    const key = solver.method === 'newmark' || solver.method === 'central' ? 'dt' : 'dtmax';
    const longest = solver[key];
    if (longest !== undefined && this.end - begin > LIMITS.steps * longest) refuse(key, longest, 'steps', LIMITS.steps);
  }
}

/** Refuses a signal too fast ever to follow, judged by the run's last stretch, where a rising sweep is fastest. */
function checkSignals({ path, loads, boundaries }: System, begin: number, end: number): void {
  const stretch = (end - begin) / 64;
  for (const schedule of [...loads.map(({ signal }) => signal), ...boundaries.flatMap(({ motion }) => motion ?? [])]) {
    const period = Math.max(schedule.timeScale(end - stretch), schedule.timeScale(end));
    if (stretch <= LIMITS.steps * period) continue;
    throw new InputError(
      `${path}: by end ${brief(end)}, a load or a boundary has a period of ${brief(period, 3)}, which takes more than the ` +
        `limit of ${brief(LIMITS.steps)} steps. Check its period, or a sweep's base and rate: octaves are base: log(2).`,
    );
  }
}

export function endOf({ path, solver }: System): number {
  if (solver.end !== undefined) return solver.end;
  throw new InputError(`${path}: a run needs a time to end at. Add "solver: {end: …}", or give --end.`);
}

/** Whether the system's run has nothing left to do after this time. */
export function reachesEnd(system: System, time: number): boolean {
  const end = endOf(system);
  return time >= end - 1e-12 * Math.abs(end);
}
