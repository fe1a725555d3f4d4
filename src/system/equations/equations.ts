import { dot, fromRows, type Matrix, rowOf, times, transposeTimes, zeros } from '../../linalg/matrix.js';
import { dashpotOf } from '../lookup.js';
import { rowTimes } from '../rows.js';
import type { Element, PlacedBody, Row, System } from '../system.js';
import type { FoldedSpring } from './clusters.js';
import { eliminateConstraints } from './constraints.js';
import { addPhysical, buildBasis, type ModalBasis, modalForce, modalMatrix } from './modal-basis.js';
import { dampingMatrix } from './modal-damping.js';

/**
 * The system in modal coordinates η, where the motion is q = Φᵀ η + Ψᵀ x for the moving boundaries' displacements x:
 *
 *   η̈ + C η̇ + Ω² η = Pᵀ f(t) − Bᵀ g
 *
 * The drives f are the loads, and then x, ẋ and ẍ of each moving boundary (the manual's Eq. 12). The elements' forces
 * g are less whatever stiffness is folded into Ω².
 */
export interface Equations extends ModalBasis {
  readonly system: System;
  /** For each element, the stiffness that Ω² holds. */
  readonly folded: readonly number[];
  /** P: a row for each drive. */
  readonly drives: Matrix;
  /** Ψ: for each moving boundary, the motion of every coordinate that follows it. */
  readonly followers: Matrix;
  /** Ψ M Ψᵀ, Ψ C Ψᵀ and Ψ K Ψᵀ, which the energy ledger needs. */
  readonly boundary: { readonly M: Matrix; readonly C: Matrix; readonly K: Matrix };
}

export function buildEquations(system: System, fold: (element: Element) => number = () => 0): Equations {
  const folded = system.elements.map(fold);
  const springs = system.elements.flatMap((element, e) => {
    const c = dashpotOf(element);
    return folded[e] > 0 ? element.rows.map((row) => ({ row, k: folded[e], c })) : [];
  });
  const terms = eliminateConstraints(system);
  const basis = buildBasis(system, terms, springs);
  const loadRows = system.loads.map(({ row }) => row);
  const loads = modalMatrix(basis, loadRows);
  const drives = system.loads.map((_, l) => rowOf(loads, l));

  const motions = system.boundaries.flatMap(({ motion }) => motion ?? []);
  const dampers = new Map(motions.length > 0 ? system.bodies.map((placed) => [placed, dampingMatrix(placed)]) : []);
  const stiffness = (q: Float64Array): Float64Array => stiffnessForce(system, springs, q);
  const followers = motions.map((motion, k) => {
    const follower = Float64Array.from(terms, (combination) => combination.get(system.size + k) ?? 0);
    // With the static deflection in Ψ, η is the elastic motion alone, however far the boundary carries the structure.
    // That takes x, v and a to be each other's derivatives.
    if (!motion.independentColumns) {
      const deflection = modalForce(basis, stiffness(follower)).map((f, r) =>
        basis.squares[r] > 0 ? -f / basis.squares[r] : 0,
      );
      addPhysical(basis, deflection, follower);
    }
    return follower;
  });
  const forces = {
    K: followers.map(stiffness),
    C: followers.map((q) => bodyForce(system, (placed) => dampers.get(placed) as Matrix, q)),
    M: followers.map((q) => bodyForce(system, ({ body }) => body.M, q)),
  };
  for (const [k, motion] of motions.entries()) {
    const [byX, byV, byA] = [forces.K, forces.C, forces.M].map((force) => modalForce(basis, force[k]).map((f) => -f));
    drives.push(motion.independentColumns ? byX : byX.fill(0), byV, byA);
  }
  const gram = (force: Float64Array[]): Matrix => fromRows(force.map((f) => followers.map((q) => dot(f, q))));
  return {
    size: basis.size,
    clusters: basis.clusters,
    squares: basis.squares,
    damping: basis.damping,
    masslessRate: basis.masslessRate,
    system,
    folded,
    drives: fromRows(drives, basis.size),
    followers: fromRows(followers, system.size),
    boundary: { M: gram(forces.M), C: gram(forces.C), K: gram(forces.K) },
  };
}

/** The block-diagonal matrix of Eq. 8, times q. */
function bodyForce(system: System, matrixOf: (placed: PlacedBody) => Matrix, q: Float64Array): Float64Array {
  const force = new Float64Array(system.size);
  for (const placed of system.bodies) force.set(times(matrixOf(placed), q.subarray(placed.first)), placed.first);
  return force;
}

function stiffnessForce(system: System, springs: readonly FoldedSpring[], q: Float64Array): Float64Array {
  const force = bodyForce(system, ({ body }) => body.K, q);
  for (const { row, k } of springs) {
    const tension = k * rowTimes(row, q);
    for (const [j, i] of row.indices.entries()) force[i] += tension * row.values[j];
  }
  return force;
}

/** For each row, how far it moves with each moving boundary while η stands still. */
export function feedthrough({ followers }: Equations, rows: readonly Row[]): Matrix {
  const result = zeros(rows.length, followers.rows);
  for (let k = 0; k < followers.rows; k++) {
    for (const [r, row] of rows.entries()) result.data[r * followers.rows + k] = rowTimes(row, rowOf(followers, k));
  }
  return result;
}

/** Every coordinate's displacement or velocity, from the modes' and the moving boundaries'. */
export function toPhysical(equations: Equations, modal: Float64Array, boundary: ArrayLike<number>): Float64Array {
  const physical = transposeTimes(equations.followers, boundary);
  addPhysical(equations, modal, physical);
  return physical;
}

/** The reverse of `toPhysical`: a projection by mass, and by stiffness for the directions that have none. */
export function toModal(equations: Equations, physical: Float64Array, boundary: ArrayLike<number>): Float64Array {
  const { system, clusters, squares } = equations;
  const followed = transposeTimes(equations.followers, boundary);
  const own = physical.map((value, i) => value - followed[i]);
  if (own.every((value) => value === 0)) return new Float64Array(equations.size);
  const momentum = bodyForce(system, ({ body }) => body.M, own);
  const modal = modalForce(equations, momentum);
  if (clusters.every(({ massless }) => massless === 0)) return modal;
  const springs = clusters.flatMap((cluster) => cluster.springs);
  const byStiffness = modalForce(equations, stiffnessForce(system, springs, own));
  for (const { first, size, massless } of clusters) {
    for (let r = first + size - massless; r < first + size; r++) modal[r] = byStiffness[r] / squares[r];
  }
  return modal;
}
