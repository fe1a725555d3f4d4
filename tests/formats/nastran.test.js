import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readBulk } from '../../src/formats/nastran/bulk.js';
import { parseDmig } from '../../src/formats/nastran/dmig.js';
import { parseOp4 } from '../../src/formats/nastran/op4.js';
import { closeTo } from '../support/compare.js';
import { fuzz } from '../support/fuzz.js';
import { hasPublicFiles, publicFile, pythonWith, scratch } from '../support/index.js';
import { dmigText, op4Binary, op4Text } from '../support/nastran.js';

function rowsOf({ rows, columns }, entries) {
  const dense = Array.from({ length: rows }, () => Array(columns).fill(0));
  for (const [k, value] of entries?.value.entries() ?? []) dense[entries.row[k]][entries.column[k]] += value;
  return dense;
}

const bulkOf = (text, others) => readBulk(join(scratch({ 'a.pch': text, ...others }), 'a.pch'));
const dmigOf = (text) => parseDmig(bulkOf(text).dmig);
const close = (values) => closeTo(values, 12);

const K = [
  [2.5, -1e-120],
  [-1e-120, 4e7],
];

describe('OP4', () => {
  const python = hasPublicFiles && pythonWith('scipy');
  it.skipIf(!python)("reads every layout that Nastran wrote as SciPy reads the matrices' MAT file", () => {
    const script = `import json, sys, scipy.io
d = scipy.io.loadmat(sys.argv[1])
print(json.dumps([[d[n].real.tolist(), d[n].imag.tolist()] for n in ('rmat', 'cmat', 'rcmat')]))`;
    const expected = JSON.parse(execFileSync(python, ['-c', script, publicFile('pyyeti/r_c_rc.mat')])).flat(3);
    const names = readdirSync(publicFile('pyyeti')).filter((name) => /^(single|double|r_c_rc).*op4$/.test(name));
    expect(names).toHaveLength(26);
    for (const name of names) {
      const matrices = parseOp4(readFileSync(publicFile(`pyyeti/${name}`)), name);
      const found = matrices
        .flatMap((matrix) => [rowsOf(matrix, matrix.real), rowsOf(matrix, matrix.imaginary)])
        .flat(2);
      const worst = Math.max(...expected.map((value, k) => Math.abs(found[k] - value) / (Math.abs(value) || 1)));
      expect(found).toHaveLength(expected.length);
      expect(worst, name).toBeLessThan(name.startsWith('single') ? 1e-7 : 1e-9);
    }
  });

  const forms = {
    text: Buffer.from(op4Text({ KAA: K })),
    'text with Windows line ends': Buffer.from(op4Text({ KAA: K }).replaceAll('\n', '\r\n')),
    'text with an exponent that has no letter': Buffer.from(op4Text({ KAA: K }).replaceAll('E-120', '-120')),
    binary: op4Binary({ KAA: K }),
    'binary with 64-bit words': op4Binary({ KAA: K }, 8),
  };
  it.each(Object.keys(forms))('reads %s, and names a cut in it', async (form) => {
    const [matrix] = parseOp4(forms[form], 'a.op4');
    expect([matrix.name, rowsOf(matrix, matrix.real)]).toEqual(['KAA', K]);
    for (let length = 60; length < forms[form].length - 20; length++) {
      expect(() => parseOp4(forms[form].subarray(0, length), 'a.op4')).toThrow(/a\.op4.*truncated/);
    }
    await fuzz(`OP4 ${form}`, forms[form], (bytes) => parseOp4(bytes, 'a.op4'));
  });
});

describe('bulk data', () => {
  it.each(
    Object.entries({
      small: 'GRID    7               1.5     -2.+1   .3E1',
      large: `GRID*   ${'7'.padEnd(32)}${'1.5'.padEnd(16)}${'-2.0D+01'.padEnd(16)}*G7\n*G7     3.`,
      free: 'grid, 7,, 1.5, -20., 3. $ a comment, with a comma',
      'large free': 'GRID*,7,,1.5,-20.,*A\n*A,3.',
      tabbed: 'GRID\t7\t\t1.5\t-20.\t3.',
      included: "SOL 103\nCEND\nBEGIN BULK\nINCLUDE 'parts\\\n  grid.bdf'\nENDDATA\nGRID,7,,0.,0.,0.",
    }),
  )('reads a %s card', (_, text) => {
    expect(bulkOf(text, { 'parts/grid.bdf': 'GRID,7,,1.5,-20.,3.' }).grids.position(7)).toEqual([1.5, -20, 3]);
  });

  it('follows continuations and THRU', () => {
    const bulk = bulkOf(
      'SPOINT,11,THRU,13\nGRID,2\nGRID,4\nEXTRN,9,31,2,THRU,4,6,,,+E\n+E,11,0,THRU,13\nQSET1,0,11,THRU,20',
    );
    expect(bulk.external.join(' ')).toBe('9,1 9,3 2,6 4,6 11,0 12,0 13,0');
    expect(bulk.modal.join(' ')).toBe('11,0 12,0 13,0');
  });

  it('places and turns grids through a chain of systems', () => {
    // System 1 has its x along basic y. Cylindrical 2 shares its axes from (0, 0, 5), and so does spherical 3.
    const { grids } = bulkOf(`CORD2S,3,2,0.,0.,0.,0.,0.,1.\n,1.,0.,0.
CORD2C,2,1,0.,0.,5.,0.,0.,6.\n,1.,0.,5.
CORD2R,1,0,0.,0.,0.,0.,0.,1.\n,0.,1.,0.
GRDSET,,2\nGRID,1,,2.,90.,1.,2\nGRID,2,3,2.,90.,90.,3\nGRID,3,0,0.,0.,0.\nGRID,4,0,0.,3.,0.\nGRID,5,0,0.,0.,1.,4
CORD1R,4,3,4,5`);
    expect(grids.position(1)).toEqual(close([-2, 0, 6]));
    expect(grids.axes(1)).toEqual(
      close([
        [-1, 0, 0],
        [0, -1, 0],
        [0, 0, 1],
      ]),
    );
    expect(grids.position(2)).toEqual(close([-2, 0, 5]));
    expect(grids.axes(2)).toEqual(
      close([
        [-1, 0, 0],
        [0, 0, -1],
        [0, -1, 0],
      ]),
    );
    expect(grids.axes(3)).toBeUndefined();
    expect(grids.axes(5)).toEqual(
      close([
        [0, 0, 1],
        [1, 0, 0],
        [0, 1, 0],
      ]),
    );
  });

  it.each([
    ['GRID,1,5', /a\.pch:1: .*coordinate system 5/],
    ['GRID,1,5\nCORD2R,5,5', /defined through itself/],
    ['GRID,1,5\nCORD2R,5,0,0.,0.,0.,0.,0.,1.\n,0.,0.,2.', /one line/],
    ['GRID,1,,1.\nGRID,1,,2.', /a\.pch:2: GRID 1 differs/],
    ['GRID,1,,one', /"ONE" where a number/],
    ["INCLUDE 'a.pch'", /includes itself/],
    ['SPOINT,1,THRU,99999999', /span fewer than/],
  ])('refuses %j', (text, message) => {
    expect(() => bulkOf(text).grids.position(1)).toThrow(message);
  });
});

describe('DMIG', () => {
  it('reads numbers that touch, either triangle, and polar complex values', () => {
    const [symmetric, complex] = dmigOf(`DMIG    K              0       6       1
DMIG    K              1       1               1       1 1.5+3
               2       0-2.5-1
DMIG,K,2,0,,2,0,4.
DMIG,Z,0,1,3,0,1
DMIG,Z,1,1,,1,1,2.,90.`);
    expect(symmetric.rowLabels).toEqual([
      [1, 1],
      [2, 0],
    ]);
    expect(rowsOf(symmetric, symmetric.real)).toEqual([
      [1500, -0.25],
      [-0.25, 4],
    ]);
    expect([complex.real.value[0], complex.imaginary.value[0]]).toEqual(close([0, 2]));
  });

  it('takes both triangles of a symmetric matrix only if they agree', () => {
    const text = (value) => `DMIG,K,0,6,1\nDMIG,K,1,1,,2,1,3.\nDMIG,K,2,1,,1,1,${value}`;
    expect(dmigOf(text('3.'))[0].real.value).toEqual([3, 3]);
    expect(() => dmigOf(text('4.'))).toThrow(/a\.pch:3: .*second value/);
  });

  it.skipIf(!hasPublicFiles)("reads each form in pyYeti's and pyNastran's punch files", () => {
    const read = (name) => parseDmig(readBulk(publicFile(name)).dmig);
    const shapes = (name) => read(name).map((a) => `${a.name} ${a.rows}x${a.columns}${a.imaginary ? ' complex' : ''}`);
    expect(shapes('pyyeti/matrix_factory.pch')).toEqual([
      'PATRN 21x21',
      'IDENT 21x21',
      'RANDM 21x21',
      'CMPLX 21x50 complex',
    ]);
    expect(shapes('pynastran/dmig_sparse.pch')).toEqual(['KAAX 36x36', 'PAX 1x1']);
    const [stiffness] = read('pynastran/dmig.pch');
    expect(rowsOf(stiffness, stiffness.real)[1].slice(0, 4)).toEqual([-155.6, 381.5, -225.9, 0]);
  });

  it('names a cut inside a number', () => {
    const text = dmigText(
      {
        KAAX: [
          [1234.5, -1],
          [-1, 6789.5],
        ],
      },
      [
        [1, 1],
        [2, 1],
      ],
    );
    for (let cut = 2; cut < 56; cut++) expect(() => dmigOf(text.slice(0, -cut))).toThrow(/truncated/);
    expect(dmigOf(text.slice(0, -1))[0].real.value.at(-1)).toBe(6789.5);
  });

  it('reads or refuses a damaged punch file', async () => {
    const path = join(scratch(), 'a.pch');
    const cards =
      'CORD2C,2,0,0.,0.,5.,0.,0.,6.\n,1.,0.,5.\nGRID,1,2,2.,90.,1.,2\nSPOINT,2,THRU,4\nEXTRN,1,123,2,0,THRU,4\n';
    await fuzz(
      'punch',
      cards +
        dmigText(
          {
            KAAX: [
              [2, -1],
              [-1, 2],
            ],
          },
          [
            [1, 1],
            [2, 0],
          ],
        ),
      (bytes) => {
        writeFileSync(path, bytes);
        const { grids, dmig } = readBulk(path);
        return [parseDmig(dmig), grids.ids().map((id) => grids.axes(id))];
      },
    );
  });
});
