import { describe, expect, test } from 'vitest';
import { findJumps } from '../../src/signals/jumps.js';
import { Pieces } from '../../src/signals/pieces.js';
import { closeTo } from '../support/compare.js';
import { fuzz } from '../support/fuzz.js';
import { matBytes } from '../support/mat.js';
import { breaksOf, motionOf, signalContext, signalOf, stateAt, valueAt } from '../support/signals.js';

const near = (values, digits = 10) => closeTo(values, digits);
const fromFile = (content, more = {}) => signalOf({ type: 'table', file: 'f', ...more }, signalContext({ f: content }));
const samples = (signal) => [0, 0.25, 0.5, 2].map((t) => valueAt(signal, t));

describe('one value', () => {
  const ramp = { type: 'table', time: [1, 2, 3, 4], value: [2, 4, 6, 1] };

  test('is linear between rows, holds its ends, and breaks only at corners', async () => {
    const context = signalContext();
    const signal = await signalOf(ramp, context);
    expect([0, 1.5, 3.5, 9].map((t) => valueAt(signal, t))).toEqual([2, 3, 3.5, 1]);
    expect(breaksOf(signal, 0, 9)).toEqual([1, 3, 4]);
    expect(context.warnings).toEqual([expect.stringContaining('holds its first value, 2, until time 1')]);
  });

  test('has no more breaks when it is resampled finely and saved with twelve digits', async () => {
    const time = Array.from({ length: 3001 }, (_, k) => k / 1000);
    const value = time.map((t) => Number((Math.PI * (1 + Math.abs(t - 1))).toPrecision(12)));
    expect(breaksOf(await signalOf({ type: 'table', time, value }), 0, 9)).toEqual([1, 3]);
  });

  test('keeps a small wiggle on a large value, and both sides of a jump', async () => {
    const signal = await signalOf({ type: 'table', time: [0, 1, 2, 2, 3, 4], value: [1e4, 10_000.001, 1e4, 0, 0, 0] });
    expect([1, 1.999_999_999_9, 2.5].map((t) => valueAt(signal, t))).toEqual(near([10_000.001, 1e4, 0]));
  });

  test('can be scaled, delayed and zero outside its rows', async () => {
    const signal = await signalOf({ ...ramp, scale: 10, start: 1, outside: 'zero' });
    expect([1.5, 2.5, 9].map((t) => valueAt(signal, t))).toEqual([0, 30, 0]);
  });

  test('is integrated exactly', async () => {
    const motion = await motionOf({
      type: 'table',
      state: 'acceleration',
      t: [0, 1, 2],
      values: [0, 6, 0],
      x0: 1,
      v0: 2,
    });
    expect(stateAt(motion, 1)).toEqual([4, 5, 6]);
    expect(stateAt(motion, 3)).toEqual([19, 8, 0]);
  });

  test.each([3, 4, 7])('is differentiated by a spline, which through %i rows reproduces a polynomial', async (rows) => {
    const cubic = rows > 3 ? 1 : 0;
    const time = [0, 0.3, 1, 1.2, 1.9, 2, 2.6].slice(0, rows);
    const context = signalContext();
    const motion = await motionOf({ type: 'table', time, value: time.map((t) => cubic * t ** 3 + t * t + 4) }, context);
    expect(stateAt(motion, 0.5)).toEqual(near([0.125 * cubic + 4.25, 0.75 * cubic + 1, 3 * cubic + 2]));
    expect(context.warnings).toEqual([expect.stringContaining('spline')]);
  });

  test('says when the spline swings wide, and can be made linear', async () => {
    const pulse = { type: 'table', state: 'velocity', time: [0, 1, 1.01, 1.02, 2], value: [0, 0, 1, 0, 0] };
    const context = signalContext();
    await motionOf(pulse, context);
    expect(context.warnings[1]).toContain('interpolation: linear');
    expect(stateAt(await motionOf({ ...pulse, interpolation: 'linear' }), 2)[0]).toBeCloseTo(0.01, 14);
  });

  test('jumps where a time appears twice', async () => {
    const motion = await motionOf({ type: 'table', time: [0, 1, 1, 2], value: [0, 0, 3, 3] });
    expect(findJumps(motion, 0)).toEqual([{ time: 1, displacement: 3, velocity: 0 }]);
  });
});

describe('x, v and a', () => {
  const time = Array.from({ length: 21 }, (_, k) => k * 0.3);
  const agreeing = {
    type: 'table',
    time,
    x: time.map(Math.sin),
    v: time.map(Math.cos),
    a: time.map((t) => -Math.sin(t)),
  };

  test('are each linear between rows, in any state', async () => {
    const context = signalContext();
    const motion = await motionOf({ ...agreeing, state: 'acceleration' }, context);
    expect(stateAt(motion, 0.15)).toEqual(near([Math.sin(0.3) / 2, (1 + Math.cos(0.3)) / 2, -Math.sin(0.3) / 2]));
    expect(stateAt(motion, 7)).toEqual([Math.sin(6), 0, 0]);
    expect(context.warnings).toEqual([]);
  });

  test('last up to and including the last row', async () => {
    const motion = await motionOf(agreeing);
    expect(stateAt(motion, 6)).toEqual(near([Math.sin(6), Math.cos(6), -Math.sin(6)]));
    expect(findJumps(motion, 0, 6)).toEqual([]);
    expect(findJumps(motion, 0, 7)).toEqual([
      { time: expect.closeTo(6, 10), displacement: 0, velocity: expect.closeTo(-Math.cos(6), 10) },
    ]);
  });

  test('draw a warning when they disagree', async () => {
    const context = signalContext();
    await motionOf({ ...agreeing, a: agreeing.a.map((a) => a / 9.81) }, context);
    expect(context.warnings).toEqual([expect.stringContaining('a and the slope of v disagree')]);
  });

  test.each(['0,1,2,3\n1,1,2,3', 'Acc,Time (s),Disp,Vel\n3,0,1,2\n3,1,1,2'])('come from %j', async (text) => {
    expect(stateAt(await motionOf({ type: 'table', file: 'f' }, signalContext({ f: text })), 0.5)).toEqual([1, 2, 3]);
  });
});

test('finding a row takes as few looks among a million as among ten', () => {
  const looksPerStep = (rows) => {
    let looks = 0;
    const times = new Proxy({}, { get: (_, key) => (key === 'length' ? rows : ++looks && Number(key)) });
    const pieces = new Pieces(times);
    pieces.indexOf(rows / 2 - 2);
    looks = 0;
    for (let t = rows / 2 - 2; t < rows / 2 + 2; t += 0.25) expect(pieces.indexOf(t)).toBe(Math.floor(t) + 1);
    return looks;
  };
  expect(looksPerStep(1e6)).toBe(looksPerStep(10));
});

describe('files', () => {
  const EXPECTED = [0, 750.25, 1500.5, -2];
  const [t, force] = [
    [0, 0.5, 1],
    [0, 1500.5, -2],
  ];
  const AT2 =
    'PEER NGA STRONG MOTION DATABASE RECORD\nSomewhere, 1/1/2000, 090\nACCELERATION TIME SERIES IN UNITS OF G\n';
  const record = `${AT2}NPTS=      3, DT=   .5000 SEC\n   .0000000E+00   .1500500E+04-.2000000E+01\n`;

  test.each([
    ['time in any column', 'force,time\n0,0\n1500.5,0.5\n-2,1', {}],
    ['a column by its heading', 't,F1,F2 (N)\n0,9,0\n0.5,9,1500.5\n1,9,-2', { column: 'f2' }],
    ['a column by its number', '0,9,0\n0.5,9,1500.5\n1,9,-2', { column: '3' }],
    ['values with a spacing', '0\n1500.5\n-2', { dt: 0.5 }],
    ['rows in place of columns', '0,0.25,0.5,0.75,1\n0,750.25,1500.5,749.25,-2', {}],
    ['MAT vectors', matBytes({ force: [force], t: t.map((value) => [value]), gain: [[2]] }), {}],
    ['a MAT matrix', matBytes({ data: t.map((value, k) => [value, force[k]]), note: 'text' }), {}],
    ['a MAT vector by name', matBytes({ time: [t], other: [t], force: [force] }), { column: 'force' }],
    ['a MAT vector as the variable', matBytes({ time: [t], other: [t], force: [force] }), { variable: 'force' }],
    ['a MAT struct by name', matBytes({ a: { t: [t], F: [t] }, b: { t: [t], F: [force] } }), { variable: 'b' }],
    ['a PEER record', record, { scale: 1, outside: 'hold' }],
    ['an older PEER record', `${AT2}3   0.5000   NPTS, DT\r\n0 1500.5\r\n-2 0 0\r\n`, { scale: 1, outside: 'hold' }],
  ])('%s', async (_, content, more) => {
    expect(samples(await fromFile(content, more))).toEqual(EXPECTED);
  });

  test('a PEER record is scaled from g, ends at zero, and is an acceleration', async () => {
    expect(samples(await fromFile(record, { scale: 2 }))).toEqual([0, 1500.5, 3001, 0]);
    await expect(motionOf({ type: 'table', file: 'f', scale: 1 }, signalContext({ f: record }))).rejects.toThrow(
      'Give state: acceleration',
    );
  });

  test.each([
    [record, {}, 'f is in units of g. Give scale: 9.80665'],
    [record.replace('  3,', ' 30,'), { scale: 1 }, 'NPTS is 30, but this record holds 3 values. It is truncated'],
    ['t,F\n0,1\n2,1\n\n1,1', {}, 'f:5: time falls from 2 to 1'],
    ['0,1\n1,1\n1,2\n1,3', {}, 'three rows have the time 1'],
    ['0,1', {}, 'two different times'],
    ['t,Fx,Fy,Fz\n0,1,2,3\n1,1,2,3', {}, 'Pick the value with "column". Its columns are: 1 (t), 2 (Fx)'],
    ['t,force\n0,1\n1,2', { column: 'froce' }, 'Did you mean "force"?'],
    ['1\n2\n3', {}, '"dt"'],
    ['0,1+2i\n1,2', {}, 'complex'],
    ['0,1\n1,2', { time: [0, 1] }, '"time" cannot be used with "file"'],
    ['PK\x03\x04', {}, 'Save the table as CSV'],
    [matBytes({ t: [t], F: [[1, NaN, 2]] }), {}, 'f, row 2: F is not a finite number'],
    [matBytes({ t: [t], F: [[1, 2]] }), {}, 't has 3 values, but F has 2'],
    [matBytes({ A: [t, t], B: [t, t] }), {}, 'Name it with "variable"'],
  ])('refusal %#', async (content, more, message) => {
    await expect(fromFile(content, more)).rejects.toThrow(message);
  });

  test.each([
    'omega,real,imag\n30,1,2\n50,-3,0.5',
    'im;re;w\n2;1;30\n0,5;-3;50',
    '30,1+2i\n50,-3+0.5i',
    ' (30+0j), (1+2j)\n (50+0j), (-3+5e-1j)',
    matBytes({ omega: [[30, 50]], real: [[1, -3]], imag: [[2, 0.5]] }),
  ])('Fourier coefficients, form %#', async (content) => {
    const signal = await signalOf({ type: 'fourier', file: 'f' }, signalContext({ f: content }));
    expect(valueAt(signal, 0.1)).toBeCloseTo(Math.cos(3) - 2 * Math.sin(3) - 3 * Math.cos(5) - 0.5 * Math.sin(5), 13);
  });

  test.each([
    ['f (Hz),real\n1,2', 'in Hz'],
    ['frequency,real\n1,2', 'in Hz'],
    ['omega,magnitude,phase\n1,2,3', 'omega, real and imag'],
  ])('Fourier coefficients in %j are refused', async (content, message) => {
    await expect(signalOf({ type: 'fourier', file: 'f' }, signalContext({ f: content }))).rejects.toThrow(message);
  });

  test.each([
    ['CSV table', 'Title\n"t";"F"\n0;0\n0,5;1500,5\n1;-2e0\n1,5;3\n'],
    ['AT2', record],
  ])('a damaged %s is read or refused', async (name, text) => {
    const counts = await fuzz(name, text, (bytes) => fromFile(bytes, { scale: 1 }));
    expect(counts.refused).toBeGreaterThan(0);
  });
});
