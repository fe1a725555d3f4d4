import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { makeFolderFor } from '../formats/make-folder.js';
import { isMapping, readRecord, writeRecord } from './records.js';

export const POINTS_FOLDER = 'points';
const RESULT_FILE = 'result.json';

export const JOINT_ENERGY = 'joint energy';
export const STATISTICS = ['peak', 'rms'] as const;

/** How a point ended. One that was stopped, or never run, has no result. */
export interface PointResult {
  /** `ok`, or the reason. */
  readonly status: string;
  /** It met its cutoff, and would go on if it were run again. */
  readonly unfinished?: boolean;
  /** The summary's cells, by their headings. This and the rest are there where it is `ok`. */
  readonly measures?: Readonly<Record<string, number>>;
  /** The energy ledger's residual, over its largest term. */
  readonly residual?: number;
  /** The size of each response file, by its name. */
  readonly files?: Readonly<Record<string, number>>;
}

export function measureName(output: string, quantity: string, statistic: string): string {
  return `${output} ${quantity} ${statistic}`;
}

/** Relative to the sweep's folder. Points are numbered from 1, and their names sort in order. */
export function pointFolder(index: number, count: number): string {
  return `${POINTS_FOLDER}/${String(index + 1).padStart(Math.max(4, String(count).length), '0')}`;
}

export function readResult(folder: string): PointResult | undefined {
  return readRecord<PointResult>(
    join(folder, RESULT_FILE),
    'sweep point',
    ({ status, measures, files }) =>
      typeof status === 'string' && (status !== 'ok' || (isMapping(measures) && isMapping(files))),
  );
}

export function writeResult(folder: string, result: PointResult): void {
  const path = join(folder, RESULT_FILE);
  makeFolderFor(path);
  writeRecord(path, 'sweep point', result);
}

export function removeResult(folder: string): void {
  rmSync(join(folder, RESULT_FILE), { force: true });
}

/** Whether the point is `ok`, and its response files are still there as it wrote them. */
export function isComplete(folder: string, result = readResult(folder)): boolean {
  const sizeOf = (name: string): number | undefined => statSync(join(folder, name), { throwIfNoEntry: false })?.size;
  return result?.status === 'ok' && Object.entries(result.files ?? {}).every(([name, size]) => sizeOf(name) === size);
}

/** The reason goes into one cell of one row. */
export function failure(reason: string): PointResult {
  return { status: reason.replace(/\s*\n\s*/g, ' ') };
}
