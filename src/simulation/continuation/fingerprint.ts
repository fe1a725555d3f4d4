import type { KeyValues } from '../../keys.js';
import type { Schedule } from '../../signals/signal.js';
import type { BodyDamping, Element, PlacedBody, Row, System } from '../../system/system.js';
import { digest } from '../digest.js';
import type { Checkpoint } from '../state.js';

export interface BodyFingerprint {
  readonly name: string;
  readonly size: number;
  readonly cbmap: string;
  readonly mass: string;
  readonly stiffness: string;
  readonly viscoelastic: string;
  /** With the relaxation times, which follow the temperature. */
  readonly damping: string;
}

export interface ElementFingerprint {
  readonly label: string;
  /** Its interface, slot and nodes, which tell it from every other. */
  readonly place: string;
  /** Its directions and its nominal separation. */
  readonly frame: string;
  readonly type: string;
  /** A list is replaced by its digest. */
  readonly values: Readonly<Record<string, number | string>>;
}

/** What a continuation compares, to learn what has changed since a response was written. Strings are digests. */
export interface Fingerprint {
  readonly bodies: readonly BodyFingerprint[];
  readonly elements: readonly ElementFingerprint[];
  readonly constraints: string;
  readonly initial: string;
  /** The settings that bear on the results. `end` and `cutoff` only say where they stop. */
  readonly solver: Readonly<Record<string, number | string | undefined>>;
  /** The loads and prescribed motions, from the start of the run to the end of the response. */
  readonly excitation: string;
}

/** The part of a fingerprint that is the same for every segment. */
export type SystemFingerprint = Omit<Fingerprint, 'excitation'>;

export function fingerprintSystem(system: System): SystemFingerprint {
  const { method, tol, dt, dtmin, dtmax, segment } = system.solver;
  const { time, displacement, velocity, preload } = system.initial;
  const held = system.boundaries.flatMap(({ coordinates, motion }) => [coordinates, motion ? 'moved' : 'fixed']);
  return {
    bodies: system.bodies.map(fingerprintBody),
    elements: system.elements.map(fingerprintElement),
    constraints: digest(digestRows(system.ties), held.join(';')),
    initial: digest([time], displacement, velocity, JSON.stringify(preload ?? null)),
    solver: { method, tol, dt, dtmin, dtmax, segment },
  };
}

/** Signals are known only by their values, so each is probed at instants that depend on the span alone. */
export function digestExcitation(system: System, start: number, end: number): string {
  const values: number[] = [];
  for (const { signal } of system.loads) {
    for (const t of probeTimes(signal, start, end)) values.push(signal.value(t, t));
  }
  const state = new Float64Array(3);
  for (const { motion } of system.boundaries) {
    if (!motion) continue;
    for (const t of probeTimes(motion, start, end)) {
      motion.evaluate(t, t, state, 0);
      values.push(...state);
    }
  }
  return digest(digestRows(system.loads.map(({ row }) => row)), values);
}

/** Links each segment to the one before, with no clock or random number to make equal runs differ. */
export function digestState({ time, displacement, velocity, memory, work }: Checkpoint): string {
  return digest([time, work.external, work.damping], displacement, velocity, memory.flat());
}

/** Spread over the span, and within each of the first smooth pieces, so that a short pulse is not missed. */
function probeTimes(schedule: Schedule, start: number, end: number): number[] {
  const [count, offBeat] = [8, 0.618];
  const times = Array.from({ length: count }, (_, k) => start + ((end - start) * (k + offBeat)) / count);
  for (let from = start; from < end && times.length < 2 * count; ) {
    const to = Math.min(schedule.nextBreak(from), end);
    times.push(from + offBeat * (to - from));
    from = to;
  }
  return times.sort((a, b) => a - b);
}

function fingerprintBody({ name, body, damping, relaxations }: PlacedBody): BodyFingerprint {
  const times = relaxations.flatMap(({ prony }) => prony.map(({ time }) => time));
  return {
    name,
    size: body.M.rows,
    cbmap: digest(body.cbmap.flat()),
    mass: digest(body.M.data),
    stiffness: digest(body.K.data),
    viscoelastic: digest(...relaxations.flatMap(({ K, prony }) => [K.data, prony.map(({ weight }) => weight)])),
    damping: digest(damping.kind, dampingValues(damping), times),
  };
}

function dampingValues(damping: BodyDamping): ArrayLike<number> {
  if (damping.kind === 'matrix') return damping.C.data;
  return damping.kind === 'modal' ? damping.ratios : [damping.alpha, damping.beta];
}

function fingerprintElement(element: Element): ElementFingerprint {
  const pair = element.kind === 'pair';
  const nodes = (pair ? [element.master, element.slave] : element.freedoms).flatMap(({ body, node }) => [body, node]);
  return {
    label: element.label,
    place: digest([element.interface, ...nodes], pair ? element.slot : element.kind),
    frame: digest(digestRows(element.rows), pair ? [element.separation] : []),
    type: element.type,
    values: plainValues(element.values),
  };
}

function plainValues(values: KeyValues): Record<string, number | string> {
  const plain: Record<string, number | string> = {};
  for (const [key, value] of Object.entries(values)) {
    if (typeof value === 'object') plain[key] = `list ${digest(value)}`;
    // JSON has no Infinity.
    else if (value !== undefined) plain[key] = Number.isFinite(value) ? value : String(value);
  }
  return plain;
}

function digestRows(rows: readonly Row[]): string {
  return digest(rows.flatMap(({ indices, values }) => [indices.length, ...indices, ...values]));
}
