import type { Command } from 'commander';
import { setUpSystem } from '../../system/setup.js';
import { summariseSystem } from '../../system/summary.js';
import { setOption } from '../flags/set-option.js';
import { examples, printResult, warnInto } from '../print.js';
import { systemText } from '../text/system-text.js';

interface Flags {
  readonly output?: string;
  readonly set?: Record<string, string>;
  readonly json?: boolean;
}

export function define(command: Command): void {
  command
    .description('check and assemble a system, and write it as one self-contained file')
    .argument('<system>', 'a YAML system file')
    .option('-o, --output <file>', 'the file to write (default: NAME.system.nc, beside the system)')
    .addOption(setOption())
    .option('--json', 'print the summary as JSON')
    .addHelpText(
      'after',
      examples(
        'romsim setup systems/lap-joint.yaml',
        'romsim setup systems/lap-joint.yaml --set Fs=2000 -o weak.system.nc',
      ),
    )
    .action(setUp);
}

async function setUp(path: string, { output, set, json }: Flags): Promise<void> {
  const warnings: string[] = [];

  const { system, file } = await setUpSystem(path, { output, set, warn: warnInto(warnings) });
  const summary = summariseSystem(system);
  const needs = summary.plugins.length > 0 ? ' Keep the plug-ins where they are, relative to it.' : '';
  printResult(json, { ...summary, output: file, warnings }, () =>
    [...systemText(summary), `Wrote ${file}, which holds the system's text, bodies and tables.${needs}`].join('\n\n'),
  );
}
