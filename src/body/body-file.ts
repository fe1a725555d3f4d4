import { InputError } from '../errors.js';
import type { Dataset } from '../formats/netcdf/dataset.js';
import { type Matrix, zeros } from '../linalg/matrix.js';
import { splitByLengths } from '../lists.js';
import type { Body, Nodeset, ViscoelasticPart } from './body.js';
import { checkShape, checkSize } from './check.js';
import { cbmapOf } from './coordinates.js';
import { NodeIndex, NodeTable } from './node-table.js';
import { storedRecovery } from './recovery.js';

export const BODY_FILE_FORMAT = 'romsim body';
/** Raised when an older romsim would misread a newer file. */
export const BODY_FILE_VERSION = 1;

/** What NetCDF leaves in place of a real number that was not written. */
const UNWRITTEN = 15 * 2 ** 119;

/** The columns of the variable `Shift`. NaN stands for a constant that was not given. */
export const SHIFT_COLUMNS = ['reference', 'C1', 'C2', 'A1', 'A2'] as const;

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
  if (shape.length !== 2) {
    throw new InputError(`${dataset.path}: ${name} is not a matrix: it must have two dimensions.`);
  }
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
  const total = counts.reduce((sum, count) => sum + (Number.isInteger(count) && count >= 0 ? count : NaN), 0);
  if (counts.length !== lists || total * width !== values.length) {
    throw new InputError(`${dataset.path}: ${countsName} does not say how to divide ${name} into ${lists} lists.`);
  }
  return splitByLengths(
    values,
    counts.map((count) => count * width),
  );
}
