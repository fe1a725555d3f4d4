import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { NetCDFReader } from 'netcdfjs';
import { describe, expect, test } from 'vitest';
import { openDataset, withDataset } from '../../src/formats/netcdf/open.js';
import { writeNetcdf } from '../../src/formats/netcdf/write.js';
import { fuzz } from '../support/fuzz.js';
import { fixture, hasProgram, pythonWith, scratch, seededRandom } from '../support/index.js';

const CONTENT = {
  dimensions: { time: 3, pair: 2, odd: 5, none: 0 },
  attributes: { title: 'Träger, 5 µm', version: 1, scale: 0.5, range: [1.5, -2], absent: undefined },
  variables: [
    { name: 'flags', dimensions: ['odd'], data: Uint8Array.of(1, 2, 3, 4, 5) },
    {
      name: 'x',
      dimensions: ['time', 'pair'],
      data: Float64Array.of(1, -2, 1e-300, Math.PI, 5, 6),
      attributes: { units: 'm' },
    },
    { name: 'empty', dimensions: ['time', 'none'], data: new Float64Array(0) },
    { name: 'names', dimensions: ['pair', 'width'], data: ['tête', 'b'] },
    { name: 'notes', dimensions: ['length'], data: 'one\ntwo ✓' },
    { name: 'count', dimensions: [], data: Int32Array.of(-7) },
    { name: 'streamed', dimensions: ['odd'], data: () => [Float64Array.of(1, 2), Float64Array.of(3, 4, 5)] },
  ],
};

function written(content = CONTENT) {
  const path = join(scratch(), 'sample.nc');
  writeNetcdf(path, content);
  return path;
}

const readAll = (path) =>
  withDataset(path, (dataset) =>
    [...dataset.variables.values()].map(({ name, isText }) => (isText ? dataset.strings(name) : dataset.numbers(name))),
  );

describe('the writer', () => {
  test('is read by netcdfjs', () => {
    const reader = new NetCDFReader(readFileSync(written()));
    expect(reader.version).toBe('64-bit offset format');
    expect(reader.getDataVariable('x')).toEqual([1, -2, 1e-300, Math.PI, 5, 6]);
    expect(reader.getDataVariable('count')).toEqual([-7]);
    expect(reader.getDataVariable('streamed')).toEqual([1, 2, 3, 4, 5]);
    expect(reader.getAttribute('range')).toEqual([1.5, -2]);
  });

  const python = pythonWith('netCDF4');
  test.skipIf(!python)("is read by Python's netCDF4", () => {
    const script = `import json, sys, netCDF4
d = netCDF4.Dataset(sys.argv[1])
print(json.dumps([d.title, int(d.version), d['x'].units, d['x'][:].tolist(), d['flags'][:].tolist(),
                  netCDF4.chartostring(d['names'][:], 'bytes')[0].decode(), d['notes'][:].tobytes().decode()]))`;
    const x = [
      [1, -2],
      [1e-300, Math.PI],
      [5, 6],
    ];
    const found = JSON.parse(execFileSync(python, ['-c', script, written()], { encoding: 'utf8' }));
    expect(found).toEqual(['Träger, 5 µm', 1, 'm', x, [1, 2, 3, 4, 5], 'tête', 'one\ntwo ✓']);
  });

  test.skipIf(!hasProgram('nccopy'))("writes the bytes that NetCDF's own library does", () => {
    const variables = CONTENT.variables.filter(({ name }) => name !== 'flags');
    const path = written({ ...CONTENT, variables });
    execFileSync('nccopy', [path, `${path}.copy`]);
    expect(readFileSync(path).equals(readFileSync(`${path}.copy`))).toBe(true);
  });

  test('round-trips, and leaves out what is empty', () =>
    withDataset(written(), (dataset) => {
      expect(dataset.attributes).toEqual({
        title: 'Träger, 5 µm',
        version: 1,
        scale: 0.5,
        range: Float64Array.of(1.5, -2),
      });
      expect(dataset.strings('names')).toEqual(['tête', 'b']);
      expect(dataset.text('notes')).toBe('one\ntwo ✓');
      expect([...dataset.bytes('flags')]).toEqual([1, 2, 3, 4, 5]);
      expect(dataset.has('empty')).toBe(false);
      expect(dataset.numbersOrNone('empty')).toHaveLength(0);
    }));

  test('writes an array of several blocks, and leaves it untouched', async () => {
    const data = Float64Array.from({ length: 300_001 }, seededRandom(1));
    const before = Buffer.from(data.slice().buffer);
    const [read] = await readAll(
      written({ dimensions: { n: data.length }, variables: [{ name: 'a', dimensions: ['n'], data }] }),
    );
    expect(before.equals(Buffer.from(read.buffer))).toBe(true);
    expect(before.equals(Buffer.from(data.buffer))).toBe(true);
  });

  test('keeps the earlier file when the data do not fit their dimensions', () => {
    const folder = scratch({ 'a.nc': 'earlier' });
    const variables = [{ name: 'a', dimensions: ['n'], data: () => [Float64Array.of(1)] }];
    expect(() => writeNetcdf(join(folder, 'a.nc'), { dimensions: { n: 2 }, variables })).toThrow(/call for 16/);
    expect(readdirSync(folder)).toEqual(['a.nc']);
    expect(readFileSync(join(folder, 'a.nc'), 'utf8')).toBe('earlier');
  });
});

describe('the reader', () => {
  const exodus = fixture('cases/bodies/cantilever-out.exo');

  test('agrees with netcdfjs on every number of an Exodus file', () =>
    withDataset(exodus, (dataset) => {
      const reader = new NetCDFReader(readFileSync(exodus));
      expect([...dataset.variables.keys()]).toEqual(reader.variables.map(({ name }) => name));
      for (const { name, isText } of dataset.variables.values()) {
        if (!isText) expect([...dataset.numbers(name)].join(), name).toBe(reader.getDataVariable(name).flat().join());
      }
    }));

  const CDL = `netcdf sample {
    dimensions: t = UNLIMITED; a = 2; b = 3; text = 6;
    variables: short s(t, b); float f(t, a, b); f:units = "µm"; f:limits = 1.5, 2.5; int i(a, b); byte y(b); double a(a);
      char c(a, text); double one; :count = 3;
    data: s = 1, -2, 3, 4, 5, 6; f = 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11.5; i = 1, 2, 3, 4, 5, -6; y = -1, 0, 1;
      a = 0.1, 0.2; c = "tête", ""; one = 2.5; }`;

  function generated(kind, cdl) {
    const folder = scratch({ 'sample.cdl': cdl });
    execFileSync('ncgen', ['-k', kind, '-o', 'sample', 'sample.cdl'], { cwd: folder });
    return join(folder, 'sample');
  }

  describe.skipIf(!hasProgram('ncgen'))('of files from ncgen', () => {
    const KINDS = { nc3: 'classic', nc6: '64-bit offset', nc5: 'CDF-5', nc4: 'NetCDF-4', nc7: 'NetCDF-4' };
    test.each(Object.entries(KINDS))('reads wholes and parts of %s', (kind, container) =>
      withDataset(generated(kind, CDL), (dataset) => {
        expect(dataset.container).toBe(container);
        expect(Object.fromEntries(dataset.dimensions)).toEqual({ t: 2, a: 2, b: 3, text: 6 });
        expect(dataset.attributes.count).toBe(3);
        const attributes = { units: 'µm', limits: Float64Array.of(1.5, 2.5) };
        expect(dataset.variable('f')).toMatchObject({ dimensions: ['t', 'a', 'b'], shape: [2, 2, 3], attributes });
        const values = (name, ...ranges) => [...dataset.numbers(name, ranges)];
        expect(values('s')).toEqual([1, -2, 3, 4, 5, 6]);
        expect(values('f', [0, 2], [1, 2], [1, 3])).toEqual([4, 5, 10, 11.5]);
        expect(values('f', [1, 2])).toEqual([6, 7, 8, 9, 10, 11.5]);
        expect(values('i', [0, 2], [2, 3])).toEqual([3, -6]);
        expect([values('y'), values('a'), values('one')]).toEqual([[-1, 0, 1], [0.1, 0.2], [2.5]]);
        expect(dataset.strings('c')).toEqual(['tête', '']);
      }),
    );

    test('knows that a lone record variable is not padded', async () => {
      const cdl = 'netcdf a { dimensions: t = UNLIMITED; variables: short s(t); data: s = 1, 2, 3; }';
      expect(await readAll(generated('nc3', cdl))).toEqual([Float64Array.of(1, 2, 3)]);
    });

    test('reads 64-bit integers', async () => {
      const path = generated('nc4', 'netcdf a { variables: int64 id; data: id = 5000000000; }');
      execFileSync('nccopy', ['-k', 'nc5', path, `${path}5`]);
      for (const file of [path, `${path}5`]) expect(await readAll(file)).toEqual([Float64Array.of(5e9)]);
    });

    test.each(['nc3', 'nc5', 'nc4'])('reads or refuses a damaged %s file', async (kind) => {
      const path = generated(kind, CDL);
      let round = 0;
      const read = (bytes) => {
        writeFileSync(path + ++round, bytes);
        return readAll(path + round);
      };
      expect((await fuzz(kind, readFileSync(path), read, kind === 'nc4' ? 20 : 100)).refused).toBeGreaterThan(0);
    });

    test('names a truncated NetCDF-4 file as such', async () => {
      const path = generated('nc4', CDL);
      writeFileSync(path, readFileSync(path).subarray(0, 3000));
      await expect(openDataset(path)).rejects.toThrow(/sample: this HDF5 file is truncated/);
    });
  });

  test('names a truncated, foreign, empty or missing file as such', async () => {
    const bytes = readFileSync(exodus);
    const folder = scratch({ head: bytes.subarray(0, 100), data: bytes.subarray(0, -1), text: 'hello', empty: '' });
    await expect(openDataset(join(folder, 'head'))).rejects.toThrow(/head: the file is truncated within/);
    await expect(openDataset(join(folder, 'data'))).rejects.toThrow(/data: the file is truncated.*vals_nod_var3/);
    await expect(openDataset(join(folder, 'text'))).rejects.toThrow(/text: this is not a NetCDF file/);
    await expect(openDataset(join(folder, 'empty'))).rejects.toThrow(/empty: the file is empty/);
    await expect(openDataset(join(folder, 'none'))).rejects.toThrow(/none: there is no such file/);
    await expect(openDataset(folder)).rejects.toThrow(/is a folder/);
  });
});
