import { type NetcdfContent, type VariableToWrite, writeNetcdf } from '../formats/netcdf/write.js';
import { zeros } from '../linalg/matrix.js';
import type { Body } from './body.js';
import { BODY_FILE_FORMAT, BODY_FILE_VERSION, SHIFT_COLUMNS } from './body-file.js';
import { interiorAtRest } from './interior.js';
import { nodesToKeep } from './kept-nodes.js';
import { packNodes } from './node-table.js';

/** Writes a body file, with recovery rows for the given nodes. Appendix A calls for C and G, so both are always there. */
export async function saveBody(
  path: string,
  body: Body,
  recovered: readonly number[] = nodesToKeep(body).nodes,
): Promise<void> {
  const complete = { ...body, C: body.C ?? zeros(body.M.rows), G: interiorAtRest(body) };
  const attributes = {
    format: BODY_FILE_FORMAT,
    format_version: BODY_FILE_VERSION,
    source: body.source,
    G_is_derived: body.G ? 0 : 1,
  };
  writeNetcdf(path, { ...(await bodyToNetcdf(complete, '', recovered)), attributes });
}

/** A variable's name, its dimensions with their sizes, its values, and what it holds. */
type Entry = readonly [name: string, sizes: Record<string, number>, data: VariableToWrite['data'], meaning: string];

/**
 * A body under the names of the manual's Appendix A, each after `prefix`, so that one file can hold several.
 * The OTM has rows for the nodes in `recovered`; `nodesToKeep` chooses them for a large mesh.
 */
export async function bodyToNetcdf(
  body: Body,
  prefix = '',
  recovered: readonly number[] = body.recovery?.nodes() ?? [],
): Promise<NetcdfContent> {
  const entries = [
    ...matrixEntries(body),
    ...nodeEntries(body),
    ...viscoelasticEntries(body),
    ...(await recoveryEntries(body, recovered)),
  ];
  const prefixed = (sizes: Record<string, number>): [string, number][] =>
    Object.entries(sizes).map(([name, size]) => [prefix + name, size]);
  return {
    dimensions: Object.fromEntries(entries.flatMap(([, sizes]) => prefixed(sizes))),
    variables: entries.map(([name, sizes, data, meaning]) => ({
      name: prefix + name,
      dimensions: prefixed(sizes).map(([dimension]) => dimension),
      data,
      attributes: { long_name: meaning },
    })),
  };
}

function matrixEntries({ M, K, C, G, cbmap }: Body): Entry[] {
  const square = { row: M.rows, column: M.rows };
  const entries: Entry[] = [
    ['M', square, M.data, 'mass matrix'],
    ['K', square, K.data, 'stiffness matrix'],
    [
      'cbmap',
      { row: M.rows, two: 2 },
      wholeNumbers(cbmap.flat()),
      'node and direction of each coordinate; 0 0 if modal',
    ],
  ];
  if (C) entries.push(['C', square, C.data, 'damping matrix']);
  if (G) entries.push(['G', { row: G.rows, boundary: G.columns }, G.data, 'coordinates per boundary motion (Eq. 13)']);
  return entries;
}

function nodeEntries({ nodes, nodesets }: Body): Entry[] {
  const { ids, positions } = packNodes(nodes);
  const members = nodesets.flatMap((nodeset) => nodeset.nodes);
  const names = nodesets.map(({ name = '' }) => name);
  const nodeset = nodesets.length;
  const longest = names.reduce((most, name) => Math.max(most, Buffer.byteLength(name)), 1);
  return [
    ['Nodes', { node: ids.length }, wholeNumbers(ids), 'node ids'],
    ['coords', { node: ids.length, xyz: 3 }, positions, 'position of each node'],
    ['NSnums', { nodeset }, wholeNumbers(nodesets.map(({ number }) => number)), 'nodeset numbers'],
    ['NSnames', { nodeset, name_length: longest }, names, 'nodeset names'],
    ['NScounts', { nodeset }, wholeNumbers(nodesets.map((set) => set.nodes.length)), 'nodes in each nodeset'],
    ['NSnodes', { member: members.length }, wholeNumbers(members), 'nodes of one nodeset after another'],
  ];
}

function viscoelasticEntries({ viscoelastic: parts = [], M }: Body): Entry[] {
  if (parts.length === 0) return [];
  const part = parts.length;
  const terms = parts.flatMap(({ prony }) => prony.flatMap(({ weight, time }) => [weight, time]));
  const shifts = parts.flatMap(({ shift }) => SHIFT_COLUMNS.map((name) => shift?.[name] ?? NaN));
  return [
    ['Kv', { part, row: M.rows, column: M.rows }, () => parts.map(({ K }) => K.data), 'viscoelastic stiffnesses'],
    ['PronyCounts', { part }, wholeNumbers(parts.map(({ prony }) => prony.length)), 'Prony terms of each part'],
    ['Prony', { term: terms.length / 2, two: 2 }, Float64Array.from(terms), 'weight and time of each term'],
    ['Shift', { part, constant: SHIFT_COLUMNS.length }, Float64Array.from(shifts), SHIFT_COLUMNS.join(', ')],
  ];
}

async function recoveryEntries({ recovery, M }: Body, nodes: readonly number[]): Promise<Entry[]> {
  if (!recovery) return [];
  const blocks = (await recovery.rows(nodes)).map(({ data }) => data);
  return [
    ['OutMap', { out_node: nodes.length }, wholeNumbers(nodes), 'nodes of the OTM'],
    [
      'OTM',
      { out_row: 6 * nodes.length, column: M.rows },
      () => blocks,
      'x, y, z, rx, ry and rz of each node in OutMap',
    ],
  ];
}

/** Ints, unless an id needs more than 32 bits. */
function wholeNumbers(values: readonly number[] | Float64Array): Int32Array | Float64Array {
  return values.every((value) => (value | 0) === value) ? new Int32Array(values) : new Float64Array(values);
}
