import { join } from 'node:path';
import { type CsvRow, writeCsv } from '../formats/csv/write.js';
import { isFolder } from '../formats/make-folder.js';
import { LEDGER_LIMIT } from '../simulation/response/summary.js';
import { type PointResult, pointFolder, readResult } from './point-result.js';
import { parametersAt } from './points.js';
import type { Sweep } from './study.js';

export const SUMMARY_FILE = 'summary.csv';

/** One point, as its folder now has it. */
export interface PointRow extends Omit<PointResult, 'files' | 'unfinished'> {
  /** Its number, from 1. */
  readonly point: number;
  readonly parameters: Readonly<Record<string, number>>;
  /** Relative to the sweep's folder. */
  readonly folder: string;
  readonly outcome: 'ok' | 'failed' | 'missing';
}

export interface Tally {
  readonly points: number;
  readonly ok: number;
  readonly failed: number;
  /** Those that are not yet run, or not to their end. */
  readonly missing: number;
  readonly failures: readonly Pick<PointRow, 'point' | 'parameters' | 'folder' | 'status'>[];
  /** The numbers of the points whose energy ledgers do not close. */
  readonly unbalanced: readonly number[];
  /** The headings of the results. */
  readonly measures: readonly string[];
}

/** Reads the points one at a time, so that a sweep of any size fits in memory. */
export function* readRows(root: string, sweep: Sweep): Generator<PointRow> {
  for (const index of sweep.rows.keys()) {
    const folder = pointFolder(index, sweep.rows.length);
    const { status, unfinished, measures, residual } = readResult(join(root, folder)) ?? {
      status: isFolder(join(root, folder)) ? 'not finished' : 'not run',
      unfinished: true,
    };
    const outcome = status === 'ok' ? 'ok' : unfinished ? 'missing' : 'failed';
    yield { point: index + 1, parameters: parametersAt(sweep, index), status, folder, outcome, measures, residual };
  }
}

export function tally(rows: Iterable<PointRow>): Tally {
  const counts = { points: 0, ok: 0, failed: 0, missing: 0 };
  const failures: Tally['failures'][number][] = [];
  const unbalanced: number[] = [];
  const headings = new Set<string>();
  for (const { point, parameters, folder, status, outcome, measures = {}, residual = 0 } of rows) {
    counts.points++;
    counts[outcome]++;
    if (outcome === 'failed') failures.push({ point, parameters, folder, status });
    if (residual > LEDGER_LIMIT) unbalanced.push(point);
    for (const heading of Object.keys(measures)) headings.add(heading);
  }
  return { ...counts, failures, unbalanced, measures: [...headings] };
}

export function writeSummary(root: string, sweep: Sweep): Tally {
  const totals = tally(readRows(root, sweep));
  const own = ['status', 'folder'];
  const parameters = sweep.names.map((name) => (own.includes(name) ? `parameter ${name}` : name));
  function* lines(): Generator<CsvRow> {
    for (const { point, status, folder, measures } of readRows(root, sweep)) {
      yield [...sweep.rows[point - 1], status, folder, ...totals.measures.map((name) => measures?.[name] ?? undefined)];
    }
  }
  writeCsv(join(root, SUMMARY_FILE), [...parameters, ...own, ...totals.measures], lines());
  return totals;
}
