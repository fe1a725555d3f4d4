import type { NaturalModes } from '../../body/natural-modes.js';
import {
  diagonal,
  identity,
  largestMagnitude,
  type Matrix,
  rowOf,
  submatrix,
  times,
  transposeTimes,
  zeros,
} from '../../linalg/matrix.js';
import { congruence, multiply } from '../../linalg/products.js';
import { symmetricEigen } from '../../linalg/symmetric-eigen.js';
import type { Row, System } from '../system.js';
import { type BodyGroup, type FoldedSpring, groupBodies, groupModes, isUntouched } from './clusters.js';
import type { Combination } from './constraints.js';
import { alignRigidModes, clearRigidRoundOff, projectDamping, pruneCoupling } from './modal-damping.js';

/** The modes of a group of bodies: rigid ones, elastic ones ascending, and then the massless directions. */
export interface Cluster extends BodyGroup {
  /** The index of its first mode. */
  readonly first: number;
  readonly size: number;
  readonly rigid: number;
  readonly massless: number;
  /** One mode a row, of unit mass, with a column for each of `coordinates`. */
  readonly shapes: Matrix;
  /** The whole modal damping matrix, where it is not diagonal. */
  readonly coupledDamping?: Matrix;
}

/** Coordinates in which the mass is the identity and the stiffness is diagonal. */
export interface ModalBasis {
  readonly size: number;
  readonly clusters: readonly Cluster[];
  /** ω² of each mode. */
  readonly squares: Float64Array;
  /** The diagonal of the modal damping matrix. */
  readonly damping: Float64Array;
  /** The rate at which the massless directions settle, or 0 if there are none. */
  readonly masslessRate: number;
}

/** Rows in modal coordinates. A panel holds the rows that touch one cluster, and that cluster's columns. */
export interface ModalRows {
  readonly count: number;
  readonly panels: readonly { readonly cluster: Cluster; readonly rows: readonly number[]; readonly values: Matrix }[];
}

/**
 * A massless direction is given just the mass and damping that make it settle this many times faster than the fastest
 * true mode moves. Every implicit method then takes it as an ordinary mode, and it lags by a millionth of a radian.
 */
const MASSLESS_RATE = 1e6;

export function buildBasis(
  system: System,
  terms: readonly Combination[],
  springs: readonly FoldedSpring[],
): ModalBasis {
  const groups = groupBodies(system, springs);
  const solutions = groups.map((group) => groupModes(group, terms));
  const rate = MASSLESS_RATE * fastestRate(system, solutions);
  const squares: number[] = [];
  const damping: number[] = [];
  const clusters = groups.map((group, g): Cluster => {
    const modes = solutions[g];
    let shapes = stack(modes.shapes, modes.massless);
    let C = projectDamping(group, modes, shapes, isUntouched(group, terms));
    const turn = modes.rigid > 1 ? alignRigidModes(group, shapes, C, modes.rigid) : undefined;
    if (turn) {
      [shapes, C] = [multiply(turn, shapes), congruence(turn, C)];
      clearRigidRoundOff(C, modes.rigid, modes.squares.length);
    }
    const first = squares.length;
    squares.push(...modes.squares);
    if (modes.massless.rows > 0) {
      const change = lendMass(C, modes.squares.length, rate);
      shapes = multiply(change.basis, shapes);
      C = change.damping;
      squares.push(...change.squares);
    }
    for (let r = 0; r < C.rows; r++) damping.push(C.data[r * C.rows + r]);
    const coupledDamping = pruneCoupling(C) ? C : undefined;
    const { bodies, coordinates, springs: own } = group;
    const { rigid, massless } = modes;
    return {
      bodies,
      coordinates,
      springs: own,
      first,
      size: shapes.rows,
      rigid,
      massless: massless.rows,
      shapes,
      coupledDamping,
    };
  });
  return {
    size: squares.length,
    clusters,
    squares: Float64Array.from(squares),
    damping: Float64Array.from(damping),
    masslessRate: rate,
  };
}

function stack(upper: Matrix, lower: Matrix): Matrix {
  if (lower.rows === 0) return upper;
  const result = zeros(upper.rows + lower.rows, upper.columns);
  result.data.set(upper.data);
  result.data.set(lower.data, upper.data.length);
  return result;
}

/** The highest natural frequency, or that of the stiffest spring on the largest mass where every mode is rigid. */
function fastestRate(system: System, solutions: readonly NaturalModes[]): number {
  if (solutions.every(({ massless }) => massless.rows === 0)) return 0;
  const stiffest = largestMagnitude(system.bodies.map(({ body }) => largestMagnitude(body.K.data)));
  const heaviest = largestMagnitude(system.bodies.map(({ body }) => largestMagnitude(body.M.data)));
  const highest = largestMagnitude(solutions.map(({ squares }) => largestMagnitude(squares)));
  return Math.sqrt(highest || (heaviest && stiffest / heaviest)) || 1;
}

/** Turns each massless direction, τ ẋ + x = f, into ((τ + 1/rate) s + 1)(s/rate + 1) x = f with unit mass. */
function lendMass(C: Matrix, massive: number, rate: number): { basis: Matrix; damping: Matrix; squares: number[] } {
  const n = C.rows;
  const indices = Array.from({ length: n - massive }, (_, k) => massive + k);
  const { values, vectors } = symmetricEigen(submatrix(C, indices, indices));
  const squares = Array.from(values, (time) => rate / (Math.max(time, 0) + 1 / rate));
  const basis = identity(n);
  for (const [k, r] of indices.entries()) {
    rowOf(basis, r).set(
      rowOf(vectors, k).map((value) => value * Math.sqrt(squares[k])),
      massive,
    );
  }
  const damping = congruence(basis, C);
  for (const [k, r] of indices.entries()) damping.data[r * n + r] = squares[k] * (Math.max(values[k], 0) + 2 / rate);
  return { basis, damping, squares };
}

/** Where each of the system's coordinates lies: its cluster, and its column in that cluster's shapes. */
function locate({ clusters }: ModalBasis): { cluster: number; column: number }[] {
  const places: { cluster: number; column: number }[] = [];
  for (const [cluster, { coordinates }] of clusters.entries()) {
    for (const [column, i] of coordinates.entries()) places[i] = { cluster, column };
  }
  return places;
}

export function projectRows(basis: ModalBasis, rows: readonly Row[]): ModalRows {
  const places = locate(basis);
  const touching = basis.clusters.map((): number[] => []);
  for (const [r, { indices }] of rows.entries()) {
    for (const c of new Set(indices.map((i) => places[i].cluster))) touching[c].push(r);
  }
  const panels = basis.clusters.map((cluster, c) => {
    const { shapes } = cluster;
    const values = zeros(touching[c].length, cluster.size);
    for (const [k, r] of touching[c].entries()) {
      for (const [j, i] of rows[r].indices.entries()) {
        if (places[i].cluster === c) addColumn(rowOf(values, k), rows[r].values[j], shapes, places[i].column);
      }
    }
    return { cluster, rows: touching[c], values };
  });
  return { count: rows.length, panels: panels.filter(({ values }) => values.data.length > 0) };
}

function addColumn(sum: Float64Array, factor: number, a: Matrix, column: number): void {
  for (let r = 0; r < sum.length; r++) sum[r] += factor * a.data[r * a.columns + column];
}

/** A cluster's whole modal damping matrix, without any element's dashpot. */
export function bodyDamping({ damping }: ModalBasis, { coupledDamping, first, size }: Cluster): Matrix {
  return coupledDamping ?? diagonal(damping.subarray(first, first + size));
}

/** The rows as one matrix, with a column for every mode. */
export function denseRows({ count, panels }: ModalRows, size: number): Matrix {
  const result = zeros(count, size);
  for (const { cluster, rows, values } of panels) {
    for (const [k, r] of rows.entries()) result.data.set(rowOf(values, k), r * size + cluster.first);
  }
  return result;
}

export function modalMatrix(basis: ModalBasis, rows: readonly Row[]): Matrix {
  return denseRows(projectRows(basis, rows), basis.size);
}

/** The modal forces of a force on each of the system's coordinates. */
export function modalForce({ size, clusters }: ModalBasis, force: Float64Array): Float64Array {
  const result = new Float64Array(size);
  for (const { first, shapes, coordinates } of clusters) {
    const own = coordinates.map((i) => force[i]);
    result.set(times(shapes, own), first);
  }
  return result;
}

/** Adds the motion of every coordinate that the modal amplitudes give. */
export function addPhysical({ clusters }: ModalBasis, modal: Float64Array, physical: Float64Array): void {
  for (const { first, size, shapes, coordinates } of clusters) {
    const own = transposeTimes(shapes, modal.subarray(first, first + size));
    for (let k = 0; k < own.length; k++) physical[coordinates[k]] += own[k];
  }
}
