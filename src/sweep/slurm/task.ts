import { join } from 'node:path';
import { InputError } from '../../errors.js';
import { usableCores } from '../cores.js';
import { isComplete, pointFolder } from '../point-result.js';
import { Pool, type SweepProgress, type Watchers } from '../pool.js';
import { readSweep } from '../study.js';
import { ArrayJob } from './array-job.js';

/** Milliseconds for a long step to end after SIGTERM. Nobody is waiting, and Slurm's KillWait is usually 30 s. */
const GRACE = 5000;

/** One task of a job array. A requeued task comes here again, and goes on from what its points have saved. */
export async function runTask(out: string, token: string, index: number, watchers: Watchers): Promise<SweepProgress> {
  const submission = ArrayJob.find(out)?.submission;
  if (submission?.token !== token) {
    throw new InputError(
      `${out}: no sweep here waits for this task. It has been collected or replaced, or this node cannot see the folder.`,
    );
  }
  if (!submission.tasks[index]) throw new InputError('SLURM_ARRAY_TASK_ID names no task of this sweep.');
  const sweep = readSweep(out);
  const left = submission.tasks[index].filter((point) => !isComplete(join(out, pointFolder(point, submission.points))));
  if (left.length === 0) return { ended: 0, failed: 0, total: 0, fraction: 1 };
  return new Pool(Math.min(submission.jobs ?? usableCores(), left.length), watchers, GRACE).run(out, sweep, left);
}
