import { Command, CommanderError } from 'commander';
import { AnalysisError, InputError } from '../errors.js';

/** A command's file: it declares its arguments, options and action on the command that it is given. */
interface CommandModule {
  define(command: Command): void;
}

interface CommandEntry {
  name: string;
  /** The ROMULIS script that does the same job. */
  alias?: string;
  load(): Promise<CommandModule>;
}

const COMMANDS: readonly CommandEntry[] = [
  { name: 'init', load: () => import('./commands/init.js') },
  { name: 'import', alias: 'UploadData', load: () => import('./commands/import.js') },
  { name: 'setup', alias: 'SystemSetup', load: () => import('./commands/setup.js') },
  { name: 'run', alias: 'SerialExecuter', load: () => import('./commands/run.js') },
  { name: 'modes', load: () => import('./commands/modes.js') },
  { name: 'qsma', load: () => import('./commands/qsma.js') },
  { name: 'inspect', load: () => import('./commands/inspect.js') },
  { name: 'export', load: () => import('./commands/export.js') },
  { name: 'reduce', load: () => import('./commands/reduce.js') },
  { name: 'element', load: () => import('./commands/element.js') },
  { name: 'sweep', load: () => import('./commands/sweep.js') },
  { name: 'report', load: () => import('./commands/report.js') },
];

/** Runs one command line, and sets the exit status: 0 done, 1 failed or cut short, 2 input refused. */
export async function runProgram(words: readonly string[], version: string): Promise<void> {
  const program = new Command('romsim')
    .description('Simulates structures with joints and contact.')
    .version(version)
    .showHelpAfterError('Add --help for usage.')
    .exitOverride();
  try {
    // Only the command that was named is loaded, which keeps start-up short.
    const named = COMMANDS.filter(({ name, alias }) => words.length > 0 && [name, alias].includes(words[0]));
    for (const { name, alias, load } of named.length > 0 ? named : COMMANDS) {
      const command = program.command(name);
      if (alias) command.alias(alias);
      (await load()).define(command);
    }
    await program.parseAsync(words, { from: 'user' });
  } catch (error) {
    process.exitCode = reportFailure(error);
  }
}

/** Returns the exit status. */
function reportFailure(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof InputError || error instanceof AnalysisError) {
    process.stderr.write(`${error.message}\n`);
    return error instanceof InputError ? 2 : 1;
  }
  if (process.env.ROMSIM_DEBUG) throw error;
  const message = error instanceof Error ? error.message : String(error);
  process.stderr.write(`romsim met a fault of its own: ${message}\nSet ROMSIM_DEBUG=1 to see where.\n`);
  return 1;
}
