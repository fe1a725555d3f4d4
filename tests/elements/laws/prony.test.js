import { expect, test } from 'vitest';
import { driveCycles } from '../../../src/analysis/drive-law.js';
import { expectNear } from '../../support/compare.js';
import { elementOf, lawOf } from '../../support/laws.js';

const keys = { k: 2, ki: [3, 5], tau: [0.01, 0.4] };

test.each([0.3, 3, 30])('has the complex stiffness of its series at %f Hz', (frequency) => {
  const products = keys.tau.map((tau) => 2 * Math.PI * frequency * tau);
  const sum = (term) => products.reduce((total, wt, i) => total + (keys.ki[i] * term(wt)) / (1 + wt * wt), 0);
  const { secantStiffness, dissipation } = driveCycles(lawOf('prony', keys), 1, { frequency });
  expectNear(secantStiffness, keys.k + sum((wt) => wt * wt), 1e-5);
  expectNear(dissipation, Math.PI * sum((wt) => wt), 1e-4);
});

test.each([1e-12, 1e-3, 0.49, 0.51, 20, 1e9])('one step of %f relaxation times is exact for a cubic path', (z) => {
  // For u = s³ + s, with s = t/z: f = ∫ exp(−z (1 − s)) (3 s² + 1) ds, by Simpson's rule where the kernel is not nil.
  const [span, parts] = [Math.min(1, 40 / z), 20_000];
  let expected = 0;
  for (let k = 0; k <= parts; k++) {
    const back = (span * k) / parts;
    const weight = k === 0 || k === parts ? 1 : 2 + 2 * (k % 2);
    expected += (weight * Math.exp(-z * back) * (3 * (1 - back) ** 2 + 1) * span) / (3 * parts);
  }
  const element = elementOf(lawOf('prony', { k: 0, ki: 1, tau: 1 }));
  element.moveTo({ t: 0, u: 0, v: 1 / z });
  expectNear(element.trial({ t: z, u: 2, v: 4 / z }).force, expected, 1e-11);
});

test('stays relaxed through a preload, and is glassy to a jump once time has moved', () => {
  const element = elementOf(lawOf('prony', keys));
  expect([1, 2, 3].map((u) => element.moveTo({ t: 5, u }).force)).toEqual([2, 4, 6]);
  expect(element.moveTo({ t: 6, u: 3 }).force).toBe(6);
  expectNear(element.moveTo({ t: 6, u: 4 }).force, 16, 1e-15);
  expectNear(element.moveTo({ t: 6.2, u: 4 }).force, 8 + 3 * Math.exp(-20) + 5 * Math.exp(-0.5), 1e-14);
});
