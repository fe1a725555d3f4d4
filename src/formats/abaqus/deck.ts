// The nodes and node sets of an Abaqus or CalculiX input deck.

import { didYouMean, InputError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import type { Vector3 } from '../../vector3.js';
import { type Block, fieldsOf, integersOf, numbersOf, readBlocks, refusal } from './keywords.js';

export interface Deck {
  readonly nodes: Map<number, Vector3>;
  /** By name in capitals, since the solvers ignore case, in the order of their first definition. */
  readonly sets: Map<string, { readonly name: string; readonly nodes: Set<number> }>;
  readonly elementTypes: Set<string>;
  /** The nodes that `*TRANSFORM` gives directions of their own. */
  readonly transformed: Set<number>;
}

/** Keywords that make or move nodes in ways that are not followed here. */
const NODE_GENERATORS = ['NGEN', 'NFILL', 'NCOPY', 'NMAP', 'SYSTEM'];

export function readDeck(path: string): Deck {
  const deck: Deck = { nodes: new Map(), sets: new Map(), elementTypes: new Set(), transformed: new Set() };
  const blocks = readBlocks(path);
  const inParts = checkInstances(blocks);
  for (const block of blocks) {
    const { keyword, parameters, header, data } = block;
    if (keyword === 'NODE') addNodes(deck, block, inParts);
    else if (keyword === 'NSET') addSet(deck, block);
    else if (keyword === 'ELEMENT') deck.elementTypes.add(parameters.get('TYPE')?.toUpperCase() ?? '');
    else if (keyword === 'TRANSFORM') {
      for (const node of deck.sets.get(parameters.get('NSET')?.toUpperCase() ?? '')?.nodes ?? []) {
        deck.transformed.add(node);
      }
    } else if (NODE_GENERATORS.includes(keyword) && data.length > 0) {
      throw refusal(
        header,
        `romsim does not follow *${keyword}. Give a deck that lists its nodes' global coordinates.`,
      );
    }
  }
  if (deck.nodes.size === 0) {
    throw new InputError(`${path}: this has no *NODE lines. Give the job's input deck as the mesh.`);
  }
  return deck;
}

const FLAT_DECK =
  'Write the deck without parts and assemblies, so that it has the numbers and places that the solver used.';

/** Whether the deck has parts. The solver renumbers the nodes of several instances, so only one can be followed. */
function checkInstances(blocks: readonly Block[]): boolean {
  const instances = blocks.filter(({ keyword }) => keyword === 'INSTANCE');
  if (instances.length > 1) throw refusal(instances[1].header, `this is a second instance. ${FLAT_DECK}`);
  const moved = instances[0]?.data.find((line) => numbersOf(line).some((value) => value !== 0));
  if (moved) throw refusal(moved, `this line moves an instance. ${FLAT_DECK}`);
  return instances.length > 0;
}

function addNodes(deck: Deck, { parameters, header, data }: Block, inParts: boolean): void {
  if ((parameters.get('SYSTEM') ?? 'R').toUpperCase() !== 'R') {
    throw refusal(header, 'romsim reads rectangular coordinates only. List these nodes as x, y, z.');
  }
  const name = parameters.get('NSET');
  const set = name ? setNamed(deck, name) : undefined;
  for (const line of data) {
    const [id, x = 0, y = 0, z = 0] = numbersOf(line);
    if (!Number.isSafeInteger(id) || id < 1) throw refusal(line, 'a node line starts with a positive whole number.');
    if (inParts && deck.nodes.has(id)) throw refusal(line, `two nodes have the number ${id}. ${FLAT_DECK}`);
    deck.nodes.set(id, [x, y, z]);
    set?.add(id);
  }
}

function setNamed({ sets }: Deck, name: string): Set<number> {
  const set = sets.get(name.toUpperCase()) ?? { name, nodes: new Set<number>() };
  sets.set(name.toUpperCase(), set);
  return set.nodes;
}

function addSet(deck: Deck, { parameters, header, data }: Block): void {
  const name = parameters.get('NSET');
  if (!name) throw refusal(header, 'this *NSET has no name. Add NSET=name.');
  if (parameters.has('ELSET')) throw refusal(header, `romsim does not read elements. List the nodes of ${name}.`);
  const set = setNamed(deck, name);
  for (const line of data) {
    if (parameters.has('GENERATE')) {
      const [first, last, given] = integersOf(line);
      const step = given || 1;
      if (!(last >= first && step > 0 && (last - first) / step < LIMITS.sparseCoordinates)) {
        throw refusal(
          line,
          `GENERATE takes first, last and step, ascending, for at most ${LIMITS.sparseCoordinates} nodes.`,
        );
      }
      for (let id = first; id <= last; id += step) set.add(id);
      continue;
    }
    for (const field of fieldsOf(line).filter((field) => field !== '')) {
      const members = /^\d+$/.test(field) ? [Number(field)] : deck.sets.get(field.toUpperCase())?.nodes;
      if (!members) {
        throw refusal(line, `"${field}" is neither a node nor an earlier set.${didYouMean(field, deck.sets.keys())}`);
      }
      for (const id of members) set.add(id);
    }
  }
}
