import { readFileSync } from 'node:fs';
import { startTransient } from '../../src/simulation/transient.js';
import { fixture } from './index.js';
import { systemOf } from './systems.js';

export const ADAPTIVE = ['imex4', 'imex5', 'exponential'];
export const EVERY_METHOD = [...ADAPTIVE, 'newmark', 'central'];

/** A body of point masses and springs along x, with nodes 1, 2, … */
export const lineBody = (M, K, C) => ({
  M,
  K,
  C,
  cbmap: M.map((_, i) => [i + 1, 1]),
  nodes: Object.fromEntries(M.map((_, i) => [i + 1, [0, 0, 0]])),
});

/** A law between the ground and a place, along x. */
export const toGround = (slave, normal) => ({
  master: 'ground',
  slave,
  normal: [1, 0, 0],
  tangent: [0, 1, 0],
  record: true,
  elements: { normal },
});

/** The system that plain data describes. A body is its YAML's data, and `placed` adds keys to its entry. */
export function systemFrom({ bodies, placed = {}, ...rest }, solver = {}) {
  const names = Object.keys(bodies);
  const entries = Object.fromEntries(names.map((name) => [name, { file: `${name}.yaml`, ...placed[name] }]));
  const files = Object.fromEntries(names.map((name) => [`${name}.yaml`, JSON.stringify(bodies[name])]));
  return systemOf(JSON.stringify({ bodies: entries, ...rest, solver }), { files });
}

/** Runs to the last of the times, and gives a sample at each, with the transient. */
export function sampled(system, times, transient = startTransient(system)) {
  const samples = times.map((time) => {
    while (transient.time < time) transient.advance(times.at(-1));
    const sample = transient.newSample();
    transient.read(time, sample);
    return { time, ...sample };
  });
  return Object.assign(samples, { transient });
}

export const evenTimes = (end, count) => Array.from({ length: count + 1 }, (_, k) => (end * k) / count);

export const history = (samples, quantity, output = 0) => samples.map((sample) => sample[quantity][output]);

/** The RMS difference over the expected history's standard deviation. */
export function historyError(got, expected) {
  const mean = expected.reduce((sum, value) => sum + value, 0) / expected.length;
  const squares = (values) => values.reduce((sum, value) => sum + value * value, 0);
  return Math.sqrt(
    squares(got.map((value, k) => value - expected[k])) / squares(expected.map((value) => value - mean)),
  );
}

/** The worst error of every output's displacement and velocity against another run's. */
export function runError(got, expected) {
  const errors = ['displacement', 'velocity'].flatMap((quantity) =>
    Array.from(expected[0][quantity], (_, k) =>
      historyError(history(got, quantity, k), history(expected, quantity, k)),
    ),
  );
  return Math.max(...errors);
}

/** The ledger's largest residual over its largest term. */
export function ledgerResidual(samples) {
  const start = samples[0].kinetic + samples[0].strain;
  const terms = samples.map(({ kinetic, strain, work }) => [
    kinetic,
    strain,
    work.damping,
    work.interfaces.reduce((sum, taken) => sum + taken, 0),
    -work.external,
  ]);
  const residuals = terms.map((row) => Math.abs(row.reduce((sum, term) => sum + term, -start)));
  return Math.max(...residuals) / Math.max(...terms.flat().map(Math.abs));
}

/** A reference case's expected histories, as samples in the order of the system's outputs. */
export function expectedSamples(name, { outputs }) {
  const [header, ...rows] = readFileSync(fixture(`cases/expected/${name}.csv`), 'utf8')
    .trim()
    .split('\n');
  const columns = header.trim().split(',');
  const of = (row, kind) =>
    outputs.map(({ body, node, direction }) => row[columns.indexOf(`${kind}:${body}:${node}:${direction}`)]);
  return rows
    .map((row) => row.split(',').map(Number))
    .map((row) => ({ time: row[0], displacement: of(row, 'Disp'), velocity: of(row, 'Vel') }));
}
