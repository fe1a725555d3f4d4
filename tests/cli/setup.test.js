import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { setUpSystem } from '../../src/system/setup.js';
import { makeWorkingFolder } from '../../src/system/working-folder.js';
import { romsim, root, scratch } from '../support/index.js';

it('init makes a folder whose example sets up and runs, and whose schema is where the example says', () => {
  const cwd = scratch();
  expect(romsim(['init', 'my study'], { cwd }).stdout).toContain('Next: romsim run "my study/systems/example.yaml"');
  const systems = join(cwd, 'my study/systems');
  const [, schema] = /\$schema=(.*)/.exec(readFileSync(join(systems, 'example.yaml'), 'utf8'));
  expect(JSON.parse(readFileSync(join(systems, schema))).title).toBe('romsim system');

  const { status, stdout, stderr } = romsim(['SystemSetup', 'example.yaml', '--set', 'Fs=150'], { cwd: systems });
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/tangent1 +iwan +Fs = 150.*cubic-spring\.ts.*Wrote example\.system\.nc.*Keep the plug-ins/s);
  const run = romsim(['run', 'example.system.nc', '--end', 0.01], { cwd: systems });
  expect([run.status, run.stderr, existsSync(join(systems, '../responses/example-1-resp.nc'))]).toEqual([0, '', true]);
});

it('init keeps a file that is there', () => {
  const folder = scratch({ 'systems/example.yaml': 'mine' });
  expect(makeWorkingFolder(folder).kept).toEqual(['systems/example.yaml']);
  expect(readFileSync(join(folder, 'systems/example.yaml'), 'utf8')).toBe('mine');
  expect(() => makeWorkingFolder(join(folder, 'systems/example.yaml'))).toThrow('is a file, not a folder');
});

it('setup summarises the lap joint as JSON', () => {
  const output = join(scratch(), 'lap.system.nc');
  const { stdout } = romsim(['setup', join(root, 'systems/lap-joint.yaml'), '-o', output, '--json']);
  expect(JSON.parse(stdout)).toMatchObject({
    coordinates: 100,
    elements: 30,
    interfaces: [{ pairs: 5, record: true }],
    output,
    warnings: [],
  });
});

it('setup refuses an output whose folder is a file', async () => {
  const output = join(scratch({ notes: 'mine' }), 'notes/lap.system.nc');
  await expect(setUpSystem(join(root, 'systems/lap-joint.yaml'), { output })).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining('is a file, not a folder'),
  });
});
