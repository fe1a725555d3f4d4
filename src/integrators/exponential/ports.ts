import { dot, fromRows, type Matrix, rowOf, submatrix } from '../../linalg/matrix.js';
import { indicesBelow } from '../../lists.js';
import { type Equations, feedthrough } from '../../system/equations/equations.js';
import { denseRows, modalMatrix } from '../../system/equations/modal-basis.js';
import type { Element, PairElement } from '../../system/system.js';
import type { Channels } from '../channels.js';
import { elasticFrequencies } from '../frequencies.js';
import { type ComplexModes, type Dashpot, toBlockRows, WIDEST_SPREAD } from './complex-modes.js';

/** The stiffness that the exponential method takes into its linear part: a spring's, and a joint's while it is stuck. */
export function foldedStiffness(element: Element): number {
  if (element.kind !== 'pair') return 0;
  const { linear, stuckStiffness, usesNormalForce } = element.law;
  // A joint that takes its strength from a contact may never close.
  if (usesNormalForce) return 0;
  // Any positive stiffness puts a dashpot's two ends in one cluster, where its damping can be held.
  if (linear) return linear.k === 0 && linear.c > 0 ? Number.MIN_VALUE : linear.k;
  return stuckStiffness ?? 0;
}

/** For each element, whether the linear part holds the whole of it. */
export function findAbsorbed(equations: Equations): boolean[] {
  const { system, folded } = equations;
  const sources = new Set(system.elements.map((element) => element.kind === 'pair' && element.normalElement));
  // A faster dashpot stays a channel, and the rest leave room for each other.
  const fastest = 0.01 * WIDEST_SPREAD * (elasticFrequencies(equations)[0] ?? Infinity);
  return system.elements.map((element, e) => {
    const linear = element.kind === 'pair' && element.law.linear;
    if (!linear || linear.c < 0 || !(folded[e] > 0) || sources.has(e)) return false;
    if (linear.c === 0) return true;
    const row = modalMatrix(equations, element.rows).data;
    return linear.c * dot(row, row) <= fastest;
  });
}

export interface AbsorbedDashpot extends Dashpot {
  readonly interface: number;
  /** How far it moves with each moving boundary. */
  readonly feed: Float64Array;
}

export function findDashpots(equations: Equations, absorbed: readonly boolean[]): AbsorbedDashpot[] {
  const elements = equations.system.elements.filter(
    (element, e): element is PairElement => absorbed[e] && element.kind === 'pair' && element.law.linear?.c !== 0,
  );
  const rows = elements.map((element) => element.rows[0]);
  const [modal, feed] = [modalMatrix(equations, rows), feedthrough(equations, rows)];
  return elements.map((element, k) => ({
    c: element.law.linear?.c ?? 0,
    interface: element.interface,
    row: rowOf(modal, k),
    feed: rowOf(feed, k),
  }));
}

/** Where forces enter the blocks, and where motion is read from them. */
export interface Ports {
  /** A row for each channel's force, and then for each drive. */
  readonly inputs: Matrix;
  /** A row for each channel's displacement, and then for each drive's. */
  readonly displacements: Matrix;
  /** A row for the velocity of each channel whose law uses it, and of each dashpot. */
  readonly velocities: Matrix;
  readonly dashpots: Matrix;
}

export function formPorts(
  equations: Equations,
  modes: ComplexModes,
  channels: Channels,
  dashpots: readonly AbsorbedDashpot[],
): Ports {
  const { size, drives, system } = equations;
  const coupling = denseRows(channels.rows, size);
  const forces = fromRows([...rowsOf(coupling).map((row) => row.map((value) => -value)), ...rowsOf(drives)], size);
  for (const { c, row, feed } of dashpots) {
    for (const [k, share] of feed.entries()) {
      const ofVelocity = rowOf(forces, channels.count + system.loads.length + 3 * k + 1);
      for (let i = 0; i < size; i++) ofVelocity[i] -= c * share * row[i];
    }
  }
  return {
    inputs: toBlockRows(modes, forces, 'ofVelocity'),
    displacements: toBlockRows(modes, fromRows([...rowsOf(coupling), ...rowsOf(drives)], size), 'displacement'),
    velocities: toBlockRows(modes, submatrix(coupling, channels.rated, indicesBelow(size)), 'velocity'),
    dashpots: toBlockRows(
      modes,
      fromRows(
        dashpots.map(({ row }) => row),
        size,
      ),
      'velocity',
    ),
  };
}

function rowsOf(a: Matrix): Float64Array[] {
  return Array.from({ length: a.rows }, (_, r) => rowOf(a, r));
}
