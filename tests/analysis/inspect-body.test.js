import { expect, test } from 'vitest';
import { inspectBody } from '../../src/analysis/inspect-body.js';
import { loadBody } from '../../src/body/load.js';
import { bodyInspectionText } from '../../src/cli/text/inspect-body.js';
import { copyOf } from '../../src/linalg/matrix.js';
import { cantilever, yamlBody } from '../support/bodies.js';
import { expectAllNear } from '../support/compare.js';

const beam = await loadBody(cantilever);

test('a steel bar has the mass, centre and inertia of a cuboid, and is sound', () => {
  const [length, width, height] = [0.2, 0.02, 0.006];
  const mass = 7900 * length * width * height;
  const moment = (a, b) => (mass * (a * a + b * b)) / 12;
  const found = inspectBody(beam);
  expectAllNear(found.masses, [mass, mass, mass], 1e-8);
  expectAllNear(found.centre, [length / 2, 0, 0], 1e-8);
  expectAllNear(
    found.inertia.flat(),
    [moment(width, height), 0, 0, 0, moment(length, height), 0, 0, 0, moment(length, width)],
    1e-8,
  );
  expectAllNear([found.highestKeptFrequency], [Math.sqrt(beam.K.data[11 * 34]) / (2 * Math.PI)], 1e-8);
  expect(found).toMatchObject({ coordinates: 33, modalCoordinates: 12, boundaryNodes: 7, recoveredNodes: 239 });
  expect(found).toMatchObject({ rigidModes: 6, grounding: [], masslessCoordinates: 0, warnings: [] });
  expect(found.nodesets[2]).toEqual({ number: 3, name: 'middle', nodes: 1, boundary: 0, recovered: 1 });
  expect(bodyInspectionText(found)).toMatch(/Centre of mass +0.1, 0, 0\n[\s\S]*The body is sound/);
});

test('two point masses have their products of inertia', async () => {
  const cbmap = [1, 2].flatMap((node) => [1, 2, 3].map((direction) => `[${node}, ${direction}]`));
  const nodes = '{1: [0, 0, 1], 2: [4, 8, 1]}';
  const found = inspectBody(
    await yamlBody(`{M: [3, 3, 3, 1, 1, 1], K: [0, 0, 0, 0, 0, 0], cbmap: [${cbmap}], nodes: ${nodes}}`),
  );
  expectAllNear(found.centre, [1, 2, 1]);
  expectAllNear(found.inertia.flat(), [48, -24, 0, -24, 12, 0, 0, 0, 60]);
});

test('a soft spring to ground, hidden in a stiff matrix, is found with its stiffness', () => {
  const K = copyOf(beam.K);
  K.data[beam.cbmap.findIndex(([, direction]) => direction === 3) * 34] += 10;
  const { grounding, rigidModes, warnings } = inspectBody({ ...beam, K });
  expect(rigidModes).toBe(5);
  expect(grounding[0].direction).toBe('z');
  expectAllNear([grounding[0].stiffness], [10], 1e-3);
  expect(warnings[0]).toMatch(/grounded in z/);
});

test('positions in the wrong units show as grounding in rotation alone', async () => {
  const rod =
    await yamlBody(`{M: [1, 1, 0.1, 0.1], cbmap: [[1, y], [2, y], [1, rz], [2, rz]], nodes: {1: [0, 0, 0], 2: [1000, 0, 0]},
    K: [[12, -12, 6, 6], [-12, 12, -6, -6], [6, -6, 4, 2], [6, -6, 2, 4]]}`);
  expect(inspectBody(rod).warnings).toEqual([expect.stringMatching(/grounded in rz.*positions/)]);
  expect(
    inspectBody({
      ...rod,
      nodes: new Map([
        [1, [0, 0, 0]],
        [2, [1, 0, 0]],
      ]),
    }).warnings,
  ).toEqual([]);
});

test('massless coordinates and missing positions are named', async () => {
  const found = inspectBody(await yamlBody('{M: [2, 0], K: [[5, -5], [-5, 5]], cbmap: [[1, x], [2, x]]}'));
  expect(found).toMatchObject({
    mass: 2,
    frequencies: [0],
    masslessCoordinates: 1,
    massless: ['node 2 x'],
    grounding: [],
  });
  expect(found.centre).toBeUndefined();
  expect(found.warnings).toEqual([expect.stringMatching(/no position for 2 boundary nodes/)]);
});
