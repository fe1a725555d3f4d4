import { InputError } from '../errors.js';
import type { Dataset } from '../formats/netcdf/dataset.js';
import type { NetcdfContent, VariableToWrite } from '../formats/netcdf/write.js';
import { type Matrix, zeros } from '../linalg/matrix.js';
import type { Body, Nodeset, ViscoelasticPart } from './body.js';
import { checkShape, checkSize } from './check.js';
import { cbmapOf } from './coordinates.js';
import { NodeIndex, NodeTable, packNodes } from './node-table.js';
import { storedRecovery } from './recovery.js';

export const BODY_FILE_FORMAT = 'romsim body';
/** Raised when an older romsim would misread a newer file. */
export const BODY_FILE_VERSION = 1;

/** What NetCDF leaves in place of a real number that was not written. */
const UNWRITTEN = 15 * 2 ** 119;

/** The columns of the variable `Shift`. NaN stands for a constant that was not given. */
const SHIFT_COLUMNS = ['reference', 'C1', 'C2', 'A1', 'A2'] as const;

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
  const shifts = parts.flatMap(({ shift }) => SHIFT_COLUMNS.map((name) => shift?.[name] ?? Number.NaN));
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

/** The body of a body file. */
export function bodyFromFile(dataset: Dataset): Body {
  const { format_version: version = BODY_FILE_VERSION, G_is_derived } = dataset.attributes;
  if (!(Number(version) <= BODY_FILE_VERSION)) {
    throw new InputError(
      `${dataset.path}: this body file has format version ${version}, and this romsim reads up to version ` +
        `${BODY_FILE_VERSION}. Update romsim, or import the model again.`,
    );
  }
  const body = bodyFromNetcdf(dataset);
  return G_is_derived ? { ...body, G: undefined } : body;
}

/** The inverse of `bodyToNetcdf`. The result has not been through `checkBody`. */
export function bodyFromNetcdf(dataset: Dataset, prefix = ''): Body {
  const { path } = dataset;
  const size = dataset.variable(`${prefix}M`).shape[0] ?? 0;
  checkSize(size, path);
  const matrix = (name: string): Matrix => storedMatrix(dataset, prefix + name);
  const optional = (name: string): Matrix | undefined => (dataset.has(prefix + name) ? matrix(name) : undefined);
  const map = matrix('cbmap');
  checkShape(map, 'cbmap', size, 2, path);
  const ids = dataset.numbersOrNone(`${prefix}Nodes`);
  const coords = optional('coords') ?? zeros(0, 3);
  checkShape(coords, 'coords', ids.length, 3, path);
  return {
    source: path,
    M: matrix('M'),
    K: matrix('K'),
    C: optional('C'),
    G: optional('G'),
    cbmap: cbmapOf(map.data),
    nodes: new NodeTable(new NodeIndex(ids, `${path}: Nodes`), coords.data),
    nodesets: storedNodesets(dataset, prefix),
    recovery: storedRecovery(dataset, size, prefix),
    viscoelastic: dataset.has(`${prefix}Kv`) ? storedParts(dataset, prefix, size) : undefined,
  };
}

export function storedMatrix(dataset: Dataset, name: string): Matrix {
  const { shape } = dataset.variable(name);
  if (shape.length !== 2)
    throw new InputError(`${dataset.path}: ${name} is not a matrix: it must have two dimensions.`);
  const data = dataset.numbers(name);
  if (data.at(-1) === UNWRITTEN) {
    throw new InputError(`${dataset.path}: ${name} was never written in full. Did the job that made the file finish?`);
  }
  return { rows: shape[0], columns: shape[1], data };
}

function storedNodesets(dataset: Dataset, prefix: string): Nodeset[] {
  const numbers = dataset.numbersOrNone(`${prefix}NSnums`);
  const names = dataset.has(`${prefix}NSnames`) ? dataset.strings(`${prefix}NSnames`) : [];
  const members = storedLists(dataset, `${prefix}NSnodes`, `${prefix}NScounts`, numbers.length, 1);
  return members.map((nodes, k) => ({ number: numbers[k], name: names[k] || undefined, nodes: Array.from(nodes) }));
}

function storedParts(dataset: Dataset, prefix: string, size: number): ViscoelasticPart[] {
  const [count] = dataset.variable(`${prefix}Kv`).shape;
  return storedLists(dataset, `${prefix}Prony`, `${prefix}PronyCounts`, count, 2).map((terms, k) => {
    const data = dataset.numbers(`${prefix}Kv`, [[k, k + 1]]);
    if (data.length !== size * size) throw new InputError(`${dataset.path}: ${prefix}Kv has the wrong size.`);
    const prony = Array.from({ length: terms.length / 2 }, (_, j) => ({
      weight: terms[2 * j],
      time: terms[2 * j + 1],
    }));
    if (!prony.every(({ weight, time }) => weight >= 0 && time > 0 && Number.isFinite(weight + time))) {
      throw new InputError(`${dataset.path}: the weights and times in ${prefix}Prony must be positive and finite.`);
    }
    const stored = dataset.numbers(`${prefix}Shift`, [[k, k + 1]]);
    const [reference, C1, C2, A1, A2] = Array.from(stored, (value) => (Number.isFinite(value) ? value : undefined));
    const shift = reference === undefined ? undefined : { reference, C1, C2, A1, A2 };
    return { K: { rows: size, columns: size, data }, prony, shift };
  });
}

/** NetCDF has no ragged arrays, so lists are stored end to end, beside the count of each one's items. */
function storedLists(dataset: Dataset, name: string, countsName: string, lists: number, width: number): Float64Array[] {
  const values = dataset.numbersOrNone(name);
  const counts = Array.from(dataset.numbersOrNone(countsName));
  const total = counts.reduce((sum, count) => sum + (Number.isInteger(count) && count >= 0 ? count : Number.NaN), 0);
  if (counts.length !== lists || total * width !== values.length) {
    throw new InputError(`${dataset.path}: ${countsName} does not say how to divide ${name} into ${lists} lists.`);
  }
  let end = 0;
  return counts.map((count) => {
    end += count * width;
    return values.subarray(end - count * width, end);
  });
}
