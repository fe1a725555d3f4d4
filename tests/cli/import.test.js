import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadBody } from '../../src/body/load.js';
import { cantilever } from '../support/bodies.js';
import { romsim, scratch } from '../support/index.js';

const model = readFileSync(cantilever.file);

test('import writes a body file beside the model, and may write it again', async () => {
  const cwd = scratch({ 'beam.ncf': model });
  const first = romsim(['import', 'beam.ncf'], { cwd });
  expect(first).toMatchObject({ status: 0, stderr: '' });
  expect(first.stdout).toMatch(/33 coordinates[\s\S]*Mass +0\.1896\n.*6 rigid, then [\s\S]*Nodeset/);

  const summary = JSON.parse(romsim(['UploadData', 'beam.ncf', '--mesh', cantilever.mesh, '--json'], { cwd }).stdout);
  expect(summary).toMatchObject({ output: 'beam.nc', coordinates: 33, rigidModes: 6, recoveredNodes: 239 });
  expect((await loadBody({ file: join(cwd, 'beam.nc') })).recovery.nodes()).toHaveLength(246);
});

test.each([
  ['./beam.ncf', /would replace an input/],
  ['notes.txt', /is not a body file.*--force/],
])('import does not overwrite %s', (output, message) => {
  const cwd = scratch({ 'beam.ncf': model, 'notes.txt': 'mine' });
  const { status, stderr } = romsim(['import', 'beam.ncf', '-o', output], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(readdirSync(cwd).map((name) => readFileSync(join(cwd, name)).length)).toEqual([model.length, 4]);
});
