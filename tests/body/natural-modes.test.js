import { expect, it } from 'vitest';
import { naturalModes } from '../../src/body/natural-modes.js';
import { diagonal, fromRows, identity, zeros } from '../../src/linalg/matrix.js';
import { congruence } from '../../src/linalg/products.js';
import { largestDifference } from '../support/compare.js';

/** Springs in a line, free at both ends. */
function chain(stiffnesses) {
  const K = zeros(stiffnesses.length + 1);
  for (const [i, k] of stiffnesses.entries()) {
    for (const [row, column, sign] of [
      [i, i, 1],
      [i + 1, i + 1, 1],
      [i, i + 1, -1],
      [i + 1, i, -1],
    ]) {
      K.data[row * K.rows + column] += sign * k;
    }
  }
  return K;
}

it('gives the closed form of a free chain, with its rigid mode at exactly zero', () => {
  const [n, k] = [20, 1e7 / 3];
  const { squares, shapes, rigid } = naturalModes(chain(Array(n - 1).fill(k)), identity(n), 'chain');
  expect([rigid, squares[0]]).toEqual([1, 0]);
  for (let j = 1; j < n; j++) expect(squares[j] / (4 * k * Math.sin((j * Math.PI) / (2 * n)) ** 2)).toBeCloseTo(1, 11);
  expect(largestDifference(congruence(shapes, identity(n)).data, identity(n).data)).toBeLessThan(1e-12);
});

it('condenses a massless node', () => {
  const { squares, massless } = naturalModes(chain([300, 600]), diagonal([2, 0, 2]), 'chain');
  expect(squares).toHaveLength(2);
  expect(squares[1]).toBeCloseTo(200, 9);
  expect(largestDifference(massless.data.map(Math.abs), [0, 1 / 30, 0])).toBeLessThan(1e-14);
});

it('does not take a stiff body on a soft mount for a free one', () => {
  const K = chain([1e12]);
  K.data[0] += 2;
  const { squares, rigid } = naturalModes(K, identity(2), 'mounted');
  expect(rigid).toBe(0);
  expect(squares[0]).toBeCloseTo(1, 3);
});

it('refuses what is unstable or held by nothing, by name', () => {
  expect(() =>
    naturalModes(
      fromRows([
        [1, 2],
        [2, 1],
      ]),
      identity(2),
      'arm',
    ),
  ).toThrow(/arm: .*negative/);
  expect(() => naturalModes(diagonal([1, 0]), diagonal([1, 0]), 'arm')).toThrow(/coordinate 2 has neither mass nor/);
});
