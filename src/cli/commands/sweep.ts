import type { Command } from 'commander';
import { AnalysisError, InputError } from '../../errors.js';
import { isFolder } from '../../formats/make-folder.js';
import type { Watchers } from '../../sweep/pool.js';
import type { SlurmOptions } from '../../sweep/slurm/array-job.js';
import { checkOptions } from '../../sweep/slurm/sbatch-options.js';
import { counted, listed } from '../../wording.js';
import { solverOverrides } from '../flags/solver-flags.js';
import { addSweepFlags, type SweepFlags } from '../flags/sweep-flags.js';
import { examples, printResult, warn } from '../print.js';
import { ProgressBar } from '../progress-bar.js';
import { StopSignals } from '../stop-signals.js';
import { shortfallText, sweepText } from '../text/sweep-text.js';

export function define(command: Command): void {
  addSweepFlags(command)
    .description('run a system at many values of its parameters, on every core or on a Slurm cluster')
    .argument('[system]', "a system; or with --resume or --collect, a sweep's folder")
    .argument('[sbatch-options...]', 'after "--", options to pass on to sbatch')
    .addHelpText(
      'after',
      examples(
        'romsim sweep systems/lap-joint.yaml --vary Fs=1000,2000,4000 --vary chi=-0.8:-0.2:7 --out study',
        'romsim sweep systems/lap-joint.yaml --vary "Fs=normal(4000,400)" --samples 200 --seed 1 --out scatter',
        'romsim sweep systems/lap-joint.yaml --points joints.csv --out study --slurm --no-wait -- --time=30',
        'romsim sweep study --resume',
      ),
    )
    .action((_system, _options, flags: SweepFlags) => sweep(command.args, flags));
}

async function sweep(operands: readonly string[], flags: SweepFlags): Promise<void> {
  const path = operands[0]?.startsWith('-') ? undefined : operands[0];
  const isSweepFolder = (flags.resume || flags.collect) && path !== undefined && isFolder(path);
  const [system, out] = isSweepFolder && flags.out === undefined ? [undefined, path] : [path, flags.out];
  if (!out) throw new InputError('A sweep needs a folder for its results. Name one with --out.');
  if (flags.task !== undefined) return runSlurmTask(out, flags.task);

  const { vary, points, samples, seed, set, jobs, resume, force, wait } = flags;
  const request = { system, vary, points, samples, seed, set, solver: solverOverrides(flags) };
  const slurm = slurmOptions(flags, operands.slice(path === undefined ? 0 : 1));
  const { collectSweep, runSweep } = await import('../../sweep/sweep.js');
  const result = await onTerminal((watchers) =>
    (flags.collect ? collectSweep : runSweep)(request, { out, jobs, resume, force, slurm, wait, ...watchers }),
  );
  const seconds = process.uptime();
  printResult(flags.json, { ...result, seconds }, () => sweepText(result, seconds));
  if (result.unbalanced.length > 0) {
    warn(`the energy ledger does not close at these points: ${listed(result.unbalanced)}. Lower tol (or dt).`);
  }
  const submittedAsAsked = wait === false && result.queued && result.started > 0;
  const shortfall = submittedAsAsked ? '' : shortfallText(result);
  if (shortfall) throw new AnalysisError(shortfall);
}

function slurmOptions(flags: SweepFlags, trailing: readonly string[]): SlurmOptions | undefined {
  const { slurm, pointsPerTask, maxRunning, wait, resume, collect } = flags;
  const sbatch = [...(flags.sbatch ?? []), ...trailing];
  if (slurm) {
    checkOptions(sbatch);
    return { sbatch, pointsPerTask, maxRunning };
  }
  if (trailing.length > 0 && !trailing[0].startsWith('-')) {
    throw new InputError(`"${trailing[0]}" is one word too many. Give each parameter a --vary, with no spaces in it.`);
  }
  const stray = [
    sbatch.length > 0 && 'An option for sbatch',
    pointsPerTask && '--points-per-task',
    maxRunning && '--max-running',
    wait === false && !resume && !collect && '--no-wait',
  ].find(Boolean);
  if (stray) throw new InputError(`${stray} is for a sweep on a cluster. Add --slurm, or remove it.`);
  return undefined;
}

async function runSlurmTask(out: string, token: string): Promise<void> {
  const { runTask } = await import('../../sweep/slurm/task.js');
  const index = Number(process.env.SLURM_ARRAY_TASK_ID);
  const { ended, failed, total } = await onTerminal((watchers) => runTask(out, token, index, watchers));
  const text = `Task ${index} had ${counted(total, 'point')} to run: ${ended - failed} ok, ${failed} failed, ${total - ended} left.`;
  if (ended - failed < total) throw new AnalysisError(text);
  process.stdout.write(`${text}\n`);
}

/** Gives the work one progress bar, and Ctrl-C as a signal from the moment that it has something to save. */
async function onTerminal<Result>(work: (watchers: Watchers) => Promise<Result>): Promise<Result> {
  const [bar, stops] = [new ProgressBar(), new StopSignals()];
  let lastFraction = Infinity;
  try {
    return await work({
      signal: stops.signal,
      warn(message) {
        bar.clear();
        warn(message);
      },
      notify(message) {
        bar.clear();
        process.stderr.write(`${message}\n`);
      },
      onProgress({ ended, failed, total, fraction }) {
        stops.listen();
        if (fraction === 0 && lastFraction > 0) bar.restart();
        lastFraction = fraction;
        bar.update(Math.min(fraction, 1), `${ended} of ${total} points${failed > 0 ? `, ${failed} failed` : ''}`);
      },
    });
  } finally {
    bar.clear();
    stops.release();
  }
}
