import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { selectOutputs } from '../../src/report/select-outputs.js';
import { grounded, massSystem, run } from '../report/systems.js';
import { romsim } from '../support/index.js';

/** A mass that rings on a spring, and strikes a stop in its first swing alone. */
const ringing = (body) =>
  massSystem(
    {
      initial: { nodes: [{ at: body, dir: 'x', velocity: -1 }] },
      interfaces: [
        grounded(body, { tangent1: { type: 'spring', k: 1e6, c: 20 } }),
        grounded(body, { normal: { type: 'penalty', k: 1e5, L: -0.95e-3 } }),
      ],
      solver: { end: 0.3, segment: 0.15, output_res: 2e-4 },
    },
    { body },
  );

it('writes each analysis as CSV, with the numbers that it prints as JSON, and writes them again', async () => {
  const system = ringing('=1+1');
  await run(system);
  const files = ['spectra', 'shock', 'ring-down', 'impacts'].flatMap((name) => [`--${name}`, `${name}.csv`]);
  const { status, stdout, stderr } = romsim(['report', '.', ...files, '--q', 25, '--json', '-o', 'all.json'], {
    cwd: system.folder,
  });
  expect(status).toBe(0);
  expect(stderr).toMatch(/1 of 1 impact had fewer than 8 samples/);
  const { spectra, shock, ringDown, impacts, warnings } = JSON.parse(stdout);
  const read = (name) => readFileSync(join(system.folder, name), 'utf8');
  const lines = (name) => read(`${name}.csv`).split('\n');
  expect(read('all.json')).toBe(stdout);
  expect(warnings).toHaveLength(1);

  const [motion] = spectra.outputs;
  expect(lines('spectra')[0]).toBe('frequency,Disp:1:1:1,Vel:1:1:1,Acc:1:1:1');
  expect(lines('spectra')[9]).toBe(
    [spectra.frequency, motion.displacement, motion.velocity, motion.acceleration].map((values) => values[8]).join(),
  );
  expect(shock.q).toBe(25);
  expect(lines('shock')[1].split(',').slice(0, 2).map(Number)).toEqual([
    shock.frequency[0],
    shock.outputs[0].maximax[0],
  ]);
  const [{ time, amplitude, frequency, damping }] = ringDown;
  expect(damping[0]).toBeCloseTo(0.01, 4);
  expect(lines('ring-down')[1]).toBe(["'=1+1@1 x", 1, 1, 1, time[0], amplitude[0], frequency[0], damping[0]].join());
  expect(lines('impacts')[1]).toContain(`,${impacts[0].peakForce},${impacts[0].impulse},`);

  expect(romsim(['report', '.', ...files, '-o', 'all.json'], { cwd: system.folder }).status).toBe(0);
});

it('draws a system that has not been run, beside it', () => {
  const { folder, path } = ringing('mass');
  expect(romsim(['report', path]).stdout).toBe(`Wrote ${join(folder, 'system-report.html')}.\n`);
  expect(readFileSync(join(folder, 'system-report.html'), 'utf8')).toContain('"kind":"scene"');
});

it.each([
  [['-o', 'out.csv'], /For CSV, use --spectra/],
  [['-o', 'notes.html'], /is not an earlier report/],
  [['--ring-down', 'out.csv'], /--ring-down is for a response, and this is a system/],
])('refuses %j', (words, message) => {
  const { folder, path } = ringing('mass');
  writeFileSync(join(folder, 'notes.html'), 'my notes');
  expect(romsim(['report', path, ...words], { cwd: folder })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
  expect(readFileSync(join(folder, 'notes.html'), 'utf8')).toBe('my notes');
  expect(existsSync(join(folder, 'out.csv'))).toBe(false);
});

it('selects outputs by label, node, body or number', () => {
  const output = (body, node, direction, label) => ({ body, node, direction, label });
  const outputs = [output(1, 2, 3, 'left@2 z'), output(1, 21, 3, 'left@21 z'), output(2, 2, 1, 'right@2 x')];
  const select = (...words) => selectOutputs({ outputs, bodies: ['left', 'right'] }, words);
  expect(select('left@2')).toEqual([0]);
  expect(select('2:2:1', 'Left', 'left@21 z')).toEqual([2, 0, 1]);
  expect(() => select('left@21 y')).toThrow(/Did you mean "left@21 z"/);
});
