import { freeModes, type NaturalModes } from '../../body/natural-modes.js';
import {
  addScaled,
  diagonal,
  identity,
  largestMagnitude,
  type Matrix,
  rowOf,
  submatrix,
  times,
  transpose,
  zeros,
} from '../../linalg/matrix.js';
import { congruence, multiplyTransposed } from '../../linalg/products.js';
import { symmetricEigen } from '../../linalg/symmetric-eigen.js';
import { indicesBelow } from '../../lists.js';
import type { PlacedBody } from '../system.js';
import type { BodyGroup, FoldedSpring } from './clusters.js';

/** Coupling below this part of the two modes' own damping changes no history by as much. */
const NEGLIGIBLE_COUPLING = 1e-7;
const ROUND_OFF = 1e-13;

/** The body's damping matrix in its own coordinates (the manual's 3.2.3). */
export function dampingMatrix({ body, damping }: PlacedBody): Matrix {
  if (damping.kind === 'matrix') return damping.C;
  if (damping.kind === 'proportional') {
    return addScaled(addScaled(zeros(body.M.rows), damping.alpha, body.M), damping.beta, body.K);
  }
  const { shapes, squares } = freeModes(body);
  const factor = multiplyTransposed(shapes, body.M);
  for (const [r, square] of squares.entries()) {
    const root = Math.sqrt(2 * damping.ratios[r] * Math.sqrt(square));
    const row = rowOf(factor, r);
    for (let j = 0; j < row.length; j++) row[j] *= root;
  }
  const columns = transpose(factor);
  return multiplyTransposed(columns, columns);
}

/** The columns of a group's shapes that belong to one of its bodies. */
export function bodyColumns(shapes: Matrix, coordinates: readonly number[], { body, first }: PlacedBody): Matrix {
  if (coordinates.length === body.cbmap.length) return shapes;
  const start = coordinates.indexOf(first);
  const rows = indicesBelow(shapes.rows);
  return submatrix(
    shapes,
    rows,
    body.cbmap.map((_, i) => start + i),
  );
}

/**
 * The bodies' damping in the coordinates of `shapes`: the group's modes, and then its massless directions.
 * `untouched` says that these are a lone body's free modes.
 */
export function projectDamping(group: BodyGroup, modes: NaturalModes, shapes: Matrix, untouched: boolean): Matrix {
  const { damping } = group.bodies[0];
  const alike = group.bodies.every(
    (other) => other.damping.kind === 'proportional' && JSON.stringify(other.damping) === JSON.stringify(damping),
  );
  const eachMode = (massive: (square: number, r: number) => number, massless: number): Matrix =>
    diagonal(
      Array.from({ length: shapes.rows }, (_, r) =>
        r < modes.squares.length ? massive(modes.squares[r], r) : massless,
      ),
    );

  if (damping.kind === 'modal' && untouched) {
    return eachMode((square, r) => 2 * damping.ratios[r] * Math.sqrt(square), 0);
  }
  if (damping.kind === 'proportional' && alike) {
    const result = eachMode((square) => damping.alpha + damping.beta * square, damping.beta);
    return damping.beta === 0 ? result : withoutSprings(result, damping.beta, group, shapes, modes.rigid);
  }
  let result = zeros(shapes.rows);
  for (const placed of group.bodies) {
    result = addScaled(result, 1, congruence(bodyColumns(shapes, group.coordinates, placed), dampingMatrix(placed)));
  }
  clearRigidRoundOff(result, modes.rigid, modes.squares.length);
  return result;
}

/** Folded springs are part of each mode's stiffness, but no part of the bodies' β K. */
function withoutSprings(C: Matrix, beta: number, group: BodyGroup, shapes: Matrix, rigid: number): Matrix {
  if (group.springs.length === 0) return C;
  const springs = modalSprings(group, shapes, ({ k }) => k);
  clearRigidRows(springs, rigid, Infinity);
  return addScaled(C, -beta, springs);
}

/** Bᵀ diag(strength) B for the group's folded springs, in the coordinates of `shapes`. */
function modalSprings(group: BodyGroup, shapes: Matrix, strength: (spring: FoldedSpring) => number): Matrix {
  const springs = group.springs.filter((spring) => strength(spring) !== 0);
  const [stretch, tension] = [zeros(shapes.rows, springs.length), zeros(shapes.rows, springs.length)];
  for (const [s, spring] of springs.entries()) {
    const dense = new Float64Array(shapes.columns);
    for (const [j, i] of spring.row.indices.entries()) dense[group.coordinates.indexOf(i)] += spring.row.values[j];
    for (const [r, value] of times(shapes, dense).entries()) {
      stretch.data[r * springs.length + s] = value;
      tension.data[r * springs.length + s] = strength(spring) * value;
    }
  }
  return multiplyTransposed(stretch, tension);
}

/**
 * The turn of the rigid modes among themselves after which no damping couples them, or undefined if none does now.
 * Those that nothing damps then stand apart, as the exponential method needs.
 */
export function alignRigidModes(group: BodyGroup, shapes: Matrix, C: Matrix, rigid: number): Matrix | undefined {
  const indices = indicesBelow(rigid);
  const rigidShapes = { ...shapes, rows: rigid, data: shapes.data.subarray(0, rigid * shapes.columns) };
  const among = addScaled(
    submatrix(C, indices, indices),
    1,
    modalSprings(group, rigidShapes, ({ c }) => c ?? 0),
  );
  if (!pruneCoupling(among)) return undefined;
  const { vectors } = symmetricEigen(among);
  const turn = identity(shapes.rows);
  for (const r of indices) rowOf(turn, r).set(rowOf(vectors, r));
  return turn;
}

/** Zeroes the damping of the rigid modes that have only round-off of the first `massive` modes' largest. */
export function clearRigidRoundOff(C: Matrix, rigid: number, massive: number): void {
  const largest = largestMagnitude(Array.from({ length: massive }, (_, r) => C.data[r * C.rows + r]));
  clearRigidRows(C, rigid, ROUND_OFF * largest);
}

function clearRigidRows({ rows: n, data }: Matrix, rigid: number, upTo: number): void {
  for (let r = 0; r < rigid; r++) {
    if (data[r * n + r] > upTo) continue;
    for (let j = 0; j < n; j++) data[r * n + j] = data[j * n + r] = 0;
  }
}

/** Zeroes the coupling that is negligible, and says whether any is left. */
export function pruneCoupling(C: Matrix): boolean {
  const n = C.rows;
  const roots = Float64Array.from({ length: n }, (_, r) => Math.sqrt(Math.abs(C.data[r * n + r])));
  let coupled = false;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) {
      const floor = NEGLIGIBLE_COUPLING * roots[i] * roots[j] + ROUND_OFF * Math.max(roots[i], roots[j]) ** 2;
      if (Math.abs(C.data[i * n + j]) > floor) coupled = true;
      else C.data[i * n + j] = C.data[j * n + i] = 0;
    }
  }
  return coupled;
}
