import { KeyError } from '../errors.js';
import type { Column } from '../formats/table.js';
import type { KeyValues } from '../keys.js';
import { checkColumns, columnCalled, describeColumns, readNamedTable, refuseKeys } from './data-file.js';
import type { SignalContext } from './definition.js';
import type { FourierTerms } from './fourier-series.js';

/** The checked and scaled terms, from lists or from a file. */
export async function fourierTerms(values: KeyValues, context: SignalContext): Promise<FourierTerms> {
  const { omega, real, imag } = values.file === undefined ? listTerms(values) : await fileTerms(values, context);
  const scaled = (part: Float64Array): Float64Array => part.map((value) => value * (values.scale as number));
  return { omega, real: scaled(real), imag: scaled(imag) };
}

function listTerms(values: KeyValues): FourierTerms {
  refuseKeys(values, ['variable'], 'with lists, only with "file"');
  const count = (values.omega as ArrayLike<number> | undefined)?.length ?? 0;
  if (count === 0 || (values.real ?? values.imag) === undefined) {
    throw new KeyError('type', 'a Fourier series needs "file", or the list "omega" with "real", "imag" or both.');
  }
  const columns = ['omega', 'real', 'imag'].map((name) => ({
    name,
    real: Float64Array.from((values[name] as ArrayLike<number> | undefined) ?? new Float64Array(count)),
  }));
  checkColumns(
    columns,
    (row) => `entry ${row + 1}`,
    ({ name }) => name,
  );
  return { omega: columns[0].real, real: columns[1].real, imag: columns[2].real };
}

async function fileTerms(values: KeyValues, context: SignalContext): Promise<FourierTerms> {
  refuseKeys(values, ['omega', 'real', 'imag'], 'with "file"');
  const table = await readNamedTable(values, context);
  const { columns, isOrdered, path } = table;
  const refuse = (reason: string): KeyError => new KeyError('file', `${path}: ${reason} ${describeColumns(table)}`);
  const omega = columnCalled(columns, ['omega', 'w', 'ω']) ?? (isOrdered ? columns[0] : undefined);
  if (!omega || table.record || omega.imag?.some(Boolean)) throw refuse('it has no real frequencies called omega.');
  if (/hz|^f(?!.*rad)/i.test(omega.name)) {
    throw refuse('the frequencies may be in Hz. Give them in radians a unit of time, and call them omega.');
  }
  const parts = coefficientColumns(
    columns.filter((column) => column !== omega),
    isOrdered,
  );
  if (!parts) throw refuse('it needs omega and one column of real or complex coefficients, or omega, real and imag.');
  checkColumns([omega, ...parts], table.place, () => 'file');
  const [first, second] = parts;
  return {
    omega: omega.real,
    real: first.real,
    imag: second?.real ?? first.imag ?? new Float64Array(first.real.length),
  };
}

/** One column of whole coefficients, or one of real parts and one of imaginary parts. */
function coefficientColumns(columns: readonly Column[], isOrdered: boolean): readonly Column[] | undefined {
  const [real, imag] = [columnCalled(columns, ['real', 're']), columnCalled(columns, ['imag', 'im', 'imaginary'])];
  if (real && imag) return [real, imag];
  if (columns.length === 1) return imag ? [{ ...imag, real: imag.real.map(() => 0) }, imag] : columns;
  const named = isOrdered ? undefined : columns.find(({ name }) => name === 'X');
  if (named) return [named];
  const isPart = (column: Column): boolean =>
    !column.imag?.some(Boolean) && !/phase|angle|mag|amp|sin|cos/i.test(column.name);
  return isOrdered && columns.length === 2 && columns.every(isPart) ? columns : undefined;
}
