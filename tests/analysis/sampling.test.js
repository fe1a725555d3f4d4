import { describe, expect, it } from 'vitest';
import { evenGrid, isUndersampled } from '../../src/analysis/sampling.js';
import { sampled } from './signals.js';

const steps = (count, step, start = 0) => Array.from({ length: count }, (_, i) => start + i * step);

describe('evenGrid', () => {
  it("passes over the segments' ends, wherever they fall", () => {
    const onGrid = steps(100, 0.03, 0.03);
    const time = [0.011, ...onGrid, 1, 2, 3.02].sort((a, b) => a - b);
    const grid = evenGrid(time);
    expect(grid.interpolated).toBe(0);
    const { start, step, values } = grid.resample(time);
    expect([...values]).toEqual(onGrid);
    expect(start).toBeCloseTo(0.03, 12);
    expect(step).toBeCloseTo(0.03, 12);
  });

  it('stays on the samples of a long run that starts late', () => {
    const grid = evenGrid(steps(300_000, 1e-6, 500));
    expect(grid.interpolated).toBe(0);
  });

  it('interpolates, and says so, where output_res changes', () => {
    const time = [...steps(200, 0.01), ...steps(11, 0.1, 2)];
    const grid = evenGrid(time);
    expect(grid.interpolated).toBe(90);
    expect(grid.resample(time).values[255]).toBeCloseTo(2.55, 12);
  });
});

it.each([
  [20, false],
  [7, false],
  [4, true],
  [1.1, true],
  [0.3, true],
])('a sine with %s samples a cycle is undersampled: %s', (perCycle, expected) => {
  const step = (2 * Math.PI) / perCycle;
  const [sine, cosine] = [Math.sin, Math.cos].map((wave) => sampled(200, step, wave).values);
  expect(isUndersampled(steps(200, step), sine, cosine)).toBe(expected);
});
