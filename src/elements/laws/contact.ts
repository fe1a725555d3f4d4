// What the contact laws share. Each works with the depth δ = L − x and a push, and its force is minus the push.
import type { KeySpec, KeySpecs } from '../../keys.js';
import type { Point } from '../law.js';

export const LENGTH_KEY: KeySpec = { description: 'the separation x at which contact begins', default: 0 };

export const SPHERE_KEYS: KeySpecs = {
  E: { description: 'effective elastic modulus, D-5', above: 0 },
  R: { description: 'effective radius of curvature, D-6', above: 0 },
};

export const DAMPING_KEYS: KeySpecs = {
  alpha: { description: 'Hunt-Crossley damping, in time per length', min: 0, default: 0 },
  c: { description: 'a dashpot that acts while in contact', min: 0, default: 0 },
};

/** The coefficient of δ^1.5 in D-7. */
export function hertzCoefficient(E: number, R: number): number {
  return (4 / 3) * E * Math.sqrt(R);
}

/** Whether the contact is closed or just touches, allowing for round-off in x. */
export function touches(point: Point, length: number): boolean {
  return point.x - length <= 1e-12 * (Math.abs(length) + Math.abs(point.u));
}

/** Turns the elastic answer of a closed contact into push (1 + α δ') + c δ', or nothing where that would pull. */
export function addContactDamping(point: Point, alpha: number, c: number): void {
  const damping = c - alpha * point.force;
  const force = point.force + damping * point.v;
  if (force > 0) {
    point.force = 0;
    point.stiffness = 0;
    return;
  }
  point.force = force;
  point.stiffness *= 1 - alpha * point.v;
  point.damping = damping;
}
