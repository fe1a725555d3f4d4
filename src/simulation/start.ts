import { addMultiple } from '../linalg/matrix.js';
import { withOrigins } from '../statics/origins.js';
import { commitAt, restingPose, storedEnergy } from '../statics/preload.js';
import type { Pose } from '../statics/tangent.js';
import { freshMemories } from '../system/equations/element-set.js';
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
