import { expect, test } from 'vitest';
import { timeFunctionWaveform } from '../../src/signals/time-function.js';
import { breaksOf, stateAt } from '../support/signals.js';

const { sin, cos } = Math;
const motion = (given, state) => timeFunctionWaveform(given).motion({ state, x0: 0, v0: 0 });

test.each(
  [0.01, 40, 3e5].flatMap((omega) => [
    [omega, undefined],
    [omega, (2 * Math.PI) / omega],
  ]),
)('a sine of %d rad/s with the time scale %s is differentiated and integrated', (omega, timeScale) => {
  const given = { value: (t) => sin(omega * t), timeScale };
  const [differentiated, integrated] = [motion(given, 'displacement'), motion(given, 'acceleration')];
  for (const phase of [0, 1.3, 2000]) {
    const [, v, a] = stateAt(differentiated, phase / omega);
    expect([v / omega, a / omega ** 2]).toEqual([expect.closeTo(cos(phase), 7), expect.closeTo(-sin(phase), 4)]);
    expect(stateAt(integrated, phase / omega)[1] * omega).toBeCloseTo(1 - cos(phase), 6);
  }
});

test('derivatives that are given are used', () => {
  const first = { value: (t) => t ** 3, derivative: (t) => 3 * t * t };
  expect(stateAt(motion(first, 'displacement'), 2)).toEqual([8, 12, expect.closeTo(12, 9)]);
  expect(stateAt(motion({ ...first, secondDerivative: (t) => 6 * t }, 'displacement'), 2)).toEqual([8, 12, 12]);
});

test('each side of a break has its own value and derivatives, whichever side the code gives the break to', () => {
  for (const isLeft of [(t) => t < 1, (t) => t <= 1]) {
    const kinked = motion({ value: (t) => (isLeft(t) ? t * t : 5 - t), breaks: [1] }, 'displacement');
    expect(stateAt(kinked, 1, 0.9)).toEqual([1, 2, 2].map((value) => expect.closeTo(value, 8)));
    expect(stateAt(kinked, 1, 1.1)).toEqual([4, -1, 0].map((value) => expect.closeTo(value, 8)));
  }
});

test('a jump that was not declared is still integrated', () => {
  expect(stateAt(motion({ value: (t) => (t < 0.3 ? 0 : 2) }, 'velocity'), 1)[0]).toBeCloseTo(1.4, 9);
});

test('it is zero before its start, and needs one to be integrated before time zero', () => {
  const started = motion({ value: () => 2, start: -1, breaks: [4, 3] }, 'velocity');
  expect([stateAt(started, -2)[1], stateAt(started, 0)[0]]).toEqual([0, expect.closeTo(2, 12)]);
  expect(breaksOf(started, -5, 5)).toEqual([-1, 3, 4]);
  expect(() => stateAt(motion({ value: () => 2 }, 'velocity'), -1)).toThrow('Give it a "start"');
});
