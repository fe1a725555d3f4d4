import { join } from 'node:path';
import type { Command } from 'commander';
import { EXAMPLE_SYSTEM, makeWorkingFolder } from '../../system/working-folder.js';
import { examples, printResult, table } from '../print.js';

export function define(command: Command): void {
  command
    .description('make a working folder with a commented example; no file is ever replaced')
    .argument('[folder]', 'where to make it', '.')
    .option('--json', 'list the files as JSON')
    .addHelpText('after', examples('romsim init my-study'))
    .action(init);
}

function init(folder: string, { json }: { json?: boolean }): void {
  const { written, kept } = makeWorkingFolder(folder);
  const system = join(folder, EXAMPLE_SYSTEM);
  printResult(json, { folder, system, written, kept }, () => {
    const rows = [
      ...written.map((file) => ['wrote', file]),
      ...kept.map((file) => ['kept', `${file}, which was already there`]),
    ];
    return `Working folder ${folder}\n${table(rows)}\n\nNext: romsim run ${/^[\w./\\:-]+$/.test(system) ? system : `"${system}"`}`;
  });
}
