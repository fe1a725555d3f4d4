import { EntryList, type Label } from '../entry-list.js';
import type { Card } from './cards.js';
import { type NastranMatrix, numberType } from './matrix.js';

const FORMS = { square: 1, rectangular: 2, symmetric: 6, numberedColumns: 9 };

/** A matrix whose rows and columns are named by grid and component. The entries' indices point into the labels. */
export interface DmigMatrix extends NastranMatrix {
  readonly rowLabels: readonly Label[];
  /** Whether the file ends with this matrix. */
  readonly last: boolean;
}

/** The matrices of some DMIG cards, whose headers and columns may come in any order. */
export function parseDmig(cards: readonly Card[]): DmigMatrix[] {
  const matrices = new Map<string, GrowingDmig>();
  const isHeader = (card: Card): boolean => card.integer(1) === 0;
  // UACCEL borrows the card for a table of load cases.
  const matrixCards = cards.filter((card) => card.text(0) !== 'UACCEL');
  for (const card of matrixCards.filter(isHeader)) {
    if (matrices.has(card.text(0))) throw card.refusal(`${card.text(0)} has a second header. Keep one matrix a name.`);
    matrices.set(card.text(0), new GrowingDmig(card));
  }
  for (const card of matrixCards.filter((card) => !isHeader(card))) {
    const matrix = matrices.get(card.text(0));
    if (!matrix) throw card.refusal(`${card.text(0)} has no header. Add the DMIG card that has 0 after the name.`);
    matrix.addColumn(card);
  }
  return [...matrices.values()];
}

/** Numbers labels in the order that they first appear. */
class LabelIndex {
  readonly labels: Label[] = [];
  private readonly indices = new Map<number, number>();

  /** The index of the grid in a field and the component in the next. */
  read(card: Card, field: number): number {
    const [node, direction] = [card.integer(field), card.integer(field + 1, 0)];
    if (node < 1 || direction < 0 || direction > 6) {
      throw card.refusal(`${card.text(0)} names component ${direction} of point ${node}, which cannot exist.`);
    }
    const key = node * 7 + direction;
    if (!this.indices.has(key)) this.indices.set(key, this.labels.push([node, direction]) - 1);
    return this.indices.get(key) as number;
  }
}

class GrowingDmig implements DmigMatrix {
  readonly name: string;
  readonly square: boolean;
  readonly real = new EntryList();
  readonly imaginary?: EntryList;
  readonly rowLabels: Label[];
  last: boolean;
  /** Nastran does not punch null columns, so fewer may follow. */
  private readonly statedColumns: number;
  private readonly symmetric: boolean;
  private readonly polar: boolean;
  private readonly rowIndex = new LabelIndex();
  private readonly columnIndex: LabelIndex;
  /** The real parts so far, by column and row. */
  private readonly given: Map<number, number>[] = [];

  constructor(header: Card) {
    const form = header.integer(2);
    const { known, complex } = numberType(header.integer(3));
    this.name = header.text(0);
    if (!known || !Object.values(FORMS).includes(form)) {
      throw header.refusal(`the form of ${this.name} must be 1, 2, 6 or 9, and its type 1 to 4.`);
    }
    this.symmetric = form === FORMS.symmetric;
    this.square = this.symmetric || form === FORMS.square;
    this.polar = header.real(5, 0) > 0;
    this.statedColumns = header.integer(7, 0);
    this.last = header.last;
    this.columnIndex = this.square ? this.rowIndex : new LabelIndex();
    this.rowLabels = this.rowIndex.labels;
    if (complex) this.imaginary = new EntryList();
  }

  get rows(): number {
    return this.rowLabels.length;
  }

  get columns(): number {
    return this.square ? this.rows : Math.max(this.columnIndex.labels.length, this.statedColumns);
  }

  addColumn(card: Card): void {
    const column = this.columnIndex.read(card, 1);
    this.last ||= card.last;
    for (let field = 4; field < card.fields.length; field += 4) {
      if (card.text(field) === '' && card.text(field + 2) === '') continue;
      const row = this.rowIndex.read(card, field);
      const [real, imaginary] = this.valueAt(card, field + 2);
      if (!this.isNew(card, row, column, real)) continue;
      const add = this.symmetric ? 'addMirrored' : 'add';
      this.real[add](row, column, real);
      this.imaginary?.[add](row, column, imaginary);
    }
  }

  private valueAt(card: Card, field: number): [real: number, imaginary: number] {
    if (!this.imaginary) return [card.real(field), 0];
    const [first, second] = [card.real(field), card.real(field + 1, 0)];
    const phase = (second * Math.PI) / 180;
    return this.polar ? [first * Math.cos(phase), first * Math.sin(phase)] : [first, second];
  }

  /** Scripts often write both triangles of a symmetric matrix, which is harmless if they agree. */
  private isNew(card: Card, row: number, column: number, value: number): boolean {
    const mirror = this.symmetric ? this.given[row]?.get(column) : undefined;
    this.given[column] ??= new Map();
    if (this.given[column].has(row) || (mirror !== undefined && mirror !== value)) {
      const [node, direction] = this.rowLabels[row];
      throw card.refusal(
        `this column of ${this.name} gives point ${node}, component ${direction} a second value. Give each entry once.`,
      );
    }
    this.given[column].set(row, value);
    return mirror === undefined;
  }
}
