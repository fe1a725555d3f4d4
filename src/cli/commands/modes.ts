import type { Command } from 'commander';
import { type Modes, modes } from '../../analysis/modes.js';
import { loadBody } from '../../body/load.js';
import { InputError } from '../../errors.js';
import { loadSystem } from '../../system/load.js';
import { brief, counted } from '../../wording.js';
import { checkFlagsFit, kindOf } from '../file-kind.js';
import { addBodyFlags, type BodyFlags, bodyRequest } from '../flags/body-flags.js';
import { setOption } from '../flags/set-option.js';
import { wholeNumber } from '../flags/values.js';
import { examples, printResult, table, warn } from '../print.js';

interface Flags extends BodyFlags {
  readonly set?: Record<string, string>;
  readonly count?: number;
  readonly json?: boolean;
}

const SHOWN = 20;

export function define(command: Command): void {
  addBodyFlags(command)
    .description('natural frequencies and damping ratios of a system or a free body')
    .argument('<file>', 'a system, or a body in any format')
    .option('-n, --count <number>', `how many elastic modes to give (default: ${SHOWN}, and all in JSON)`, wholeNumber)
    .addOption(setOption())
    .option('--json', 'print JSON')
    .addHelpText(
      'after',
      examples('romsim modes systems/lap-joint.yaml --set Kt=2e8', 'romsim modes bodies/lap-left.nc --json'),
    )
    .action(printModes);
}

async function printModes(path: string, flags: Flags): Promise<void> {
  const kind = await kindOf(path);
  if (kind === 'response') throw new InputError(`${path}: this is a response. Give a system or a body.`);
  checkFlagsFit(path, kind, flags);
  const subject = await (kind === 'body'
    ? loadBody(bodyRequest(path, flags), warn)
    : loadSystem(path, { set: flags.set, warn }));
  const all = await modes(subject, { warn });
  const end = flags.count && all.rigid + flags.count;
  const chosen = { ...all, frequencies: all.frequencies.slice(0, end), damping: all.damping.slice(0, end) };
  printResult(flags.json, chosen, () => modesText(all, flags.count ?? SHOWN));
}

function modesText({ frequencies, damping, rigid }: Modes, count: number): string {
  const elastic = frequencies.length - rigid;
  const heading = `${counted(rigid, 'rigid mode')} and ${counted(elastic, 'elastic mode')}.`;
  if (elastic === 0) return heading;
  const rows = frequencies
    .slice(rigid, rigid + count)
    .map((frequency, k) => [String(k + 1), brief(frequency, 7), brief(damping[rigid + k], 4)]);
  const rest =
    elastic > count ? [`\n${elastic - count} more reach ${brief(frequencies.at(-1) ?? 0)} Hz: use --count.`] : [];
  return [`${heading}\n`, table([['Elastic mode', 'Frequency (Hz)', 'Damping ratio'], ...rows]), ...rest].join('\n');
}
