import { EigenvalueDecomposition } from 'ml-matrix';
import { expect, it } from 'vitest';
import { blockDiagonalise } from '../../src/linalg/block-diagonal.js';
import { fromRows, transpose, zeros } from '../../src/linalg/matrix.js';
import { multiply } from '../../src/linalg/products.js';
import { largestDifference } from '../support/compare.js';
import { seededRandom } from '../support/index.js';
import { ours, randomMatrix, theirs } from '../support/matrices.js';

function rebuilt({ blocks, basis, inverse }) {
  const middle = zeros(basis.rows);
  for (const [b, block] of blocks.entries()) {
    middle.data.set(block.slice(0, 2), 2 * b * basis.rows + 2 * b);
    middle.data.set(block.slice(2), (2 * b + 1) * basis.rows + 2 * b);
  }
  return multiply(multiply(transpose(basis), middle), transpose(inverse));
}

it.each([2, 4, 6, 14, 40])("parts a random matrix of size %i into blocks with ml-matrix's eigenvalues", (n) => {
  const a = randomMatrix(seededRandom(n), n);
  const form = blockDiagonalise(a);
  expect(largestDifference(rebuilt(form).data, a.data)).toBeLessThan(1e-10);
  const realParts = form.blocks.flatMap(([p, q, r, s]) =>
    [-1, 1].map((sign) => (p + s) / 2 + sign * Math.sqrt(Math.max((p - s) ** 2 / 4 + q * r, 0))),
  );
  const expected = new EigenvalueDecomposition(theirs(a)).realEigenvalues;
  expect(largestDifference(Float64Array.from(realParts).sort(), Float64Array.from(expected).sort())).toBeLessThan(
    1e-10,
  );
});

it.each([
  [
    'a pair with one eigenvector',
    [
      [-1, 1, 0, 0],
      [0, -1, 0, 0],
      [0, 0, -3, 0],
      [0, 0, 0, -7],
    ],
  ],
  [
    'a repeated complex pair',
    [
      [0, 2, 0, 0],
      [-2, -0.1, 0, 0],
      [0, 0, 0, 2],
      [0, 0, -2, -0.1],
    ],
  ],
])('takes %s in a basis that hides it', (_, rows) => {
  const turn = new EigenvalueDecomposition(
    theirs(
      fromRows([
        [4, 1, 2, 3],
        [1, 0, 5, 1],
        [2, 5, 7, 2],
        [3, 1, 2, 1],
      ]),
    ),
  ).eigenvectorMatrix;
  const a = ours(turn.mmul(theirs(fromRows(rows))).mmul(turn.transpose()));
  const form = blockDiagonalise(a);
  expect(largestDifference(rebuilt(form).data, a.data)).toBeLessThan(1e-7);
  expect(Math.max(...form.inverse.data.map(Math.abs))).toBeLessThan(100);
});
