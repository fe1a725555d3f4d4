import { expect, it } from 'vitest';
import { findImpacts, SAMPLES_TO_RESOLVE } from '../../src/analysis/impacts.js';
import { seededRandom } from '../support/index.js';

/** Pulses of the shape −100 sinᵖ, each lasting one unit of time. */
function impactsOf(starts, step, power = 1) {
  const time = Float64Array.from({ length: Math.round(10 / step) }, (_, i) => i * step);
  const force = time.map((t) => {
    const start = starts.find((s) => t > s && t < s + 1);
    return start === undefined ? 0 : -100 * Math.sin(Math.PI * (t - start)) ** power;
  });
  return findImpacts(time, force);
}

it('measures each of a row of half-sines', () => {
  const starts = [1.003, 4.5551, 7.2];
  const impacts = impactsOf(starts, 0.0101);
  expect(impacts).toHaveLength(3);
  for (const [k, impact] of impacts.entries()) {
    expect(impact).toMatchObject({ resolved: true, complete: true });
    expect(impact.time).toBeCloseTo(starts[k], 4);
    expect(impact.duration).toBeCloseTo(1, 4);
    expect(impact.peakForce).toBeCloseTo(100, 1);
    expect(impact.impulse).toBeCloseTo(200 / Math.PI, 1);
  }
});

it.each([
  [1, 200 / Math.PI],
  [1.5, 55.6418],
])('is as accurate as it claims with the fewest samples that it trusts, for the power %s', (power, impulse) => {
  const random = seededRandom(6);
  for (let round = 0; round < 100; round++) {
    const [impact] = impactsOf([1 + random()], 1 / (SAMPLES_TO_RESOLVE - 0.5 + random()), power);
    if (!impact.resolved) continue;
    expect(Math.abs(impact.peakForce / 100 - 1)).toBeLessThan(0.035);
    expect(Math.abs(impact.impulse / impulse - 1)).toBeLessThan(0.02);
    expect(Math.abs(impact.duration - 1)).toBeLessThan(0.1);
  }
});

it("marks an impact with too few samples, and one cut by the record's ends", () => {
  expect(impactsOf([2.1], 0.3)).toMatchObject([{ samples: 3, resolved: false }]);
  expect(impactsOf([2.1], 0.9)).toMatchObject([{ samples: 1, resolved: false }]);
  expect(impactsOf([-0.5, 9.5], 0.01)).toMatchObject([{ time: 0, complete: false }, { complete: false }]);
  expect(impactsOf([], 0.01)).toEqual([]);
});
