import { InputError } from '../errors.js';
import { brief } from '../wording.js';
import type { Channels } from './channels.js';
import { closedStiffnesses, elasticFrequencies, highestFrequency } from './frequencies.js';
import type { Problem } from './stepper.js';

/** A second-order method loses (ω h)²/12 of a radian in each; this keeps the loss near `tol` over a hundred. */
const PHASE_STEP = Math.sqrt(12 / 100);
/** How many of the lowest modes, and of the first breaks, a default step takes account of. */
const MODES_RESOLVED = 3;
const BREAKS_EXAMINED = 100;

/** The user's `dt`, or one from the system. For an explicit method, it refuses one past the stability limit. */
export function fixedStep(problem: Problem, channels: Channels, explicit: boolean): number {
  const { equations } = problem;
  const { path, solver } = equations.system;
  const massless = equations.clusters.find((cluster) => cluster.massless > 0);
  if (explicit && massless) {
    throw new InputError(
      `${path}: the central method has a stability limit of zero, because body "${massless.bodies[0].name}" has massless ` +
        'coordinates. Use any other method.',
    );
  }
  const frequencies = elasticFrequencies(equations);
  const highest = massless
    ? (frequencies.at(-1) ?? 0)
    : highestFrequency(equations, channels, closedStiffnesses(channels));
  if (solver.dt !== undefined) {
    if (!explicit || solver.dt * highest <= 2) return solver.dt;
    throw new InputError(
      `${path}: dt = ${brief(solver.dt)} is past the central method's stability limit of ${brief(2 / highest, 4)} ` +
        `(2/ω for the highest frequency, ${brief(highest / (2 * Math.PI), 4)} Hz, with contacts closed and joints stuck). ` +
        'Lower dt, or use another method.',
    );
  }
  const resolved = Math.max(frequencies[MODES_RESOLVED - 1] ?? highest, (2 * Math.PI) / shortestTimeScale(problem));
  const dt = Math.min(1.5 / highest, (PHASE_STEP * Math.sqrt(solver.tol)) / resolved, solver.dtmax ?? Infinity);
  if (Number.isFinite(dt)) return dt;
  throw new InputError(`${path}: the system has no frequency to take a fixed step from. Give solver.dt, or --dt.`);
}

function shortestTimeScale({ drives, equations }: Problem): number {
  let shortest = Infinity;
  let time = equations.system.initial.time;
  for (let k = 0; k < BREAKS_EXAMINED && Number.isFinite(time); k++) {
    const next = drives.nextBreak(time);
    shortest = Math.min(
      shortest,
      drives.timeScale(Number.isFinite(next) ? 0.5 * (time + next) : time + Math.max(Math.abs(time), 1e-300)),
    );
    time = next;
  }
  return shortest;
}
