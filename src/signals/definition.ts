import type { Warn } from '../errors.js';
import type { KeySpec, KeySpecs, KeyValues } from '../keys.js';
import type { Motion, Signal } from './signal.js';

/** What a boundary's signal gives. The manual numbers these 1 to 3; the index is how often it is integrated. */
export const STATES = ['displacement', 'velocity', 'acceleration'] as const;
export type MotionState = (typeof STATES)[number];

export interface MotionSettings {
  readonly state: MotionState;
  /** The constants of integration: `x0` where the state is integrated once or twice, and `v0` where twice. */
  readonly x0: number;
  readonly v0: number;
}

/** A function of time, before it is known whether it is a load or a motion. */
export interface Waveform {
  signal(): Signal;
  motion(settings: MotionSettings): Motion;
}

export interface SignalContext {
  /** The names that a formula may use. */
  readonly parameters: Readonly<Record<string, number>>;
  /** The file that a `file` key names, with the path by which messages should call it. */
  readFile(name: string): DataFile | Promise<DataFile>;
  /** Receives warnings, and notes such as that a spline is used. The caller adds which entry they concern. */
  readonly warn: Warn;
}

export interface DataFile {
  readonly path: string;
  readonly bytes: Uint8Array;
}

/** A row of the manual's Table B or C: its number, and the keys that its `params` stand for. */
export interface ManualRow {
  readonly number: number;
  readonly params: readonly string[];
}

export interface SignalDefinition {
  readonly name: string;
  readonly description: string;
  readonly keys: KeySpecs;
  /** Other spellings of optional keys, each with the key that it stands for. The library adds them to `keys`. */
  readonly aliases?: Readonly<Record<string, string>>;
  readonly load?: ManualRow;
  /** Its `params` are those of the acceleration state. The other states leave out the constants that they lack. */
  readonly boundary?: ManualRow;
  /** Takes checked values. */
  create(values: KeyValues, context: SignalContext): Waveform | Promise<Waveform>;
}

export const AMPLITUDE: KeySpec = { description: 'Peak value' };
export const START: KeySpec = { description: 'Time before which the signal is zero', default: 0 };
export const MAT_VARIABLE: KeySpec = {
  description: "The MAT file's matrix or struct to read, where it has several",
  kind: 'text',
  optional: true,
};

/**
 * Where a signal that lasts up to and including `end` stops: a little later, so that a run or a sample that falls on
 * that very time still has the signal's last value, and not what follows it.
 */
export function justPast(end: number): number {
  return end + 1e-12 * Math.abs(end);
}

/** An optional list of numbers. */
export function list(description: string): KeySpec {
  return { description, kind: 'numbers', optional: true };
}
