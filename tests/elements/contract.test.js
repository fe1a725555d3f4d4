// What every law must do, built in or shipped as a plug-in. Each case has displacements, speeds and forces near 1.

import { describe, expect, test } from 'vitest';
import { createLaw, findLaw, LAWS } from '../../src/elements/library.js';
import { isPluginFile } from '../../src/elements/plugins/file-name.js';
import { loadLawPlugin } from '../../src/elements/plugins/law-plugin.js';
import { expectNear } from '../support/compare.js';
import { seededRandom } from '../support/index.js';
import { elementOf, shippedPlugin } from '../support/laws.js';

const joint = { Fs: 1, Kt: 3, chi: -0.6, beta: 0.2 };
const planar = true;
const CASES = [
  ['none', {}],
  ['spring', { k: 2, c: 0.5 }],
  ['penalty', { k: 2, L: 0.1 }],
  ['penalty', { k: 2, alpha: 1.5, c: 0.4 }],
  ['hyperbolic', { k: 2, b: 4, c: 0.3, L: 0.1 }],
  ['hertz', { E: 2, R: 1, L: -0.1 }],
  ['hertz', { E: 2, R: 1, alpha: 1.5, c: 0.4 }],
  ['elastoplastic', { E: 2, R: 1, Y: 0.05, p0: 0.15, w: 2.2, nu: 0.3, L: 0.2 }],
  ['coulomb', { mu: 0.5, vs: 1, Fn: 2 }],
  ['coulomb', { mu: 0.5, vs: 1, Fn: 'normal' }],
  ['coulomb', { mu: 0.5, vs: 1, Fn: 'normal' }, planar],
  ['jenkins', { k: 2, mu: 0.5, Fn: 2 }],
  ['jenkins', { k: 2, mu: 0.5, Fn: 'normal' }],
  ['jenkins', { k: 2, mu: 0.5, Fn: 2 }, planar],
  ['jenkins', { k: 2, mu: 0.5, Fn: 'normal' }, planar],
  ['iwan', joint],
  ['iwan', { ...joint, chi: 0.5, beta: 0 }],
  ['ripp', { ...joint, theta: 0.8, Kp: 2, dp: 0.5 }],
  ['ripp', { ...joint, m: 2 }],
  ['ripp', { ...joint, m: 3, theta: 0.7, Cv: 0.3, vs: 0.5, s: 2, Kp: 2, dp: 0.5 }],
  ['prony', { k: 1, ki: [1, 2, 3], tau: [0.01, 0.3, 50] }],
  ['bouc-wen.ts', { k: 2, uy: 0.4, alpha: 0.1, beta: 0.7, n: 2 }],
  ['electrostatic-gap.ts', { area: 1, gap: 2, voltage: 2, permittivity: 1 }],
];

/** Steps of all sizes and directions, with a normal element that is sometimes open. */
function randomPath(seed, isPlanar, length = 60) {
  const random = seededRandom(seed);
  const signed = () => 2 * random() - 1;
  let [t, u, u2] = [0, 0, 0];
  return Array.from({ length }, () => {
    const pace = 0.02 + 0.9 * random() ** 2;
    t += pace;
    u += pace * (signed() - u);
    u2 += pace * (signed() - u2);
    return { t, u, v: signed(), normalForce: 0.3 - 3 * random(), ...(isPlanar && { u2, v2: signed() }) };
  });
}

/** The central difference of both forces in one input. */
function difference(element, inputs, input) {
  const h = 1e-7;
  const [low, high] = [-h, h].map((step) => element.trial({ ...inputs, [input]: inputs[input] + step }));
  return [(high.force - low.force) / (2 * h), (high.force2 - low.force2) / (2 * h)];
}

test('the cases cover every built-in law', () => {
  expect(LAWS.map(({ name }) => name).filter((name) => !CASES.some(([type]) => type === name))).toEqual([]);
});

describe.each(CASES.map(([type, keys, isPlanar = false]) => [type, keys, isPlanar]))(
  '%s %j, planar %s',
  async (type, keys, isPlanar) => {
    const definition = isPluginFile(type) ? await loadLawPlugin(shippedPlugin(type)) : findLaw(type);
    const { law } = createLaw(definition, keys, { planar: isPlanar });
    const path = randomPath(7, isPlanar);
    /** Calls `check` at each point of the path, before it is committed. */
    const walk = (check) => {
      const element = elementOf(law);
      for (const inputs of path) {
        check(element, inputs, element.trial(inputs));
        element.moveTo(inputs);
      }
    };
    const near = (actual, expected) => expectNear(actual, expected, 1e-5, 1 + Math.abs(expected));

    test('derivatives agree with differences', () => {
      walk((element, inputs, point) => {
        const [byU, byV, byNormal] = ['u', 'v', 'normalForce'].map((input) => difference(element, inputs, input));
        near(point.damping, byV[0]);
        near(point.damping12, byV[1]);
        near(point.normalSlope, byNormal[0]);
        near(point.normalSlope2, byNormal[1]);
        if (!isPlanar) return near(point.stiffness, byU[0]);
        near(point.damping2, difference(element, inputs, 'v2')[1]);
        // A planar stiffness is held symmetric, so it is compared along the force and across it.
        const byU2 = difference(element, inputs, 'u2');
        const angle = Math.atan2(point.force2, point.force);
        for (const turn of [0, Math.PI / 2]) {
          const [c, s] = [Math.cos(angle + turn), Math.sin(angle + turn)];
          const given = c * c * point.stiffness + 2 * c * s * point.stiffness12 + s * s * point.stiffness2;
          near(given, c * c * byU[0] + c * s * (byU[1] + byU2[0]) + s * s * byU2[1]);
        }
      });
    });

    test('a trial leaves memory untouched', () => {
      walk((element, inputs, point) => {
        const before = [...element.memory];
        element.trial({ ...inputs, u: -5 * inputs.u });
        law.stepRatio?.(point, element.memory, 1e-3);
        law.linearisedStiffness?.(point, element.memory);
        expect(element.memory).toEqual(before);
        expect(element.trial(inputs).force).toBe(point.force);
      });
    });

    test('save and restore is exact', () => {
      const other = createLaw(definition, keys, { planar: isPlanar }).law;
      walk((element, inputs, point) => {
        const restored = elementOf(other, Array.from(Float64Array.from(element.memory)));
        expect(restored.moveTo(inputs)).toEqual(point);
      });
    });

    test('committing a point again changes neither its force nor the memory', () => {
      const element = elementOf(law);
      for (const inputs of path) {
        const { force, force2 } = element.moveTo(inputs);
        const before = element.memory.map((value) => value + 0);
        const again = element.moveTo(inputs);
        expectNear(Math.hypot(again.force - force, again.force2 - force2), 0, 1e-14, 1);
        expect(element.memory.map((value) => value + 0)).toEqual(before);
      }
    });

    test('its traits are true', () => {
      expect(Boolean(law.planar)).toBe(isPlanar);
      walk((element, inputs, { force }) => {
        if (!law.usesVelocity) expect(element.trial({ ...inputs, v: 9 }).force).toBe(force);
        if (!law.usesNormalForce) expect(element.trial({ ...inputs, normalForce: -9 }).force).toBe(force);
        if (law.linear) near(force, law.linear.k * inputs.u + law.linear.c * inputs.v);
      });
      if (law.stuckStiffness !== undefined) {
        near(elementOf(law).trial({ u: 1e-16, normalForce: -1 }).force / 1e-16, law.stuckStiffness);
      }
      if (law.masing) {
        const backbone = (u) => elementOf(law).trial({ u }).force;
        const element = elementOf(law);
        element.moveTo({ u: 0.7 });
        near(element.trial({ u: 0.1 }).force, backbone(0.7) - 2 * backbone(0.3));
      }
    });

    if (law.touchesAt !== undefined) {
      test('contact never pulls, and pushes only once it touches', () => {
        let pushes = 0;
        walk((element, inputs, { force }) => {
          pushes += force < 0;
          expect(force).toBeLessThanOrEqual(0);
          expect(element.trial({ ...inputs, v: 100 }).force).toBeLessThanOrEqual(0);
          if (inputs.u >= law.touchesAt) expect(force).toBe(0);
        });
        expect(pushes).toBeGreaterThan(0);
      });
    }
  },
);
