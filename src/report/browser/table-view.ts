import { brief } from '../../wording.js';
import type { Table } from '../content.js';
import { button, element, filterBox } from './dom.js';

const PAGE_ROWS = 15;

export function tableView({ columns, rows }: Table): HTMLElement {
  const alignment = columns.map((_, k) => (rows.some((row) => typeof row[k] === 'number') ? 'number' : ''));
  const sorted = [...rows];
  let matches = (_text: string): boolean => true;
  let first = 0;

  const body = element('tbody');
  const place = element('span', 'place');
  const previous = button('Previous', () => show(first - PAGE_ROWS));
  const next = button('Next', () => show(first + PAGE_ROWS));
  function show(from: number): void {
    first = from;
    const kept = sorted.filter((row) => matches(row.join(' ')));
    const page = kept.slice(first, first + PAGE_ROWS);
    const cells = (row: (typeof rows)[number]): HTMLElement[] =>
      row.map((cell, k) => element('td', alignment[k], typeof cell === 'number' ? numberText(cell) : cell));
    body.replaceChildren(...page.map((row) => element('tr', '', ...cells(row))));
    place.textContent = page.length > 0 ? `${first + 1} to ${first + page.length} of ${kept.length}` : 'No rows';
    previous.disabled = first === 0;
    next.disabled = first + PAGE_ROWS >= kept.length;
  }

  const headings = columns.map((name, k) =>
    element(
      'th',
      alignment[k],
      button(name, () => sortBy(k), 'heading'),
    ),
  );
  function sortBy(column: number): void {
    const sign = headings[column].ariaSort === 'descending' ? 1 : -1;
    for (const heading of headings) heading.ariaSort = null;
    headings[column].ariaSort = sign > 0 ? 'ascending' : 'descending';
    sorted.sort((a, b) => sign * compare(a[column], b[column]));
    show(0);
  }

  const filter = filterBox((test) => {
    matches = test;
    show(0);
  });
  show(0);
  const table = element('table', '', element('thead', '', element('tr', '', ...headings)), body);
  const pager = element('div', 'bar', filter, element('div', 'tools', place, previous, next));
  return element('div', 'card', rows.length > PAGE_ROWS && pager, element('div', 'scrolls', table));
}

function numberText(value: number): string {
  return Number.isInteger(value) && Math.abs(value) < 1e9 ? String(value) : brief(value);
}

/** Numbers come after text, so that the largest lead when the order descends. */
function compare(a: string | number, b: string | number): number {
  if (typeof a === 'number') return typeof b === 'number' ? a - b : 1;
  return typeof b === 'number' ? -1 : a.localeCompare(b, undefined, { numeric: true });
}
