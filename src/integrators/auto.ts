import type { System } from '../system/system.js';
import { type ExactSystem, prepareExact } from './exponential/exact-system.js';

export function autoChoice(system: System): { exact?: ExactSystem; reason: string } {
  if (system.bodies.some(({ relaxations }) => relaxations.length > 0)) return { reason: 'a body is viscoelastic' };
  if (system.elements.length > 80) return { reason: 'many' };
  return { exact: prepareExact(system), reason: 'few' };
}
