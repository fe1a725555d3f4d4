import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { LIMITS } from '../../src/limits.js';
import { defaultOutputFolder } from '../../src/simulation/output-folder.js';
import { readResponse, readResponses } from '../../src/simulation/response/response.js';
import { RunCutShort } from '../../src/simulation/run.js';
import { FREE_VIBRATION, JOINTED, workspace } from '../support/runs.js';

const OMEGA = 2 * Math.PI;

describe('samples', () => {
  test('follow the closed form, on multiples of output_res', async () => {
    const { run, folder } = workspace(FREE_VIBRATION);
    const { files, summary } = await run('out');
    const { time, displacement, velocity, acceleration, kinetic, strain } = await readResponses(join(folder, 'out'));
    expect(files).toHaveLength(4);
    expect([...time]).toEqual(Array.from({ length: 101 }, (_, k) => k / 100));
    for (const [k, t] of time.entries()) {
      expect(displacement.data[k]).toBeCloseTo(Math.sin(OMEGA * t) / OMEGA, 5);
      expect(velocity.data[k]).toBeCloseTo(Math.cos(OMEGA * t), 4);
      expect(acceleration.data[k]).toBeCloseTo(-OMEGA * Math.sin(OMEGA * t), 3);
      expect(kinetic[k] + strain[k]).toBeCloseTo(0.5, 4);
    }
    const peak = summary.outputs[0].displacement;
    expect(Math.abs(peak.value)).toBeCloseTo(1 / OMEGA, 5);
    expect([0.25, 0.75]).toContain(peak.time);
    expect(summary.samples).toBe(101);
  });

  test("a segment's ends are extra samples where they fall between", async () => {
    const { run, segment } = workspace(FREE_VIBRATION);
    await run('out', { solver: { end: 0.55, output_res: 0.1 } });
    const times = await Promise.all([1, 2, 3].map(async (k) => [...(await readResponse(segment('out', k))).time]));
    expect(times).toEqual([
      [0, 0.1, 0.2, 0.25],
      [0.25, 0.3, 0.4, 0.5],
      [0.5, 0.55],
    ]);
  });

  test('count from the start time, a thousand to a segment by default', async () => {
    const text = FREE_VIBRATION.replace('initial: {', 'initial: {time: -0.3, ').replace(/solver.*/, '');
    const { run } = workspace(text);
    const { files } = await run('out', { solver: { end: 1 / 3 } });
    const { time } = await readResponses(files);
    expect([files.length, time.length, time[0], time[1000]]).toEqual([1, 1001, -0.3, 1 / 3]);
  });

  test('do not change the steps', async () => {
    const { run } = workspace(JOINTED);
    const coarse = await readResponses((await run('coarse', { solver: { output_res: 0.1 } })).files);
    const fine = await readResponses((await run('fine', { solver: { output_res: 0.001 } })).files);
    expect(fine.checkpoint.displacement).toEqual(coarse.checkpoint.displacement);
    expect(fine.counters.steps).toBe(coarse.counters.steps);
  });

  test('that would fill memory go on in the next file, at the same places when resumed', async () => {
    const usual = LIMITS.responseBytes;
    LIMITS.responseBytes = 1500 * 9 * 8;
    onTestFinished(() => Object.assign(LIMITS, { responseBytes: usual }));
    const { run, contents, segment } = workspace(FREE_VIBRATION.replace('segment: 0.25, ', ''));
    const solver = { output_res: 2.5e-4 };
    const { time } = await readResponses((await run('out', { solver })).files);
    const whole = contents('out');
    expect([Object.keys(whole).length, time.length]).toEqual([3, 4001]);
    for (const k of [2, 3]) rmSync(segment('out', k));
    await run('out', { solver, resume: true });
    expect(contents('out')).toEqual(whole);
  });
});

test('the ledger closes, and the interfaces share their work', async () => {
  const { summary } = await workspace(JOINTED).run('out');
  const { residual, byInterface, interface: taken, external } = summary.ledger;
  expect(external).toBeGreaterThan(0);
  expect(residual).toBeLessThan(0.005);
  expect(byInterface[0] + byInterface[1]).toBeCloseTo(taken, 12);
});

describe('the output folder', () => {
  test.each([
    ['work/systems/beam.yaml', 'work/responses'],
    ['systems/beam.system.nc', 'responses'],
    ['work/models/beam.yaml', 'work/models'],
    ['beam.yaml', '.'],
  ])('of %s is %s', (path, folder) => expect(defaultOutputFolder(path)).toBe(folder));

  test('keeps earlier results unless forced, and then loses only those', async () => {
    const { run, names, contents, folder } = workspace(FREE_VIBRATION);
    await run('out');
    const others = ['model-2-1-resp.nc', 'model-notes.txt', 'other-1-resp.nc'];
    for (const name of others) writeFileSync(join(folder, 'out', name), 'mine');
    const before = contents('out');
    await expect(run('out')).rejects.toThrow(/earlier results.*--force/);
    await expect(run('out', { force: true, solver: { output_res: 1e-12 } })).rejects.toThrow(InputError);
    await expect(run('out', { force: true, resume: true })).rejects.toThrow(InputError);
    expect(contents('out')).toEqual(before);
    await run('out', { force: true, solver: { end: 0.25 } });
    expect(names('out')).toEqual(['model-1-resp.nc', ...others]);
  });

  test('is refused before the run where it cannot be made', async () => {
    const { run } = workspace(FREE_VIBRATION);
    await expect(run('model.yaml')).rejects.toThrow(/is a file/);
    await expect(run('model.yaml/out')).rejects.toThrow(/cannot be written/);
  });

  test.skipIf(process.platform !== 'linux')('is refused where the file system takes no folders', async () => {
    const { run } = workspace(FREE_VIBRATION);
    await expect(run('', { out: '/proc/romsim/out' })).rejects.toThrow(InputError);
  });

  test('serves one run at a time', async () => {
    const { run, names } = workspace(FREE_VIBRATION);
    const results = await Promise.allSettled([run('out', { force: true }), run('out', { force: true })]);
    expect(results.filter(({ status }) => status === 'fulfilled')).toHaveLength(1);
    expect(results.find(({ reason }) => reason).reason.message).toMatch(/another run of model is writing here/);
    expect(names('out')).toHaveLength(4);
  });

  test('is not written by a run that has lost its lock', async () => {
    const { run, names, folder } = workspace(FREE_VIBRATION);
    const onProgress = () => writeFileSync(join(folder, 'out/.model.lock'), 'taken');
    await expect(run('out', { onProgress })).rejects.toThrow(/another run has taken it over/);
    expect(names('out')).toEqual(['.model.lock']);
  });

  test("loses what a killed run left half written, but not another system's", async () => {
    const { run, names, folder } = workspace(FREE_VIBRATION);
    mkdirSync(join(folder, 'out'));
    for (const name of ['model', 'model-b'])
      writeFileSync(join(folder, `out/.${name}-1-resp.nc.77-abc.partial`), 'CDF');
    await run('out', { solver: { end: 0.1 } });
    expect(names('out')).toEqual(['.model-b-1-resp.nc.77-abc.partial', 'model-1-resp.nc']);
  });
});

test.each([
  [{ output_res: 1e-12 }, /output_res 1e-12 gives 1e\+12 samples/],
  [{ segment: 1e-7 }, /segment 1e-7 gives 1e\+7 files/],
  [{ dtmax: 1e-14 }, /dtmax 1e-14 gives 1e\+14 steps/],
  [{ method: 'newmark', dt: 1e-14 }, /dt 1e-14 gives 1e\+14 steps/],
])('%o is past a limit, and leaves nothing behind', async (solver, message) => {
  const { run, folder } = workspace(FREE_VIBRATION);
  await expect(run('out', { solver })).rejects.toThrow(message);
  expect(existsSync(join(folder, 'out'))).toBe(false);
});

test('a sweep that outruns any step is refused', async () => {
  const load = '{at: o/mass, dir: x, type: sweep, amplitude: 1, f0: 5, base: 10, rate: 10}';
  await expect(workspace(`${FREE_VIBRATION}loads: ${load}`).run('out')).rejects.toThrow(/a sweep's base and rate/);
});

test('a formula needs no value beyond the end', async () => {
  const load = '{at: o/mass, dir: x, type: expression, formula: sqrt(0.1 - t)}';
  const { summary } = await workspace(`${FREE_VIBRATION}loads: ${load}`).run('out', { solver: { end: 0.1 } });
  expect(summary.samples).toBe(11);
});

test('a run that cannot go on says when and where, and keeps what it has', async () => {
  const plugin = `export default function (step) { if (step.t > 0.4) throw new Error('enough'); }`;
  const { run } = workspace(`${JOINTED}output_function: watch.js`, { 'watch.js': plugin });
  const error = await run('out').catch((thrown) => thrown);
  expect(error).toBeInstanceOf(RunCutShort);
  expect(error.message).toMatch(/watch\.js.*enough/s);
  const { time, cutShort, segment } = await readResponses(error.result.files);
  expect([error.result.status, cutShort, segment, time.at(-1)]).toEqual(['failed', true, 2, error.result.time]);
  expect(error.result.time).toBeGreaterThan(0.4);
});
