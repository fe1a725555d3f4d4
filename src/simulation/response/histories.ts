import { DIRECTIONS } from '../../body/body.js';
import type { Matrix } from '../../linalg/matrix.js';
import type { Freedom } from '../../system/system.js';
import type { Histories } from './response.js';

/** The histories that hold one number for each time. */
export const SERIES = ['time', 'kinetic', 'strain', 'workExternal', 'workDamping', 'workInterface'] as const;

/** The histories that hold a row for each time, and what their columns stand for. */
export const TABLES = {
  displacement: 'outputs',
  velocity: 'outputs',
  acceleration: 'outputs',
  elementDisplacement: 'elements',
  elementVelocity: 'elements',
  elementForce: 'elements',
  workByInterface: 'interfaces',
} as const;

/** The tables that have a column for each output. */
export const MOTIONS = ['displacement', 'velocity', 'acceleration'] as const;

export type MotionName = (typeof MOTIONS)[number];
export type SeriesName = (typeof SERIES)[number];
export type TableName = keyof typeof TABLES;
export const TABLE_NAMES = Object.keys(TABLES) as TableName[];

/** Whatever has a list each of outputs, recorded elements and interfaces. */
export type Columns = Readonly<Record<(typeof TABLES)[TableName], readonly unknown[]>>;

/** One column of a table of histories, as a new array. */
export function historyOf(table: Matrix, column: number): Float64Array {
  const history = new Float64Array(table.rows);
  for (let i = 0; i < table.rows; i++) history[i] = table.data[i * table.columns + column];
  return history;
}

/** `Disp:1:21:3`: the name of an output's column wherever histories are written as a table. */
export function columnName(quantity: string, { body, node, direction }: Freedom): string {
  return `${quantity}:${body}:${node}:${direction}`;
}

/** `left@21 z`, or `left mode 3`, for each of the freedoms. */
export function labelFreedoms(freedoms: readonly Freedom[], bodies: readonly string[]): string[] {
  const modes = bodies.map(() => 0);
  return freedoms.map(({ body, node, direction }) =>
    direction === 0
      ? `${bodies[body - 1]} mode ${++modes[body - 1]}`
      : `${bodies[body - 1]}@${node} ${DIRECTIONS[direction - 1]}`,
  );
}

/** Makes each history from a function of its name and its number of columns. */
export function buildHistories(
  samples: number,
  columns: Columns,
  make: (name: SeriesName | TableName, width: number) => Float64Array,
): Histories {
  const tables = TABLE_NAMES.map((name) => {
    const width = columns[TABLES[name]].length;
    return [name, { rows: samples, columns: width, data: make(name, width) }];
  });
  return Object.fromEntries([...SERIES.map((name) => [name, make(name, 1)]), ...tables]) as Histories;
}

/** A history's numbers, by rows. */
export function valuesOf(histories: Histories, name: SeriesName | TableName): Float64Array {
  const history = histories[name];
  return history instanceof Float64Array ? history : history.data;
}

/** The numbers in one sample. */
export function sampleWidth(columns: Columns): number {
  return TABLE_NAMES.reduce((sum, name) => sum + columns[TABLES[name]].length, SERIES.length as number);
}
