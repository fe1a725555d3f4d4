import { expect } from 'vitest';

/** Within `tolerance` times `scale`, which is the expected value's size unless given. */
export function expectNear(actual, expected, tolerance, scale = Math.abs(expected)) {
  const message = `${actual} against ${expected}`;
  expect(Number.isFinite(scale), message).toBe(true);
  expect(Math.abs(actual - expected), message).toBeLessThanOrEqual(tolerance * scale);
}

/** Each value is within `tolerance` of the expected one, as a share of the largest expected. */
export function expectAllNear(values, expected, tolerance = 1e-12) {
  expect(values.length).toBe(expected.length);
  const scale = expected.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
  expect(largestDifference(expected, values)).toBeLessThanOrEqual(tolerance * scale);
}

/** For `toEqual`: matches a list, or a list of lists, to so many decimal places. */
export const closeTo = (values, places) =>
  values.map((value) => (Array.isArray(value) ? closeTo(value, places) : expect.closeTo(value, places)));

export function largestDifference(a, b) {
  if (a.length !== b.length) return Number.POSITIVE_INFINITY;
  return Array.from(a).reduce((largest, value, i) => Math.max(largest, Math.abs(value - b[i])), 0);
}
