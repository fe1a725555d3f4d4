import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { modes } from '../../src/analysis/modes.js';
import { AnalysisError } from '../../src/errors.js';
import { times } from '../../src/linalg/matrix.js';
import { readResponse } from '../../src/simulation/response/response.js';
import { initialCheckpoint } from '../../src/simulation/start.js';
import { ElementSet } from '../../src/system/equations/element-set.js';
import { rowTimes } from '../../src/system/rows.js';
import { expectNear } from '../support/compare.js';
import { seededRandom } from '../support/index.js';
import { workspace } from '../support/runs.js';
import { clampedPatch, hertzOf, onFloor, restlessness } from '../support/statics.js';
import { MASS, OSCILLATOR, systemOf } from '../support/systems.js';
import { evenTimes, sampled } from '../support/transients.js';

const PRELOAD = 'initial: {preload: true}';
const positionOf = (system) => initialCheckpoint(system).displacement;

/** The largest force left on a coordinate, over the largest load, from the physical matrices. Every load is a step. */
function unbalance(system) {
  const { displacement, memory } = initialCheckpoint(system);
  const left = new Float64Array(system.size);
  const add = ({ indices, values }, size) => {
    for (const [k, i] of indices.entries()) left[i] += size * values[k];
  };
  for (const { row, signal } of system.loads) add(row, signal.value(0, 0));
  const largest = Math.max(...left.map(Math.abs));
  const elements = new ElementSet(system.elements, memory);
  elements.u.set(elements.rows.map((row) => rowTimes(row, displacement)));
  elements.evaluate();
  for (const [j, row] of elements.rows.entries()) add(row, -elements.force[j]);
  for (const { body, first } of system.bodies) {
    for (const [i, force] of times(body.K, displacement.subarray(first)).entries()) left[first + i] -= force;
  }
  return Math.max(...left.map(Math.abs)) / largest;
}

describe('a mass on a Hertz contact under gravity', () => {
  const depth = (9.81 / ((4 / 3) * 1e11 * Math.sqrt(0.01))) ** (2 / 3);
  const ball = (gap, solver = '') =>
    onFloor(`{normal: {type: hertz, E: 1e11, R: 0.01, L: ${-gap}}}`, `gravity: [0, 0, -9.81]\n${PRELOAD}\n${solver}`);

  it.each([0, 1e-3, 5, -1e-4])('rests at its closed-form depth from a gap of %s', async (gap) => {
    const [x, y, z] = positionOf(await ball(gap));
    expect([x, y].map(Math.abs)).toEqual([0, 0]);
    expect(Math.abs(-z - gap - depth)).toBeLessThan(1e-13 * depth + 1e-15 * Math.abs(gap));
  });

  it.each(['auto', 'imex4', 'imex5', 'newmark', 'central'])('stays there with %s', async (method) => {
    const step = ['newmark', 'central'].includes(method) ? ', dt: 2e-5' : '';
    for (const { displacement } of sampled(await ball(0, `solver: {method: ${method}${step}}`), evenTimes(0.02, 50)))
      expectNear(-displacement[2], depth, 1e-6);
  });

  it('vibrates at the tangent stiffness there', async () => {
    const { frequencies, rigid } = await modes(await ball(1e-3));
    expect(rigid).toBe(2);
    expectNear(frequencies[2], hertzOf(Math.sqrt((1.5 * 9.81) / depth)), 1e-9);
  });
});

describe('the clamped patch', () => {
  it.each(['true', '{friction: false}'])('stays still until the hammer, with preload: %s', async (preload) => {
    const samples = sampled(await systemOf(clampedPatch(preload)), evenTimes(2.9e-3, 10));
    expect(Math.abs(samples[0].displacement[0])).toBeGreaterThan(1e-7);
    expect(restlessness(samples)).toBeLessThan(1e-6);
  });

  it.each(['penalty, k: 1e13, L: 1e-6', 'hertz, E: 1e11, R: 0.05, L: -1e-3'])(
    'balances with friction that follows the pressure of %s',
    async (contact) => {
      const planar = '      plane: {type: jenkins, k: 2e8, mu: 0.3, Fn: normal}\n';
      const system = await systemOf(
        clampedPatch()
          .replace(/( +tangent\d.*\n)+/, planar)
          .replace('penalty, k: 1e9, L: 0', contact),
      );
      expect(unbalance(system)).toBeLessThan(1e-8);
    },
  );

  it('names the bodies and the direction when one bolt load is missing', async () => {
    const system = await systemOf(clampedPatch().replace('amplitude: -5000', 'amplitude: -4999'));
    expect(() => positionOf(system)).toThrow(/unbalanced: nothing holds body "left" along \+z, body "right" along \+z/);
  });
});

describe('friction', () => {
  const block = (push, friction = '{type: jenkins, k: 1e4, mu: 0.5, Fn: normal}', initial = PRELOAD) =>
    onFloor(`{normal: {type: penalty, k: 1e5, L: -0.01}, plane: ${friction}}`, `gravity: [${push}, -10]\n${initial}`);

  it('holds a block on a slope', async () => {
    const position = positionOf(await block('2.9, -4'));
    for (const [k, x] of [2.9e-4, -4e-4, -0.0101].entries()) expectNear(position[k], x, 1e-11);
  });

  it.each([
    [['3.1, -4'], /nothing holds body "m" along \+x and -y/],
    [['0, 3', '{type: jenkins, k: 1e4, mu: 0.5, Fn: 4}'], /past 66.\d% of the load: nothing holds body "m" along \+y/],
    [['1, 0', '{type: coulomb, mu: 0.5, vs: 1e-3, Fn: normal}'], /along \+x.*coulomb element holds nothing/],
    [['1, 0', undefined, 'initial: {preload: {friction: false}}'], /along \+x.*Friction is off/],
  ])('says why it cannot hold %j', async (settings, message) => {
    const system = await block(...settings);
    expect(() => positionOf(system)).toThrow(AnalysisError);
    expect(() => positionOf(system)).toThrow(message);
  });

  it('loads an Iwan joint along its backbone, and leaves it stuck for a small vibration', async () => {
    const system = await onFloor(
      '{normal: {type: iwan, Fs: 4000, Kt: 1.5e7, chi: -0.5, beta: 0.005}}',
      `gravity: [0, 0, 3154.259]\n${PRELOAD}`,
    );
    expectNear(positionOf(system)[2], 7.921182266e-4 / 2, 1e-6);
    expectNear((await modes(system)).frequencies[2], hertzOf(Math.sqrt(1.5e7)), 1e-12);
  });

  describe('left off while clamping', () => {
    const joint = (law, start, loads, tol = 1e-7) => `bodies: {m: ${MASS}}
interfaces:
  - {master: ground, slave: m/1, normal: [0, 0, 1], tangent: [1, 0, 0], elements: {tangent1: {type: spring, k: 100}, tangent2: {type: spring, k: 100}}}
  - {master: ground, slave: m/1, normal: [0, 0, 1], tangent: [1, 0, 0], record: true, elements: {${law}}}
loads: [${loads}{at: m/1, dir: x, type: haversine, amplitude: 9, duration: 0.1, start: 0.1}]
outputs: [{at: m/1, dir: x}]
solver: {end: 0.6, segment: 0.3, tol: ${tol}}
${start}`;
    const OFF = 'initial: {preload: {friction: false}}';
    const CLAMP = '{at: m/1, dir: [x, y], type: step, amplitude: 20}, ';
    const IWAN = 'tangent1: {type: iwan, Fs: 2, Kt: 900, chi: -0.5, beta: 0.2}';

    it.each([IWAN, 'plane: {type: jenkins, k: 900, mu: 1, Fn: 2}'])('makes a new joint there: %s', async (law) => {
      const clamped = sampled(await systemOf(joint(law, OFF, CLAMP)), evenTimes(0.6, 12));
      const fresh = sampled(await systemOf(joint(law, '', '')), evenTimes(0.6, 12));
      for (const [k, { displacement, elementForce }] of clamped.entries()) {
        expect(displacement[0] - 0.2).toBeCloseTo(fresh[k].displacement[0], 6);
        expect(elementForce[0]).toBeCloseTo(fresh[k].elementForce[0], 3);
      }
    });

    it('is remembered by a continuation, even of a system with no preload', async () => {
      const space = workspace(joint(IWAN, OFF, CLAMP, 1e-3), { 'later.yaml': joint(IWAN, '', CLAMP, 1e-3) });
      await space.run('whole');
      await space.run('parts', { solver: { end: 0.3 } });
      await space.run('parts', { resume: true });
      expect(readFileSync(space.segment('parts', 2))).toEqual(readFileSync(space.segment('whole', 2)));
      const { files } = await space.run('later', { file: 'later.yaml', from: space.segment('whole', 1) });
      const [later, whole] = await Promise.all([files[0], space.segment('whole', 2)].map((path) => readResponse(path)));
      expect(later.displacement).toEqual(whole.displacement);
    });
  });
});

describe('the rest of a system', () => {
  const pressed = (initial) =>
    systemOf(`bodies: {o: ${OSCILLATOR}}
boundaries: [{at: o/base, dir: x, type: step, amplitude: -0.004}]
interfaces: [{master: ground, slave: o/mass, normal: [1, 0, 0], tangent: [0, 1, 0], elements: {normal: {type: penalty, k: 18000, L: -0.001}}}]
initial: ${initial}`);

  it('presses a body onto a stop with a prescribed displacement', async () => {
    const samples = sampled(await pressed('{preload: true}'), evenTimes(0.1, 10));
    expectNear(samples[0].displacement[0], -0.004, 1e-14);
    expectNear(samples[0].displacement[1], -0.002, 1e-13);
    expect(restlessness(samples)).toBeLessThan(1e-9);
  });

  it('measures the ledger of a still system against what its contact stores', async () => {
    const space = workspace(`bodies: {m: ${MASS}}\ngravity: [0, 0, -10]\n${PRELOAD}\nsolver: {end: 0.1, method: imex4}
interfaces: [{master: ground, slave: m/1, normal: [0, 0, 1], tangent: [1, 0, 0], elements: {normal: {type: penalty, k: 7e4, L: -0.3}}}]`);
    const { ledger } = (await space.run('out')).summary;
    expectNear(ledger.largestTerm, 100 / (2 * 7e4), 1e-9);
    expect(ledger.residual).toBeLessThan(1e-6);
  });

  it('adds a given displacement and velocity to the equilibrium', async () => {
    const system = await pressed('{preload: true, nodes: [{at: o/mass, dir: x, displacement: 5e-4, velocity: 2}]}');
    const { displacement, velocity } = initialCheckpoint(system);
    expectNear(displacement[0], -0.004, 1e-14);
    expectNear(displacement[1], -0.0015, 1e-13);
    expect([...velocity]).toEqual([0, 2]);
  });

  it('takes a massless foot, and a viscoelastic body and pad relaxed', async () => {
    const body = `{M: [0, 2], K: [[500, -500], [-500, 500]], cbmap: [[1, 3], [2, 3]], nodes: {1: [0, 0, 0], 2: [0, 0, 1]},
      nodesets: {foot: [1]}, viscoelastic: {scale: 3, prony: [[1, 0.01]]}}`;
    const system = await systemOf(
      `bodies: {b: b.yaml}\ngravity: [0, 0, -10]\n${PRELOAD}
interfaces: [{master: ground, slave: b/foot, normal: [0, 0, 1], tangent: [1, 0, 0], elements: {normal: {type: prony, k: 2000, ki: [900], tau: [0.02]}}}]`,
      { files: { 'b.yaml': body } },
    );
    const samples = sampled(system, evenTimes(0.1, 5));
    expectNear(samples[0].displacement[0], -0.01, 1e-12);
    expectNear(samples[0].displacement[1], -0.05, 1e-12);
    expect(restlessness(samples)).toBeLessThan(1e-8);
  });

  it('names a moment that nothing holds', async () => {
    const body = '{M: [1, 1], K: [5, 0], cbmap: [[1, 1], [1, 5]], nodes: {1: [0, 0, 0]}, nodesets: {1: [1]}}';
    const text = `bodies: {wheel: b.yaml}\nloads: [{at: wheel/1, dir: [x, ry], type: step, amplitude: -1}]\n${PRELOAD}`;
    const system = await systemOf(text, { files: { 'b.yaml': body } });
    expect(() => positionOf(system)).toThrow(/nothing holds body "wheel" from turning in -ry/);
  });

  it('stops where a softening force has no equilibrium', async () => {
    const softening = 'export default { create: () => ({ force: ({ u }) => u / (1 + u * u) }) };';
    const system = await onFloor('{normal: {type: soft.js}}', `gravity: [0, 0, 1]\n${PRELOAD}`, {
      files: { 'soft.js': softening },
    });
    expect(() => positionOf(system)).toThrow(/past (50|49\.\d)% of the load/);
  });
});

it('balances seeded stacks of masses with mixed contacts, gaps and friction', async () => {
  for (let seed = 0; seed < 12; seed++) {
    const random = seededRandom(seed);
    const pick = (...choices) => choices[Math.floor(random() * choices.length)];
    const stiffness = () => 10 ** (3 + 5 * random());
    const levels = ['a', 'b', 'c'];
    const interfaces = levels.flatMap((name, k) =>
      [0, 1].map(() => {
        const L = pick(0, -1e-3 * random(), -0.1 * random());
        const normal = pick(`penalty, k: ${stiffness()}`, `hertz, E: ${100 * stiffness()}, R: 0.1`);
        const iwan = `{type: iwan, Fs: 20, Kt: ${stiffness()}, chi: -0.6, beta: 0.1}`;
        const jenkins = `{type: jenkins, k: ${stiffness()}, mu: ${0.25 + random()}, Fn: normal}`;
        const friction = pick(
          `plane: ${jenkins}`,
          ...[iwan, jenkins].map((law) => `tangent1: ${law}, tangent2: ${law}`),
        );
        return `{master: ${k > 0 ? `${levels[k - 1]}/1` : 'ground'}, slave: ${name}/1, normal: [0, 0, 1], tangent: [1, ${random()}, 0],
          elements: {normal: {type: ${normal}, L: ${L}}, ${friction}}}`;
      }),
    );
    const system = await systemOf(`bodies: {${levels.map((name) => `${name}: ${MASS}`)}}
gravity: [${4 * random() - 2}, ${2 * random() - 1}, -10]\n${PRELOAD}\ninterfaces: [${interfaces}]`);
    expect(unbalance(system), `seed ${seed}`).toBeLessThan(1e-8);
  }
});
