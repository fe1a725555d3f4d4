import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { ringDown } from '../../src/analysis/ring-down.js';
import { fixture, seededRandom } from '../support/index.js';
import { decaying, iwanOscillator, sampled, worstErrors } from './signals.js';

const linear = (frequency, damping) => ({ frequency: () => frequency, damping: () => damping });
const twoSeconds = (value) => sampled(2000, 1e-3, value);
const decades = ({ amplitude }) => Math.log10(amplitude[0] / amplitude.at(-1));

describe('an Iwan oscillator', () => {
  it.each([
    { chi: -0.8, spring: 0 },
    { chi: -0.5, spring: 0 },
    { chi: -0.5, spring: 1e6 },
    { chi: -0.2, spring: 0 },
  ])('gives the closed forms over two decades, with chi $chi and a spring of $spring', (keys) => {
    const oscillator = iwanOscillator({ Fs: 100, Kt: 1e6, beta: 0.3, ...keys });
    const curve = ringDown(oscillator.release(0.9 * oscillator.phi, 700, 12));
    expect(decades(curve)).toBeGreaterThan(2);
    expect(curve.caution).toBeUndefined();
    const errors = worstErrors(curve, oscillator);
    expect(errors.frequency).toBeLessThan(0.005);
    expect(errors.damping).toBeLessThan(0.02);
  });

  it('gives them through drift, an offset and two other modes', () => {
    const oscillator = iwanOscillator({ Fs: 100, Kt: 1e6, chi: -0.5, beta: 0.3 });
    const size = 0.1 * oscillator.phi;
    const { step, values } = oscillator.release(size, 700, 24);
    const others = [decaying(0.3 * size, 430, 0.004), decaying(0.1 * size, 880, 0.002, 1)];
    const added = (t) => 1000 * size * (1 + t - t * t) + others[0](t) + others[1](t);
    const curve = ringDown({ start: 0, step, values: values.map((u, i) => u + added(i * step)) });
    expect(decades(curve)).toBeGreaterThan(2);
    const errors = worstErrors(curve, oscillator);
    expect(errors.frequency).toBeLessThan(0.005);
    expect(errors.damping).toBeLessThan(0.05);
  });
});

describe('a linear mode', () => {
  it('is recovered whatever its damping, sampling, size and drift', () => {
    const random = seededRandom(1);
    for (let round = 0; round < 12; round++) {
      const [ratio, perCycle, size] = [3e-4 * 400 ** random(), 3 * 40 ** random(), 1e-9 * 1e12 ** random()];
      const mode = decaying(size, 50, ratio, 6 * random());
      const curve = ringDown(sampled(Math.round(60 * perCycle), 0.02 / perCycle, (t) => mode(t) + 500 * size * t));
      const errors = worstErrors(curve, linear(50, ratio));
      expect(Math.max(errors.frequency, errors.damping)).toBeLessThan(1e-3);
      const envelope = size * Math.exp(-2 * Math.PI * 50 * ratio * curve.time[3]);
      expect(curve.amplitude[3] / envelope).toBeCloseTo(1, 2);
    }
  });

  it('can be chosen by its frequency', () => {
    const both = twoSeconds((t) => decaying(1, 37, 0.004)(t) + decaying(0.3, 95, 0.002)(t));
    expect(worstErrors(ringDown(both), linear(37, 0.004)).damping).toBeLessThan(0.03);
    expect(worstErrors(ringDown(both, { frequency: 90 }), linear(95, 0.002)).damping).toBeLessThan(0.03);
    expect(ringDown(both, { frequency: 5 }).reason).toBeDefined();
  });

  it('is followed down to the noise and no further', () => {
    const random = seededRandom(2);
    const curve = ringDown(twoSeconds((t) => decaying(1, 37, 0.03)(t) + 1e-3 * random()));
    expect(decades(curve)).toBeGreaterThan(1);
    expect(worstErrors(curve, linear(37, 0.03)).damping).toBeLessThan(0.1);
  });
});

describe('what is no ring-down', () => {
  const mode = decaying(1, 37, 0.008);
  it.each([
    ['rest', () => 0, /no vibration/],
    ['drift alone', (t) => 3 + t - 4.9 * t * t, /no vibration/],
    ['three cycles', decaying(1, 1.5, 0.01), /no vibration|no steady decay/],
    ['a steady sine', decaying(1, 37, 0), /does not decay/],
    ['a growing sine', decaying(1, 37, -0.003), /does not decay/],
    ['noise', seededRandom(3), /no steady decay/],
    ['a second blow', (t) => mode(t % 1), /still driven/],
    ['a slow beat', (t) => mode(t) + decaying(0.6, 37.4, 0.008, 1)(t), /beats/],
    ['a faster beat', (t) => mode(t) + decaying(0.6, 39, 0.008, 1)(t), /beats|no steady decay/],
  ])('is named as such: %s', (_name, value, reason) => {
    expect(ringDown(twoSeconds(value)).reason).toMatch(reason);
  });

  it('is at least doubted where two modes are too close to beat within the record', () => {
    const curve = ringDown(twoSeconds((t) => decaying(1, 37, 0.004)(t) + decaying(0.3, 37.15, 0.004, 1)(t)));
    expect(curve.reason ?? curve.caution).toMatch(/beats|two modes/);
  });

  it('includes a mode that is too fast for the samples', () => {
    const fast = decaying(1, 1100, 2e-4);
    const velocity = twoSeconds((t) => (fast(t + 1e-7) - fast(t - 1e-7)) / 2e-7).values;
    expect(ringDown(twoSeconds(fast), { velocity }).reason).toMatch(/100 Hz is an alias of one near 1100 Hz/);
  });
});

it("finds the same mode at both tips of the free lap beam, in the independent solver's history", () => {
  const lines = readFileSync(fixture('cases/expected/lap-ringdown.csv'), 'utf8').trim().split('\n').slice(2);
  const column = (k) => Float64Array.from(lines, (line) => Number(line.split(',')[k]));
  const [left, right] = [1, 3].map((k) =>
    ringDown({ start: 5e-4, step: 5e-4, values: column(k) }, { velocity: column(k + 3) }),
  );
  for (const tip of [left, right]) {
    expect(tip.frequency[0]).toBeLessThan(tip.frequency.at(-1));
    expect(tip.damping[0]).toBeGreaterThan(2 * tip.damping.at(-1));
  }
  expect(left.frequency.at(-1) / right.frequency.at(-1)).toBeCloseTo(1, 4);
  expect(left.damping.at(-1) / right.damping.at(-1)).toBeCloseTo(1, 1);
});
