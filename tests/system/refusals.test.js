import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { InputError } from '../../src/errors.js';
import { fixture, root } from '../support/index.js';
import { BLOCK, meshed, OSCILLATOR, systemOf } from '../support/systems.js';

const BODIES = `bodies: {o: ${OSCILLATOR}, a: ${BLOCK}, b: ${BLOCK}, lap: ${meshed('lap-left')}}\n`;
const load = (keys) => `loads: [{${keys}}]`;
const joint = (keys) => `interfaces: [{master: a, slave: b, ${keys}}]`;
const laws = (slots) => joint(`normal: z, tangent: x, elements: {${slots}}`);
const STEP = 'type: step, amplitude: 1';

// Each is the second line of a file, with » where the refusal must point, and a part of its message.
const WRONG_FORM = [
  ['»load: []', 'unknown key "load" in the file. Did you mean "loads"?'],
  ['version: »2', 'format version 2'],
  ['gravity: »[0, -9.81]', 'must have 3 numbers'],
  ['gravity: »[0, 0, -9,81]', '"-9,81" has a comma in it'],
  ['damping: {type: »rayleigh}', 'The choices are body, none, proportional, modal'],
  ['solver: {tol: »0}', '"tol" must be a number of at least 1e-14'],
  ['solver: {method: »rk4}', 'one of auto'],
  ['solver: {end: »1,5}', '"1,5" has a comma in it'],
  [load(`at: o/mass, dir: »w, ${STEP}`), 'dir must be x, y, z'],
  [load(`at: o/mass, dir: »[x, x], ${STEP}`), 'one direction twice'],
  ['loads: [»{at: o/mass, type: step, amplitude: 1}]', 'needs the key "dir"'],
  ['loads: [»{at: o/mass, dir: x, type: haversine, amplitude: 1}]', '"duration" is missing'],
  ['loads: [»{at: o/mass, dir: x}]', 'needs a "type"'],
  [load('at: o/mass, dir: x, type: »haversin'), 'Did you mean "haversine"?'],
  [load('at: o/mass, dir: x, type: »42'), 'there is no load function 42'],
  [load(`at: o/mass, dir: x, ${STEP}, »state: velocity`), 'unknown key "state"'],
  [laws('normal: {type: penalty, k: »-1}'), '"k" must be'],
  [laws('normal: {type: penalty, k: 1, »gap: 1}'), 'unknown key "gap"'],
  [laws('»tangent: {type: spring, k: 1}'), 'Did you mean "tangent1"?'],
  ['interfaces: [»{master: a, slave: b, elements: {normal: {type: spring, k: 1}}}]', 'needs the key "normal"'],
];

const WRONG_MEANING = [
  ['parameters: {p: »q, q: p + 1}', 'depend on one another: p, q, p'],
  ['solver: {end: »2 * T}', '"T"'],
  ['solver: {end: »process.exit(1)}', 'process'],
  ['solver: {end: »0}', 'must be after the start'],
  ['solver: {dtmin: »2, dtmax: 1}', 'must not exceed'],
  ['damping: {type: modal, alpha: »1}', 'has no key "alpha"'],
  ['damping: {ratio: »-0.1}', 'must not be negative'],
  ['damping: {ratios: »[0, 0, 0, 0, 0, 0, 0, 0.1]}', 'modes 8 and 9 have the same frequency'],
  [
    load(`at: »lap/tpi, dir: z, ${STEP}`),
    'body "lap" has no nodeset "tpi". Did you mean "tip"? It has: 10 (joint), 21 (tip), 22 (tip2).',
  ],
  [load(`at: »lab/tip, dir: z, ${STEP}`), 'Did you mean "lap"?'],
  [load(`at: »o@5, dir: x, ${STEP}`), 'has no node 5'],
  [load(`at: o/mass, dir: »y, ${STEP}`), 'node 2 of body "o" has no direction y (it has x)'],
  [load('at: o/mass, dir: x, type: 2, params: »[1, 2]'), 'takes 3 values'],
  [load('at: o/mass, dir: x, plugin: »none.ts'), 'no such file'],
  ['outputs: [{at: o/mass, dir: »rz}]', 'no such output'],
  ['boundaries: [{at: o, dir: x, type: fixed}, »{at: o/base, dir: x, type: fixed}]', 'already set by boundary 1'],
  ['boundaries: [{at: »lap/tip, dir: x, type: fixed}]', 'not a boundary node'],
  [`boundaries: [{at: o/base, dir: x, ${STEP}, v0: »1}]`, 'v0 has no effect'],
  [
    `boundaries: [{at: a, dir: x, ${STEP}, start: 1}, {at: b, dir: x, type: fixed}]\nties: [»{master: a, slave: b}]`,
    'move differently',
  ],
  ['initial: {velocity: »[1, 2]}', 'must have 64 numbers'],
  ['initial: {from: a.nc, preload: »true}', 'cannot go with it'],
  ['initial: {nodes: [{at: o, dir: »z, velocity: 1}]}', 'no direction z'],
  ['ties: [»{master: ground, slave: ground}]', 'both ground'],
  [joint('normal: z, tangent: »[0, 0, 2], elements: {tangent1: {type: spring, k: 1}}'), 'parallel'],
  [joint('normal: »[0, 0, 0], elements: {normal: {type: spring, k: 1}}'), 'needs a length'],
  [laws('tangent1: {type: coulomb, mu: 1, vs: 1, Fn: »normal}'), 'the interface has none'],
  [laws('plane: {type: »spring, k: 1}'), 'cannot take the plane slot'],
  [laws('plane: {type: 10, params: [1, 1, 1]}, tangent1: »{type: spring, k: 1}'), 'plane already acts'],
];

const schemaOf = (name) =>
  new Ajv({ strictRequired: false, strictTypes: false }).compile(
    JSON.parse(readFileSync(join(root, `dist/${name}.schema.json`))),
  );

it.each([...WRONG_FORM, ...WRONG_MEANING])('refuses %s', async (marked, message) => {
  const before = (BODIES + marked).split('»')[0].split('\n');
  const error = await systemOf(BODIES + marked.replace('»', '')).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(`s.yaml:${before.length}:${before.at(-1).length + 1}: `);
  expect(error.message).toContain(message);
});

it.each([
  ['', 'this is not a system file'],
  ['M: [1]\nK: [1]', 'this is a body, not a system'],
  ['bodies: {a: gone.nc}', /s\.yaml:1:13: .*gone\.nc: there is no such file/],
  [`bodies: {a/b: ${BLOCK}}`, 'cannot name a body'],
  [`bodies: {a: {file: ${BLOCK}, rotate: [0, 0, 90]}}`, '{axis: z, angle: 90}'],
  [
    `bodies: {${Array.from({ length: 201 }, (_, k) => `b${k}: ${meshed('lap-left')}`)}}`,
    'bodies reaches 10050 coordinates',
  ],
])('refuses the whole file %#', async (text, message) => {
  await expect(systemOf(text)).rejects.toThrow(message);
});

describe('the JSON Schemas', () => {
  const filesIn = (...folders) =>
    folders.flatMap((folder) =>
      readdirSync(join(root, folder))
        .filter((name) => name.endsWith('.yaml'))
        .map((name) => join(root, folder, name)),
    );
  const rejected = (isValid, files) =>
    files.filter((file) => !isValid(parse(readFileSync(file, 'utf8'), { merge: true })));

  it('pass every example and reference system, and no file of the wrong form', () => {
    const isValid = schemaOf('system');
    const passes = ([marked]) => isValid(parse(BODIES + marked.replace('»', '')));
    expect(rejected(isValid, filesIn('tests/fixtures/cases/systems', 'systems', 'template/systems'))).toEqual([]);
    expect(WRONG_FORM.filter(passes)).toEqual([]);
    expect(WRONG_MEANING.filter((entry) => !passes(entry))).toEqual([]);
  });

  it('pass every typed body, and not one with a wrong key or map', () => {
    const isValid = schemaOf('body');
    const block = parse(readFileSync(fixture('cases/bodies/block.yaml'), 'utf8'));
    expect(rejected(isValid, filesIn('tests/fixtures/cases/bodies', 'bodies', 'template/bodies'))).toEqual([]);
    expect([{ ...block, mass: 1 }, { ...block, cbmap: [[1]] }, { M: [1] }].filter((body) => isValid(body))).toEqual([]);
  });
});
