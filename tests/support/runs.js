import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runSystem } from '../../src/simulation/run.js';
import { loadSystem } from '../../src/system/load.js';
import { scratch } from './index.js';

/** A unit mass on a spring of 4π², so that its period is 1. Its base is a coordinate too. */
export const OSCILLATOR_YAML = `
M: [1, 1]
K: [[39.47841760435743, -39.47841760435743], [-39.47841760435743, 39.47841760435743]]
cbmap: [[1, 1], [2, 1]]
nodes: {1: [0, 0, 0], 2: [1, 0, 0]}
nodesets: {base: [1], mass: [2]}
`;

export const FREE_VIBRATION = `
bodies: {o: oscillator.yaml}
boundaries: [{at: o/base, dir: x, type: fixed}]
initial: {nodes: [{at: o/mass, dir: x, velocity: 1}]}
outputs: [{at: o/mass, dir: x}]
solver: {end: 1, segment: 0.25, output_res: 0.01, tol: 1e-6}
`;

/** It has all that a continuation must carry: memory, a contact, a load and a moving boundary. */
export const JOINTED = `
parameters: {Fs: 2, push: 3, stop: 500, shake: 0.01, zeta: 0.1}
bodies: {o: oscillator.yaml}
damping: {type: proportional, alpha: zeta, beta: 0}
boundaries: [{at: o/base, dir: x, type: smooth-sine, amplitude: shake, period: 0.7}]
loads: [{at: o/mass, dir: x, type: smooth-sine, amplitude: push, period: 0.43}]
interfaces:
  - {master: ground, slave: o/mass, normal: [1, 0, 0], tangent: [0, 1, 0], record: true,
     elements: {normal: {type: iwan, Fs: Fs, Kt: 100, chi: -0.5, beta: 0.3}}}
  - {master: ground, slave: o/mass, normal: [1, 0, 0], tangent: [0, 1, 0], record: true,
     elements: {normal: {type: penalty, k: stop, L: -0.02}}}
outputs: [{at: o/mass, dir: x}]
solver: {end: 1.2, segment: 0.3, output_res: 0.007}
`;

/** A scratch folder with `model.yaml`, and a way to run it into any of its subfolders. */
export function workspace(text, files = {}) {
  const folder = scratch({ 'oscillator.yaml': OSCILLATOR_YAML, 'model.yaml': text, ...files });
  const path = join(folder, 'model.yaml');
  const warnings = [];
  return {
    folder,
    path,
    warnings,
    segment: (out, number) => join(folder, out, `model-${number}-resp.nc`),
    names: (out) => readdirSync(join(folder, out)).sort(),
    /** Every file, hidden ones too, with its bytes. */
    contents: (out) =>
      Object.fromEntries(
        readdirSync(join(folder, out)).map((name) => [name, readFileSync(join(folder, out, name), 'hex')]),
      ),
    async run(out, { set, solver, file = 'model.yaml', ...options } = {}) {
      const system = await loadSystem(join(folder, file), { set, solver });
      return runSystem(system, { out: join(folder, out), warn: (message) => warnings.push(message), ...options });
    },
  };
}

/** Options that stop a run at its first pause, which follows its first step. */
export const stopAtOnce = () => ({ signal: AbortSignal.abort() });
