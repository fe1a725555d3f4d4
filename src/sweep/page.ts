import { groupBy } from '../lists.js';
import type { Axis, Block, Chart, Page, Section } from '../report/content.js';
import { MOTIONS } from '../simulation/response/histories.js';
import { brief, counted, listed } from '../wording.js';
import { JOINT_ENERGY, measureName, STATISTICS } from './point-result.js';
import { percentile, rankCorrelation } from './statistics.js';
import type { Sweep } from './study.js';
import { type PointRow, SUMMARY_FILE, type Tally, tally } from './summary.js';

/** More lines than this cannot be read, and are drawn as points. */
const MOST_LINES = 16;
/** What the page leaves out past these is in the summary's file. */
const MOST_OUTPUTS = 12;
const MOST_ROWS = 2000;
/** A result that changes by less than this part of itself shows the solver's error as much as any trend. */
const FLAT = 1e-4;

/** A parameter or a result at every point. It is NaN where a point has none. */
interface Column {
  readonly name: string;
  readonly values: Float64Array;
}

/** The page for a sweep, whole or not: its results against each parameter, their spread, and every point. */
export function sweepPage(sweep: Sweep, rows: readonly PointRow[]): Page {
  const counts = tally(rows);
  const suffix = measureName('', MOTIONS[0], STATISTICS[0]);
  const outputs = counts.measures.flatMap((name) => (name.endsWith(suffix) ? name.slice(0, -suffix.length) : []));
  const column = (name: string): Column => ({
    name,
    values: Float64Array.from(rows, (row) => row.measures?.[name] ?? NaN),
  });
  const parameters = sweep.names.map((name, k) => ({ name, values: Float64Array.from(sweep.rows, (row) => row[k]) }));
  const energy = column(JOINT_ENERGY);
  const groups = [
    ...(energy.values.some((value) => Math.abs(value) > 0) ? [[energy]] : []),
    ...outputs
      .slice(0, MOST_OUTPUTS)
      .map((output) => MOTIONS.flatMap((q) => STATISTICS.map((s) => column(measureName(output, q, s))))),
  ];
  const varying = parameters.filter(({ values }) => values.some((value) => value !== values[0]));
  const plotted = varying.length > 0 ? varying : parameters;
  return {
    title: sweep.name,
    subtitle: `A sweep of ${listed(sweep.names)}. For one point's histories, report on its folder.`,
    sections: [
      overview(sweep, parameters, counts, outputs.length),
      ...(groups.length > 0 ? plotted.map((parameter) => against(parameter, plotted, groups)) : []),
      ...(counts.ok > 2 ? [spread(varying, groups.flat())] : []),
      pointTable(sweep, rows, groups.flat()),
    ],
  };
}

function overview({ set, solver }: Sweep, parameters: readonly Column[], counts: Tally, outputs: number): Section {
  const { points, ok, failed, missing, failures, unbalanced } = counts;
  const given = Object.entries({ ...set, ...solver }).filter(([, value]) => value !== undefined);
  const facts: [string, string][] = [
    ['Points', ok === points ? `${points}, all ok` : `${points}, of which ${ok} ok`],
    ...parameters.map(({ name, values }): [string, string] => [name, describeValues(values)]),
    ...given.map(([name, value]): [string, string] => [name, String(value)]),
  ];
  const warnings = [
    failed > 0 && `${counted(failed, 'point')} failed. Point ${failures[0].point}: ${failures[0].status}`,
    missing > 0 && `The sweep is not finished: it lacks ${counted(missing, 'point')}.`,
    unbalanced.length > 0 && `The energy ledger does not close at these points: ${listed(unbalanced)}. Lower tol.`,
    outputs > MOST_OUTPUTS &&
      `Only the first ${MOST_OUTPUTS} of ${outputs} outputs are shown. ${SUMMARY_FILE} has all.`,
  ];
  const notes = warnings.flatMap((text): Block[] => (text ? [{ kind: 'warning', text }] : []));
  return { title: 'Sweep', blocks: [...notes, { kind: 'facts', facts }] };
}

function describeValues(values: Float64Array): string {
  const levels = Float64Array.from(new Set(values)).sort();
  if (levels.length <= 4) return Array.from(levels, (value) => brief(value, 4)).join(', ');
  return `${brief(levels[0], 4)} to ${brief(levels[levels.length - 1], 4)}`;
}

/** A chart of the joints' energy, and one of each output with a tab for each of its results. */
function against(parameter: Column, all: readonly Column[], groups: readonly (readonly Column[])[]): Section {
  const lines = linesAlong(parameter, all);
  const pick = ({ values }: Column, indices: number[]): Float64Array => Float64Array.from(indices, (i) => values[i]);
  // A wild value that failed its point must not stretch the axis.
  const placed = {
    ...parameter,
    values: parameter.values.map((value, i) => (Number.isNaN(groups[0][0].values[i]) ? NaN : value)),
  };
  const x = axisOf(placed);
  const chart = (result: Column): Chart => ({
    title: result.name === JOINT_ENERGY ? 'Energy taken by the joints' : tabTitle(result.name),
    x,
    y: { label: result.name, leastSpan: FLAT },
    series: lines?.map(([name, indices]) => {
      return { name, x: pick(placed, indices), y: pick(result, indices), style: 'line-points' };
    }) ?? [{ name: 'Each point', x: placed.values, y: result.values, style: 'points' }],
  });
  const shown = lines?.map(([name]) => name);
  const blocks = groups.map((results): Block => {
    const layout = results.length > 1 ? 'tabs' : 'stack';
    return { kind: 'charts', layout, choice: parameter.name, shown, charts: results.map(chart) };
  });
  return { title: `Against ${parameter.name}`, blocks };
}

/** "left@21 z velocity rms" is "RMS velocity". */
function tabTitle(measure: string): string {
  const [quantity, statistic] = measure.split(' ').slice(-2);
  return `${statistic === 'rms' ? 'RMS' : 'Peak'} ${quantity}`;
}

/** The points that differ only in this parameter, in its order; or nothing, where they do not form a few lines. */
function linesAlong(parameter: Column, all: readonly Column[]): [name: string, indices: number[]][] | undefined {
  const others = all.filter((other) => other !== parameter);
  const { values } = parameter;
  const nameAt = (i: number): string =>
    others.map((other) => `${other.name} = ${brief(other.values[i], 8)}`).join(', ') || 'Each point';
  const lines = groupBy(values.keys(), nameAt);
  if (lines.size > MOST_LINES || (others.length > 0 && lines.size === values.length)) return undefined;
  return [...lines].map(([name, indices]) => [name, indices.sort((i, j) => values[i] - values[j])]);
}

/** Logarithmic where the values crowd towards the low end of a wide range. */
function axisOf({ name, values }: Column): Axis {
  const ascending = values.filter(Number.isFinite).sort();
  const [low, middle, high] = [0, 0.5, 1].map((part) => percentile(ascending, part));
  return { label: name, log: low > 0 && high >= 20 * low && middle < high / 4 };
}

function spread(parameters: readonly Column[], results: readonly Column[]): Section {
  const rows = results.map(({ name, values }) => {
    const known = (column: Float64Array): Float64Array => column.filter((_, i) => !Number.isNaN(values[i]));
    const ascending = known(values).sort();
    const [least, most] = [ascending[0], ascending[ascending.length - 1]];
    const isFlat = most - least <= FLAT * Math.abs(most);
    const correlations = parameters.map((parameter) => rankCorrelation(known(parameter.values), known(values)));
    return [
      name,
      ...[0, 0.05, 0.5, 0.95, 1].map((part) => percentile(ascending, part)),
      ...correlations.map((value) => (isFlat || Number.isNaN(value) ? '' : Number(value.toFixed(2)))),
    ];
  });
  const text =
    'Over the points that are ok. The last columns are rank correlations: near 1 or −1 where a result rises or falls ' +
    'with that parameter above all, and near 0 where it does neither. A result that hardly changes has none.';
  const columns = ['Result', 'Least', '5%', 'Median', '95%', 'Most', ...parameters.map(({ name }) => `With ${name}`)];
  return {
    title: 'Spread',
    blocks: [
      { kind: 'note', text },
      { kind: 'table', columns, rows },
    ],
  };
}

function pointTable({ names }: Sweep, points: readonly PointRow[], results: readonly Column[]): Section {
  const rows = points.slice(0, MOST_ROWS).map(({ parameters, status, folder, measures }) => {
    const cells = results.map(({ name }) => measures?.[name] ?? '');
    return [folder, ...names.map((name) => parameters[name]), status, ...cells];
  });
  const blocks: Block[] = [
    { kind: 'table', columns: ['Folder', ...names, 'Status', ...results.map(({ name }) => name)], rows },
  ];
  if (rows.length < points.length) {
    blocks.unshift({ kind: 'note', text: `The first ${MOST_ROWS}. ${SUMMARY_FILE} has all.` });
  }
  return { title: 'Points', blocks };
}
