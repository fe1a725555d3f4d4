// Each kind of plug-in, from a system file to its responses.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { decodeUserData } from '../../../src/elements/plugins/user-data.js';
import { readResponse } from '../../../src/simulation/response/read.js';
import { runSystem } from '../../../src/simulation/run.js';
import { loadSystem } from '../../../src/system/load.js';
import { expectNear } from '../../support/compare.js';
import { fixture, romsim, scratch } from '../../support/index.js';
import { shippedPlugin } from '../../support/laws.js';

const shipped = (name) => JSON.stringify(shippedPlugin(name));
const MASS = `bodies: {mass: ${JSON.stringify(fixture('cases/bodies/unit-mass.yaml'))}}`;
const toGround = (law) =>
  `{master: ground, slave: mass/1, normal: [1, 0, 0], tangent: [0, 1, 0], elements: {normal: ${law}}}`;
const moving = (velocity) => `initial: {nodes: [{at: mass/1, dir: x, velocity: ${velocity}}]}`;
const systemOf = (...lines) => [MASS, 'outputs: [{at: mass/1, dir: x}]', ...lines].join('\n');

/** Runs system.yaml in the folder, and returns its last response. */
async function run(folder, solver = {}, options = {}) {
  const { files } = await runSystem(await loadSystem(join(folder, 'system.yaml'), { solver }), options);
  return readResponse(files.at(-1));
}

const runLines = (lines, files = {}) => run(scratch({ ...files, 'system.yaml': systemOf(...lines) }));

function expectHistory(response, exact, tolerance) {
  const expected = response.time.map(exact);
  const errors = expected.map((value, k) => Math.abs(value - response.displacement.data[k]));
  expect(Math.max(...errors)).toBeLessThan(tolerance * Math.max(...expected.map(Math.abs)));
}

const SLIDER = `export const keys = { k: {}, slip: {} };
  export const create = ({ k, slip }) => ({
    initialMemory: [0],
    force({ u }, memory) {
      memory[0] = Math.min(Math.max(memory[0], u - slip / k), u + slip / k);
      return k * (u - memory[0]);
    },
  });`;

const NODESET_SLIDER = `export const create = () => ({
  initialMemory: [0],
  force({ us, Fs }, memory) {
    memory[0] = Math.min(Math.max(memory[0], us[0] - 0.005), us[0] + 0.005);
    Fs[0] = 400 * (memory[0] - us[0]);
  },
});`;

// Sliding is at constant force, so steps grow long, and the reversal falls inside one.
test.each([
  ['a law named by type, with no derivatives and no commit,', toGround('{type: slider.js, k: 400, slip: 2}')],
  ['a force between nodesets', '{master: ground, slave: mass/1, force: nodesets.js}'],
  ['the built-in law', toGround('{type: jenkins, k: 400, mu: 1, Fn: 2}')],
])('%s stops a sliding mass', async (_, entry) => {
  const lines = [moving(1), `interfaces: [${entry}]`, 'solver: {end: 1, tol: 1e-5, method: imex5}'];
  const response = await runLines(lines, { 'slider.js': SLIDER, 'nodesets.js': NODESET_SLIDER });
  // It loads the spring, slides against a constant force, and then rings about where it stopped.
  const [omega, reach] = [20, 2 / 400];
  const [slips, speed] = [Math.asin(omega * reach) / omega, Math.sqrt(1 - (omega * reach) ** 2)];
  const stops = slips + speed / 2;
  const exact = (t) => {
    if (t < slips) return Math.sin(omega * t) / omega;
    if (t < stops) return reach + speed * (t - slips) - (t - slips) ** 2;
    return speed ** 2 / 4 + reach * Math.cos(omega * (t - stops));
  };
  expectHistory(response, exact, 1e-4);
});

test('the lanyard throws a mass back', async () => {
  const cord = `{master: ground, slave: mass/1, force: {plugin: ${shipped('lanyard.ts')}, k: 400, length: 0.25}}`;
  const response = await runLines([moving(1), `interfaces: [${cord}]`, 'solver: {end: 0.7, tol: 1e-5}']);
  const slack = 0.25 + Math.PI / 20;
  expectHistory(
    response,
    (t) => (t < 0.25 ? t : 0.25 + (t < slack ? Math.sin(20 * (t - 0.25)) / 20 : slack - t)),
    2e-4,
  );
});

test('a lanyard that is taut only briefly, at the top of a throw, is not missed', async () => {
  const cord = `{master: ground, slave: mass/1, force: {plugin: ${shipped('lanyard.ts')}, k: 1e5, length: 0.49}}`;
  const { displacement } = await runLines([
    moving(1),
    'gravity: [-1, 0, 0]',
    `interfaces: [${cord}]`,
    'solver: {end: 1.3}',
  ]);
  expectNear(Math.max(...displacement.data), 0.49 + Math.sqrt(0.02 / 1e5), 2e-4);
});

test.each([
  [0.98, false],
  [1.02, true],
])('plates at %f of the pull-in voltage: pulled in is %s', async (share, pulledIn) => {
  const plates = `{plugin: ${shipped('electrostatic-gap.ts')}, area: 1, gap: 1, permittivity: 1, voltage: ${share * Math.sqrt(800 / 27)}}`;
  const laws = [plates, '{type: spring, k: 100, c: 30}', '{type: penalty, k: 1e5, L: -0.8}'];
  const { displacement } = await runLines([`interfaces: [${laws.map(toGround)}]`, 'solver: {end: 20}']);
  const travel = -displacement.data.at(-1);
  if (pulledIn) expect(travel).toBeGreaterThan(0.8);
  else expectNear(travel * (1 - travel) ** 2, (4 * share ** 2) / 27, 1e-3);
  expect(travel > 1 / 3).toBe(pulledIn);
});

test.each([
  ['loads', ''],
  ['boundaries', 'state: acceleration, '],
])('a signal accelerates a mass under %s', async (list, state) => {
  const entry = `{at: mass/1, dir: x, ${state}plugin: ${shipped('decaying-sine.ts')}, amplitude: 1, frequency: 4, decay: 0, start: 0.3}`;
  const response = await runLines([`${list}: [${entry}]`, 'solver: {end: 1, tol: 1e-5}']);
  const omega = 8 * Math.PI;
  expectHistory(response, (t) => (t < 0.3 ? 0 : (t - 0.3) / omega - Math.sin(omega * (t - 0.3)) / omega ** 2), 1e-4);
});

describe('an output function', () => {
  const spring = [moving(2), `interfaces: [${toGround('{type: spring, k: 100}')}]`];

  test('sees every accepted step', async () => {
    const response = await runLines([
      ...spring,
      `output_function: ${shipped('peak-forces.ts')}`,
      'solver: {end: 0.3, dtmax: 1e-3}',
    ]);
    const { steps, peaks } = JSON.parse(response.userData);
    expect(steps).toBe(response.counters.steps);
    expectNear(peaks[0].force, 20, 1e-4);
    expectNear(peaks[0].time, Math.PI / 20, 1e-3, 1);
  });

  test('reads the motion and the elements, and takes keys', async () => {
    const code = `export const keys = { scale: {} };
      export const create = ({ scale }, { indexOf }) => (step, UD) => {
        const [{ u, v, force, slot, values }] = step.elements;
        UD.elapsed = (UD.elapsed ?? 0) + step.dt;
        UD.last = [step.u[indexOf('mass', 1, 'x')], u, step.v[0], v, scale * force];
        UD.about = [slot, values.k, step.dofmap[2]];
      };`;
    const response = await runLines(
      [...spring, 'output_function: {plugin: look.js, scale: 3}', 'solver: {end: 1, tol: 1e-6}'],
      { 'look.js': code },
    );
    const { elapsed, last, about } = JSON.parse(response.userData);
    const [u, v] = [0.2 * Math.sin(10), 2 * Math.cos(10)];
    for (const [k, value] of [u, u, v, v, 300 * u].entries()) expectNear(last[k], value, 1e-4);
    expectNear(elapsed, 1, 1e-12);
    expect(about).toEqual(['normal', 100, [1, 1, 3]]);
  });

  test.each([
    ['(step, UD) => { UD.later = () => step.t; }', /cannot be saved \(UD\.later is a function\)/],
    ['(step, UD) => ({ ...UD, t: step.t })', /should change UD in place/],
    ["(step) => { step.indexOf('mass', 7, 'x'); }", /look\.js:1: the plug-in threw at t = .*no coordinate at node 7/],
  ])('%s is named', async (code, message) => {
    const lines = [...spring, 'output_function: look.js', 'solver: {end: 1}'];
    await expect(runLines(lines, { 'look.js': `export default ${code};` })).rejects.toThrow(message);
  });
});

test.each(['auto', 'imex4'])(
  'a continued run with all four kinds equals the unbroken one, under %s',
  async (method) => {
    const files = {
      'wear.js': `export const create = () => ({ initialMemory: [0, 0], force({ us, vs, Fs }, memory) {
      memory[1] += Math.abs(us[0] - memory[0]);
      memory[0] = us[0];
      Fs[0] = -memory[1] * vs[0];
    } });`,
      'log.js': `export default ({ t, u, elements }, UD) => {
      UD.odd ??= Float64Array.of(NaN, -0, Infinity);
      (UD.log ??= []).push({ t, u, z: elements[0].memory[1] });
    };`,
      'system.yaml': systemOf(
        `loads: [{at: mass/1, dir: x, plugin: ${shipped('decaying-sine.ts')}, amplitude: 9, frequency: 3, decay: 0.05}]`,
        `interfaces: [${toGround(`{plugin: ${shipped('bouc-wen.ts')}, k: 400, uy: 0.01}`)}, {master: ground, slave: mass/1, force: wear.js}]`,
        'output_function: log.js',
        `solver: {end: 0.8, segment: 0.4, output_res: 0.01, method: ${method}}`,
      ),
    };
    const [unbroken, folder] = [await run(scratch(files)), scratch(files)];
    await run(folder, { end: 0.4 });
    const continued = await run(folder, {}, { resume: true });
    expect(continued.displacement).toEqual(unbroken.displacement);
    expect(continued.checkpoint.memory).toEqual(unbroken.checkpoint.memory);
    expect(continued.userData).toBe(unbroken.userData);
    const { odd, log } = decodeUserData(continued.userData);
    expect(odd).toEqual(Float64Array.of(Number.NaN, -0, Infinity));
    expect([log[0].t < 0.4, log.at(-1).z]).toEqual([true, continued.checkpoint.memory[0][1]]);
  },
);

test('romsim run names a plug-in that gives NaN, and keeps what it has', () => {
  const cwd = scratch({
    'root.ts':
      'export const create = () => ({ force: ({ t, u }: { t: number; u: number }) => u * Math.sqrt(0.5 - t) });',
    'system.yaml': systemOf(
      moving(1),
      `interfaces: [${toGround('{plugin: root.ts}')}]`,
      'solver: {end: 1, segment: 0.4}',
    ),
  });
  const { status, stderr } = romsim(['run', 'system.yaml'], { cwd });
  expect(status).toBe(1);
  expect(stderr).toMatch(/root\.ts: the plug-in gave force = NaN at t = 0\.\d+, with u = /);
  expect(readFileSync(join(cwd, 'system-1-resp.nc'), 'latin1').slice(0, 3)).toBe('CDF');
});
