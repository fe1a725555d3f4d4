import { describe, expect, it } from 'vitest';
import { qsma } from '../../src/analysis/qsma/qsma.js';
import { ringDown } from '../../src/analysis/ring-down.js';
import { InputError } from '../../src/errors.js';
import { linearModes } from '../../src/statics/linear-modes.js';
import { restingPose } from '../../src/statics/preload.js';
import { tangentAt } from '../../src/statics/tangent.js';
import { expectNear } from '../support/compare.js';
import { caseText, hertzOf, onFloor } from '../support/statics.js';
import { systemOf } from '../support/systems.js';
import { evenTimes, sampled } from '../support/transients.js';

const [Fs, Kt, chi, beta] = [40, 3e5, -0.6, 0.3];
const JOINT = `Fs: ${Fs}, Kt: ${Kt}, chi: ${chi}, beta: ${beta}`;
const c = beta + (chi + 1) / (chi + 2);
const phi = (Fs * (1 + beta)) / (Kt * c);
const R = (Fs * (chi + 1)) / (c * phi ** (chi + 2));
const backbone = (u) => (u < phi ? Kt * u - (R * u ** (chi + 2)) / ((chi + 1) * (chi + 2)) : Fs);
const microslip = (u) => (4 * R * u ** (chi + 3)) / ((chi + 2) * (chi + 3));
const loopArea = (u) => (u < phi ? microslip(u) : microslip(phi) + 4 * Fs * (u - phi));

/** Compares with an oscillator's secant stiffness and energy lost in a cycle, both functions of amplitude. */
function expectOscillator(result, { mass = 1, secant, lost }, [frequencyTolerance, dampingTolerance]) {
  for (const [k, q] of result.amplitude.entries()) {
    const u = q / Math.sqrt(mass);
    const omega = Math.sqrt(secant(u) / mass);
    expectNear(result.frequency[k], hertzOf(omega), frequencyTolerance);
    const damping = lost(u, omega) / (2 * Math.PI * secant(u) * u * u);
    expect(Math.abs(result.damping[k] - damping), `at ${q}`).toBeLessThan(dampingTolerance * damping + 1e-10);
  }
}

describe('one Iwan oscillator', () => {
  const oscillator = (k, rest = '') =>
    systemOf(
      `bodies: {m: m.yaml}\ndamping: {type: proportional, alpha: 0.01, beta: 0}\n${rest}
interfaces: [{master: ground, slave: m/1, normal: [1, 0, 0], tangent: [0, 1, 0], elements: {normal: {type: iwan, ${JOINT}}}}]`,
      { files: { 'm.yaml': `{M: [4], K: [${k}], cbmap: [[1, 1]], nodes: {1: [0, 0, 0]}, nodesets: {1: [1]}}` } },
    );
  const closedForm = (k) => ({
    mass: 4,
    secant: (u) => k + backbone(u) / u,
    lost: (u, omega) => loopArea(u) + Math.PI * 0.04 * omega * u * u,
  });
  const range = { mode: 1, amplitude: [1e-8 * phi, 300 * phi], points: 12 };

  it.each([0, 1e5])('matches the closed forms from microslip to macroslip, beside a spring of %s', async (k) => {
    const result = qsma(await oscillator(k), range);
    expect(result.method).toBe('masing');
    expect([result.amplitude[0], result.amplitude[11]]).toEqual(range.amplitude);
    expectOscillator(result, closedForm(k), [1e-6, 1e-4]);
    expectNear(result.outputs[0].amplitude[3], result.amplitude[3] / 2, 1e-6);
  });

  it('gives the same from whole cycles', async () => {
    expectOscillator(qsma(await oscillator(0), { ...range, cycle: true }), closedForm(0), [1e-6, 3e-3]);
  });

  it.each(['true', '{friction: false}'])('gives the same about a preload: %s', async (preload) => {
    const system = await oscillator(
      1e5,
      `loads: [{at: m/1, dir: x, type: step, amplitude: 30}]\ninitial: {preload: ${preload}}`,
    );
    const result = qsma(system, { mode: 1, amplitude: [1e-4 * phi, 10 * phi], points: 6 });
    expect(result.method).toBe('cycle');
    expectNear(result.linear.frequency, hertzOf(Math.sqrt((Kt + 1e5) / 4)), 1e-12);
    expectOscillator(result, closedForm(1e5), [1e-5, 3e-3]);
  });
});

describe('other laws', () => {
  const slider = { secant: (u) => Math.min(100, 2 / u), lost: (u) => 8 * Math.max(u - 0.02, 0) };

  it("finds a slider's kink", async () => {
    const system = await onFloor('{normal: {type: jenkins, k: 100, mu: 1, Fn: 2}}');
    expectOscillator(qsma(system, { mode: 1, amplitude: [0.011, 3], points: 9 }), slider, [1e-5, 1e-3]);
  });

  it('takes the slip limit from the preload', async () => {
    const system = await onFloor(
      '{normal: {type: penalty, k: 1e5}, tangent1: {type: jenkins, k: 100, mu: 0.2, Fn: normal}}',
      'gravity: [0, 0, -10]\ninitial: {preload: true}',
    );
    expectOscillator(qsma(system, { mode: 1, amplitude: [0.011, 3], points: 9 }), slider, [1e-5, 1e-2]);
  });

  it('drives RIPP through cycles, whose small loops are 2^(χ+1) times those of iwan', async () => {
    const system = await onFloor(`{normal: {type: ripp, ${JOINT}, theta: 1, m: 1}}`);
    const { method, amplitude, damping } = qsma(system, { mode: 1, amplitude: [1e-7 * phi, 1e-6 * phi], points: 2 });
    expect(method).toBe('cycle');
    for (const [k, u] of amplitude.entries())
      expectNear(damping[k], (2 ** (chi + 1) * loopArea(u)) / (2 * Math.PI * Kt * u * u), 0.01);
  });

  it('loads a contact equally both ways, and finds no damping in it', async () => {
    const system = await onFloor('{normal: {type: penalty, k: 100}}', 'gravity: [0, 0, -10]\ninitial: {preload: true}');
    // Once it lifts off, the load is the weight, and the rest of the amplitude is flight.
    const flight = { secant: (u) => Math.min(100, 10 / u), lost: () => 0 };
    expectOscillator(qsma(system, { mode: 1, amplitude: [0.01, 0.4], points: 5 }), flight, [1e-4, 0]);
  });

  it('centres the loop against a hard stop', async () => {
    const system = await onFloor(
      '{normal: {type: penalty, k: 1e6}}}, {master: ground, slave: m/1, normal: [0, 0, 1], tangent: [1, 0, 0], ' +
        'elements: {normal: {type: spring, k: 100}}',
    );
    const inSeries = { secant: () => 2 / (1 / 100 + 1 / (1e6 + 100)), lost: () => 0 };
    expectOscillator(qsma(system, { mode: 1, amplitude: [1e-3, 1], points: 2 }), inSeries, [1e-4, 0]);
  });

  it('does not dent a contact that equal and opposite loads would leave elastic', async () => {
    const system = await onFloor(
      '{normal: {type: elastoplastic, E: 1e11, R: 5e-3, Y: 3e8, H: 85, w: 2.1, nu: 0.3}}',
      'gravity: [0, 0, -0.05]\ninitial: {preload: true}',
    );
    const flight = { secant: (u) => 0.05 / u, lost: () => 0 };
    expectOscillator(qsma(system, { mode: 1, amplitude: [1e-6, 1e-4], points: 2 }), flight, [1e-4, 0]);
  });

  it('says so where nothing clamps a contact', async () => {
    const system = await onFloor('{normal: {type: penalty, k: 100}}');
    expect(() => qsma(system, { mode: 1, amplitude: [1, 2] })).toThrow(
      /no stiffness .* add "initial: {preload: true}"/,
    );
  });

  it('adds the work of dashpots and of coulomb friction, with a caution', async () => {
    const warnings = [];
    const system = await onFloor(
      '{tangent1: {type: spring, k: 400, c: 0.2}}}, {master: ground, slave: m/1, normal: [1, 0, 0], tangent: [0, 1, 0], ' +
        'elements: {normal: {type: coulomb, mu: 0.1, Fn: 1, vs: 1e-6}}',
      'gravity: [0, 0, -10]',
    );
    const result = qsma(system, { mode: 1, amplitude: [0.01, 1], points: 3, warn: (text) => warnings.push(text) });
    expectOscillator(result, { secant: () => 400, lost: (u) => 0.4 * u + Math.PI * 0.2 * 20 * u * u }, [1e-9, 1e-6]);
    expect(warnings).toEqual([expect.stringMatching(/gravity .* left out/), expect.stringMatching(/never stick/)]);
  });
});

it('agrees with a ring-down of the first mode of the lap beam', async () => {
  const system = await systemOf(caseText('lap-ringdown').replace(/loads:\n.*\n/, ''));
  const first = linearModes(system, tangentAt(system, restingPose(system), true))[6];
  const velocity = first.shape().map((x) => x * 5e-4 * Math.sqrt(first.square));
  const samples = sampled({ ...system, initial: { ...system.initial, velocity } }, evenTimes(0.25, 1000));
  const decay = ringDown({ start: 0, step: 0.25 / 1000, values: Float64Array.from(samples, (s) => s.displacement[0]) });
  const { frequency, damping, outputs } = qsma(system, { mode: 1, amplitude: [2e-5, 6e-4], points: 25 });

  const tip = outputs[0].amplitude;
  expect(decay.amplitude[0] / decay.amplitude.at(-1)).toBeGreaterThan(2);
  for (const [k, amplitude] of decay.amplitude.entries()) {
    const above = tip.findIndex((each) => each > amplitude);
    const part = (amplitude - tip[above - 1]) / (tip[above] - tip[above - 1]);
    const between = (values) => values[above - 1] + part * (values[above] - values[above - 1]);
    expectNear(between(frequency), decay.frequency[k], 0.005);
    expectNear(between(damping), decay.damping[k], 0.1);
  }
});

it.each([
  [{ mode: 2 }, /no mode 2, since the system has 1 elastic mode/],
  [{ amplitude: [2, 1] }, /lower one first/],
  [{ points: 1 }, /from 2 to/],
])('refuses %j', async (options, message) => {
  const system = await onFloor('{normal: {type: spring, k: 1}}');
  const analyse = () => qsma(system, { mode: 1, amplitude: [1, 2], ...options });
  expect(analyse).toThrow(InputError);
  expect(analyse).toThrow(message);
});
