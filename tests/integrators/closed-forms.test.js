import { describe, expect, it } from 'vitest';
import { startTransient } from '../../src/simulation/transient.js';
import {
  ADAPTIVE,
  EVERY_METHOD,
  evenTimes,
  history,
  historyError,
  ledgerResidual,
  lineBody,
  runError,
  sampled,
  systemFrom,
  toGround,
} from '../support/transients.js';

describe.each(ADAPTIVE)('%s', (method) => {
  it.each([
    ['critical', 20, (t) => t * Math.exp(-10 * t)],
    ['heavy', 101, (t) => (Math.exp(-t) - Math.exp(-100 * t)) / 99],
  ])('follows an oscillator with %s damping', async (_, c, exact) => {
    const problem = { bodies: { mass: lineBody([1], [100], [c]) }, initial: { velocity: [1] } };
    const samples = sampled(await systemFrom(problem, { method, tol: 1e-5 }), evenTimes(1, 50));
    expect(
      historyError(
        history(samples, 'displacement'),
        samples.map(({ time }) => exact(time)),
      ),
    ).toBeLessThan(2e-4);
    expect(ledgerResidual(samples)).toBeLessThan(5e-3);
  });

  it('keeps a thousand undamped cycles in phase', async () => {
    const problem = { bodies: { mass: lineBody([1], [4 * Math.PI ** 2]) }, initial: { displacement: [1] } };
    const [end] = sampled(await systemFrom(problem, { method }), [1000.25]);
    expect(Math.abs(end.displacement[0])).toBeLessThan(1e-2);
    expect(end.velocity[0] / (-2 * Math.PI)).toBeCloseTo(1, 2);
  });

  it('follows a small oscillator beside one with 1e10 times its energy', async () => {
    const problem = {
      bodies: { small: lineBody([1], [1e6]), large: lineBody([1], [100]) },
      initial: { velocity: [1e-4, 10] },
    };
    const samples = sampled(await systemFrom(problem, { method }), evenTimes(0.1, 100));
    expect(
      historyError(
        history(samples, 'velocity'),
        samples.map(({ time }) => 1e-4 * Math.cos(1000 * time)),
      ),
    ).toBeLessThan(1e-2);
  });

  it("records a joint's force on the right branch, where only a boundary moves it", async () => {
    const problem = {
      bodies: { mass: lineBody([1], [0]) },
      boundaries: [{ at: 'mass@1', dir: 'x', type: 'sine', amplitude: 0.01, period: 0.3 }],
      interfaces: [toGround('mass@1', { type: 'jenkins', k: 1000, mu: 1, Fn: 4 })],
    };
    const samples = sampled(await systemFrom(problem, { method }), evenTimes(0.9, 900));
    let [last, force] = [0, 0];
    const exact = samples.map(({ time }) => {
      const u = 0.01 * Math.sin((2 * Math.PI * time) / 0.3);
      [last, force] = [u, Math.max(-4, Math.min(4, force + 1000 * (u - last)))];
      return force;
    });
    expect(historyError(history(samples, 'elementForce'), exact)).toBeLessThan(1e-2);
  });

  it('sees a small vibration on a body that flies fast', async () => {
    const problem = {
      bodies: {
        pair: lineBody(
          [1, 1],
          [
            [5e3, -5e3],
            [-5e3, 5e3],
          ],
        ),
      },
      initial: { velocity: [1000.01, 999.99] },
    };
    const samples = sampled(await systemFrom(problem, { method }), evenTimes(1, 100));
    const stretch = samples.map(({ velocity }) => velocity[0] - velocity[1]);
    expect(
      historyError(
        stretch,
        samples.map(({ time }) => 0.02 * Math.cos(100 * time)),
      ),
    ).toBeLessThan(1e-2);
  });

  it('gives an Iwan joint its closed-form dissipation, down to a thousandth of the first amplitude', async () => {
    const [Fs, Kt, chi, beta] = [100, 1e6, -0.5, 0.3];
    const c = beta + (chi + 1) / (chi + 2);
    const R = (Fs * (chi + 1)) / (c * ((Fs * (1 + beta)) / (Kt * c)) ** (chi + 2));
    const problem = {
      bodies: { mass: lineBody([1], [1e6]) },
      initial: { velocity: [0.1] },
      interfaces: [toGround('mass@1', { type: 'iwan', Fs, Kt, chi, beta })],
    };
    const period = (2 * Math.PI) / Math.sqrt(2e6);
    const samples = sampled(await systemFrom(problem, { method }), evenTimes(540 * period, 4320));
    // Twice the mean kinetic energy of the twenty cycles about the given one, under Hann's window.
    const energyAt = (cycle) =>
      samples
        .slice(8 * cycle - 80, 8 * cycle + 80)
        .reduce((sum, { velocity: [v] }, k) => sum + (v * Math.sin((Math.PI * k) / 160)) ** 2, 0) / 80;
    // At these amplitudes the joint is all but a spring of Kt.
    const amplitudeAt = (cycle) => Math.sqrt(energyAt(cycle) / 1e6);
    expect(amplitudeAt(530)).toBeLessThan(1e-3 * (0.1 / Math.sqrt(2e6)));
    for (const first of [150, 490]) {
      const amplitudes = Array.from({ length: 20 }, (_, k) => amplitudeAt(first + 2 * k + 1));
      const expected = amplitudes.reduce((sum, A) => sum + (8 * R * A ** (chi + 3)) / ((chi + 2) * (chi + 3)), 0);
      expect(Math.abs((energyAt(first) - energyAt(first + 40)) / expected - 1)).toBeLessThan(0.03);
    }
  });
});

describe.each([...ADAPTIVE, 'newmark'])('%s with a massless node', (method) => {
  // A mass on a spring to the ground, and a second spring from it to a node of no mass.
  const body = lineBody(
    [2, 0],
    [
      [800, -600],
      [-600, 600],
    ],
  );
  const solver = { method, tol: 1e-5 };

  it('passes a load on it straight to the mass', async () => {
    const loads = [{ at: 'body@2', dir: 'x', type: 'sine', amplitude: 6, period: Math.PI / 2, shift: 0 }];
    const samples = sampled(await systemFrom({ bodies: { body }, loads }, solver), evenTimes(2, 100));
    const exact = samples.map(({ time: t }) => {
      const u = (6 / 168) * (Math.sin(4 * t) - 0.4 * Math.sin(10 * t));
      const v = (24 / 168) * (Math.cos(4 * t) - Math.cos(10 * t));
      return { displacement: [u, u + 0.01 * Math.sin(4 * t)], velocity: [v, v + 0.04 * Math.cos(4 * t)] };
    });
    expect(runError(samples, exact)).toBeLessThan(2e-4);
    expect(ledgerResidual(samples)).toBeLessThan(5e-3);
  });

  it('takes a step load on it', async () => {
    const loads = [{ at: 'body@2', dir: 'x', type: 'step', amplitude: 6, start: 0.105 }];
    const samples = sampled(await systemFrom({ bodies: { body }, loads }, solver), evenTimes(2, 100));
    const exact = samples.map(({ time }) => {
      const angle = 10 * Math.max(time - 0.105, 0);
      const [u, v] = [0.03 * (1 - Math.cos(angle)), 0.3 * Math.sin(angle)];
      return { displacement: [u, u + (angle > 0 ? 0.01 : 0)], velocity: [v, v] };
    });
    expect(runError(samples, exact)).toBeLessThan(method === 'newmark' ? 2e-3 : 2e-4);
    if (method !== 'newmark') expect(ledgerResidual(samples)).toBeLessThan(5e-3);
  });

  it('puts a contact on it in series with its spring', async () => {
    const initial = { nodes: [{ at: 'body@1', dir: 'x', velocity: -1 }] };
    const outputs = [{ at: 'body@1', dir: 'x' }];
    const run = async (own, node, k) => {
      const interfaces = [toGround(`body@${node}`, { type: 'penalty', k, L: -0.02 })];
      return sampled(
        await systemFrom({ bodies: { body: own }, initial, outputs, interfaces }, solver),
        evenTimes(2, 100),
      );
    };
    expect(runError(await run(body, 2, 1200), await run(lineBody([2], [200]), 1, 400))).toBeLessThan(
      method === 'newmark' ? 2e-3 : 2e-4,
    );
  });
});

it('central names the body whose massless coordinates it cannot take', async () => {
  const system = await systemFrom(
    {
      bodies: {
        arm: lineBody(
          [2, 0],
          [
            [800, -600],
            [-600, 600],
          ],
        ),
      },
    },
    { method: 'central' },
  );
  expect(() => startTransient(system)).toThrow(/"arm" has massless/);
});

describe('exponential, where damping couples the modes', () => {
  it.each([
    [
      'a rigid mode on a dashpot',
      lineBody(
        [1, 3],
        [
          [50, -50],
          [-50, 50],
        ],
        [
          [4, 0],
          [0, 0],
        ],
      ),
    ],
    [
      'two real eigenvalues that coincide',
      lineBody(
        [1, 1],
        [
          [2, -1],
          [-1, 1],
        ],
        [
          [3, -1],
          [-1, 1],
        ].map((row) => row.map((c) => 1.5 * c)),
      ),
    ],
    // (s² + s + 1)² is its characteristic polynomial.
    [
      'two complex modes that coincide',
      lineBody(
        [1, 1],
        [
          [2, -1],
          [-1, 1],
        ],
        [
          [2, 0],
          [0, 0],
        ],
      ),
    ],
    [
      'two rigid modes that one dashpot damps',
      lineBody(
        [1, 3],
        [0, 0],
        [
          [2, 1],
          [1, 0.5],
        ],
      ),
    ],
    [
      'a rigid mode with slight damping that couples it to a vibration',
      lineBody(
        [1, 2],
        [
          [400, -400],
          [-400, 400],
        ],
        [1e-3, 0],
      ),
    ],
    [
      'very unequal damping',
      lineBody(
        [1, 1, 1],
        [
          [9, -4, 0],
          [-4, 8, -4],
          [0, -4, 4],
        ],
        [1e4, 0, 1e-3],
      ),
    ],
  ])('agrees with IMEX for %s', async (_, body) => {
    const problem = {
      bodies: { body },
      initial: { nodes: [{ at: 'body@2', dir: 'x', velocity: 1 }] },
      loads: [{ at: 'body@1', dir: 'x', type: 'haversine', amplitude: 3, duration: 2, start: 1 }],
    };
    const run = async (method, tol) => sampled(await systemFrom(problem, { method, tol }), evenTimes(10, 100));
    const samples = await run('exponential', 1e-5);
    expect(runError(samples, await run('imex5', 1e-9))).toBeLessThan(2e-4);
    expect(ledgerResidual(samples)).toBeLessThan(5e-3);
  });
});

it.each(EVERY_METHOD)('%s books a dashpot to its interface, on a moving base', async (method) => {
  const problem = {
    bodies: { base: lineBody([1], [0]), mass: lineBody([2], [0]) },
    boundaries: [{ at: 'base@1', dir: 'x', type: 'smooth-sine', amplitude: 0.1, period: 0.5 }],
    interfaces: [{ ...toGround('mass@1', { type: 'spring', k: 200, c: 3 }), master: 'base@1' }],
  };
  const samples = sampled(await systemFrom(problem, { method, tol: 1e-4 }), evenTimes(2, 2000));
  const dissipated = samples.reduce(
    (sum, { elementVelocity: [v] }, k) => sum + (k % 2000 ? 1 : 0.5) * 3 * v * v * 1e-3,
    0,
  );
  const { work, elementDisplacement } = samples[2000];
  expect(work.interfaces[0] / (dissipated + 100 * elementDisplacement[0] ** 2)).toBeCloseTo(1, 2);
  expect(work.damping).toBe(0);
  expect(ledgerResidual(samples)).toBeLessThan(5e-3);
});

it.each(ADAPTIVE)('%s follows a dashpot on a massless node', async (method) => {
  const K = [
    [3e3, -1e3],
    [-1e3, 1e3],
  ];
  const run = async (mass, solver) => {
    const problem = {
      bodies: { body: lineBody([mass, 2], K) },
      initial: { displacement: [0, 0.03] },
      interfaces: [toGround('body@1', { type: 'spring', c: 40 })],
      outputs: [{ at: 'body@2', dir: 'x' }],
    };
    return sampled(await systemFrom(problem, solver), evenTimes(1, 100));
  };
  expect(runError(await run(0, { method }), await run(1e-6, { method: 'imex5', tol: 1e-6 }))).toBeLessThan(2e-3);
});
