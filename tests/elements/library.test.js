import { describe, expect, test } from 'vitest';
import { createLaw, findLaw } from '../../src/elements/library.js';
import { lawOf } from '../support/laws.js';

const joint = { Fs: 4000, Kt: 1.5e7, chi: -0.5, beta: 0.005 };
const sphere = { E: 1e11, R: 5e-3, Y: 3e8, w: 2.1, nu: 0.3 };

describe("the manual's Table D", () => {
  test.each([
    [2, 'spring', { k: 5, c: 6 }],
    [3, 'penalty', { k: 5, L: 6 }],
    [4, 'hyperbolic', { k: 5, b: 6, c: 7, L: 8 }],
    [5, 'hertz', { E: 5, R: 6 }],
    [6, 'elastoplastic', { E: 1e11, R: 5e-3, Y: 3e8, H: 85, w: 2.1, nu: 0.3 }],
    [7, 'coulomb', { mu: 0.5, vs: 6, Fn: 7 }],
    [8, 'ripp', { ...joint, theta: 0.8, Kp: 5, dp: 6, m: 3, Cv: 7, vs: 8, s: 9 }],
    [9, 'iwan', joint],
    [10, 'jenkins', { k: 5, mu: 0.5, Fn: 'normal' }],
  ])('%i with params is %s with keys', (number, name, keys) => {
    const byNumber = createLaw(findLaw(number), { params: Object.values(keys) });
    expect(byNumber.values).toEqual(createLaw(findLaw(name.toUpperCase()), keys).values);
  });

  test('0 switches an element off, whatever it was given and in any slot', () => {
    expect(lawOf(0, { params: [1, 2, 3], k: -1 }).linear).toEqual({ k: 0, c: 0 });
    expect(lawOf('none', {}, { planar: true }).planar).toBe(true);
  });
});

test.each([
  ['iwann', {}, 'Did you mean "iwan"?'],
  [11, {}, 'unknown element type "11"'],
  [1, {}, 'plugin'],
  [9, { params: [1, 2, 3] }, '4 values, [Fs, Kt, chi, beta], but has 3'],
  [9, { params: [1, 2, -0.5, 1], Fs: 2 }, 'both by name and in "params"'],
  ['prony', { params: [1] }, 'takes its keys by name'],
  ['prony', { k: 1, ki: [1, 2], tau: [1] }, 'have 2 and 1'],
  ['spring', {}, '"k" is missing'],
  ['iwan', { ...joint, chi: -1 }, 'above -1'],
  ['iwan', { ...joint, beta: undefined }, '"beta" is missing'],
  ['iwan', { ...joint, S: 1 }, 'no mixture'],
  ['iwan', { chi: -0.5, R: 1, S: 1 }, '"phi_max" is missing'],
  ['ripp', { ...joint, Kp: 1 }, '"dp" is missing'],
  ['ripp', { ...joint, m: 3, theta: 0.8, s: 2 }, '"vs" must be above 0'],
  ['elastoplastic', sphere, 'give the hardness once'],
  ['elastoplastic', { ...sphere, H: 85, p0: 8e8 }, 'give the hardness once'],
  ['elastoplastic', { ...sphere, p0: 85 }, 'Check the units'],
  ['elastoplastic', { ...sphere, H: 85, w: 3 }, 'below 3'],
  ['coulomb', { mu: 0.3, vs: 0, Fn: 1 }, 'above 0'],
])('%s with %j is refused', (type, keys, words) => {
  expect(() => lawOf(type, keys)).toThrow(words);
});

test('a law of one direction cannot take the plane slot', () => {
  expect(() => lawOf('iwan', joint, { planar: true })).toThrow('tangent1 and tangent2');
});

test('ripp warns of keys that its form does not use', () => {
  const warnings = [];
  lawOf('ripp', { ...joint, m: 2, theta: 0.8, Cv: 1 }, { warn: (message) => warnings.push(message) });
  expect(warnings).toEqual(['ripp with m: 2 makes no use of theta, Cv.']);
});
