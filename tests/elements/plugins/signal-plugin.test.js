import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadSignalPlugin } from '../../../src/elements/plugins/signal-plugin.js';
import { createMotion, createSignal } from '../../../src/signals/library.js';
import { expectNear } from '../../support/compare.js';
import { scratch } from '../../support/index.js';
import { shippedPlugin } from '../../support/laws.js';

async function signalOf(code, warn = () => {}) {
  const definition = await loadSignalPlugin(join(scratch({ 'pulse.ts': code }), 'pulse.ts'));
  return createSignal(definition, {}, { parameters: {}, warn });
}

test.each(['displacement', 'velocity', 'acceleration'])(
  'the decaying sine as a %s has its closed forms',
  async (state) => {
    const keys = { amplitude: 3, frequency: 5, decay: 0.1, start: 0.2 };
    const definition = await loadSignalPlugin(shippedPlugin('decaying-sine.ts'));
    const motion = await createMotion(definition, keys, { state }, { parameters: {}, warn: expect.unreachable });
    expect([motion.nextBreak(0), motion.timeScale(1)]).toEqual([0.2, 0.2]);

    // The signal is 3 Im exp(s τ). Its derivative of order n is 3 Im sⁿ exp(s τ), and an integral starts from rest.
    const [omega, tau] = [10 * Math.PI, 0.37];
    const [size, angle] = [omega * Math.hypot(0.1, 1), Math.atan2(1, -0.1)];
    const term = (n, at) => 3 * size ** n * Math.exp(-0.1 * omega * at) * Math.sin(omega * at + n * angle);
    const exact = (n) => term(n, tau) - (n < 0 ? term(n, 0) : 0) - (n < -1 ? tau * term(-1, 0) : 0);
    const found = new Float64Array(3);
    motion.evaluate(0.2 + tau, 0.2 + tau, found, 0);
    const integrations = ['displacement', 'velocity', 'acceleration'].indexOf(state);
    for (const [k, value] of found.entries()) expectNear(value, exact(k - integrations), 1e-7);
  },
);

test('a bare function is a signal, with a warning that it has no time scale', async () => {
  const warnings = [];
  const signal = await signalOf('export default (t: number) => 2 * t;', (message) => warnings.push(message));
  expect(signal.value(3, 3)).toBe(6);
  expect(warnings).toEqual([expect.stringContaining('pulse.ts gives no timeScale')]);
});

test('each side of a break is seen', async () => {
  const signal = await signalOf('export const create = () => ({ value: (t) => +(t >= 1), breaks: [1] });');
  expect([signal.value(1, 0.5), signal.value(1, 1.5), signal.nextBreak(0)]).toEqual([0, 1, 1]);
});

test.each([
  ['export default (t) => Math.sqrt(1 - t);', /pulse\.ts: the plug-in gave value = NaN at t = 2\./],
  ["export default () => {\n  throw new Error('no data'); };", /pulse\.ts:2: the plug-in threw at t = 2: no data/],
  ['export const create = () => ({ value: () => 0, timeScale: 0 });', /"timeScale" must be a number above 0/],
  ['export const create = () => ({ force() {} });', /"value" of what "create" returns must be a function/],
])('%s is named', async (code, message) => {
  await expect(signalOf(code).then((signal) => signal.value(2, 2))).rejects.toThrow(message);
});
