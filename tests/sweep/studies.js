import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { expect, vi } from 'vitest';
import { runSweep } from '../../src/sweep/sweep.js';
import { JOINTED, workspace } from '../support/runs.js';

/** An output function that logs each run's first step, and past t = 0.7 waits for as long as the file "hold-Fs" exists. */
const GATE = `
const { appendFileSync, existsSync, writeFileSync } = require('node:fs');
let fresh = true;
module.exports = {
  keys: { Fs: { description: 'tells the points apart' } },
  create: ({ Fs }) => ({ t }) => {
    if (fresh) appendFileSync(__dirname + '/starts', JSON.stringify([Fs, t]) + '\\n');
    fresh = false;
    if (existsSync(__dirname + '/crash-' + Fs)) process.exit(3);
    while (t > 0.7 && existsSync(__dirname + '/hold-' + Fs)) {
      writeFileSync(__dirname + '/held', '');
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    }
  },
};`;

export const GATED = `${JOINTED}output_function: {plugin: gate.js, Fs: Fs}\n`;

export const until = (condition) => vi.waitUntil(condition, { timeout: 100_000, interval: 50 });

/** A scratch system, with ways to sweep it into the folder `name`, and to see what came of that. */
export function study(text = JOINTED, name = 'out') {
  const space = workspace(text, { 'gate.js': GATE });
  const file = (...parts) => join(space.folder, ...parts);
  const out = file(name);
  const rows = () => Papa.parse(readFileSync(join(out, 'summary.csv'), 'utf8').trim(), { header: true }).data;
  return {
    ...space,
    file,
    out,
    rows,
    statuses: () => rows().map(({ status }) => status),
    sweep: (request, options) =>
      runSweep(
        { system: space.path, ...request },
        { out, jobs: 1, warn: (message) => space.warnings.push(message), ...options },
      ),
    hold: (Fs) => writeFileSync(file(`hold-${Fs}`), ''),
    /** Resolves once a point waits at the gate, with two of its four segments written. */
    held: () => until(() => existsSync(file('held'))),
    release: (Fs) => rmSync(file(`hold-${Fs}`)),
    /** The time of the first step of each run so far at this value. */
    starts(Fs) {
      const lines = readFileSync(file('starts'), 'utf8').trim().split('\n');
      return lines.map((line) => JSON.parse(line)).flatMap(([value, t]) => (value === Fs ? t : []));
    },
    /** Each of the point's files must be that of a single run, byte for byte. */
    async expectSingleRun(index, set) {
      await space.run(`single-${index}`, { set });
      const { 'result.json': _, ...files } = space.contents(join(name, rows()[index].folder));
      expect(Object.keys(files)).toHaveLength(4);
      expect(files).toEqual(space.contents(`single-${index}`));
    },
  };
}
