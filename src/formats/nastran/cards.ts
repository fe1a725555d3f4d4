// Nastran bulk data: cards in small, large or free field, with their continuations and INCLUDE files.

import { InputError } from '../../errors.js';
import { includedPath } from '../job-files.js';
import { expandTabs, parseNumber, readText } from '../text.js';

/** One entry with its continuations. Field 0 is the first after the name, and a blank field is ''. */
export class Card {
  readonly fields: string[] = [];
  /** `file:line`. */
  readonly place: string;
  /** Whether nothing follows it in its file, so that a fault in it may be a cut. */
  last = false;

  constructor(
    readonly name: string,
    place: string,
  ) {
    this.place = place;
  }

  text(field: number): string {
    return this.fields[field] ?? '';
  }

  integer(field: number, blank?: number): number {
    const text = this.text(field);
    if (text === '' && blank !== undefined) return blank;
    if (!/^[+-]?\d{1,15}$/.test(text)) throw this.wrongField(field, 'a whole number');
    return Number(text);
  }

  /** An exponent needs no letter: 1.5+6 is 1.5e6. */
  real(field: number, blank?: number): number {
    const text = this.text(field);
    const value = text === '' ? blank : (parseNumber(text) ?? parseNumber(text.replace(/([\d.])([+-]\d+)$/, '$1e$2')));
    if (value === undefined) throw this.wrongField(field, 'a number');
    return value;
  }

  /** The directions that a field such as 123456 names, or [0] for a scalar point. */
  components(field: number): number[] {
    const text = this.text(field) || '0';
    if (!/^(0|[1-6]{1,6})$/.test(text)) throw this.wrongField(field, 'directions from 1 to 6, or 0');
    return [...new Set([...text].map(Number))].sort();
  }

  refusal(message: string): InputError {
    return new InputError(`${this.place}: ${message}`);
  }

  private wrongField(field: number, wanted: string): InputError {
    const found = this.text(field) === '' ? 'a blank' : `"${this.text(field).slice(0, 20)}"`;
    const cure = this.last ? 'The file ends here, so it may be truncated.' : 'Check that its fields line up.';
    return this.refusal(`this ${this.name} card has ${found} where ${wanted} should be. ${cure}`);
  }
}

/** The cards of a punch file or a deck, in order. `BEGIN SUPER` comes as a card named BEGIN. */
export function* readCards(path: string, including: readonly string[] = []): Generator<Card> {
  const text = readText(path);
  const lines = text.split('\n');
  let card: Card | undefined;
  for (let k = firstBulkLine(lines); k < lines.length; k++) {
    const line = withoutComment(lines[k]);
    if (line === '') continue;
    const place = `${path}:${k + 1}`;
    const { head, fields, large } = splitLine(line);
    if (/^(?:[+*]|$)/.test(head)) {
      // Two large-field lines make one small-field line, and the second may be left out.
      if (card && !large && card.fields.length % 8 === 4) card.fields.push('', '', '', '');
      for (const field of fields) card?.fields.push(field);
      continue;
    }
    if (card) yield card;
    card = undefined;
    if (head === 'ENDDATA') return;
    if (/^\s*INCLUDE\b/i.test(line)) {
      let name = line.replace(/^\s*INCLUDE\s*/i, '');
      while (/^'[^']*$/.test(name) && k + 1 < lines.length) name += lines[++k].trim();
      const chain = [...including, path];
      yield* readCards(includedPath(name, chain, place), chain);
    } else if (/^\s*BEGIN\b/i.test(line)) {
      if (/SUPER/i.test(line)) yield new Card('BEGIN', place);
    } else {
      card = new Card(head.replace(/\s*\*$/, ''), place);
      for (const field of fields) card.fields.push(field);
    }
  }
  if (!card) return;
  card.last = true;
  if (endsInsideCard(lines)) throw card.refusal(`the file is truncated inside this ${card.name} card. Copy it again.`);
  yield card;
}

/** A whole deck has executive and case control first. */
function firstBulkLine(lines: readonly string[]): number {
  return lines.findIndex((line) => /^\s*BEGIN\s+BULK/i.test(line)) + 1;
}

function withoutComment(line: string): string {
  const comment = line.indexOf('$');
  return (comment < 0 ? line : line.slice(0, comment)).trimEnd();
}

function splitLine(line: string): { head: string; fields: string[]; large: boolean } {
  const free = line.slice(0, 72).includes(',');
  const text = (free ? line : expandTabs(line, 8)).toUpperCase();
  const head = text.slice(0, free ? text.indexOf(',') : 8).trim();
  const large = head.startsWith('*') || head.endsWith('*');
  const count = large ? 4 : 8;
  if (!free) {
    const width = 64 / count;
    const fields = Array.from({ length: count }, (_, k) => text.slice(8 + k * width, 8 + (k + 1) * width).trim());
    return { head, fields, large };
  }
  const fields = text.split(',').map((field) => field.trim());
  fields.shift();
  // The field after a full line marks the continuation, unless the data simply run on.
  if (fields.length === count + 1 && !/^-?[\d.]/.test(fields[count])) fields.pop();
  while (fields.length % count !== 0) fields.push('');
  return { head, fields, large };
}

/**
 * Half a number is still a number, so a cut must be found from the layout. Nastran punches large fields flush right,
 * and follows the first line of a large-field GRID or DMIG with a second.
 */
function endsInsideCard(lines: readonly string[]): boolean {
  const filled = lines.map(withoutComment).filter((line) => line !== '');
  const last = filled.pop() ?? '';
  const continuations = filled.filter((line) => line.startsWith('*'));
  const flushRight = (line: string): boolean => line.length >= 72 || line.length % 16 === 8;
  if (continuations.length === 0 || !continuations.every(flushRight)) return false;
  if (/^(GRID|DMIG|CORD2.)\*/i.test(last)) return true;
  const unfinished = lines[lines.length - 1] !== '';
  return unfinished && (last.startsWith('*') ? !flushRight(last) : /^(D|DM|DMI|DMIG|G|GR|GRI|GRID)$/i.test(last));
}
