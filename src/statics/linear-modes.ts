import { fromRows, rowOf, transpose } from '../linalg/matrix.js';
import { symmetricEigen } from '../linalg/symmetric-eigen.js';
import { eliminateConstraints } from '../system/equations/constraints.js';
import { addPhysical, buildBasis, type ModalBasis, modalMatrix } from '../system/equations/modal-basis.js';
import type { System } from '../system/system.js';
import type { Tangent } from './tangent.js';

/** A mass-normalised mode of the undamped system. */
export interface LinearMode {
  /** ω², exactly 0 for a rigid mode. */
  readonly square: number;
  /** φᵀ C φ, which is 2 ζ ω. */
  readonly damping: number;
  /** Every coordinate of the system. */
  shape(): Float64Array;
}

/** Modes whose ω² agree to this are of one frequency. */
const REPEATED = 1e-9;

/** The modes of the system with the tangent in place of its elements, ascending. Massless directions are none. */
export function linearModes(system: System, { springs, dashpots }: Tangent): LinearMode[] {
  const basis = buildBasis(system, eliminateConstraints(system), springs);
  const dashpotRows = dashpots.map(({ row }) => row);
  const strokes = transpose(modalMatrix(basis, dashpotRows));
  const ofDashpots = (r: number, s: number): number =>
    dashpots.reduce((sum, { k }, d) => sum + k * rowOf(strokes, r)[d] * rowOf(strokes, s)[d], 0);

  return groupsOfOneFrequency(basis).flatMap((group) => {
    const damping = fromRows(group.map((r) => group.map((s) => bodyDamping(basis, r, s) + ofDashpots(r, s))));
    // Any mixture of modes of one frequency is a mode too. Those that the damping does not couple decay alone.
    const { values, vectors } = symmetricEigen(damping);
    return group.map((r, i) => ({
      square: basis.squares[r],
      damping: values[i],
      shape: () => mixture(system, basis, group, rowOf(vectors, i)),
    }));
  });
}

function groupsOfOneFrequency({ clusters, squares }: ModalBasis): number[][] {
  const ascending = clusters
    .flatMap(({ first, size, massless }) => Array.from({ length: size - massless }, (_, k) => first + k))
    .sort((r, s) => squares[r] - squares[s]);
  const groups: number[][] = [];
  for (const r of ascending) {
    const last = groups.at(-1);
    if (last && squares[r] - squares[last[0]] < REPEATED * squares[r]) last.push(r);
    else groups.push([r]);
  }
  return groups;
}

function bodyDamping({ clusters, damping }: ModalBasis, r: number, s: number): number {
  if (r === s) return damping[r];
  const cluster = clusters.find(({ first, size }) => [r, s].every((mode) => mode >= first && mode < first + size));
  return cluster?.coupledDamping ? rowOf(cluster.coupledDamping, r - cluster.first)[s - cluster.first] : 0;
}

function mixture(system: System, basis: ModalBasis, group: readonly number[], weights: Float64Array): Float64Array {
  const modal = new Float64Array(basis.size);
  for (const [k, r] of group.entries()) modal[r] = weights[k];
  const shape = new Float64Array(system.size);
  addPhysical(basis, modal, shape);
  return shape;
}
