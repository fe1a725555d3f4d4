import { modalIndices } from '../body/coordinates.js';
import { massProperties } from '../body/mass-properties.js';
import type { KeyValues } from '../keys.js';
import { largestMagnitude } from '../linalg/matrix.js';
import { brief, counted } from '../wording.js';
import { type SlotSummary, slotsOf } from './lookup.js';
import type { BodyDamping, SolverSettings, System } from './system.js';

/** What a system holds, as plain JSON. */
export interface SystemSummary {
  readonly kind: 'system';
  readonly name: string;
  readonly coordinates: number;
  readonly prescribedCoordinates: number;
  readonly parameters: KeyValues;
  readonly bodies: readonly BodySummary[];
  readonly loads: readonly { readonly label: string; readonly nodes: number }[];
  readonly boundaries: readonly { readonly label: string; readonly coordinates: number; readonly moving: boolean }[];
  readonly ties: readonly { readonly label: string; readonly pairs: number }[];
  readonly interfaces: readonly InterfaceSummary[];
  readonly elements: number;
  readonly outputs: number;
  readonly outputFunction?: string;
  readonly initial: {
    readonly time: number;
    readonly from?: string;
    readonly preload?: { readonly friction: boolean };
    /** The largest of the boundary coordinates', or of all where those are zero. */
    readonly displacement: number;
    readonly velocity: number;
  };
  readonly solver: SolverSettings;
  readonly off: readonly string[];
  readonly plugins: readonly string[];
}

export interface BodySummary {
  readonly number: number;
  readonly name: string;
  readonly source: string;
  readonly coordinates: number;
  readonly modalCoordinates: number;
  readonly mass: number;
  readonly damping: string;
  /** The relaxation times of its viscoelastic parts, at its temperature. */
  readonly relaxationTimes: readonly number[];
}

export interface InterfaceSummary {
  readonly label: string;
  readonly pairs: number;
  readonly record: boolean;
  readonly axes?: readonly (readonly number[])[];
  readonly slots: readonly SlotSummary[];
}

export function summariseSystem(system: System): SystemSummary {
  const { name, size, parameters, boundaries, initial, solver, tied, off, plugins } = system;
  const { time, from, preload } = initial;
  const isBoundary = system.bodies.flatMap(({ body }) => body.cbmap.map(([, direction]) => direction > 0));
  const largest = (vector: Float64Array): number =>
    largestMagnitude(vector.filter((_, k) => isBoundary[k])) || largestMagnitude(vector);
  return {
    kind: 'system',
    name,
    coordinates: size,
    prescribedCoordinates: boundaries.reduce((sum, { coordinates }) => sum + coordinates.length, 0),
    parameters,
    bodies: system.bodies.map(({ name, body, damping, relaxations }, k) => ({
      number: k + 1,
      name,
      source: body.source,
      coordinates: body.cbmap.length,
      modalCoordinates: modalIndices(body).length,
      mass: massProperties(body).mass,
      damping: describeDamping(damping),
      relaxationTimes: relaxations.flatMap(({ prony }) => prony.map(({ time }) => time)),
    })),
    loads: system.loads.map(({ label, freedoms = [] }) => ({
      label,
      nodes: new Set(freedoms.map(({ node }) => node)).size,
    })),
    boundaries: boundaries.map(({ label, coordinates, motion }) => ({
      label,
      coordinates: coordinates.length,
      moving: motion !== undefined,
    })),
    ties: tied.map(({ label, pairs }) => ({ label, pairs: pairs.length })),
    interfaces: system.interfaces.map(({ label, record, axes, pairs }, k) => ({
      label,
      pairs: pairs.length,
      record,
      axes,
      slots: slotsOf(system, k),
    })),
    elements: system.elements.length,
    outputs: system.outputs.length,
    outputFunction: system.outputFunction?.name,
    initial: { time, from, preload, displacement: largest(initial.displacement), velocity: largest(initial.velocity) },
    solver,
    off,
    plugins,
  };
}

function describeDamping(damping: BodyDamping): string {
  if (damping.kind === 'matrix') return largestMagnitude(damping.C.data) > 0 ? 'its own matrix C' : 'none';
  if (damping.kind === 'proportional') {
    return damping.alpha > 0 || damping.beta > 0 ? `${brief(damping.alpha)} M + ${brief(damping.beta)} K` : 'none';
  }
  const ratios = damping.ratios.filter((ratio) => ratio > 0).sort();
  if (ratios.length === 0) return 'none';
  const ends = new Set([ratios[0], ratios[ratios.length - 1]].map((ratio) => `${brief(100 * ratio)}%`));
  return `${[...ends].join(' to ')} in ${counted(ratios.length, 'mode')}`;
}
