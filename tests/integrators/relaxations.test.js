import { readFileSync } from 'node:fs';
import { inverse, Matrix, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/errors.js';
import { readResponse } from '../../src/simulation/response/response.js';
import { startTransient } from '../../src/simulation/transient.js';
import { workspace } from '../support/runs.js';
import { onFloor } from '../support/statics.js';
import { systemOf } from '../support/systems.js';
import { evenTimes, sampled } from '../support/transients.js';

// A base and two masses in a chain, with two materials whose stiffnesses are not multiples of the long-term one.
const chain = (first, second) => [
  [first, -first, 0],
  [-first, first + second, -second],
  [0, -second, second],
];
const M = [
  [1, 0.1, 0],
  [0.1, 2, 0.2],
  [0, 0.2, 1],
];
const [K, C] = [chain(900, 400), chain(0.3, 0.5)];
const PARTS = [
  {
    K: chain(2000, 0),
    prony: [
      [0.7, 0.004],
      [0.3, 0.1],
    ],
    shift: { reference: 20, C1: 6, C2: 80, A1: 2, A2: 0.04 },
  },
  { K: chain(300, 700), prony: [[1, 0.03]] },
];
const BODY = JSON.stringify({
  ...{ M, C, K, viscoelastic: PARTS },
  cbmap: [1, 2, 3].map((node) => [node, 1]),
  nodes: { 1: [0, 0, 0], 2: [1, 0, 0], 3: [2, 0, 0] },
  nodesets: { base: [1], tip: [3] },
});
/** a_T by Eq. 7, at the reference, and by Eq. 6. */
const SHIFTS = { 0: 10 ** (2 * (1 - Math.exp(-0.8))), 20: 1, 40: 10 ** -1.2 };

const termsAt = (temperature) =>
  PARTS.flatMap(({ K: stiffness, prony, shift }) =>
    prony.map(([weight, time]) => ({
      stiffness: new Matrix(stiffness).mul(weight),
      time: time * (shift ? SHIFTS[temperature] : 1),
    })),
  );
const free = (a) => new Matrix(a).subMatrix(1, 2, 1, 2);

const textOf = (rest, temperature = 20) => `bodies: {b: {file: b.yaml, temperature: ${temperature}}}\n${rest}`;
const chainWith = (rest, { temperature, ...solver } = {}) =>
  systemOf(textOf(rest, temperature), { files: { 'b.yaml': BODY }, solver: { tol: 1e-7, ...solver } });
const FIXED = 'boundaries: [{at: b/base, dir: x, type: fixed}]';
const STRUCK = `${FIXED}\ninitial: {velocity: [0, 0, 1]}`;
const jointOf = (law) =>
  `interfaces: [{master: ground, slave: b/tip, normal: [1, 0, 0], tangent: [0, 1, 0], elements: {normal: ${law}}}]`;

/** By a Taylor series of a small part, squared again and again. */
function exponential(a) {
  const small = a.clone().div(2 ** 12);
  let [term, sum] = [Matrix.eye(a.rows), Matrix.eye(a.rows)];
  for (let n = 1; n < 12; n++) {
    term = term.mmul(small).div(n);
    sum.add(term);
  }
  for (let k = 0; k < 12; k++) sum = sum.mmul(sum);
  return sum;
}

/** The displacements at each sample's time, from the state equations in x, v and a history for each term. */
function exactMotion(mass, damping, stiffness, terms, velocity, samples) {
  const n = mass.rows;
  const a = Matrix.zeros((2 + terms.length) * n, (2 + terms.length) * n);
  const push = (matrix) => inverse(mass).mmul(matrix).neg();
  a.setSubMatrix(Matrix.eye(n), 0, n).setSubMatrix(push(stiffness), n, 0).setSubMatrix(push(damping), n, n);
  for (const [k, term] of terms.entries()) {
    const z = (2 + k) * n;
    a.setSubMatrix(push(term.stiffness), n, z).setSubMatrix(Matrix.eye(n), z, n);
    a.setSubMatrix(Matrix.eye(n).div(-term.time), z, z);
  }
  const step = exponential(a.mul(samples[1].time));
  let state = Matrix.zeros(a.rows, 1).setSubMatrix(Matrix.columnVector(velocity), n, 0);
  return samples.map(() => {
    const x = state.to1DArray().slice(0, n);
    state = step.mmul(state);
    return x;
  });
}

/** The largest difference in the last outputs, over the largest expected value. */
function errorOf(samples, expected) {
  const differences = samples.flatMap(({ displacement }, k) =>
    expected[k].map((x, i) => Math.abs(displacement.at(i - expected[k].length) - x)),
  );
  return Math.max(...differences) / Math.max(...expected.flat().map(Math.abs));
}

function struckExactly(temperature, samples, spring = 0) {
  const terms = termsAt(temperature).map(({ stiffness, time }) => ({ stiffness: free(stiffness), time }));
  return exactMotion(free(M), free(C), free(K).add(Matrix.diag([0, spring])), terms, [0, 1], samples);
}

describe('against the matrix exponential', () => {
  it.each([0, 20, 40].flatMap((temperature) => ['auto', 'imex5'].map((method) => ({ temperature, method }))))(
    'at $temperature degrees with $method',
    async (settings) => {
      const samples = sampled(await chainWith(STRUCK, settings), evenTimes(1, 50));
      expect(errorOf(samples, struckExactly(settings.temperature, samples))).toBeLessThan(1e-6);
    },
  );

  it('is of second order with newmark', async () => {
    const errors = [];
    for (const dt of [2e-3, 1e-3]) {
      const samples = sampled(await chainWith(STRUCK, { method: 'newmark', dt }), evenTimes(0.5, 25));
      errors.push(errorOf(samples, struckExactly(20, samples)));
    }
    expect(errors[0] / errors[1]).toBeCloseTo(4, 1);
  });

  it('with a joint that stays stuck', async () => {
    const samples = sampled(
      await chainWith(`${STRUCK}\n${jointOf('{type: jenkins, k: 5000, mu: 1, Fn: 1e6}')}`),
      evenTimes(1, 50),
    );
    expect(errorOf(samples, struckExactly(20, samples, 5000))).toBeLessThan(1e-6);
  });

  it.each(['auto', 'imex4', 'imex5'])('for a mass on a prony mount with %s', async (method) => {
    const system = await onFloor(
      '{normal: {type: prony, k: 400, ki: [900, 300], tau: [0.002, 0.05]}}',
      `initial: {velocity: [0, 0, 1]}\nsolver: {tol: 1e-7, method: ${method}}`,
    );
    const samples = sampled(system, evenTimes(1, 50));
    const one = (value) => new Matrix([[value]]);
    const terms = [
      { stiffness: one(900), time: 0.002 },
      { stiffness: one(300), time: 0.05 },
    ];
    expect(errorOf(samples, exactMotion(one(1), one(0), one(400), terms, [1], samples))).toBeLessThan(1e-5);
  });
});

describe('against Eq. 12 in steady state', () => {
  const omega = 2 * Math.PI * 4;
  const real = new Matrix(K).sub(new Matrix(M).mul(omega ** 2));
  const imaginary = new Matrix(C).mul(omega);
  for (const { stiffness, time } of termsAt(20)) {
    const x = omega * time;
    real.add(stiffness.clone().mul((x * x) / (1 + x * x)));
    imaginary.add(stiffness.clone().mul(x / (1 + x * x)));
  }
  const dynamic = Matrix.zeros(4, 4).setSubMatrix(free(real), 0, 0).setSubMatrix(free(real), 2, 2);
  dynamic.setSubMatrix(free(imaginary), 2, 0).setSubMatrix(free(imaginary).neg(), 0, 2);
  const SINE = 'dir: x, type: sine, amplitude: 1, period: 0.25, shift: 0';

  it.each([
    ['a force', `${FIXED}\nloads: [{at: b/tip, ${SINE}}]`, [0, 1, 0, 0]],
    [
      'a moving base',
      `boundaries: [{at: b/base, ${SINE}}]`,
      [real, imaginary].flatMap((a) => [-a.get(1, 0), -a.get(2, 0)]),
    ],
  ])('under %s', async (_, drive, force) => {
    const X = solve(dynamic, Matrix.columnVector(force)).to1DArray();
    const samples = sampled(await chainWith(drive), evenTimes(6, 300)).slice(-25);
    const expected = samples.map(({ time }) =>
      [0, 1].map((i) => X[i] * Math.sin(omega * time) + X[2 + i] * Math.cos(omega * time)),
    );
    expect(errorOf(samples, expected)).toBeLessThan(1e-6);
  });
});

describe('with a slipping joint and a moving base', () => {
  const SHAKEN = `boundaries: [{at: b/base, dir: x, type: smooth-sine, amplitude: 0.02, period: 0.2}]
loads: [{at: b/tip, dir: x, type: haversine, amplitude: 30, duration: 0.05, start: 0.1}]
${jointOf('{type: iwan, Fs: 4, Kt: 2000, chi: -0.5, beta: 0.3}')}`;

  it.each(['imex4', 'imex5'])('closes the ledger with %s', async (method) => {
    const samples = sampled(await chainWith(SHAKEN, { method, tol: 1e-6 }), evenTimes(0.6, 37));
    const { work: last } = samples.at(-1);
    expect(Math.min(last.damping, last.interfaces[0])).toBeGreaterThan(0.05 * last.external);
    for (const { kinetic, strain, work } of samples) {
      const gap = kinetic + strain + work.damping + work.interfaces[0] - work.external;
      expect(Math.abs(gap)).toBeLessThan(1e-5 * last.external);
    }
  });

  it('continues to the bit, and with another method', async () => {
    const text = textOf(`${SHAKEN}\nsolver: {end: 0.4, segment: 0.2, tol: 1e-6, output_res: 0.01}`);
    const space = workspace(text, { 'b.yaml': BODY });
    await space.run('whole');
    await space.run('parts', { solver: { end: 0.2 } });
    await space.run('parts', { resume: true });
    expect(readFileSync(space.segment('parts', 2))).toEqual(readFileSync(space.segment('whole', 2)));

    await space.run('other', { from: space.segment('whole', 1), solver: { method: 'imex5' } });
    const [other, whole] = await Promise.all(['other', 'whole'].map((out) => readResponse(space.segment(out, 2))));
    for (const [k, x] of whole.displacement.data.entries()) expect(other.displacement.data[k]).toBeCloseTo(x, 6);
  });
});

it.each(['exponential', 'central'])('is refused by the %s method', async (method) => {
  const system = await chainWith(STRUCK, { method });
  expect(() => startTransient(system)).toThrow(InputError);
  expect(() => startTransient(system)).toThrow(/cannot take viscoelastic bodies, and "b" is one/);
});
