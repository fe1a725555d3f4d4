import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TimeGrid } from '../../src/simulation/time-grid.js';

test('multiples of a short decimal are the numbers that a user would type', () => {
  const grid = new TimeGrid(0, 0.1);
  expect([3, 6, 7, 1_000_003].map((k) => grid.at(k))).toEqual([0.3, 0.6, 0.7, 100000.3]);
  expect(new TimeGrid(-0.25, 1e-9).at(3)).toBe(-0.249999997);
});

test('any other spacing is multiplied, and never summed', () => {
  expect(new TimeGrid(1, Math.PI).at(1e6)).toBe(1 + 1e6 * Math.PI);
});

test('a time within round-off of an instant is that instant', () => {
  const grid = new TimeGrid(0, 0.1);
  expect([grid.before(3 * 0.1), grid.snap(3 * 0.1), grid.after(3 * 0.1)]).toEqual([2, 0.3, 4]);
  expect([grid.before(0.35), grid.snap(0.35), grid.after(0.35)]).toEqual([3, 0.35, 4]);
});

test('the end of every segment that is a multiple of the spacing meets a sample, in any units', () => {
  const cases = fc.tuple(
    fc.double({ min: 1, max: 10, noNaN: true }),
    fc.integer({ min: -12, max: 6 }),
    fc.integer({ min: -1000, max: 1000 }),
    fc.integer({ min: 1, max: 5000 }),
    fc.integer({ min: 1, max: 100_000 }),
  );
  const property = fc.property(cases, ([mantissa, exponent, offset, perSegment, k]) => {
    const segment = mantissa * 10 ** exponent;
    const end = new TimeGrid(offset * segment, segment).at(k);
    const samples = new TimeGrid(offset * segment, segment / perSegment);
    expect([samples.before(end), samples.after(end)]).toEqual([k * perSegment - 1, k * perSegment + 1]);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
