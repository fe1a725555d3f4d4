import { join } from 'node:path';
import { InputError } from '../errors.js';
import { usableCores } from './cores.js';
import { checkVacant, clearResults, lockFolder } from './folder.js';
import { isComplete, pointFolder, readResult, removeResult } from './point-result.js';
import { Pool, type Watchers } from './pool.js';
import { type Request, studyOf } from './request.js';
import { ArrayJob, type SlurmOptions } from './slurm/array-job.js';
import { checkSubmission } from './slurm/commands.js';
import { checkUnchanged, holdsSweep, readSweep, type Sweep, writeSweep } from './study.js';
import { SUMMARY_FILE, type Tally, writeSummary } from './summary.js';

export interface SweepOptions extends Watchers {
  readonly out: string;
  /** The number of workers: here, or in each Slurm task. */
  readonly jobs?: number;
  /** Run only what is missing from the folder. */
  readonly resume?: boolean;
  /** Replace an earlier sweep. */
  readonly force?: boolean;
  /** Submit the points as a job array, in place of running them here. */
  readonly slurm?: SlurmOptions;
  /** Whether to wait for a job array, new or earlier. It does unless this is false. */
  readonly wait?: boolean;
}

export interface SweepResult extends Tally {
  readonly name: string;
  readonly folder: string;
  /** The path of the summary. */
  readonly summary: string;
  /** The points that this call ran or submitted. */
  readonly started: number;
  /** The Slurm job that has tasks queued or running. */
  readonly queued?: string;
  /** The folder with the logs of the job that this call submitted or collected. */
  readonly logs?: string;
}

type Ending = Pick<SweepResult, 'started' | 'queued' | 'logs'>;

/** Runs a sweep and writes its summary. A point's failure is in the result; only a refusal of the whole is thrown. */
export async function runSweep(request: Request, options: SweepOptions): Promise<SweepResult> {
  const { out, resume, slurm, warn } = options;
  const study = await studyOf(request, resume ? out : undefined, warn);
  const pool = new Pool(slurm ? 1 : Math.min(options.jobs ?? usableCores(), study.rows.length), options);
  try {
    const sweep = { ...study, ...(await pool.examine(study)) };
    if (slurm) await pool.close();
    return await summarised(sweep, options, async () => {
      const { indices, queued } = await prepareFolder(sweep, options);
      if (indices.length === 0) return { started: 0, queued };
      if (slurm) return submit(sweep, indices, slurm, options);
      await pool.run(out, sweep, indices);
      return { started: indices.length };
    });
  } finally {
    await pool.close();
  }
}

/** Writes the summary of what a sweep's folder holds by now, and runs nothing. */
export async function collectSweep(request: Request, options: SweepOptions): Promise<SweepResult> {
  const { out, warn, wait = false } = options;
  const sweep = readSweep(out);
  checkUnchanged(out, sweep, await studyOf(request, out, warn));
  return summarised(sweep, options, async () => {
    const job = ArrayJob.find(out);
    return { started: 0, queued: await job?.settle({ ...options, wait }), logs: job?.folder };
  });
}

/** Does the work with the folder locked, and then writes the summary. */
async function summarised(
  sweep: Sweep,
  { out, warn }: SweepOptions,
  work: () => Promise<Ending>,
): Promise<SweepResult> {
  const lock = await lockFolder(out, warn);
  try {
    const ending = await work();
    return { name: sweep.name, folder: out, summary: join(out, SUMMARY_FILE), ...writeSummary(out, sweep), ...ending };
  } finally {
    lock.release();
  }
}

/** Returns the points to run: none, while an earlier job's tasks may still write to the folder. */
async function prepareFolder(sweep: Sweep, options: SweepOptions): Promise<{ indices: number[]; queued?: string }> {
  const { out, resume } = options;
  const earlierJob = ArrayJob.find(out);
  if (!resume || !holdsSweep(out)) {
    await makeRoom(earlierJob, options);
    writeSweep(out, sweep);
    return { indices: [...sweep.rows.keys()] };
  }
  checkUnchanged(out, readSweep(out), sweep);
  const queued = await earlierJob?.settle(options);
  if (queued) return { indices: [], queued };
  // The system may have moved, and the cutoff may be another.
  writeSweep(out, sweep);
  return { indices: reopenPoints(out, sweep, earlierJob === undefined) };
}

async function makeRoom(earlierJob: ArrayJob | undefined, options: SweepOptions): Promise<void> {
  const { out, force, slurm } = options;
  const queued = await earlierJob?.settle({ ...options, wait: false });
  if (queued) {
    throw new InputError(
      `${out}: Slurm job ${queued} still has tasks of an earlier sweep here. ` +
        `Wait for them with --resume, end them with "scancel ${queued}", or choose another folder with --out.`,
    );
  }
  if (!force) return checkVacant(out);
  if (slurm && holdsSweep(out)) await checkSubmission(slurm.sbatch ?? []);
  clearResults(out);
}

/** Failed points get another try, unless this is the call that first hears of their failure. */
function reopenPoints(out: string, { rows }: Sweep, retry: boolean): number[] {
  const indices: number[] = [];
  for (const index of rows.keys()) {
    const folder = join(out, pointFolder(index, rows.length));
    const result = readResult(folder);
    const failed = result && result.status !== 'ok' && !result.unfinished;
    if (failed ? !retry : isComplete(folder, result)) continue;
    removeResult(folder);
    indices.push(index);
  }
  return indices;
}

async function submit(sweep: Sweep, indices: number[], slurm: SlurmOptions, options: SweepOptions): Promise<Ending> {
  const job = await ArrayJob.submit(sweep, indices, slurm, options);
  const queued = options.wait === false ? job.id : await job.wait(options);
  return { started: indices.length, queued, logs: job.folder };
}
