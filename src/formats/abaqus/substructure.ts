// The text that *SUBSTRUCTURE MATRIX OUTPUT writes: a linear user element and its matrices.
import { InputError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { EntryList, type Label } from '../entry-list.js';
import { type Block, integersOf, numbersOf, readBlocks, refusal } from './keywords.js';

export interface Substructure {
  readonly labels: Label[];
  /** By type, in capitals and without blanks: STIFFNESS, MASS, VISCOUSDAMPING. */
  readonly matrices: Map<string, EntryList>;
}

export function readSubstructure(path: string): Substructure {
  const blocks = readBlocks(path);
  const [element, second] = blocks.filter(({ keyword }) => keyword === 'USERELEMENT');
  if (!element) throw new InputError(`${path}: this has no *USER ELEMENT line, so it is not an Abaqus substructure.`);
  if (second) throw refusal(second.header, 'a second element begins here. A body is the output of one substructure.');
  const matrixBlocks = blocks.filter(({ keyword }) => keyword === 'MATRIX');
  if (matrixBlocks.length === 0) {
    throw new InputError(`${path}: this substructure is truncated before its first *MATRIX.`);
  }
  const labels = labelsOf(element);
  const whole = [...element.parameters.keys()].some((name) => name.startsWith('UNSYM'));
  const matrices = new Map<string, EntryList>();
  for (const block of matrixBlocks) {
    const type = block.parameters.get('TYPE')?.replace(/\s/g, '').toUpperCase() ?? '';
    if (matrices.has(type)) throw refusal(block.header, `this is a second ${type} matrix. Keep one.`);
    matrices.set(type, entriesOf(block, labels.length, whole));
  }
  return { labels, matrices };
}

/** The comment lines of numbers that follow "ELEMENT NODES". */
function nodesOf({ header, comments, parameters }: Block): number[] {
  const nodes: number[] = [];
  const start = comments.findIndex(({ text }) => /^ELEMENT\s+NODES/i.test(text)) + 1;
  for (const line of comments.slice(start).filter(({ text }) => text !== '')) {
    if (!/^[-\d\s,]+$/.test(line.text)) break;
    for (const node of integersOf(line)) nodes.push(node);
  }
  const stated = parameters.get('NODES');
  if (nodes.length !== Number(stated)) {
    throw refusal(
      header,
      `this states NODES=${stated}, but the ** lines below list ${nodes.length}. Keep those comment lines.`,
    );
  }
  return nodes;
}

/** The first data line holds the first nodes' directions. Each later one starts with the position where it takes over. */
function labelsOf(element: Block): Label[] {
  const nodes = nodesOf(element);
  const changes = new Map<number, number[]>();
  for (const [k, line] of element.data.entries()) {
    const [position, ...directions] = k === 0 ? [1, ...integersOf(line)] : integersOf(line);
    if (!(position >= 1 && position <= nodes.length)) {
      throw refusal(line, `the element has no node in position ${position}.`);
    }
    changes.set(position, directions);
  }
  const labels: Label[] = [];
  let directions: number[] = [];
  for (const [k, node] of nodes.entries()) {
    directions = changes.get(k + 1) ?? directions;
    if (node > 0 && !directions.every((direction) => direction >= 1 && direction <= 6)) {
      throw refusal(element.header, `node ${node} has directions ${directions.join(', ')}. Retain only 1 to 6.`);
    }
    for (const direction of directions) labels.push([node, node > 0 ? direction : 0]);
    if (labels.length > LIMITS.coordinates) {
      throw refusal(element.header, `this has more than ${LIMITS.coordinates} coordinates.`);
    }
  }
  return labels;
}

/** A lower triangle by rows, or for an UNSYMM element the whole matrix by columns. */
function entriesOf({ header, data }: Block, size: number, whole: boolean): EntryList {
  const expected = whole ? size * size : (size * (size + 1)) / 2;
  const found = data.reduce((sum, { text }) => sum + (text.match(/[^,\s]+/g)?.length ?? 0), 0);
  if (found !== expected) {
    const cause = found < expected ? 'The file is truncated.' : 'Check the lines of directions above.';
    throw refusal(header, `this matrix has ${found} values, where ${size} coordinates need ${expected}. ${cause}`);
  }
  const values = data.flatMap(numbersOf);
  const entries = new EntryList();
  for (let i = 0, next = 0; i < size; i++) {
    if (whole) for (let j = 0; j < size; j++) entries.add(j, i, values[next++]);
    else for (let j = 0; j <= i; j++) entries.addMirrored(i, j, values[next++]);
  }
  return entries;
}
