import type { Vector3 } from '../../body/body.js';
import { KeyError } from '../../errors.js';
import { dot } from '../../linalg/matrix.js';

/** The unit normal, first tangent and second tangent. */
export type Axes = readonly [Vector3, Vector3, Vector3];

export const GLOBAL_AXES: Axes = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** A tangent within this angle of the normal has lost too many digits to give a direction. */
const PARALLEL = 1e-6;
/** Round-off in a unit vector, which would couple a direction that the frame does not touch. */
const NOISE = 1e-14;

/** The manual's Eqs. 18 to 20. Without a tangent, the global axis furthest from the normal serves. */
export function frameOf(normal: Vector3, tangent?: Vector3): Axes {
  const first = unit(normal, 'normal');
  const sizes = first.map(Math.abs);
  const given = unit(tangent ?? GLOBAL_AXES[sizes.indexOf(Math.min(...sizes))], 'tangent');
  const across = difference(given, scaled(first, dot(given, first)));
  if (Math.hypot(...across) < PARALLEL) {
    throw new KeyError('tangent', 'tangent is parallel to normal. Give a direction in the surface.');
  }
  const second = unit(across, 'tangent');
  return [first, second, unit(cross(first, second), 'tangent')];
}

export function difference(a: Vector3, b: Vector3): Vector3 {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

function scaled(a: Vector3, factor: number): Vector3 {
  return [a[0] * factor, a[1] * factor, a[2] * factor];
}

function cross(a: Vector3, b: Vector3): Vector3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

function unit(a: Vector3, key: string): Vector3 {
  const length = Math.hypot(...a);
  if (!(length > 0 && Number.isFinite(length)))
    throw new KeyError(key, `${key} must be a direction, so it needs a length.`);
  const [x, y, z] = a.map((value) => (Math.abs(value) < NOISE * length ? 0 : value / length));
  return [x, y, z];
}
