import type { Command } from 'commander';
import { loadBody } from '../../body/load.js';
import { bodyToMat } from '../../body/mat-export.js';
import type { BodyRequest } from '../../body/request.js';
import { InputError } from '../../errors.js';
import { readHead } from '../../formats/binary-file.js';
import { MAT_TITLE, writeMat } from '../../formats/mat/write.js';
import { exportCsv, exportMat } from '../../simulation/response/export.js';
import { holdsResponses, readResponses } from '../../simulation/response/response.js';
import { brief, counted } from '../../wording.js';
import { addBodyFlags, type BodyFlags, bodyRequest } from '../flags/body-flags.js';
import { checkOutput, hasSuffix } from '../output-file.js';
import { examples, printResult, warn } from '../print.js';

interface ExportFlags extends BodyFlags {
  readonly output: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

export function define(command: Command): void {
  command
    .description("join a run's segments into a CSV or MAT file, or write a body as a ROMULIS body file")
    .argument('<files...>', 'response files or their folder, or one body')
    .requiredOption('-o, --output <file>', 'the file to write, ending in .csv or .mat')
    .option('--force', 'replace an output file that is not an earlier export')
    .option('--json', 'print what was written as JSON');
  addBodyFlags(command)
    .addHelpText(
      'after',
      examples(
        'romsim export responses/lap-joint-*-resp.nc -o lap-joint.mat',
        'romsim export bodies/bracket.nc -o bracket.mat',
      ),
    )
    .action(exportFiles);
}

async function exportFiles(files: string[], flags: ExportFlags): Promise<void> {
  const { output } = flags;
  const request = bodyRequest(files[0], flags);

  if (!hasSuffix(output, '.csv', '.mat')) {
    throw new InputError(`${output}: end the output's name in .csv or .mat, to say which to write.`);
  }
  await checkOutput(output, [...files, ...Object.values(request)], {
    force: flags.force,
    kind: 'an earlier export',
    isOfKind: isExport,
  });
  if (files.length === 1 && !(await holdsResponses(files[0]))) return exportBody(request, flags);

  const [option] = Object.keys(request).filter((key) => key !== 'file');
  if (option) throw new InputError(`--${option} is for a body, and has no meaning for a response. Remove it.`);
  return exportResponses(files, flags);
}

async function exportResponses(files: string[], { output, json }: ExportFlags): Promise<void> {
  const response = await readResponses(files);
  const { time, firstSegment, segment } = response;
  const names = hasSuffix(output, '.csv')
    ? { columns: exportCsv(output, response) }
    : { variables: exportMat(output, response) };
  const result = {
    output,
    segments: segment - firstSegment + 1,
    samples: time.length,
    start: time[0],
    end: time[time.length - 1],
  };
  if (response.cutShort) warn(`the run was cut short at t = ${brief(result.end)}, and so is the export.`);
  printResult(json, { ...result, ...names }, () => {
    const contents = `${counted(response.outputs.length, 'output')} at ${counted(time.length, 'time')}`;
    return `Wrote ${output}: ${contents} from ${brief(result.start)} to ${brief(result.end)}, out of ${counted(result.segments, 'segment')}.`;
  });
}

async function exportBody(request: BodyRequest, { output, json }: ExportFlags): Promise<void> {
  const body = await loadBody(request, warn);
  if (!hasSuffix(output, '.mat')) {
    throw new InputError(`${request.file}: a body exports as a ROMULIS body file. End the output's name in .mat.`);
  }
  const variables = await bodyToMat(body, warn);
  writeMat(output, variables);
  const coordinates = body.cbmap.length;
  printResult(
    json,
    { output, coordinates, variables: [...variables.keys()] },
    () =>
      `Wrote ${output}: a ROMULIS body file of ${counted(coordinates, 'coordinate')} and ${counted(body.nodesets.length, 'nodeset')}.`,
  );
}

function isExport(path: string): boolean {
  const head = readHead(path, MAT_TITLE.length).toString('latin1');
  return head === MAT_TITLE || head.startsWith('time,Disp:');
}
