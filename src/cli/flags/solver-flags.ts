import { type Command, Option } from 'commander';
import { SOLVER_KEYS, type SolverOverrides } from '../../system/reading/solver-keys.js';

export type SolverFlags = SolverOverrides & { readonly outputRes?: string };

/** A flag for each `solver` key. `--output-res` is taken for `--output_res`. */
export function addSolverFlags(command: Command): Command {
  for (const [key, { description, words, default: usual }] of Object.entries(SOLVER_KEYS)) {
    const help = `${description}${words ? `; one of ${words.join(', ')}` : ''}${usual ? ` (default: ${usual})` : ''}`;
    command.option(`--${key} <${words ? 'name' : 'number'}>`, help);
  }
  return command.addOption(new Option('--output-res <number>').conflicts('output_res').hideHelp());
}

/** The `solver` of `loadSystem`. */
export function solverOverrides(flags: SolverFlags): SolverOverrides {
  const given = Object.entries(flags).filter(([key]) => key in SOLVER_KEYS);
  return { output_res: flags.outputRes, ...Object.fromEntries(given) };
}
