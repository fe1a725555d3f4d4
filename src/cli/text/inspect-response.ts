import { readResponses } from '../../simulation/response/response.js';
import { ResponseSummary } from '../../simulation/response/summary.js';
import { brief, counted, listed } from '../../wording.js';
import { printResult, table, warn } from '../print.js';
import { countersText, ledgerText, ledgerWarning, peaksText } from './response-text.js';

const MOST_ROWS = 40;

/** Prints the peaks, the solver's counters and the energy balance of the joined segments. */
export async function printResponseInspection(paths: readonly string[], json: boolean | undefined): Promise<void> {
  const response = await readResponses(paths);
  const { name, firstSegment, segment, cutShort, outputRes, method, tol, counters, parameters, bodies } = response;
  const summary = new ResponseSummary().add(response).describe(response);
  const warnings = [
    cutShort
      ? `the run was cut short at t = ${brief(summary.end)}. "romsim run --resume" goes on from there.`
      : undefined,
    ledgerWarning(summary.ledger),
  ].filter((warning) => warning !== undefined);
  const facts = { name, firstSegment, segment, cutShort, outputRes, bodies, parameters, method, tol, counters };
  printResult(json, { kind: 'response', ...facts, ...summary, warnings }, () => {
    const segments = firstSegment === segment ? `segment ${segment}` : `segments ${firstSegment} to ${segment}`;
    const settings = Object.entries(parameters).map(([key, value]) => `${key} = ${brief(value)}`);
    const rows = [
      [
        'Time',
        `${brief(summary.start)} to ${brief(summary.end)}, ${counted(summary.samples, 'sample')}, every ${brief(outputRes)}`,
      ],
      ['Bodies', listed(bodies)],
      ...(settings.length > 0 ? [['Parameters', listed(settings)]] : []),
      ['Method', `${method}, at tol ${brief(tol)}`],
      ['Work', countersText(counters)],
    ];
    const heading = `Response of ${name}, ${segments}\n${table(rows)}`;
    return [heading, ...peaksText(summary, MOST_ROWS), ledgerText(summary)].join('\n\n');
  });
  for (const warning of warnings) warn(warning);
}
