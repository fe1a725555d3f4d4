import { highestKeptFrequency } from '../body/interior.js';
import { Point } from '../elements/law.js';
import { largestMagnitude } from '../linalg/matrix.js';
import { groupBy } from '../lists.js';
import type { Motion, Signal } from '../signals/signal.js';
import { freedomsOf, pairName, positionOf } from '../system/lookup.js';
import { rowTimes } from '../system/rows.js';
import { type SystemSummary, summariseSystem } from '../system/summary.js';
import type { PairElement, System } from '../system/system.js';
import { brief, counted, listed } from '../wording.js';
import { highestFrequency } from './bandwidth.js';
import { type Assembly, type Coupling, findCouplings } from './coupling.js';

export interface SystemInspection extends SystemSummary {
  readonly couplings: readonly Coupling[];
  readonly assemblies: readonly Assembly[];
  /** The bodies that can move rigidly, and that no boundary, tie or element touches. */
  readonly heldByNothing: readonly string[];
  readonly contacts: readonly Contact[];
  readonly excitations: readonly Excitation[];
  /** What the user should look into, as sentences. */
  readonly warnings: readonly string[];
}

/** The contact elements in one slot of one interface, at the start and before any preload. */
export interface Contact {
  readonly label: string;
  readonly open: number;
  readonly touching: number;
  readonly overlapping: number;
  /** An overlap is a negative gap. */
  readonly smallestGap: number;
  readonly largestGap: number;
  /** The nodes with the smallest gap, and the size of the force between them. */
  readonly closest: string;
  readonly force: number;
}

/** A load or a moving boundary. Frequencies are in Hz. */
export interface Excitation {
  readonly label: string;
  readonly body: string;
  readonly frequency: number;
  /** The body's highest kept mode. Absent for a body that was not reduced. */
  readonly highestKeptFrequency?: number;
}

/** A gap smaller than this part of the lengths that it is the difference of is round-off. */
const ROUND_OFF = 1e-12;

/** What a system holds, what joins it, how it starts, and whether it is sound. */
export function inspectSystem(system: System): SystemInspection {
  const { couplings, assemblies } = findCouplings(system);
  const heldByNothing = assemblies.flatMap(({ bodies, grounded }) => (bodies.length === 1 && !grounded ? bodies : []));
  const facts = {
    couplings,
    assemblies,
    heldByNothing,
    contacts: findContacts(system),
    excitations: findExcitations(system),
  };
  return { ...summariseSystem(system), ...facts, warnings: doubts(facts) };
}

function findContacts(system: System): Contact[] {
  const contacts = system.elements.filter(
    (element): element is PairElement => element.kind === 'pair' && element.law.touchesAt !== undefined,
  );
  const bySlot = groupBy(contacts, (element) => `${system.interfaces[element.interface].label}, ${element.slot}`);
  return [...bySlot].map(([label, elements]) => {
    const gaps = elements.map((element) => gapOf(element, system));
    const smallestGap = Math.min(...gaps);
    const closest = elements[gaps.indexOf(smallestGap)];
    const count = (sign: number): number => gaps.filter((gap) => Math.sign(gap) === sign).length;
    const counts = { open: count(1), touching: count(0), overlapping: count(-1) };
    const force = smallestGap < 0 ? forceAtStart(closest, system) : 0;
    return { label, ...counts, smallestGap, largestGap: Math.max(...gaps), closest: pairName(closest), force };
  });
}

function gapOf({ rows, separation, law: { touchesAt = 0 }, master }: PairElement, { initial, bodies }: System): number {
  const u = rowTimes(rows[0], initial.displacement);
  const gap = separation + u - touchesAt;
  const size = largestMagnitude([separation, u, touchesAt, ...(positionOf(bodies, master) ?? [])]);
  return Math.abs(gap) <= ROUND_OFF * size ? 0 : gap;
}

function forceAtStart({ rows, separation, law }: PairElement, { initial }: System): number {
  const u = rowTimes(rows[0], initial.displacement);
  const point = Object.assign(new Point(), { t: initial.time, u, x: u + separation });
  law.force(point, [...(law.initialMemory ?? [])]);
  return Math.abs(point.force);
}

function findExcitations({ loads, boundaries, bodies, initial, solver }: System): Excitation[] {
  const freedoms = freedomsOf(bodies);
  const signals = [
    ...loads.flatMap(({ label, signal, freedoms: [at] = [] }) => (at ? [{ label, signal, number: at.body }] : [])),
    ...boundaries.flatMap(({ label, motion, coordinates }) =>
      motion ? [{ label, signal: accelerationOf(motion), number: freedoms[coordinates[0]].body }] : [],
    ),
  ];
  const numbers = new Set(signals.map(({ number }) => number));
  const kept = new Map([...numbers].map((number) => [number, highestKeptFrequency(bodies[number - 1].body)]));
  return signals.map(({ label, signal, number }) => ({
    label,
    body: bodies[number - 1].name,
    frequency: highestFrequency(signal, initial.time, solver.end ?? Infinity),
    highestKeptFrequency: kept.get(number),
  }));
}

function accelerationOf(motion: Motion): Signal {
  const state = new Float64Array(3);
  return {
    nextBreak: (t) => motion.nextBreak(t),
    timeScale: (t) => motion.timeScale(t),
    value(t, within) {
      motion.evaluate(t, within, state, 0);
      return state[2];
    },
  };
}

function doubts({
  heldByNothing,
  assemblies,
  contacts,
  excitations,
}: Omit<SystemInspection, keyof SystemSummary | 'warnings'>): string[] {
  const warnings = heldByNothing.map(
    (name) => `Body "${name}" is held by nothing: no boundary, tie or element joins it to ground or to another body.`,
  );
  for (const { bodies, grounded, freeMotions } of assemblies) {
    if (bodies.length === 1 || grounded || freeMotions <= 6) continue;
    warnings.push(
      `${listed(bodies)} have ${freeMotions} rigid motions, and one structure has 6, so their joints leave some direction free.`,
    );
  }
  for (const { label, overlapping, smallestGap, closest, force } of contacts) {
    if (overlapping === 0) continue;
    warnings.push(
      `In ${label}, the overlap of ${counted(overlapping, 'pair')} at the start reaches ${brief(-smallestGap)} at ${closest}, with a force of ${brief(force)}. If that is not meant, check L, the offsets, and that the normal points from master to slave.`,
    );
  }
  for (const { label, body, frequency, highestKeptFrequency: kept = Infinity } of excitations) {
    if (frequency <= kept / 2) continue;
    warnings.push(
      `The frequencies of ${label} reach ${brief(frequency, 4)} Hz, past half of the highest kept mode of body "${body}", ${brief(kept, 4)} Hz. Keep more modes, or the response will miss some.`,
    );
  }
  return warnings;
}
