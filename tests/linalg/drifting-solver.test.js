import { Matrix, solve } from 'ml-matrix';
import { expect, it } from 'vitest';
import { DriftingSolver } from '../../src/linalg/drifting-solver.js';
import { fromRows } from '../../src/linalg/matrix.js';
import { seededRandom } from '../support/index.js';

it('solves large systems that change a little, and a lot, from one to the next', () => {
  const random = seededRandom(3);
  const n = 170;
  const newRow = (i) =>
    Array.from({ length: n }, (_, j) => random() - 0.5 + (i === j ? 5 * Math.sign(random() - 0.5) : 0));
  const rows = Array.from({ length: n }, (_, i) => newRow(i));
  const solver = new DriftingSolver();
  for (const changed of [0, 5, n]) {
    for (let i = 0; i < changed; i++) rows[i] = newRow(i);
    const b = Float64Array.from(rows, random);
    const expected = solve(new Matrix(rows), Matrix.columnVector([...b])).to1DArray();
    const x = solver.solve(fromRows(rows), b);
    expect(Math.hypot(...expected.map((value, i) => value - x[i]))).toBeLessThan(1e-3 * Math.hypot(...expected));
  }
});
