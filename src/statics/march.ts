import { DIRECTIONS } from '../body/body.js';
import { rigidMotions } from '../body/mass-properties.js';
import { dot, largestMagnitude, rowOf, times } from '../linalg/matrix.js';
import type { PlacedBody, System } from '../system/system.js';
import { listed } from '../wording.js';
import type { Equilibrium, Failure } from './equilibrium.js';

/** A step that fails is halved this many times. */
const MOST_CUTS = 8;

/** A failure, and the last value at which there was equilibrium. */
export interface Halt {
  readonly failure: Failure;
  readonly reached: number;
}

/** Takes a load or a position from one value to another, in shorter steps if need be, and commits each. */
export function march(
  equilibrium: Equilibrium,
  solveAt: (value: number) => Failure | undefined,
  from: number,
  to: number,
  cuts = MOST_CUTS,
): Halt | undefined {
  const failure = solveAt(to);
  if (!failure) {
    equilibrium.commit();
    return undefined;
  }
  if (cuts === 0 || from === to) return { failure, reached: from };
  const middle = (from + to) / 2;
  return march(equilibrium, solveAt, from, middle, cuts - 1) ?? march(equilibrium, solveAt, middle, to, cuts - 1);
}

/** Parts of a motion with less than this share of its kinetic energy are not worth naming. */
const MINOR = 1e-6;

/** The failure as a clause: `nothing holds body "lid" along -z`. */
export function describeFailure({ bodies }: System, failure: Failure): string {
  if ('culprit' in failure) return `no equilibrium was found, with the largest mismatch at ${failure.culprit}`;
  const moving = bodies.map((placed) => {
    const shape = failure.runaway.subarray(placed.first, placed.first + placed.body.M.rows);
    const force = times(placed.body.M, shape);
    return { placed, force, energy: dot(shape, force) };
  });
  const most = largestMagnitude(moving.map(({ energy }) => energy));
  const named = moving
    .filter(({ energy }) => energy > MINOR * most)
    .map(({ placed, force, energy }) => `body "${placed.name}" ${directionOf(placed, force, energy)}`);
  return `nothing holds ${listed(named, 4)}`;
}

/** The way that the net force points, or where there is none, the net moment. */
function directionOf({ body }: PlacedBody, force: Float64Array, energy: number): string {
  const motions = rigidMotions(body);
  const nets = DIRECTIONS.map((name, d) => {
    const motion = rowOf(motions, d);
    const net = dot(motion, force);
    return { name: `${net < 0 ? '-' : '+'}${name}`, share: net ** 2 / dot(motion, times(body.M, motion)) / energy };
  });
  const [forces, moments] = [nets.slice(0, 3), nets.slice(3)].map((part) =>
    part.filter(({ share }) => share > MINOR).map(({ name }) => name),
  );
  if (forces.length > 0) return `along ${forces.join(' and ')}`;
  return moments.length > 0 ? `from turning in ${moments.join(' and ')}` : 'in a mechanism of its own';
}
