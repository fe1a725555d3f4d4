import { InputError, type Warn } from '../../errors.js';
import { readMat } from '../../formats/mat/read.js';
import {
  describeValue,
  describeVariables,
  flatten,
  isNumeric,
  type MatValue,
  type MatVariables,
  namedMatrix,
} from '../../formats/mat/value.js';
import { isComplex, type StoredMatrix, sizeOf } from '../../formats/stored-matrix.js';
import { diagonal, type Matrix, transpose, zeros } from '../../linalg/matrix.js';
import type { Vector3 } from '../../vector3.js';
import { counted, listed } from '../../wording.js';
import type { Body, Nodeset } from '../body.js';
import { checkShape, checkSize, unlessZero } from '../check.js';
import { assumedCbmap, cbmapOf } from '../coordinates.js';
import { otmRecovery } from '../recovery.js';
import type { ReaderRequest } from '../request.js';
import { denseMatrix, readMatrixFile } from './matrix-file.js';

/** The names under which each matrix is looked for: Appendix A's, and then Sierra/SD's. */
const USUAL_NAMES = { mass: ['M', 'Mr'], stiffness: ['K', 'Kr'], damping: ['C', 'Cr'], map: ['cbmap'] } as const;
type Role = keyof typeof USUAL_NAMES;

/** A ROMULIS body file (the manual's Appendix A), or any MAT file that holds a mass and a stiffness matrix. */
export async function readBody(request: ReaderRequest, warn: Warn): Promise<Body> {
  const file = new MatBodyFile(flatten(await readMat(request.file)), request);
  const M = file.square(file.require('mass'));
  const K = file.square(file.require('stiffness'));
  const damping = file.nameOf('damping');
  const size = M.rows;
  if (!damping) file.warnOfUnusedMatrices(size, warn);
  const otm = file.optional('OTM') ?? zeros(0);
  return {
    source: request.file,
    M,
    K,
    C: damping && unlessZero(file.matrix(damping)) ? file.square(damping) : undefined,
    G: file.optional('G'),
    cbmap: await readMap(file, request, size, warn),
    nodes: readNodes(file, request.file),
    nodesets: readNodesets(file, request.file),
    recovery: otmRecovery(file.list('OutMap'), otm, size, request.file),
  };
}

/** Finds a body's variables, at the top of the file or in the struct that holds its mass matrix. */
export class MatBodyFile {
  /** `rom.` where the mass matrix is `rom.M`. */
  private readonly prefix: string;
  private readonly used = new Set<string>();

  constructor(
    private readonly variables: MatVariables,
    private readonly request: ReaderRequest,
  ) {
    const inStructs = [...variables.keys()].filter((name) => name.endsWith('.M'));
    const mass = request.mass ?? (inStructs.length === 1 && !variables.has('M') ? inStructs[0] : '');
    this.prefix = mass.slice(0, mass.lastIndexOf('.') + 1);
  }

  nameOf(role: Role): string | undefined {
    return (
      this.request[role] ?? USUAL_NAMES[role].map((name) => this.prefix + name).find((name) => this.variables.has(name))
    );
  }

  require(role: Role): string {
    const name = this.nameOf(role);
    if (name) return name;
    const cure = `If it has another name, give that with --${role}, or as "${role}" in the body's entry.`;
    throw new InputError(
      `${this.request.file}: there is no ${role} matrix ${USUAL_NAMES[role][0]}. ${cure} ${describeVariables(this.variables)}`,
    );
  }

  stored(name: string): StoredMatrix {
    const stored = namedMatrix(this.variables, name, this.request.file);
    if (isComplex(stored)) throw new InputError(`${this.request.file}: ${name} is complex, and must be real.`);
    this.used.add(name);
    return stored;
  }

  matrix(name: string): Matrix {
    return denseMatrix(this.stored(name), `${this.request.file}: ${name}`);
  }

  /** A vector stands for a diagonal. */
  square(name: string): Matrix {
    const matrix = this.matrix(name);
    if (matrix.rows !== 1 && matrix.columns !== 1) return matrix;
    checkSize(matrix.data.length, this.request.file);
    return diagonal(matrix.data);
  }

  /** One of Appendix A's variables, unless it is absent or empty. */
  value(name: string): MatValue | undefined {
    const value = this.variables.get(this.prefix + name);
    return value && 'shape' in value && sizeOf(value.shape) === 0 ? undefined : value;
  }

  optional(name: string): Matrix | undefined {
    return this.value(name) && this.matrix(this.prefix + name);
  }

  list(name: string): Float64Array {
    const matrix = this.optional(name) ?? zeros(0);
    if (Math.min(matrix.rows, matrix.columns) <= 1) return matrix.data;
    throw new InputError(`${this.request.file}: ${name} must be a vector, not ${matrix.rows} by ${matrix.columns}.`);
  }

  warnOfUnusedMatrices(size: number, warn: Warn): void {
    const isSpare = ([name, value]: [string, MatValue]): boolean =>
      isNumeric(value) &&
      value.shape.every((length) => length === size) &&
      !this.used.has(name) &&
      !/(^|\.)(G|OTM)$/.test(name);
    const spare = size > 1 ? [...this.variables].filter(isSpare).map(([name]) => name) : [];
    if (spare.length === 0) return;
    const cure = `To use ${spare[0]} for it, give --damping ${spare[0]}, or "damping: ${spare[0]}" in the body's entry.`;
    warn(`${this.request.file}: there is no C, so the body has no damping, and ${listed(spare)} went unused. ${cure}`);
  }
}

export async function readMap(
  file: MatBodyFile,
  request: ReaderRequest,
  size: number,
  warn: Warn,
): Promise<Body['cbmap']> {
  if (request.cbmap && request.map) throw new InputError(`${request.file}: give either "map" or "cbmap", not both.`);
  const name = file.nameOf('map');
  const given = request.cbmap ? await readMatrixFile(request.cbmap, { role: 'cbmap' }) : name && file.matrix(name);
  if (!given) return assumedCbmap(size, request.file, warn);
  const map = given.rows === 2 && given.columns === size && size !== 2 ? transpose(given) : given;
  checkShape(map, request.cbmap ?? name ?? '', size, 2, request.file);
  return cbmapOf(map.data);
}

/** A row of NaN stands for a node whose position is not known. */
export function readNodes(file: MatBodyFile, path: string): Map<number, Vector3> {
  const ids = file.list('Nodes');
  const coords = file.optional('coords');
  const nodes = new Map<number, Vector3>();
  if (!coords) return nodes;
  if (coords.rows !== ids.length || coords.columns !== 3) {
    const wanted = `a row of x, y and z for each of the ${counted(ids.length, 'node')} in Nodes`;
    throw new InputError(
      `${path}: coords has the wrong size: it is ${coords.rows} by ${coords.columns}, and must have ${wanted}.`,
    );
  }
  for (const [k, id] of ids.entries()) {
    const [x, y, z] = coords.data.subarray(3 * k, 3 * k + 3);
    if (!Number.isSafeInteger(id) || id < 1) {
      throw new InputError(`${path}: Nodes holds ${id}, which is not a node id.`);
    }
    if (nodes.has(id)) throw new InputError(`${path}: Nodes lists node ${id} twice.`);
    if (![x, y, z].every(Number.isNaN)) nodes.set(id, [x, y, z]);
  }
  return nodes;
}

/** NSnames, a cell array of text, is romsim's addition. */
export function readNodesets(file: MatBodyFile, path: string): Nodeset[] {
  const cells = (name: string): readonly MatValue[] => {
    const value = file.value(name);
    if (!value || value.kind === 'cell') return value?.items ?? [];
    throw new InputError(
      `${path}: ${name} is ${describeValue(value)}, and must be a cell array with a cell for each nodeset.`,
    );
  };
  const [members, names, numbers] = [cells('NSnodes'), cells('NSnames'), file.list('NSnums')];
  for (const [name, { length }] of Object.entries({ NSnums: numbers, NSnames: names })) {
    if (length === 0 || length === members.length) continue;
    throw new InputError(`${path}: NSnodes has ${counted(members.length, 'nodeset')}, but ${name} has ${length}.`);
  }
  return members.map((nodes, k) => {
    const [number = k + 1, name] = [numbers[k], names[k]];
    if (nodes.kind !== 'full') {
      throw new InputError(`${path}: NSnodes{${k + 1}} is ${describeValue(nodes)}, and must list node ids.`);
    }
    if (!Number.isSafeInteger(number)) {
      throw new InputError(`${path}: NSnums holds ${number}, which is not a whole number.`);
    }
    return { number, name: (name?.kind === 'text' && name.lines[0]?.trim()) || undefined, nodes: [...nodes.real] };
  });
}
