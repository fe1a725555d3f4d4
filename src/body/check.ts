import { InputError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { largestMagnitude, type Matrix } from '../linalg/matrix.js';
import { brief, counted, listed } from '../wording.js';
import { type Body, DIRECTIONS } from './body.js';
import { boundaryIndices, nodesetLabel } from './coordinates.js';
import { packNodes } from './node-table.js';

/** Seven printed digits, or single precision, leave mirror entries this far apart. */
export const ASYMMETRY = 2e-6;
/** An entry this far below the largest is noise, whatever its own row and column hold. */
export const NOISE = 1e-12;

/** The checks that every format's body must pass. It symmetrises round-off in place, and drops a C of zeros. */
export function checkBody(body: Body): Body {
  const { source, M, K, C, G } = body;
  checkSize(M.rows, source);
  checkMatrix(M, 'the mass matrix M', M.rows, source);
  checkMatrix(K, 'the stiffness matrix K', M.rows, source);
  if (C) checkMatrix(C, 'the damping matrix C', M.rows, source);
  for (const [k, part] of (body.viscoelastic ?? []).entries()) {
    checkMatrix(part.K, `the matrix K of viscoelastic part ${k + 1}`, M.rows, source);
  }
  checkMasses(M, source);
  checkCbmap(body.cbmap, M.rows, source);
  if (G) checkShape(G, 'G', M.rows, boundaryIndices(body).length, source);
  checkPositions(body.nodes, source);
  return { ...body, C: unlessZero(C) };
}

/** For a reader to call before it allocates a matrix of the size that its file claims. */
export function checkSize(size: number, source: string): void {
  if (size === 0) throw new InputError(`${source}: the body has no coordinates: its mass matrix is empty.`);
  if (size > LIMITS.coordinates) {
    throw new InputError(
      `${source}: the body has ${size} coordinates, and the limit is ${LIMITS.coordinates}. ` +
        'Make it smaller with "romsim reduce".',
    );
  }
}

export function checkShape(a: Matrix, name: string, rows: number, columns: number, source: string): void {
  if (a.rows !== rows || a.columns !== columns) {
    throw new InputError(
      `${source}: ${name} has the wrong size: it is ${a.rows} by ${a.columns}, and must be ${rows} by ${columns}.`,
    );
  }
  if (allFinite(a.data)) return;
  const k = a.data.findIndex((value) => !Number.isFinite(value));
  const place = `row ${Math.floor(k / columns) + 1}, column ${(k % columns) + 1}`;
  throw new InputError(`${source}: ${name} is not finite: it has ${a.data[k]} at ${place}.`);
}

/** Native searches are far quicker at start-up than a loop that is not yet compiled. */
function allFinite(values: Float64Array): boolean {
  return !(values.includes(NaN) || values.includes(Infinity) || values.includes(-Infinity));
}

/** Formats that must hold a damping matrix fill it with zeros. */
export function unlessZero(a: Matrix | undefined): Matrix | undefined {
  if (!a) return undefined;
  for (let k = 0; k < a.data.length; k++) if (a.data[k] !== 0) return a;
  return undefined;
}

/** A reader checks its matrices under the format's own names, and that need not be done again. */
const symmetric = new WeakSet<Matrix>();

/** Refuses a matrix that is of the wrong size, not finite or unsymmetric, and symmetrises round-off in place. */
export function checkMatrix(a: Matrix, name: string, size: number, source: string): void {
  if (symmetric.has(a) && a.rows === size) return;
  checkShape(a, name, size, size, source);
  symmetrise(a, `${source}: ${name}`);
  symmetric.add(a);
}

function symmetrise(a: Matrix, subject: string): void {
  const { rows: size, data } = a;
  let noise: number | undefined;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++) {
      const lower = data[i * size + j];
      const upper = data[j * size + i];
      if (lower === upper) continue;
      noise ??= NOISE * largestMagnitude(data);
      const scale = Math.max(Math.sqrt(Math.abs(data[i * size + i] * data[j * size + j])), Math.abs(lower));
      if (Math.abs(lower - upper) > ASYMMETRY * scale + noise) throw unsymmetric(a, i, j, subject);
      data[i * size + j] = data[j * size + i] = lower / 2 + upper / 2;
    }
  }
}

function unsymmetric({ rows, data }: Matrix, i: number, j: number, subject: string): InputError {
  const [lower, upper] = [data[i * rows + j], data[j * rows + i]];
  const cure = lower === 0 || upper === 0 ? 'If only one triangle is given, fill in the other.' : 'It must be.';
  return new InputError(
    `${subject} is not symmetric: row ${j + 1}, column ${i + 1} is ${brief(upper, 8)}, ` +
      `but row ${i + 1}, column ${j + 1} is ${brief(lower, 8)}. ${cure}`,
  );
}

export function checkPositions(nodes: Body['nodes'], source: string): void {
  const { ids, positions } = packNodes(nodes);
  if (allFinite(positions)) return;
  const node = ids[Math.floor(positions.findIndex((value) => !Number.isFinite(value)) / 3)];
  throw new InputError(`${source}: the position of node ${node} is not finite.`);
}

function checkMasses({ rows, data }: Matrix, source: string): void {
  const masses = Float64Array.from({ length: rows }, (_, i) => data[i * rows + i]);
  const floor = -NOISE * largestMagnitude(masses);
  const row = masses.findIndex((mass) => mass < floor);
  if (row >= 0) {
    throw new InputError(`${source}: the mass matrix M has a negative mass, ${brief(masses[row])}, in row ${row + 1}.`);
  }
}

/** Negative damping may be meant, as for flutter, but is more often a slip of sign. */
export function warnOfNegativeDamping({ C, source }: Body, warn: (message: string) => void): void {
  if (!C) return;
  const dampings = Float64Array.from({ length: C.rows }, (_, i) => C.data[i * C.rows + i]);
  const floor = -ASYMMETRY * largestMagnitude(dampings);
  const row = dampings.findIndex((damping) => damping < floor);
  if (row < 0) return;
  warn(
    `${source}: the damping matrix C has ${brief(dampings[row])} on its diagonal in row ${row + 1}, which feeds energy in. ` +
      'Check its signs.',
  );
}

export function checkCbmap(cbmap: Body['cbmap'], size: number, source: string): void {
  if (cbmap.length !== size) {
    throw new InputError(
      `${source}: cbmap has the wrong size: ${counted(cbmap.length, 'row')} for ${counted(size, 'coordinate')}. ` +
        'Give each coordinate a node and a direction, or [0, 0] if it is modal.',
    );
  }
  const rowOfFreedom = new Map<string, number>();
  for (const [row, [node, direction]] of cbmap.entries()) {
    if (node === 0 && direction === 0) continue;
    if (!Number.isSafeInteger(node) || node < 1 || !DIRECTIONS[direction - 1]) {
      throw new InputError(
        `${source}: row ${row + 1} of cbmap is [${node}, ${direction}]. ` +
          'It must be a node id from 1 up and a direction from 1 to 6, or [0, 0] for a modal coordinate.',
      );
    }
    const freedom = `node ${node}, direction ${DIRECTIONS[direction - 1]}`;
    const earlier = rowOfFreedom.get(freedom);
    if (earlier) throw new InputError(`${source}: rows ${earlier} and ${row + 1} of cbmap are both ${freedom}.`);
    rowOfFreedom.set(freedom, row + 1);
  }
}

/** Refuses a repeated number or an unknown node. A node listed twice is kept once, or it would be loaded twice. */
export function checkNodesets(body: Body): Body {
  const boundary = new Set(body.cbmap.map(([node]) => node));
  const isKnown = (node: number): boolean =>
    node !== 0 && (boundary.has(node) || body.nodes.has(node) || (body.recovery?.has(node) ?? false));
  const numbers = new Set<number>();
  const nodesets = body.nodesets.map((nodeset) => {
    if (numbers.has(nodeset.number)) {
      throw new InputError(`${body.source}: two nodesets are numbered ${nodeset.number}.`);
    }
    numbers.add(nodeset.number);
    const unknown = nodeset.nodes.filter((node) => !isKnown(node));
    if (unknown.length > 0) {
      const nodes = `${unknown.length === 1 ? 'node' : 'nodes'} ${listed(unknown)}`;
      throw new InputError(`${body.source}: nodeset ${nodesetLabel(nodeset)} lists ${nodes}, which the body lacks.`);
    }
    return { ...nodeset, nodes: [...new Set(nodeset.nodes)] };
  });
  return { ...body, nodesets };
}
