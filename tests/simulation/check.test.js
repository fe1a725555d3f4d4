import { expect, test } from 'vitest';
import { readResponses } from '../../src/simulation/response/response.js';
import { FREE_VIBRATION, workspace } from '../support/runs.js';

/** A ball on a shaken table, which is chaotic once the table's acceleration is well above gravity's. */
const BOUNCING_BALL = `
bodies: {b: ball.yaml}
gravity: [-9.81, 0, 0]
boundaries: [{at: b/table, dir: x, type: smooth-sine, amplitude: 0.1, period: 0.3}]
interfaces:
  - {master: b/table, slave: b/ball, normal: [1, 0, 0], tangent: [0, 1, 0], elements: {normal: {type: penalty, k: 2e4}}}
outputs: [{at: b/ball, dir: x}]
solver: {end: 30, segment: 10, output_res: 0.02}
`;
const BALL = `
M: [1, 1]
K: [0, 0]
C: [0, 0.5]
cbmap: [[1, 1], [2, 1]]
nodes: {1: [0, 0, 0], 2: [0, 0, 0]}
nodesets: {table: [1], ball: [2]}
`;

test('the estimate is the true error, and leaves the results as they were', async () => {
  const { run, contents } = workspace(FREE_VIBRATION.replace('outputs: [', 'outputs: [{at: o/base, dir: x}, '));
  const solver = { method: 'newmark', dt: 0.01, end: 4, segment: 1 };
  const { check, files } = await run('checked', { solver, check: true });
  const { time, velocity } = await readResponses(files);
  const squares = time.reduce((sum, t, k) => sum + (velocity.data[2 * k + 1] - Math.cos(2 * Math.PI * t)) ** 2, 0);
  const trueError = Math.sqrt(squares / time.length) / Math.SQRT1_2;
  expect(check.outputs[1].velocity / trueError).toBeCloseTo(15 / 16, 1);
  expect(check).toMatchObject({ dt: 0.0025, chaotic: false, outputs: [{ displacement: null, velocity: null }, {}] });
  await run('plain', { solver });
  expect(contents('checked')).toEqual(contents('plain'));
});

test('a drift of phase is not taken for chaos, even when every run is far off', async () => {
  const solver = { method: 'newmark', dt: 0.2, end: 200, segment: 200, output_res: 0.2 };
  const { check } = await workspace(FREE_VIBRATION).run('out', { solver, check: true });
  expect(check.error).toBeGreaterThan(1);
  expect(check.tighterAgreesUntil).toBeGreaterThan(5 * check.agreesUntil);
  expect(check.chaotic).toBe(false);
});

test('a pulse that the steps miss is a large error, and no chaos', async () => {
  const pulse = 'loads: [{at: o/mass, dir: x, type: pulse.js}]';
  const plugin =
    'export default { create: () => ({ value: (t) => (t < 0.01 ? Math.sin(100 * Math.PI * t) ** 2 : 0) }) }';
  const { run } = workspace(FREE_VIBRATION.replace(/initial.*/, pulse), { 'pulse.js': plugin });
  const { check } = await run('out', { solver: { method: 'newmark', dt: 0.01 }, check: true });
  expect(check.error).toBeGreaterThan(0.9);
  expect(check.chaotic).toBe(false);
});

test('an unstable linear system is not chaotic, though its errors grow exponentially', async () => {
  const unstable = `${FREE_VIBRATION}interfaces:
  - {master: ground, slave: o/mass, normal: [1, 0, 0], tangent: [0, 1, 0], elements: {normal: {type: repel.js}}}`;
  const plugin = 'export default { create: () => ({ force: (point) => -40.5 * point.u }) }';
  const solver = { method: 'newmark', dt: 1.5, end: 30, segment: 30 };
  const { check } = await workspace(unstable, { 'repel.js': plugin }).run('out', { solver, check: true });
  expect(check.agreesUntil).toBeLessThan(30);
  expect(check.chaotic).toBe(false);
});

test('a ball on a shaken table is chaotic', async () => {
  const { check } = await workspace(BOUNCING_BALL, { 'ball.yaml': BALL }).run('out', { check: true });
  expect(check.chaotic).toBe(true);
  expect(check.tighterAgreesUntil).toBeGreaterThan(check.agreesUntil);
});
