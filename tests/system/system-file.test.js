import { cpSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { otmRecovery } from '../../src/body/recovery.js';
import { bodyToNetcdf } from '../../src/body/save.js';
import { writeNetcdf } from '../../src/formats/netcdf/write.js';
import { identity } from '../../src/linalg/matrix.js';
import { loadSystem } from '../../src/system/load.js';
import { setUpSystem } from '../../src/system/setup.js';
import { fuzz } from '../support/fuzz.js';
import { fixture, scratch } from '../support/index.js';
import { factsOf } from '../support/systems.js';

const VERSION_1 = fixture('formats/system-1.nc');

const FILES = {
  'in/s.yaml': `parameters: {k: 5, T: 20}
bodies:
  left: {file: lap-left.ncf, mesh: lap-left-out.exo, rotate: {axis: [1, 2, 3], angle: 40}}
  pad: {file: oscillator.yaml, temperature: T, viscoelastic: {K: kv.csv, prony: [[1, k]], shift: {reference: 20, C1: 8, C2: 90}}}
damping: {ratio: 0.01}
gravity: [1, 0, 0]
initial: {nodes: [{at: left/joint, dir: z, velocity: 1}]}
loads: [{at: left/tip, dir: z, type: table, file: table.csv}]
interfaces: [{master: left/joint, slave: pad/base, normal: x, elements: {normal: {plugin: ../law.js, k: k}}}]
outputs: [{at: left/tip2, dir: [y, z]}]`,
  'in/kv.csv': '2,-2\n-2,2\n',
  'in/table.csv': 'time,force\n0,0\n0.1,3\n1,0\n',
  'law.js': 'export default { keys: { k: {} }, create: ({ k }) => ({ force: (point) => k * point.u }) };',
};

describe('NAME.system.nc', () => {
  it('gives the same bits as its YAML once its sources are gone and its folder has moved, and still takes --set', async () => {
    const top = scratch(Object.fromEntries(Object.entries(FILES).map(([name, text]) => [`here/${name}`, text])));
    const yaml = join(top, 'here/in/s.yaml');
    for (const name of ['lap-left.ncf', 'lap-left-out.exo', 'oscillator.yaml'])
      cpSync(fixture(`cases/bodies/${name}`), join(top, 'here/in', name));
    const expected = [await loadSystem(yaml, { set: { k: 7 } }), await loadSystem(yaml, { set: { k: 7, T: 30 } })];
    await setUpSystem(yaml, { set: { k: 7 }, output: join(top, 'here/a/b/kept.system.nc') });
    rmSync(join(top, 'here/in'), { recursive: true });
    renameSync(join(top, 'here'), join(top, 'there'));

    const file = join(top, 'there/a/b/kept.system.nc');
    const found = [await loadSystem(file), await loadSystem(file, { set: { T: 30 } })];
    expect(found.map(factsOf)).toEqual(expected.map(factsOf));
    expect(found[0]).toMatchObject({ name: 'kept', text: FILES['in/s.yaml'] });
  });

  it('replaces an earlier system file, and no other', async () => {
    const folder = scratch({ 's.yaml': 'bodies: {b: b.yaml}', 'b.yaml': 'M: [1]\nK: [1]' });
    const setUp = (output) => setUpSystem(join(folder, 's.yaml'), { output });
    expect([(await setUp()).file, (await setUp()).file]).toEqual(Array(2).fill(join(folder, 's.system.nc')));
    await expect(setUp(join(folder, 'b.yaml'))).rejects.toThrow('is not a system file');
  });

  it('opens whole in version 1', async () => {
    const { parameters, bodies, loads, elements, solver } = await loadSystem(VERSION_1);
    expect([parameters, solver.end, elements[0].values.k]).toEqual([{ k: 7 }, 1, 7]);
    expect([[...bodies[0].body.M.data], [...bodies[0].relaxations[0].K.data]]).toEqual([
      [0.4, 0.2, 0.2, 1.4],
      [2, -2, -2, 2],
    ]);
    expect(loads[0].signal.value(0.05, 0.05)).toBeCloseTo(1.5, 12);
  });

  it('is refused in a newer version, and a body is not taken for one', async () => {
    const bytes = readFileSync(VERSION_1);
    // The name is padded to 16 bytes, and its type and length come before the value.
    bytes.writeInt32BE(2, bytes.indexOf('format_version') + 24);
    await expect(loadSystem(join(scratch({ 'new.nc': bytes }), 'new.nc'))).rejects.toThrow('has format version 2');
    await expect(loadSystem(fixture('formats/body-1.nc'))).rejects.toThrow('this is not a system');
  });

  it('is read or refused when damaged', async () => {
    const path = join(scratch(), 'damaged.nc');
    const { refused } = await fuzz('system file', readFileSync(VERSION_1), (bytes) => {
      writeFileSync(path, bytes);
      return loadSystem(path);
    });
    expect(refused).toBeGreaterThan(30);
  });
});

it('keeps only the nodes in use of a large OTM', async () => {
  const folder = scratch({ 's.yaml': 'bodies: {b: b.nc}\noutputs: [{at: b@70000, dir: y}]' });
  const size = 4;
  const nodes = Array.from({ length: 90_000 }, (_, k) => k + 10);
  const OTM = {
    rows: 6 * nodes.length,
    columns: size,
    data: new Float64Array(6 * nodes.length * size).map((_, k) => k),
  };
  const cbmap = [1, 2, 3, 4].map((node) => [node, 1]);
  const body = {
    M: identity(size),
    K: identity(size),
    cbmap,
    nodes: new Map(),
    nodesets: [],
    recovery: otmRecovery(nodes, OTM, size, 'b'),
  };
  writeNetcdf(join(folder, 'b.nc'), await bodyToNetcdf(body));

  const { file } = await setUpSystem(join(folder, 's.yaml'));
  const first = (6 * 69_990 + 1) * size;
  expect((await loadSystem(file)).outputs[0].row.values).toEqual([first, first + 1, first + 2, first + 3]);
  expect(statSync(file).size).toBeLessThan(10_000);
});
