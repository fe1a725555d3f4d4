import { InputError, type Warn } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { fromRows, largestMagnitude, type Matrix, zeros } from '../../linalg/matrix.js';
import { SparseCholesky } from '../../linalg/sparse/cholesky.js';
import {
  countBelow,
  lowestModes,
  type Pencil,
  SAME_EIGENVALUE,
  type SparseModes,
} from '../../linalg/sparse/lowest-modes.js';
import { repeatableRandom } from '../../linalg/sparse/random.js';
import { diagonalOf } from '../../linalg/sparse/sparse-matrix.js';
import { brief, counted } from '../../wording.js';
import { describeCoordinate } from '../coordinates.js';
import { frequencyOf } from '../natural-modes.js';
import type { SparseModel } from '../sparse-model.js';
import type { Ordered } from './ordered.js';
import { isStrainFree } from './round-off.js';

/** How many fixed-interface modes to keep: a count, or all below a frequency in Hz. */
export type ModeChoice = { readonly count: number } | { readonly frequency: number };

/** Factors the interior's stiffness, and refuses a boundary that does not hold it. */
export function heldInterior(model: SparseModel, interior: Ordered, roundOff: number): Pencil {
  const factor = SparseCholesky.of(interior.K, interior.fronts);
  const loose = typeof factor === 'number' ? factor : looseCoordinate(interior, factor, roundOff);
  if (typeof factor !== 'number' && loose === undefined) return { ...interior, factor };
  throw new InputError(
    `${model.source}: with the boundary held, the interior is still free to move, as at ${describeCoordinate(model, interior.order[loose ?? 0])}. ` +
      'Add boundary nodes: each separate piece needs some, and a solid needs three that are not on one line. ' +
      'A part that is very slender or soft can also be held too weakly for the digits of its matrix to show it.',
  );
}

/** Round-off can leave a mechanism's pivot positive. Inverse iteration finds the softest motion, whatever its mass. */
function looseCoordinate({ K }: Ordered, factor: SparseCholesky, roundOff: number): number | undefined {
  const random = repeatableRandom();
  const stiffness = diagonalOf(K);
  let motion: Float64Array = stiffness.map((k) => (random() - 0.5) / Math.sqrt(k));
  for (let pass = 0; pass < 3; pass++) {
    const scale = largestMagnitude(motion);
    motion = factor.solve(fromRows([motion.map((x, i) => (x / scale) * stiffness[i])])).data;
  }
  if (!isStrainFree(K, motion, roundOff)) return undefined;
  const largest = largestMagnitude(motion);
  return motion.findIndex((x) => Math.abs(x) === largest);
}

export function fixedInterfaceModes(pencil: Pencil, choice: ModeChoice, source: string, warn: Warn): SparseModes {
  const bound = 'frequency' in choice ? (2 * Math.PI * choice.frequency) ** 2 : undefined;
  const asked = 'count' in choice ? choice.count : countBelow(pencil, bound as number);
  const count = Math.min(asked, pencil.K.size);
  if (count > LIMITS.reducedModes) {
    throw new InputError(
      `${source}: that would keep ${count} modes, and the limit is ${LIMITS.reducedModes}. Ask for fewer, or for a lower frequency.`,
    );
  }
  const none: Matrix = zeros(0, pencil.K.size);
  const modes: SparseModes = count === 0 ? { squares: [], shapes: none } : lowestModes(pencil, count, bound);
  const { squares, next } = modes;
  if (squares.length < asked) {
    warn(`${source}: the interior has only ${counted(squares.length, 'mode')}, so all are kept.`);
  }
  if (bound !== undefined && count === 0) {
    warn(`${source}: no fixed-interface mode is that low, so the body has its static shapes only.`);
  }
  if (next !== undefined && next < squares[count - 1] * (1 + SAME_EIGENVALUE)) {
    warn(
      `${source}: modes ${count} and ${count + 1} are both at ${brief(frequencyOf(next))} Hz, and keeping one alone breaks the model's symmetry. Keep one more, or one fewer.`,
    );
  }
  return modes;
}
