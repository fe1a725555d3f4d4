import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { shockFrequencies, shockSpectrum } from '../../src/analysis/shock-spectrum.js';
import { pythonWith, seededRandom } from '../support/index.js';
import { sampled } from './signals.js';

const DURATION = 0.011;
const halfSine = (count) =>
  sampled(count, DURATION / 400, (t) => (t < DURATION ? 50 * Math.sin((Math.PI * t) / DURATION) : 0));

describe('a half-sine', () => {
  // With r the pulse's frequency over the oscillator's, the response is (sin rωt − r sin ωt) / (1 − r²).
  const ratio = (f) => 1 / (2 * DURATION * f);
  const residual = (r) => Math.abs((2 * r * Math.cos(Math.PI / (2 * r))) / (1 - r * r));
  function primary(r) {
    const atEnd = Math.abs((r * Math.sin(Math.PI / r)) / (1 - r * r));
    const turns = Array.from(
      { length: Math.floor((1 + r) / (2 * r)) },
      (_, k) => (2 * Math.PI * (k + 1) * r) / (1 + r),
    );
    return Math.max(atEnd, ...turns.map((angle) => Math.abs(Math.sin(angle) / (1 - r))));
  }

  it('matches the undamped closed forms, during the pulse and after it', () => {
    const spectrum = shockSpectrum(halfSine(40_000), Infinity);
    expect(spectrum.frequency[0]).toBeLessThan(1);
    for (const [k, f] of spectrum.frequency.entries()) {
      expect(spectrum.primary[k] / 50 / primary(ratio(f))).toBeCloseTo(1, 3);
      expect(spectrum.residual[k] / 50).toBeCloseTo(residual(ratio(f)), 4);
    }
    expect(Math.max(...spectrum.maximax) / 50).toBeCloseTo(1.768, 2);
  });

  it('peaks at 1.65 times its height for Q = 10', () => {
    expect(Math.max(...shockSpectrum(halfSine(2000)).maximax) / 50).toBeCloseTo(1.65, 2);
  });

  it('keeps its accuracy at a ten-millionth of the sampling rate', () => {
    const f = 400e-7 / DURATION;
    const { maximax } = shockSpectrum(halfSine(500), Infinity, Float64Array.of(f));
    expect(maximax[0] / 50 / residual(ratio(f))).toBeCloseTo(1, 4);
  });
});

it('is zero for rest, and stops at a tenth of the sampling rate', () => {
  expect(Math.max(...shockSpectrum(sampled(100, 1, () => 0)).maximax)).toBe(0);
  expect(shockFrequencies(1e-3, 5000).at(-1)).toBeCloseTo(100, 9);
});

const python = pythonWith('scipy');

describe.skipIf(!python)('against SciPy', () => {
  it('matches lsim for a damped oscillator under a random base motion', () => {
    const random = seededRandom(4);
    const base = sampled(200, 1e-3, (t) => (t > 0 && t < 0.198 ? random() - 0.5 : 0));
    const script = `
import json, sys, numpy as np
from scipy.signal import lsim
a = np.r_[json.load(sys.stdin), np.zeros(400)]
for w in 2 * np.pi * np.array([4, 11, 25]):
    print(abs(lsim(([w / 10, w * w], [1, w / 10, w * w]), a, np.arange(len(a)) * 1e-3)[1]).max())`;
    const { stdout } = spawnSync(python, ['-c', script], { input: JSON.stringify([...base.values]), encoding: 'utf8' });
    const expected = stdout.trim().split('\n').map(Number);
    const { maximax } = shockSpectrum(base, 10, Float64Array.of(4, 11, 25));
    for (const [k, peak] of maximax.entries()) expect(peak / expected[k]).toBeCloseTo(1, 2);
  });
});
