// npm run bench [-- CASE...]
// Times the whole process on the four long reference cases, at the loosest tolerance that gives an error of 1e-3.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readResponses } from '../dist/index.js';
import { cases, median, root, timed, workFolder } from './measure.js';

const TARGET = 1e-3;
const TOLERANCES = Array.from({ length: 19 }, (_, k) => (10 ** (-1.5 - k / 4)).toPrecision(3));
const names =
  process.argv.length > 2 ? process.argv.slice(2) : ['lap-ringdown', 'tip-impact', 'patch-contact', 'stick-slip'];
const out = workFolder();

const run = (name, tol, env) =>
  timed(['run', join(cases, `systems/${name}.yaml`), '--tol', tol, '--out', join(out, name), '--force', '--json'], {
    env,
  });

/** The worst history's RMS error over its standard deviation. */
async function errorOf(name) {
  const response = await readResponses([join(out, name)]);
  const [header, ...rows] = readFileSync(join(cases, `expected/${name}.csv`), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  const errors = header.slice(1).map((title, k) => {
    const [kind, ...freedom] = title.split(':');
    const { columns, data } = kind === 'Disp' ? response.displacement : response.velocity;
    const column = response.outputs.findIndex(
      ({ body, node, direction }) => `${[body, node, direction]}` === `${freedom}`,
    );
    const expected = rows.map((row) => Number(row[k + 1]));
    const mean = expected.reduce((sum, value) => sum + value, 0) / expected.length;
    const squares = (differ) => expected.reduce((sum, value, i) => sum + differ(value, i) ** 2, 0);
    return Math.sqrt(squares((value, i) => value - data[i * columns + column]) / squares((value) => value - mean));
  });
  return Math.max(...errors);
}

function scipyFigure(name) {
  const python = ['/usr/bin/python3', 'python3'].find(
    (path) => spawnSync(path, ['-c', 'import scipy, netCDF4, yaml']).status === 0,
  );
  if (!python) return 'not measured: it needs Python with scipy, netCDF4 and yaml';
  const { stdout, stderr } = spawnSync(python, [join(root, 'bench/solve_ivp.py'), cases, name, TARGET], {
    encoding: 'utf8',
  });
  return (stdout || stderr).trim().split('\n').at(-1);
}

const fiveTimes = (measure) => median([0, 1, 2, 3, 4].map(measure)).toFixed(2);
console.log(`romsim --version: ${fiveTimes(() => timed(['--version']).seconds)} s`);
for (const name of names) {
  for (const tol of TOLERANCES) {
    const { method, counters } = JSON.parse(run(name, tol).stdout);
    const error = await errorOf(name);
    if (error > TARGET) continue;
    const [simd, plain] = [{}, { ROMSIM_PLAIN: '1' }].map((env) => fiveTimes(() => run(name, tol, env).seconds));
    console.log(
      `${name}: ${simd} s (${plain} s without SIMD), ${method} at tol ${tol}, ${counters.steps} steps, error ${error.toExponential(1)}`,
    );
    console.log(`  SciPy's solve_ivp: ${scipyFigure(name)}`);
    break;
  }
}
