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

const freeMass = lineBody([2], [0]);

describe.each(ADAPTIVE)('%s', (method) => {
  it('catches a short pulse after a long quiet', async () => {
    const loads = [{ at: 'mass@1', dir: 'x', type: 'haversine', amplitude: 8e6, duration: 1e-6, start: 1000 }];
    const samples = sampled(await systemFrom({ bodies: { mass: freeMass }, loads }, { method }), [2000]);
    expect(samples[0].velocity[0]).toBeCloseTo(2, 4);
    expect(samples.transient.counters.steps).toBeLessThan(200);
  });

  it('catches a brief contact within a long step', async () => {
    // A throw under gravity is a parabola, so the steps grow without bound. Its top is a micrometre past a ceiling.
    const problem = {
      bodies: { mass: freeMass },
      gravity: [10, 0, 0],
      initial: { velocity: [-10] },
      interfaces: [toGround('mass@1', { type: 'penalty', k: 1e12, L: -5 + 1e-6 })],
    };
    const [end] = sampled(await systemFrom(problem, { method, tol: 1e-5 }), [1.5]);
    // The bounce cuts out the time that the mass would have spent above the ceiling.
    const arrival = Math.sqrt(2 * 10 * 1e-6);
    expect((end.velocity[0] - 5) / (2 * arrival)).toBeCloseTo(1, 1);
  });

  it('finds a contact that only a fast vibration reaches', async () => {
    // The slow mode alone stops short of the gap. The fast one, a hundredth of its size, closes it.
    const body = lineBody(
      [1, 1e-4],
      [
        [1 + 100, -100],
        [-100, 100],
      ],
    );
    const problem = {
      bodies: { body },
      initial: { displacement: [0, 0.01], velocity: [-1, -1] },
      outputs: [{ at: 'body@2', dir: 'x' }],
    };
    const free = sampled(await systemFrom(problem, { method }), [3]);
    const interfaces = [toGround('body@2', { type: 'penalty', k: 1e4, alpha: 0.05, L: -1.005 })];
    const stopped = sampled(await systemFrom({ ...problem, interfaces }, { method }), [3]);
    expect(free[0].work.interfaces).toHaveLength(0);
    expect(stopped[0].work.interfaces[0]).toBeGreaterThan(1e-4);
  });

  it('finds a brief stop within a long slide', async () => {
    // The velocity is a parabola that would dip just below zero, where the slider sticks instead until the load frees it.
    const problem = {
      bodies: { mass: lineBody([1], [0]) },
      initial: { velocity: [0.5 - 1e-3] },
      loads: [{ at: 'mass@1', dir: 'x', type: 'ramp', slope: 1 }],
      interfaces: [toGround('mass@1', { type: 'coulomb', mu: 1, vs: 1e-7, Fn: 1 })],
    };
    const [end] = sampled(await systemFrom(problem, { method, tol: 1e-4 }), [3]);
    expect(end.velocity[0]).toBeCloseTo(2, 4);
  });

  it('follows a slider that sticks after a long slide', async () => {
    const problem = {
      bodies: { mass: lineBody([1], [0]) },
      initial: { velocity: [1] },
      interfaces: [toGround('mass@1', { type: 'jenkins', k: 400, mu: 1, Fn: 2 })],
    };
    const samples = sampled(await systemFrom(problem, { method, tol: 1e-5 }), evenTimes(0.8, 80));
    const stuckFor = Math.asin(0.1) / 20;
    const speed = Math.sqrt(0.99);
    const stopsAt = stuckFor + speed / 2;
    expect(samples[80].displacement[0]).toBeCloseTo(speed ** 2 / 4 + 0.005 * Math.cos(20 * (0.8 - stopsAt)), 5);
    expect(ledgerResidual(samples)).toBeLessThan(1e-3);
  });

  it('names the time and the element when it cannot go on, and can still be read', async () => {
    const problem = {
      bodies: { mass: freeMass },
      initial: { velocity: [-1] },
      interfaces: [toGround('mass@1', { type: 'penalty', k: 1e14, L: -0.5 })],
    };
    const transient = startTransient(await systemFrom(problem, { method, dtmin: 1e-3 }));
    expect(() => sampled(undefined, [1], transient)).toThrow(/cannot go on at t = 0\.49.*penalty/);
    expect(transient.checkpoint().displacement[0]).toBeCloseTo(-transient.time, 10);
  });
});

describe.each(EVERY_METHOD)('%s across a jump in a boundary', (method) => {
  const body = lineBody(
    [
      [0.4, 0.2],
      [0.2, 1.4],
    ],
    [
      [9000, -9000],
      [-9000, 9000],
    ],
    [
      [3, -3],
      [-3, 3],
    ],
  );
  const outputs = [{ at: 'body@2', dir: 'x' }];

  it.each(['displacement', 'velocity'])('takes a step in %s as the limit of a fast smooth one', async (state) => {
    const run = async (signal, solver) => {
      const boundaries = [{ at: 'body@1', dir: 'x', state, amplitude: 0.01, start: 0.0105, ...signal }];
      return sampled(await systemFrom({ bodies: { body }, boundaries, outputs }, solver), evenTimes(0.1, 100));
    };
    const sudden = await run({ type: 'step' }, { method, tol: 1e-4 });
    const smooth = await run({ type: 'smooth-step', duration: 1e-6 }, { method: 'imex4', tol: 1e-9 });
    for (const quantity of ['displacement', 'velocity']) {
      expect(historyError(history(sudden, quantity), history(smooth, quantity))).toBeLessThan(1e-3);
    }
    expect(ledgerResidual(sudden)).toBeLessThan(5e-3);
  });

  it.each([
    { type: 'iwan', Fs: 40, Kt: 2e4, chi: -0.5, beta: 0.1 },
    { type: 'prony', k: 1e3, ki: [8e3], tau: [0.02] },
    { type: 'penalty', k: 5e3, c: 10, L: -0.002 },
  ])('takes $type along with it', async (law) => {
    const interfaces = [{ ...toGround('body@2', law), master: 'body@1' }];
    const run = async (signal, solver) => {
      const boundaries = [{ at: 'body@1', dir: 'x', amplitude: 0.01, start: 0.0105, ...signal }];
      const problem = { bodies: { body }, boundaries, interfaces, outputs };
      return sampled(await systemFrom(problem, solver), evenTimes(0.05, 50));
    };
    const sudden = await run({ type: 'step' }, { method, tol: 1e-5, dt: 2e-5 });
    const smooth = await run({ type: 'smooth-step', duration: 1e-6 }, { method: 'imex4', tol: 1e-9 });
    expect(runError(sudden, smooth)).toBeLessThan(1e-3);
    expect(ledgerResidual(sudden)).toBeLessThan(5e-3);
    // A dashpot's work along a jump has no limit, and is left out.
    if (!law.c) expect(sudden[50].work.interfaces[0] / smooth[50].work.interfaces[0]).toBeCloseTo(1, 2);
  });

  it.skipIf(['exponential', 'central'].includes(method))('counts the work that a viscoelastic body takes', async () => {
    const boundaries = [{ at: 'body@1', dir: 'x', type: 'step', amplitude: 0.01, start: 0.0105 }];
    const viscoelastic = [{ scale: 2, prony: [[1, 0.02]] }];
    const system = await systemFrom({ bodies: { body: { ...body, viscoelastic } }, boundaries }, { method });
    expect(ledgerResidual(sampled(system, evenTimes(0.05, 50)))).toBeLessThan(5e-3);
  });
});

it.each(['newmark', 'central'])('%s does not step over a pulse as long as its step', async (method) => {
  const loads = [{ at: 'mass@1', dir: 'x', type: 'haversine', amplitude: 400, duration: 0.01, start: 0.02 }];
  const [end] = sampled(await systemFrom({ bodies: { mass: freeMass }, loads }, { method, dt: 0.01 }), [0.1]);
  expect(end.velocity[0]).toBeCloseTo(1, 10);
});

describe('central', () => {
  const oscillator = { bodies: { mass: lineBody([1], [3e4]) }, initial: { velocity: [-1] } };

  it('refuses a step past its stability limit, with the contacts closed, and states the limit', async () => {
    const interfaces = [toGround('mass@1', { type: 'penalty', k: 1e4, L: -1 })];
    const system = await systemFrom({ ...oscillator, interfaces }, { method: 'central', dt: 0.0101 });
    expect(() => startTransient(system)).toThrow(/stability limit of 0\.01 /);
  });

  it('stops when a hardening contact lowers the limit', async () => {
    const interfaces = [toGround('mass@1', { type: 'hertz', E: 1e11, R: 0.01 })];
    const system = await systemFrom({ ...oscillator, interfaces }, { method: 'central', dt: 1e-3 });
    expect(() => sampled(system, [0.1])).toThrow(/hertz.* has stiffened/);
  });
});
