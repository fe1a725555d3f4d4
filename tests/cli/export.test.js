import { execFileSync } from 'node:child_process';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { expect, onTestFinished, test, vi } from 'vitest';
import { define } from '../../src/cli/commands/export.js';
import { parseGrid } from '../../src/formats/csv/read.js';
import { readMat } from '../../src/formats/mat/read.js';
import { historyOf, readResponses } from '../../src/simulation/response/response.js';
import { fixture, hasProgram, pythonWith, romsim, scratch } from '../support/index.js';
import { JOINTED, workspace } from '../support/runs.js';

const python = pythonWith('scipy');

/** Runs the command in this process, and gives what it prints as JSON. */
async function exported(...words) {
  const printed = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  onTestFinished(() => printed.mockRestore());
  const command = new Command().exitOverride();
  define(command);
  await command.parseAsync([...words, '--json'], { from: 'user' });
  return JSON.parse(printed.mock.lastCall[0]);
}

/** A run of four segments with two outputs, two recorded elements and an output function. */
async function finishedRun() {
  const system = JOINTED.replace('outputs: [', 'output_function: watch.js\noutputs: [{at: o/base, dir: x}, ');
  const watch =
    "export default (step, UD) => { UD.last = step.t; UD.note = 'µ = 0.3'; UD.pairs = [[1, 2, 3], [4, 5, 6]]; };";
  const space = workspace(system, { 'watch.js': watch });
  await space.run('out');
  const out = join(space.folder, 'out');
  return { ...space, out, response: await readResponses(out), path: (name) => join(space.folder, name) };
}

test('CSV has each instant once, under labelled columns, to the last digit', async () => {
  const { segment, response, path } = await finishedRun();
  const result = await exported(...[2, 1, 4, 3].map((number) => segment('out', number)), '-o', path('r.csv'));
  expect(result).toMatchObject({ segments: 4, samples: response.time.length, start: 0, end: 1.2 });
  const { array, names } = parseGrid(readFileSync(path('r.csv'), 'utf8'), 'r.csv');
  const column = (name) => array.real.subarray(names.indexOf(name) * result.samples).subarray(0, result.samples);
  expect(names.slice(0, 4)).toEqual(['time', 'Disp:1:1:1', 'Disp:1:2:1', 'Vel:1:1:1']);
  expect(column('time')).toEqual(response.time);
  expect(column('Disp:1:2:1').map((value) => value + 0)).toEqual(
    historyOf(response.displacement, 1).map((value) => value + 0),
  );
  expect(column('ElemForce:1:0:0:1:2:1').at(-1)).toBe(historyOf(response.elementForce, 0).at(-1));
  expect(column('WorkExternal').at(-1)).toBe(response.workExternal.at(-1));
});

test("MAT has Table 9's names and shapes", async () => {
  const { out, response, path } = await finishedRun();
  await exported(out, '-o', path('r.MAT'));
  const shapes = Object.fromEntries([...(await readMat(path('r.MAT')))].map(([name, { shape }]) => [name, shape]));
  const { length } = response.time;
  expect(shapes).toMatchObject({
    time: [1, length],
    Disp: [2, length],
    Vel: [2, length],
    Out_map: [2, 3],
    Coord: [2, 1],
  });
  expect(shapes).toMatchObject({
    endDisp: [2, 1],
    endVel: [2, 1],
    UD: [1, 1],
    ElemForce: [2, length],
    Elem_map: [2, 6],
  });
});

/** What another program should find in a response's and a body's MAT files, given how it prints them as JSON. */
async function expectLoaded(load) {
  const { out, folder, response, path } = await finishedRun();
  await exported(out, '-o', path('r.mat'));
  await exported(fixture('mat/body-v7.mat'), '-o', path('b.mat'));
  const motion = expect.closeTo(historyOf(response.displacement, 1)[40], 14);
  expect(JSON.parse(load(folder))).toEqual([motion, 2, 'o@2 x', 1.2, 'µ = 0.3', 4, 212, 9, 0.4]);
}

test.skipIf(!python)('SciPy loads the MAT files', () => {
  const script = `import json, scipy.io
r, b = (scipy.io.loadmat(name, simplify_cells=True) for name in ('r.mat', 'b.mat'))
print(json.dumps([r['Disp'][1, 40], r['Out_map'][1, 1], r['Out_label'][1], r['UD']['last'], r['UD']['note'],
                  r['UD']['pairs'][1, 0], b['cbmap'][2, 0], b['NSnodes'][0][1], b['OTM'][0, 1]]))`;
  return expectLoaded((cwd) => execFileSync(python, ['-c', script], { cwd }));
});

test.skipIf(!hasProgram('octave'))('Octave loads the MAT files', () => {
  const script = `load r.mat; load b.mat; printf('[%.17g, %g, "%s", %g, "%s", %g, %g, %g, %g]', Disp(2, 41), Out_map(2, 2), ...
    Out_label{2}, UD.last, UD.note, UD.pairs(2, 1), cbmap(3, 1), NSnodes{1}(2), OTM(1, 2))`;
  return expectLoaded((cwd) =>
    execFileSync('octave', ['--no-gui', '--norc', '--eval', script], { cwd, stdio: 'pipe' }),
  );
});

test('modal coordinates get headings of their own', async () => {
  const { folder, run } = workspace(
    `bodies: {b: ${JSON.stringify(fixture('cases/bodies/cantilever.ncf'))}}\nsolver: {end: 1e-4, output_res: 1e-4}`,
  );
  await run('out');
  const { columns } = await exported(join(folder, 'out'), '-o', join(folder, 'r.csv'));
  expect(columns.slice(1, 3)).toEqual(['Disp:1:mode:1', 'Disp:1:mode:2']);
  expect(new Set(columns).size).toBe(columns.length);
});

test('it replaces an earlier export, another file only by force, and an input never', async () => {
  const folder = scratch();
  const [input, output] = ['in.mat', 'out.mat'].map((name) => join(folder, name));
  copyFileSync(fixture('mat/body-v7.mat'), input);
  writeFileSync(output, 'measurements');
  await expect(exported(input, '-o', output)).rejects.toThrow('--force');
  await exported(input, '-o', output, '--force');
  expect(await exported(input, '-o', output)).toMatchObject({ coordinates: 3 });
  await expect(exported(output, '-o', output, '--force')).rejects.toThrow('would replace an input');
  await expect(exported(input, '-o', join(folder, 'b.csv'))).rejects.toThrow('.mat');
});

test('the command refuses an output of no known format', () => {
  const { status, stderr } = romsim(['export', fixture('mat/body-v7.mat'), '-o', join(scratch(), 'b.xlsx')]);
  expect([status, stderr]).toEqual([2, expect.stringContaining('.csv or .mat')]);
});
