import { Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { closeTo } from '../support/compare.js';
import { MASS, meshed, OSCILLATOR, systemOf } from '../support/systems.js';

/** Two modal coordinates, and nodes 1 and 2 along x. */
const reduced = (M) => ({
  'b.yaml': JSON.stringify({
    M,
    K: [5, 7, 0, 0],
    cbmap: [
      [0, 0],
      [0, 0],
      [1, 1],
      [2, 1],
    ],
  }),
});
const REGULAR = reduced([
  [2, 0, 1, 0],
  [0, 4, 1, 2],
  [1, 1, 9, 0],
  [0, 2, 0, 9],
]);
const initialOf = async (text, files = REGULAR) => {
  const { initial, warnings } = await systemOf(`bodies: {b: b.yaml}\n${text}`, { files });
  return { u: [...initial.displacement], v: [...initial.velocity], warnings };
};
const near = (...values) => closeTo(values, 13);

describe('the interior', () => {
  it('stays at rest by default: −M_kk⁻¹ M_kb u_b', async () => {
    const { u, v } = await initialOf(
      'initial: {nodes: [{at: b@1, dir: x, velocity: 2}, {at: b@2, dir: 1, displacement: 3}]}',
    );
    expect([u, v]).toEqual([near(0, -1.5, 0, 3), near(-1, -0.5, 2, 0)]);
  });

  it('follows statically when told to, and for a whole body', async () => {
    expect((await initialOf('initial: {nodes: [{at: b@1, dir: x, velocity: 2, interior: static}]}')).v).toEqual([
      0, 0, 2, 0,
    ]);
    expect((await initialOf('initial: {nodes: [{at: b, dir: x, velocity: 2}]}')).v).toEqual([0, 0, 2, 2]);
  });

  it('has no modal momentum in a finite element body', async () => {
    const { bodies, initial } = await systemOf(
      `bodies: {b: ${meshed('cantilever')}}\ninitial: {nodes: [{at: b/tip, dir: z, velocity: 1}]}`,
    );
    const { M, cbmap } = bodies[0].body;
    const momentum = Matrix.from1DArray(M.rows, M.rows, M.data)
      .mmul(Matrix.columnVector([...initial.velocity]))
      .to1DArray();
    const modal = (vector) => vector.filter((_, k) => cbmap[k][0] === 0);
    expect(Math.hypot(...modal(initial.velocity))).toBeGreaterThan(1e-3);
    expect(Math.hypot(...modal(momentum))).toBeLessThan(1e-14);
  });

  it.each([
    [
      'a massless mode',
      [
        [2, 0, 1, 0],
        [0, 0, 0, 0],
        [1, 0, 9, 0],
        [0, 0, 0, 9],
      ],
      [-0.5, 0],
    ],
    [
      'two modes with one mass',
      [
        [1, 1, 1, 0],
        [1, 1, 1, 0],
        [1, 1, 9, 0],
        [0, 0, 0, 9],
      ],
      [-0.5, -0.5],
    ],
  ])('is at rest with %s', async (_, M, modal) => {
    expect((await initialOf('initial: {nodes: [{at: b@1, dir: x, velocity: 1}]}', reduced(M))).v).toEqual(
      near(...modal, 1, 0),
    );
  });
});

describe('a boundary at the start', () => {
  const GLIDE = 'boundaries: [{at: b@1, dir: x, state: acceleration, type: zero, x0: 1, v0: 2}]';

  it('is an initial condition, with the interior at rest', async () => {
    const { u, v, warnings } = await initialOf(`${GLIDE}\ninitial: {time: 3}`);
    expect([u, v, warnings]).toEqual([near(-3.5, -1.75, 7, 0), near(-1, -0.5, 2, 0), []]);
  });

  it('leaves a body that already moves with it undisturbed', async () => {
    const { v, warnings } = await initialOf(`${GLIDE}\ninitial: {nodes: [{at: b, dir: x, velocity: 2}]}`);
    expect([v, warnings]).toEqual([[0, 0, 2, 2], []]);
  });

  it.each(['nodes: [{at: b, dir: x, velocity: 2}]', 'velocity: [0, 0, 2, 2]'])(
    'overrules %s, with a warning',
    async (state) => {
      const { v, warnings } = await initialOf(`boundaries: [{at: b@1, dir: x, type: fixed}]\ninitial: {${state}}`);
      expect(v.slice(2)).toEqual([0, 2]);
      expect(warnings).toEqual([expect.stringMatching(/overrules this velocity.*node 1 of body "b" in x starts at 0/)]);
    },
  );

  it('warns of a later jump only, with its time and size', async () => {
    const step = (start) =>
      `boundaries: [{at: b@1, dir: x, type: step, amplitude: 0.25, start: ${start}}]\nsolver: {end: 2}`;
    expect(await initialOf(step(0))).toMatchObject({ u: near(-0.125, -0.0625, 0.25, 0), warnings: [] });
    expect((await initialOf(step(1.5))).warnings).toEqual([
      expect.stringContaining('jumps by 0.25 in displacement at t = 1.5'),
    ]);
    expect((await initialOf(step(3))).warnings).toEqual([]);
  });
});

describe('a tie at the start', () => {
  const tied = (text) =>
    systemOf(
      `bodies: {a: ${MASS}, b: ${MASS}, c: ${MASS}}\nties: [{master: b, slave: c}, {master: a, slave: b}]\n${text}`,
    );

  it('passes a value along a chain, and says so', async () => {
    const { initial, warnings } = await tied('initial: {nodes: [{at: a, dir: y, velocity: 2}]}');
    expect([...initial.velocity]).toEqual([0, 2, 0, 0, 2, 0, 0, 2, 0]);
    expect(warnings).toHaveLength(2);
  });

  it.each([
    'initial: {nodes: [{at: a, dir: x, velocity: 2}, {at: c, dir: x, velocity: 1}]}',
    'initial: {velocity: [1, 0, 0, 0, 0, 0, 0, 0, 0]}',
    'initial: {nodes: [{at: a, dir: x, velocity: 1}]}\nboundaries: [{at: b, dir: x, type: fixed}]',
  ])('refuses %s', async (text) => {
    await expect(tied(text)).rejects.toThrow(/the initial velocity breaks tie \d .* differ by 1 /);
  });
});

it('takes whole vectors, a preload, and a response to start from', async () => {
  const start = async (keys) => (await systemOf(`bodies: {o: ${OSCILLATOR}}\ninitial: {${keys}}`)).initial;
  expect(await start('displacement: [1, 2], preload: false')).toEqual({
    time: 0,
    displacement: Float64Array.of(1, 2),
    velocity: Float64Array.of(0, 0),
  });
  expect((await start('preload: true')).preload).toEqual({ friction: true });
  expect((await start('preload: {friction: false}')).preload).toEqual({ friction: false });
  expect((await start('from: out\\a.nc')).from).toMatch(/romsim-\w+\/out\/a\.nc$/);
});
