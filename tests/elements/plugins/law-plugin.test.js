import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { createLaw } from '../../../src/elements/library.js';
import { loadLawPlugin } from '../../../src/elements/plugins/law-plugin.js';
import { AnalysisError, InputError } from '../../../src/errors.js';
import { expectNear } from '../../support/compare.js';
import { scratch } from '../../support/index.js';
import { elementOf, forcesAlong, lawOf, shippedPlugin } from '../../support/laws.js';

async function load(files, keys = {}, options = {}) {
  const path = join(scratch(files), Object.keys(files)[0]);
  return createLaw(await loadLawPlugin(path), keys, options).law;
}

/** A plug-in whose law has the given fields, which start on line 2. */
const withFields = (fields) => load({ 'law.ts': `export default { create: () => ({\n${fields} }) };` });
const shipped = async (name, keys) => createLaw(await loadLawPlugin(shippedPlugin(name)), keys).law;
const DOUBLE = 'create: () => ({ force: (point) => 2 * point.u })';

describe('loading', () => {
  test.each([
    [
      'a module in a CommonJS folder',
      { 'law.js': `export default { ${DOUBLE} };`, 'package.json': '{"type":"commonjs"}' },
    ],
    [
      'CommonJS in a module folder',
      { 'law.js': `module.exports = { ${DOUBLE} };`, 'package.json': '{"type":"module"}' },
    ],
    ['named exports', { 'law.mts': 'export const create = () => ({ force: (p: { u: number }) => 2 * p.u });' }],
    ['Windows text', { 'my law.ts': Buffer.from(`\uFEFF// µ\r\nexport default { ${DOUBLE} };\r\n`, 'utf16le') }],
    [
      'types imported plainly',
      { 'law.ts': `import { LawPlugin } from 'romsim'; export default { ${DOUBLE} } as LawPlugin;` },
    ],
    [
      'relative imports, JSON, Node modules and packages',
      {
        'law.ts': `import { half } from './parts/half.js'; import four from './four.json'; import one from 'one';
          import { existsSync } from 'node:fs';
          export default { create: () => ({ force: ({ u }) => half * four * one * u * +existsSync(new URL(import.meta.url)) }) };`,
        'parts/half.ts': "import { Two } from '../two'; export const half: number = 1 / Two.value;",
        'two.ts': "import './law.ts'; export enum Two { value = 2 }",
        'four.json': '4',
        'node_modules/one/index.js': 'module.exports = 1;',
      },
    ],
  ])('takes %s', async (_, files) => {
    expect(forcesAlong(await load(files), [3])).toEqual([6]);
  });

  test('writes nothing, and runs the file afresh each time', async () => {
    const folder = scratch({
      'law.ts': 'let n = 0; export function create() { const k = ++n; return { force: () => k }; }',
    });
    for (const _ of [1, 2])
      expect(forcesAlong(createLaw(await loadLawPlugin(join(folder, 'law.ts')), {}).law, [0])).toEqual([1]);
    expect(readdirSync(folder)).toEqual(['law.ts']);
  });

  test.each([
    [{ 'law.ts': 'const a = 1;\nconst b = (;' }, /law\.ts:2:\d+: the plug-in has a syntax error/],
    [{ 'law.ts': 'let a;\n\nlet a;' }, /law\.ts:3: .*already been declared/],
    [
      { 'law.ts': "import './b';", 'b.ts': "type A = 1;\nthrow new Error('no data');" },
      /b\.ts:2: the plug-in failed to load: no data/,
    ],
    [{ 'law.ts': "\nimport { a } from './gone'; a();" }, /law\.ts:2: .*cannot find "\.\/gone"/],
    [{ 'law.m': 'function F = law(u)' }, /must be a \.ts or \.js file/],
    [{ 'law.ts': 'export default (u) => u;' }, /exports no "create" function\. It should look like/],
    [
      { 'law.ts': 'export function create() {\n  return missing; }' },
      /law\.ts:2: the plug-in failed in create: ReferenceError/,
    ],
    [{ 'law.ts': 'export async function create() {}' }, /cannot be async/],
    [
      { 'law.ts': 'export const create = () => ({ Force() {} });' },
      /"force" of what "create" returns must be a function/,
    ],
    [
      { 'law.ts': 'export const create = () => ({ force() {}, initialMemory: { z: 0 } });' },
      /must be a list of numbers/,
    ],
    [{ 'law.ts': `export default { keys: { k: { mni: 0 } }, ${DOUBLE} };` }, /Did you mean "min"/],
    [{ 'law.ts': `export default { keys: { k: { min: 1, default: 0 } }, ${DOUBLE} };` }, /the default of "k"/],
    [{ 'law.ts': `export default { keys: { k: { min: 1 } }, ${DOUBLE} };` }, /"k" is missing/],
  ])('refuses %j', async (files, message) => {
    const error = await load(files).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });
});

describe('memory', () => {
  const SLIDE = 'const at = Math.min(Math.max(memory[0], point.u - 1), point.u + 1); point.force = point.u - at;';

  test.each([
    ['changed in force', `initialMemory: [0], force(point, memory) { ${SLIDE} memory[0] = at; }`],
    [
      'changed in commit',
      `initialMemory: [0], force(point, memory) { ${SLIDE} }, commit(p, m) { m[0] = p.u - p.force; }`,
    ],
    [
      'passed from force to commit',
      `initialMemory: [0], force(point, memory) { ${SLIDE} memory[1] = at; }, commit(_, m) { m[0] = m.pop(); }`,
    ],
    ['never declared', `force(point, memory) { memory[0] ??= 0; ${SLIDE} memory[0] = at; }`],
  ])('survives rejected steps when it is %s', async (_, fields) => {
    const element = elementOf(await withFields(fields));
    const path = [0.5, 3, 2.5, -2, -1.5];
    const forces = path.map((u) => {
      element.trial({ u: -100 * u });
      return element.moveTo({ u }).force;
    });
    expect(forces).toEqual(forcesAlong(lawOf('jenkins', { k: 1, mu: 1, Fn: 1 }), path));
  });
});

describe('failures while running', () => {
  test.each([
    [
      "force() { throw new Error('too far'); }",
      /law\.ts:2: the plug-in threw at t = 0\.25, with u = -2, v = 3, x = -2: too far/,
    ],
    [
      'initialMemory: [7], force: ({ u }) => Math.sqrt(u)',
      /law\.ts: the plug-in gave force = NaN at t = 0\.25, with u = -2, v = 3, x = -2, memory = \[7\]/,
    ],
    ['force(point) { point.stiffness = 1 / 0; }', /gave stiffness = Infinity/],
    ['force(point) { point.force = undefined; }', /gave force = undefined/],
    ['force(point) { point.F = 1; }', /Cannot add property F/],
    ['force: () => ({ force: 1 })', /returned \{ force: 1 \}/],
    ['force: (point) => 0.3 * point.normalForce', /usesNormalForce: true/],
    ['force(_, memory) { memory.z = 1; }', /set memory\.z/],
    ["force(_, memory) { memory[0] = 'stuck'; }", /left memory\[0\] = 'stuck'/],
    ['calls: 0, force() { return this.calls++; }', /gave two forces.*Keep whatever it remembers in "memory"/],
  ])('%s is named', async (fields, message) => {
    const element = elementOf(await withFields(fields));
    expect(() => element.moveTo({ t: 0.25, u: -2, v: 3 })).toThrow(AnalysisError);
    expect(() => element.moveTo({ t: 0.25, u: -2, v: 3 })).toThrow(message);
  });
});

describe('derivatives', () => {
  test('come from differences, in every input that the law may use', async () => {
    const law = await withFields('usesNormalForce: true, force: (p) => p.u ** 3 + 2 * p.x + p.v ** 2 * p.normalForce');
    const point = elementOf(law).trial({ u: 2, x: 5, v: -3, normalForce: -4 });
    for (const [field, slope] of Object.entries({ stiffness: 14, damping: 24, normalSlope: 9 }))
      expectNear(point[field], slope, 1e-6);
  });

  test('are found at rest under a large force', async () => {
    expectNear(elementOf(await withFields('force: ({ u }) => 1e4 + u')).trial({}).stiffness, 1, 1e-4);
  });

  test('are found in the plane', async () => {
    const force = 'force(p) { p.force = 2 * p.u + p.u2 + 5 * p.v; p.force2 = p.u + 3 * p.u2 + 7 * p.v2; }';
    const law = await load(
      { 'law.js': `export default { create() {}, createPlanar: () => ({ ${force} }) };` },
      {},
      { planar: true },
    );
    const point = elementOf(law).trial({ u: 1, u2: -1, v: 1, v2: 2 });
    const slopes = { stiffness: 2, stiffness12: 1, stiffness2: 3, damping: 5, damping12: 0, damping2: 7 };
    for (const [field, slope] of Object.entries(slopes)) expectNear(point[field], slope, 1e-6, 1);
  });

  test('that the law gives are used, even zero', async () => {
    expect(elementOf(await withFields('force(p) { p.force = p.u; p.stiffness = 0; }')).trial({ u: 1 }).stiffness).toBe(
      0,
    );
  });
});

describe('the shipped laws', () => {
  test('Bouc-Wen loads as 1 − exp(−u/uy) for n = 1 and as tanh for n = 2, and unloads at k', async () => {
    for (const [n, curve] of [
      [1, (r) => 1 - Math.exp(-r)],
      [2, Math.tanh],
    ]) {
      const forces = forcesAlong(await shipped('bouc-wen.ts', { k: 4, uy: 0.5, n }), [0.1, 0.75, 0.65]);
      for (const [k, z] of [curve(0.2), curve(1.5), curve(1.5) - 0.2].entries()) expectNear(forces[k], 2 * z, 1e-8);
    }
  });

  test('the electrostatic gap pulls in at a third of the gap', async () => {
    const [k, area, gap] = [3, 1e-8, 2e-6];
    const voltage = Math.sqrt((8 * k * gap ** 3) / (27 * 8.8541878e-12 * area));
    const point = elementOf(await shipped('electrostatic-gap.ts', { area, gap, voltage })).trial({ u: -gap / 3 });
    expectNear(point.force, (k * gap) / 3, 1e-12);
    expectNear(point.stiffness, -k, 1e-4);
  });
});
