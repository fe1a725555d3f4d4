import { expect, it } from 'vitest';
import { amplitudeSpectrum, WINDOWS } from '../../src/analysis/spectrum.js';
import { seededRandom } from '../support/index.js';
import { sampled } from './signals.js';

function peakOf({ frequency, amplitude }, from = 0) {
  const height = Math.max(...amplitude.filter((_, k) => frequency[k] >= from));
  return { height, at: frequency[amplitude.indexOf(height)] };
}

it.each(WINDOWS)("reads a sine's amplitude and frequency through an offset and drift, with the window %s", (window) => {
  const random = seededRandom(5);
  for (let round = 0; round < 20; round++) {
    const [count, f, phase] = [500 + Math.floor(1500 * random()), 50 + 300 * random(), 6 * random()];
    const history = sampled(count, 1e-3, (t) => 3 * Math.sin(2 * Math.PI * f * t + phase) + 1e4 * (1 + t));
    const { height, at } = peakOf(amplitudeSpectrum(history, window));
    expect(Math.abs(height / 3 - 1)).toBeLessThan(window === 'hann' ? 0.011 : 0.03);
    expect(Math.abs(at - f)).toBeLessThan(200 / count);
  }
});

it('shows a sine ten thousand times weaker than another', () => {
  const history = sampled(
    2001,
    1e-3,
    (t) => Math.sin(2 * Math.PI * 40.3 * t) + 1e-4 * Math.sin(2 * Math.PI * 210.7 * t),
  );
  const { height, at } = peakOf(amplitudeSpectrum(history), 100);
  expect(height / 1e-4).toBeCloseTo(1, 1);
  expect(at).toBeCloseTo(210.7, 0);
});

it('runs from zero to half of the sampling rate', () => {
  const { frequency, amplitude } = amplitudeSpectrum(sampled(1000, 0.01, (t) => Math.cos(100 * Math.PI * t)));
  expect([frequency[0], frequency.at(-1)]).toEqual([0, 50]);
  expect(amplitude.at(-1)).toBeCloseTo(1, 6);
});
