import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadBody } from '../../src/body/load.js';
import { cantilever, yamlBody } from '../support/bodies.js';
import { expectAllNear } from '../support/compare.js';
import { fuzz } from '../support/fuzz.js';
import { scratch } from '../support/index.js';

const PAIR = `M: [0.4, 1.4]
K: [[9000, -9000], [-9000, 9000]]
cbmap: [[1, 1], [2, 1]]
nodes: {1: [0, 0, 0], 2: [1, 0, 0]}
nodesets: {base: [1], 1: [1, 2], mass: {box: [[0.5, 0, 0], [2, 0, 0]]}}
`;
const PARTS = `viscoelastic:
  - K: [10, 20]
    prony: [[0.25, 1e-3], {weight: 0.75, time: 0.1}]
    shift: {reference: 20, C1: 17.4, C2: 51.6}
  - scale: 0.5
    prony: {weights: [1], times: [2]}
`;

test('reads matrices, diagonals, nodes and nodesets', async () => {
  const body = await yamlBody(PAIR);
  expect([...body.M.data]).toEqual([0.4, 0, 0, 1.4]);
  expect([...body.K.data]).toEqual([9000, -9000, -9000, 9000]);
  expect(body.nodes.get(2)).toEqual([1, 0, 0]);
  expect(body.nodesets).toEqual([
    { number: 2, name: 'base', nodes: [1] },
    { number: 1, nodes: [1, 2] },
    { number: 3, name: 'mass', nodes: [2] },
  ]);
});

test('gives the same body as people save it', async () => {
  const text = `\uFEFF${PAIR.replace('M:', 'm:').replace('cbmap', 'CBMAP').replace('[2, 1]', '[2, X]').replace('[9000', '[9.0D+03')}`;
  const [clean, saved] = [await yamlBody(PAIR), await yamlBody(Buffer.from(text.replaceAll('\n', '\r\n'), 'utf16le'))];
  expect({ ...saved, source: '' }).toEqual({ ...clean, source: '' });
});

test('reads matrices, the map and the nodes from files', async () => {
  const body = await yamlBody('{M: m.csv, K: my data\\k.mtx, cbmap: map.csv, nodes: nodes.csv}', {
    'm.csv': '0.4\n1.4\n',
    'my data/k.mtx': '%%MatrixMarket matrix coordinate real symmetric\n2 2 3\n1 1 9000\n2 1 -9000\n2 2 9000\n',
    'map.csv': '1,1\n2,1\n',
    'nodes.csv': 'id,x,y,z\n1,0,0,0\n2,1,0,0\n',
  });
  const typed = await yamlBody(PAIR);
  for (const key of ['M', 'K', 'cbmap', 'nodes']) expect(body[key]).toEqual(typed[key]);
});

test("is not taken for another format because of a nodeset's name or a comment", async () => {
  const sets = ['GRID', 'DMIG', 'SOL 103', 'CEND', 'Kr'].map((name) => `  ${name} : [1]\n`).join('');
  const body = await yamlBody(`# Kr = 2\n# *USER ELEMENT\n${PAIR.replace(/nodesets.*\n/, `nodesets:\n${sets}`)}`);
  expect(body.nodesets).toHaveLength(5);
});

test('says what it assumes when there is no cbmap', async () => {
  const warnings = [];
  const body = await yamlBody('{M: 2, K: 8}', {}, (warning) => warnings.push(warning));
  expect(body.cbmap).toEqual([[1, 1]]);
  expect(warnings).toEqual([expect.stringMatching(/no cbmap/)]);
});

test('recovers interior nodes through an OTM', async () => {
  const body = await yamlBody(`${PAIR}OutMap: [9]\nOTM: [[0.5, 0.5]${', [0, 0]'.repeat(5)}]`);
  expect([...(await body.recovery.rows([9]))[0].data.subarray(0, 3)]).toEqual([0.5, 0.5, 0]);
});

test("takes a mesh's positions and nodesets beside its own, and says that its results are no shapes", async () => {
  const file = join(scratch({ a: '{M: [1], K: [1], cbmap: [[641, 1]], nodesets: {mine: [641]}}' }), 'a');
  const warnings = [];
  const body = await loadBody({ file, mesh: cantilever.mesh }, (warning) => warnings.push(warning));
  expect(body.nodesets.map(({ number, name }) => `${number} ${name}`)).toEqual([
    '1 root',
    '2 tip',
    '3 middle',
    '4 mine',
  ]);
  expect(body.nodes.get(641)[0]).toBeCloseTo(0.1, 12);
  expect(body.recovery).toBeUndefined();
  expect(warnings).toEqual([expect.stringMatching(/not used as mode shapes/)]);
});

describe('viscoelastic parts', () => {
  test('are read in each form', async () => {
    const [first, second] = (await yamlBody(PAIR + PARTS)).viscoelastic;
    expect([...first.K.data]).toEqual([10, 0, 0, 20]);
    expect(first.prony).toEqual([
      { weight: 0.25, time: 1e-3 },
      { weight: 0.75, time: 0.1 },
    ]);
    expect(first.shift).toEqual({ reference: 20, C1: 17.4, C2: 51.6 });
    expect([...second.K.data]).toEqual([4500, -4500, -4500, 4500]);
    expect(second.prony).toEqual([{ weight: 1, time: 2 }]);
  });

  test('attach to a body of another format, with a warning if the weights break Eq. 5', async () => {
    const viscoelastic = join(scratch({ parts: '- {scale: 2, prony: [[0.9, 1]]}' }), 'parts');
    const warnings = [];
    const body = await loadBody({ ...cantilever, viscoelastic }, (warning) => warnings.push(warning));
    expectAllNear(
      body.viscoelastic[0].K.data,
      body.K.data.map((value) => 2 * value),
    );
    expect(warnings).toEqual([expect.stringMatching(/parts:1:\d+: the Prony weights add up to 0.9/)]);
  });
});

test.each([
  [/body\.yaml:2:4: the stiffness matrix K is not symmetric.*one triangle/, ['[-9000, 9000]', '[0, 9000]']],
  [/body\.yaml:2:4: the stiffness matrix K has the wrong size/, ['[0.4, 1.4]', '[1, 2, 3]']],
  [/body\.yaml:2:20: K has the wrong size: row 2 has 1 number/, ['[-9000, 9000]', '[9000]']],
  [/body\.yaml:1:5: .*M must be a finite number/, ['0.4', '.nan']],
  [/body\.yaml:1:4: "0,4" has a comma/, ['0.4', '0,4']],
  [/negative mass, -0.4, in row 1/, ['0.4', '-0.4']],
  [/body\.yaml:3:8: cbmap has the wrong size: 1 row for 2/, [', [2, 1]]', ']']],
  [/nodeset 2 \(base\) lists node 7/, ['base: [1]', 'base: [7]']],
  [/unknown key "nodeset".*Did you mean "nodesets"/, ['nodesets', 'nodeset']],
  [/needs the key "M"/, ['M:', 'C:']],
  [/viscoelastic matrix K has the wrong size/, ['[10, 20]', '[10]']],
  [/must be above zero/, ['1e-3', '0']],
  [/shift needs the key "C2"/, [', C2: 51.6', '']],
  [/either K, or scale/, ['scale: 0.5', 'shift: {}']],
  [/this is a system, not a body/, ['M:', 'bodies:']],
])('refuses: %s', (message, change) => expect(yamlBody((PAIR + PARTS).replace(...change))).rejects.toThrow(message));

test('a damaged file is read or refused', async () => {
  const file = join(scratch(), 'body.yaml');
  const read = (bytes) => {
    writeFileSync(file, bytes);
    return loadBody({ file });
  };
  expect((await fuzz('YAML body', PAIR + PARTS, read)).refused).toBeGreaterThan(0);
});

test('negative damping brings a warning', async () => {
  const warnings = [];
  const file = join(scratch({ 'body.yaml': '{M: [1, 1], K: [4, 4], C: [1, -2]}' }), 'body.yaml');
  await loadBody({ file }, (message) => warnings.push(message));
  expect(warnings).toContainEqual(expect.stringMatching(/C has -2 on its diagonal in row 2/));
});
