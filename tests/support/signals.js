import { InputError } from '../../src/errors.js';
import { createMotion, createSignal, findSignal } from '../../src/signals/library.js';

/** A context whose files are the given texts or bytes, and which collects its warnings. */
export function signalContext(files = {}, parameters = {}) {
  const warnings = [];
  const readFile = (path) => {
    if (!(path in files)) throw new InputError(`${path}: there is no such file.`);
    return { path, bytes: Buffer.from(files[path]) };
  };
  return { parameters, readFile, warnings, warn: (message) => warnings.push(message) };
}

/** From an entry as a system file has it. */
export const signalOf = ({ type, ...values }, context = signalContext()) =>
  createSignal(findSignal(type), values, context);

export const motionOf = ({ type, state, x0, v0, ...values }, context = signalContext()) =>
  createMotion(findSignal(type), values, { state, x0, v0 }, context);

export const valueAt = (signal, t) => signal.value(t, t);

/** [x, v, a]. */
export function stateAt(motion, t, within = t) {
  const state = new Float64Array(3);
  motion.evaluate(t, within, state, 0);
  return [...state];
}

export function breaksOf(schedule, from, to) {
  const breaks = [];
  for (let t = schedule.nextBreak(from); t <= to; t = schedule.nextBreak(t)) breaks.push(t);
  return breaks;
}

const GAUSS = [
  [-Math.sqrt(0.6), 5 / 18],
  [0, 8 / 18],
  [Math.sqrt(0.6), 5 / 18],
];

/** Integrates f(t, within) as an integrator would: with the longest steps that the schedule allows, and no error control. */
export function march(schedule, f, from, to, longest = Infinity) {
  let [integral, steps] = [0, 0];
  for (let t = from; t < to; steps++) {
    const end = Math.min(t + Math.min(schedule.timeScale(t) / 8, longest), schedule.nextBreak(t), to);
    if (!(end > t)) throw new Error(`no progress at ${t}`);
    const middle = (t + end) / 2;
    for (const [s, weight] of GAUSS) integral += weight * (end - t) * f(middle + (s * (end - t)) / 2, middle);
    t = end;
  }
  return { integral, steps };
}
