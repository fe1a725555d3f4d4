import { didYouMean, InputError, type Warn } from '../../errors.js';
import { parseNumber } from '../../formats/text.js';
import { vectorOf } from '../../vector3.js';
import { listed } from '../../wording.js';
import type { Nodeset } from '../body.js';
import { boundaryNodes } from '../coordinates.js';
import { makeNodesets } from '../nodesets.js';
import { outlineOf, type SparseModel } from '../sparse-model.js';

const ABSENT = 'A solver leaves out the nodes that are fixed, or that follow others through a constraint';

/** Some nodes that the user chose, and the name that they gave them. */
export interface Selection {
  readonly name?: string;
  readonly nodes: readonly number[];
}

/**
 * Reads one choice of nodes: `[name=]box:x,y,z,x,y,z`, or `[name=]` and a list of nodeset names, `set:number`, node ids
 * and ranges such as `10-40`. Only nodes that have coordinates are chosen.
 */
export function selectNodes(model: SparseModel, text: string, warn: Warn): Selection {
  const [, name, choice] = /^(?:\s*([^=,\s]+)\s*=)?\s*(.*)$/s.exec(text) as RegExpExecArray;
  if (/^box\s*:/i.test(choice)) return { name, nodes: nodesInBox(model, choice) };
  const present = new Set(boundaryNodes(model));
  const items = findNodeset(model, choice) ? [choice] : choice.split(/[,\s]+/).filter(Boolean);
  if (items.length === 0) throw new InputError(`"${text}" chooses no nodes. Give a nodeset, node ids or a box.`);
  return { name, nodes: [...new Set(items.flatMap((item) => nodesOfItem(model, present, item, warn)))] };
}

function findNodeset({ nodesets }: SparseModel, word: string): Nodeset | undefined {
  if (/^set:\d+$/i.test(word)) return nodesets.find(({ number }) => number === Number(word.slice(4)));
  return (
    nodesets.find(({ name }) => name === word) ??
    nodesets.find(({ name }) => name?.toLowerCase() === word.toLowerCase())
  );
}

function nodesOfItem(model: SparseModel, present: ReadonlySet<number>, item: string, warn: Warn): number[] {
  const { source, nodesets } = model;
  const range = /^(\d+)(?:[-:](\d+))?$/.exec(item);
  if (range) {
    const [first, last] = [Number(range[1]), Number(range[2] ?? range[1])];
    const nodes =
      first === last
        ? [first].filter((node) => present.has(node))
        : [...present].filter((node) => node >= first && node <= last);
    if (nodes.length === 0) throw new InputError(`${source}: the matrices have no node ${item}. ${ABSENT}.`);
    return nodes;
  }
  const nodeset = findNodeset(model, item);
  if (!nodeset) {
    const names = nodesets.map(({ name, number }) => name ?? `set:${number}`);
    const cure =
      names.length > 0
        ? `${didYouMean(item, names)} It has ${listed(names, 20)}.`
        : ' It has none: give a mesh, or node ids.';
    throw new InputError(`${source}: there is no nodeset "${item}".${cure}`);
  }
  const absent = nodeset.nodes.filter((node) => !present.has(node));
  if (absent.length === nodeset.nodes.length) {
    throw new InputError(
      `${source}: no node of ${item} is in the matrices. ${ABSENT}. Leave supports out of the model, and add them in the system.`,
    );
  }
  if (absent.length > 0) warn(`${source}: ${item} loses node ${listed(absent)}, which the matrices lack. ${ABSENT}.`);
  return nodeset.nodes.filter((node) => present.has(node));
}

function nodesInBox(model: SparseModel, text: string): readonly number[] {
  const values = text
    .replace(/^box\s*:/i, '')
    .split(/[,:\s[\]]+/)
    .filter(Boolean)
    .map((word) => parseNumber(word) ?? NaN);
  if (values.length !== 6 || values.includes(NaN)) {
    throw new InputError(`"${text}" is not a box. Give two opposite corners, as in box:0,0,0,0,0.1,0.1.`);
  }
  const [one, other] = [0, 3].map((first) => vectorOf((k) => values[first + k]));
  return makeNodesets({ ...outlineOf(model), nodesets: [] }, [{ name: text, box: [one, other] }])[0].nodes;
}

/**
 * The nodesets of the reduced body: the model's own that it keeps whole, under their numbers, then those that the user
 * named, and then "boundary" and "outputs" for all of each kind.
 */
export function reducedNodesets(
  model: SparseModel,
  boundary: readonly Selection[],
  outputs: readonly Selection[],
): Nodeset[] {
  const present = new Set(boundaryNodes(model));
  const kept = new Set([...boundary, ...outputs].flatMap(({ nodes }) => nodes));
  const nodesets = model.nodesets
    .map((nodeset) => ({ ...nodeset, nodes: nodeset.nodes.filter((node) => present.has(node)) }))
    .filter(({ nodes }) => nodes.length > 0 && nodes.every((node) => kept.has(node)));
  let number = model.nodesets.reduce((highest, nodeset) => Math.max(highest, nodeset.number), 0);
  const isTaken = (name: string): boolean =>
    nodesets.some((nodeset) => nodeset.name?.toLowerCase() === name.toLowerCase());
  for (const { name, nodes } of [...boundary, ...outputs]) {
    if (name === undefined) continue;
    if (isTaken(name) || /^\d+$/.test(name)) {
      throw new InputError(`${model.source}: "${name}" cannot name a new nodeset, since it is taken or is a number.`);
    }
    nodesets.push({ number: ++number, name, nodes: [...nodes] });
  }
  for (const [name, selections] of Object.entries({ boundary, outputs })) {
    const nodes = [...new Set(selections.flatMap((selection) => selection.nodes))];
    if (nodes.length > 0 && !isTaken(name)) nodesets.push({ number: ++number, name, nodes });
  }
  return nodesets;
}
