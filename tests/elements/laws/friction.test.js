import { describe, expect, test } from 'vitest';
import { expectNear } from '../../support/compare.js';
import { seededRandom } from '../../support/index.js';
import { elementOf, forcesAlong, lawOf } from '../../support/laws.js';

const planar = { planar: true };

test('coulomb is D-9, on the speed in the plane', () => {
  const keys = { mu: 0.5, vs: 10, Fn: -4 };
  expectNear(elementOf(lawOf('coulomb', keys)).trial({ v: -5 }).force, -2 * Math.tanh(2.5), 1e-15);
  const { force, force2 } = elementOf(lawOf('coulomb', keys, planar)).trial({ v: -3, v2: 4 });
  expectNear(force, -1.2 * Math.tanh(2.5), 1e-15);
  expectNear(force2, 1.6 * Math.tanh(2.5), 1e-15);
});

test('jenkins sticks, slips and sticks again', () => {
  expect(forcesAlong(lawOf('jenkins', { k: 4, mu: 0.5, Fn: 4 }), [0.25, 3, 2.75, -1])).toEqual([1, 2, 1, -2]);
});

test('with Fn: normal, a contact that opens or pulls loses its grip and its stored force', () => {
  const element = elementOf(lawOf('jenkins', { k: 4, mu: 0.5, Fn: 'normal' }));
  expect([-4, -2, 3, -4].map((normalForce) => element.moveTo({ u: 1, normalForce }).force)).toEqual([2, 1, 0, 0]);
});

describe('planar jenkins', () => {
  const law = lawOf('jenkins', { k: 1, mu: 1, Fn: 'normal' }, planar);

  test('a straight step equals many small radial returns, also as the limit changes', () => {
    const random = seededRandom(5);
    const element = elementOf(law);
    let [f1, f2, last] = [0, 0, { u: 0, u2: 0, normalForce: 0 }];
    for (let step = 0; step < 60; step++) {
      const pace = 3 * random() ** 2;
      const [du, du2] = [pace * (2 * random() - 1), pace * (2 * random() - 1)];
      const next = { u: last.u + du, u2: last.u2 + du2, normalForce: step % 9 === 8 ? 0 : -0.3 - random() };
      const parts = 20_000;
      for (let k = 1; k <= parts; k++) {
        const limit = -(last.normalForce + ((next.normalForce - last.normalForce) * k) / parts);
        f1 += du / parts;
        f2 += du2 / parts;
        const scale = Math.min(1, limit / Math.sqrt(f1 * f1 + f2 * f2));
        f1 *= scale;
        f2 *= scale;
      }
      const { force, force2 } = element.moveTo(next);
      expectNear(Math.hypot(force - f1, force2 - f2), 0, 1e-4, 1);
      last = next;
    }
  });

  /** Steady sliding round a circle, where the force lags the velocity by asin(L / (k radius)). */
  function circle(radius, steps, tolerance) {
    const element = elementOf(law);
    let [error, ratio] = [0, 0];
    for (let k = 0; k <= 6 * steps; k++) {
      const t = (2 * Math.PI * k) / steps;
      const [c, s] = [radius * Math.cos(t), radius * Math.sin(t)];
      const inputs = { t, u: c, u2: s, v: -s, v2: c, normalForce: -1 };
      ratio = law.stepRatio(element.trial(inputs), element.memory, tolerance);
      const { force, force2 } = element.moveTo(inputs);
      const angle = t + Math.PI / 2 - Math.asin(1 / radius);
      error = Math.hypot(force - Math.cos(angle), force2 - Math.sin(angle));
    }
    return { error, ratio };
  }

  test('is second order on a curved path', () => {
    expectNear(Math.log2(circle(3, 100, 1).error / circle(3, 200, 1).error), 2, 0.01);
  });

  test.each([
    [2, 1e-3],
    [5, 1e-5],
    [50, 1e-3],
    [5000, 1e-2],
  ])('stepRatio holds the error near the tolerance, at radius %f and tolerance %f', (radius, tolerance) => {
    const steps = Math.ceil(60 * circle(radius, 60, tolerance).ratio);
    const { error, ratio } = circle(radius, steps, tolerance);
    expectNear(ratio, 1, 0.05);
    expectNear(error, tolerance, 0.35);
  });

  test('stepRatio does not limit straight sliding, or sticking', () => {
    const element = elementOf(law);
    const ratio = (inputs) => law.stepRatio(element.trial({ t: 1, normalForce: -1, ...inputs }), element.memory, 1e-9);
    expect(ratio({ u: 3e3, u2: 4e3, v: 6e3, v2: 8e3 })).toBe(0);
    expect(ratio({ u: 0.3, u2: 0.4, v: 1, v2: -1 })).toBe(0);
  });
});
