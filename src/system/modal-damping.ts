import { freeModes, type NaturalModes } from '../body/natural-modes.js';
import {
  addScaled,
  diagonal,
  largestMagnitude,
  type Matrix,
  rowOf,
  submatrix,
  times,
  transpose,
  zeros,
} from '../linalg/matrix.js';
import { congruence, multiplyTransposed } from '../linalg/products.js';
import type { BodyGroup } from './clusters.js';
import type { PlacedBody } from './system.js';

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
  const rows = Array.from({ length: shapes.rows }, (_, r) => r);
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

  if (damping.kind === 'modal' && untouched)
    return eachMode((square, r) => 2 * damping.ratios[r] * Math.sqrt(square), 0);
  if (damping.kind === 'proportional' && alike) {
    const result = eachMode((square) => damping.alpha + damping.beta * square, damping.beta);
    return damping.beta === 0 ? result : withoutSprings(result, damping.beta, group, shapes, modes.rigid);
  }
  let result = zeros(shapes.rows);
  for (const placed of group.bodies) {
    result = addScaled(result, 1, congruence(bodyColumns(shapes, group.coordinates, placed), dampingMatrix(placed)));
  }
  clearRigidRoundOff(result, modes);
  return result;
}

/** Folded springs are part of each mode's stiffness, but no part of the bodies' β K. */
function withoutSprings(C: Matrix, beta: number, group: BodyGroup, shapes: Matrix, rigid: number): Matrix {
  if (group.springs.length === 0) return C;
  const stretch = zeros(shapes.rows, group.springs.length);
  const tension = zeros(shapes.rows, group.springs.length);
  for (const [s, { row, k }] of group.springs.entries()) {
    const dense = new Float64Array(shapes.columns);
    for (const [j, i] of row.indices.entries()) dense[group.coordinates.indexOf(i)] += row.values[j];
    const modal = times(shapes, dense);
    for (let r = rigid; r < shapes.rows; r++) {
      stretch.data[r * stretch.columns + s] = modal[r];
      tension.data[r * stretch.columns + s] = k * modal[r];
    }
  }
  return addScaled(C, -beta, multiplyTransposed(stretch, tension));
}

function clearRigidRoundOff(C: Matrix, { rigid, squares }: NaturalModes): void {
  const n = C.rows;
  const largest = largestMagnitude(squares.map((_, r) => C.data[r * n + r]));
  for (let r = 0; r < rigid; r++) {
    if (C.data[r * n + r] > ROUND_OFF * largest) continue;
    for (let j = 0; j < n; j++) C.data[r * n + j] = C.data[j * n + r] = 0;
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
