import { InputError } from '../../errors.js';
import type { Row, System } from '../system.js';

/** A combination of coordinates. An index from `System.size` on stands for a moving boundary's displacement. */
export type Combination = Map<number, number>;

/** What is left of a tie below this part of its size only repeats the others. */
const REDUNDANT = 1e-9;

/**
 * Each coordinate in terms of those that stay free and of the moving boundaries, by Gaussian elimination of the ties.
 * A free coordinate stands for itself, and a fixed one for nothing.
 */
export function eliminateConstraints(system: System): Combination[] {
  const { size } = system;
  const terms = Array.from({ length: size }, (_, i): Combination => new Map([[i, 1]]));
  let moving = size;
  for (const { coordinates, motion } of system.boundaries) {
    for (const i of coordinates) terms[i] = new Map(motion ? [[moving, 1]] : []);
    if (motion) moving++;
  }
  for (const tie of system.ties) {
    const rest = substitute(tie, terms);
    const floor = REDUNDANT * Math.max(...tie.values.map(Math.abs));
    const kept = [...rest].filter(([, value]) => Math.abs(value) > floor);
    const free = kept.filter(([index]) => index < size);
    if (kept.length === 0) continue;
    if (free.length === 0) throw conflict(system, kept[0][0] - size);
    const pivot = free.reduce((a, b) => (Math.abs(b[1]) >= Math.abs(a[1]) ? b : a));
    eliminate(terms, kept, pivot);
  }
  return terms;
}

/** The row in terms of the free coordinates and the moving boundaries. */
export function substitute(row: Row, terms: readonly Combination[]): Combination {
  const result: Combination = new Map();
  for (const [k, i] of row.indices.entries()) {
    for (const [index, value] of terms[i]) result.set(index, (result.get(index) ?? 0) + row.values[k] * value);
  }
  return result;
}

function eliminate(terms: Combination[], tie: [number, number][], [pivot, pivotValue]: [number, number]): void {
  for (const combination of terms) {
    const share = combination.get(pivot);
    if (share === undefined) continue;
    combination.delete(pivot);
    for (const [index, value] of tie) {
      if (index !== pivot) combination.set(index, (combination.get(index) ?? 0) - (share * value) / pivotValue);
    }
  }
}

function conflict(system: System, moving: number): InputError {
  const { label } = system.boundaries.filter(({ motion }) => motion)[moving];
  return new InputError(
    `${system.path}: a tie joins ${label} to a coordinate that another boundary holds. ` +
      'Prescribe the motion on one side of the tie only.',
  );
}
