import { InputError, type Warn } from '../../errors.js';
import { matchWord, readYaml, type YamlFields, type YamlNode } from '../../formats/yaml.js';
import { rowOf } from '../../linalg/matrix.js';
import type { Vector3 } from '../../vector3.js';
import { type Body, DIRECTIONS, type Recovery } from '../body.js';
import { checkCbmap } from '../check.js';
import { assumedCbmap, cbmapOf } from '../coordinates.js';
import { makeNodesets } from '../nodesets.js';
import { otmRecovery } from '../recovery.js';
import type { ReaderRequest } from '../request.js';
import { attachParts } from './viscoelastic.js';
import { readSymmetric, readTable } from './yaml-matrix.js';
import { readNodesetSpecs } from './yaml-nodesets.js';

const KEYS = ['M', 'K', 'C', 'cbmap', 'nodes', 'nodesets', 'OutMap', 'OTM', 'viscoelastic'] as const;
export type YamlBodyKey = (typeof KEYS)[number];
type Fields = YamlFields<YamlBodyKey>;

export async function readBody({ file }: ReaderRequest, warn: Warn): Promise<Body> {
  const fields = readBodyFields(file);
  const M = await readSymmetric(fields.require('M'), 'the mass matrix M');
  const K = await readSymmetric(fields.require('K'), 'the stiffness matrix K', M.rows);
  const [damping, map, positions] = [fields.get('C'), fields.get('cbmap'), fields.get('nodes')];
  const C = damping && (await readSymmetric(damping, 'the damping matrix C', M.rows));
  const cbmap = map ? await readCbmap(map, M.rows) : assumedCbmap(M.rows, file, warn);
  const nodes = positions ? await readNodes(positions) : new Map<number, Vector3>();
  let body: Body = { source: file, M, K, C, cbmap, nodes, nodesets: [], recovery: await readRecovery(fields, M.rows) };

  const [sets, parts] = [fields.get('nodesets'), fields.get('viscoelastic')];
  if (sets) body = { ...body, nodesets: makeNodesets(body, await readNodesetSpecs(sets)) };
  return parts ? attachParts(body, parts, warn) : body;
}

export function readBodyFields(file: string): Fields {
  const root = readYaml(file);
  if (root.kind === 'map' && root.peek('bodies')) throw new InputError(`${file}: this is a system, not a body.`);
  return root.fields(KEYS);
}

export async function readCbmap(node: YamlNode, size: number): Promise<Body['cbmap']> {
  const cbmap = node.kind === 'list' ? node.items().map(readFreedom) : cbmapOf((await readTable(node, 2)).data);
  checkCbmap(cbmap, size, node.where);
  return cbmap;
}

function readFreedom(row: YamlNode): [number, number] {
  if (row.kind !== 'list' || row.items().length !== 2) row.expected('[node, direction]');
  const [node, direction] = row.items();
  const word = matchWord(direction.text('a direction'), DIRECTIONS);
  return [node.integer(), word ? DIRECTIONS.indexOf(word) + 1 : direction.integer()];
}

/** A mapping of ids to positions, or a table of id, x, y and z. */
export async function readNodes(node: YamlNode): Promise<Map<number, Vector3>> {
  const nodes = new Map<number, Vector3>();
  const add = (place: YamlNode, id: number, [x, y, z]: Iterable<number>): void => {
    if (!Number.isSafeInteger(id) || id < 1) place.refuse(`${id} is not a node id, which is a whole number from 1 up.`);
    if (nodes.has(id)) place.refuse(`node ${id} is given twice.`);
    nodes.set(id, [x, y, z]);
  };
  if (node.kind === 'map' || node.kind === 'empty') {
    for (const [id, position] of node.entries()) add(id, id.integer(), position.numbers(3));
    return nodes;
  }
  const table = await readTable(node, 4);
  for (let row = 0; row < table.rows; row++) add(node, rowOf(table, row)[0], rowOf(table, row).subarray(1));
  return nodes;
}

async function readRecovery(fields: Fields, size: number): Promise<Recovery | undefined> {
  if (!fields.get('OutMap') && !fields.get('OTM')) return undefined;
  const [outMap, otm] = [fields.require('OutMap'), fields.require('OTM')];
  const nodes = outMap.kind === 'list' ? outMap.items().map((id) => id.integer()) : (await readTable(outMap)).data;
  return otmRecovery(nodes, await readTable(otm), size, otm.where);
}
