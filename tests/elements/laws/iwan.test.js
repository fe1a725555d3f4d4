import { describe, expect, test } from 'vitest';
import { driveCycles } from '../../../src/analysis/drive-law.js';
import { expectNear } from '../../support/compare.js';
import { seededRandom } from '../../support/index.js';
import { elementOf, forcesAlong, lawOf } from '../../support/laws.js';

const joint = { Fs: 4000, Kt: 1.5e7, chi: -0.5, beta: 0.005 };

/** Segalman's density of sliders: R s^χ up to φ, and S at φ. */
function density({ Fs, Kt, chi, beta }) {
  const c = beta + (chi + 1) / (chi + 2);
  const phi = (Fs * (1 + beta)) / (Kt * c);
  return { c, phi, R: (Fs * (chi + 1)) / (c * phi ** (chi + 2)), S: (Fs * beta) / (c * phi) };
}

/** Edges for 2000 sliders, as shares of φ, closest where the density is greatest. */
const FINE_EDGES = Array.from({ length: 2001 }, (_, k) => (k / 2000) ** 2);

/** The joint as Jenkins sliders, each at the centroid of the density between two edges. */
function sliders(keys, edges = FINE_EDGES) {
  const { phi, R, S } = density(keys);
  const moment = (k, order) => (R * (phi * edges[k]) ** (keys.chi + order)) / (keys.chi + order);
  const all = edges.slice(1).map((_, k) => {
    const stiffness = moment(k + 1, 1) - moment(k, 1);
    return { stiffness, strength: (moment(k + 1, 2) - moment(k, 2)) / stiffness, at: 0 };
  });
  all.push({ stiffness: S, strength: phi, at: 0 });
  return (u) => {
    for (const slider of all) slider.at = Math.min(Math.max(slider.at, u - slider.strength), u + slider.strength);
    return all.reduce((force, { stiffness, at }) => force + stiffness * (u - at), 0);
  };
}

const { phi } = density(joint);
const alongPath = (law, path) =>
  forcesAlong(
    law,
    path.map((r) => r * phi),
  ).map((force) => Number(force.toFixed(3)));
const PATH = [0.5, -0.5, 0.2, -0.1, 0.5, 3, -3];

describe('iwan', () => {
  test('gives the reference paths', () => {
    const law = lawOf('iwan', joint);
    expect(alongPath(law, PATH)).toEqual([3154.259, -3154.259, 1898.938, -749.814, 3154.259, 4000, -4000]);
    expect(alongPath(law, [0.2, -0.5])).toEqual([1671.387, -3154.259]);
  });

  test("takes Sierra/SD's keys for the same joint", () => {
    const { R, S } = density(joint);
    expect(alongPath(lawOf('iwan', { chi: -0.5, phi_max: phi, R, S }), PATH)).toEqual(
      alongPath(lawOf('iwan', joint), PATH),
    );
  });

  test.each([-0.9, -0.5, 0])('dissipates 4 R A^(χ+3) / ((χ+2)(χ+3)) a cycle, at χ = %f', (chi) => {
    const keys = { ...joint, chi, beta: 0.3 };
    const { phi, R } = density(keys);
    for (const amplitude of [1e-4 * phi, 1e-2 * phi, phi]) {
      const { dissipation } = driveCycles(lawOf('iwan', keys), amplitude);
      expectNear(dissipation, (4 * R * amplitude ** (chi + 3)) / ((chi + 2) * (chi + 3)), 2e-6);
    }
  });

  test.each([1, 2, 3, 4])('follows 2000 sliders on random path %i', (seed) => {
    const random = seededRandom(seed);
    const keys = { ...joint, chi: -0.9 * random(), beta: random() };
    const [element, reference] = [elementOf(lawOf('iwan', keys)), sliders(keys)];
    const reach = 0.6 * seed * density(keys).phi;
    let u = 0;
    for (let k = 0; k < 300; k++) {
      u += random() ** 3 * (reach * (2 * random() - 1) - u);
      expectNear(element.moveTo({ u }).force, reference(u), 5e-7, keys.Fs);
    }
  });

  test('stays exact through a long ring-down, and forgets it all in one large swing', () => {
    const law = lawOf('iwan', joint);
    const element = elementOf(law);
    const peaks = Array.from({ length: 1000 }, (_, k) => 0.8 * (-0.995) ** k);
    // Sliders are exact here, with an edge at each strength that a swing just slips.
    const swings = peaks.map((peak, k) => (k === 0 ? peak : Math.abs(peak - peaks[k - 1]) / 2));
    const reference = sliders(joint, [0, ...swings.reverse(), 1]);
    const errors = peaks.map((peak) => Math.abs(element.moveTo({ u: peak * phi }).force - reference(peak * phi)));
    expect(Math.max(...errors)).toBeLessThan(1e-12 * joint.Fs);
    expect(element.memory).toHaveLength(2 * 1000);
    expect(element.moveTo({ u: 0.9 * phi }).force).toBe(forcesAlong(law, [0.9 * phi])[0]);
    expect(element.memory).toHaveLength(2);
  });
});

test.each([
  ['iwan', joint],
  ['ripp', joint],
  ['jenkins', { k: 1.5e7, mu: 1, Fn: 4000 }],
])('%s, at its committed point, gives the tangent for going on', (type, keys) => {
  const element = elementOf(lawOf(type, keys));
  for (const [r, heading] of [0.5, -0.3, 0.2].map((r) => [r, Math.sign(r)])) {
    element.moveTo({ u: r * phi });
    const onward = element.trial({ u: (r + 1e-9 * heading) * phi }).stiffness;
    expectNear(element.trial({ u: r * phi }).stiffness, onward, 1e-7, joint.Kt);
  }
});

describe('ripp', () => {
  test('gives the reference path', () => {
    expect(alongPath(lawOf('ripp', joint), PATH)).toEqual([
      3154.259, -2834.037, 1951.679, -551.118, 3143.776, 4000, -4000,
    ]);
  });

  test('small cycles dissipate 2^(χ+1) times what iwan does', () => {
    const [ripp, iwan] = ['ripp', 'iwan'].map((type) => driveCycles(lawOf(type, joint), 1e-5 * phi, { cycles: 2 }));
    expectNear(ripp.dissipation / iwan.dissipation, Math.SQRT2, 1e-3);
  });

  test('pinning adds to the force, and is no part of the remembered friction', () => {
    const path = [3, 2.5, -4, 0.3].map((r) => r * phi);
    const [free, pinned] = [{}, { Kp: 1e6, dp: 2 * phi }].map((pin) =>
      forcesAlong(lawOf('ripp', { ...joint, ...pin }), path),
    );
    for (const [k, overlap] of [1, 0.5, -2, 0].entries()) expectNear(pinned[k], free[k] + 1e6 * overlap * phi, 1e-14);
  });

  test('form 2 is a parabola up to Fs', () => {
    expect(alongPath(lawOf('ripp', { ...joint, m: 2 }), [0.5, 1, 2])).toEqual([2333.333, 4000, 4000]);
  });

  test('form 3 slides at Fs when slow, and at the dynamic force plus a viscous one when fast', () => {
    const { c, S } = density(joint);
    const element = elementOf(lawOf('ripp', { ...joint, m: 3, theta: 0.8, Cv: 10, vs: 0.05, s: 2 }));
    expectNear(element.trial({ u: 2 * phi }).force, 4000, 1e-14);
    expectNear(element.trial({ u: 2 * phi, v: 3 }).force, S * phi + 0.8 * (4000 - S * phi) + 30 / c, 1e-14);
  });

  test('a branch that starts at the slip force stays there', () => {
    const [, , force] = forcesAlong(lawOf('ripp', joint), [2 * phi, 2 * phi * (1 - 2e-16), 3 * phi]);
    expectNear(force, 4000, 1e-14);
  });
});
