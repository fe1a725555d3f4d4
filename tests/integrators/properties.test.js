import { describe, expect, it } from 'vitest';
import { startTransient } from '../../src/simulation/transient.js';
import { seededRandom } from '../support/index.js';
import { randomDefinite } from '../support/matrices.js';
import { EVERY_METHOD, evenTimes, runError, sampled, systemFrom } from '../support/transients.js';

const AXES = [0, 1, 2];
const times3 = (rotation, vector) => rotation.map((row) => row.reduce((sum, value, k) => sum + value * vector[k], 0));
const IDENTITY = AXES.map((i) => AXES.map((j) => Number(i === j)));

/** Rodrigues's formula, for a random axis and angle. */
function randomRotation(random) {
  const axis = AXES.map(() => random() - 0.5);
  const [x, y, z] = axis.map((value) => value / Math.hypot(...axis));
  const [cosine, sine] = [Math.cos, Math.sin].map(
    (
      (angle) => (f) =>
        f(angle)
    )(6 * random()),
  );
  const cross = [
    [0, -z, y],
    [z, 0, -x],
    [-y, x, 0],
  ];
  return AXES.map((i) =>
    AXES.map((j) => cosine * IDENTITY[i][j] + sine * cross[i][j] + (1 - cosine) * [x, y, z][i] * [x, y, z][j]),
  );
}

/** Two nodes joined by a random spring, and free in space. Lengths and times are in the given units, to a metre and a second. */
function dumbbell(random, { time }) {
  const spring = randomDefinite(random, 3).data;
  const six = [0, 1, 2, 3, 4, 5];
  const masses = [1 + random(), 1 + random()];
  return {
    M: six.map((i) => masses[Math.floor(i / 3)]),
    K: six.map((i) => six.map((j) => ((i < 3 === j < 3 ? 2e3 : -2e3) * spring[(i % 3) * 3 + (j % 3)]) / time ** 2)),
    cbmap: six.map((i) => [1 + Math.floor(i / 3), 1 + (i % 3)]),
    nodes: { 1: [0, 0, 0], 2: [0, 0, 0] },
  };
}

/** Two free bodies with a contact and two joints between them, one of them struck. */
function randomModel(seed, { turn = IDENTITY, swap = false, reorder = false, length = 1, time = 1 } = {}) {
  const random = seededRandom(seed);
  const [a, b] = [0, 1].map(() => dumbbell(random, { time }));
  const [normal, tangent, push] = [0, 1, 2].map(() =>
    times3(
      turn,
      AXES.map(() => random() - 0.5),
    ),
  );
  const [force, stiffness] = [length / time ** 2, 1 / time ** 2];
  const joint = {
    ...(swap
      ? { master: 'b@1', slave: 'a@2', normal: normal.map((value) => -value) }
      : { master: 'a@2', slave: 'b@1', normal }),
    tangent,
    elements: {
      normal: { type: 'penalty', k: 2e4 * stiffness, L: -1e-4 * length },
      tangent1: { type: 'iwan', Fs: 10 * force, Kt: 1e4 * stiffness, chi: -0.4, beta: 0.2 },
      tangent2: { type: 'spring', k: 3e3 * stiffness, c: 2 / time },
    },
  };
  return {
    bodies: reorder ? { b, a } : { a, b },
    placed: { a: { rotate: turn }, b: { rotate: turn } },
    damping: { type: 'proportional', alpha: 0, beta: 1e-4 * time },
    loads: AXES.map((k) => ({
      at: 'a@1',
      dir: k + 1,
      type: 'haversine',
      amplitude: 200 * force * push[k],
      duration: 0.02 * time,
    })),
    interfaces: [joint, { ...joint, elements: { normal: { type: 'spring', k: 500 * stiffness, c: 0 } } }],
    outputs: ['a@1', 'a@2', 'b@1', 'b@2'].map((at) => ({ at, dir: [1, 2, 3] })),
  };
}

async function run(seed, method, changes = {}) {
  const system = await systemFrom(randomModel(seed, changes), { method, tol: 1e-5 });
  return sampled(system, evenTimes(0.3 * (changes.time ?? 1), 60));
}

/** Applies a function to each node's displacement and velocity. */
const mapped = (samples, ofDisplacement, ofVelocity = ofDisplacement) =>
  samples.map(({ displacement, velocity }) => ({
    displacement: [0, 3, 6, 9].flatMap((k) => ofDisplacement([...displacement.slice(k, k + 3)])),
    velocity: [0, 3, 6, 9].flatMap((k) => ofVelocity([...velocity.slice(k, k + 3)])),
  }));

describe.each([
  [1, 'imex4'],
  [2, 'exponential'],
  [3, 'imex5'],
  [4, 'exponential'],
])('random model %i under %s', (seed, method) => {
  it('turns its answer when it is turned', async () => {
    const turn = randomRotation(seededRandom(100 + seed));
    const expected = mapped(await run(seed, method), (vector) => times3(turn, vector));
    expect(runError(await run(seed, method, { turn }), expected)).toBeLessThan(1e-4);
  });

  it.each([{ swap: true }, { reorder: true }])('gives the same answer with %o', async (changes) => {
    expect(runError(await run(seed, method, changes), await run(seed, method))).toBeLessThan(1e-4);
  });

  it('gives the same answer in millimetres and milliseconds, in about as many steps', async () => {
    const [metric, small] = [await run(seed, method), await run(seed, method, { length: 1e3, time: 1e3 })];
    expect(
      runError(
        small,
        mapped(
          metric,
          (u) => u.map((value) => 1e3 * value),
          (v) => v,
        ),
      ),
    ).toBeLessThan(1e-4);
    expect(Math.abs(small.transient.counters.steps / metric.transient.counters.steps - 1)).toBeLessThan(0.1);
  });
});

describe.each(EVERY_METHOD)('%s', (method) => {
  it('keeps the momentum of free bodies', async () => {
    const model = randomModel(5);
    const masses = [...model.bodies.a.M, ...model.bodies.b.M];
    const samples = sampled(await systemFrom(model, { method }), evenTimes(0.3, 6)).slice(1);
    const momenta = samples.map(({ velocity }) =>
      AXES.map((k) => velocity.reduce((sum, v, i) => sum + (i % 3 === k ? masses[i] * v : 0), 0)),
    );
    for (const k of AXES) {
      expect(momenta[0][k]).toBeCloseTo(0.01 * model.loads[k].amplitude, 3);
      for (const momentum of momenta) expect(momentum[k]).toBeCloseTo(momenta[0][k], 10);
    }
  });

  it.each([
    ["at a segment's end", true],
    ['within a segment', false],
  ])('goes on from a checkpoint %s, bit for bit', async (_, closed) => {
    const system = await systemFrom(randomModel(6), { method });
    const whole = startTransient(system);
    while (whole.time < 0.1) whole.advance(closed ? 0.1 : 0.2);
    if (closed) whole.closeSegment();
    const continued = startTransient(system, structuredClone(whole.checkpoint()));
    const times = [whole.time, 0.15, 0.2];
    expect([...sampled(system, times, continued)]).toEqual([...sampled(system, times, whole)]);
    expect(continued.checkpoint()).toEqual(whole.checkpoint());
  });

  it('takes the same steps whether or not it is read', async () => {
    const system = await systemFrom(randomModel(7), { method });
    expect(sampled(system, evenTimes(0.1, 200)).at(-1)).toEqual(sampled(system, [0.1])[0]);
  });
});
