import type { Qsma } from '../analysis/qsma/qsma.js';
import { labelFreedoms } from '../simulation/response/histories.js';
import type { System } from '../system/system.js';
import { brief } from '../wording.js';
import type { Axis, Block, Chart, Page } from './content.js';

const METHODS = { masing: "one loading curve, with Masing's rules", cycle: 'whole cycles at each amplitude' } as const;
/** A system that names no outputs has one for every coordinate. */
const MOST_OUTPUTS = 24;

export const QSMA_COLUMNS = ['amplitude', 'frequency', 'damping'] as const;

export function qsmaRows({ amplitude, frequency, damping }: Qsma): number[][] {
  return amplitude.map((q, k) => [q, frequency[k], damping[k]]);
}

export function qsmaFacts({ method, linear }: Qsma, system: System): [string, string][] {
  return [
    ['At small amplitude', `${brief(linear.frequency)} Hz, damping ratio ${brief(linear.damping, 4)}`],
    ['Method', METHODS[method] + (system.initial.preload ? ', about the preload' : '')],
  ];
}

export function qsmaPage(result: Qsma, system: System, warnings: readonly string[]): Page {
  const { mode, amplitude, frequency, damping } = result;
  const x = { label: 'Modal amplitude', log: true };
  const chart = (y: Axis, values: number[]): Chart => ({
    x,
    y,
    series: [{ name: `mode ${mode}`, x: amplitude, y: values, style: 'line-points' }],
  });
  const curves = [
    chart({ label: 'Frequency (Hz)', leastSpan: 1e-6 }, frequency),
    chart({ label: 'Damping ratio', log: damping.every((ratio) => ratio > 1e-12), leastSpan: 1e-6 }, damping),
  ];
  const labels = labelFreedoms(
    result.outputs,
    system.bodies.map(({ name }) => name),
  );
  const series = result.outputs
    .slice(0, MOST_OUTPUTS)
    .map(({ amplitude: y }, k) => ({ name: labels[k], x: amplitude, y }));
  return {
    title: `${system.name}: mode ${mode}`,
    subtitle: 'Quasi-static modal analysis',
    sections: [
      {
        title: 'Frequency and damping',
        blocks: [
          ...warnings.map((text): Block => ({ kind: 'warning', text })),
          { kind: 'facts', facts: qsmaFacts(result, system) },
          { kind: 'charts', charts: curves },
        ],
      },
      {
        title: 'Amplitude at the outputs',
        blocks: [{ kind: 'charts', charts: [{ x, y: { label: 'Displacement amplitude', log: true }, series }] }],
      },
      { title: 'Values', blocks: [{ kind: 'table', columns: QSMA_COLUMNS, rows: qsmaRows(result) }] },
      { title: 'System', blocks: [{ kind: 'listing', text: system.text }] },
    ],
  };
}
