// Times a step through each kind of signal, and the reading of a table of a million rows.
// Usage: node bench/signals.js

import { fromSource } from './measure.js';

const { createMotion, findSignal } = fromSource("export * from './signals/library.ts';");

const STEPS = 200_000;
const STAGES = 6;

/** One second of a record in which every row is a corner. */
const record = (rows) =>
  Buffer.from(Array.from({ length: rows }, (_, k) => `${k / (rows - 1)},${Math.sin(k)}`).join('\n'));

const CASES = {
  sine: { type: 'sine', amplitude: 1, period: 0.01 },
  sweep: { type: 'sweep', amplitude: 1, f0: 50, base: 1, rate: 1 },
  expression: { type: 'expression', formula: 'exp(-3 * t) * sin(600 * t) * (t < 0.9)' },
  'table of 10 rows': { type: 'table', file: '10' },
  'table of 1,000,000 rows': { type: 'table', file: '1000000' },
};

function cpuSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** As an integrator does: each step ends at a break, asks for the schedule, and evaluates its stages. */
function takeSteps(motion) {
  const state = new Float64Array(3);
  for (let step = 0, t = 0; step < STEPS; step++) {
    const length = Math.min(1 / STEPS, motion.timeScale(t), motion.nextBreak(t) - t);
    for (let stage = 0; stage < STAGES; stage++)
      motion.evaluate(t + (stage * length) / STAGES, t + length / 2, state, 0);
    t += length;
  }
}

console.log(`| Acceleration | Set-up, s | A step of ${STAGES} stages, µs |\n|---|---|---|`);
for (const [name, { type, ...values }] of Object.entries(CASES)) {
  const bytes = values.file && record(Number(values.file));
  const context = { parameters: {}, warn: () => {}, readFile: (path) => ({ path, bytes }) };
  const started = cpuSeconds();
  const motion = await createMotion(findSignal(type), values, { state: 'acceleration' }, context);
  const setUp = cpuSeconds() - started;
  takeSteps(motion);
  const warm = cpuSeconds();
  takeSteps(motion);
  console.log(`| ${name} | ${setUp.toFixed(2)} | ${((1e6 * (cpuSeconds() - warm)) / STEPS).toFixed(2)} |`);
}
