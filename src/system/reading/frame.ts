import { KeyError } from '../../errors.js';
import type { Vector3 } from '../../vector3.js';
import { type Axes, cross, GLOBAL_AXES, inner, vectorOf } from '../../vector3.js';

/** A tangent within this angle of the normal has lost too many digits to give a direction. */
const PARALLEL = 1e-6;
/** Round-off in a unit vector, which would couple a direction that the frame does not touch. */
const NOISE = 1e-14;

/**
 * The unit normal, first tangent and second tangent, by the manual's Eqs. 18 to 20. Without a tangent, the global axis
 * furthest from the normal serves.
 */
export function frameOf(normal: Vector3, tangent?: Vector3): Axes {
  const first = unit(normal, 'normal');
  const sizes = first.map(Math.abs);
  const given = unit(tangent ?? GLOBAL_AXES[sizes.indexOf(Math.min(...sizes))], 'tangent');
  const along = inner(given, first);
  const across = vectorOf((k) => given[k] - first[k] * along);
  if (Math.hypot(...across) < PARALLEL) {
    throw new KeyError('tangent', 'tangent is parallel to normal. Give a direction in the surface.');
  }
  const second = unit(across, 'tangent');
  return [first, second, unit(cross(first, second), 'tangent')];
}

function unit(a: Vector3, key: string): Vector3 {
  const length = Math.hypot(...a);
  if (!(length > 0 && Number.isFinite(length))) {
    throw new KeyError(key, `${key} must be a direction, so it needs a length.`);
  }
  return vectorOf((k) => (Math.abs(a[k]) < NOISE * length ? 0 : a[k] / length));
}
