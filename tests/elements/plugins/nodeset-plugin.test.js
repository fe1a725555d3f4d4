import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadNodesetPlugin } from '../../../src/elements/plugins/nodeset-plugin.js';
import { expectNear } from '../../support/compare.js';
import { scratch } from '../../support/index.js';
import { shippedPlugin } from '../../support/laws.js';

const list = (...values) => Float64Array.from(values);
const twoNodes = { masterMap: [[1, 5, 1]], slaveMap: [[2, 9, 1]], xm: list(0), xs: list(2) };

async function withFields(fields) {
  const folder = scratch({ 'force.ts': `export default { create: () => ({\n${fields} }) };` });
  return (await loadNodesetPlugin(join(folder, 'force.ts'))).create({}, twoNodes).force;
}

function evaluate(force, u, v, memory = [...force.initialMemory]) {
  const [forces, byU, byV] = [u.length, u.length ** 2, u.length ** 2].map((size) => new Float64Array(size));
  force.force(0.5, u, v, memory, forces);
  force.derivatives(0.5, u, v, memory, byU, byV);
  return { forces: [...forces], byU, byV };
}

describe('the lanyard', async () => {
  const [masterMap, slaveMap] = [1, 2].map((body) => [1, 2, 3].map((direction) => [body, 1, direction]));
  const nodesets = { masterMap, slaveMap, xm: list(1, 1, 1), xs: list(1, 1, 5) };
  const { force } = (await loadNodesetPlugin(shippedPlugin('lanyard.ts'))).create({ k: 10, length: 4.5 }, nodesets);
  const still = new Float64Array(6);

  test('does nothing while slack', () => {
    expect(evaluate(force, still, still).forces).toEqual([0, 0, 0, 0, 0, 0]);
  });

  test('pulls along its line, with the stiffness of a taut string', () => {
    const { forces, byU } = evaluate(force, list(-1, 0, 0, 2, 0, 0), still);
    expect(forces).toEqual([3, 0, 4, -3, -0, -4]);
    const line = [0.6, 0, 0.8];
    for (const [index, slope] of byU.entries()) {
      const [i, j] = [Math.floor(index / 6), index % 6];
      const stiffness = 9 * line[i % 3] * line[j % 3] + (i % 3 === j % 3 ? 1 : 0);
      expectNear(slope, i < 3 === j < 3 ? -stiffness : stiffness, 1e-6, 10);
    }
  });
});

test('memory changes only on commit, and the motion never', async () => {
  const force = await withFields(
    'initialMemory: [0], force({ t, us, Fm }, m) { m[0] += us[0] * t; Fm[0] = m[0]; us[0] = 99; }',
  );
  const [u, memory] = [list(0, 4), [0]];
  expect([evaluate(force, u, u, memory).forces, memory]).toEqual([[2, 0], [0]]);
  force.commit(0.5, u, u, memory);
  expect([memory, [...u]]).toEqual([[2], [0, 4]]);
});

test('derivatives in velocity come from differences, unless the plug-in gives its own', async () => {
  const dashpot = 'force({ vm, vs, Fm }) { Fm[0] = 3 * (vs[0] - vm[0]); }';
  const { byV } = evaluate(await withFields(dashpot), list(0, 0), list(1, 2));
  for (const [k, slope] of [-3, 3, 0, 0].entries()) expectNear(byV[k], slope, 1e-7, 1);
  const own = await withFields(`${dashpot}, derivatives(_s, _m, _byU, byV) { byV[1] = 8; }`);
  expect([...evaluate(own, list(0, 0), list(1, 2)).byV]).toEqual([0, 8, 0, 0]);
});

test.each([
  [
    "force() { throw new Error('snapped'); }",
    /force\.ts:2: the plug-in threw at t = 0\.5, with um = \[1\], us = \[2\].*snapped/,
  ],
  ['force({ Fs }) { Fs[0] = 0 / 0; }', /gave Fs\[0\] = NaN at t = 0\.5/],
  ['force(state) { state.Fm = [1]; }', /read only property 'Fm'/],
  ['force: () => [1, 2]', /should fill Fm and Fs/],
  ['n: 0, force({ Fm }) { Fm[0] = this.n++; }', /two different forces/],
])('%s is named', async (fields, message) => {
  const force = await withFields(fields);
  expect(() => force.commit(0.5, list(1, 2), list(0, 0), [])).toThrow(message);
});
