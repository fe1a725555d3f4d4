import { join } from 'node:path';
import { expect, test } from 'vitest';
import { historyOf, readResponses } from '../../src/simulation/response/response.js';
import { expectAllNear } from '../support/compare.js';
import { workspace } from '../support/runs.js';
import {
  ADAPTIVE,
  EVERY_METHOD,
  evenTimes,
  history,
  ledgerResidual,
  lineBody,
  runError,
  sampled,
  systemFrom,
} from '../support/transients.js';

const FIXED_BASE = 'boundaries: [{at: o/base, dir: x, type: fixed}]';
const system = (drive, solver) =>
  `bodies: {o: oscillator.yaml}\n${drive}\noutputs: [{at: o/mass, dir: x}]\nsolver: ${solver}`;

// Each is a unit impulse at t = 90, a hundred thousandth of the oscillator's period long.
test.each([
  'type: expression, formula: "exp(-((t - 90) / 1e-5)^2) / (1e-5 * sqrt(pi))"',
  'type: expression, formula: "1e-5 / pi / ((t - 90)^2 + 1e-10)"',
  'type: expression, formula: "abs(t - 90) < 1e-5 ? 5e4 : 0"',
  'type: table, time: [0, 89.99999, 90, 90.00001], value: [0, 0, 1e5, 0]',
])('a late, short pulse sets the oscillator ringing: %s', async (pulse) => {
  const { folder, run } = workspace(
    system(`${FIXED_BASE}\nloads: [{at: o/mass, dir: x, ${pulse}}]`, '{end: 90.25, output_res: 0.25}'),
  );
  await run('out');
  const { displacement } = await readResponses(join(folder, 'out'));
  expect(2 * Math.PI * historyOf(displacement, 0).at(-1)).toBeCloseTo(1, 2);
});

test.each([
  'type: sweep, amplitude: 1, f0: 2, base: 1, rate: 1.5, start: 0.1',
  'type: expression, formula: "abs(sin(17 t)) * exp(-t) + exp(-((t - 0.7) / 0.003)^2)"',
])('a run continued under quadrature equals the uninterrupted one: %s', async (motion) => {
  const drive = `boundaries: [{at: o/base, dir: x, state: acceleration, ${motion}}]`;
  const { run, segment } = workspace(system(drive, '{end: 1, segment: 0.5, output_res: 0.01}'));
  await run('whole');
  await run('parts', { solver: { end: 0.5 } });
  await run('parts', { resume: true });
  const [whole, parts] = [await readResponses(segment('whole', 2)), await readResponses(segment('parts', 2))];
  expect(parts.displacement).toEqual(whole.displacement);
  expect(whole.displacement.data.at(-1)).not.toBe(0);
});

test.each([
  'state: acceleration, type: expression, formula: "sin(6000 t) * (t < 1e6)"',
  'state: velocity, type: expression, formula: "sqrt(0.02 - t)"',
])('what a formula does long after the run has ended is no obstacle: %s', async (motion) => {
  const { run, segment } = workspace(system(`boundaries: [{at: o/base, dir: x, ${motion}}]`, '{end: 0.01}'));
  await run('out');
  expect((await readResponses(segment('out', 1))).time.at(-1)).toBe(0.01);
});

test('a run that ends with its table does not feel the motion stop, and can go on past it', async () => {
  const drive = 'boundaries: [{at: o/base, dir: x, type: table, time: [0, 1], x: [0, 1], v: [1, 1], a: [0, 0]}]';
  const { folder, run } = workspace(
    system(drive, '{end: 2, segment: 1, output_res: 0.25, tol: 1e-6}').replace(
      '[{at: o/mass',
      '[{at: o/base, dir: x}, {at: o/mass',
    ),
  );
  await run('out');
  const { velocity, displacement } = await readResponses(join(folder, 'out'));
  expect([...historyOf(velocity, 0)]).toEqual([1, 1, 1, 1, 1, 0, 0, 0, 0]);
  // The mass follows t − sin(2πt) / 2π, which leaves it at rest when the base stops.
  expect(historyOf(displacement, 1).at(-1)).toBeCloseTo(1, 4);
});

test.each(EVERY_METHOD)('%s takes each column of a table of x, v and a as it stands', async (method) => {
  const base = { at: 'chain@1', dir: 'x', type: 'table', time: [0, 1], x: [0, 1], v: [0, 0], a: [0, 0] };
  const spring = [
    [100, -100],
    [-100, 100],
  ];
  const problem = { bodies: { chain: lineBody([1, 1], spring) }, boundaries: [base] };
  const solver = { method, tol: 1e-7, ...(!ADAPTIVE.includes(method) && { dt: 1e-4 }) };
  const times = evenTimes(0.9, 30);
  const samples = sampled(await systemFrom(problem, solver), times);
  // Eq. 12 is then q'' + 100 q = 100 t, whatever the other two columns say.
  const exact = times.map((t) => t - Math.sin(10 * t) / 10);
  expectAllNear(history(samples, 'displacement', 1), exact, 1e-5);
});

test.each(ADAPTIVE)('%s follows a table of x, v and a as it does the sine that was sampled', async (method) => {
  const time = evenTimes(1, 1000);
  const column = (order) => time.map((t) => 6 ** order * Math.sin(6 * t + (order * Math.PI) / 2));
  const square = (k) => [
    [k, -k],
    [-k, k],
  ];
  const bodies = {
    chain: lineBody(
      [
        [2, 1],
        [1, 2],
      ],
      square(400),
      square(3),
    ),
  };
  const run = async (motion) => {
    const problem = { bodies, boundaries: [{ at: 'chain@1', dir: 'x', ...motion }] };
    return sampled(await systemFrom(problem, { method, tol: 1e-5 }), evenTimes(0.9, 45));
  };
  const tabled = await run({ type: 'table', time, x: column(0), v: column(1), a: column(2) });
  expect(runError(tabled, await run({ type: 'sine', amplitude: 1, period: Math.PI / 3 }))).toBeLessThan(1e-4);
  expect(ledgerResidual(tabled)).toBeLessThan(1e-4);
});
