import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { loadSystem } from '../../src/system/load.js';
import { expectNear } from '../support/compare.js';
import { fixture, romsim, root, scratch } from '../support/index.js';
import { restlessness } from '../support/statics.js';
import { evenTimes, sampled } from '../support/transients.js';

const example = (name) => join(root, `systems/${name}.yaml`);

it("gives a body's modes as JSON, with its reader's flags", () => {
  const [file, mesh] = ['.ncf', '-out.exo'].map((end) => fixture(`cases/bodies/lap-left${end}`));
  const { frequencies, damping, rigid } = JSON.parse(romsim(['modes', file, '--mesh', mesh, '--json']).stdout);
  expect([rigid, frequencies.length, damping.length]).toEqual([6, 50, 50]);
  expect(frequencies).toEqual(frequencies.toSorted((a, b) => a - b));
  expect(frequencies.filter((frequency) => frequency === 0)).toHaveLength(6);
});

it('writes QSMA as JSON, CSV and a page, from the frequency that modes gives', () => {
  const folder = scratch();
  const [csv, page] = ['m.csv', 'm.html'].map((name) => join(folder, name));
  const common = [example('lap-qsma'), '--set', 'Kt=2e8'];
  const flags = ['--mode', 2, '--amplitude', '1e-14:1e-4', '--points', 3, '-o', csv, '-o', page, '--json'];
  const { amplitude, frequency, damping } = JSON.parse(romsim(['qsma', ...common, ...flags]).stdout);
  const lines = amplitude.map((q, k) => `${q},${frequency[k]},${damping[k]}\n`);
  expect(readFileSync(csv, 'utf8')).toBe(`amplitude,frequency,damping\n${lines.join('')}`);
  expect(readFileSync(page, 'utf8')).toContain('<title>lap-qsma: mode 2</title>');

  const { stdout } = romsim(['modes', ...common]);
  expect(stdout).toMatch(/^6 rigid modes and 94 elastic modes/);
  const [, linearFrequency, linearDamping] = /^ +2 +(\S+) +(\S+)$/m.exec(stdout).map(Number);
  expectNear(frequency[0], linearFrequency, 1e-5);
  expectNear(damping[0], linearDamping, 1e-2);
});

it('refuses a range that is not one', () => {
  const { status, stderr } = romsim(['qsma', example('lap-qsma'), '--amplitude', '0:1']);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/LOW:HIGH with both above zero/)]);
});

it('keeps the bolted example still until its hammer', async () => {
  expect(restlessness(sampled(await loadSystem(example('bolted-lap')), evenTimes(4.9e-3, 5)))).toBeLessThan(1e-6);
});

it('passes more shock through the example mount when it is cold', async () => {
  const peakAt = async (T) => {
    const samples = sampled(await loadSystem(example('cold-isolator'), { set: { T } }), evenTimes(0.01, 100));
    return Math.max(...samples.map(({ acceleration }) => acceleration[0]));
  };
  expect(await peakAt('-10')).toBeGreaterThan(1.5 * (await peakAt('20')));
});

it('qsma finds that it cannot write before it does any work', () => {
  const output = join(scratch(), 'absent', 'curve.csv');
  const { status, stderr } = romsim(['qsma', 'unread.yaml', '--amplitude', '1e-6', '-o', output]);
  expect(status).toBe(2);
  expect(stderr).toMatch(/curve.csv: cannot be written: its folder does not exist/);
});
