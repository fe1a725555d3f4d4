// The laws that no reference case holds: a unit mass moves towards the ground at unit speed.

import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readResponse } from '../../../src/simulation/response/read.js';
import { runSystem } from '../../../src/simulation/run.js';
import { loadSystem } from '../../../src/system/load.js';
import { expectNear } from '../../support/compare.js';
import { fixture, scratch } from '../../support/index.js';

async function stateAfterOneSecond(law) {
  const system = {
    bodies: { mass: fixture('cases/bodies/unit-mass.yaml') },
    initial: { nodes: [{ at: 'mass/1', dir: 'x', velocity: -1 }] },
    interfaces: [
      { master: 'ground', slave: 'mass/1', normal: [1, 0, 0], tangent: [0, 1, 0], elements: { normal: law } },
    ],
    solver: { end: 1, tol: 1e-5, output_res: 0.1 },
  };
  const folder = scratch({ 'system.yaml': JSON.stringify(system) });
  const { files } = await runSystem(await loadSystem(join(folder, 'system.yaml')));
  const { displacement, velocity } = (await readResponse(files[0])).checkpoint;
  return { u: displacement[0], v: velocity[0] };
}

test('a dashpot that lets go at zero force has its closed-form restitution', async () => {
  const ratio = 0.1;
  const expected = Math.exp((-2 * ratio * Math.acos(ratio)) / Math.sqrt(1 - ratio ** 2));
  expectNear((await stateAfterOneSecond({ type: 'penalty', k: 1e4, c: 200 * ratio, L: -0.1 })).v, expected, 1e-4);
});

test('Hunt-Crossley damping keeps alpha δ′ − log(1 + alpha δ′) through an impact', async () => {
  const kept = (speed) => 0.5 * speed - Math.log1p(0.5 * speed);
  const { v } = await stateAfterOneSecond({ type: 'hertz', E: 1e5, R: 1, alpha: 0.5 });
  expect(v).toBeGreaterThan(0);
  expectNear(kept(-v), kept(1), 2e-4);
});

test('prony follows its state equations, with a term far faster than any step', async () => {
  // From scipy.linalg.expm of the equations in u, v and the two terms' forces.
  const { u, v } = await stateAfterOneSecond({ type: 'prony', k: 100, ki: [50, 400], tau: [0.1, 1e-6] });
  expectNear(u, 2.78814268e-2, 1e-4);
  expectNear(v, -1.22175816e-1, 1e-4);
});
