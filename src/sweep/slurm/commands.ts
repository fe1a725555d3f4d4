// Slurm's programs. They are given their arguments directly, so no shell ever reads a user's words.
import { execFile } from 'node:child_process';
import { AnalysisError, InputError } from '../../errors.js';

/** A job, and the cluster that it went to, where `sbatch` named one. */
export interface JobId {
  readonly id: string;
  readonly cluster?: string;
}

/** MaxArraySize's default, in slurm.conf(5). */
const USUAL_ARRAY_SIZE = 1001;

/** The states in squeue(1) in which a task neither runs nor waits to. */
const ENDED = /^(BOOT_FAIL|CANCELLED|COMPLETED|DEADLINE|FAILED|NODE_FAIL|OUT_OF_MEMORY|PREEMPTED|REVOKED|TIMEOUT)$/;

/** The most tasks that an array numbered from 0 may have. */
export async function arrayLimit(): Promise<number> {
  // Where the cluster will not say, sbatch is the judge.
  return parseArrayLimit(await call('scontrol', ['show', 'config']).catch(() => ''));
}

export function parseArrayLimit(config: string): number {
  const size = /^MaxArraySize\s*=\s*(\d+)/m.exec(config)?.[1] ?? USUAL_ARRAY_SIZE;
  const tasks = /^SchedulerParameters\s*=.*\bmax_array_tasks=(\d+)/im.exec(config)?.[1] ?? size;
  return Math.min(Number(size), Number(tasks));
}

export async function submitScript(options: readonly string[], script: string): Promise<JobId> {
  const output = await sbatch(['--parsable', ...options, script]);
  // A site's wrapper may print more than the number.
  const [, id, cluster] = /^(?:Submitted batch job )?(\d+)(?:;(\S+))?\s*$/m.exec(output) ?? [];
  if (id) return { id, cluster };
  throw new InputError(`sbatch gave no job number. Check the options passed on to it. ${output}`.trim());
}

/** Refuses options that sbatch would, and submits nothing. */
export async function checkSubmission(options: readonly string[]): Promise<void> {
  await sbatch(['--test-only', ...options, '--wrap=true']);
}

/** Whether any task is queued, running or still being cleaned up. Throws an AnalysisError where Slurm does not say. */
export async function isInQueue({ id, cluster }: JobId, signal?: AbortSignal): Promise<boolean> {
  const words = ['--noheader', '--states=all', '--format=%T', `--jobs=${id}`];
  try {
    const lines = (await call('squeue', cluster ? [...words, `--clusters=${cluster}`] : words, signal)).split('\n');
    return lines.map((line) => line.trim()).some((line) => line && !line.startsWith('CLUSTER:') && !ENDED.test(line));
  } catch (error) {
    // The controller forgets a job some minutes after it ends (MinJobAge).
    if (/invalid job id/i.test((error as Error).message)) return false;
    throw error;
  }
}

async function sbatch(words: readonly string[]): Promise<string> {
  try {
    return await call('sbatch', words);
  } catch (error) {
    throw new InputError(`The sweep was not submitted to Slurm: ${(error as Error).message}`);
  }
}

function call(program: string, words: readonly string[], signal?: AbortSignal): Promise<string> {
  // A user's SQUEUE_PARTITION or the like would hide tasks that are still there.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('SQUEUE_')));
  return new Promise((resolve, reject) => {
    const child = execFile(program, words, { env, signal, maxBuffer: 2 ** 26 }, (error, output, complaint) => {
      if (!error) return resolve(output);
      const absent = `there is no ${program} on the PATH. Give this command on one of the cluster's login nodes.`;
      reject(new AnalysisError(error.code === 'ENOENT' ? absent : complaint.trim() || error.message));
    });
    child.stdin?.end();
  });
}
