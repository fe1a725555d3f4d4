import Papa from 'papaparse';
import { parseComplex } from '../complex.js';
import { parseLocalNumber } from './decimal-mark.js';

/** A space stands for any run of spaces and tabs. Of those that fit equally well, the first wins. */
const DELIMITERS = [';', '\t', ',', '|', ' '];
/** The characters at the end of a file from which its delimiter is told. Titles come at the other end. */
const SAMPLE = 4000;

/** Visits each row that is not blank, with its cells trimmed and without the empty ones at its end. */
export function forEachRow(text: string, delimiter: string, visit: (cells: string[], line: number) => void): void {
  // Line by line, so that a stray quotation mark in a title cannot swallow the rows below it.
  for (let start = 0, line = 1; start < text.length; line++) {
    const end = text.indexOf('\n', start) + 1 || text.length;
    const cells = splitRow(text.slice(start, end).trimEnd(), delimiter);
    for (let k = 0; k < cells.length; k++) cells[k] = cells[k].trim();
    while (cells.at(-1) === '') cells.pop();
    if (cells.length > 0) visit(cells, line);
    start = end;
  }
}

function splitRow(row: string, delimiter: string): string[] {
  const plain = delimiter === ' ' ? row.trimStart().replace(/[ \t]+/g, ' ') : row;
  if (!plain.includes('"')) return plain.split(delimiter);
  return Papa.parse<string[]>(plain.replaceAll(`${delimiter} "`, `${delimiter}"`), { delimiter }).data[0] ?? [];
}

export function isNumber(cell: string): boolean {
  return (parseLocalNumber(cell) ?? parseComplex(cell)) !== undefined;
}

/** The delimiter that gives most rows of several numbers, or failing that, most rows with some number. */
export function findDelimiter(text: string): string {
  const body = text.trimEnd();
  const sample = body.slice(Math.max(body.lastIndexOf('\n', body.length - SAMPLE), 0));
  const scores = DELIMITERS.map((delimiter) => {
    let score = 0;
    forEachRow(sample, delimiter, (cells) => {
      const numbers = cells.filter(isNumber).length;
      if (numbers > 1) score += cells.every((cell) => cell === '' || isNumber(cell)) ? SAMPLE : 2;
      else if (numbers > 0 && cells.length > 1 && delimiter !== ' ') score++;
    });
    return score;
  });
  const best = Math.max(...scores);
  return best > 0 ? DELIMITERS[scores.indexOf(best)] : ',';
}
