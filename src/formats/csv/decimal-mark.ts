import { InputError } from '../../errors.js';
import { parseNumber } from '../text.js';

interface Example {
  readonly cell: string;
  readonly line: number;
}

/** 1,234.5 or 1,234,567; 1.234,5 or 1.234.567; and groups set apart by spaces or apostrophes. */
const COMMA_GROUPS = /^[+-]?[1-9]\d{0,2}(?:(?:,\d{3})+\.\d*|(?:,\d{3}){2,})$/;
const POINT_GROUPS = /^[+-]?[1-9]\d{0,2}(?:(?:\.\d{3})+,\d*|(?:\.\d{3}){2,})$/;
const OTHER_GROUPS = /^[+-]?[1-9]\d{0,2}(?:['’\u00a0\u202f\u2009]\d{3})+(?:[.,]\d*)?$/;
/** 1,234 may be a little over one, or over a thousand. */
const AMBIGUOUS = /^[+\u2212-]?[1-9]\d{0,2},\d{3}$/;

/** A cell without the separators of thousands that can be nothing else. */
function ungrouped(cell: string): string {
  if (COMMA_GROUPS.test(cell)) return cell.replaceAll(',', '') + (cell.includes('.') ? '' : '.');
  if (POINT_GROUPS.test(cell)) return cell.replaceAll('.', '') + (cell.includes(',') ? '' : ',');
  return OTHER_GROUPS.test(cell) ? cell.replace(/[^\d.,+-]/g, '') : cell;
}

/** A number written with either decimal mark. */
export function parseLocalNumber(cell: string): number | undefined {
  return parseNumber(cell) ?? parseNumber(ungrouped(cell).replace(',', '.'));
}

/** Watches which decimal mark a file's numbers use, since one number alone cannot always tell. */
export class DecimalMarks {
  private point: Example | undefined;
  private comma: Example | undefined;
  private ambiguous: Example | undefined;

  note(cell: string, line: number): void {
    if (this.point && !cell.includes(',')) return;
    const plain = ungrouped(cell);
    if (plain.includes('.')) this.point ??= { cell, line };
    else if (AMBIGUOUS.test(cell)) this.ambiguous ??= { cell, line };
    else if (plain.includes(',')) this.comma ??= { cell, line };
  }

  /** Refuses a file whose commas may not be decimal marks. Semicolons between the cells show that they are. */
  check(path: string, delimiter: string): void {
    const { point, comma, ambiguous } = this;
    const cure = 'Save the file with one decimal mark, and no separators of thousands.';
    const other = comma ?? ambiguous;
    if (point && other) {
      const both = `"${other.cell}" has a comma, but "${point.cell}" on line ${point.line} has a point`;
      throw new InputError(`${path}:${other.line}: ${both}. ${cure}`);
    }
    if (ambiguous && !comma && delimiter !== ';') {
      const doubt = `the comma in "${ambiguous.cell}" could mark decimals or thousands`;
      throw new InputError(`${path}:${ambiguous.line}: ${doubt}. Save the file with decimal points.`);
    }
  }
}
