import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadBody } from '../../src/body/load.js';
import { bodyToMat } from '../../src/body/mat-export.js';
import { writeMat } from '../../src/formats/mat/write.js';
import { fromRows } from '../../src/linalg/matrix.js';
import { fuzz } from '../support/fuzz.js';
import { fixture, hasPublicFiles, publicFile, scratch } from '../support/index.js';
import { mat73Bytes, matBytes } from '../support/mat.js';

const [M, K] = [
  [
    [2, 0],
    [0, 3],
  ],
  [
    [9, -4],
    [-4, 4],
  ],
];

async function load(content, options = {}) {
  const warnings = [];
  const file = join(scratch({ 'b.mat': content }), 'b.mat');
  return { ...(await loadBody({ file, ...options }, (message) => warnings.push(message))), warnings };
}

async function contents({ M, K, C, cbmap, nodes, nodesets, recovery }) {
  return { M, K, C, cbmap, nodesets, nodes: new Map(nodes), otm: await recovery?.rows(recovery.nodes()) };
}

test.each(['v6', 'v7'])('a ROMULIS body file saved with -%s', async (version) => {
  const body = await loadBody({ file: fixture(`mat/body-${version}.mat`) });
  expect(body.K).toEqual(
    fromRows([
      [900, 0, 0],
      [0, 100, -100],
      [0, -100, 100],
    ]),
  );
  expect([body.M.data[1], body.C.data[0]]).toEqual([0.3, 0.9]);
  expect(body.G).toEqual(
    fromRows([
      [-0.25, -0.15],
      [1, 0],
      [0, 1],
    ]),
  );
  expect(body.cbmap).toEqual([
    [0, 0],
    [9, 1],
    [212, 1],
  ]);
  expect(body.nodes.get(4)).toEqual([0.6, 0.1, 0.2]);
  expect(body.nodesets).toEqual([
    { number: 10, nodes: [212, 9] },
    { number: 1, nodes: [4] },
    { number: 3, nodes: [] },
  ]);
  expect([...(await body.recovery.rows([4]))[0].data.subarray(0, 4)]).toEqual([0.7, 0.4, 0.6, 0]);
});

test('M and K alone, in version 7.3', async () => {
  const body = await load(await mat73Bytes({ M, K }));
  expect([body.K, body.cbmap]).toEqual([
    fromRows(K),
    [
      [1, 1],
      [2, 1],
    ],
  ]);
  expect(body.warnings).toEqual([expect.stringContaining('coordinate k is taken as node k')]);
});

test('other names, a diagonal as a vector, and a map', async () => {
  const content = matBytes({
    m: [2, 3],
    Kaa: K,
    D: M,
    dofs: [
      [7, 3],
      [7, 5],
    ],
  });
  const body = await load(content, { mass: 'm', stiffness: 'Kaa', damping: 'D', map: 'dofs' });
  expect(body).toMatchObject({
    M: fromRows(M),
    K: fromRows(K),
    C: fromRows(M),
    cbmap: [
      [7, 3],
      [7, 5],
    ],
    warnings: [],
  });
});

test('the fields of a struct, with a map from a CSV file', async () => {
  const cbmap = join(scratch({ 'map.csv': 'node,dir\n0,0\n5,2' }), 'map.csv');
  const body = await load(matBytes({ rom: { M, K, D: K } }), { cbmap });
  expect(body.cbmap).toEqual([
    [0, 0],
    [5, 2],
  ]);
  expect(body.warnings).toEqual([expect.stringContaining('--damping rom.D')]);
});

test.each([
  [{ M, Kaa: K }, /no stiffness matrix K.*--stiffness.*Kaa \(2 by 2\)/],
  [{ M, K: 'text' }, 'K is text'],
  [
    {
      M,
      K: [
        [9, -4],
        [0, 4],
      ],
    },
    'not symmetric',
  ],
  [{ M, K, cbmap: [[1, 1]] }, 'cbmap has the wrong size'],
  [{ M, K, Nodes: [1, 2], coords: [[0, 0, 0]] }, 'coords has the wrong size'],
  [{ M, K, NSnums: [1] }, 'NSnodes has 0 nodesets, but NSnums has 1'],
  [{ M, K, G: [[1, 2, 3]] }, 'G has the wrong size'],
])('refusal %#', async (variables, message) => {
  await expect(load(matBytes(variables))).rejects.toThrow(message);
});

test.each([
  { file: fixture('cases/bodies/cantilever.ncf'), mesh: fixture('cases/bodies/cantilever-out.exo') },
  { file: fixture('cases/bodies/oscillator.yaml') },
  { file: fixture('mat/body-v7.mat') },
])('an exported body comes back whole (%#)', async (request) => {
  const body = await loadBody(request);
  const file = join(scratch(), 'b.mat');
  writeMat(file, await bodyToMat(body, expect.fail));
  expect(await contents(await loadBody({ file }))).toEqual(await contents(body));
});

test('positions that are not known stay unknown', async () => {
  const [file, warnings] = [join(scratch(), 'b.mat'), []];
  writeMat(file, await bodyToMat(await load(matBytes({ M, K })), (message) => warnings.push(message)));
  expect([(await loadBody({ file })).nodes.size, warnings]).toEqual([0, [expect.stringContaining('NaN')]]);
});

test('a damaged body file is read or refused', async () => {
  const file = join(scratch(), 'b.mat');
  const counts = await fuzz('MAT body', readFileSync(fixture('mat/body-v6.mat')), (bytes) => {
    writeFileSync(file, bytes);
    return loadBody({ file });
  });
  expect(counts.refused).toBeGreaterThan(0);
});

describe.skipIf(!hasPublicFiles)("other programs' files", () => {
  test("NLvib's beam", async () => {
    const { C, K } = await loadBody({ file: publicFile('nlvib/beam.mat'), damping: 'D' });
    expect([C.rows, K.data[0]]).toEqual([16, expect.closeTo(7.104e9, 3)]);
  });

  test('a file with no M says what it has', async () => {
    await expect(loadBody({ file: publicFile('pyyeti/r_c_rc.mat') })).rejects.toThrow(
      /no mass matrix.*rmat \(25 by 31\)/,
    );
  });
});
