/** The energy's slope along a line, at a distance. Only slopes are used, since friction has no energy to compare. */
type Slope = (distance: number) => number;

/** A point is near enough to the line's lowest where this part of the first slope is left. */
const LEVEL = 0.1;
const MOST_HALVINGS = 200;

/** How much of a Newton step to take: all of it, unless that climbs well past the lowest point. */
export function shorten(slope: Slope, first: number): number {
  return slope(1) <= -LEVEL * first ? 1 : bisect(slope, first, 0, 1);
}

/** The first lowest point between 0 and 1, sought outwards from very near, or undefined if it is all downhill. */
export function firstLowest(slope: Slope, first: number): number | undefined {
  for (let near = 0, far = 4 ** -30; far <= 1; near = far, far *= 4) {
    if (!(slope(far) < 0)) return bisect(slope, first, near, far);
  }
  return undefined;
}

function bisect(slope: Slope, first: number, downhill: number, uphill: number): number {
  let [low, high] = [downhill, uphill];
  for (let k = 0; k < MOST_HALVINGS && high - low > Number.EPSILON * high; k++) {
    const middle = (low + high) / 2;
    const value = slope(middle);
    if (Math.abs(value) <= -LEVEL * first) return middle;
    if (value < 0) low = middle;
    else high = middle;
  }
  return high;
}
