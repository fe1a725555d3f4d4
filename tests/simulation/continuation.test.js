import { readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readResponse, readResponses } from '../../src/simulation/response/response.js';
import { RunCutShort } from '../../src/simulation/run.js';
import { METHODS } from '../../src/system/system.js';
import { FREE_VIBRATION, JOINTED, OSCILLATOR_YAML, stopAtOnce, workspace } from '../support/runs.js';

const settingsFor = (method) => (['newmark', 'central'].includes(method) ? { method, dt: 0.002 } : { method });

describe.each(METHODS.filter((method) => method !== 'auto'))(
  'with %s, the files of an uninterrupted run come',
  (method) => {
    const solver = settingsFor(method);

    test('from one that is lengthened twice', async () => {
      const { run, contents, segment, warnings } = workspace(JOINTED);
      await run('whole', { solver });
      await run('parts', { solver: { ...solver, end: 0.3 }, resume: true });
      await run('parts', { solver: { ...solver, end: 3 * 0.3 }, from: segment('parts', 1) });
      await run('parts', { solver, resume: true });
      expect(contents('parts')).toEqual(contents('whole'));
      expect(warnings).toEqual([]);
    });

    test('from one that is stopped within its segments', async () => {
      const { run, contents, segment } = workspace(JOINTED);
      await run('whole', { solver });
      for (const end of [0.3, 0.6]) {
        for (let k = 0; k < 3; k++) {
          await expect(run('parts', { solver, resume: true, ...stopAtOnce() })).rejects.toThrow(RunCutShort);
        }
        expect((await readResponse(segment('parts', end / 0.3))).cutShort).toBe(true);
        await run('parts', { solver: { ...solver, end }, resume: true });
      }
      await run('parts', { solver, resume: true });
      expect(contents('parts')).toEqual(contents('whole'));
    });
  },
);

test('a cutoff stops the run, and one with neither segment nor output_res resumes exactly', async () => {
  const { run, contents } = workspace(JOINTED.replace(/solver.*/, 'solver: {end: 1}'));
  await run('whole');
  await expect(run('parts', { solver: { cutoff: 1e-9 } })).rejects.toMatchObject({ result: { status: 'cutoff' } });
  await run('parts', { resume: true });
  expect(contents('parts')).toEqual(contents('whole'));
});

test('initial.from goes on under another name, and the two join', async () => {
  const later = JOINTED.replace('solver', 'initial: {from: first/model-2-resp.nc}\nsolver');
  const { run, names } = workspace(JOINTED, { 'later.yaml': later });
  const whole = await readResponses((await run('whole')).files);
  const first = await run('first', { solver: { end: 0.6 } });
  await run('second', { file: 'later.yaml', solver: { end: 0.9 } });
  const { from, files } = await run('second', { file: 'later.yaml', resume: true });
  expect(names('second')).toEqual(['later-3-resp.nc', 'later-4-resp.nc']);
  expect((await readResponses([...first.files, from, ...files])).displacement).toEqual(whole.displacement);
});

test("the output function's UD is saved and restored", async () => {
  const plugin =
    'export default function (step, UD) { UD.steps = (UD.steps ?? 0) + 1; UD.span = (UD.span ?? 0) + step.dt; }';
  const { run, folder } = workspace(`${JOINTED}output_function: count.js`, { 'count.js': plugin });
  await run('out', { solver: { end: 0.6 } });
  await expect(run('out', { resume: true, ...stopAtOnce() })).rejects.toThrow(RunCutShort);
  await run('out', { resume: true });
  const { userData, counters } = await readResponses(join(folder, 'out'));
  expect(JSON.parse(userData)).toEqual({ steps: counters.steps, span: expect.closeTo(1.2, 12) });
});

test('a load added at a continuation gives the closed form', async () => {
  const pushed = `${FREE_VIBRATION}loads: [{at: o/mass, dir: x, type: step, amplitude: 2}]`;
  const { run, segment, warnings } = workspace(FREE_VIBRATION, { 'pushed.yaml': pushed });
  await run('out');
  const { files } = await run('out', { file: 'pushed.yaml', from: segment('out', 4), solver: { end: 2 } });
  const { time, displacement } = await readResponses(files);
  const omega = 2 * Math.PI;
  for (const [k, t] of time.entries()) {
    expect(displacement.data[k]).toBeCloseTo(
      Math.sin(omega * t) / omega + (2 * (1 - Math.cos(omega * t))) / omega ** 2,
      5,
    );
  }
  expect(warnings).toEqual([]);
});

describe('a changed system', () => {
  async function halfRun(files) {
    const space = workspace(JOINTED, files);
    await space.run('out', { solver: { end: 0.6 } });
    return { ...space, from: space.segment('out', 2) };
  }

  test.each([
    [{ Fs: 3 }, /interface 1 .*iwan.*Fs was 2 and is now 3, so its memory cannot carry over/],
    [{ shake: 0.02 }, /o\/base.*displacement would jump/],
  ])('with %o cannot go on', async (set, message) => {
    const { run, from, names } = await halfRun();
    await expect(run('out', { from, set })).rejects.toThrow(message);
    await expect(run('out', { resume: true, set })).rejects.toThrow(message);
    expect(names('out')).toHaveLength(2);
  });

  test.each([
    ['a heavier body', JOINTED.replace('oscillator', 'heavy'), /body 1 \("o"\) has another mass matrix/],
    ['one more body', JOINTED.replace('{o:', '{p: oscillator.yaml, o:'), /bodies were o and are now p, o/],
    ['another law', JOINTED.replace(/type: iwan.*0\.3/, 'type: spring, k: 1, c: 0'), /its type was iwan/],
    [
      'a new joint',
      JOINTED.replace(/type: penalty.*0\.02/, 'type: jenkins, k: 1, mu: 1, Fn: 1'),
      /no memory of its path/,
    ],
    ['no joints', JOINTED.replace(/interfaces:.*outputs/s, 'outputs'), /iwan.*it is gone/],
  ])('with %s cannot go on', async (_, text, message) => {
    const { run, from } = await halfRun({
      'changed.yaml': text,
      'heavy.yaml': OSCILLATOR_YAML.replace('[1, 1]', '[1, 2]'),
    });
    await expect(run('out', { from, file: 'changed.yaml' })).rejects.toThrow(message);
  });

  test.each([
    [{ stop: 600 }, /penalty.*k was 500 and is now 600/],
    [{ zeta: 0.2 }, /damping of body 1/],
  ])('with %o goes on with --from and a warning, but does not resume', async (set, message) => {
    const { run, from, warnings } = await halfRun();
    await expect(run('out', { resume: true, set })).rejects.toThrow(message);
    expect((await run('out', { from, set })).status).toBe('done');
    expect(warnings).toEqual([expect.stringMatching(message)]);
  });

  test('with other loads resumes, with a warning', async () => {
    const { run, warnings } = await halfRun();
    await run('out', { resume: true, set: { push: 4 }, solver: { tol: 1e-4 } });
    expect(warnings).toEqual([expect.stringMatching(/loads .*changed.*tol was 0.001.*push was 3 and is now 4/s)]);
  });

  test('is not one whose comments changed', async () => {
    const { run, path, warnings } = await halfRun();
    writeFileSync(path, `# A note.\n${JOINTED.replace('end: 1.2', 'end: 0.9')}`);
    expect((await run('out', { resume: true })).changes).toEqual([]);
    expect(warnings).toEqual([]);
  });
});

test('a finished run is left as it is', async () => {
  const { run, contents, segment } = workspace(JOINTED);
  await run('out');
  const before = contents('out');
  expect(await run('out', { resume: true })).toMatchObject({ status: 'already done', files: [], time: 1.2 });
  await expect(run('out', { from: segment('out', 4) })).rejects.toThrow(/already reaches t = 1.2/);
  expect(contents('out')).toEqual(before);
});

test('--from replaces only the later segments, and only when forced', async () => {
  const { run, names, segment } = workspace(JOINTED);
  await run('out');
  await run('other', { set: { push: 1 } });
  const [from, solver] = [segment('out', 2), { end: 0.9 }];
  await expect(run('out', { from })).rejects.toThrow(/in the way \(model-3-resp.nc, model-4-resp.nc\)/);
  await run('out', { from, solver, force: true });
  await run('other', { from, solver, force: true });
  expect(names('out')).toEqual(['model-1-resp.nc', 'model-2-resp.nc', 'model-3-resp.nc']);
  expect(names('other')).toEqual(['model-3-resp.nc']);
});

test('a damaged last segment is set aside and computed again', async () => {
  const { run, segment, names, warnings } = workspace(JOINTED);
  await run('out');
  const whole = readFileSync(segment('out', 4));
  rmSync(segment('out', 4));
  truncateSync(segment('out', 3), 5000);
  await run('out', { resume: true });
  expect(readFileSync(segment('out', 4)).equals(whole)).toBe(true);
  expect(names('out')).toContain('model-3-resp.nc.damaged');
  expect(warnings).toHaveLength(1);
});
