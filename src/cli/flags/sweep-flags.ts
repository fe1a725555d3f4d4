import { type Command, InvalidArgumentError, Option } from 'commander';
import { LIMITS } from '../../limits.js';
import { splitOptions } from '../../sweep/slurm/sbatch-options.js';
import { setOption } from './set-option.js';
import { addSolverFlags, type SolverFlags } from './solver-flags.js';
import { repeatable, wholeNumberBetween } from './values.js';

export interface SweepFlags extends SolverFlags {
  vary?: string[];
  points?: string;
  samples?: number;
  seed?: number;
  out?: string;
  jobs?: number;
  resume?: boolean;
  force?: boolean;
  collect?: boolean;
  slurm?: boolean;
  sbatch?: string[];
  pointsPerTask?: number;
  maxRunning?: number;
  wait?: boolean;
  set?: Record<string, string>;
  json?: boolean;
  /** Given only by the script that a Slurm task runs. */
  task?: string;
}

/** Other spellings, which the help leaves out. */
const ALIASES = { csv: 'points', lhs: 'samples', 'sbatch-option': 'sbatch', 'sbatch-arg': 'sbatch' };

export function addSweepFlags(command: Command): Command {
  const count = wholeNumberBetween(1, LIMITS.sweepPoints);
  command
    .option(
      '--vary <name=values>',
      'a list A,B,C; a range FIRST:LAST:COUNT or FIRST:LAST:COUNT:log; or uniform(LOW,HIGH), normal(MEAN,SD), ' +
        'lognormal(MU,SIGMA), lognormal(median=M,sigma=S) or lognormal(mean=M,sd=S); may be repeated',
      repeatable(String),
    )
    .option('--points <file>', 'a CSV file with a heading for each parameter and a row for each point', once)
    .option('--samples <count>', 'the number of points in a Latin hypercube over the distributions', count)
    .option('--seed <number>', "the hypercube's seed (default: 0)", wholeNumberBetween(0, Number.MAX_SAFE_INTEGER))
    .option('-o, --out <folder>', 'where to write summary.csv, and a folder for each point')
    .option(
      '-j, --jobs <count>',
      'the workers (default: every core), or with --slurm the cores of each task',
      wholeNumberBetween(1, LIMITS.workers),
    )
    .option('--resume', 'run only what is missing, going on from the last segment of a half-done point')
    .addOption(new Option('--force', 'replace an earlier sweep').conflicts(['resume', 'collect']))
    .addOption(new Option('--collect', 'write the summary of what is done, and run nothing').conflicts('resume'))
    .option('--slurm', 'submit the points as a Slurm job array, and wait for it')
    .option(
      '--sbatch <options>',
      'options to pass on to sbatch, which may also follow "--"; may be repeated',
      repeatable(splitOptions),
    )
    .option('--points-per-task <count>', 'the points in each task (default: 4 a core, or more to fit the array)', count)
    .option('--max-running <count>', 'the most tasks to run at once', count)
    .option('--wait', "wait for Slurm's tasks, even with --collect")
    .option('--no-wait', 'return once the job is submitted; --collect or --resume takes it up later')
    .addOption(setOption())
    .option('--json', 'print the outcome as JSON')
    .addOption(new Option('--task <token>').hideHelp());
  for (const [alias, flag] of Object.entries(ALIASES)) {
    const { parseArg } = command.options.find((option) => option.name() === flag) as Required<Option>;
    const keep = (text: string): Command => command.setOptionValue(flag, parseArg(text, command.getOptionValue(flag)));
    command.addOption(new Option(`--${alias} <value>`).argParser(keep).hideHelp());
  }
  return addSolverFlags(command);
}

function once(path: string, earlier: string | undefined): string {
  if (earlier === undefined) return path;
  throw new InvalidArgumentError('Give one file of points.');
}
