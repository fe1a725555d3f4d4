import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readMatrixFile } from '../../src/body/readers/matrix-file.js';
import { parseMatrixMarket } from '../../src/formats/matrix-market.js';
import { readStoredMatrix } from '../../src/formats/matrix-source.js';
import { fromRows } from '../../src/linalg/matrix.js';
import { fuzz } from '../support/fuzz.js';
import { hasPublicFiles, publicFile, scratch } from '../support/index.js';
import { matBytes } from '../support/mat.js';

const market = (kind, ...lines) => [`%%MatrixMarket matrix ${kind}`, '% a comment', ...lines].join('\n');
const read = (content, suffix = '', choice = {}) => readMatrixFile(join(scratch({ f: content }), `f${suffix}`), choice);
const A = [
  [4, -1.5],
  [-1.5, 2],
];
const B = [
  [1, 2, 3],
  [4, 5, 6],
];

test.each([
  ['a triangle', market('coordinate real symmetric', '2 2 3', '1 1 4', '2 1 -1.5', '2 2 2'), A],
  [
    'the other triangle, repeats and Fortran',
    market('Coordinate REAL Symmetric', '2 2 4', '1 1 3', '', '1 2 -1.5D0', '2 2 2', '1 1 1\r\n'),
    A,
  ],
  ['a symmetric array', market('array real symmetric', '2 2', '4', '-1.5', '2'), A],
  ['an array', market('array integer general', '2 3', ...'142536'), B],
  [
    'a skew array',
    market('array real skew-symmetric', '2 2', '3'),
    [
      [0, -3],
      [3, 0],
    ],
  ],
  ['CSV', '\uFEFF1;2;3\r\n4;5;6,0\r\n', B],
  ["a MAT file's only matrix", matBytes({ anything: B, n: 2, note: 'text' }), B],
])('%s', async (_, content, rows) => {
  expect(await read(content)).toEqual(fromRows(rows));
});

test("a MAT file's variable is chosen by name or by role, and never guessed", async () => {
  const content = matBytes({ M: B, rom: { K: A } });
  expect(await read(content, ':rom.K')).toEqual(fromRows(A));
  expect(await read(content, '', { role: 'M' })).toEqual(fromRows(B));
  await expect(read(content, '', { role: 'C' })).rejects.toThrow('It holds: M (2 by 3), rom.K (2 by 2)');
  await expect(read(matBytes({ M: A }), '', { role: 'K' })).rejects.toThrow('not clear which variable is K');
});

test('a large sparse file stays sparse, and is too large to make dense', async () => {
  const path = join(scratch({ f: market('coordinate real general', '20000 20000 1', '20000 7 2') }), 'f');
  expect(await readStoredMatrix(path)).toMatchObject({
    rowIndex: Int32Array.of(19_999),
    columnIndex: Int32Array.of(6),
  });
  await expect(readMatrixFile(path)).rejects.toThrow('romsim reduce');
});

test.each([
  [market('coordinate real general', '2 2 2', '1 1 4'), 'truncated'],
  [market('coordinate real general', '2 2 9000000000', '1 1 4'), 'truncated'],
  [market('coordinate real general', '2 2 1', '1 1 4', '2 2 4'), 'f:5: there are more entries'],
  [market('coordinate real general', '2 2 1', '0 1 4'), 'Count from 1'],
  [market('coordinate real general', '2 2 1', '1 1 4,5'), 'decimal points'],
  [market('coordinate real symmetric', '2 2 2', '1 2 4', '2 1 4'), 'stores both'],
  [market('coordinate complex general', '1 1 1', '1 1 4 1'), 'complex'],
  [market('coordinate pattern general', '1 1 1', '1 1'), 'no values'],
])('refusal %#', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

test('a damaged Matrix Market file is read or refused', async () => {
  const text = market(
    'coordinate real symmetric',
    '30 30 20',
    ...Array.from({ length: 20 }, (_, k) => `${k + 2} ${k + 1} -1.5e3`),
  );
  const counts = await fuzz('Matrix Market', text, (bytes) => parseMatrixMarket(bytes.toString(), 'f'), 200);
  expect(counts.refused).toBeGreaterThan(0);
});

describe.skipIf(!hasPublicFiles)("other programs' files", () => {
  const sample = (name) => readMatrixFile(publicFile(`fast_matrix_market/${name}.mtx`));

  test('two layouts of one matrix agree', async () => {
    expect(await sample('array_symmetric')).toEqual(await sample('array_symmetric_general'));
    expect(await sample('nist_ex1')).toEqual(await sample('nist_ex1_freeformat'));
  });

  test('every one is read', async () => {
    for (const name of readdirSync(publicFile('.'), { recursive: true }).filter((each) => each.endsWith('.mtx'))) {
      expect((await readMatrixFile(publicFile(name))).data.some(Boolean), name).toBe(true);
    }
  });
});
