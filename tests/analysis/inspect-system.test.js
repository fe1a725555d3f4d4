import { describe, expect, it } from 'vitest';
import { inspectSystem } from '../../src/analysis/inspect-system.js';
import { BLOCK, MASS, meshed, OSCILLATOR, systemOf } from '../support/systems.js';

const inspect = async (text, options) => inspectSystem(await systemOf(text, options));
const LAP = `bodies: {l: ${meshed('lap-left')}, r: ${meshed('lap-right')}}\n`;

describe('couplings', () => {
  it('say what joins what, and which body nothing holds', async () => {
    const { couplings, heldByNothing, warnings } =
      await inspect(`bodies: {o: ${OSCILLATOR}, m: ${MASS}, loose: ${MASS}, sprung: ${BLOCK}}
boundaries: [{at: o/base, dir: x, type: fixed}]
interfaces:
  - {master: m, slave: o/mass, normal: x, elements: {normal: {type: spring, k: 1}}}
  - {master: m, slave: loose, normal: x, elements: {normal: none}}`);
    expect(couplings.map(({ between }) => between)).toEqual([
      ['o', 'ground'],
      ['o', 'm'],
    ]);
    expect([heldByNothing, warnings]).toEqual([['loose'], [expect.stringContaining('"loose" is held by nothing')]]);
  });

  it('count the rigid motions that joints leave', async () => {
    // The joint's nodes lie on a line, so normal springs stop two of the twelve: parting, and turning across that line.
    const pressed = await inspect(
      `${LAP}interfaces: [{master: l/joint, slave: r/joint, normal: z, elements: {normal: {type: spring, k: 1}}}]`,
    );
    const tied = await inspect(`${LAP}ties: [{master: l/joint, slave: r/joint}]`);
    expect([pressed, tied].map(({ assemblies, warnings }) => [assemblies[0].freeMotions, warnings.length])).toEqual([
      [10, 1],
      [6, 0],
    ]);
  });
});

it.each([
  [0.25, { open: 1, smallestGap: 0.5, force: 0 }, 0],
  [0.75, { touching: 1, smallestGap: 0 }, 0],
  [1, { overlapping: 1, smallestGap: -0.25, force: 25 }, 1],
])('measures the gap of a contact with L = %d', async (L, contact, warnings) => {
  const found = await inspect(`bodies: {a: ${MASS}, b: {file: ${MASS}, offset: [0, 0, 1]}}
initial: {nodes: [{at: a, dir: z, displacement: 0.25}]}
interfaces: [{master: a, slave: b, normal: z, elements: {normal: {type: penalty, k: 100, L: ${L}}}}]`);
  expect([found.contacts, found.warnings.length]).toMatchObject([[contact], warnings]);
});

describe("a load's frequencies", () => {
  const rows = Array.from({ length: 2001 }, (_, k) => `${k / 2000},${Math.sin((2 * Math.PI * 60 * k) / 2000)}`);
  // One kept mode, at 100 Hz.
  const files = {
    'b.yaml': `M: [1, 1]\nK: [${(200 * Math.PI) ** 2}, 1]\ncbmap: [[0, 0], [1, 1]]`,
    't.csv': rows.join('\n'),
  };

  it.each([
    ['type: sine, amplitude: 1, period: 1 / 49', 49],
    ['type: smooth-sine, amplitude: 1, period: 1 / 49', 49],
    ['type: haversine, amplitude: 1, duration: 1 / 80, start: 0.5', 80],
    ['type: haversine, amplitude: 1, duration: 1 / 80, start: 5', 0],
    ['type: sweep, amplitude: 1, f0: 10, base: log(2), rate: 3', 80],
    ['type: step, amplitude: 1', 0],
    ['type: table, file: t.csv', 60],
  ])('with %s reach %i Hz', async (keys, frequency) => {
    const { excitations, warnings } = await inspect(
      `bodies: {b: b.yaml}\nloads: [{at: b, dir: x, ${keys}}]\nsolver: {end: 1}`,
      { files },
    );
    expect(Math.abs(excitations[0].frequency - frequency)).toBeLessThanOrEqual(0.2 * frequency);
    expect(warnings).toEqual(
      frequency > 50 ? [expect.stringContaining('past half of the highest kept mode of body "b", 100 Hz')] : [],
    );
  });
});

it('sums up a preloaded start in a few numbers', async () => {
  const { initial } = await inspect(`bodies: {o: ${OSCILLATOR}}\ninitial: {preload: true}`);
  expect(initial).toEqual({ time: 0, preload: { friction: true }, displacement: 0, velocity: 0 });
});
