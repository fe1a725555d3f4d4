import type { Counters } from '../../integrators/stepper.js';
import { highest } from '../../lists.js';
import { LEDGER_LIMIT, type Ledger, type Peak, type Summary } from '../../simulation/response/summary.js';
import { brief, counted, percent } from '../../wording.js';
import { table } from '../print.js';

export function countersText({ steps, rejected, evaluations, factorisations }: Counters): string {
  const work = `${counted(evaluations, 'evaluation')}, ${counted(factorisations, 'factorisation')}`;
  return `${counted(steps, 'step')} (${rejected} rejected), ${work}`;
}

/** The peaks of the outputs and of the recorded elements: of all, or of the `most` that are largest. */
export function peaksText({ outputs, elements }: Summary, most: number): string[] {
  const shown = ({ value, time }: Peak): string => (value === 0 ? '0' : `${brief(value, 4)} at ${brief(time, 4)}`);
  const outputRows = highest(outputs, most, ({ displacement, direction }) =>
    direction > 0 ? Math.abs(displacement.value) : 0,
  );
  const elementRows = highest(elements, most, ({ force }) => Math.abs(force.value));
  return [
    ...peakTable(
      ['Output', 'displacement', 'velocity', 'acceleration'],
      outputRows.map((row) => [row.label, ...[row.displacement, row.velocity, row.acceleration].map(shown)]),
      outputs.length,
    ),
    ...peakTable(
      ['Element', 'displacement', 'force'],
      elementRows.map(({ label, displacement, force }) => [label, shown(displacement), shown(force)]),
      elements.length,
    ),
  ];
}

export function ledgerText({ ledger, interfaces }: Summary): string {
  const all = interfaces.map((label, k) => ({ label, work: ledger.byInterface[k] }));
  const shares = all.length > 1 ? highest(all, 8, ({ work }) => Math.abs(work)) : [];
  const rows = [
    ['external work', ledger.external],
    ['change in kinetic energy', ledger.kinetic],
    ['change in strain energy', ledger.strain],
    ['taken by damping', ledger.damping],
    ['taken by interfaces', ledger.interface],
    ...shares.map(({ label, work }) => [`  ${label}`, work] as const),
  ] as const;
  const residual = ['residual', `${percent(ledger.residual)} of the largest term`];
  return `Energy\n${table([...rows.map(([label, value]) => [label, brief(value, 5)]), residual])}`;
}

export function ledgerWarning({ residual }: Ledger): string | undefined {
  if (residual <= LEDGER_LIMIT) return undefined;
  return (
    `the energy ledger does not close: its residual is ${percent(residual)} of its largest term. ` +
    'Do not trust these results until a smaller tol (or dt) brings it down; run --check estimates their error.'
  );
}

function peakTable([subject, ...header]: string[], rows: string[][], total: number): string[] {
  if (total === 0) return [];
  const which = rows.length < total ? ` (the largest ${rows.length} of ${total}; --json has all)` : '';
  return [`${subject} peaks, and their times${which}\n${table([['', ...header], ...rows])}`];
}
