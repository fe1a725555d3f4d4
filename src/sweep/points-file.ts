import { InputError } from '../errors.js';
import { parseGrid } from '../formats/csv/read.js';
import type { Points } from './points.js';

/** A point from each row of a CSV file. The system's `parameters` tell its headings from a title or a row of units. */
export function parsePoints(text: string, path: string, parameters: readonly string[]): Points {
  const { array, names, lines } = parseGrid(text, path, (cell) => parameters.includes(withoutUnit(cell)));
  if (!names || names.includes('')) {
    throw new InputError(`${path}:${lines[0]}: each column needs a heading that names its parameter, such as Fs,chi.`);
  }
  const complex = array.imag?.findIndex((value) => value !== 0) ?? -1;
  if (complex >= 0) throw new InputError(`${path}:${lines[complex % lines.length]}: a parameter cannot be complex.`);
  return {
    names: names.map(withoutUnit),
    rows: lines.map((_, i) => names.map((_name, k) => array.real[k * lines.length + i] + 0)),
  };
}

/** `Fs (N)` and `Fs [N]` name Fs. */
function withoutUnit(heading: string): string {
  return heading.replace(/(?<=\S)\s*[([].*[)\]]$/, '');
}
