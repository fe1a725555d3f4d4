import type { KeyValues } from '../../keys.js';
import type { InterfaceSummary, SystemSummary } from '../../system/summary.js';
import { brief, counted, listed } from '../../wording.js';
import { table } from '../print.js';

/** A longer section ends with a count of the rest. The JSON has them all. */
const MOST_LINES = 30;

/** A heading over its lines, or nothing where there are none. */
export function section(heading: string, lines: readonly string[]): string[] {
  const shown =
    lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES), `  and ${lines.length - MOST_LINES} more`] : lines;
  return lines.length > 0 ? [[heading, ...shown].join('\n')] : [];
}

export function tableLines(rows: readonly (readonly string[])[]): string[] {
  return rows.length > 0 ? table(rows).split('\n') : [];
}

/** The paragraphs of a system's summary. */
export function systemText(system: SystemSummary): string[] {
  const { bodies, loads, boundaries, ties, interfaces, off, plugins } = system;
  const bodyRows = bodies.map(({ number, name, coordinates, modalCoordinates, mass, damping, relaxationTimes }) => [
    `${number} ${name}`,
    counted(coordinates, 'coordinate') + (modalCoordinates > 0 ? ` (${modalCoordinates} modal)` : ''),
    `mass ${brief(mass)}`,
    `damping: ${damping}${relaxationTimes.length > 0 ? `; relaxation times ${numberList(relaxationTimes, 3)}` : ''}`,
  ]);
  return [
    `System ${system.name}\n${table(overviewRows(system))}`,
    ...section('Bodies', tableLines(bodyRows)),
    ...section(
      'Loads',
      tableLines(loads.map(({ label, nodes }) => [label, nodes > 1 ? `in full on each of ${nodes} nodes` : ''])),
    ),
    ...section(
      'Boundaries',
      tableLines(boundaries.map(({ label, coordinates }) => [label, counted(coordinates, 'coordinate')])),
    ),
    ...section('Ties', tableLines(ties.map(({ label, pairs }) => [label, counted(pairs, 'pair')]))),
    ...section('Interfaces', interfaces.map(interfaceText)),
    ...section(
      'Switched off',
      off.map((label) => `  ${label}`),
    ),
    ...section(
      'Plug-ins, which are code and stay in their own files',
      plugins.map((path) => `  ${path}`),
    ),
  ];
}

function overviewRows(system: SystemSummary): string[][] {
  const { coordinates, prescribedCoordinates: prescribed, parameters, outputs, outputFunction } = system;
  const { end, ...settings } = system.solver;
  const size = counted(coordinates, 'coordinate') + (prescribed > 0 ? ` (${prescribed} prescribed)` : '');
  return [
    ['Size', `${counted(system.bodies.length, 'body', 'bodies')}, ${size}, ${counted(system.elements, 'element')}`],
    ...(Object.keys(parameters).length > 0 ? [['Parameters', valueList(parameters)]] : []),
    ['Start', startText(system)],
    ['End', end === undefined ? 'not given, so run needs --end' : `t = ${brief(end)}`],
    ['Solver', valueList(settings)],
    [
      'Outputs',
      counted(outputs, 'history', 'histories') + (outputFunction ? `, and the output function ${outputFunction}` : ''),
    ],
  ];
}

function startText({ initial: { time, from, preload, displacement, velocity } }: SystemSummary): string {
  if (from !== undefined) return `the end of ${from}`;
  const facts = [
    ...(preload ? [`preloaded${preload.friction ? '' : ' without friction'}`] : []),
    ...(displacement > 0 ? [`displaced by up to ${brief(displacement)}`] : []),
    velocity > 0 ? `moving at up to ${brief(velocity)}` : 'at rest',
  ];
  return `t = ${brief(time)}, ${facts.join(', ')}`;
}

function interfaceText({ label, pairs, record, axes, slots }: InterfaceSummary): string {
  const frame = axes
    ? [`${counted(pairs, 'pair')}, normal (${numberList(axes[0], 4)}), tangent (${numberList(axes[1], 4)})`]
    : [];
  const facts = [...frame, ...(record ? ['recorded'] : [])];
  const rows = slots.map(({ slot, type, values, count }) => [
    slot,
    type,
    valueList(values),
    axes && count < pairs ? `at ${count} of the pairs` : '',
  ]);
  return `  ${label}${facts.length > 0 ? `: ${facts.join(', ')}` : ''}\n${rows.length > 0 ? table(rows, '    ') : '    no elements'}`;
}

function numberList(values: ArrayLike<number>, digits?: number): string {
  return listed(Array.from(values, (value) => brief(value, digits)));
}

function valueList(values: KeyValues): string {
  const texts = Object.entries(values).flatMap(([key, value]) => {
    if (typeof value === 'object') return `${key} = [${numberList(value)}]`;
    return value === undefined ? [] : `${key} = ${typeof value === 'number' ? brief(value) : value}`;
  });
  return listed(texts, 20);
}
