import { CholeskyDecomposition, EigenvalueDecomposition, Matrix, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { fromRows, rowOf } from '../../src/linalg/matrix.js';
import { countNegative, SparseCholesky } from '../../src/linalg/sparse/cholesky.js';
import { condense } from '../../src/linalg/sparse/condense.js';
import { dissect } from '../../src/linalg/sparse/dissection.js';
import { planFronts, storedValues } from '../../src/linalg/sparse/fronts.js';
import { countBelow, lowestModes } from '../../src/linalg/sparse/lowest-modes.js';
import { fromEntries, select, sparseTimes, sumOf, toDense } from '../../src/linalg/sparse/sparse-matrix.js';
import { seededRandom } from '../support/index.js';

/** Springs [i, j, k], where j is undefined for the ground. */
function springs(size, list) {
  const entries = list.flatMap(([i, j, k]) =>
    j === undefined
      ? [[i, i, k]]
      : [
          [i, i, k],
          [j, j, k],
          [i, j, -k],
          [j, i, -k],
        ],
  );
  const [row, column, value] = [0, 1, 2].map((part) => entries.map((entry) => entry[part]));
  return fromEntries(size, { row, column, value });
}

const indices = (count) => [...Array(count).keys()];
const lumped = (masses) =>
  springs(
    masses.length,
    masses.map((mass, i) => [i, undefined, mass]),
  );
const oracle = (a) => Matrix.from1DArray(a.size, a.size, toDense(a).data);
const largestGap = (a, b) => a.reduce((most, value, k) => Math.max(most, Math.abs(value - b[k])), 0);

function randomSprings(size, seed) {
  const random = seededRandom(seed);
  const links = indices(3 * size).map(() => [Math.floor(random() * size), Math.floor(random() * size), random()]);
  return springs(size, [...links, ...indices(size).map((i) => [i, undefined, 0.1 + random()])]);
}

/** A cubic lattice of unit springs, held on all sides. */
function lattice(side) {
  const list = indices(side ** 3).flatMap((i) =>
    [1, side, side ** 2].flatMap((stride) => {
      const at = Math.floor(i / stride) % side;
      return [[i, at + 1 < side ? i + stride : undefined, 1], ...(at === 0 ? [[i, undefined, 1]] : [])];
    }),
  );
  return springs(side ** 3, list);
}

function pencilOf(stiffness, mass) {
  const pattern = sumOf([
    [1, stiffness],
    [1, mass],
  ]);
  const blocks = dissect(pattern, Int32Array.from(indices(pattern.size)));
  const [K, M] = [stiffness, mass].map((a) => select(a, blocks.flat()));
  const fronts = planFronts(
    select(pattern, blocks.flat()),
    blocks.map(({ length }) => length),
  );
  return { K, M, fronts, blocks, factor: SparseCholesky.of(K, fronts) };
}

describe('sparse factorisation', () => {
  it.each([1, 7, 60, 420])('solves a random system of %i', (size) => {
    const { K, factor, blocks } = pencilOf(randomSprings(size, size), lumped(Array(size).fill(1)));
    const x = fromRows(indices(3).map((seed) => Array.from({ length: size }, seededRandom(seed))));
    expect(blocks.flat().sort((a, b) => a - b)).toEqual(indices(size));
    expect(largestGap(factor.solve(sparseTimes(K, x)).data, x.data)).toBeLessThan(1e-12);
  });

  it('counts negative eigenvalues, and will not take such a matrix for definite', () => {
    const { K, M, fronts } = pencilOf(randomSprings(90, 1), lumped(Array(90).fill(1)));
    const values = new EigenvalueDecomposition(oracle(K), { assumeSymmetric: true }).realEigenvalues;
    for (const shift of [0.1, 1, 2.5, 6, 100]) {
      const shifted = sumOf([
        [1, K],
        [-shift, M],
      ]);
      expect(countNegative(shifted, fronts)).toBe(values.filter((value) => value < shift).length);
      expect(typeof SparseCholesky.of(shifted, fronts) === 'object').toBe(
        new CholeskyDecomposition(oracle(shifted)).isPositiveDefinite(),
      );
    }
  });

  it('orders a lattice for less fill than a band has', () => {
    const side = 16;
    expect(storedValues(pencilOf(lattice(side), lumped(Array(side ** 3).fill(1))).fronts)).toBeLessThan(
      0.6 * side ** 5,
    );
  });

  it('condenses as the dense formula does', () => {
    const [size, inner] = [150, 140];
    const [K, M] = [randomSprings(size, 2), randomSprings(size, 3)];
    const dense = oracle(K);
    const shapes = solve(
      dense.subMatrix(0, inner - 1, 0, inner - 1),
      dense.subMatrix(0, inner - 1, inner, size - 1),
    ).neg();
    const T = new Matrix([...shapes.to2DArray(), ...Matrix.eye(size - inner).to2DArray()]);
    const found = condense(
      K,
      [M],
      planFronts(
        sumOf([
          [1, K],
          [1, M],
        ]),
        [3, 5, 132, 10],
      ),
    );
    for (const [k, a] of [K, M].entries()) {
      expect(largestGap(found[k].data, T.transpose().mmul(oracle(a)).mmul(T).to1DArray())).toBeLessThan(1e-12);
    }
  });
});

describe('lowest modes', () => {
  it("finds a lattice's, which repeat up to six times", () => {
    const side = 8;
    const pencil = pencilOf(lattice(side), lumped(Array(side ** 3).fill(1)));
    const line = indices(side).map((k) => 2 - 2 * Math.cos(((k + 1) * Math.PI) / (side + 1)));
    const exact = line.flatMap((a) => line.flatMap((b) => line.map((c) => a + b + c))).sort((a, b) => a - b);
    const { squares, shapes } = lowestModes(pencil, 20);
    expect(largestGap(exact.slice(0, 20), squares)).toBeLessThan(1e-12);
    const forces = sparseTimes(pencil.K, shapes);
    for (const [k, square] of squares.entries()) {
      expect(
        largestGap(
          rowOf(forces, k),
          rowOf(shapes, k).map((x) => square * x),
        ),
      ).toBeLessThan(1e-6);
      expect(Math.hypot(...rowOf(shapes, k))).toBeCloseTo(1, 10);
    }
  });

  it.each([
    [17, 30],
    [40, 1],
    [9, 3],
  ])('misses no copy among %i equal chains of %i masses', (copies, length) => {
    const size = copies * length;
    const K = springs(
      size,
      indices(size).map((i) => [i, i % length === 0 ? undefined : i - 1, 1]),
    );
    const pencil = pencilOf(K, lumped(Array(size).fill(1)));
    const square = (k) => 2 - 2 * Math.cos(((2 * k + 1) * Math.PI) / (2 * length + 1));
    const count = Math.min(copies + 2, size);
    const exact = indices(count).map((k) => square(Math.floor(k / copies)));
    expect(largestGap(exact, lowestModes(pencil, count).squares)).toBeLessThan(1e-12);
    const bound = 1.5 * square(0);
    expect(
      largestGap(exact.slice(0, copies), lowestModes(pencil, countBelow(pencil, bound), bound).squares),
    ).toBeLessThan(1e-12);
  });

  it('stops at the modes that a singular mass matrix has', () => {
    const K = springs(
      100,
      indices(100).map((i) => [i, i === 0 ? undefined : i - 1, 1]),
    );
    const pencil = pencilOf(K, lumped(indices(100).map((i) => (i === 99 ? 2 : 0))));
    expect(lowestModes(pencil, 5).squares).toEqual([expect.closeTo(1 / 200, 14)]);
  });
});
