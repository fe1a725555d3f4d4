import { shellWord } from '../../sweep/slurm/script.js';
import type { SweepResult } from '../../sweep/sweep.js';
import { brief, counted, listed } from '../../wording.js';
import { duration } from '../progress-bar.js';

const MOST_FAILURES = 5;

/** What came of a sweep, and where it is. */
export function sweepText(result: SweepResult, seconds: number): string {
  const { name, points, ok, failed, missing, started, queued, summary, folder } = result;
  const states = [`${ok} ok`, failed > 0 && `${failed} failed`, missing > 0 && `${missing} still to run`];
  const work =
    started === 0
      ? 'none was started now'
      : `${started < points ? `${started} started now, ` : ''}in ${duration(seconds)}`;
  const lines = [
    `${name}: ${counted(points, 'point')}, ${states.filter(Boolean).join(', ')} (${work})`,
    `Wrote ${summary}`,
  ];
  if (queued) {
    lines.push(`Slurm job ${queued} goes on; "scancel ${queued}" ends it.`);
    lines.push(`To collect its results: romsim sweep ${quoted(folder)} --collect`);
  } else if (ok > 0) lines.push(`To plot the results: romsim report ${quoted(folder)}`);
  return lines.join('\n');
}

/** Why the sweep is not whole, and what to do about it. Empty where it is. */
export function shortfallText({ points, failed, failures, missing, queued, folder, logs }: SweepResult): string {
  const lines = failed > 0 ? [`${failed} of ${counted(points, 'point')} failed:`] : [];
  for (const { point, parameters, status } of failures.slice(0, MOST_FAILURES)) {
    const values = Object.entries(parameters).map(([name, value]) => `${name}=${brief(value)}`);
    lines.push(`  point ${point} (${listed(values)}): ${status}`);
  }
  if (failed > MOST_FAILURES) lines.push(`  and ${failed - MOST_FAILURES} more, with their reasons in the summary.`);
  if (queued) lines.push(`The sweep is not finished: Slurm job ${queued} still has tasks queued or running.`);
  else if (missing > 0) {
    const cause = logs ? ` The tasks' logs are in ${logs}.` : '';
    lines.push(`The sweep stopped with ${counted(missing, 'point')} still to run.${cause}`);
    lines.push(`To go on: romsim sweep ${quoted(folder)} --resume${logs ? ' --slurm' : ''}`);
  }
  return lines.join('\n');
}

function quoted(path: string): string {
  return /^[\w./:-]+$/.test(path) ? path : shellWord(path);
}
