import { join } from 'node:path';
import { packageFile } from '../../package-file.js';

/**
 * The script that each task runs. Its #SBATCH lines are defaults, which the user's options override. They hold no name
 * or path, since sbatch reads them by quoting rules of its own.
 */
export function taskScript(sweepFolder: string, token: string): string {
  const words = [process.execPath, packageFile('dist/romsim.cjs'), 'sweep', '--out', sweepFolder, '--task', token];
  return `#!/bin/sh
#SBATCH --ntasks=1
#SBATCH --requeue
#SBATCH --open-mode=append
# With exec, Slurm's SIGTERM reaches romsim itself, which saves the points that it is running.
exec ${words.map(shellWord).join(' ')}
`;
}

/** sbatch refuses a script with a DOS line end, even within quotes, so a carriage return is set apart from what follows. */
export function shellWord(text: string): string {
  return `'${text.replaceAll("'", `'\\''`).replaceAll('\r', "\r''")}'`;
}

/**
 * A log for each task, as a filename pattern of sbatch(1). A backslash anywhere switches every replacement off, so the
 * tasks of a folder with one in its path share a log.
 */
export function logPattern(folder: string): string {
  if (folder.includes('\\')) return join(folder.replaceAll('\\', '\\\\'), 'tasks.log');
  return join(folder.replaceAll('%', '%%'), '%A_%a.log');
}
