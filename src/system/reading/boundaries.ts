import type { YamlNode } from '../../formats/yaml.js';
import { type MotionSettings, type MotionState, STATES } from '../../signals/definition.js';
import { findJumps } from '../../signals/jumps.js';
import { checkSettings, createMotion } from '../../signals/library.js';
import type { ManualSignal } from '../../signals/manual.js';
import type { Motion } from '../../signals/signal.js';
import { brief } from '../../wording.js';
import type { Boundary } from '../system.js';
import { agree } from './agree.js';
import { type Context, warnAt } from './context.js';
import { BOUNDARY_KEYS } from './file-keys.js';
import { coordinateName, lacksDirection, ownCoordinate } from './node-rows.js';
import { directionNames, readTarget } from './places.js';
import { readSignalEntry, signalContext } from './signal-entry.js';

/** The times of a run. The end is Infinity where the system gives none. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

const JUMPS_NAMED = 5;
const PIECES_COMPARED = 1000;

export async function readBoundaries(entries: readonly YamlNode[], span: Span, context: Context): Promise<Boundary[]> {
  const boundaries: Boundary[] = [];
  const holders = new Map<number, string>();
  for (const [k, entry] of entries.entries()) {
    const boundary = await readBoundary(entry, k + 1, context);
    for (const coordinate of boundary.coordinates) {
      const holder = holders.get(coordinate);
      if (holder) {
        entry.refuse(
          `${coordinateName(context.bodies, coordinate)} is already set by ${holder}. A coordinate takes one boundary only.`,
        );
      }
      holders.set(coordinate, boundary.label);
    }
    for (const jump of describeJumps(boundary.motion, span)) warnAt(context, entry, `${boundary.label} ${jump}`);
    if (boundary.coordinates.length > 0) boundaries.push(boundary);
  }
  return boundaries;
}

/** The displacement and velocity of a boundary on leaving `time`. */
export function stateOf(motion: Motion | undefined, time: number): [displacement: number, velocity: number] {
  if (!motion) return [0, 0];
  const state = new Float64Array(3);
  const piece = Math.min(motion.nextBreak(time) - time, motion.timeScale(time));
  motion.evaluate(time, time + (Number.isFinite(piece) ? piece / 2 : 1 + Math.abs(time)), state, 0);
  return [state[0], state[1]];
}

/** Whether two boundaries have the same displacement in each of their first smooth pieces. */
export function moveAlike(one: Boundary, other: Boundary, { start, end }: Span): boolean {
  const motions = [one.motion, other.motion];
  const moving = motions.filter((motion) => motion !== undefined);
  for (let from = start, piece = 0; from < end && piece < PIECES_COMPARED; piece++) {
    const to = Math.min(end, ...moving.map((motion) => motion.nextBreak(from)));
    const length = Math.min(to - from, ...moving.map((motion) => motion.timeScale(from)));
    // The instant is off the middle, where whole waves vanish.
    const [a, b] = motions.map((motion) => stateOf(motion, from + 0.37 * (Number.isFinite(length) ? length : 1))[0]);
    if (!agree(a, b)) return false;
    from = to;
  }
  return true;
}

async function readBoundary(entry: YamlNode, number: number, context: Context): Promise<Boundary> {
  const state = readState(entry.peek('state'));
  const choice = await readSignalEntry(entry, { keys: BOUNDARY_KEYS, state }, context);
  const { definition, values } = choice;
  const settings = await readSettings(entry, state, choice, context);
  const isZero = definition.boundary?.number === 0 || definition.name === 'fixed';
  const isFixed = isZero && settings.x0 === 0 && settings.v0 === 0;
  const { place, directions, dir } = readTarget(entry, context.bodies);
  const where = `${place.text}, ${directionNames(directions)}`;
  if (isFixed && definition.name !== 'fixed') {
    context.off.push(`the motion of boundary ${number} (${where}), which holds it at zero`);
  }

  const coordinates: number[] = [];
  const absent: string[] = [];
  for (const node of place.nodes) {
    for (const direction of directions) {
      const coordinate = ownCoordinate(place, node, direction);
      if (coordinate >= 0) coordinates.push(coordinate);
      else absent.push(lacksDirection(place, node, direction));
    }
  }
  if (absent.length > 0 && !isFixed) dir.refuse(`${absent[0]}, so it cannot be moved there.`);
  if (absent.length > 0) warnAt(context, dir, `${absent[0]}, so there is nothing to fix there.`);
  if (isFixed) return { label: `boundary ${number} (${where}, fixed)`, coordinates };
  const motion = await entry.blame(() => createMotion(definition, values, settings, signalContext(entry, context)));
  return { label: `boundary ${number} (${where}, ${definition.name} ${state})`, coordinates, motion };
}

function readState(node: YamlNode | undefined): MotionState {
  if (!node) return 'displacement';
  const numbered = STATES.find((_, k) => k + 1 === node.literal());
  const word = numbered ?? node.word([...STATES, 'position']);
  return word === 'position' ? 'displacement' : word;
}

async function readSettings(
  entry: YamlNode,
  state: MotionState,
  choice: ManualSignal,
  { scope }: Context,
): Promise<MotionSettings> {
  const constants = { x0: choice.x0, v0: choice.v0 };
  for (const key of ['x0', 'v0'] as const) {
    const node = entry.peek(key);
    if (node && constants[key] !== undefined) {
      node.refuse(`"${key}" is given both by name and in "params". Remove one.`);
    }
    if (node) constants[key] = await scope.number(node);
  }
  return entry.blame(() => checkSettings({ state, ...constants }));
}

function describeJumps(motion: Motion | undefined, { start, end }: Span): string[] {
  const jumps = motion ? findJumps(motion, start, end, JUMPS_NAMED + 1) : [];
  return jumps.map(({ time, displacement, velocity }, k) => {
    if (k === JUMPS_NAMED) return `jumps again at t = ${brief(time)}, and perhaps later.`;
    const sizes = Object.entries({ displacement, velocity }).filter(([, size]) => size !== 0);
    const changes = sizes.map(([quantity, size]) => `by ${brief(size)} in ${quantity}`).join(' and ');
    return `jumps ${changes} at t = ${brief(time)}, which shocks every mode.`;
  });
}
