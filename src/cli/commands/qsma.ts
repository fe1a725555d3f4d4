import { type Command, InvalidArgumentError } from 'commander';
import { DEFAULT_POINTS, type Qsma, qsma } from '../../analysis/qsma/qsma.js';
import { InputError } from '../../errors.js';
import { readHead } from '../../formats/binary-file.js';
import { writeCsv } from '../../formats/csv/write.js';
import { isRenderedPage } from '../../report/page.js';
import { QSMA_COLUMNS, qsmaFacts, qsmaPage, qsmaRows } from '../../report/qsma-page.js';
import { loadSystem } from '../../system/load.js';
import type { System } from '../../system/system.js';
import { brief } from '../../wording.js';
import { setOption } from '../flags/set-option.js';
import { repeatable, wholeNumber } from '../flags/values.js';
import { checkOutput, hasSuffix } from '../output-file.js';
import { examples, printResult, table, warnInto } from '../print.js';
import { writeJson, writePage } from '../report-files.js';

interface Flags {
  readonly mode: number;
  readonly amplitude: [number, number];
  readonly points?: number;
  readonly cycle?: boolean;
  readonly output?: string[];
  readonly force?: boolean;
  readonly set?: Record<string, string>;
  readonly json?: boolean;
}

export function define(command: Command): void {
  command
    .description("quasi-static modal analysis: a mode's frequency and damping against its amplitude")
    .argument('<system>', 'a YAML system file, or one that setup wrote')
    .option('--mode <number>', 'which elastic mode, counting from 1', wholeNumber, 1)
    .requiredOption('--amplitude <low:high>', 'the range of mass-normalised modal amplitude', parseRange)
    .option('--points <number>', `how many amplitudes (default: ${DEFAULT_POINTS})`, wholeNumber)
    .option('--cycle', "drive whole cycles even where Masing's rules would do")
    .option('-o, --output <file>', 'write a .csv, .html or .json file; may be repeated', repeatable(String))
    .option('--force', 'replace a file that is not an earlier result')
    .addOption(setOption())
    .option('--json', 'print JSON')
    .addHelpText(
      'after',
      examples('romsim qsma systems/lap-qsma.yaml --mode 1 --amplitude 1e-7:1e-3 -o mode-1.html -o mode-1.csv'),
    )
    .action(analyse);
}

function parseRange(text: string): [number, number] {
  const ends = text.split(':').map(Number);
  if (ends.length > 2 || !ends.every((end) => end > 0 && Number.isFinite(end))) {
    throw new InvalidArgumentError('Write LOW:HIGH with both above zero, such as 1e-7:1e-3. --points gives the count.');
  }
  return [ends[0], ends[1] ?? ends[0]];
}

async function analyse(path: string, flags: Flags): Promise<void> {
  const { mode, amplitude, points, cycle, output = [], force, set, json } = flags;
  for (const file of output) {
    if (!hasSuffix(file, '.csv', '.html', '.htm', '.json')) {
      throw new InputError(`${file}: end this file's name in .csv, .html or .json, to say which to write.`);
    }
    await checkOutput(file, [path], { kind: 'an earlier result', isOfKind: isEarlierResult, force });
  }
  const warnings: string[] = [];
  const keepAndWarn = warnInto(warnings);
  const system = await loadSystem(path, { set, warn: keepAndWarn });
  const result = qsma(system, { mode, amplitude, points, cycle, warn: keepAndWarn });
  for (const file of output) {
    if (hasSuffix(file, '.csv')) writeCsv(file, QSMA_COLUMNS, qsmaRows(result));
    else if (hasSuffix(file, '.json')) writeJson(file, result);
    else writePage(file, qsmaPage(result, system, warnings));
  }
  printResult(json, result, () => qsmaText(result, system, output));
}

function isEarlierResult(path: string): boolean {
  const head = readHead(path, 200).toString('latin1');
  return (
    isRenderedPage(head) || head.startsWith(`${QSMA_COLUMNS.join(',')}\n`) || /^{\s+"mode": \d+,\s+"method"/.test(head)
  );
}

function qsmaText(result: Qsma, system: System, files: readonly string[]): string {
  const rows = qsmaRows(result).map(([q, frequency, damping]) => [
    q.toExponential(3),
    brief(frequency, 7),
    brief(damping, 4),
  ]);
  return [
    `Mode ${result.mode} of ${system.name}\n${table(qsmaFacts(result, system))}`,
    table([['Modal amplitude', 'Frequency (Hz)', 'Damping ratio'], ...rows]),
    ...(files.length > 0 ? [`Wrote ${files.join(' and ')}.`] : []),
  ].join('\n\n');
}
