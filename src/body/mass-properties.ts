import { dot, type Matrix, rowOf, times, zeros } from '../linalg/matrix.js';
import type { Vector3 } from '../vector3.js';
import { ORIGIN, vectorOf } from '../vector3.js';
import type { Body } from './body.js';

export interface MassProperties {
  /** The mass that moves with a rigid translation: the largest of `masses`. */
  readonly mass: number;
  /** Along x, y and z. They differ where the body lacks a direction, or is held in one. */
  readonly masses: Vector3;
  /** Absent where a node has no position, or the body moves along one axis only. */
  readonly centre?: Vector3;
  /** The tensor about the centre, by rows. Its off-diagonal terms are the negated products of inertia. */
  readonly inertia?: readonly Vector3[];
}

const AXES = [0, 1, 2] as const;

/**
 * Six rows: the coordinates in a unit translation along x, y and z, and in a unit turn about each axis through `about`.
 * The modal coordinates are zero, since constraint modes carry rigid motion. A node with no position lies at `about`.
 */
export function rigidMotions({ cbmap, nodes }: Body, about: Vector3 = ORIGIN): Matrix {
  const motions = zeros(6, cbmap.length);
  for (const [coordinate, [node, direction]] of cbmap.entries()) {
    if (node === 0) continue;
    rowOf(motions, direction - 1)[coordinate] = 1;
    const position = nodes.get(node);
    if (direction > 3 || !position) continue;
    const [next, last] = [direction % 3, (direction + 1) % 3];
    rowOf(motions, 3 + next)[coordinate] = position[last] - about[last];
    rowOf(motions, 3 + last)[coordinate] = about[next] - position[next];
  }
  return motions;
}

export function hasAllPositions({ cbmap, nodes }: Body): boolean {
  return cbmap.every(([node]) => node === 0 || nodes.has(node));
}

export function massProperties(body: Body): MassProperties {
  const first = rigidMass(body, ORIGIN);
  const masses = vectorOf((axis) => first[axis][axis]);
  const mass = Math.max(...masses);
  if (!hasAllPositions(body) || masses.filter((along) => along > 0).length < 2) return { mass, masses };

  // Each coordinate of the centre is the lever arm of the two translations across it.
  const centre = vectorOf((axis) => {
    const [next, last] = [(axis + 1) % 3, (axis + 2) % 3];
    return (first[next][3 + last] - first[last][3 + next]) / (masses[next] + masses[last]);
  });
  const central = rigidMass(body, centre);
  return { mass, masses, centre, inertia: AXES.map((i) => vectorOf((j) => central[3 + i][3 + j])) };
}

/** The strain energy of one row of `motions`, as a share of what it would be if none of its terms cancelled. */
export function strainRatio(K: Matrix, motions: Matrix, row: number): number {
  const motion = rowOf(motions, row);
  let [energy, scale] = [0, 0];
  for (let i = 0; i < K.rows; i++) {
    for (let j = 0; j < K.columns; j++) {
      const term = motion[i] * K.data[i * K.columns + j] * motion[j];
      energy += term;
      scale += Math.abs(term);
    }
  }
  return scale === 0 ? 0 : Math.abs(energy) / scale;
}

/** The six by six mass matrix of the rigid motions. */
function rigidMass(body: Body, about: Vector3): number[][] {
  const motions = rigidMotions(body, about);
  const rows = Array.from({ length: 6 }, (_, k) => rowOf(motions, k));
  return rows.map((row) => {
    const momentum = times(body.M, row);
    return rows.map((other) => dot(momentum, other));
  });
}
