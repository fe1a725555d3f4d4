import type { Memory } from '../elements/law.js';
import type { Warn } from '../errors.js';
import { addScaled, largestMagnitude, type Matrix, rowOf, transpose, zeros } from '../linalg/matrix.js';
import { symmetricEigen } from '../linalg/symmetric-eigen.js';
import type { FoldedSpring } from '../system/equations/clusters.js';
import { ElementSet, type Member, type PairMember } from '../system/equations/element-set.js';
import { combineRows, rowTimes } from '../system/rows.js';
import type { Row, System } from '../system/system.js';
import { withOrigins } from './origins.js';

/** A position of the system, with the elements' memories of the way there. */
export interface Pose {
  readonly time: number;
  readonly displacement: Float64Array;
  readonly memory: readonly Memory[];
  /** As `withOrigins` takes them. */
  readonly origins?: Float64Array;
}

/** The elements as linear springs and dashpots, each along one combination of coordinates. */
export interface Tangent {
  readonly springs: FoldedSpring[];
  /** Here `k` is the damping coefficient. */
  readonly dashpots: FoldedSpring[];
}

/** A motion this small, as a part of the displacement, tells the two sides of a kink apart. */
const NUDGE = 1e-13;
/** A plug-in's derivatives may come from differences, which are no better than this. */
const DIFFERENCE_ERROR = 1e-7;

/**
 * The elements' derivatives at rest in the pose. A loaded joint is softer onwards than backwards: `settled` asks for
 * the slope that a small vibration meets once it has turned back, and not that of the path so far.
 */
export function tangentAt(system: System, pose: Pose, settled: boolean, warn: Warn): Tangent {
  const set = new ElementSet(withOrigins(system, pose.origins).elements, pose.memory);
  set.u.set(set.rows.map((row) => rowTimes(row, pose.displacement)));
  set.point.t = pose.time;
  set.evaluate();
  const pairs = new Map(set.pairs.map((pair) => [pair.index, pair]));
  const tangent: Tangent = { springs: [], dashpots: [] };
  for (const member of set.members) {
    const [K, C] = [set.stiffness, set.damping].map((entries) => ownBlock(set, member, entries));
    const pair = pairs.get(member.index);
    if (pair) adjustPair(set, pair, settled, K, C);
    else if (!isSymmetric(K)) {
      warn(`${member.element.label}: its stiffness is unsymmetric. Its symmetric part is used.`);
    }
    tangent.springs.push(...principalSprings(K, member.element.rows));
    tangent.dashpots.push(...principalSprings(C, member.element.rows));
  }
  return tangent;
}

/** An element's derivatives with respect to its own channels. */
function ownBlock(set: ElementSet, { channel, element }: Member, entries: Float64Array): Matrix {
  const block = zeros(element.rows.length);
  for (let i = 0; i < block.rows; i++) {
    const first = set.rowStart[channel + i];
    for (let e = first; e < first + block.rows; e++) rowOf(block, i)[set.entryColumn[e] - channel] = entries[e];
  }
  return block;
}

function adjustPair(set: ElementSet, pair: PairMember, settled: boolean, K: Matrix, C: Matrix): void {
  const { law, channel, memory } = pair;
  // Smoothed friction is a very stiff dashpot at rest, which says nothing of a real vibration.
  if (law.friction) C.data.fill(0);
  const isEngaged = K.data.some((k) => k !== 0) || set.force.subarray(channel, channel + K.rows).some((f) => f !== 0);
  if (law.linearisedStiffness) {
    set.probe(pair);
    setIsotropic(K, law.linearisedStiffness(set.point, memory));
    if (!isEngaged && K.data[0] > 0 && law.touchesAt !== undefined) C.data[0] = dampingOnceClosed(set, pair);
  } else if (settled && isEngaged && law.initialMemory) {
    const slopes = law.planar ? [] : [-NUDGE, NUDGE].map((part) => stiffnessAt(set, pair, set.u[channel] * (1 + part)));
    if (law.stuckStiffness !== undefined) slopes.push(law.stuckStiffness);
    if (slopes.length > 0) setIsotropic(K, Math.max(...slopes));
  }
}

function setIsotropic(K: Matrix, k: number): void {
  K.data.fill(0);
  for (let i = 0; i < K.rows; i++) rowOf(K, i)[i] = k;
}

/** Also leaves the law's whole answer at `u` in the set's point. */
function stiffnessAt(set: ElementSet, pair: PairMember, u: number): number {
  const kept = set.u[pair.channel];
  set.u[pair.channel] = u;
  set.probe(pair);
  set.u[pair.channel] = kept;
  return set.point.stiffness;
}

function dampingOnceClosed(set: ElementSet, pair: PairMember): number {
  const { touchesAt, separation } = pair;
  stiffnessAt(set, pair, touchesAt - separation - NUDGE * (Math.abs(touchesAt) + Math.abs(separation) + NUDGE));
  return set.point.damping;
}

function isSymmetric(K: Matrix): boolean {
  return largestMagnitude(addScaled(K, -1, transpose(K)).data) <= 100 * DIFFERENCE_ERROR * largestMagnitude(K.data);
}

/** The block's symmetric part as uncoupled springs, along its eigenvectors. */
function principalSprings(block: Matrix, rows: readonly Row[]): FoldedSpring[] {
  const isDiagonal = block.data.every((value, k) => value === 0 || k % (block.rows + 1) === 0);
  if (isDiagonal) return rows.map((row, i) => ({ row, k: rowOf(block, i)[i] })).filter(({ k }) => k !== 0);
  const { values, vectors } = symmetricEigen(addScaled(block, 1, transpose(block)));
  const floor = DIFFERENCE_ERROR * largestMagnitude(values);
  return Array.from(values).flatMap((twice, i) => {
    const terms = rows.map((row, r) => [rowOf(vectors, i)[r], row] as const);
    return Math.abs(twice) > floor ? [{ row: combineRows(terms), k: twice / 2 }] : [];
  });
}
