import { InputError } from '../errors.js';
import { writeAtomically } from '../formats/atomic-write.js';
import { readHead } from '../formats/binary-file.js';
import { writeCsv } from '../formats/csv/write.js';
import type { Page } from '../report/content.js';
import type { AnalysisData } from '../report/data.js';
import { isRenderedPage, renderPage } from '../report/page.js';
import { checkOutput, hasSuffix } from './output-file.js';
import { jsonText } from './print.js';

/** How each of the CSV and JSON files that `report` writes begins. */
const DATA_OPENINGS =
  /^(frequency[,\n]|output,body,|element,time,|\[\]|[[{\s]+"(spectra|window|q|output|element|bodies|sweep)":)/;

/** Refuses a name with another suffix, and a file that is not ours to replace. */
export async function checkReportFile(
  path: string,
  suffixes: readonly string[],
  inputs: readonly string[],
  force?: boolean,
): Promise<void> {
  if (!hasSuffix(path, ...suffixes)) {
    const cure = hasSuffix(path, '.csv')
      ? ' For CSV, use --spectra, --shock, --ring-down or --impacts in place of -o.'
      : '';
    throw new InputError(
      `${path}: end this file's name in ${suffixes[0]} or ${suffixes[1]}, to say which to write.${cure}`,
    );
  }
  const isOfKind = (existing: string): boolean => {
    const head = readHead(existing, 200).toString('latin1');
    return isRenderedPage(head) || DATA_OPENINGS.test(head);
  };
  await checkOutput(path, inputs, { kind: 'an earlier report', isOfKind, force });
}

export function writePage(path: string, page: Page): void {
  writeAtomically(path, renderPage(page));
}

export function writeJson(path: string, content: unknown): void {
  writeAtomically(path, `${jsonText(content)}\n`);
}

export function writeAnalysis(path: string, data: AnalysisData): void {
  if (hasSuffix(path, '.csv')) writeCsv(path, data.header, data.rows());
  else writeJson(path, data.json);
}
