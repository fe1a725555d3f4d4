import fc from 'fast-check';
import { Matrix, QrDecomposition } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { frameOf } from '../../src/system/reading/frame.js';
import { closeTo } from '../support/compare.js';
import { seededRandom } from '../support/index.js';
import { BLOCK, cloudOf, denseRow, MASS, meshed, OSCILLATOR, systemOf } from '../support/systems.js';

const SPRING = '{type: spring, k: 1}';
const near = (values) => closeTo(values, 12);
const joined = (bodies, entry, options) => systemOf(`bodies: {${bodies}}\ninterfaces: [{${entry}}]`, options);

describe('frames', () => {
  it('are the right-handed QR factor of the normal and the tangent', () => {
    const vector = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 3, maxLength: 3 });
    const property = fc.property(vector, vector, (normal, tangent) => {
      const { orthogonalMatrix: Q, upperTriangularMatrix: R } = new QrDecomposition(
        new Matrix([normal, tangent]).transpose(),
      );
      fc.pre(Math.abs(R.get(0, 0) * R.get(1, 1)) > 0.1);
      const [a, b] = [0, 1].map((k) => Q.getColumn(k).map((value) => value * Math.sign(R.get(k, k))));
      const c = [0, 1, 2].map((k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
      expect(frameOf(normal, tangent)).toEqual([a, b, c].map(near));
    });
    fc.assert(property, { seed: 1 });
  });

  it('give each slot the slave less the master along its axis, and the separation along it', async () => {
    const slots = ['bend2', 'bend1', 'twist', 'tangent2', 'tangent1', 'normal'].map((slot) => `${slot}: ${SPRING}`);
    const { elements } = await joined(
      `a: ${BLOCK}, b: {file: ${BLOCK}, offset: [3, 4, 7]}`,
      `master: a/1, slave: b/1, normal: [3, 4, 0], tangent: [3, 4, 2], elements: {${slots}}`,
    );
    const axes = [
      [0.6, 0.8, 0],
      [0, 0, 1],
      [0.8, -0.6, 0],
    ];
    const motions = [...axes.map((axis) => [...axis, 0, 0, 0]), ...axes.map((axis) => [0, 0, 0, ...axis])];
    expect(elements.map(({ rows }) => denseRow(rows[0], 12))).toEqual(
      motions.map((row) => near([...row.map((x) => -x), ...row])),
    );
    expect(elements.map(({ separation }) => separation)).toEqual(near([5, 7, 0, 0, 0, 0]));
  });

  it('follow a body that is rotated and then offset', async () => {
    const { elements, bodies } = await joined(
      `a: ${MASS}, b: {file: ${OSCILLATOR}, rotate: {axis: z, angle: 90}, offset: [0, 2, 0]}`,
      `master: a, slave: b/mass, normal: y, elements: {normal: ${SPRING}}`,
    );
    expect(bodies[1].body.cbmap).toEqual([
      [1, 2],
      [2, 2],
    ]);
    expect(elements[0]).toMatchObject({ separation: 3, rows: [{ indices: [1, 4], values: [-1, 1] }] });
  });
});

describe('elements', () => {
  it('take the sign of the side that is not ground, with no separation', async () => {
    const body = `a: {file: ${MASS}, offset: [0, 0, 5]}`;
    for (const [sides, sign] of [
      ['master: ground, slave: a', 1],
      ['master: a, slave: 0', -1],
    ]) {
      const { elements } = await joined(body, `${sides}, normal: z, elements: {normal: ${SPRING}}`);
      expect(elements).toMatchObject([{ separation: 0, rows: [{ indices: [2], values: [sign] }] }]);
    }
  });

  it("point friction in the plane to their own pair's normal element", async () => {
    const { elements } = await joined(
      `l: ${meshed('lap-left')}, r: ${meshed('lap-right')}`,
      'master: l/joint, slave: r/joint, normal: z, elements: {plane: {type: jenkins, k: 1, mu: 1, fn: Normal}, normal: {type: penalty, k: 1}}',
    );
    const friction = elements.filter(({ slot }) => slot === 'plane');
    expect(friction.map(({ normalElement, rows }) => [normalElement, rows.length])).toEqual(
      [0, 2, 4, 6, 8].map((k) => [k, 2]),
    );
  });

  it("are the same by the manual's numbers, and type 0 is listed as off", async () => {
    const entry = (laws) => `master: ground, slave: a, normal: z, tangent: x, elements: {${laws}}`;
    const named = await joined(`a: ${MASS}`, entry('tangent1: {type: iwan, Fs: 4000, Kt: 4e8, chi: -0.6, beta: 0.3}'));
    const numbered = await joined(
      `a: ${MASS}`,
      entry('normal: {type: 0, params: [1, 2]}, tangent1: {type: 9, params: [4000, 4e8, -0.6, 0.3]}'),
    );
    expect(numbered.elements).toEqual(named.elements);
    expect(numbered.off).toEqual(['interface 1 (ground to a), normal']);
  });

  it('are dropped with a warning where they can move nothing', async () => {
    const { elements, warnings } = await joined(
      `a: ${MASS}`,
      `master: ground, slave: a, normal: z, elements: {normal: ${SPRING}, twist: ${SPRING}}`,
    );
    expect(elements.map(({ slot }) => slot)).toEqual(['normal']);
    expect(warnings).toEqual([expect.stringMatching(/twist \(spring\) .* is dropped/)]);
  });
});

describe('pairing', () => {
  const pairUp = (masters, slaves, more = '') =>
    joined('a: a.yaml, b: b.yaml', `master: a/all, slave: b/all, normal: z, elements: {normal: ${SPRING}}${more}`, {
      files: { 'a.yaml': cloudOf(masters), 'b.yaml': cloudOf(slaves, 1001) },
    });
  const line = (...xs) => xs.map((x) => [x, 0, 0]);

  it.each([
    [300, 1],
    [20, 1e-6],
    [20, 1e6],
  ])('finds %i shuffled partners at a scale of %d', async (count, scale) => {
    const random = seededRandom(3);
    const masters = Array.from({ length: count }, () => [random(), random(), random()].map((x) => x * scale));
    const order = masters.map((_, k) => (k * 7 + 3) % count);
    const { elements } = await pairUp(
      masters,
      order.map((k) => masters[k].map(Math.fround)),
    );
    expect(elements.map(({ master, slave }) => [master.node, order[slave.node - 1001] + 1])).toEqual(
      masters.map((_, k) => [k + 1, k + 1]),
    );
  });

  it('joins one node to each of many', async () => {
    const { elements } = await pairUp(
      [[0, 0, 1]],
      [
        [0, 0, 2],
        [5, 0, 4],
      ],
    );
    expect(elements.map(({ slave, separation }) => [slave.node, separation])).toEqual([
      [1001, 1],
      [1002, 3],
    ]);
  });

  it('names the nodes and the distance when it fails, and takes a wider tolerance', async () => {
    await expect(pairUp(line(0, 1), line(1.02, 0))).rejects.toThrow(
      /node 2 of a\/all.* nearest is node 1001, at a distance of 0.02\./,
    );
    expect((await pairUp(line(0, 1), line(1.02, 0), ', tolerance: 0.05')).elements).toHaveLength(2);
  });

  it('is one to one, between sets of one size', async () => {
    await expect(pairUp(line(0, 0.1), line(0, 9), ', tolerance: 1')).rejects.toThrow(
      'nodes 1 and 2 of a/all are both nearest to node 1001',
    );
    await expect(pairUp(line(0, 1), line(0, 1, 2))).rejects.toThrow('a/all has 2 nodes and b/all has 3');
  });
});

describe('ties', () => {
  it('hold each direction, or those listed', async () => {
    const text = (more) => `bodies: {a: ${MASS}, b: ${MASS}}\nties: [{master: a, slave: b${more}}]`;
    expect((await systemOf(text(''))).ties).toEqual([0, 1, 2].map((k) => ({ indices: [k, k + 3], values: [-1, 1] })));
    expect((await systemOf(text(', dir: y'))).ties).toEqual([{ indices: [1, 4], values: [-1, 1] }]);
  });

  it('warn where they ground a structure', async () => {
    const { ties, warnings } = await systemOf(
      `bodies: {a: ${MASS}, b: {file: ${BLOCK}, offset: [2, 0, 0]}}\nties: [{master: a, slave: b}]`,
    );
    expect(ties).toHaveLength(6);
    expect(warnings).toEqual([expect.stringContaining('fixes rx ry rz'), expect.stringContaining('2 apart')]);
  });
});
