import type { Command } from 'commander';
import { AnalysisError } from '../../errors.js';
import { RunCutShort, type RunResult, runSystem } from '../../simulation/run.js';
import { loadSystem } from '../../system/load.js';
import type { System } from '../../system/system.js';
import { brief } from '../../wording.js';
import { setOption } from '../flags/set-option.js';
import { addSolverFlags, type SolverFlags, solverOverrides } from '../flags/solver-flags.js';
import { examples, printResult, warn } from '../print.js';
import { ProgressBar } from '../progress-bar.js';
import { StopSignals } from '../stop-signals.js';
import { ledgerWarning } from '../text/response-text.js';
import { runText } from '../text/run-text.js';

interface Flags extends SolverFlags {
  set?: Record<string, string>;
  out?: string;
  from?: string;
  resume?: boolean;
  force?: boolean;
  check?: boolean;
  json?: boolean;
}

/** The coordinates up to which the integrator is ready within a second. */
const QUICK_SET_UP = 400;

export function define(command: Command): void {
  command
    .description('simulate a system, and write NAME-1-resp.nc, NAME-2-resp.nc, …')
    .argument('<system>', 'a YAML system, or the .system.nc file that setup writes')
    .option(
      '-o, --out <folder>',
      'where to write (default: "responses" beside a "systems" folder, or beside the system)',
    )
    .option('--from <response>', "go on from that file's end state, numbering on from its segment")
    .option('--resume', 'go on from the last whole segment in the output folder, or start if there is none')
    .option('--force', 'replace earlier results')
    .option('--check', "repeat the run more tightly, and print each output's estimated error")
    .addOption(setOption())
    .option('--json', 'print the summary as JSON');
  addSolverFlags(command)
    .addHelpText(
      'after',
      examples(
        'romsim run systems/lap-joint.yaml',
        'romsim run systems/lap-joint.yaml --set Fs=2000 --tol 1e-5 --out weak-joint',
        'romsim run systems/lap-joint.yaml --resume --end 2',
      ),
    )
    .action(run);
}

async function run(path: string, flags: Flags): Promise<void> {
  const system = await loadSystem(path, { set: flags.set, solver: solverOverrides(flags), warn });
  try {
    print(system, await runOnTerminal(system, flags), flags);
  } catch (error) {
    if (!(error instanceof RunCutShort)) throw error;
    print(system, error.result, flags);
    throw new AnalysisError([error.message, ...howToGoOn(error.result, flags)].join('\n'));
  }
}

async function runOnTerminal(system: System, { out, from, resume, force, check }: Flags): Promise<RunResult> {
  const [bar, stops] = [new ProgressBar(), new StopSignals()];
  // The integrator's set-up cannot be interrupted, so where it is long a signal just ends the process.
  if (system.size <= QUICK_SET_UP) stops.listen();
  let lastPass = -1;
  try {
    return await runSystem(system, {
      out,
      from,
      resume,
      force,
      check,
      warn,
      signal: stops.signal,
      onProgress({ pass, start, time, end }) {
        stops.listen();
        if (pass > lastPass) bar.restart();
        lastPass = pass;
        bar.update(
          (time - start) / (end - start),
          `${pass > 0 ? 'checking, ' : ''}t = ${brief(time, 4)} of ${brief(end)}`,
        );
      },
    });
  } finally {
    bar.clear();
    stops.release();
  }
}

function print(system: System, result: RunResult, { json, check }: Flags): void {
  const seconds = process.uptime();
  const { summary, ...rest } = result;
  printResult(json, { ...rest, ...summary, end: result.end, seconds }, () => runText(system, result, seconds));
  const unbalanced = summary && ledgerWarning(summary.ledger);
  if (unbalanced) warn(unbalanced);
  if (check && result.status === 'already done') {
    warn('nothing was run, so nothing was checked. Use --force with --check.');
  }
}

function howToGoOn({ status, files, time }: RunResult, { force }: Flags): string[] {
  if (status === 'done') return [];
  const saved =
    files.length > 0 ? `The response up to t = ${brief(time)} is saved in ${files[files.length - 1]}. ` : '';
  if (status === 'failed') return saved ? [`${saved}With other solver settings, --resume goes on from there.`] : [];
  return [`${saved}To go on, repeat the command with --resume${force ? ' in place of --force' : ''}.`];
}
