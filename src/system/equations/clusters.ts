import { freeModes, type NaturalModes, naturalModes } from '../../body/natural-modes.js';
import { type Matrix, zeros } from '../../linalg/matrix.js';
import type { PlacedBody, Row, System } from '../system.js';
import { type Combination, substitute } from './constraints.js';

/** An element's constant stiffness, taken into the linear part. */
export interface FoldedSpring {
  readonly row: Row;
  readonly k: number;
  /** Its dashpot, which the modes leave out. */
  readonly c?: number;
}

/** Bodies that ties or folded springs join, which share one eigenproblem. */
export interface BodyGroup {
  readonly bodies: readonly PlacedBody[];
  /** The system's coordinates that they have, ascending. */
  readonly coordinates: readonly number[];
  readonly springs: readonly FoldedSpring[];
}

export function groupBodies(system: System, springs: readonly FoldedSpring[]): BodyGroup[] {
  const owner = system.bodies.flatMap(({ body }, b) => body.cbmap.map(() => b));
  const leader = system.bodies.map((_, b) => b);
  const leaderOf = (b: number): number => (leader[b] === b ? b : leaderOf(leader[b]));
  for (const { indices } of [...system.ties, ...springs.map(({ row }) => row)]) {
    const leaders = [...new Set(indices.map((i) => leaderOf(owner[i])))];
    for (const b of leaders) leader[b] = Math.min(...leaders);
  }
  return [...new Set(leader.map(leaderOf))].map((first) => {
    const bodies = system.bodies.filter((_, b) => leaderOf(b) === first);
    return {
      bodies,
      coordinates: bodies.flatMap((placed) => placed.body.cbmap.map((_, i) => placed.first + i)),
      springs: springs.filter(({ row }) => row.indices.length > 0 && leaderOf(owner[row.indices[0]]) === first),
    };
  });
}

/** A lone body with nothing attached, whose modes are `freeModes`. */
export function isUntouched({ bodies, coordinates, springs }: BodyGroup, terms: readonly Combination[]): boolean {
  return bodies.length === 1 && springs.length === 0 && coordinates.every((i) => terms[i].has(i));
}

interface KeptModes {
  readonly matrices: readonly Matrix[];
  readonly signature: string;
  readonly modes: NaturalModes;
}

/** The last few solutions for each leading body, which a sweep meets again at every point. */
const kept = new WeakMap<Matrix, KeptModes[]>();
const MOST_KEPT = 4;

/** The group's modes under its constraints, with a column for each of its coordinates. */
export function groupModes(group: BodyGroup, terms: readonly Combination[]): NaturalModes {
  if (isUntouched(group, terms)) return freeModes(group.bodies[0].body);
  const matrices = group.bodies.flatMap(({ body }) => [body.K, body.M]);
  const signature = JSON.stringify([group.coordinates.map((i) => [...terms[i]]), group.springs]);
  const earlier = kept.get(matrices[0]) ?? [];
  const found = earlier.find(
    (entry) => entry.signature === signature && entry.matrices.every((a, k) => a === matrices[k]),
  );
  if (found) return found.modes;
  const modes = solveGroup(group, terms);
  kept.set(matrices[0], [{ matrices, signature, modes }, ...earlier].slice(0, MOST_KEPT));
  return modes;
}

/** Terms as pairs of a free coordinate's number within the group and its factor. */
type Reduced = [index: number, value: number][];

function solveGroup({ bodies, coordinates, springs }: BodyGroup, terms: readonly Combination[]): NaturalModes {
  const numbers = new Map(coordinates.filter((i) => terms[i].has(i)).map((i, k) => [i, k]));
  const reduce = (combination: Combination): Reduced =>
    [...combination].flatMap(([i, value]): Reduced => (numbers.has(i) ? [[numbers.get(i) as number, value]] : []));
  const K = zeros(numbers.size);
  const M = zeros(numbers.size);
  for (const { body, first } of bodies) {
    const own = body.cbmap.map((_, i) => reduce(terms[first + i]));
    addReduced(K, body.K, own);
    addReduced(M, body.M, own);
  }
  for (const { row, k } of springs) {
    addReduced(K, { rows: 1, columns: 1, data: Float64Array.of(k) }, [reduce(substitute(row, terms))]);
  }
  const subject = `${bodies.length > 1 ? 'bodies' : 'body'} ${bodies.map(({ name }) => `"${name}"`).join(', ')}`;
  const modes = naturalModes(K, M, subject);
  const all = coordinates.map((i) => reduce(terms[i]));
  return { ...modes, shapes: expand(modes.shapes, all), massless: expand(modes.massless, all) };
}

/** sum += Tᵀ a T, where row i of T is `rows[i]`. */
function addReduced(sum: Matrix, a: Matrix, rows: readonly Reduced[]): void {
  const from = Int32Array.from(rows.flatMap((row, i) => row.map(() => i)));
  const to = Int32Array.from(rows.flat(), ([index]) => index);
  const values = Float64Array.from(rows.flat(), ([, value]) => value);
  for (let p = 0; p < from.length; p++) {
    const source = from[p] * a.columns;
    const target = to[p] * sum.columns;
    for (let r = 0; r < from.length; r++) sum.data[target + to[r]] += values[p] * values[r] * a.data[source + from[r]];
  }
}

/** shapes Tᵀ. */
function expand(shapes: Matrix, rows: readonly Reduced[]): Matrix {
  const result = zeros(shapes.rows, rows.length);
  for (const [i, row] of rows.entries()) {
    for (const [index, value] of row) {
      for (let r = 0; r < shapes.rows; r++) {
        result.data[r * rows.length + i] += value * shapes.data[r * shapes.columns + index];
      }
    }
  }
  return result;
}
