import { EigenvalueDecomposition } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { cholesky, invert, invertLowerTriangle, solve } from '../../src/linalg/factor.js';
import { diagonal, fromRows, identity, zeros } from '../../src/linalg/matrix.js';
import { congruence, multiply, multiplyTransposed } from '../../src/linalg/products.js';
import { symmetricEigen } from '../../src/linalg/symmetric-eigen.js';
import { Workspace } from '../../src/linalg/workspace.js';
import { largestDifference } from '../support/compare.js';
import { seededRandom } from '../support/index.js';
import { ours, randomDefinite, randomMatrix, theirs } from '../support/matrices.js';

const SIZES = [1, 2, 3, 4, 7, 12, 33];

describe('kernels', () => {
  const calls = (rows, columns) => ({
    clear: [2001, columns],
    copy: [1, columns, 2001],
    scale: [1, 1001, columns, 2001],
    combine: [0.3, 1, -2, 2001, columns, 2001],
    sumRows: [1, 23, rows, columns, 1001, 2001],
    product: [1, 23, rows, columns, 1001, 2001],
    addRows: [1, 23, rows, columns, 1001, 2001],
    addOuter: [1, 23, rows, columns, 1001, 2001],
    rowProducts: [0, rows, 1000, columns, 6, 2001, 23],
    rotateRows: [500, 24, rows, 2 * columns, 1001],
    reflectRows: [1, 23, columns, 1.2, 0.3, -0.4],
    reflectColumns: [1, 23, rows, 1.2, 0.3, -0.4],
    blockForms: [0, 2 * columns, 2, 1000, 2000],
    blockProducts: [0, 2 * columns, 3, 2, 1000, 2000],
  });

  it.each(Object.keys(calls(0, 0)))('%s gives the same in SIMD as in plain loops, and writes nothing else', (name) => {
    const [simd, plain] = [new Workspace(3000, false), new Workspace(3000, true)];
    expect(String(simd.kernels[name])).toContain('native code');
    const start = randomMatrix(seededRandom(1), 3000, 1).data;
    for (const rows of [0, 1, 3, 4, 9]) {
      for (const columns of [0, 1, 2, 5, 8, 11]) {
        const [fast, slow] = [simd, plain].map((space) => {
          space.heap.set(start);
          return space.kernels[name](...calls(rows, columns)[name]) ?? 0;
        });
        expect(fast).toBeCloseTo(slow, 12);
        expect(largestDifference(simd.heap.subarray(0, 3000), plain.heap.subarray(0, 3000))).toBeLessThan(1e-14);
      }
    }
  });
});

describe.each(SIZES)('dense algebra of size %i', (n) => {
  const random = seededRandom(n);

  it('multiplies as ml-matrix does', () => {
    const [a, b] = [randomMatrix(random, n + 2, n), randomMatrix(random, n, 5)];
    expect(largestDifference(multiply(a, b).data, ours(theirs(a).mmul(theirs(b))).data)).toBeLessThan(1e-13);
  });

  it('solves', () => {
    const [a, x] = [randomMatrix(random, n), randomMatrix(random, n, 3)];
    expect(largestDifference(solve(a, ours(theirs(a).mmul(theirs(x)))).data, x.data)).toBeLessThan(1e-10);
  });

  it('factors a definite matrix', () => {
    const a = randomDefinite(random, n);
    const lower = cholesky(a);
    expect(largestDifference(multiplyTransposed(lower, lower).data, a.data)).toBeLessThan(1e-12);
    expect(largestDifference(multiply(invertLowerTriangle(lower), lower).data, identity(n).data)).toBeLessThan(1e-12);
  });

  it("finds ml-matrix's eigenvalues, with orthonormal vectors", () => {
    const a = randomDefinite(random, n);
    const { values, vectors } = symmetricEigen(a);
    expect(largestDifference(values, new EigenvalueDecomposition(theirs(a)).realEigenvalues)).toBeLessThan(1e-12);
    expect(largestDifference(congruence(vectors, a).data, diagonal(values).data)).toBeLessThan(1e-12);
    expect(largestDifference(multiplyTransposed(vectors, vectors).data, identity(n).data)).toBeLessThan(1e-13);
  });
});

it('tells singular and indefinite matrices', () => {
  expect(
    invert(
      fromRows([
        [1, 2],
        [2, 4],
      ]),
    ),
  ).toBeUndefined();
  expect(
    cholesky(
      fromRows([
        [1, 2],
        [2, 1],
      ]),
    ),
  ).toBeUndefined();
});

it('takes empty, zero and repeated spectra', () => {
  expect(symmetricEigen(zeros(0)).values).toHaveLength(0);
  expect([...symmetricEigen(zeros(3)).values]).toEqual([0, 0, 0]);
  const ones = { rows: 4, columns: 4, data: new Float64Array(16).fill(1) };
  expect(largestDifference(symmetricEigen(ones).values, [0, 0, 0, 4])).toBeLessThan(1e-14);
});
