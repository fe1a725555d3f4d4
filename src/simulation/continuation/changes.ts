import type { Memory } from '../../elements/law.js';
import { largestMagnitude } from '../../linalg/matrix.js';
import { rowTimes } from '../../system/rows.js';
import type { Boundary, Row, System } from '../../system/system.js';
import { brief } from '../../wording.js';
import type { Response } from '../response/response.js';
import type { Checkpoint } from '../state.js';
import {
  type BodyFingerprint,
  digestExcitation,
  type ElementFingerprint,
  type SystemFingerprint,
} from './fingerprint.js';

/** How a system differs from the one that wrote a response. Each entry is a phrase for the user. */
export interface Changes {
  /** What keeps the saved state from carrying over. */
  readonly obstacles: string[];
  /** Changes to the structure, with which the saved state still has its meaning. */
  readonly structure: string[];
  /** Changes to what drives the structure, and to how it is solved. */
  readonly conditions: string[];
}

/** A constraint is met if the state misses it by less than this part of the motion. */
const CONSTRAINT_TOLERANCE = 1e-8;

export function findChanges(system: System, now: SystemFingerprint, earlier: Response): Changes {
  const changes: Changes = { obstacles: [], structure: [], conditions: [] };
  const then = earlier.fingerprint;
  compareBodies(now.bodies, then.bodies, changes);
  // With other coordinates, every element would differ too, and the state could not be checked.
  if (changes.obstacles.length > 0) return changes;
  compareElements(system, now.elements, earlier, changes);
  if (now.constraints !== then.constraints) changes.structure.push('the boundaries or the ties have changed');
  changes.obstacles.push(...unmetConstraints(system, earlier.checkpoint));
  if (digestExcitation(system, earlier.startTime, earlier.checkpoint.time) !== then.excitation) {
    changes.conditions.push('the loads or the prescribed motions have changed');
  }
  const { output_res = earlier.outputRes } = system.solver;
  changes.conditions.push(...changedKeys({ output_res }, { output_res: earlier.outputRes }));
  if (now.initial !== then.initial) changes.conditions.push('the initial state has changed, and is not used');
  changes.conditions.push(
    ...changedKeys(now.solver, then.solver),
    ...changedKeys(system.parameters, earlier.parameters),
  );
  return changes;
}

/** The saved state with its memories in the order of the system's elements. There must be no obstacles. */
export function carryOver(now: SystemFingerprint, { fingerprint, checkpoint }: Response, changes: Changes): Checkpoint {
  const sameOrder = now.elements.every(({ place }, k) => place === fingerprint.elements[k]?.place);
  if (sameOrder && changes.structure.length === 0) return checkpoint;
  const indices = new Map(fingerprint.elements.map(({ place }, k) => [place, k]));
  const saved = now.elements.map(({ place }) => indices.get(place) ?? -1);
  const memory = saved.map((k): Memory => checkpoint.memory[k] ?? []);
  const { origins: before } = checkpoint;
  const origins =
    before && Float64Array.from(saved.flatMap((k) => (k < 0 ? [0, 0] : [before[2 * k], before[2 * k + 1]])));
  return { ...checkpoint, memory, origins, solver: undefined };
}

function compareBodies(now: readonly BodyFingerprint[], then: readonly BodyFingerprint[], changes: Changes): void {
  if (now.length !== then.length) {
    const names = (bodies: readonly BodyFingerprint[]): string => bodies.map(({ name }) => name).join(', ');
    changes.obstacles.push(`the bodies were ${names(then)} and are now ${names(now)}, so the motion cannot carry over`);
    return;
  }
  for (const [k, body] of now.entries()) {
    const subject = `body ${k + 1} ("${body.name}")`;
    const difference = bodyDifference(body, then[k]);
    if (difference) changes.obstacles.push(`${subject} ${difference}, so its motion cannot carry over`);
    else if (body.damping !== then[k].damping) changes.structure.push(`the damping of ${subject} has changed`);
  }
}

function bodyDifference(now: BodyFingerprint, then: BodyFingerprint): string | undefined {
  if (now.size !== then.size) return `has ${now.size} coordinates, where it had ${then.size}`;
  if (now.cbmap !== then.cbmap) return 'has other nodes or directions in its cbmap';
  const matrices = (['mass', 'stiffness', 'viscoelastic'] as const).filter((key) => now[key] !== then[key]);
  return matrices.length > 0 ? `has another ${matrices.join(' and ')} matrix` : undefined;
}

function compareElements(
  system: System,
  now: readonly ElementFingerprint[],
  earlier: Response,
  changes: Changes,
): void {
  const { fingerprint, checkpoint, interfaces } = earlier;
  const saved = new Map(
    fingerprint.elements.map((then, k) => [then.place, { then, remembered: checkpoint.memory[k].length > 0 }]),
  );
  for (const [k, element] of now.entries()) {
    const match = saved.get(element.place);
    saved.delete(element.place);
    const difference = match ? elementDifference(element, match.then) : 'it is new';
    if (!difference) continue;
    const change = `${element.label}: ${difference}`;
    if (match?.remembered) changes.obstacles.push(`${change}, so its memory cannot carry over`);
    else if (remembers(system, k)) changes.obstacles.push(`${change}, so there is no memory of its path to go on from`);
    else changes.structure.push(change);
  }
  for (const { then, remembered } of saved.values()) {
    if (remembered) changes.obstacles.push(`${then.label}: it is gone, so its memory cannot carry over`);
    else changes.structure.push(`${then.label}: it is gone`);
  }
  if (system.interfaces.length !== interfaces.length) {
    changes.obstacles.push(
      `the number of interfaces was ${interfaces.length} and is now ${system.interfaces.length}, ` +
        'so their work cannot carry over',
    );
  }
}

function remembers(system: System, index: number): boolean {
  const element = system.elements[index];
  return element.kind === 'pair' ? element.law.initialMemory !== undefined : element.force.initialMemory.length > 0;
}

function elementDifference(now: ElementFingerprint, then: ElementFingerprint): string | undefined {
  if (now.type !== then.type) return `its type was ${then.type}`;
  if (now.frame !== then.frame) return 'its direction or its nominal separation has changed';
  return changedKeys(now.values, then.values).join(', ') || undefined;
}

type Values = Readonly<Record<string, number | string | undefined>>;

function changedKeys(now: Values, then: Values): string[] {
  return [...new Set([...Object.keys(then), ...Object.keys(now)])]
    .filter((key) => now[key] !== then[key])
    .map((key) => `${key} was ${then[key] ?? 'unset'} and is now ${now[key] ?? 'unset'}`);
}

/** The boundaries and ties that the saved motion would have to jump to meet. */
function unmetConstraints(system: System, checkpoint: Checkpoint): string[] {
  const states = [checkpoint.displacement, checkpoint.velocity];
  const slack = states.map((state) => CONSTRAINT_TOLERANCE * largestMagnitude(state));
  const unmet = system.boundaries.flatMap((boundary) => boundaryJump(boundary, checkpoint, slack) ?? []);
  const isOpen = (tie: Row): boolean => states.some((state, order) => Math.abs(rowTimes(tie, state)) > slack[order]);
  if (system.ties.some(isOpen)) unmet.push('nodes that are now tied do not move together in the saved state');
  return unmet;
}

function boundaryJump(boundary: Boundary, checkpoint: Checkpoint, slack: readonly number[]): string | undefined {
  const { time, displacement, velocity } = checkpoint;
  // A motion may have a jump of its own at this very instant, so either side of it will do.
  const sides = [time - 4 * Number.EPSILON * Math.abs(time) - Number.MIN_VALUE, time].map((within) => {
    const prescribed = new Float64Array(3);
    boundary.motion?.evaluate(time, within, prescribed, 0);
    return prescribed;
  });
  for (const [order, state] of [displacement, velocity].entries()) {
    const missed = boundary.coordinates.find((i) =>
      sides.every((side) => Math.abs(side[order] - state[i]) > slack[order]),
    );
    if (missed === undefined) continue;
    const quantity = order === 0 ? 'displacement' : 'velocity';
    return `${boundary.label}: its ${quantity} would jump from the saved ${brief(state[missed])} to ${brief(sides[1][order])}`;
  }
  return undefined;
}
