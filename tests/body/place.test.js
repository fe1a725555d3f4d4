import { describe, expect, test } from 'vitest';
import { interiorAtRest } from '../../src/body/interior.js';
import { loadBody } from '../../src/body/load.js';
import { massProperties, rigidMotions } from '../../src/body/mass-properties.js';
import { placeBody } from '../../src/body/place.js';
import { rowOf, times } from '../../src/linalg/matrix.js';
import { cantilever, freeFrequencies, yamlBody } from '../support/bodies.js';
import { expectAllNear } from '../support/compare.js';
import { fixture, seededRandom } from '../support/index.js';

const beam = await loadBody(cantilever);
const block = await loadBody({ file: fixture('cases/bodies/block.yaml') });
const slider = await loadBody({ file: fixture('cases/bodies/oscillator.yaml') });

test('an offset moves the nodes and keeps the matrices, on which modes are cached', () => {
  const moved = placeBody(slider, { offset: [1, 2, 3], rotate: { axis: [1, 1, 0], angle: 360 } });
  expect([...moved.nodes]).toEqual([
    [1, [1, 2, 3]],
    [2, [2, 2, 3]],
  ]);
  expect(moved.K).toBe(slider.K);
  expect(moved.M).toBe(slider.M);
});

describe('a rotation', () => {
  test('turns stiffness and inertia as tensors', () => {
    const turned = placeBody(block, { rotate: { axis: [0, 0, 2], angle: 30 } });
    const sinCos = Math.sqrt(3) / 4;
    expectAllNear(rowOf(turned.K, 0), [4250, -1000 * sinCos, 0, 0, 0, 0]);
    expectAllNear(rowOf(turned.M, 3), [0, 0, 0, 0.0125, -0.01 * sinCos, 0]);
  });

  test('is right-handed, about its point, and comes before the offset', () => {
    const turned = placeBody(slider, { rotate: { axis: [0, 0, 1], angle: 90, about: [1, 0, 0] }, offset: [0, 0, 5] });
    expect([...turned.nodes.values()]).toEqual([
      [1, -1, 5],
      [1, 0, 5],
    ]);
    expect(turned.cbmap).toEqual([
      [1, 2],
      [2, 2],
    ]);
    expect(turned.K).toEqual(slider.K);
  });

  test.each([1, 2, 3])('leaves a body that is free and rigid in the global frame (seed %i)', async (seed) => {
    const random = seededRandom(seed);
    const rotate = { axis: [random() - 0.5, random() - 0.5, random() - 0.5], angle: 360 * random() };
    const viscoelastic = [{ K: beam.K, prony: [] }];
    const turned = placeBody({ ...beam, C: beam.M, G: interiorAtRest(beam), viscoelastic }, { rotate });
    expectAllNear(freeFrequencies(turned).slice(6, 12), freeFrequencies(beam).slice(6, 12), 1e-7);
    expectAllNear(
      massProperties(turned).centre,
      placeBody({ ...block, nodes: new Map([[7, [0.1, 0, 0]]]) }, { rotate }).nodes.get(7),
      1e-7,
    );
    expect(turned.C).toEqual(turned.M);
    expect(turned.viscoelastic[0].K).toEqual(turned.K);
    expectAllNear(turned.G.data, interiorAtRest({ ...turned, G: undefined }).data);

    const [x, y] = turned.nodes.get(641);
    const [rows] = await turned.recovery.rows([641]);
    expectAllNear(times(rows, rowOf(rigidMotions(turned), 5)).subarray(0, 3), [-y, x, 0], 1e-6);
  });

  test('as a matrix of few digits is made exact', () => {
    const turned = placeBody(block, {
      rotate: [
        [Math.SQRT1_2 + 1e-4, -Math.SQRT1_2 + 1e-4, 0],
        [Math.SQRT1_2 - 1e-4, Math.SQRT1_2 + 1e-4, 0],
        [0, 0, 1],
      ],
    });
    expectAllNear(freeFrequencies(turned), freeFrequencies(block));
    expectAllNear(rowOf(turned.K, 0), [4500, -500, 0, 0, 0, 0], 1e-4);
  });

  test('may turn a plane body within its plane, and flips the coupling of a reversed direction', async () => {
    const plane = await yamlBody(
      '{M: [[1, 0, 0.5], [0, 1, 0], [0.5, 0, 1]], K: [1, 3, 9], cbmap: [[1, y], [1, x], [0, 0]]}',
    );
    expectAllNear(rowOf(placeBody(plane, { rotate: { axis: [0, 0, 1], angle: 45 } }).K, 0), [2, 1, 0]);
    expectAllNear(rowOf(placeBody(plane, { rotate: { axis: [1, 0, 0], angle: 180 } }).M, 2), [-0.5, 0, 1]);
  });

  test.each([
    [/node 1 has only x of three directions/, { axis: [0, 0, 1], angle: 30 }],
    [/axis of a rotation must not be zero/, { axis: [0, 0, 0], angle: 30 }],
    [
      /is a reflection/,
      [
        [-1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
      ],
    ],
    [
      /not a rotation/,
      [
        [2, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
      ],
    ],
    [/three rows of three/, [[1, 0, 0]]],
  ])('is refused: %s', (message, rotate) => expect(() => placeBody(slider, { rotate })).toThrow(message));
});

describe('added nodesets', () => {
  const added = (...nodesets) => placeBody(beam, { nodesets, offset: [9, 9, 9] }).nodesets.slice(3);
  const face = (x) => [
    [x, 1, -1],
    [x, -1, 1],
  ];

  test('take free numbers, and list a node once', () => {
    expect(added({ name: 'gauge', nodes: [641, 641] }, { name: '4', nodes: [641] })).toEqual([
      { number: 5, name: 'gauge', nodes: [641] },
      { number: 4, nodes: [641] },
    ]);
  });

  test("take a face from a flat box, in the body's own coordinates", () => {
    const [root, end, tip] = added(
      { name: 'a', box: face(0) },
      { name: 'b', box: face(0.2) },
      { name: 'c', box: face(0.2), boundary: true },
    );
    expect(root.nodes).toEqual(beam.nodesets[0].nodes.toSorted((a, b) => a - b));
    expect(end.nodes).toHaveLength(6);
    expect(tip.nodes).toEqual(beam.nodesets[1].nodes);
  });

  test.each([
    [/already has the nodeset 2 \(tip\)/, { name: 'tip', nodes: [641] }],
    [/lists node 99999, which the body lacks/, { name: 'a', nodes: [99999] }],
    [/holds no node .* is 0.1 away/, { name: 'a', box: face(0.3) }],
  ])('are refused: %s', (message, nodeset) => expect(() => added(nodeset)).toThrow(message));
});
