import { LIMITS } from '../../limits.js';
import type { Label } from '../entry-list.js';
import { type Card, readCards } from './cards.js';
import { Grids } from './grids.js';

/** What a punch file or a deck says of a superelement. */
export interface Bulk {
  readonly grids: Grids;
  readonly scalarPoints: readonly number[];
  /** The coordinates of the EXTRN cards, in order. */
  readonly external: readonly Label[];
  /** Those of the ASET, BSET and CSET cards. */
  readonly retained: readonly Label[];
  /** Those of the QSET cards, which carry modes even where they belong to a grid. */
  readonly modal: readonly Label[];
  readonly dmig: readonly Card[];
  /** The first of each grid's six rows in the matrix MUG1, from 0. */
  readonly outputRows: ReadonlyMap<number, number>;
}

const SET_CARD = /^(EXTRN|[ABCQ]SET1?|BNDFIX1?|BNDFREE1?)$/;

export function readBulk(path: string): Bulk {
  const grids = new Grids();
  const scalarPoints = new Set<number>();
  const dmig: Card[] = [];
  const sets: Card[] = [];
  const outputRows = new Map<number, number>();
  let superelements = 0;
  for (const card of readCards(path)) {
    if (card.name === 'DMIG') dmig.push(card);
    else if (card.name === 'DTI' && card.text(0) === 'TUG1' && card.text(1) === '2') readOutputTable(card, outputRows);
    else if (card.name === 'SPOINT') for (const id of idList(card, 0, () => true)) scalarPoints.add(id);
    else if (SET_CARD.test(card.name)) sets.push(card);
    else if (card.name === 'BEGIN' && ++superelements > 1) {
      throw card.refusal('a second superelement begins here. Give each body its own punch file.');
    } else grids.add(card);
  }
  // A range may pass over numbers that no point has.
  const exists = (id: number): boolean => grids.has(id) || scalarPoints.has(id);
  const labels = (names: RegExp): Label[] =>
    sets.filter(({ name }) => names.test(name)).flatMap((card) => setLabels(card, exists));
  return {
    grids,
    scalarPoints: [...scalarPoints],
    external: labels(/^EXTRN/),
    retained: labels(/^[ABC]/),
    modal: labels(/^Q/),
    dmig,
    outputRows,
  };
}

/** After a line of headings come fours of type, point, count of components and row. Type 1 is a grid. */
function readOutputTable(card: Card, rows: Map<number, number>): void {
  for (let field = 16; /^\d+$/.test(card.text(field)); field += 4) {
    if (card.integer(field) === 1 && card.integer(field + 2) === 6) {
      rows.set(card.integer(field + 1), card.integer(field + 3) - 1);
    }
  }
}

function setLabels(card: Card, exists: (id: number) => boolean): Label[] {
  const expand = (ids: number[], field: number): Label[] => {
    const components = card.components(field);
    return ids.flatMap((id) => components.map((component): Label => [id, component]));
  };
  if (card.name.endsWith('1')) return expand(idList(card, 1, exists), 0);
  // Pairs of a point and its components. A range is "G1 THRU G2 C" or "G1 C THRU G2".
  const groups: Label[][] = [];
  for (let field = 0; field < card.fields.length; field += 2) {
    if (card.text(field) === '') continue;
    const thru = [1, 2].find((offset) => card.text(field + offset) === 'THRU');
    if (thru === undefined) groups.push(expand([card.integer(field)], field + 1));
    else {
      const ids = range(card, card.integer(field), card.integer(field + thru + 1));
      groups.push(expand(ids.some(exists) ? ids.filter(exists) : ids, thru === 1 ? field + 3 : field + 1));
      field += 2;
    }
  }
  return groups.flat();
}

function idList(card: Card, firstField: number, exists: (id: number) => boolean): number[] {
  const ids: number[] = [];
  for (let field = firstField; field < card.fields.length; field++) {
    if (card.text(field) === 'THRU' && ids.length > 0) {
      for (const id of range(card, ids.pop() as number, card.integer(++field))) if (exists(id)) ids.push(id);
    } else if (card.text(field) !== '') ids.push(card.integer(field));
  }
  return ids;
}

function range(card: Card, first: number, last: number): number[] {
  if (last < first || last - first >= LIMITS.sparseCoordinates) {
    throw card.refusal(`${first} THRU ${last} must ascend, and span fewer than ${LIMITS.sparseCoordinates} points.`);
  }
  return Array.from({ length: last - first + 1 }, (_, k) => first + k);
}
