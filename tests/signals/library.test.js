import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { STATES } from '../../src/signals/definition.js';
import { findJumps } from '../../src/signals/jumps.js';
import { findSignal, SIGNALS } from '../../src/signals/library.js';
import { manualBoundary, manualLoad } from '../../src/signals/manual.js';
import { fixture, seededRandom } from '../support/index.js';
import { breaksOf, march, motionOf, signalOf, stateAt, valueAt } from '../support/signals.js';

const { PI, sin, cos, exp } = Math;
const after = (start, f) => (t) => (t < start ? 0 : f(t - start, t));

/** Each signal, and its equation written out. */
const EXAMPLES = [
  [{ type: 'zero' }, () => 0],
  [{ type: 'fixed' }, () => 0],
  [{ type: 'step', amplitude: 3, start: 0.1 }, after(0.1, () => 3)],
  [
    { type: 'haversine', amplitude: 3, duration: 0.3, start: 0.1 },
    after(0.1, (s) => (s < 0.3 ? 1.5 * (1 - cos((2 * PI * s) / 0.3)) : 0)),
  ],
  [
    { type: 'smooth-sine', amplitude: 3, period: 0.3, start: 0.1 },
    after(0.1, (s) => (s < 0.075 ? 1.5 * (1 - cos((4 * PI * s) / 0.3)) : 3 * sin((2 * PI * s) / 0.3))),
  ],
  [
    { type: 'sine', amplitude: 3, period: 0.3, shift: 0.02, start: 0.1 },
    after(0.1, (_, t) => 3 * sin((2 * PI * (t - 0.02)) / 0.3)),
  ],
  [
    { type: 'smooth-step', amplitude: 3, duration: 0.3, start: 0.1 },
    after(0.1, (s) => (s < 0.3 ? 1.5 * (1 - cos((PI * s) / 0.3)) : 3)),
  ],
  ...[3, -2].map((rate) => [
    { type: 'sweep', amplitude: 3, f0: 5, base: Math.LN2, rate, start: 0.1 },
    after(0.1, (s) => 3 * sin((2 * PI * 5 * (2 ** (rate * s) - 1)) / (Math.LN2 * rate))),
  ]),
  [{ type: 'sweep', amplitude: 3, f0: 5, base: 1, rate: 0 }, (t) => 3 * sin(10 * PI * t)],
  [{ type: 'ramp', slope: 3, start: 0.1 }, after(0.1, (s) => 3 * s)],
  [
    { type: 'fourier', omega: [0, 30, 47], real: [0.5, 1, -2], imag: [9, 3, 0.25], end: 0.8 },
    (t) => (t < 0.8 ? 0.5 + cos(30 * t) - 3 * sin(30 * t) - 2 * cos(47 * t) - 0.25 * sin(47 * t) : 0),
  ],
  [
    { type: 'table', time: [0.1, 0.2, 0.45, 0.5, 0.9], value: [0, 2, -1, -1, 3] },
    after(0.1, (s, t) => (t < 0.2 ? 20 * s : t < 0.5 ? Math.max(2 - 12 * (t - 0.2), -1) : Math.min(10 * t - 6, 3))),
  ],
  [
    { type: 'expression', formula: 'exp(-2 t) * sin(40 t) + (t > 0.5) * (t - 0.5)^3' },
    (t) => exp(-2 * t) * sin(40 * t) + (t > 0.5 ? (t - 0.5) ** 3 : 0),
  ],
];
const named = EXAMPLES.map(([entry, equation]) => ({ name: entry.type, entry, equation }));
const times = (seed, count = 40) => Array.from({ length: count }, seededRandom(seed));
const constants = (state) => [{}, { x0: 0.02 }, { x0: 0.02, v0: -0.3 }][STATES.indexOf(state)];

test('the examples cover the library', () => {
  expect(new Set(named.map(({ name }) => name))).toEqual(new Set(SIGNALS.map(({ name }) => name)));
});

describe.each(named)('$name', ({ entry, equation }) => {
  test('follows its equation as a load and as an acceleration', async () => {
    const [signal, motion] = [await signalOf(entry), await motionOf({ ...entry, state: 'acceleration' })];
    for (const t of times(1)) {
      expect(valueAt(signal, t)).toBeCloseTo(equation(t), 11);
      expect(stateAt(motion, t)[2]).toBeCloseTo(equation(t), 11);
    }
  });

  test.each(STATES)("as a %s, has x, v and a that are each other's derivatives", async (state) => {
    const motion = await motionOf({ ...entry, state, ...constants(state) });
    const ends = [0, ...breaksOf(motion, 0, 1), 1];
    for (let piece = 1; piece < ends.length; piece++) {
      const [from, to] = [ends[piece - 1], ends[piece]];
      const [first, last] = [from, to].map((t) => stateAt(motion, t, (from + to) / 2));
      for (const k of [0, 1]) {
        const rate = (t, within) => stateAt(motion, t, within)[k + 1];
        const size = march(motion, (t, within) => Math.abs(rate(t, within)), from, to).integral;
        const { integral } = march(motion, rate, from, to, 1 / 400);
        expect(Math.abs(last[k] - first[k] - integral)).toBeLessThanOrEqual(1e-8 * size + 1e-15);
      }
    }
  });

  test('gives the same bits whatever was asked before', async () => {
    const make = () => motionOf({ ...entry, state: 'acceleration', x0: 1 });
    const read = (motion, t) => [...stateAt(motion, t), motion.nextBreak(t), motion.timeScale(t)];
    const [used, asked] = [await make(), times(2, 12).map((t) => 2 * t)];
    for (const t of asked) expect(read(used, t)).toEqual(read(await make(), t));
  });

  test.skipIf(['sine', 'fourier'].includes(entry.type))('integrates without a jump from x0 + v0 t', async () => {
    const motion = await motionOf({ ...entry, state: 'acceleration', x0: 0.02, v0: -0.3 });
    // Eq. 32 has v0 (t − t0).
    const x = entry.type === 'ramp' ? 0.05 : 0.02;
    expect(stateAt(motion, 0).slice(0, 2)).toEqual([expect.closeTo(x, 14), expect.closeTo(-0.3, 14)]);
    expect(findJumps(motion, 0)).toEqual([]);
  });
});

test('every motion matches the reference history of its base', async () => {
  const { boundaries } = parse(readFileSync(fixture('cases/systems/all-motions.yaml'), 'utf8'));
  const [header, ...rows] = readFileSync(fixture('cases/expected/all-motions.csv'), 'utf8').trim().split('\n');
  const samples = rows.map((row) => row.split(',').map(Number));
  for (const [body, { at, dir, ...entry }] of boundaries.slice(0, 12).entries()) {
    const motion = await motionOf(entry);
    for (const [k, quantity] of ['Disp', 'Vel'].entries()) {
      const column = header.split(',').indexOf(`${quantity}:${body + 1}:1:1`);
      const errors = samples.map((sample) => Math.abs(stateAt(motion, sample[0])[k] - sample[column]));
      expect(Math.max(...errors), `${quantity} of ${at}`).toBeLessThan(1e-9);
    }
  }
});

test('`within` picks the side of a break', async () => {
  const step = await signalOf({ type: 'step', amplitude: 3, start: 0.1 });
  expect([step.value(0.1, 0.09), step.value(0.1, 0.11)]).toEqual([0, 3]);
});

test('a short pulse after a long quiet cannot be stepped over', async () => {
  const pulse = await signalOf({ type: 'haversine', amplitude: 2, duration: 1e-5, start: 900 });
  const { integral, steps } = march(pulse, (t, within) => pulse.value(t, within), 0, 1000);
  expect(integral / 1e-5).toBeCloseTo(1, 6);
  expect(steps).toBeLessThan(12);
});

test('a sweep is integrated accurately over a thousand cycles, and again after it has been forgotten', async () => {
  const motion = await motionOf({ type: 'sweep', state: 'acceleration', amplitude: 1, f0: 100, base: 1, rate: 0 });
  const [omega, early] = [200 * PI, stateAt(motion, 0.5012)];
  const [x, v] = stateAt(motion, 10.0031);
  expect(v * omega).toBeCloseTo(1 - cos(omega * 10.0031), 9);
  expect(x * omega).toBeCloseTo(10.0031 - sin(omega * 10.0031) / omega, 9);
  expect(stateAt(motion, 0.5012)).toEqual(early);
});

test("the FFT recipe's evenly spaced terms sum as they do one by one", async () => {
  const [real, imag] = [times(3, 200), times(4, 200)];
  const omega = real.map((_, k) => k * 0.7 * PI);
  const signal = await signalOf({ type: 'fourier', omega, real, imag });
  const sum = omega.reduce((total, w, k) => total + real[k] * cos(w * 1.3) - imag[k] * sin(w * 1.3), 0);
  expect(valueAt(signal, 1.3)).toBeCloseTo(sum, 10);
  expect(signal.timeScale(0)).toBeCloseTo(2 / (0.7 * 199), 14);
});

describe('jumps', () => {
  test('have their time and size, and the start is not one', async () => {
    const sine = { type: 'sine', amplitude: 2, period: 1, shift: 0, start: 0.125 };
    expect(findJumps(await motionOf(sine), 0)).toEqual([
      { time: 0.125, displacement: expect.closeTo(Math.SQRT2, 12), velocity: expect.closeTo(2 * PI * Math.SQRT2, 12) },
    ]);
    expect(findJumps(await motionOf(sine), 0.125)).toEqual([]);
    expect(findJumps(await motionOf(sine), 0, 0.1)).toEqual([]);
  });

  test('leave out round-off', async () => {
    expect(findJumps(await motionOf({ type: 'haversine', amplitude: 1, duration: 1e-4, start: 900.1 }), 0)).toEqual([]);
    const atZero = await motionOf({ type: 'sine', amplitude: 1, period: 0.1, start: 0.3 });
    expect(findJumps(atZero, 0)).toEqual([{ time: 0.3, displacement: 0, velocity: expect.closeTo(20 * PI, 9) }]);
  });
});

describe("the manual's numbers", () => {
  const summary = ({ definition, ...rest }) => ({ name: definition.name, ...rest });

  test.each([
    [0, [7, 8], 'zero', {}],
    [1, [7, 8], 'step', { amplitude: 7, start: 8 }],
    [2, [7, 8, 9], 'haversine', { amplitude: 7, duration: 8, start: 9 }],
    [3, [7, 8, 9], 'smooth-sine', { amplitude: 7, period: 8, start: 9 }],
    [4, [6, 7, 8, 9], 'sine', { amplitude: 6, period: 7, shift: 8, start: 9 }],
    [5, [7, 8, 9], 'smooth-step', { amplitude: 7, duration: 8, start: 9 }],
    [6, [5, 6, 7, 8, 9], 'sweep', { amplitude: 5, f0: 6, base: 7, rate: 8, start: 9 }],
    [7, [7, 8], 'ramp', { slope: 7, start: 8 }],
  ])('Table B, row %i', (type, params, name, values) => {
    expect(summary(manualLoad(type, params))).toEqual({ name, values });
  });

  test.each([
    [0, 1, [], { name: 'zero', values: {} }],
    [0, 2, [4], { name: 'zero', values: {}, x0: 4 }],
    [0, 3, [3, 4], { name: 'zero', values: {}, v0: 3, x0: 4 }],
    [0, 3, [7, 8, 9, 3, 4], { name: 'zero', values: {} }],
    [1, 3, [7, 8, 9, 3, 4], { name: 'haversine', values: { amplitude: 7, duration: 8, start: 9 }, v0: 3, x0: 4 }],
    [2, 2, [7, 8, 9, 4], { name: 'smooth-sine', values: { amplitude: 7, period: 8, start: 9 }, x0: 4 }],
    [3, 1, [6, 7, 8, 9], { name: 'sine', values: { amplitude: 6, period: 7, shift: 8, start: 9 } }],
    [
      4,
      3,
      [[5, 6, 7], [1, [2, 3], '4-5i'], 3, 4, 9],
      { name: 'fourier', values: { omega: [5, 6, 7], real: [1, 2, 4], imag: [0, 3, -5], end: 9 }, v0: 3, x0: 4 },
    ],
    [4, 1, [5, 2, Infinity], { name: 'fourier', values: { omega: [5], real: [2], imag: [0] } }],
    [5, 3, [[0], [1], [2], [3]], { name: 'table', values: { time: [0], x: [1], v: [2], a: [3] } }],
    [6, 3, [7, 8, 4, 3], { name: 'ramp', values: { slope: 7, start: 8 }, x0: 4, v0: 3 }],
  ])('Table C, row %i, state %i', (type, state, params, expected) => {
    expect(summary(manualBoundary(type, params, STATES[state - 1]))).toEqual(expected);
  });

  test('an unknown number, or the wrong count, is refused', () => {
    expect(() => manualLoad(8, [])).toThrow(/no load function 8.*2 \(haversine\)/);
    expect(() => manualBoundary(1, [1, 2, 3], 'velocity')).toThrow('[amplitude, duration, start, x0], and has 3');
  });
});

test('names are found in any usual spelling', () => {
  for (const name of ['Smooth-Sine', 'smooth_sine', 'SMOOTHSINE']) expect(findSignal(name).name).toBe('smooth-sine');
});

test.each([
  [{ type: 'haversine', amplitude: 1, duration: 0 }, 'duration'],
  [{ type: 'step', amplitude: 1, x0: 2 }, 'x0'],
  [{ type: 'step', amplitude: 1, state: 'velocity', v0: 2 }, 'v0'],
  [{ type: 'fourier', omega: [1, 2], real: [1] }, 'real'],
  [{ type: 'expression', expr: 'sine(t)' }, 'expr'],
  [{ type: 'expression', expr: 't', formula: 't' }, 'expr'],
])('%j is refused by its key', async (entry, key) => {
  await expect(motionOf(entry)).rejects.toMatchObject({ key });
});
