import { expect, it } from 'vitest';
import { modelSection } from '../../src/report/model-section.js';
import { describeGeometry } from '../../src/system/geometry.js';
import { loadSystem } from '../../src/system/load.js';
import { fixture } from '../support/index.js';

it("draws the bolted patch's nodesets, its frame, and bolt loads that oppose each other", async () => {
  const system = await loadSystem(fixture('cases/systems/patch-contact.yaml'));
  const [{ layers }] = modelSection(describeGeometry(system)).blocks;
  const inGroup = (name) => layers.filter(({ group }) => group === name);

  const sets = [...inGroup('Body left'), ...inGroup('Body right')].filter(({ marker }) => marker === 'dot');
  expect(sets.map(({ points }) => points.length)).toEqual([33, 3, 1, 1, 33, 3, 1, 1]);
  expect(new Set(sets.map(({ colour }) => colour)).size).toBe(8);

  const [joint] = inGroup('Interfaces');
  expect(joint.lines).toHaveLength(33);
  expect(joint.arrows[0]).toMatchObject({ label: 'n', direction: [0, 0, 1] });

  const [lower, upper] = inGroup('Loads').map(({ arrows }) => arrows[0]);
  expect(upper.at[2]).toBeGreaterThan(lower.at[2]);
  expect([lower.direction[2], upper.direction[2]]).toEqual([1, -1]);
});
