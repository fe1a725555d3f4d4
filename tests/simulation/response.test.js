import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readResponse, readResponses } from '../../src/simulation/response/response.js';
import { ResponseSummary } from '../../src/simulation/response/summary.js';
import { writeResponse } from '../../src/simulation/response/write.js';
import { fuzz } from '../support/fuzz.js';
import { fixture, hasProgram, pythonWith, scratch } from '../support/index.js';
import { FREE_VIBRATION, JOINTED, workspace } from '../support/runs.js';

const VERSION_1 = fixture('formats/version-1-resp.nc');
const python = pythonWith('netCDF4');

test('a file of version 1 opens whole', async () => {
  const response = await readResponse(VERSION_1);
  expect(response).toMatchObject({
    name: 'model',
    segment: 2,
    cutShort: false,
    startTime: 0,
    outputRes: 0.1,
    tol: 1e-3,
    parameters: { Fs: 2 },
    bodies: ['o'],
    outputs: [{ body: 1, node: 2, direction: 1, position: 1, label: 'o@2 x' }],
    elements: [
      { type: 'iwan', slot: 'normal', interface: 0, contact: false },
      { type: 'penalty', slot: 'normal', interface: 1, contact: true },
    ],
    geometry: { bodies: [{ name: 'o' }] },
  });
  expect([...response.time]).toEqual([0.3, 0.4, 0.5, 0.6]);
  expect(response.checkpoint.displacement[1]).toBeCloseTo(response.displacement.data[3], 12);
  expect(response.checkpoint.memory.map(({ length }) => length > 0)).toEqual([true, false]);
  expect(JSON.parse(response.userData).steps).toBeGreaterThan(response.counters.steps);
  const copy = join(scratch(), 'copy.nc');
  writeResponse(copy, response);
  expect(await readResponse(copy)).toEqual(response);
});

test('a run goes on from a file of version 1', async () => {
  const { run, warnings } = workspace(JOINTED);
  const continued = await readResponses((await run('continued', { from: VERSION_1 })).files);
  const whole = await readResponses((await run('whole', { solver: { tol: 1e-6 } })).files);
  expect(continued.checkpoint.displacement[1]).toBeCloseTo(whole.checkpoint.displacement[1], 3);
  expect(warnings).toEqual([]);
});

test('a newer version is refused, also by --resume', async () => {
  const bytes = readFileSync(VERSION_1);
  // The name is padded to 16 bytes, and its type and count come before its value.
  bytes.writeInt32BE(2, bytes.indexOf('format_version') + 24);
  const { run, segment } = workspace(JOINTED, { 'out/model-2-resp.nc': bytes });
  await expect(readResponse(segment('out', 2))).rejects.toThrow(/format version 2.*newer romsim/);
  await expect(run('out', { resume: true })).rejects.toThrow(/format version 2/);
});

test('another NetCDF file is named as such', async () => {
  await expect(readResponse(fixture('cases/bodies/cantilever.ncf'))).rejects.toThrow(/not a response file/);
});

test('a damaged file is read or refused', async () => {
  const path = join(scratch(), 'damaged.nc');
  const { refused } = await fuzz('response', readFileSync(VERSION_1), async (bytes) => {
    writeFileSync(path, bytes);
    const response = await readResponse(path);
    new ResponseSummary().add(response).describe(response);
  });
  expect(refused).toBeGreaterThan(0);
});

describe('joining', () => {
  test('takes any order, and each shared instant once', async () => {
    const { files, counters } = await workspace(FREE_VIBRATION).run('out');
    const joined = await readResponses([files[2], files[0], files[3], files[1], files[0]]);
    expect(joined).toMatchObject({ firstSegment: 1, segment: 4, counters, displacement: { rows: 101 } });
    expect([...joined.time]).toEqual(Array.from({ length: 101 }, (_, k) => k / 100));
  });

  test('refuses gaps, other runs and empty folders', async () => {
    const { run, folder } = workspace(JOINTED);
    const [a, b] = [(await run('a')).files, (await run('b', { set: { push: 3.000001 } })).files];
    await expect(readResponses([a[0], a[2]])).rejects.toThrow(/segment 2 is missing \(t = 0.3 to 0.6\)/);
    await expect(readResponses([a[0], b[1]])).rejects.toThrow(/different runs/);
    await expect(readResponses([a[0], b[0]])).rejects.toThrow(/both segment 1/);
    await expect(readResponses(folder)).rejects.toThrow(/holds no response files/);
  });
});

test("the residual is the largest imbalance over the ledger's largest term", async () => {
  const response = await readResponse(VERSION_1);
  const ledger = {
    kinetic: [1, 4, 2, 1],
    strain: [2, 2, 2, 2],
    workExternal: [10, 15, 18, 18],
    workDamping: [1, 2, 3, 4],
    workInterface: [0, 1, 3, 5],
  };
  const summary = new ResponseSummary().add({ ...response, ...ledger }).describe(response);
  expect(summary.ledger).toMatchObject({ external: 8, damping: 3, interface: 5, largestTerm: 8, residual: 2 / 8 });
});

describe('other programs', () => {
  async function twoFiles() {
    const withElements = await workspace(JOINTED).run('out', { solver: { end: 0.3 } });
    const without = await workspace(FREE_VIBRATION).run('out', { solver: { end: 0.1 } });
    return [...withElements.files, ...without.files];
  }

  test.skipIf(!hasProgram('ncdump'))('ncdump opens it, with and without elements', async () => {
    for (const path of await twoFiles()) {
      expect(execFileSync('ncdump', ['-k', path], { encoding: 'utf8' })).toBe('64-bit offset\n');
      expect(execFileSync('ncdump', [path], { encoding: 'utf8' })).toContain('double Disp(time, output)');
    }
  });

  test.skipIf(!python)('netCDF4 reads the same numbers', async () => {
    const paths = await twoFiles();
    const script = `
import json, sys, netCDF4
files = [netCDF4.Dataset(path) for path in sys.argv[1:]]
print(json.dumps([{k: v[:].ravel().tolist() for k, v in f.variables.items() if v.dtype == 'f8'} for f in files]))`;
    const [jointed, plain] = JSON.parse(execFileSync(python, ['-c', script, ...paths], { encoding: 'utf8' }));
    const { displacement, elementForce, checkpoint } = await readResponse(paths[0]);
    expect(jointed).toMatchObject({
      Disp: [...displacement.data],
      ElemForce: [...elementForce.data],
      endVel: [...checkpoint.velocity],
      Out_map: [1, 2, 1],
      Elem_map: [1, 0, 0, 1, 2, 1, 2, 0, 0, 1, 2, 1],
    });
    expect(plain.time).toHaveLength(11);
    expect(plain).not.toHaveProperty('ElemForce');
  });
});
