import { describe, expect, it } from 'vitest';
import { Findings } from '../../src/report/findings.js';
import { iwanOscillator, worstErrors } from '../analysis/signals.js';
import { grounded, massSystem, run } from './systems.js';

const spring = grounded('mass', { tangent1: { type: 'spring', k: 1e6, c: 10 } });
const sine = { at: 'mass', dir: 'x', type: 'sine', amplitude: 10, period: 0.0123, shift: 0 };

describe('a simulated ring-down', () => {
  it('of a struck Iwan oscillator gives the closed forms over two decades, at default settings', async () => {
    const joint = { Fs: 100, Kt: 1e6, chi: -0.5, beta: 0.3 };
    const response = await run(
      massSystem({
        loads: [{ at: 'mass', dir: 'x', type: 'haversine', amplitude: 60, duration: 1e-3, start: 0.05 }],
        interfaces: [grounded('mass', { tangent1: { type: 'iwan', ...joint } })],
        solver: { end: 1.2, segment: 0.4321, output_res: 5e-4 },
      }),
    );
    const findings = new Findings(response);
    expect(findings.freeFrom).toBeCloseTo(0.051, 12);
    const curve = findings.ringDown(0);
    const errors = worstErrors(curve, iwanOscillator(joint));
    expect(curve.amplitude[0] / curve.amplitude.at(-1)).toBeGreaterThan(100);
    expect(errors.frequency).toBeLessThan(0.005);
    expect(errors.damping).toBeLessThan(0.05);
  });

  it('is found under a constant load', async () => {
    const system = massSystem({ gravity: [9.81, 0, 0], interfaces: [spring], solver: { end: 0.3 } });
    const curve = new Findings(await run(system)).ringDown(0);
    expect(worstErrors(curve, { frequency: () => 500 / Math.PI, damping: () => 0.005 }).damping).toBeLessThan(0.02);
  });
});

it('finds no ring-down under a sine, whose steady amplitude the spectrum gives across uneven segments', async () => {
  const system = massSystem({
    loads: [sine],
    interfaces: [spring],
    solver: { end: 2, segment: 0.7777, output_res: 5e-4 },
  });
  const response = await run(system);
  expect(new Findings(response).ringDown(0).reason).toMatch(/drive the system to the end/);

  const steady = new Findings(response, { start: 1.4 });
  const omega = (2 * Math.PI) / sine.period;
  const amplitude = sine.amplitude / Math.hypot(1e6 - omega ** 2, 10 * omega);
  expect(Math.max(...steady.spectra(0).displacement) / amplitude).toBeCloseTo(1, 1);
  expect(steady.samplingWarnings()).toEqual([]);
  expect(() => new Findings(response, { start: 3 })).toThrow(/No sample lies between/);
});

it('warns where the samples are too far apart', async () => {
  const system = massSystem({ gravity: [9.81, 0, 0], interfaces: [spring], solver: { end: 0.5, output_res: 5e-3 } });
  const findings = new Findings(await run(system));
  expect(findings.samplingWarnings()).toEqual([expect.stringMatching(/too far apart .* mass@1 x/)]);
  expect(findings.ringDown(0).reason).toMatch(/alias of one near 160 Hz/);
});

it("gives a bounce on a linear stop the closed form's time, duration, force and impulse", async () => {
  const response = await run(
    massSystem({
      initial: { nodes: [{ at: 'mass', dir: 'x', displacement: 0.01, velocity: -2 }] },
      interfaces: [grounded('mass', { normal: { type: 'penalty', k: 1e6 } })],
      solver: { end: 0.02, output_res: 3e-5 },
    }),
  );
  const [impact, ...others] = new Findings(response).impacts();
  expect(others).toEqual([]);
  const expected = { time: 0.005, duration: Math.PI / 1000, peakForce: 2000, impulse: 4 };
  for (const [key, value] of Object.entries(expected)) expect(impact[key] / value).toBeCloseTo(1, 2);
});
