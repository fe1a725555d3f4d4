import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { inspectSystem } from '../../src/analysis/inspect-system.js';
import { InputError } from '../../src/errors.js';
import { parseYaml } from '../../src/formats/yaml.js';
import { assemble } from '../../src/system/reading/assemble.js';
import { filesBeside } from '../../src/system/reading/sources.js';
import { fixture, seededRandom } from '../support/index.js';

const EVERY_SECTION = parse(`
version: 1
parameters: {k: 5, c: k}
bodies:
  a: block.yaml
  b: {file: block.yaml, offset: [1, 0, 0], rotate: {axis: z, angle: 90, about: [0, 0, 1]}, nodesets: {n: {box: [[0, 0, 0], [1, 1, 1]]}}}
  o: {file: oscillator.yaml, temperature: 30, viscoelastic: [{scale: 1, prony: [[1, 2]], shift: {reference: 20, C1: 8, C2: 90}}]}
damping: {type: modal, ratios: [0.01]}
gravity: [1, 0, 0]
initial: {time: 0, preload: {friction: false}, nodes: [{at: a/1, dir: [y], velocity: 1, interior: rest}]}
loads:
  - {at: a@7, dir: z, type: 2, params: [1, 2, 0]}
  - {at: b/n, dir: 2, type: table, time: [0, 1], value: [0, 1]}
boundaries: [{at: o/base, dir: x, state: 2, type: sine, amplitude: 1, period: 1, x0: 1}]
ties: [{master: a, slave: b, dir: x}]
interfaces:
  - master: a
    slave: b
    normal: [1, 0, 0]
    tangent: y
    record: true
    elements: {normal: {type: penalty, k: k, L: 2}, plane: {type: 10, params: [1, 1, 1]}, twist: {type: prony, k: 1, ki: [1], tau: [1]}}
outputs: [{at: o, dir: x}]
solver: {end: 1, tol: 1e-4, method: 5}`);

const WRONG = [undefined, null, [], {}, [[]], [{}], { a: 1 }, '', 'constructor', '__proto__', -1, 0, 0.5, 1e308, true];

function pathsIn(value, path = []) {
  const keys = typeof value === 'object' ? Object.keys(value) : [];
  return keys.flatMap((key) => [[...path, key], ...pathsIn(value[key], [...path, key])]);
}

const cache = new Map();
const sources = filesBeside(fixture('cases/bodies/s.yaml'), cache);
const load = (content) =>
  assemble(parseYaml(JSON.stringify(content), 's.yaml'), { sources, cache, set: {}, solver: {}, warn() {} });

it('assembles, or refuses with a place, whatever stands for any one value', async () => {
  expect((await load(EVERY_SECTION)).elements).toHaveLength(3);
  const random = seededRandom(1);
  const counts = { read: 0, refused: 0 };
  for (const path of pathsIn(EVERY_SECTION)) {
    for (const wrong of WRONG.filter(() => process.env.FUZZ || random() < 0.1)) {
      const content = structuredClone(EVERY_SECTION);
      path.slice(0, -1).reduce((parent, key) => parent[key], content)[path.at(-1)] = wrong;
      const error = await load(content)
        .then((system) => void inspectSystem(system))
        .catch((thrown) => thrown);
      const isClear = !error || (error instanceof InputError && /^s\.yaml:1:\d+: /.test(error.message));
      expect.soft(isClear, `${path.join('.')} = ${JSON.stringify(wrong)}: ${error?.stack}`).toBe(true);
      counts[error ? 'refused' : 'read']++;
    }
  }
  if (process.env.FUZZ) console.log(`fuzz system values: ${counts.read} read, ${counts.refused} refused`);
  expect(counts.refused).toBeGreaterThan(counts.read);
});
