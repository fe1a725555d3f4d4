import { DIRECTIONS } from '../../body/body.js';
import { boundaryNodes, nodesetLabel } from '../../body/coordinates.js';
import { didYouMean } from '../../errors.js';
import type { YamlNode } from '../../formats/yaml.js';
import { listed } from '../../wording.js';
import type { Part } from './context.js';

/** Some nodes of one body. */
export interface Place {
  /** Where the file names it. */
  readonly origin: YamlNode;
  readonly text: string;
  readonly part: Part;
  /** The body's number, from 1. */
  readonly body: number;
  readonly nodes: readonly number[];
  /** It names a body, and so all of its boundary nodes. */
  readonly whole: boolean;
}

/** `body/nodeset`, `body@node` or `body`. A body or a nodeset goes by its name or its number. */
function readPlace(origin: YamlNode, bodies: readonly Part[]): Place {
  const text = origin.text('a place, such as body/nodeset or body@node');
  const split = text.search(/[/@]/);
  const body = bodyNumber(origin, split < 0 ? text : text.slice(0, split).trim(), bodies);
  const part = bodies[body - 1];
  const rest = text.slice(split + 1).trim();
  let nodes: readonly number[];
  if (split < 0) nodes = boundaryNodes(part.body).sort((a, b) => a - b);
  else nodes = text[split] === '@' ? [singleNode(origin, part, rest)] : nodesetNodes(origin, part, rest);
  if (nodes.length === 0) origin.refuse(`${text} has no ${split < 0 ? 'boundary ' : ''}nodes. Name another place.`);
  return { origin, text, part, body, nodes, whole: split < 0 };
}

/** A side of an interface or a tie: undefined for ground, which the manual writes as 0. */
export function readSide(origin: YamlNode, bodies: readonly Part[]): Place | undefined {
  const text = origin.text('a place, or ground');
  const isGround = /^(ground|0)$/i.test(text) && !bodies.some(({ name }) => name === text);
  return isGround ? undefined : readPlace(origin, bodies);
}

/** Directions from 1 (x) to 6 (rz), given by name or number, singly or in a list. */
export function readDirections(node: YamlNode): number[] {
  const directions = node.oneOrMany().map((item) => {
    const text = item.text('a direction');
    const direction = /^[1-6]$/.test(text)
      ? Number(text)
      : (DIRECTIONS as readonly string[]).indexOf(text.toLowerCase()) + 1;
    return direction || item.expected(`${DIRECTIONS.join(', ')} or 1 to 6, with several written as [x, y]`);
  });
  if (directions.length === 0) node.refuse('dir needs at least one direction.');
  if (new Set(directions).size < directions.length) node.refuse('dir names one direction twice. Remove one.');
  return directions;
}

/** The `at` and `dir` of an entry, with the node of `dir` for refusals. */
export function readTarget(
  entry: YamlNode,
  bodies: readonly Part[],
): { place: Place; directions: number[]; dir: YamlNode } {
  const [at, dir] = ['at', 'dir'].map(
    (key) => entry.peek(key) ?? entry.refuse(`${entry.name} needs the key "${key}".`),
  );
  return { place: readPlace(at, bodies), directions: readDirections(dir), dir };
}

export function directionNames(directions: readonly number[]): string {
  return directions.map((direction) => DIRECTIONS[direction - 1]).join(' ');
}

function bodyNumber(origin: YamlNode, name: string, bodies: readonly Part[]): number {
  const names = bodies.map((part) => part.name);
  const number = indexOfName(names, name) + 1 || (/^\d+$/.test(name) ? Number(name) : 0);
  if (number >= 1 && number <= names.length) return number;
  return origin.refuse(`there is no body "${name}".${didYouMean(name, names)} The bodies are: ${listed(names, 20)}.`);
}

function singleNode(origin: YamlNode, { name, body }: Part, text: string): number {
  if (!/^\d+$/.test(text)) origin.refuse(`a node's id must follow the @. For a nodeset, write ${name}/${text}.`);
  const id = Number(text);
  const boundary = boundaryNodes(body);
  if (boundary.includes(id) || body.nodes.has(id) || body.recovery?.has(id)) return id;
  const interior = body.recovery ? '' : ' An interior node needs an OTM, or mode shapes in the file given as "mesh".';
  return origin.refuse(`body "${name}" has no node ${id}. Its boundary nodes are: ${listed(boundary)}.${interior}`);
}

function nodesetNodes(origin: YamlNode, { name, body }: Part, text: string): number[] {
  const { nodesets } = body;
  const names = nodesets.map((set) => set.name ?? '');
  const numbered = /^\d+$/.test(text) ? nodesets.find(({ number }) => number === Number(text)) : undefined;
  const found = numbered ?? (text ? nodesets[indexOfName(names, text)] : undefined);
  if (!found) {
    const known = nodesets.map(nodesetLabel);
    const cure =
      known.length > 0
        ? `It has: ${listed(known, 20)}.`
        : `It has none: add "nodesets" to its entry, or write ${name}@node.`;
    return origin.refuse(`body "${name}" has no nodeset "${text}".${didYouMean(text, names.filter(Boolean))} ${cure}`);
  }
  const namesakes = numbered ? [] : nodesets.filter((set) => set.name === found.name).map(({ number }) => number);
  if (namesakes.length > 1) {
    origin.refuse(`nodesets ${listed(namesakes)} of body "${name}" share that name. Give the number.`);
  }
  return [...new Set(found.nodes)];
}

/** The exact name, or else the only one that differs in letter case, or else -1. */
function indexOfName(names: readonly string[], name: string): number {
  if (names.includes(name)) return names.indexOf(name);
  const lower = names.map((each) => each.toLowerCase());
  const index = lower.indexOf(name.toLowerCase());
  return index === lower.lastIndexOf(name.toLowerCase()) ? index : -1;
}
