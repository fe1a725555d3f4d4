import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readMat } from '../../src/formats/mat/read.js';
import { fuzz } from '../support/fuzz.js';
import { fixture, hasPublicFiles, publicFile } from '../support/index.js';
import { mat73Bytes, matBytes } from '../support/mat.js';

const full = (shape, real, imag) => ({
  kind: 'full',
  shape,
  real: Float64Array.from(real),
  imag: imag && Float64Array.from(imag),
});
const text = (...lines) => ({ kind: 'text', lines });
const bytesOf = (name) => readFileSync(fixture(`mat/${name}`));
const read = (bytes) => readMat('f.mat', bytes);

test("Octave's complex numbers, structs, cells, text and integers", async () => {
  const variables = await readMat(fixture('mat/mixed-v7.mat'));
  expect(variables.get('X')).toEqual(full([1, 2], [1, -3], [2, 0.5]));
  expect(variables.get('about').items.map(Object.fromEntries)).toEqual([
    { name: text('left'), sizes: full([1, 1], [1.5]) },
    { name: text('right'), sizes: { kind: 'cell', shape: [1, 2], items: [full([1, 1], [1]), full([1, 1], [7])] } },
  ]);
});

test('a sparse matrix stays sparse, compressed or not', async () => {
  const variables = await read(bytesOf('body-v6.mat'));
  expect(await read(bytesOf('body-v7.mat'))).toEqual(variables);
  const { rowIndex, columnIndex, real } = variables.get('K');
  expect([rowIndex, columnIndex, real].map((list) => [...list])).toEqual([
    [0, 1, 2, 1, 2],
    [0, 1, 1, 2, 2],
    [900, 100, -100, -100, 100],
  ]);
});

test('big-endian, with doubles stored as smaller integers', async () => {
  const words = [14, 48, 6, 8, 6, 0, 5, 8, 1, 2, 0x10001, 0x78000000, 0x40003, 0x0100ffff];
  const body = Buffer.from(Uint32Array.from(words).buffer).swap32();
  const variables = await read(Buffer.concat([Buffer.from(`${'MATLAB 5.0 MAT-file'.padEnd(124)}\x01\x00MI`), body]));
  expect(variables.get('x')).toEqual(full([1, 2], [256, -1]));
});

test('version 7.3', async () => {
  const bytes = await mat73Bytes({
    A: [
      [1, 2, 3],
      [4, 5, 6],
    ],
  });
  expect((await read(bytes)).get('A')).toEqual(full([2, 3], [1, 4, 2, 5, 3, 6]));
  await expect(read(bytes.subarray(0, 1500))).rejects.toThrow(/^f\.mat: this HDF5 file is truncated/);
});

test('what is written comes back', async () => {
  const data = {
    A: [
      [1, 2],
      [3, 4],
    ],
    s: { 'a b': 'Träger µ', '2nd': [], list: ['x', 5] },
  };
  const variables = await read(matBytes(data));
  expect(variables.get('A')).toEqual(full([2, 2], [1, 3, 2, 4]));
  expect(Object.fromEntries(variables.get('s').items[0])).toEqual({
    a_b: text('Träger µ'),
    x2nd: full([0, 0], []),
    list: { kind: 'cell', shape: [1, 2], items: [text('x'), full([1, 1], [5])] },
  });
});

test.each([
  [bytesOf('body-v7.mat').subarray(0, 300), 'is truncated'],
  [bytesOf('body-v6.mat').subarray(0, 60), 'is truncated'],
  [Buffer.from('# Created by Octave 8\n# name: M\n'), "Octave's own format"],
  [Buffer.concat([Buffer.from(Int32Array.of(0, 1, 1, 0, 2).buffer), Buffer.from('M\0'), Buffer.alloc(8)]), 'version 4'],
  [Buffer.from('1,2\n3,4'), 'not a MAT file'],
])('refusal %#', async (bytes, message) => {
  await expect(read(bytes)).rejects.toThrow(message);
});

test('a compressed block is held to the size that it claims, and that to the limit', async () => {
  const compressed = (claimed) => {
    const block = deflateSync(Buffer.concat([Buffer.from(Uint32Array.of(14, claimed).buffer), Buffer.alloc(1e5)]));
    return Buffer.concat([
      bytesOf('body-v7.mat').subarray(0, 128),
      Buffer.from(Uint32Array.of(15, block.length).buffer),
      block,
    ]);
  };
  await expect(read(compressed(4e9))).rejects.toThrow('past the limit');
  await expect(read(compressed(64))).rejects.toThrow('damaged');
});

test.each([
  ['body-v6.mat', bytesOf('body-v6.mat')],
  ['mixed-v7.mat', bytesOf('mixed-v7.mat')],
  ['structs and text', matBytes({ s: { a: 'text', b: ['x', { c: 1 }] } })],
])('a damaged %s is read or refused', async (name, bytes) => {
  expect((await fuzz(`MAT ${name}`, bytes, read, 200)).refused).toBeGreaterThan(0);
});

describe.skipIf(!hasPublicFiles)("MATLAB's own files", () => {
  const sample = (version, kind) => readMat(publicFile(`matjl/${version}_${kind}.mat`));

  test.each(['array', 'cell', 'simple', 'sparse', 'string', 'struct'])(
    '%s is the same in every version',
    async (kind) => {
      const [v6, v7, v73] = [await sample('v6', kind), await sample('v7', kind), await sample('v7.3', kind)];
      expect(v7.size).toBeGreaterThan(0);
      expect(v73).toEqual(v7);
      // Version 6 has no Unicode.
      for (const [name, value] of v7) if (name !== 'accented_string') expect(v6.get(name)).toEqual(value);
    },
  );

  test('values', async () => {
    expect((await sample('v7.3', 'array')).get('a2x2')).toEqual(full([2, 2], [1, 4, 3, 2]));
    expect((await sample('v7.3', 'string')).get('accented_string')).toEqual(text('thé qüîck browñ fòx'));
  });

  test('every one is read', async () => {
    const names = readdirSync(publicFile('.'), { recursive: true }).filter((name) => name.endsWith('.mat'));
    for (const name of names) expect((await readMat(join(publicFile('.'), name))).size, name).toBeGreaterThan(0);
  });
});
