import { basename } from 'node:path';
import { highest } from '../../lists.js';
import type { Check } from '../../simulation/check.js';
import type { RunResult } from '../../simulation/run.js';
import type { System } from '../../system/system.js';
import { brief, counted, percent } from '../../wording.js';
import { table } from '../print.js';
import { countersText, ledgerText, peaksText } from './response-text.js';

const MOST_ROWS = 12;

/** What came out of a run, and where it is. */
export function runText({ name, solver }: System, result: RunResult, seconds: number): string {
  const { status, summary, counters, files, time, from } = result;
  if (status === 'already done') {
    return `${name} is already finished: ${from} reaches t = ${brief(time)}. Give a later --end to lengthen it.`;
  }
  if (!summary || !counters) return `${name}: no step was taken from t = ${brief(time)}, and no file was written.`;
  const span = `t = ${brief(summary.start)} to ${brief(time)}${status === 'done' ? '' : ` of ${brief(result.end)}`}`;
  const method = `${result.method}, ${solver.method === 'auto' ? 'chosen by auto: ' : ''}${result.reason}`;
  const facts = [
    ...(from ? [['From', from]] : []),
    ['Method', method],
    ['Work', `${countersText(counters)}, at tol ${brief(solver.tol)}`],
    ...(result.rigidModes ? [['Rigid modes', String(result.rigidModes)]] : []),
  ];
  const wrote =
    files.length > 1 ? `${files[0]} to ${basename(files[files.length - 1])} (${files.length} files)` : files[0];
  return [
    `${name}: ${span}, ${counted(summary.samples, 'sample')}, in ${brief(seconds, 2)} s\n${table(facts)}`,
    ...peaksText(summary, MOST_ROWS),
    ledgerText(summary),
    ...(result.check ? [checkText(result.check)] : []),
    `Wrote ${wrote}`,
  ].join('\n\n');
}

function checkText(check: Check): string {
  const shown = (error: number | null): string => (error === null ? 'does not move' : error.toExponential(1));
  const worst = highest(check.outputs, 4 * MOST_ROWS, (row) => Math.max(row.displacement ?? 0, row.velocity ?? 0));
  const rows = worst.map(({ label, displacement, velocity }) => [label, shown(displacement), shown(velocity)]);
  const repeat = check.dt === undefined ? `tol ${brief(check.tol)}` : `dt ${brief(check.dt)}`;
  const which = worst.length < check.outputs.length ? `; the worst ${worst.length} of ${check.outputs.length}` : '';
  return [
    `Estimated error (RMS difference from a run at ${repeat}, over the standard deviation${which})`,
    table([['', 'displacement', 'velocity'], ...rows]),
    verdict(check),
  ].join('\n');
}

function verdict({ error, dt, agreesUntil, tighterAgreesUntil, tenfoldTime }: Check): string {
  const setting = dt === undefined ? 'tol' : 'dt';
  if (agreesUntil === undefined) return `The worst error is about ${percent(error)}.`;
  const parted = `The two runs agree until t = ${brief(agreesUntil, 3)}`;
  const postponed =
    tighterAgreesUntil === undefined ? '' : `, and two tighter ones until ${brief(tighterAgreesUntil, 3)}`;
  if (tenfoldTime === undefined) {
    return `${parted}${postponed}. The difference grows as mere inaccuracy does: repeat the run with a smaller ${setting}.`;
  }
  return (
    `The motion is chaotic: a difference grows tenfold in each ${brief(tenfoldTime, 2)} of time, so the histories cannot ` +
    `agree for long.\n${parted}${postponed}; a smaller ${setting} only postpones that. Past it, rely on statistics ` +
    'such as RMS and spectra.'
  );
}
