import { expect, it } from 'vitest';
import { whenLoadsEnd } from '../../src/simulation/response/loads-end.js';
import { loadSystem } from '../../src/system/load.js';
import { massSystem } from '../report/systems.js';

const on = (...signals) => signals.map((signal) => ({ at: 'mass', dir: 'x', ...signal }));
const pulse = { type: 'haversine', amplitude: 1, duration: 0.5, start: 1 };

it.each([
  ['no load', { initial: { time: 3 } }, 3],
  ['gravity', { gravity: [1, 0, 0] }, 0],
  ['a step', { loads: on({ type: 'step', amplitude: 1, start: 2 }) }, 2],
  ['two pulses', { loads: on({ ...pulse, start: 4 }, pulse) }, 4.5],
  ['a table that ends in zeros', { loads: on({ type: 'table', time: [0, 1, 2, 3, 9], value: [0, 5, 0, 0, 0] }) }, 2],
  ['a base shock', { boundaries: on({ ...pulse, state: 'acceleration' }) }, 1.5],
  ["a step in a base's velocity", { boundaries: on({ type: 'step', amplitude: 1, start: 2, state: 'velocity' }) }, 2],
  ['a ramp', { loads: on({ type: 'ramp', slope: 1 }) }, undefined],
  ['a sine', { loads: on(pulse, { type: 'smooth-sine', amplitude: 1, period: 1 }) }, undefined],
])('finds when the loads end: %s', async (_name, system, end) => {
  expect(whenLoadsEnd(await loadSystem(massSystem(system).path))).toBe(end);
});
