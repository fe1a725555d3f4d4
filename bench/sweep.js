// node bench/sweep.js [speed|memory] [ROUNDS]
// The speed-up of two workers on 16 lap-ringdown points, and the peak memory of 100 and of 1,000 small points.

import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cases, median, timed, workFolder } from './measure.js';

const SMALL_BODY =
  '{M: [1, 1], K: [[40, -40], [-40, 40]], cbmap: [[1, 1], [2, 1]], nodes: {1: [0, 0, 0], 2: [1, 0, 0]}}';
const SMALL_SYSTEM = `
parameters: {Fs: 2}
bodies: {o: body.yaml}
boundaries: [{at: o@1, dir: x, type: fixed}]
initial: {nodes: [{at: o@2, dir: x, velocity: 1}]}
interfaces:
  - {master: ground, slave: o@2, normal: [1, 0, 0], tangent: [0, 1, 0],
     elements: {normal: {type: iwan, Fs: Fs, Kt: 100, chi: -0.5, beta: 0.3}}}
outputs: [{at: o@2, dir: x}]
solver: {end: 1}
`;

/** The whole command's wall time in seconds, and its peak resident memory in MB. */
function sweep(folder, system, words) {
  const out = join(folder, 'out');
  rmSync(out, { recursive: true, force: true });
  return timed(['sweep', system, '--out', out, ...words], { usage: true });
}

/** The median of each measure, taken in turns so that a slow spell of the machine falls on all alike. */
function medians(rounds, measures) {
  const taken = Array.from({ length: rounds }, () => measures.map((measure) => measure()));
  return measures.map((_, k) => median(taken.map((round) => round[k])));
}

function speed(folder, rounds) {
  const system = join(folder, 'lap-ringdown.yaml');
  const text = readFileSync(join(cases, 'systems/lap-ringdown.yaml'), 'utf8')
    .replace(/\.\.\/bodies\/([\w.-]+)/g, (_, name) => JSON.stringify(join(cases, 'bodies', name)))
    .replaceAll('Fs: 4000', 'Fs: Fs')
    .replaceAll('chi: -0.6', 'chi: chi');
  writeFileSync(system, `parameters: {Fs: 4000, chi: -0.6}\n${text}`);
  const grid = ['--vary', 'Fs=3000:6000:4', '--vary', 'chi=-0.7:-0.4:4'];
  const [one, two] = medians(
    rounds,
    ['1', '2'].map((jobs) => () => sweep(folder, system, [...grid, '--jobs', jobs]).seconds),
  );
  console.log(
    `16 lap-ringdown points: ${one.toFixed(2)} s on one worker, ${two.toFixed(2)} s on two, ${(one / two).toFixed(2)} times as fast`,
  );
}

function memory(folder, rounds) {
  const system = join(folder, 'small.yaml');
  writeFileSync(join(folder, 'body.yaml'), SMALL_BODY);
  writeFileSync(system, SMALL_SYSTEM);
  const peak = (count) => () => sweep(folder, system, ['--vary', `Fs=1.5:3:${count}`, '--jobs', '2']).megabytes;
  const [few, many] = medians(rounds, [peak(100), peak(1000)]);
  console.log(`Peak memory on two workers: ${few.toFixed(0)} MB for 100 small points, ${many.toFixed(0)} MB for 1,000`);
}

const words = process.argv.slice(2);
const rounds = Number(words.find(Number) ?? 3);
const named = [speed, memory].filter(({ name }) => words.includes(name));
const folder = workFolder();
for (const measure of named.length > 0 ? named : [speed, memory]) measure(folder, rounds);
