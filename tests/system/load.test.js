import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { describeGeometry } from '../../src/system/geometry.js';
import { loadSystem } from '../../src/system/load.js';
import { fuzz } from '../support/fuzz.js';
import { fixture, root, scratch } from '../support/index.js';
import { BLOCK, denseRow, factsOf, MASS, meshed, OSCILLATOR, systemOf } from '../support/systems.js';

const ONE = `bodies: {o: ${OSCILLATOR}}\n`;
const plugin = (name) => JSON.stringify(join(root, 'nlelements', name));

it('reads every reference case without a warning', async () => {
  const [warnings, cache] = [[], new Map()];
  for (const name of readdirSync(fixture('cases/systems'))) {
    const { outputs } = await loadSystem(fixture(`cases/systems/${name}`), {
      cache,
      warn: (message) => warnings.push(message),
    });
    expect(outputs.length).toBeGreaterThan(0);
  }
  expect(warnings).toEqual([]);
});

describe('parameters', () => {
  const TEXT = `parameters: {c: a * b, a: 2, b: a + 1e1, idle: 1}\n${ONE}solver: {end: c / 4}`;

  it('use one another in any order', async () => {
    expect(await systemOf(TEXT)).toMatchObject({
      parameters: { a: 2, b: 12, c: 24 },
      solver: { end: 6, tol: 1e-3, method: 'auto' },
    });
  });

  it('follow an override, which may be an expression', async () => {
    expect((await systemOf(TEXT, { set: { a: 3, b: '2 * a' } })).parameters).toMatchObject({ a: 3, b: 6, c: 18 });
    await expect(systemOf(TEXT, { set: { A: 3 } })).rejects.toThrow('there is no parameter "A". Did you mean "a"?');
    expect((await systemOf(TEXT, { set: { idle: 3 } })).warnings).toEqual([expect.stringContaining('nothing uses')]);
  });

  it("give way to flags in the solver's keys", async () => {
    expect((await systemOf(TEXT, { solver: { end: 'a * 5', method: '4', tol: undefined } })).solver).toEqual({
      end: 10,
      tol: 1e-3,
      method: 'imex4',
    });
    await expect(systemOf(TEXT, { solver: { tol: '-1' } })).rejects.toThrow(/^--tol -1: "tol" must be/);
  });
});

describe('bodies', () => {
  it('are read once for two uses, and keep their identity in a cache', async () => {
    const text = `parameters: {x: 1, y: 1}\nbodies: {a: ${MASS}, b: ${MASS}, c: {file: ${MASS}, offset: [x, 0, 0]}}`;
    const [path, cache] = [join(scratch({ 's.yaml': text }), 's.yaml'), new Map()];
    const bodiesWith = async (set) => (await loadSystem(path, { set, cache })).bodies.map(({ body }) => body);
    const [[a, b, c], [, , same], [, , moved]] = [
      await bodiesWith({}),
      await bodiesWith({ y: 2 }),
      await bodiesWith({ x: 2 }),
    ];
    expect([b === a, same === c, moved.nodes.get(1), cache.size]).toEqual([true, true, [2, 0, 0], 2]);
  });

  it('gain nodesets by id and by a box', async () => {
    const { outputs } = await systemOf(
      `bodies: {o: {file: ${OSCILLATOR}, nodesets: {far: {box: [[1 / 2, -1, -1], [2, 1, 1]]}, 7: [1]}}}\noutputs: [{at: o/far, dir: x}, {at: 1/7, dir: x}]`,
    );
    expect(outputs.map(({ node, position }) => [node, position])).toEqual([
      [2, 1],
      [1, 0],
    ]);
  });

  it.each([
    [20, 1],
    [70, 10 ** (-400 / 150)],
    [10, 10 ** (3 * (1 - Math.exp(-0.5)))],
  ])('shift their relaxation times at %i degrees', async (T, factor) => {
    const part = '{scale: 2, prony: [[1, tau]], shift: {reference: 20, C1: 8, C2: 100, A1: 3, A2: 0.05}}';
    const { bodies } = await systemOf(
      `parameters: {tau: 0.5}\nbodies: {o: {file: ${OSCILLATOR}, temperature: ${T}, viscoelastic: [${part}]}}`,
    );
    const [{ K, prony }] = bodies[0].relaxations;
    expect([K.data[0], prony[0].time / factor]).toEqual([18000, expect.closeTo(0.5, 12)]);
  });
});

describe('damping', () => {
  const files = { 'a.yaml': 'M: [1, 1, 1]\nK: [0, 1, 9]', 'b.yaml': 'M: [1, 1]\nK: [4, 16]' };
  const dampingOf = async (value) =>
    (await systemOf(`bodies: {a: a.yaml, b: b.yaml}\ndamping: ${value}`, { files })).bodies.map(
      ({ damping }) => damping,
    );

  it("deals ratios out over all the bodies' modes in ascending order, and none to a rigid one", async () => {
    const ratiosOf = async (value) => (await dampingOf(value)).map(({ ratios }) => [...ratios]);
    expect(await ratiosOf('{type: modal, ratios: [0.5, 0.1, 0.2, 0.3]}')).toEqual([
      [0, 0.1, 0.3],
      [0.2, 0],
    ]);
    expect(await ratiosOf('{ratio: 0.1}')).toEqual([
      [0, 0.1, 0.1],
      [0.1, 0.1],
    ]);
  });

  it("is the body's own unless another kind is chosen", async () => {
    const kindOf = async (text) => (await systemOf(ONE + text)).bodies[0].damping;
    expect(await kindOf('')).toMatchObject({ kind: 'matrix', C: { data: Float64Array.of(3, -3, -3, 3) } });
    expect(await kindOf('damping: none')).toEqual({ kind: 'proportional', alpha: 0, beta: 0 });
    expect(await kindOf('damping: {type: 3, beta: 2}')).toEqual({ kind: 'proportional', alpha: 0, beta: 2 });
  });
});

describe('gravity', () => {
  it('is M r g, and leaves rotations alone', async () => {
    const { loads, warnings } = await systemOf(`bodies: {o: ${OSCILLATOR}, b: ${BLOCK}}\ngravity: [10, 0, -1]`);
    expect(denseRow(loads[0].row, 8)).toEqual([6, 16, 20, 0, -2, 0, 0, 0].map((force) => expect.closeTo(force, 12)));
    expect(warnings).toEqual([expect.stringContaining('gravity along z does not act on o')]);
  });

  it('finds the rigid translation of a body whose modal coordinates share in it', async () => {
    // Masses of 3 and 5 on a spring, with the second as a coordinate of no node.
    const withStiffness = (K) =>
      systemOf('bodies: {b: b.yaml}\ngravity: [1, 0, 0]', {
        files: { 'b.yaml': `M: [3, 5]\nK: ${K}\ncbmap: [[1, 1], [0, 0]]` },
      });
    expect(await withStiffness('[[4, -4], [-4, 4]]')).toMatchObject({
      loads: [{ row: { values: [3, 5] } }],
      warnings: [],
    });
    expect((await withStiffness('[4, 4]')).warnings).toEqual([
      expect.stringContaining('grounded before its reduction'),
    ]);
  });
});

describe('loads and outputs', () => {
  const files = {
    'b.yaml':
      'M: [1, 1]\nK: [1, 1]\ncbmap: [[0, 0], [1, 1]]\nOutMap: [9]\nOTM: [[2, 3], [5, 7], [0, 0], [0, 0], [0, 0], [0, 0]]\nnodesets: {both: [1, 9]}',
  };

  it('act in full on each node and direction, through the OTM inside a body', async () => {
    const text = `bodies: {m: ${MASS}, b: b.yaml}\nloads: [{at: b/both, dir: x, type: 1, params: [4, 1]}, {at: b@9, dir: [x, y], type: step, amplitude: 1}]\noutputs: {at: b@9, dir: y}`;
    const { loads, outputs } = await systemOf(text, { files });
    expect([...loads, ...outputs].map(({ row }) => denseRow(row, 5).slice(3))).toEqual([
      [2, 4],
      [7, 10],
      [5, 7],
    ]);
    expect([0.5, 1.5].map((t) => loads[0].signal.value(t, t))).toEqual([0, 4]);
  });

  it('are every coordinate where no outputs are given', async () => {
    const { outputs } = await systemOf(`bodies: {b: b.yaml, o: ${OSCILLATOR}}`, { files });
    expect(outputs.map(({ body, node, direction, row }) => [body, node, direction, ...row.indices])).toEqual([
      [1, 0, 0, 0],
      [1, 1, 1, 1],
      [2, 1, 1, 2],
      [2, 2, 1, 3],
    ]);
  });

  it('list type 0 as off: a load is gone, and a boundary stays at zero', async () => {
    const system = await systemOf(
      `${ONE}loads: [{at: o/mass, dir: x, type: 0, params: [1, 2, 3]}]\nboundaries: [{at: o/base, dir: x, type: 0, params: [5, 6, 7]}]`,
    );
    expect([
      system.loads,
      system.boundaries.map(({ coordinates, motion }) => [coordinates, motion]),
      system.off.length,
    ]).toEqual([[], [[[0], undefined]], 2]);
  });

  it("take the manual's nested array for a Fourier boundary", async () => {
    const boundary = (keys) => systemOf(`${ONE}boundaries: [{at: o/base, dir: x, ${keys}}]`);
    const named = await boundary(
      'state: velocity, type: fourier, omega: [30, 110], real: [1, 2], imag: [0, -3], x0: 0.5',
    );
    expect(factsOf(await boundary('state: 2, type: 4, params: [[30, 110], [1, 2-3i], 0.5, Inf]'))).toBe(factsOf(named));
  });
});

it('loads the four kinds of plug-in', async () => {
  const files = {
    'law.ts':
      'export default { keys: { k: {} }, create: ({ k }: { k: number }) => ({ force: (point) => k * point.u }) };',
    'pull.js': 'export default { create: (_, { xm, xs }) => ({ force({ Fs }) { Fs[0] = xs[0] - xm[0]; } }) };',
    'wave.js': 'export default { keys: { a: {} }, create: ({ a }) => (t) => a * t };',
  };
  const text = `${ONE}loads: [{at: o/mass, dir: x, plugin: wave.js, a: 2 * 3}]
interfaces:
  - {master: ground, slave: o/mass, normal: x, elements: {normal: {plugin: law.ts, k: 5}}}
  - {master: o/base, slave: o/mass, force: pull.js}
output_function: {plugin: ${plugin('peak-forces.ts')}}`;
  const { loads, elements, outputFunction, plugins } = await systemOf(text, { files });
  const forces = new Float64Array(2);
  elements[1].force.force(0, new Float64Array(2), new Float64Array(2), [], forces);
  expect([loads[0].signal.value(2, 2), elements[0].values, [...forces], outputFunction.name, plugins.length]).toEqual([
    12,
    { k: 5 },
    [0, 1],
    'peak-forces.ts',
    4,
  ]);
});

describe('geometry', () => {
  it('has the pairs, the frame and the loaded points', async () => {
    const system = await systemOf(`bodies: {l: ${meshed('lap-left')}, r: ${meshed('lap-right')}}
loads: [{at: l/tip, dir: z, type: step, amplitude: 1}]
interfaces: [{master: l/joint, slave: r/joint, normal: -z, tangent: x, elements: {normal: {type: spring, k: 1}}}]`);
    const {
      interfaces: [joint],
      loads,
    } = describeGeometry(system);
    expect(joint.pairs.map(({ master }) => master)).toEqual(joint.pairs.map(({ slave }) => slave));
    expect([joint.pairs.length, joint.axes[2], loads[0].points.length]).toEqual([5, [0, -1, 0], 1]);
  });

  it('thins a huge mesh, but never its boundary nodes', async () => {
    const system = await systemOf(ONE);
    const ids = Array.from({ length: 100_000 }, (_, k) => k + 1);
    const body = {
      ...system.bodies[0].body,
      nodes: new Map(ids.map((id) => [id, [id, 0, 0]])),
      nodesets: [{ number: 1, nodes: ids }],
    };
    const [{ nodes, nodeCount }] = describeGeometry({ ...system, bodies: [{ name: 'o', body }] }).bodies;
    expect([nodeCount, nodes.filter(({ boundary }) => boundary).length]).toEqual([100_000, 2]);
    expect(nodes.length).toBeLessThan(25_000);
  });
});

describe('a file as people save it', () => {
  const files = { 'my bodies/Träger.yaml': readFileSync(fixture('cases/bodies/oscillator.yaml')) };
  const CLEAN = `# 20 °C
bodies:
  o: my bodies/Träger.yaml
loads:
  - at: o/mass
    dir: x
    type: smooth-step
    amplitude: 1000000
    duration: 0.5
`;
  it.each([
    ['a byte-order mark and CRLF', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`],
    ['UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
    ['a Windows code page', Buffer.from(CLEAN, 'latin1')],
    ['tabs', CLEAN.replaceAll('  ', '\t')],
    ['blank lines, trailing blanks and no-break spaces', CLEAN.replaceAll('\n', '  \n\n').replace(': 1', ':\u00a01')],
    ['a Fortran exponent', CLEAN.replace('1000000', '1.0D+06')],
    [
      'other letter case',
      CLEAN.replace(/loads|dir: x|type: smooth-step|amplitude|mass/g, (word) => word.toUpperCase()),
    ],
    ['a backslash', CLEAN.replace('s/T', 's\\T')],
  ])('means the same with %s', async (_, content) => {
    expect(factsOf(await systemOf(content, { files }))).toBe(factsOf(await systemOf(CLEAN, { files })));
  });
});

it.each(['skewed-frames', 'all-motions'])('reads or refuses damaged copies of %s', async (name) => {
  const text = readFileSync(fixture(`cases/systems/${name}.yaml`), 'utf8').replaceAll('..', fixture('cases'));
  const { refused } = await fuzz(`${name}.yaml`, text, systemOf, name === 'all-motions' ? 15 : 60);
  expect(refused).toBeGreaterThan(10);
});
