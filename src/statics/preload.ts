import type { Memory } from '../elements/law.js';
import { AnalysisError } from '../errors.js';
import { ElementSet, freshMemories } from '../system/equations/element-set.js';
import { buildEquations, type Equations } from '../system/equations/equations.js';
import { rowTimes } from '../system/rows.js';
import type { Element, System } from '../system/system.js';
import { brief } from '../wording.js';
import { Condensed } from './condensed.js';
import { Equilibrium } from './equilibrium.js';
import { describeFailure, type Halt, march } from './march.js';
import { withOrigins } from './origins.js';
import type { Pose } from './tangent.js';

/** Friction depends on the path, which this many equal steps follow. */
const LOAD_STEPS = 20;

/**
 * The system's position at rest. With `initial.preload`, the loads and the boundaries' displacements of the start time
 * rise together from zero. Without it there are none, and only contacts that overlap move anything.
 */
export function restingPose(system: System, equations: Equations = buildEquations(system)): Pose {
  const { time, preload } = system.initial;
  const isOff = (element: Element): boolean => preload?.friction === false && isFriction(element);
  const memory = freshMemories(system.elements);
  const elements = new ElementSet(system.elements, memory, (element) => !isOff(element));
  const equilibrium = new Equilibrium(new Condensed(equations, elements.rows, preload !== undefined), elements);
  const steps = preload && elements.members.some(({ element }) => needsLoadSteps(element)) ? LOAD_STEPS : 1;
  for (let step = 0; step <= steps; step++) {
    const halt = march(equilibrium, (share) => equilibrium.solve(share), Math.max(step - 1, 0) / steps, step / steps);
    if (halt) throw new AnalysisError(haltMessage(system, halt));
  }
  const displacement = equilibrium.displacement();
  if (!system.elements.some(isOff)) return { time, displacement, memory };

  const origins = new Float64Array(2 * system.elements.length);
  for (const [e, element] of system.elements.entries()) {
    if (!isOff(element)) continue;
    const origin = element.rows.map((row) => rowTimes(row, displacement));
    origins.set(origin, 2 * e);
  }
  commitAt(withOrigins(system, origins), memory, displacement);
  return { time, displacement, memory, origins };
}

/** Brings each element's memory to the motion, in a straight line, and returns the elements there. */
export function commitAt(
  system: System,
  memory: readonly Memory[],
  displacement: Float64Array,
  velocity?: Float64Array,
): ElementSet {
  const elements = new ElementSet(system.elements, memory);
  elements.u.set(elements.rows.map((row) => rowTimes(row, displacement)));
  if (velocity) elements.v.set(elements.rows.map((row) => rowTimes(row, velocity)));
  elements.point.t = system.initial.time;
  elements.commit();
  return elements;
}

/** Σ F² / 2k, as if each element were linear. One that is nearly slack counts with no more than its own travel. */
export function storedEnergy({ force, u, stiffness, rowStart }: ElementSet): number {
  const travel = (j: number): number => Math.min(Math.abs(force[j] / stiffness[rowStart[j]]), Math.abs(u[j]));
  return force.reduce((sum, F, j) => (F === 0 ? sum : sum + (Math.abs(F) * travel(j)) / 2), 0);
}

function isFriction(element: Element): boolean {
  return element.kind === 'pair' && element.law.friction === true;
}

/** Springs and elastic contacts have one equilibrium, however the load comes on. */
function needsLoadSteps(element: Element): boolean {
  if (element.kind === 'nodesets') return true;
  const { linear, touchesAt, initialMemory } = element.law;
  return initialMemory !== undefined || (linear === undefined && touchesAt === undefined);
}

function haltMessage(system: System, { failure, reached }: Halt): string {
  const when = reached > 0 ? ` past ${brief(100 * reached, 3)}% of the load` : '';
  const what = describeFailure(system, failure);
  if ('culprit' in failure) {
    return `${system.path}: the preload failed${when}: ${what}. If the structure snaps through there, bring the load on in a run, with a smooth-step.`;
  }
  const cures = [
    'Balance the loads at the start time, or hold that motion with a boundary or an element.',
    system.initial.preload?.friction === false && system.elements.some(isFriction) && 'Friction is off while clamping.',
    system.elements.some(({ type }) => type === 'coulomb') && 'A coulomb element holds nothing at rest; jenkins does.',
  ];
  return `${system.path}: the preload is unbalanced${when}: ${what}. ${cures.filter(Boolean).join(' ')}`;
}
