import { type Block, blockDiagonalise } from '../../linalg/block-diagonal.js';
import { even } from '../../linalg/kernels.js';
import {
  addScaled,
  fromRows,
  largestMagnitude,
  type Matrix,
  rowOf,
  submatrix,
  transpose,
  zeros,
} from '../../linalg/matrix.js';
import { multiplyTransposed } from '../../linalg/products.js';
import { indicesBelow } from '../../lists.js';
import type { Equations } from '../../system/equations/equations.js';
import { bodyDamping, type Cluster } from '../../system/equations/modal-basis.js';
import { clearRigidRoundOff, pruneCoupling } from '../../system/equations/modal-damping.js';

/** Modes that damping couples, and the blocks that take their places. Its columns are each block's two entries in turn. */
export interface CoupledSet {
  readonly modes: readonly number[];
  /** Each mode's displacement, and its velocity, from the blocks' entries. */
  readonly displacement: Matrix;
  readonly velocity: Matrix;
  /** The reverse: the entries for each mode's unit displacement, and for its unit velocity. */
  readonly ofDisplacement: Matrix;
  readonly ofVelocity: Matrix;
  /** The bodies' own damping among the modes. */
  readonly damping: Matrix;
}

/**
 * The linear part as ẋ = A x with A in 2 × 2 blocks, one in the place of each mode. A mode that damping couples to no
 * other is its own block (scale q, v), whether rigid, critically damped or neither. The rest give complex modes.
 */
export interface ComplexModes {
  /** How many blocks a vector has room for. It holds every block's first entry, and then every second one. */
  readonly room: number;
  readonly blocks: readonly Block[];
  /** For each mode that is its own block, the scale of its displacement; otherwise 0. */
  readonly scales: Float64Array;
  readonly sets: readonly CoupledSet[];
  /** How far the change of coordinates can magnify an error. */
  readonly condition: number;
}

/** A dashpot that joins the linear part: its coefficient, and its row in modal coordinates. */
export interface Dashpot {
  readonly c: number;
  readonly row: Float64Array;
}

/** Where two complex modes coincide, the damping is changed by these parts of itself to part them. */
const NUDGES = [0, 1e-8, 1e-7];
const WORST_CONDITION = 1e5;
/** A rate of decay this many times a set's lowest frequency, as a dashpot on a massless node has, drowns it in round-off. */
export const WIDEST_SPREAD = 1e9;

/** The sets of modes that damping couples, each with its whole damping matrix, and the damping of every mode alone. */
export function coupledDamping(
  equations: Equations,
  dashpots: readonly Dashpot[],
): { own: Float64Array; sets: { modes: number[]; C: Matrix }[] } {
  const own = equations.damping.slice();
  const sets = equations.clusters.flatMap((cluster) => {
    const { first, size } = cluster;
    const rows = dashpots.map(({ c, row }) => row.slice(first, first + size).map((value) => value * Math.sqrt(c)));
    const columns = transpose(
      fromRows(
        rows.filter((row) => row.some((value) => value !== 0)),
        size,
      ),
    );
    if (!cluster.coupledDamping && columns.columns === 0) return [];
    const C = addScaled(bodyDamping(equations, cluster), 1, multiplyTransposed(columns, columns));
    clearRigidRoundOff(C, cluster.rigid, size - cluster.massless);
    pruneCoupling(C);
    for (let r = 0; r < size; r++) own[first + r] = C.data[r * size + r];
    return connectedSets(C).map((members) => ({
      modes: members.map((r) => first + r),
      C: submatrix(C, members, members),
    }));
  });
  return { own, sets };
}

/** Undefined where the complex modes cannot be told apart. */
export function findComplexModes(
  equations: Equations,
  damping: ReturnType<typeof coupledDamping>,
): ComplexModes | undefined {
  const { squares } = equations;
  const scales = squares.map((square) => Math.sqrt(square) || 1);
  const blocks = Array.from(scales, (scale, i): Block => [0, scale, -squares[i] / scale, -damping.own[i]]);
  const sets: CoupledSet[] = [];
  let condition = 1;
  for (const { modes, C } of damping.sets) {
    const solved = solveSet(
      modes.map((i) => squares[i]),
      C,
    );
    if (!solved) return undefined;
    const cluster = equations.clusters.findLast(({ first }) => first <= modes[0]) as Cluster;
    const members = modes.map((i) => i - cluster.first);
    sets.push({ ...solved, modes, damping: submatrix(bodyDamping(equations, cluster), members, members) });
    condition = Math.max(condition, solved.condition);
    for (const [k, i] of modes.entries()) [blocks[i], scales[i]] = [solved.blocks[k], 0];
  }
  return { room: even(equations.size), blocks, scales, sets, condition };
}

/** The sets of two or more indices that a matrix's entries join, each ascending. */
function connectedSets({ rows: n, data }: Matrix): number[][] {
  const seen = new Uint8Array(n);
  const sets: number[][] = [];
  for (let start = 0; start < n; start++) {
    if (seen[start]++) continue;
    const members = [start];
    for (const i of members) {
      for (let j = 0; j < n; j++) {
        if (seen[j] || data[i * n + j] === 0) continue;
        seen[j] = 1;
        members.push(j);
      }
    }
    if (members.length > 1) sets.push(members.sort((a, b) => a - b));
  }
  return sets;
}

type SolvedSet = Omit<CoupledSet, 'modes' | 'damping'> & { blocks: readonly Block[]; condition: number };

/** In the coordinates (Ω q, v) the matrix is nearly antisymmetric, so its complex modes are nearly orthogonal. */
function solveSet(squares: readonly number[], C: Matrix): SolvedSet | undefined {
  const k = squares.length;
  const fastest = largestMagnitude(C.data);
  if (squares.some((square) => square > 0 && fastest > WIDEST_SPREAD * Math.sqrt(square))) return undefined;
  const scales = squares.map((square, r) => Math.sqrt(square) || Math.abs(C.data[r * k + r]) || 1);
  for (const nudge of NUDGES) {
    const state = zeros(2 * k);
    for (let r = 0; r < k; r++) {
      rowOf(state, r)[k + r] = scales[r];
      rowOf(state, k + r)[r] = -squares[r] / scales[r];
      for (let j = 0; j < k; j++) rowOf(state, k + r)[k + j] = -(1 + nudge) * C.data[r * k + j];
    }
    const form = blockDiagonalise(state);
    const condition = form ? largestMagnitude(form.inverse.data) : Infinity;
    if (!form || !(condition < WORST_CONDITION)) continue;
    const forward = transpose(form.basis);
    return {
      blocks: form.blocks,
      condition,
      displacement: scaledRows(
        forward,
        0,
        scales.map((scale) => 1 / scale),
      ),
      velocity: scaledRows(
        forward,
        k,
        scales.map(() => 1),
      ),
      ofDisplacement: scaledRows(form.inverse, 0, scales),
      ofVelocity: scaledRows(
        form.inverse,
        k,
        scales.map(() => 1),
      ),
    };
  }
  return undefined;
}

function scaledRows(a: Matrix, first: number, factors: readonly number[]): Matrix {
  const result = zeros(factors.length, a.columns);
  for (const [r, factor] of factors.entries()) {
    for (let j = 0; j < a.columns; j++) result.data[r * a.columns + j] = factor * a.data[(first + r) * a.columns + j];
  }
  return result;
}

/** Rows over the modes, as rows over the blocks' entries, by one of the four maps of a `CoupledSet`. */
export function toBlockRows(
  modes: ComplexModes,
  rows: Matrix,
  map: 'displacement' | 'velocity' | 'ofDisplacement' | 'ofVelocity',
): Matrix {
  const { room, scales } = modes;
  const result = zeros(rows.rows, 2 * room);
  for (let r = 0; r < rows.rows; r++) {
    const [from, to] = [rowOf(rows, r), rowOf(result, r)];
    for (let i = 0; i < scales.length; i++) {
      if (scales[i] === 0) continue;
      if (map === 'displacement') to[i] = from[i] / scales[i];
      else if (map === 'ofDisplacement') to[i] = from[i] * scales[i];
      else to[room + i] = from[i];
    }
  }
  const every = indicesBelow(rows.rows);
  for (const set of modes.sets) {
    const mapped = multiplyTransposed(submatrix(rows, every, set.modes), transpose(set[map]));
    for (const r of every) {
      const [from, to] = [rowOf(mapped, r), rowOf(result, r)];
      for (let k = 0; k < from.length; k++) to[(k % 2) * room + set.modes[k >> 1]] = from[k];
    }
  }
  return result;
}
