import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { AnalysisError, InputError, type Warn } from '../../errors.js';
import { writeAtomically } from '../../formats/atomic-write.js';
import { makeFolderFor } from '../../formats/make-folder.js';
import { counted } from '../../wording.js';
import { pointFolder, readResult } from '../point-result.js';
import type { SweepProgress, Watchers } from '../pool.js';
import { readRecord, writeRecord } from '../records.js';
import type { Sweep } from '../study.js';
import { arrayLimit, isInQueue, type JobId, submitScript } from './commands.js';
import { logPattern, taskScript } from './script.js';

export interface SlurmOptions {
  /** The user's options for sbatch, a word each. */
  readonly sbatch?: readonly string[];
  readonly pointsPerTask?: number;
  /** The most tasks to run at once. */
  readonly maxRunning?: number;
}

interface Caller extends Watchers {
  readonly out: string;
  readonly jobs?: number;
  readonly wait?: boolean;
}

/** The content of DIR/slurm/job.json, which is there from just before a submission until its tasks have all ended. */
export interface Submission extends Partial<JobId> {
  /** A task runs only while this is the one in its script. */
  readonly token: string;
  /** The number of points in the sweep, and the indices of each task's. */
  readonly points: number;
  readonly tasks: readonly (readonly number[])[];
  readonly jobs?: number;
}

const POINTS_A_WORKER = 4;
/** Milliseconds between looks at the results, and at most between calls of squeue, which burden the controller. */
const LOOK = 500;
const LONGEST_SILENCE = 30_000;

const slurmFolder = (out: string): string => join(out, 'slurm');
const recordPath = (out: string): string => join(slurmFolder(out), 'job.json');

/** The job array that runs, or ran, points of the sweep in a folder. */
export class ArrayJob {
  /** For each task, how many of its points are known to have ended. */
  private readonly reached: number[];
  private failed = 0;

  private constructor(
    private readonly out: string,
    readonly submission: Submission,
  ) {
    this.reached = submission.tasks.map(() => 0);
  }

  static find(out: string): ArrayJob | undefined {
    const isWhole = ({ tasks }: Partial<Submission>): boolean => Array.isArray(tasks) && tasks.every(Array.isArray);
    const submission = readRecord(recordPath(out), 'sweep job', isWhole);
    return submission && new ArrayJob(out, submission);
  }

  static async submit(
    sweep: Sweep,
    indices: readonly number[],
    slurm: SlurmOptions,
    caller: Caller,
  ): Promise<ArrayJob> {
    const { out, jobs } = caller;
    const tasks = shareOut(indices, await arrayLimit(), slurm.pointsPerTask, jobs ?? 1, caller.warn);
    const planned: Submission = { token: randomUUID(), points: sweep.rows.length, tasks, jobs };
    const script = writeScript(out, planned.token);
    const options = [
      `--array=0-${tasks.length - 1}${slurm.maxRunning ? `%${slurm.maxRunning}` : ''}`,
      `--job-name=romsim-${sweep.name.replace(/[^\w.-]/g, '_')}`,
      `--output=${logPattern(resolve(slurmFolder(out)))}`,
      ...(jobs ? [`--cpus-per-task=${jobs}`] : []),
      ...(slurm.sbatch ?? []),
    ];
    // A task may start before sbatch has answered.
    writeRecord(recordPath(out), 'sweep job', planned);
    const submission = { ...planned, ...(await submitScript(options, script)) };
    writeRecord(recordPath(out), 'sweep job', submission);
    const size = `${counted(indices.length, 'point')} in ${counted(tasks.length, 'task')}`;
    caller.notify?.(`Submitted ${size} as Slurm job ${submission.id}.`);
    return new ArrayJob(out, submission);
  }

  /** Absent where sbatch refused the job, or romsim was killed before it answered. */
  get id(): string | undefined {
    return this.submission.id;
  }

  get folder(): string {
    return slurmFolder(this.out);
  }

  /** Returns the job's number if it is still in the queue, after waiting for it unless told not to. */
  async settle(caller: Caller): Promise<string | undefined> {
    const live = await this.isLive(undefined, (reason) => {
      throw new InputError(
        `${this.out}: Slurm job ${this.id} may still be writing here, and squeue cannot tell: ${reason}\n` +
          `Try again where Slurm answers. If you know that the job has ended, remove ${recordPath(this.out)}.`,
      );
    });
    if (!live) return this.forget();
    if (caller.wait === false) return this.id;
    caller.notify?.(`Waiting for Slurm job ${this.id}, which still has tasks queued or running.`);
    return this.wait(caller);
  }

  /** Waits until every task has ended. If it is stopped first, it returns the job's number and leaves the job running. */
  async wait({ signal, onProgress, warn }: Watchers): Promise<string | undefined> {
    const began = Date.now();
    let [asked, warned] = [began, false];
    const onSilence = (reason: string): void => {
      if (!warned && !signal?.aborted) warn(`still waiting, though squeue does not answer: ${reason}`);
      warned = true;
    };
    while (!signal?.aborted) {
      const progress = this.progress();
      onProgress?.(progress);
      const silence = Math.min((asked - began) / 4, progress.fraction < 1 ? LONGEST_SILENCE : LONGEST_SILENCE / 10);
      if (Date.now() - asked >= LOOK + silence) {
        if (!(await this.isLive(signal, onSilence))) return this.forget();
        asked = Date.now();
      }
      await sleep(LOOK, undefined, { signal }).catch(() => {});
    }
    return this.id;
  }

  /** Without Slurm's word, a job counts as live until each of its points has a result. */
  private async isLive(signal: AbortSignal | undefined, onSilence: (reason: string) => void): Promise<boolean> {
    const { id, cluster } = this.submission;
    try {
      return id !== undefined && (await isInQueue({ id, cluster }, signal));
    } catch (error) {
      if (!(error instanceof AnalysisError)) throw error;
      if (this.progress().fraction === 1) return false;
      onSilence(error.message);
      return true;
    }
  }

  /** It looks only at each task's next point, to spare the shared file system. */
  private progress(): SweepProgress {
    const { tasks, points } = this.submission;
    let [ended, total] = [0, 0];
    for (const [k, indices] of tasks.entries()) {
      for (; this.reached[k] < indices.length; this.reached[k]++) {
        const result = readResult(join(this.out, pointFolder(indices[this.reached[k]], points)));
        if (!result) break;
        if (result.status !== 'ok') this.failed++;
      }
      ended += this.reached[k];
      total += indices.length;
    }
    return { ended, failed: this.failed, total, fraction: ended / total };
  }

  private forget(): undefined {
    rmSync(recordPath(this.out), { force: true });
  }
}

/** Gives each task a run of points, and lengthens the runs until the array is within the cluster's limit. */
export function shareOut(
  indices: readonly number[],
  limit: number,
  wanted: number | undefined,
  workers: number,
  warn: Warn,
): number[][] {
  if (limit === 0) {
    throw new InputError('This cluster has job arrays switched off. Run the sweep without --slurm, within one job.');
  }
  const size = Math.max(wanted ?? POINTS_A_WORKER * workers, Math.ceil(indices.length / limit));
  if (wanted && size > wanted) warn(`each task takes ${size} points, since an array here may have ${limit} tasks.`);
  return Array.from({ length: Math.ceil(indices.length / size) }, (_, k) => indices.slice(k * size, (k + 1) * size));
}

function writeScript(out: string, token: string): string {
  const path = resolve(slurmFolder(out), 'task.sh');
  makeFolderFor(path);
  writeAtomically(path, taskScript(resolve(out), token));
  return path;
}
