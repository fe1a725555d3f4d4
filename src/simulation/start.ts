import type { Problem } from '../integrators/stepper.js';
import { transposeTimes } from '../linalg/matrix.js';
import { ElementSet, freshMemories } from '../system/element-set.js';
import { toModal } from '../system/equations.js';
import { rowTimes } from '../system/modal-basis.js';
import type { System } from '../system/system.js';
import type { Checkpoint } from './state.js';

/** The state before any step. Each element has come to its initial displacement in a straight line from zero. */
export function initialCheckpoint(system: System): Checkpoint {
  const { time, displacement, velocity } = system.initial;
  const memory = freshMemories(system.elements);
  const elements = new ElementSet(system.elements, memory);
  elements.u.set(elements.rows.map((row) => rowTimes(row, displacement)));
  elements.v.set(elements.rows.map((row) => rowTimes(row, velocity)));
  elements.point.t = time;
  elements.commit();
  const work = { external: 0, damping: 0, interfaces: new Float64Array(system.interfaces.length) };
  return { time, displacement, velocity, memory, relaxation: new Float64Array(0), work };
}

/** The checkpoint's motion in modal coordinates, given the drives' values at its time. */
export function modalStart(
  { equations, drives }: Problem,
  from: Checkpoint,
  values: Float64Array,
  settleMassless: boolean,
): { q: Float64Array; v: Float64Array } {
  const q = toModal(equations, from.displacement, drives.boundaryState(values, 0));
  const v = toModal(equations, from.velocity, drives.boundaryState(values, 1));
  if (!settleMassless) return { q, v };
  // With no mass and no damping, a direction has no state of its own: it follows the loads at once.
  const { clusters, squares, damping } = equations;
  const loads = transposeTimes(equations.drives, values);
  for (const { first, size, massless } of clusters) {
    for (let r = first + size - massless; r < first + size; r++) {
      if (damping[r] ** 2 <= 4.1 * squares[r]) q[r] = loads[r] / squares[r];
      v[r] = 0;
    }
  }
  return { q, v };
}
