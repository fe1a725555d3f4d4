import { didYouMean, KeyError } from '../errors.js';
import type { Column, Table } from '../formats/table.js';
import type { KeyValues } from '../keys.js';
import { brief, counted } from '../wording.js';
import {
  checkColumns,
  columnCalled,
  describeColumns,
  type NamedTable,
  readNamedTable,
  refuseKeys,
} from './data-file.js';
import type { SignalContext } from './definition.js';

/** A table's checked numbers, scaled and delayed. Times never fall, and a time that appears twice is a jump. */
export interface TableRows {
  readonly time: Float64Array;
  /** One value, or x, v and a. */
  readonly columns: readonly Float64Array[];
  /** What a PEER record says that it holds. */
  readonly quantity?: string;
}

const HEADINGS = {
  time: ['t', 'time', 'times', 'sec', 'seconds'],
  x: ['x', 'u', 'd', 'disp', 'displacement', 'position'],
  v: ['v', 'vel', 'velocity'],
  a: ['a', 'acc', 'accel', 'acceleration'],
};
const MOTION_KEYS = ['x', 'v', 'a'] as const;
const LIST_KEYS = ['time', 'value', ...MOTION_KEYS];

export async function tableRows(values: KeyValues, context: SignalContext): Promise<TableRows> {
  const table = values.file === undefined ? undefined : await fileTable(values, context);
  const columns = table ? fileColumns(table, values) : listColumns(values);
  const place = table?.place ?? ((row: number): string => `entry ${row + 1}`);
  const key = (column: Column): string => (table ? 'file' : column.name);
  checkColumns(columns, place, key);
  if (columns.some(({ imag }) => imag?.some(Boolean))) {
    throw new KeyError('file', `${table?.path}: a table cannot hold complex numbers. Did you mean type: fourier?`);
  }
  const [start, scale] = [values.start as number, (values.scale as number | undefined) ?? 1];
  const time = columns[0].real.map((t) => t + start);
  checkTimes(time, place, key(columns[0]));
  const scaled = columns.slice(1).map(({ real }) => real.map((value) => value * scale));
  return { time, columns: scaled, quantity: table?.record?.quantity };
}

async function fileTable(values: KeyValues, context: SignalContext): Promise<NamedTable> {
  refuseKeys(values, LIST_KEYS, 'with "file"');
  const table = await readNamedTable(values, context);
  if (table.record) refuseKeys(values, ['dt'], 'with a PEER record, which has its own');
  if (table.record && values.scale === undefined) {
    const { unit } = table.record;
    const cure =
      unit === 'g' ? 'scale: 9.80665 for m/s², or 386.089 for in/s²' : `"scale" as the size of 1 ${unit} in your units`;
    throw new KeyError(
      'file',
      `${table.path} is in units of ${unit}. Give ${cure}. To keep its numbers, give scale: 1.`,
    );
  }
  return table;
}

function evenTimes(dt: number, count: number): Column {
  return { name: 'dt', real: Float64Array.from({ length: count }, (_, k) => k * dt) };
}

function listColumns(values: KeyValues): Column[] {
  refuseKeys(values, ['column', 'variable'], 'with lists, only with "file"');
  const list = (name: string): Column => ({ name, real: Float64Array.from(values[name] as ArrayLike<number>) });
  if (values.value !== undefined) refuseKeys(values, MOTION_KEYS, 'with "value"');
  const names = values.value === undefined ? MOTION_KEYS : ['value'];
  const missing = [values.dt === undefined ? 'time' : 'dt', ...names].find((name) => values[name] === undefined);
  if (missing) {
    throw new KeyError(
      'type',
      'a table needs "file", or the lists "time" and "value", or the lists "time", "x", "v" and "a".',
    );
  }
  const columns = names.map(list);
  if (values.dt === undefined) return [list('time'), ...columns];
  refuseKeys(values, ['time'], 'with "dt"');
  return [evenTimes(values.dt as number, columns[0].real.length), ...columns];
}

function fileColumns(table: NamedTable, values: KeyValues): Column[] {
  const { columns, isOrdered, path } = table;
  const refuse = (reason: string): KeyError => new KeyError('file', `${path}: ${reason} ${describeColumns(table)}`);
  const dt = values.dt as number | undefined;
  const called = columnCalled(columns, HEADINGS.time);
  const time = dt ? undefined : (called ?? (isOrdered && columns.length > 1 ? columns[0] : undefined));
  if (!dt && !time) throw refuse('it has no times. Add them under the name "time", or give their spacing as "dt".');
  const others = columns.filter((column) => column !== time);
  const chosen =
    values.column === undefined ? valueColumns(others, isOrdered && !dt) : [pick(table, String(values.column))];
  if (!chosen) throw refuse('a table needs time and one value, or time, x, v and a. Pick the value with "column".');
  if (chosen[0] === (time ?? called)) throw refuse('the values cannot be the times. Pick them with "column".');
  return [time ?? evenTimes(dt as number, chosen[0].real.length), ...chosen];
}

/** The one value, or x, v and a: by their headings, or else in that order where there are no headings. */
function valueColumns(columns: readonly Column[], isOrdered: boolean): readonly Column[] | undefined {
  if (columns.length === 1) return columns;
  const called = MOTION_KEYS.flatMap((key) => columnCalled(columns, HEADINGS[key]) ?? []);
  if (called.length === 3) return called;
  return isOrdered && columns.length === 3 && columns.every(({ name }) => name === '') ? columns : undefined;
}

function pick(table: NamedTable, choice: string): Column {
  const { columns, isOrdered, path } = table;
  const numbered = isOrdered && /^\d+$/.test(choice) ? columns[Number(choice) - 1] : undefined;
  const found =
    numbered ?? columns.find(({ name }) => name === choice) ?? columnCalled(columns, [choice.toLowerCase()]);
  if (found) return found;
  const hint = didYouMean(
    choice,
    columns.map(({ name }) => name),
  );
  throw new KeyError('column', `${path} has no column "${choice}".${hint} ${describeColumns(table)}`);
}

function checkTimes(time: Float64Array, place: Table['place'], key: string): void {
  for (let k = 1; k < time.length; k++) {
    if (time[k] < time[k - 1]) {
      const fall = `time falls from ${brief(time[k - 1], 12)} to ${brief(time[k], 12)}`;
      throw new KeyError(
        key,
        `${place(k)}: ${fall}. Sort the rows by time, and check the delimiter and the decimal mark.`,
      );
    }
    if (time[k] === time[k - 2]) {
      const cure = 'Two rows make a jump. If the times were rounded, save them with more digits';
      throw new KeyError(key, `${place(k)}: three rows have the time ${brief(time[k], 12)}. ${cure}.`);
    }
  }
  if (!(time[time.length - 1] > time[0])) {
    throw new KeyError(
      key,
      `a table needs two different times or more, and this has ${counted(Math.min(time.length, 1), 'time')}.`,
    );
  }
}
