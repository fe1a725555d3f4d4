import { describe, expect, test } from 'vitest';
import { AnalysisError, InputError } from '../../src/errors.js';
import { evaluateExpression } from '../../src/signals/expression.js';
import { FUNCTIONS } from '../../src/signals/formula/vocabulary.js';
import { fuzz } from '../support/fuzz.js';
import { seededRandom } from '../support/index.js';
import { breaksOf, march, motionOf, signalContext, signalOf, stateAt, valueAt } from '../support/signals.js';

const { PI } = Math;
const formula = (text, more) => signalOf({ type: 'expression', formula: text, ...more });

describe('a constant expression', () => {
  test.each([
    ['Fs / 5', 800],
    [' Fs ', 4000],
    ['2 * pi * 30', 60 * PI],
    ['2 pi', 2 * PI],
    ['1.0D+06', 1e6],
    ['2 * 1.5d3', 3000],
    ['-2^2', -4],
    ['2^3^2', 512],
    ['2**-1', 0.5],
    ['(-2)^3', -8],
    ['3 .* 2 .^ 2', 12],
    ['10 − 2 - 3', 5],
    ['E * e', 7 * Math.E],
    ['SQRT(16) + log(e) + log10(1000)', 8],
    ['max(1, 5, 3) + min(2, -1)', 4],
    ['mod(-1, 3) + 7 % 4', 5],
    ['round(-2.5) + fix(-1.7) + ceil(0.2)', -3],
    ['1 < 2 <= 2 ? 10 : 20', 10],
    ['(1 > 2 || 3 ~= 4) && not 0', 1],
    ['atan2(0, -1)', PI],
  ])('%s', async (text, value) => {
    expect(await evaluateExpression(text, { Fs: 4000, E: 7 })).toBeCloseTo(value, 12);
  });

  test.each([
    ['fs / 5', 'Did you mean "Fs"?'],
    ['1 / 0', 'no finite value'],
    ['sqrt(-1) > 0', 'no finite value'],
    ['1,5', 'decimals with a point'],
    ['1 / 2 pi', 'ambiguous'],
    ['Fs / 2 pi', 'ambiguous'],
    ['2 (3', 'parenthesis'],
    ['sin(1, 2)', 'takes 1 argument'],
    ['t', 'not a parameter'],
    ['', 'empty'],

    [`${'('.repeat(100)}1${')'.repeat(100)}`, 'deeper than'],
    [`${'-'.repeat(9000)}1`, /deeper than|more than 2000 terms/],
    [`1${'+1'.repeat(2000)}`, 'more than 2000 terms'],
    ['1'.repeat(20_000), 'characters'],
  ])('refusal %#', async (text, message) => {
    await expect(evaluateExpression(text, { Fs: 4000 })).rejects.toThrow(message);
  });

  test.each([
    'x = 1',
    'f(x) = x',
    '[1, 2]',
    '{a: 1}',
    '"1"',
    '1; 2',
    '1:3',
    'pi.a',
    'constructor',
    'toString(1)',
    '5!',
    'evaluate("1")',
    'random()',
    '1 m to cm',
    'null',
  ])('%s is not arithmetic', async (text) => {
    await expect(evaluateExpression(text, {})).rejects.toThrow(InputError);
  });

  test('damaged text gives a number or a refusal', async () => {
    const text = 'max(Fs / 5, 2e3) * sin(2 * pi * 30.5) ^ 2 - (Fs > 1 ? mod(7, 2) : -1)';
    const counts = await fuzz('expression', text, (bytes) => evaluateExpression(bytes.toString(), { Fs: 1 }), 300);
    expect(counts.refused).toBeGreaterThan(0);
  });
});

describe('a formula in t', () => {
  const ORACLES = {
    ...Object.fromEntries(Object.keys(FUNCTIONS).map((name) => [name, Math[name]])),
    ln: Math.log,
    sech: (x) => 1 / Math.cosh(x),
    fix: Math.trunc,
    mod: (x, y) => x - y * Math.floor(x / y),
    heaviside: () => 1,
    step: () => 1,
  };

  test.each(Object.keys(FUNCTIONS))('%s has the right value and exact derivatives', async (name) => {
    const args = ['0.2 + t^2 / 2', '0.5 - 2 t'].slice(0, FUNCTIONS[name].length - 1);
    const oracle = (t) => ORACLES[name](0.2 + (t * t) / 2, 0.5 - 2 * t);
    const motion = await motionOf({ type: 'expression', formula: `${name}(${args})` });
    for (const t of [0.1, 0.7]) {
      const [x, v, a] = stateAt(motion, t);
      const [before, after] = [t - 1e-4, t + 1e-4].map(oracle);
      expect(x).toBeCloseTo(oracle(t), 13);
      expect(v).toBeCloseTo((oracle(t + 1e-6) - oracle(t - 1e-6)) / 2e-6, 8);
      expect(a).toBeCloseTo((after - 2 * x + before) / 1e-8, 5);
    }
  });

  test('uses the parameters', async () => {
    const signal = await signalOf({ type: 'expression', expression: 'A * t' }, signalContext({}, { A: 4 }));
    expect(valueAt(signal, 2)).toBe(8);
  });

  // Each pulse is a microsecond wide, 900 seconds into the run. Its area is given in microseconds.
  test.each([
    ['exp(-((t - 900) / 1e-6)^2)', Math.sqrt(PI)],
    ['exp(-(t - 900) * (t - 900) / 1e-12)', Math.sqrt(PI)],
    ['2^(-((t - 900) / 1e-6)^2)', Math.sqrt(PI / Math.LN2)],
    ['exp(-abs(t - 900) / 1e-6)', 2],
    ['1 / (1 + ((t - 900) / 1e-6)^2)', PI],
    ['sech((t - 900) / 1e-6)', PI],
    ['tanh((t - 900) / 1e-6) - tanh((t - 900.000005) / 1e-6)', 10],
    ['1 / (1 + exp(-(t - 900) / 1e-6)) - 1 / (1 + exp(-(t - 900.000005) / 1e-6))', 5],
    ['(t > 900) * (t < 900.000001)', 1],
    ['900 <= t < 900.000001 ? sin(pi * (t - 900) / 1e-6) : 0', 2 / PI],
    ['(t > 900) * exp(-(t - 900) / 1e-6)', 1],
    ['heaviside(t - 900) - heaviside(t - 900.000001)', 1],
    ['abs(t - 900) < 1e-6', 2],
    ['max(0, 1 - ((t - 900) / 1e-6)^2)', 4 / 3],
    ['sign(t - 900) - sign(t - 900.000001)', 2],
    ['mod(t, 450.1) > 449.9 and mod(t, 450.1) < 449.900001', 2],
    ['sin(pi * t / 1800) > cos(pi * 1e-3 / 1800)', 2000],
    ['sin(pi * t / 1800)^1e10', 1e6 * Math.sqrt((2 * PI) / 1e10) * (1800 / PI)],
  ])('%s cannot be stepped over', async (text, area) => {
    const signal = await formula(text);
    const { integral, steps } = march(signal, (t, within) => signal.value(t, within), 0, 1000);
    expect(integral / (area * 1e-6)).toBeCloseTo(1, 4);
    expect(steps).toBeLessThan(3000);
  });

  test('a seeded Gaussian of any width, at any time, is integrated', async () => {
    const random = seededRandom(5);
    for (let k = 0; k < 10; k++) {
      const centre = 10 ** (12 * random() - 6);
      const width = centre * 10 ** (-1 - 5 * random());
      const motion = await motionOf({
        type: 'expression',
        state: 'acceleration',
        formula: `exp(-((t - ${centre}) / ${width})^2)`,
      });
      const [x, v] = stateAt(motion, 2 * centre).map((value) => value / (width * Math.sqrt(PI)));
      expect([x / centre, v]).toEqual([expect.closeTo(1, 8), expect.closeTo(1, 8)]);
    }
  });

  test.each([
    ['t < 0.3 ? 1 : 2', [0.3]],
    ['(t >= 0.1) - (t > 0.7) + (t > 0)', [0.1, 0.7]],
    ['floor(4 t)', [0.25, 0.5, 0.75]],
    ['t < 0.5 ? 1 : abs(t - 0.25)', [0.5]],
    ['sin(t) + t^2', []],
    ['min(3 * sin(50 t), 4)', []],
  ])('%s breaks at %j', async (text, breaks) => {
    expect(breaksOf(await formula(text), 0, 0.9)).toEqual(breaks);
  });

  test('the corners of a burst are all found, though the formula is flat on both sides of it', async () => {
    expect(breaksOf(await formula('(t - 5)^2 < 0.2499 ? abs(sin(300 pi t)) : 0'), 0, 9)).toHaveLength(299 + 2);
  });

  test('a Gaussian has a piece of its own', async () => {
    const halfWidth = 1e-3 * Math.sqrt(40);
    const breaks = breaksOf(await formula('exp(-((t - 7) / 1e-3)^2)'), 0, 1e9);
    expect(breaks).toEqual([expect.closeTo(7 - halfWidth, 12), expect.closeTo(7 + halfWidth, 12)]);
  });

  test('the roots of a sine are found to round-off', async () => {
    const found = breaksOf(await formula('abs(sin(10 pi t))'), 0.05, 0.45);
    expect(found).toEqual([0.1, 0.2, 0.3, 0.4].map((t) => expect.closeTo(t, 15)));
  });

  test.each([
    'sin(9 t) * cos(9 t) > 0.7',
    't - t > 0',
    'exp(-(t - t)^2)',
    'sin(t > t ? 100 : 0)',
    'floor(9 * sign(max(t, 0) - t))',
    'max(t^2, 2 t - 1)',
    'sin(t)^2 + cos(t)^2 > 2',
    'min(t, sin(t))',
  ])('the search of %s ends, where bounds alone cannot decide', async (text) => {
    const signal = await formula(text);
    const next = signal.nextBreak(0.5);
    expect(next).toBeGreaterThan(0.5);
    expect((await formula(text)).nextBreak(Math.min(0.9, (0.5 + next) / 2))).toBe(next);
  });

  test('the time scale is about the period in any unit, and infinite for what is a polynomial', async () => {
    for (const period of [1e-7, 0.02, 3e4]) {
      const scale = (await formula(`sin(2 * pi * t / ${period})`)).timeScale(7.3 * period) / period;
      expect(scale).toBeGreaterThan(0.5);
      expect(scale).toBeLessThanOrEqual(1);
    }
    expect((await formula('3 t^2 + 1')).timeScale(1)).toBe(Infinity);
    expect((await formula('t < 1 ? sin(100 t) : 0')).timeScale(1)).toBe(Infinity);
  });

  test('breaks, a time scale and a start may be given', async () => {
    const signal = await formula('t', { breaks: [3, 2], time_scale: 0.5, start: 1 });
    expect([breaksOf(signal, 0, 9), signal.timeScale(1), valueAt(signal, 0.5)]).toEqual([[1, 2, 3], 0.5, 0]);
  });

  test('`within` picks the branch', async () => {
    const signal = await formula('t <= 0.3 ? sqrt(0.3 - t) + 1 : 5');
    expect([signal.value(0.3, 0.2), signal.value(0.3, 0.4), signal.value(0.1 + 0.2, 0.2)]).toEqual([
      1,
      5,
      expect.closeTo(1, 6),
    ]);
  });

  test.each([
    ['t', 1e-9, 1e-18 / 2],
    ['sqrt(t)', 4, 16 / 3],
    ['1 - cos(t)', 2, 2 - Math.sin(2)],
    ['sqrt(1 - t)', 1, 2 / 3],
  ])('%s is integrated up to %d', async (text, t, integral) => {
    const motion = await motionOf({ type: 'expression', state: 'acceleration', formula: text });
    expect(stateAt(motion, t, t / 2)[1] / integral).toBeCloseTo(1, 10);
  });

  test('0 / 0 takes the value beside it', async () => {
    expect([valueAt(await formula('sin(t) / t'), 0), valueAt(await formula('sin(2 t - 1) / (t - 0.5)'), 0.5)]).toEqual([
      1, 2,
    ]);
  });

  test('a time at which it has no value is named', async () => {
    const signal = await formula('log(2 - t)');
    expect(() => valueAt(signal, 3)).toThrow(AnalysisError);
    expect(() => valueAt(signal, 3)).toThrow('"log(2 - t)" has no finite value at t = 3');
    const motion = await motionOf({ type: 'expression', formula: 'sqrt(t)' });
    expect(() => stateAt(motion, 0, 0.1)).toThrow('no finite derivative at t = 0');
  });
});
