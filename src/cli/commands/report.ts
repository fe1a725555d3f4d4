import { dirname, join } from 'node:path';
import { type Command, Option } from 'commander';
import { WINDOWS, type WindowName } from '../../analysis/spectrum.js';
import { InputError } from '../../errors.js';
import { isFolder } from '../../formats/make-folder.js';
import type { Page } from '../../report/content.js';
import { ANALYSES, type AnalysisData, type AnalysisName } from '../../report/data.js';
import { Findings } from '../../report/findings.js';
import { responsePage } from '../../report/response-page.js';
import { selectOutputs } from '../../report/select-outputs.js';
import { systemPage } from '../../report/system-page.js';
import { holdsResponses, readResponses } from '../../simulation/response/response.js';
import { holdsSweep, readSweep } from '../../sweep/study.js';
import { describeGeometry } from '../../system/geometry.js';
import { setOption } from '../flags/set-option.js';
import { numberAbove, repeatable } from '../flags/values.js';
import { hasSuffix } from '../output-file.js';
import { examples, printResult, warn } from '../print.js';
import { checkReportFile, writeAnalysis, writeJson, writePage } from '../report-files.js';

interface Flags extends Partial<Record<AnalysisName, string>> {
  output?: string;
  json?: boolean;
  force?: boolean;
  set?: Record<string, string>;
  outputs?: string[];
  start?: number;
  end?: number;
  frequency?: number;
  window?: WindowName;
  q?: number;
}

/** What one kind of input has to report. */
interface Report {
  readonly name: string;
  page(): Page;
  json(): unknown;
  /** The data files that it has written for flags of its own. */
  readonly files?: readonly string[];
}

const ANALYSIS_NAMES = Object.keys(ANALYSES) as AnalysisName[];
const RESPONSE_FLAGS = [...ANALYSIS_NAMES, 'outputs', 'start', 'end', 'frequency', 'window', 'q'] as const;

export function define(command: Command): void {
  command
    .description('Write one offline HTML page on a run, a sweep or a system, or its analyses as CSV or JSON.')
    .argument('<files...>', "response files or their folder, a sweep's folder, or one system")
    .option(
      '-o, --output <file>',
      'the page (.html), or every analysis (.json) (default: NAME-report.html beside the input)',
    )
    .option('--spectra <file>', 'write the amplitude spectra, as .csv or .json')
    .option('--shock <file>', 'write the shock response spectra, likewise')
    .option('--ring-down <file>', 'write frequency and damping against amplitude, likewise')
    .option('--impacts <file>', "write the recorded contacts' impacts, likewise")
    .option('--outputs <list>', 'only these outputs, such as "left@21 z,right"', repeatable(splitAtCommas))
    .option(
      '--start <time>',
      'analyse from this time (default: the start; for a ring-down, when the loads end)',
      numberAbove(-Infinity),
    )
    .option('--end <time>', 'analyse up to this time', numberAbove(-Infinity))
    .option('--frequency <hz>', 'follow the ring-down of the mode near this (default: the strongest)', numberAbove(0))
    .addOption(new Option('--window <name>', "the spectra's window (default: hann)").choices(WINDOWS))
    .option('--q <number>', "the shock spectra's quality factor (default: 10)", numberAbove(0.5))
    .addOption(setOption())
    .option('--force', 'replace a file that is not an earlier report')
    .option('--json', 'print every analysis as JSON')
    .addHelpText(
      'after',
      examples(
        'romsim report responses/lap-joint-*-resp.nc -o lap-joint.html',
        'romsim report systems/lap-joint.yaml -o model.html',
        'romsim report responses --ring-down decay.csv --frequency 170',
      ),
    )
    .action(report);
}

async function report(inputs: string[], flags: Flags): Promise<void> {
  const checkPage = (path: string): Promise<void> =>
    checkReportFile(path, ['.html', '.json', '.htm'], inputs, flags.force);
  if (flags.output !== undefined) await checkPage(flags.output);
  const { name, page, json, files = [] } = await reportOn(inputs, flags);
  const folder = isFolder(inputs[0]) ? inputs[0] : dirname(inputs[0]);
  const output = flags.output ?? (flags.json || files.length > 0 ? undefined : join(folder, `${name}-report.html`));
  if (output && !flags.output) await checkPage(output);
  const toJsonFile = output !== undefined && hasSuffix(output, '.json');
  const result = flags.json || toJsonFile ? json() : undefined;
  if (toJsonFile) writeJson(output, result);
  else if (output) writePage(output, page());
  printResult(flags.json, result, () => `Wrote ${[...(output ? [output] : []), ...files].join(', ')}.`);
}

/** Tells the kinds of input apart. Any folder counts as responses, so a special kind of folder must be tried first. */
async function reportOn(inputs: string[], flags: Flags): Promise<Report> {
  if (inputs.length === 1 && holdsSweep(inputs[0])) return sweepReport(inputs[0], flags);
  if (inputs.length > 1 || (await holdsResponses(inputs[0]))) return responseReport(inputs, flags);
  return systemReport(inputs[0], flags);
}

async function responseReport(inputs: string[], flags: Flags): Promise<Report> {
  refuseFlags(flags, ['set'], 'a system', 'a response');
  const requests = ANALYSIS_NAMES.flatMap((name) => (flags[name] === undefined ? [] : { name, path: flags[name] }));
  const files = requests.map(({ path }) => path);
  const twice = [...files, flags.output].find((path, k) => path !== undefined && files.slice(0, k).includes(path));
  if (twice) throw new InputError(`${twice}: this is named for two outputs. Give each a file of its own.`);
  for (const path of files) await checkReportFile(path, ['.csv', '.json'], inputs, flags.force);

  const response = await readResponses(inputs);
  const outputs = flags.outputs && selectOutputs(response, flags.outputs);
  const findings = new Findings(response, { ...flags, outputs, quality: flags.q });
  const warnings = new Set<string>();
  const analyse = (name: AnalysisName): AnalysisData => {
    const data = ANALYSES[name](findings);
    for (const warning of data.warnings.filter((text) => !warnings.has(text))) {
      warnings.add(warning);
      warn(warning);
    }
    return data;
  };
  for (const { name, path } of requests) writeAnalysis(path, analyse(name));
  if (flags.impacts && !response.elements.some(({ contact }) => contact)) {
    warn('No contact was recorded, so there are no impacts. Give its interface "record: true", and run again.');
  }
  return {
    name: response.name,
    files,
    page: () => responsePage(findings),
    json: () => ({
      ...Object.fromEntries(ANALYSIS_NAMES.map((name) => [name, analyse(name).json])),
      warnings: [...warnings],
    }),
  };
}

async function systemReport(path: string, flags: Flags): Promise<Report> {
  const { loadSystem } = await import('../../system/load.js');
  const system = await loadSystem(path, { set: flags.set, warn });
  refuseFlags(flags, RESPONSE_FLAGS, 'a response', 'a system');
  return { name: system.name, page: () => systemPage(system), json: () => describeGeometry(system) };
}

async function sweepReport(folder: string, flags: Flags): Promise<Report> {
  refuseFlags(flags, ['set'], 'a system', 'a sweep');
  refuseFlags(flags, RESPONSE_FLAGS, 'a response', 'a sweep');
  const [{ readRows }, { sweepPage }] = await Promise.all([
    import('../../sweep/summary.js'),
    import('../../sweep/page.js'),
  ]);
  const sweep = readSweep(folder);
  const points = [...readRows(folder, sweep)];
  return { name: sweep.name, page: () => sweepPage(sweep, points), json: () => ({ sweep: sweep.name, points }) };
}

function refuseFlags(flags: Flags, keys: readonly (keyof Flags)[], meantFor: string, given: string): void {
  const key = keys.find((name) => flags[name] !== undefined);
  if (!key) return;
  const flag = key.replace(/[A-Z]/, (capital) => `-${capital.toLowerCase()}`);
  throw new InputError(`--${flag} is for ${meantFor}, and this is ${given}. Remove it, or name ${meantFor}.`);
}

function splitAtCommas(text: string): string[] {
  return text.split(',').map((word) => word.trim());
}
