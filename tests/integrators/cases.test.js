import { describe, expect, it } from 'vitest';
import { loadSystem } from '../../src/system/load.js';
import { fixture } from '../support/index.js';
import { ADAPTIVE, expectedSamples, ledgerResidual, runError, sampled } from '../support/transients.js';

const SHORT = [
  'all-joints',
  'all-loads',
  'all-motions',
  'base-shock',
  'elastic-stop',
  'flicked-tip',
  'oblique-slide',
  'plastic-bounce',
  'skewed-frames',
];
/** The long cases, and how many of their samples are checked. */
const LONG = { 'lap-ringdown': 200, 'patch-contact': 240, 'stick-slip': 100, 'tip-impact': 100 };
/** Their expected histories are themselves good to 6e-4. */
const ROUGH = ['all-joints', 'oblique-slide'];

const cache = new Map();

async function measure(name, solver, count) {
  const system = await loadSystem(fixture(`cases/systems/${name}.yaml`), { solver, cache, warn() {} });
  const expected = expectedSamples(name, system).slice(0, count);
  const samples = sampled(
    system,
    expected.map(({ time }) => time),
  );
  return { error: runError(samples, expected), residual: ledgerResidual(samples), method: samples.transient.method };
}

describe.each(ADAPTIVE)('%s against an independent solver', (method) => {
  it.each(SHORT)('holds %s to 1e-2 by default, with the ledger closed to 0.5%%', async (name) => {
    const { error, residual } = await measure(name, { method });
    expect(error).toBeLessThan(1e-2);
    expect(residual).toBeLessThan(5e-3);
  });

  it.each(SHORT.filter((name) => !ROUGH.includes(name)))('holds %s to 2e-4 at a tolerance of 1e-5', async (name) => {
    expect((await measure(name, { method, tol: 1e-5 })).error).toBeLessThan(2e-4);
  });
});

describe('the fixed-step methods', () => {
  it.each(
    ['newmark', 'central'].flatMap((method) =>
      ['all-motions', 'base-shock', 'skewed-frames'].map((name) => [method, name]),
    ),
  )('%s holds %s with the step that it takes from the system', async (method, name) => {
    const { error, residual } = await measure(name, { method });
    expect(error).toBeLessThan(1e-2);
    expect(residual).toBeLessThan(5e-3);
  });
});

it.each(Object.entries(LONG))('auto holds the start of %s', async (name, count) => {
  const { error, residual, method } = await measure(name, {}, count);
  expect(method).toBe(name === 'patch-contact' ? 'imex4' : 'exponential');
  expect(error).toBeLessThan(1e-2);
  expect(residual).toBeLessThan(5e-3);
});
