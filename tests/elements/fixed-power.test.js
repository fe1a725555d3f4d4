import { expect, test } from 'vitest';
import { fixedPower } from '../../src/elements/fixed-power.js';
import { seededRandom } from '../support/index.js';

test.each([1e-3, 0.1, 0.4, 0.5, 0.9, 1, 1.7, 3.3, 4.9, 12])('x^%f agrees with Math.pow', (exponent) => {
  const random = seededRandom(1);
  const power = fixedPower(exponent);
  let worst = 0;
  for (let k = 0; k < 20_000; k++) {
    const x = 2 ** (3 - 72 * random());
    worst = Math.max(worst, Math.abs(power.of(x) / x ** exponent - 1));
  }
  expect(worst).toBeLessThan(1.5e-15);
});

test('values outside the tables are those of Math.pow', () => {
  for (const x of [0, -0, 5e-324, 1e-300, 2, 1e300, Infinity, Number.NaN, -1])
    expect(fixedPower(0.4).of(x)).toBe(x ** 0.4);
});

test('laws of one exponent share its tables', () => {
  fixedPower(0.25);
  expect(fixedPower(0.25)).toBe(fixedPower(0.25));
});
