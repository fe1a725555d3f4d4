import { expect, test } from 'vitest';
import { driveCycles, drivePath } from '../../src/analysis/drive-law.js';
import { expectNear } from '../support/compare.js';
import { lawOf } from '../support/laws.js';

test('a dashpot dissipates π c ω A² a cycle', () => {
  const result = driveCycles(lawOf('spring', { k: 50, c: 2 }), 0.1, { frequency: 3, mean: 1 });
  expectNear(result.dissipation, Math.PI * 2 * 6 * Math.PI * 0.01, 1e-9);
  expectNear(result.secantStiffness, 50, 1e-12);
  expectNear(result.lossFactor, (2 * 6 * Math.PI) / 50, 1e-9);
});

test('an elastic contact dissipates nothing', () => {
  expect(driveCycles(lawOf('hertz', { E: 1e11, R: 5e-3 }), 1e-5).dissipation).toBe(0);
});

test('a slider dissipates 4 F (A − F/k), under the normal force given', () => {
  const result = driveCycles(lawOf('jenkins', { k: 10, mu: 0.5, Fn: 'normal' }), 1, { normalForce: 4, cycles: 3 });
  expect(result).toMatchObject({ force: 2, secantStiffness: 2, cycles: 3, steady: true });
  expectNear(result.dissipation, 4 * 2 * 0.8, 1e-6);
});

test('a path gives force, stiffness and work at each point', () => {
  const result = drivePath(lawOf('jenkins', { k: 4, mu: 1, Fn: 2 }), [1, 0.5, 0]);
  for (const [k, force] of [2, 0, -2].entries()) expectNear(result.force[k], force, 1e-12, 1);
  for (const [k, work] of [1.5, 1, 1.5].entries()) expectNear(result.work[k], work, 1e-9);
  expect([result.secantStiffness[0], result.secantStiffness[2]]).toEqual([2, Number.NaN]);
  expect(result.tangentStiffness.slice(0, 2)).toEqual([0, 4]);
});

test('a path is followed at its speed', () => {
  const { force } = drivePath(lawOf('prony', { k: 0, ki: 3, tau: 0.5 }), [2], { speed: 4 });
  expectNear(force[0], 3 * 0.5 * 4 * (1 - Math.exp(-1)), 1e-10);
});
