import { writeAtomically } from '../atomic-write.js';

/** A missing value is an empty cell. */
export type CsvCell = number | string | undefined;
export type CsvRow = ArrayLike<CsvCell>;

/** One line, with its line end. Numbers keep every digit, and text can never be taken for a spreadsheet's formula. */
export function csvLine(row: CsvRow): string {
  let line = '';
  for (let k = 0; k < row.length; k++) {
    const cell = row[k];
    line += (k > 0 ? ',' : '') + (typeof cell === 'string' ? csvText(cell) : (cell ?? ''));
  }
  return `${line}\n`;
}

function csvText(text: string): string {
  // Where semicolons or tabs divide the cells, a formula could also start after one of those.
  const inert = text.replace(/(^|[;\t\r\n])(\s*[=+\-@])/g, "$1'$2");
  return /[",;\t\r\n]|^ | $/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** Writes atomically, a batch of rows at a time, so that the whole text is never in memory. */
export function writeCsv(path: string, header: CsvRow, rows: Iterable<CsvRow>): void {
  writeAtomically(path, (append) => {
    let batch = csvLine(header);
    for (const row of rows) {
      batch += csvLine(row);
      if (batch.length < 2 ** 20) continue;
      append(batch);
      batch = '';
    }
    append(batch);
  });
}
