import { InputError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { type PeerRecord, parsePeerRecord } from './at2.js';
import { matVersion } from './mat/signature.js';
import { describeVariables, flatten, isNumeric, type MatVariables, namedMatrix } from './mat/value.js';
import { type FullArray, type StoredMatrix, sizeOf, toFull } from './stored-matrix.js';
import { decodeText } from './text.js';

export interface Column {
  /** Its heading or its variable's name, or empty. */
  readonly name: string;
  readonly real: Float64Array;
  readonly imag?: Float64Array;
}

/** Columns of numbers from a delimited text file, a MAT file or a PEER record. */
export interface Table {
  readonly columns: readonly Column[];
  /** False for the variables of a MAT file, which only their names tell apart. */
  readonly isOrdered: boolean;
  readonly record?: PeerRecord;
  /** `loads.csv:12`, or `loads.mat, row 11`. */
  place(row: number): string;
}

/** Tells the format by its content. `variable` picks a MAT file's matrix or struct. */
export async function parseTable(bytes: Uint8Array, path: string, variable?: string): Promise<Table> {
  const place = (row: number): string => `${path}, row ${row + 1}`;
  if (matVersion(bytes)) {
    const { readMat } = await import('./mat/read.js');
    return { ...matColumns(flatten(await readMat(path, bytes)), path, variable), place };
  }
  if (variable) {
    throw new InputError(`${path}: this is not a MAT file, so it has no variable "${variable}". Use "column".`);
  }
  if (bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3) {
    throw new InputError(`${path}: this is a workbook or a ZIP archive. Save the table as CSV.`);
  }
  const text = decodeText(bytes, path);
  const record = parsePeerRecord(text, path);
  if (record) {
    const time = record.values.map((_, k) => k * record.step);
    return {
      columns: [
        { name: 'time', real: time },
        { name: 'value', real: record.values },
      ],
      isOrdered: true,
      record,
      place,
    };
  }
  const { array, names, lines } = (await import('./csv/read.js')).parseGrid(text, path);
  if (!names && liesInRows(array)) {
    return { columns: rowsOf(array), isOrdered: true, place: (k) => `${path}, column ${k + 1}` };
  }
  return { columns: columnsOf(array, names), isOrdered: true, place: (row) => `${path}:${lines[row]}` };
}

/** [t; x] in MATLAB gives a few long rows. */
function liesInRows({ shape: [rows, columns] }: FullArray): boolean {
  return rows <= 4 && columns > 4;
}

function columnsOf({ shape: [rows, columns], real, imag }: FullArray, names?: readonly string[]): Column[] {
  return Array.from({ length: columns }, (_, k) => ({
    name: names?.[k] ?? '',
    real: real.subarray(k * rows, (k + 1) * rows),
    imag: imag?.subarray(k * rows, (k + 1) * rows),
  }));
}

function rowsOf({ shape: [rows, columns], real, imag }: FullArray): Column[] {
  const row = (values: Float64Array, i: number): Float64Array =>
    Float64Array.from({ length: columns }, (_, k) => values[k * rows + i]);
  return Array.from({ length: rows }, (_, i) => ({ name: '', real: row(real, i), imag: imag && row(imag, i) }));
}

/** A vector that is named brings the times that lie beside it. */
function withTimes(variables: MatVariables, variable: string): string[] {
  const value = variables.get(variable);
  if (!isNumeric(value) || !value.shape.includes(1)) return [variable];
  const prefix = variable.replace(/[^.]*$/, '');
  const isTime = (name: string): boolean => name.startsWith(prefix) && /^(t|time)$/i.test(name.slice(prefix.length));
  return [...new Set([variable, ...[...variables.keys()].filter(isTime)])];
}

function matColumns(variables: MatVariables, path: string, variable?: string): Pick<Table, 'columns' | 'isOrdered'> {
  const full = (matrix: StoredMatrix): FullArray => {
    if (sizeOf(matrix.shape) <= LIMITS.tableValues) return toFull(matrix);
    throw new InputError(`${path}: this table has more than ${LIMITS.tableValues} values, the limit.`);
  };
  const inScope = [...variables.keys()].filter((name) => !variable || name.startsWith(`${variable}.`));
  const names =
    variable && inScope.length === 0
      ? withTimes(variables, variable)
      : inScope.filter((name) => isNumeric(variables.get(name)));
  const all = names.map((name) => ({ name, matrix: namedMatrix(variables, name, path) }));
  const long = all.filter(({ matrix }) => sizeOf(matrix.shape) > 1);
  const arrays = long.length > 0 ? long : all;
  const vectors = arrays.filter(({ matrix }) => matrix.shape.includes(1));
  if (arrays.length === 1 && vectors.length === 0 && sizeOf(arrays[0].matrix.shape) > 0) {
    const array = full(arrays[0].matrix);
    return { columns: liesInRows(array) ? rowsOf(array) : columnsOf(array), isOrdered: true };
  }
  if (vectors.length === 0 || (vectors.length < arrays.length && vectors.length < 2)) {
    throw new InputError(
      `${path}: it is not clear which variable is the table. Name it with "variable". ${describeVariables(variables)}`,
    );
  }
  const columns = vectors.map(({ name, matrix }) => ({ ...full(matrix), name: name.replace(/.*\./, '') }));
  return { columns, isOrdered: false };
}
