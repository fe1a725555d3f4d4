import { describe, expect, test } from 'vitest';
import { expectNear } from '../../support/compare.js';
import { elementOf, forcesAlong, lawOf } from '../../support/laws.js';

test('penalty and hertz are D-2 and D-7, in x and not in u', () => {
  expectNear(elementOf(lawOf('penalty', { k: 10, L: 3 })).trial({ u: 7, x: 1 }).force, -20, 1e-15);
  expectNear(elementOf(lawOf('hertz', { E: 3, R: 9, L: 5 })).trial({ u: 7, x: 1 }).force, -96, 1e-15);
});

test('damping adds alpha push δ′ + c δ′', () => {
  const element = elementOf(lawOf('penalty', { k: 10, alpha: 0.5, c: 3 }));
  expect([-2, 1, 2].map((v) => element.trial({ u: -1, v }).force)).toEqual([-26, -2, 0]);
});

test('a contact that just touches is closed for linearising, round-off or not', () => {
  const law = lawOf('penalty', { k: 10, L: 0.3 });
  expect([0.3, 0.1 + 0.2, 0.300001].map((x) => law.linearisedStiffness({ u: 0, x }, []))).toEqual([10, 10, 0]);
});

describe('hyperbolic', () => {
  test('is D-4', () => {
    const [k, b, c, L] = [1e5, 4000, 5e-4, 1e-4];
    for (const depth of [1e-5, 1.2e-4, 1.3e-4, 5e-4, 3e-3]) {
      const push = (k / 2) * (Math.log(Math.cosh(b * (depth - c)) / Math.cosh(b * c)) / b + depth);
      expectNear(forcesAlong(lawOf('hyperbolic', { k, b, c, L }), [L - depth])[0], -push, 1e-11);
    }
  });

  test('neither overflows when deep nor cancels when shallow', () => {
    expectNear(forcesAlong(lawOf('hyperbolic', { k: 2, b: 1e6, c: 1 }), [-5])[0], -8, 1e-14);
    expectNear(forcesAlong(lawOf('hyperbolic', { k: 2, b: 1, c: 0 }), [-1e-14])[0], -1e-14, 1e-13);
  });
});

describe('elastoplastic', () => {
  const keys = { E: 1e11, R: 5e-3, Y: 3e8, w: 2.1, nu: 0.3 };

  test.each([{ H: 85 }, { p0: 85 * 9.80665e6 }])('gives the reference path with %j', (hardness) => {
    const forces = forcesAlong(lawOf('elastoplastic', { ...keys, ...hardness }), [-1e-7, -1e-5, -1e-4, -9e-5]);
    expect(forces.map((force) => Number(force.toPrecision(6)))).toEqual([-0.298142, -249.892, -2976.59, -1681.11]);
  });

  test('keeps its dent, and rejoins the loading curve at the deepest point', () => {
    const law = lawOf('elastoplastic', { ...keys, H: 85 });
    const [deepest, inDent, , again, deeper] = forcesAlong(law, [-1e-4, -6e-5, 0, -1e-4, -2e-4]);
    expect([inDent, again, deeper]).toEqual([0, deepest, forcesAlong(law, [-2e-4])[0]]);
  });

  test('is Hertz contact below yield', () => {
    const path = [-1e-7, -2e-8, 0, -5e-8];
    const elastic = forcesAlong(lawOf('hertz', { E: keys.E, R: keys.R }), path);
    for (const [k, force] of forcesAlong(lawOf('elastoplastic', { ...keys, H: 85 }), path).entries()) {
      expectNear(force, elastic[k], 1e-14);
    }
  });
});
