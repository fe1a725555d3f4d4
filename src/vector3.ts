export type Vector3 = readonly [number, number, number];

/** Three unit vectors at right angles, in the global frame. */
export type Axes = readonly [Vector3, Vector3, Vector3];

export const ORIGIN: Vector3 = [0, 0, 0];

export const GLOBAL_AXES: Axes = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export function vectorOf(component: (axis: number) => number): Vector3 {
  return [component(0), component(1), component(2)];
}

export function difference(a: Vector3, b: Vector3): Vector3 {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function inner(a: Vector3, b: Vector3): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vector3, b: Vector3): Vector3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** The corners of the box around some positions. With none, both are the origin. */
export function boundsOf(positions: Iterable<Vector3>): { low: Vector3; high: Vector3 } {
  const low: [number, number, number] = [Infinity, Infinity, Infinity];
  const high: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (const position of positions) {
    for (let axis = 0; axis < 3; axis++) {
      low[axis] = Math.min(low[axis], position[axis]);
      high[axis] = Math.max(high[axis], position[axis]);
    }
  }
  return low[0] > high[0] ? { low: ORIGIN, high: ORIGIN } : { low, high };
}

/** The diagonal of that box. */
export function extentOf(positions: Iterable<Vector3>): number {
  const { low, high } = boundsOf(positions);
  return Math.hypot(...difference(high, low));
}
