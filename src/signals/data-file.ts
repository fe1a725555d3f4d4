import { KeyError } from '../errors.js';
import { type Column, parseTable, type Table } from '../formats/table.js';
import type { KeyValues } from '../keys.js';
import { listed } from '../wording.js';
import type { SignalContext } from './definition.js';

export interface NamedTable extends Table {
  readonly path: string;
}

/** The table that the keys `file` and `variable` name. `record.mat:shaker` gives both, as it does for a matrix. */
export async function readNamedTable(values: KeyValues, context: SignalContext): Promise<NamedTable> {
  const name = values.file as string;
  const [, file = name, variable = values.variable as string | undefined] = /^(.*\.mat)[:#]([\w.]+)$/i.exec(name) ?? [];
  const { path, bytes } = await context.readFile(file);
  return { ...(await parseTable(bytes, path, variable)), path };
}

/** Refuses keys that would be ignored. */
export function refuseKeys(values: KeyValues, keys: readonly string[], reason: string): void {
  const key = keys.find((candidate) => values[candidate] !== undefined);
  if (key) throw new KeyError(key, `"${key}" cannot be used ${reason}. Remove one of them.`);
}

/** The column whose heading starts with one of these words: "Time (s)" and "time_s" both start with "time". */
export function columnCalled(columns: readonly Column[], words: readonly string[]): Column | undefined {
  const exact = columns.find(({ name }) => words.includes(name.toLowerCase()));
  return exact ?? columns.find(({ name }) => words.includes(name.toLowerCase().split(/[^\p{L}\d]/u)[0]));
}

/** "Its columns are: 1 (time), 2 (force)." */
export function describeColumns({ columns, isOrdered }: Table): string {
  const names = columns.map(({ name }) => name);
  const numbered = names.map((name, k) => (name ? `${k + 1} (${name})` : k + 1));
  return isOrdered ? `Its columns are: ${listed(numbered, 12)}.` : `Its vectors are: ${listed(names, 12)}.`;
}

/** Refuses columns that differ in length or hold what is not a finite number. `key` is the key to blame. */
export function checkColumns(columns: readonly Column[], place: Table['place'], key: (column: Column) => string): void {
  const [first] = columns;
  for (const column of columns) {
    const { name, real, imag } = column;
    if (real.length !== first.real.length) {
      const lengths = `${first.name} has ${first.real.length} values, but ${name} has ${real.length}`;
      throw new KeyError(key(column), `${lengths}. They must be equally long.`);
    }
    const row = real.findIndex((value, k) => !Number.isFinite(value + (imag?.[k] ?? 0)));
    if (row >= 0) {
      throw new KeyError(key(column), `${place(row)}: ${name || 'a value'} is not a finite number. Mend or remove it.`);
    }
  }
}
