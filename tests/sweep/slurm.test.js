import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { shareOut } from '../../src/sweep/slurm/array-job.js';
import { parseArrayLimit } from '../../src/sweep/slurm/commands.js';
import { checkOptions, splitOptions } from '../../src/sweep/slurm/sbatch-options.js';
import { logPattern } from '../../src/sweep/slurm/script.js';
import { collectSweep } from '../../src/sweep/sweep.js';
import { hasProgram, quickEnv, romsim, scratch } from '../support/index.js';
import { JOINTED } from '../support/runs.js';
import { GATED, study, until } from './studies.js';

const AWKWARD = 'it\'s "a" $HOME `id` 100%j;\r\n#SBATCH x';

describe('an array', () => {
  it("stays within the cluster's limit", () => {
    expect(parseArrayLimit('')).toBe(1001);
    expect(parseArrayLimit('MaxArraySize  = 40\nSchedulerParameters = (null)')).toBe(40);
    expect(parseArrayLimit('MaxArraySize = 9001\nSchedulerParameters = defer,max_array_tasks=30')).toBe(30);
    const [indices, warn] = [[0, 1, 2, 4, 5, 7, 9], vi.fn()];
    expect(shareOut(indices, 1001, undefined, 1, warn)).toEqual([
      [0, 1, 2, 4],
      [5, 7, 9],
    ]);
    expect(shareOut(indices, 3, 1, 1, warn)).toEqual([[0, 1, 2], [4, 5, 7], [9]]);
    expect(warn).toHaveBeenCalledOnce();
    expect(() => shareOut(indices, 0, 1, 1, warn)).toThrow(/switched off/);
  });

  it("takes the user's options, but not those that would undo its own", () => {
    const words = splitOptions(`-p short --comment=two words -J "it's $x" --mem='1G'`);
    expect(words).toEqual(['-p', 'short', '--comment=two words', '-J', "it's $x", '--mem=1G']);
    checkOptions(words);
    for (const word of ['--array=1-3', '-a1', '--wrap=ls', '-W', 'short'])
      expect(() => checkOptions([word])).toThrow(word);
  });

  it('escapes its folder in the pattern for its logs', () => {
    expect(logPattern('/a/50%j')).toBe('/a/50%%j/%A_%a.log');
    expect(logPattern('/a\\b/50%j')).toBe('/a\\\\b/50%j/tasks.log');
  });
});

/** Stand-ins for Slurm's programs. sbatch only notes its arguments, and squeue answers as it is told to. */
function standInCluster() {
  const programs = {
    sbatch: 'printf "%s\\0" "$@" >"$(dirname "$0")/submitted"; echo "77;east"',
    scontrol: 'echo "MaxArraySize = 2"',
    squeue: '. "$(dirname "$0")/answer"',
  };
  const bin = scratch(
    Object.fromEntries(Object.entries(programs).map(([name, text]) => [name, `#!/bin/sh\n${text}\n`])),
  );
  for (const name of Object.keys(programs)) chmodSync(join(bin, name), 0o755);
  vi.stubEnv('PATH', bin + delimiter + process.env.PATH);
  onTestFinished(() => vi.unstubAllEnvs());
  const submitted = () => readFileSync(join(bin, 'submitted'), 'utf8').split('\0').slice(0, -1);
  return {
    submitted,
    answer: (script) => writeFileSync(join(bin, 'answer'), script),
    runTask: (index) =>
      spawnSync('sh', [submitted().at(-1)], { env: { ...quickEnv, SLURM_ARRAY_TASK_ID: index }, encoding: 'utf8' }),
  };
}

describe.skipIf(process.platform === 'win32')('a submitted sweep', () => {
  it('is not raced while it is in the queue, and is then finished by a plain resume', async () => {
    const { sweep, out, statuses, expectSingleRun } = study(JOINTED, AWKWARD);
    const { submitted, answer, runTask } = standInCluster();
    const [request, slurm] = [{ vary: ['Fs=-1,2,3'] }, { sbatch: ['--time=5'], pointsPerTask: 1, maxRunning: 9 }];
    expect(await sweep(request, { slurm, wait: false })).toMatchObject({ queued: '77', started: 3, missing: 3 });
    expect(submitted()).toEqual(expect.arrayContaining(['--array=0-1%9', '--time=5']));
    expect(runTask(0).stderr).toContain('1 ok, 1 failed');

    answer('echo "slurm_load_jobs error: Unable to contact slurm controller" >&2; exit 1');
    await expect(collectSweep({}, { out })).rejects.toThrow(/job 77 may still be writing here/);
    answer('case "$*" in *--jobs=77*--clusters=east*) echo COMPLETED; echo PENDING;; esac');
    expect(await collectSweep({}, { out })).toMatchObject({ queued: '77', ok: 1, failed: 1, missing: 1 });
    await expect(sweep(request, { force: true })).rejects.toThrow(/scancel 77/);

    const notify = vi.fn(() => answer('echo "slurm_load_jobs error: Invalid job id specified" >&2; exit 1'));
    expect(await sweep(request, { resume: true, notify })).toMatchObject({ started: 1, ok: 2, failed: 1 });
    expect(notify).toHaveBeenCalledWith(expect.stringContaining('Waiting for Slurm job 77'));
    expect(statuses().slice(1)).toEqual(['ok', 'ok']);
    await expectSingleRun(1, { Fs: 2 });
    expect(runTask(1).stderr).toContain('no sweep here waits for this task');
  });
});

/** Without a configuration Slurm's programs look for one on the network, and without a controller they retry. */
function clusterAnswers() {
  const files = [process.env.SLURM_CONF, '/etc/slurm/slurm.conf', '/run/slurm/conf/slurm.conf'];
  if (!hasProgram('sbatch') || !files.some((path) => path && existsSync(path))) return false;
  return /is UP/.test(spawnSync('scontrol', ['ping'], { encoding: 'utf8', timeout: 2000 }).stdout);
}

// On a cluster of several nodes, set TMPDIR to a folder that they share.
describe.skipIf(!clusterAnswers())('on a real Slurm cluster', { timeout: 600_000 }, () => {
  function submit({ path, out }, ...words) {
    const { stdout, stderr, status } = romsim([
      'sweep',
      path,
      '--out',
      out,
      '--slurm',
      '--no-wait',
      '--json',
      ...words,
    ]);
    expect(status, stderr).toBe(0);
    const job = JSON.parse(stdout).queued;
    onTestFinished(() => void spawnSync('scancel', [job]));
    return job;
  }

  it('resumes a task that was cancelled midway, to the files of a single run', async () => {
    const sweep = study(GATED, AWKWARD);
    const { out, starts, statuses } = sweep;
    sweep.hold(2);
    const job = submit(
      sweep,
      '--vary',
      'Fs=1:5:5',
      '--points-per-task',
      3,
      '--jobs',
      1,
      '--',
      '--comment=a b',
      '-t',
      9,
    );
    await sweep.held();
    expect(execFileSync('squeue', ['-h', '-o', '%k|%l', `--jobs=${job}_0`], { encoding: 'utf8' })).toBe('a b|9:00\n');
    execFileSync('scancel', [`${job}_0`]);
    expect(romsim(['sweep', out, '--collect', '--wait']).status).toBe(1);
    expect(statuses()).toEqual(['ok', 'not finished', 'not run', 'ok', 'ok']);
    expect(readFileSync(join(out, 'slurm', `${job}_0.log`), 'utf8')).toContain('CANCELLED');

    sweep.release(2);
    const { status, stderr } = romsim(['sweep', out, '--resume', '--slurm']);
    expect([status, stderr]).toEqual([0, expect.stringContaining('Submitted 2 points in 1 task')]);
    expect([1, 2, 3].map((Fs) => starts(Fs).map((t) => t >= 0.6))).toEqual([[false], [false, true], [false]]);
    for (const index of [0, 1, 4]) await sweep.expectSingleRun(index, { Fs: index + 1 });
  });

  it('goes on in a task that was requeued, while a plain resume waits for it', async () => {
    const sweep = study(GATED, 'back\\slash %j');
    sweep.hold(2);
    const job = submit(sweep, '--vary', 'Fs=1,2', '--jobs', 1);
    await sweep.held();
    execFileSync('scontrol', ['requeue', job]);
    await until(() => /PENDING/.test(execFileSync('squeue', ['-h', '-o', '%T', `--jobs=${job}`])));
    sweep.release(2);
    // A requeued job would otherwise be held back for two minutes.
    execFileSync('scontrol', ['update', `JobId=${job}`, 'StartTime=now']);
    expect(await sweep.sweep({}, { resume: true })).toMatchObject({ ok: 2, started: 0 });
    expect([1, 2].map((Fs) => sweep.starts(Fs).map((t) => t >= 0.6))).toEqual([[false], [false, true]]);
    expect(readdirSync(join(sweep.out, 'slurm'))).toEqual(['task.sh', 'tasks.log']);
    await sweep.expectSingleRun(1, { Fs: 2 });
  });

  it("passes on sbatch's refusal, with earlier results left as they were", async () => {
    const { sweep, statuses } = study();
    await sweep({ vary: ['Fs=1'] });
    const options = { force: true, slurm: { sbatch: ['--partition=no-such-partition'] } };
    await expect(sweep({ vary: ['Fs=2'] }, options)).rejects.toThrow(/not submitted to Slurm: .*partition/is);
    expect(statuses()).toEqual(['ok']);
  });
});
