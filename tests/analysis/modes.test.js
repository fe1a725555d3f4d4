import { describe, expect, it } from 'vitest';
import { modes } from '../../src/analysis/modes.js';
import { loadBody } from '../../src/body/load.js';
import { loadSystem } from '../../src/system/load.js';
import { expectNear } from '../support/compare.js';
import { fixture, hasPublicFiles, publicFile } from '../support/index.js';
import { workspace } from '../support/runs.js';
import { hertzOf, onFloor } from '../support/statics.js';
import { MASS, meshed, systemOf } from '../support/systems.js';

function expectFrequencies({ frequencies, rigid }, expectedRigid, expected, tolerance = 1e-10) {
  expect(rigid).toBe(expectedRigid);
  expect(frequencies.slice(0, rigid)).toEqual(Array(rigid).fill(0));
  for (const [k, frequency] of expected.entries()) expectNear(frequencies[rigid + k], frequency, tolerance);
}

const ofSquares = (...squares) => squares.map((square) => hertzOf(Math.sqrt(square)));

describe('against other programs', () => {
  it.skipIf(!hasPublicFiles)("matches Sierra/SD's unreduced model with two superelements tied", async () => {
    const [one, mesh, two] = ['1-cbr.nc4', '1-cbr.exo', '2-cbr.nc4'].map((name) =>
      JSON.stringify(publicFile(`sdynpy/block_${name}`)),
    );
    const system = await systemOf(`bodies: {one: {file: ${one}, mesh: ${mesh}}, two: ${two}}
ties: [{master: two/1, slave: one/1}]`);
    expectFrequencies(await modes(system), 6, [463.46, 585.946, 750.958, 834.166, 1368.491], 1e-4);
  });

  it('matches CalculiX on a cantilever, with the ratios of proportional damping', async () => {
    const system = await systemOf(`bodies: {beam: ${meshed('cantilever')}}
damping: {type: proportional, alpha: 3, beta: 1e-6}
boundaries: [{at: beam/root, dir: [x, y, z], type: fixed}]`);
    const result = await modes(system);
    expectFrequencies(result, 0, [141.016, 397.357, 880.637, 2103.42], 1e-3);
    const omega = 2 * Math.PI * result.frequencies[1];
    expectNear(result.damping[1], 3 / (2 * omega) + (1e-6 * omega) / 2, 1e-10);
  });
});

it('gives a free body its own damping', async () => {
  const result = await modes(await loadBody({ file: fixture('cases/bodies/oscillator.yaml') }));
  const square = (9000 * 2.2) / (0.4 * 1.4 - 0.04);
  expectFrequencies(result, 1, ofSquares(square));
  expect(result.damping[0]).toBe(0);
  expectNear(result.damping[1], ((3 / 9000) * Math.sqrt(square)) / 2, 1e-10);
});

describe('elements', () => {
  it.each([
    ['a contact that just touches', '{normal: {type: penalty, k: 400}}', 2, [400]],
    ['an open contact', '{normal: {type: penalty, k: 400, L: -1e-9}}', 3, []],
    ['a Hertz contact that just touches', '{normal: {type: hertz, E: 1e9, R: 1}}', 3, []],
    ['coulomb', '{plane: {type: coulomb, mu: 1, vs: 1e-3, Fn: 5}}', 3, []],
    ['a stuck joint', '{tangent1: {type: iwan, Fs: 1, Kt: 90, chi: -0.5, beta: 1}}', 2, [90]],
    ['a planar joint', '{plane: {type: jenkins, k: 50, mu: 1, Fn: 5}}', 1, [50, 50]],
  ])('linearises %s', async (_, elements, rigid, squares) => {
    const result = await modes(await onFloor(elements));
    expectFrequencies(result, rigid, ofSquares(...squares));
    expect(result.damping).toEqual([0, 0, 0]);
  });

  it('counts dashpots, also of a contact that just touches, and parts modes of one frequency by them', async () => {
    const spring = (c) => `{type: spring, k: 100, c: ${c}}`;
    const system = await systemOf(`bodies: {m: ${MASS}}
interfaces: [{master: ground, slave: m/1, normal: [1, 2, 2], tangent: [2, -1, 0],
  elements: {normal: {type: penalty, k: 100, c: 6}, tangent1: ${spring(2)}, tangent2: ${spring(4)}}}]`);
    const { damping } = await modes(system);
    for (const [k, ratio] of [0.1, 0.2, 0.3].entries()) expectNear(damping[k], ratio, 1e-9);
  });

  it('takes the tangent at an initial displacement, which for a slipping planar joint lies across the slip', async () => {
    const system = await onFloor(
      '{normal: {type: hertz, E: 3e6, R: 1}, plane: {type: jenkins, k: 50, mu: 1, Fn: 5}}',
      'initial: {displacement: [0.3, 0.4, -1e-4]}',
    );
    const { frequencies, rigid } = await modes(system);
    expect(rigid).toBe(1);
    expectNear(frequencies[1], ofSquares(50)[0], 1e-10);
    expectNear(frequencies[2], ofSquares(2 * 3e6 * 1e-2)[0], 1e-10);
  });

  it("takes a plug-in's coupled and negative stiffness", async () => {
    const coupled = `export default { create: () => ({ force({ us, Fs }) {
      Fs[0] = -(5 * us[0] + 3 * us[1]); Fs[1] = -(3 * us[0] + 5 * us[1]); Fs[2] = 7 * us[2]; } }) };`;
    const system = await systemOf(
      `bodies: {m: body.yaml}
damping: {type: proportional, alpha: 0, beta: 0.01}
interfaces: [{master: ground, slave: m/1, force: {type: coupled.js}}]`,
      {
        files: {
          'coupled.js': coupled,
          'body.yaml':
            '{M: [1, 1, 1], K: [0, 0, 16], cbmap: [[1, 1], [1, 2], [1, 3]], nodes: {1: [0, 0, 0]}, nodesets: {1: [1]}}',
        },
      },
    );
    const result = await modes(system);
    expectFrequencies(result, 0, ofSquares(2, 8, 9), 1e-6);
    expectNear(result.damping[2], 0.16 / 6, 1e-6);
  });
});

it('lists no mode for a massless coordinate, and says that relaxation is left out', async () => {
  const body =
    '{M: [2, 0], K: [[30, -30], [-30, 90]], cbmap: [[1, 1], [2, 1]], viscoelastic: {scale: 1, prony: [[1, 1]]}}';
  const warnings = [];
  const system = await systemOf('bodies: {b: b.yaml}', { files: { 'b.yaml': body } });
  const { frequencies } = await modes(system, { warn: (message) => warnings.push(message) });
  expect(frequencies).toHaveLength(1);
  expectNear(frequencies[0], ofSquares(10)[0], 1e-10);
  expect(warnings.join()).toMatch(/long-term stiffness of body "b"/);
});

it('linearises about the end of the response that the system starts from', async () => {
  const common = `bodies: {m: ${MASS}}
interfaces: [{master: ground, slave: m/1, normal: [0, 0, 1], tangent: [1, 0, 0], elements: {normal: {type: hertz, E: 750, R: 1}}}]
gravity: [0, 0, -1]
solver: {end: 0.01}`;
  const space = workspace(`${common}\ninitial: {preload: true}`, {
    'on.yaml': `${common}\ninitial: {from: a/model-1-resp.nc}`,
  });
  await space.run('a');
  expectFrequencies(await modes(await loadSystem(`${space.folder}/on.yaml`)), 2, ofSquares(150), 1e-8);
});
