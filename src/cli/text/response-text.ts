import type { Counters } from '../../integrators/stepper.js';
import { LEDGER_LIMIT, type Ledger, type Peak, type Summary } from '../../simulation/response/summary.js';
import { brief, counted } from '../../wording.js';
import { table } from '../print.js';

export function countersText({ steps, rejected, evaluations, factorisations }: Counters): string {
  const work = `${counted(evaluations, 'evaluation')}, ${counted(factorisations, 'factorisation')}`;
  return `${counted(steps, 'step')} (${rejected} rejected), ${work}`;
}

/** The peaks of the outputs and of the recorded elements: of all, or of the `most` that are largest. */
export function peaksText({ outputs, elements }: Summary, most: number): string[] {
  const shown = ({ value, time }: Peak): string => (value === 0 ? '0' : `${brief(value, 4)} at ${brief(time, 4)}`);
  const outputRows = largest(outputs, most, ({ displacement, direction }) => (direction > 0 ? displacement.value : 0));
  const elementRows = largest(elements, most, ({ force }) => force.value);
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
  const shares = all.length > 1 ? largest(all, 8, ({ work }) => work) : [];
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

/** The `most` items of largest size, in their own order. */
export function largest<T>(items: readonly T[], most: number, size: (item: T) => number): T[] {
  const kept = new Set(items.toSorted((a, b) => Math.abs(size(b)) - Math.abs(size(a))).slice(0, most));
  return items.filter((item) => kept.has(item));
}

export function percent(fraction: number): string {
  return `${brief(100 * fraction, 2)}%`;
}

function peakTable([subject, ...header]: string[], rows: string[][], total: number): string[] {
  if (total === 0) return [];
  const which = rows.length < total ? ` (the largest ${rows.length} of ${total}; --json has all)` : '';
  return [`${subject} peaks, and their times${which}\n${table([['', ...header], ...rows])}`];
}
