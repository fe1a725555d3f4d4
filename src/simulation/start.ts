import type { Problem } from '../integrators/stepper.js';
import { addMultiple, transposeTimes } from '../linalg/matrix.js';
import { withOrigins } from '../statics/origins.js';
import { commitAt, restingPose, storedEnergy } from '../statics/preload.js';
import type { Pose } from '../statics/tangent.js';
import { freshMemories } from '../system/equations/element-set.js';
import { toModal } from '../system/equations/equations.js';
import type { System } from '../system/system.js';
import type { Checkpoint } from './state.js';

/**
 * The state before any step. Each element has come to its initial displacement in a straight line, from zero or from
 * the preload's equilibrium.
 */
export function initialCheckpoint(system: System): Checkpoint {
  const { time, velocity, preload, disturbance } = system.initial;
  const { displacement, memory, origins }: Pose = preload
    ? restingPose(system)
    : { ...system.initial, memory: freshMemories(system.elements) };
  if (disturbance) addMultiple(displacement, 1, disturbance);
  const elements = commitAt(withOrigins(system, origins), memory, displacement, velocity);
  const preloadEnergy = preload && storedEnergy(elements);
  const work = { external: 0, damping: 0, interfaces: new Float64Array(system.interfaces.length) };
  return { time, displacement, velocity, memory, origins, preloadEnergy, relaxation: new Float64Array(0), work };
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
