import { expect, test } from 'vitest';
import { TabledTanh } from '../../src/elements/tabled-tanh.js';
import { seededRandom } from '../support/index.js';

test('agrees with Math.tanh, is odd, and never passes 1', () => {
  const [tanh, random] = [new TabledTanh(), seededRandom(1)];
  const inputs = Array.from({ length: 50_000 }, () => 25 * random() ** 4 + 1e-300);
  expect(inputs.filter((y) => Math.abs(tanh.of(y) / Math.tanh(y) - 1) > 1e-15)).toEqual([]);
  expect(inputs.filter((y) => tanh.of(-y) !== -tanh.of(y) || tanh.of(y) > 1)).toEqual([]);
  expect([0, 20, -Infinity, Number.NaN].map((y) => tanh.of(y))).toEqual([0, 1, -1, Number.NaN]);
});
