import { appendFileSync, cpSync, existsSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/errors.js';
import { historyOf, readResponses } from '../../src/simulation/response/response.js';
import { checkVacant, lockFolder } from '../../src/sweep/folder.js';
import { Model } from '../../src/sweep/model.js';
import { sweepPage } from '../../src/sweep/page.js';
import { checkUnchanged, readSweep } from '../../src/sweep/study.js';
import { readRows } from '../../src/sweep/summary.js';
import { collectSweep } from '../../src/sweep/sweep.js';
import { fuzz } from '../support/fuzz.js';
import { fixture, romsim, scratch } from '../support/index.js';
import { JOINTED, OSCILLATOR_YAML } from '../support/runs.js';
import { GATED, study } from './studies.js';

const quiet = () => {};

describe('a sweep', () => {
  it('gives each point the files of a single run, and a row; a bad value fails only its own', async () => {
    const { path, out, rows, file, expectSingleRun } = study();
    const words = ['sweep', path, '--vary', 'Fs=-1,2', '--vary', 'push=3:4:2', '--set', 'zeta=0.2', '--out', out];
    const { status, stdout, stderr } = romsim([...words, '--jobs', 2, '--json']);
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({ points: 4, ok: 2, failed: 2, missing: 0 });
    expect(stderr).toMatch(/2 of 4 points failed:\n {2}point 1 \(Fs=-1, push=3\): .*"Fs" must be/);
    expect(rows().map((row) => Object.values(row).slice(0, 4))).toEqual([
      ['-1', '3', expect.stringContaining('"Fs" must be'), 'points/0001'],
      ['-1', '4', expect.stringContaining('"Fs" must be'), 'points/0002'],
      ['2', '3', 'ok', 'points/0003'],
      ['2', '4', 'ok', 'points/0004'],
    ]);
    await expectSingleRun(3, { Fs: 2, push: 4, zeta: 0.2 });

    const [row, response] = [rows()[3], await readResponses(file('single-3'))];
    for (const quantity of ['displacement', 'velocity', 'acceleration']) {
      const history = historyOf(response[quantity], 0);
      expect(Number(row[`o@2 x ${quantity} peak`])).toBe(Math.max(...history.map(Math.abs)));
      expect(Number(row[`o@2 x ${quantity} rms`])).toBeCloseTo(Math.hypot(...history) / Math.sqrt(history.length), 12);
    }
    expect(Number(row['joint energy'])).toBe(response.workInterface.at(-1));
    expect(romsim(['report', out]).stdout).toContain('model-report.html');
  });

  it('keeps what it has when stopped, and resumes from the last segment', async () => {
    const { sweep, hold, held, release, starts, statuses, out, expectSingleRun } = study(GATED);
    const stop = new AbortController();
    hold(2);
    const stopped = sweep({ vary: ['Fs=1,2,3'] }, { signal: stop.signal });
    await held();
    await expect(lockFolder(out, quiet)).rejects.toThrow(/another sweep is at work here/);
    stop.abort();
    expect(await stopped).toMatchObject({ ok: 1, failed: 0, missing: 2 });
    expect(statuses()).toEqual(['ok', 'not finished', 'not run']);

    release(2);
    // The stopped worker's lock names this process, which, unlike the command's, is still there.
    rmSync(join(out, 'points/0002/.model.lock'));
    expect(await sweep({ system: undefined }, { resume: true })).toMatchObject({ ok: 3, started: 2 });
    // Each run logs once, so the plug-in's variables began afresh at each point of the one worker.
    expect([1, 2, 3].map((Fs) => starts(Fs).map((t) => t >= 0.6))).toEqual([[false], [false, true], [false]]);
    await expectSingleRun(1, { Fs: 2 });
  });

  it('outlives a worker, and on resuming mends what failed or has lost a segment', async () => {
    const { sweep, file, statuses, rows, out, expectSingleRun } = study(GATED);
    const request = { vary: ['Fs=1,2,3'] };
    writeFileSync(file('crash-1'), '');
    await sweep(request);
    expect(statuses()).toEqual([expect.stringMatching(/^The worker failed/), 'ok', 'ok']);

    const [before, untouched] = [rows(), () => statSync(join(out, 'points/0003/result.json')).mtimeMs];
    const written = untouched();
    for (const name of ['crash-1', 'out/points/0001/.model.lock', 'out/points/0002/model-2-resp.nc'])
      rmSync(file(name));
    expect(await sweep(request, { resume: true })).toMatchObject({ ok: 3, started: 2 });
    expect([rows().slice(1), untouched()]).toEqual([before.slice(1), written]);
    await expectSingleRun(1, { Fs: 2 });
  });

  it('goes on after a cutoff, refuses a changed body, and with force removes only its own files', async () => {
    const { sweep, file, statuses, names } = study();
    expect(await sweep({ vary: ['Fs=1,2'], solver: { cutoff: 1e-9 } })).toMatchObject({ failed: 0, missing: 2 });
    expect(statuses()[0]).toMatch(/cutoff/);
    writeFileSync(file('oscillator.yaml'), OSCILLATOR_YAML.replace('[1, 1]', '[1, 2]'));
    await expect(sweep({}, { resume: true })).rejects.toThrow(/the body "oscillator.yaml" has changed/);

    writeFileSync(file('out/points/0002/notes.txt'), 'mine');
    expect(await sweep({ vary: ['push=1'] }, { force: true })).toMatchObject({ points: 1, ok: 1 });
    expect(names('out/points/0002')).toEqual(['notes.txt']);
  });

  it('refuses an unknown parameter before it writes anything', () => {
    const { path, out } = study();
    const { status, stderr } = romsim(['sweep', path, '--vary', 'fs=1', '--out', out]);
    expect([status, existsSync(out)]).toEqual([2, false]);
    expect(stderr).toContain('there is no parameter "fs". Did you mean "Fs"?');
  });
});

describe('a model', () => {
  const setting = { set: {}, solver: {} };
  const examine = async (path, trials = [{ Fs: 1 }]) => (await Model.open(path)).examine(setting, trials, quiet);

  it.each([
    ['a mistake in the file', JOINTED.replace('type: iwan', 'type: iwun'), /iwun/],
    ['no end', JOINTED.replace('end: 1.2, ', ''), /needs a time to end at/],
    ['too many samples', JOINTED.replace('0.007', '1e-12'), /samples/],
  ])('with %s is refused as a whole', async (_, text, message) => {
    await expect(examine(study(text).path)).rejects.toThrow(message);
  });

  it('is sound if any trial point is, whatever its own values', async () => {
    const { path } = study(JOINTED.replace('Fs: 2', 'Fs: 0'));
    expect(await examine(path, [{ Fs: -1 }, { Fs: 1 }])).toMatchObject({ name: 'model' });
    await expect(examine(path, [{ Fs: -1 }])).rejects.toThrow(InputError);
  });

  it('reads its bodies once', async () => {
    const { path, file } = study();
    const model = await Model.open(path);
    const bodyAt = async (Fs) => (await model.load(setting, { Fs }, quiet)).system.bodies[0].body;
    const first = await bodyAt(1);
    rmSync(file('oscillator.yaml'));
    expect(await bodyAt(2)).toBe(first);
  });

  it("is known by its content and its plug-ins', and not by its comments", async () => {
    const { path, file } = study(GATED);
    const sweep = { ...setting, names: ['Fs'], rows: [[1]], ...(await examine(path)) };
    const check = async () => checkUnchanged('out', sweep, { ...sweep, ...(await examine(path)) });
    appendFileSync(path, '# A remark.\n');
    await check();
    appendFileSync(file('gate.js'), '\n;');
    writeFileSync(path, GATED.replace('Kt: 100', 'Kt: 101'));
    await expect(check()).rejects.toThrow(/the system file has changed\n.*"gate.js", has changed/);
  });
});

describe("a sweep's folder", () => {
  function copied() {
    const out = scratch();
    cpSync(fixture('formats/sweep-1'), out, { recursive: true });
    return out;
  }

  it('of version 1 is collected whole, with text kept as text', async () => {
    const out = copied();
    expect(await collectSweep({}, { out, warn: quiet })).toMatchObject({
      ok: 2,
      failed: 1,
      missing: 1,
      unbalanced: [2],
    });
    expect(readFileSync(join(out, 'summary.csv'), 'utf8').split('\n')).toEqual([
      'Fs,parameter status,status,folder,o@2 x displacement peak,joint energy',
      '1,0,ok,points/0001,0.5,0.25',
      '2,0,ok,points/0002,0.25,0.125',
      `1,1,"'=m.yaml:3:1: ""k"", no",points/0003,,`,
      '2,1,not run,points/0004,,',
      '',
    ]);
  });

  it('is drawn as a line for each value of the other parameters, with gaps for points that have no result', () => {
    const out = copied();
    const sweep = readSweep(out);
    const { sections } = sweepPage(sweep, [...readRows(out, sweep)]);
    expect(sections.map(({ title }) => title)).toEqual(['Sweep', 'Against Fs', 'Against status', 'Points']);
    expect(sections[0].blocks.filter(({ kind }) => kind === 'warning')).toHaveLength(3);
    expect(sections[1].blocks[0].charts[0].series.map(({ name, x, y }) => [name, ...x, ...y])).toEqual([
      ['status = 0', 1, 2, 0.25, 0.125],
      ['status = 1', NaN, NaN, NaN, NaN],
    ]);
  });

  it.each([
    [{ rows: [[1, 0]] }, /it had 4 points of Fs, status, and now has 1 point/],
    [
      {
        rows: [
          [1, 0],
          [2, 0],
          [1, 1],
          [2, 5],
        ],
      },
      /point 4 was \(2, 1\), and is now \(2, 5\)/,
    ],
    [{ set: { push: '2' } }, /--set push was not given, and is now 2/],
    [{ solver: { tol: '1e-5' } }, /--tol was 0.0001, and is now 0.00001/],
  ])('refuses to go on with %j', (change, message) => {
    const sweep = readSweep(fixture('formats/sweep-1'));
    checkUnchanged('out', sweep, { ...sweep, solver: { tol: '0.0001', cutoff: '5' } });
    expect(() => checkUnchanged('out', sweep, { ...sweep, ...change })).toThrow(message);
  });

  it("is not taken over by a new sweep, nor is someone's own summary", () => {
    expect(() => checkVacant(copied())).toThrow(/an earlier sweep is in the way/);
    expect(() => checkVacant(scratch({ 'summary.csv': 'mine' }))).toThrow(/summary.csv: this is in the way/);
  });

  it('is refused if it is newer or damaged', async () => {
    const out = copied();
    const path = join(out, 'sweep.json');
    const text = readFileSync(path, 'utf8');
    writeFileSync(path, text.replace('"format_version":1', '"format_version":2'));
    expect(() => readSweep(out)).toThrow(/Update romsim/);
    await fuzz('sweep.json', text, (bytes) => {
      writeFileSync(path, bytes);
      const sweep = readSweep(out);
      sweepPage(sweep, [...readRows(out, sweep)]);
    });
  });
});
