import { expect, it } from 'vitest';
import { paddedRange, tickLabels, ticks } from '../../src/report/ticks.js';
import { seededRandom } from '../support/index.js';

it.each([
  [[0, 1], false, '0 0.2 0.4 0.6 0.8 1'],
  [[-2.5e-7, 2.5e-7], false, '−2e−7 −1e−7 0 1e−7 2e−7'],
  [[173.21, 173.26], false, '173.21 173.22 173.23 173.24 173.25 173.26'],
  [[1, 1000], true, '1 10 100 1000'],
  [[1.5e-5, 2e-4], true, '2e−5 5e−5 1e−4 2e−4'],
])('labels %j (log: %s)', (range, log, labels) => {
  expect(tickLabels(ticks(range, log, 7)).join(' ')).toBe(labels);
});

it('gives any range a few distinct labels', () => {
  const random = seededRandom(7);
  for (let round = 0; round < 150; round++) {
    const [log, low] = [random() < 0.5, 1e-30 * 1e60 ** random()];
    const labels = tickLabels(ticks(paddedRange([low, low * (1 + 1e-14 * 1e26 ** random())], log, 0.05), log, 7));
    expect(new Set(labels).size).toBe(labels.length);
    expect(labels.length).toBeGreaterThanOrEqual(2);
    expect(labels.length).toBeLessThanOrEqual(9);
  }
});
