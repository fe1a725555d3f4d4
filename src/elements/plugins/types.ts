// What the author of a plug-in sees. docs/plugins.md describes it.
import type { Warn } from '../../errors.js';
import type { KeySpec } from '../../keys.js';
import type { Law, Memory, Point } from '../law.js';

/** The keys that a system file may give the plug-in, with their ranges and defaults. */
export type PluginKeys = Readonly<Record<string, Partial<KeySpec>>>;
type Numbers = Readonly<Record<string, number>>;

interface Declared {
  readonly description?: string;
  readonly keys?: PluginKeys;
}

/** A built-in law's contract, made lenient: derivatives and `commit` are optional, and `force` may change memory. */
export interface PluginLaw extends Omit<Law, 'force'> {
  /** Sets `point.force`, or returns it. */
  // biome-ignore lint/suspicious/noConfusingVoidType: a function with no return statement must fit.
  force(point: Point, memory: Memory): number | void;
}

/** A force along one direction, for a slot of an interface. */
export interface LawPlugin<Values = Numbers> extends Declared {
  create(values: Values, warn: Warn): PluginLaw;
  /** For the `plane` slot. */
  createPlanar?(values: Values, warn: Warn): PluginLaw;
}

/** Body number (from 1), node id (0 for a modal coordinate) and direction (1 to 6). */
export type MapRow = readonly [body: number, node: number, direction: number];

/** The coordinates on each side of a force between nodesets (Tables 2 and 3). Ground has none. */
export interface Nodesets {
  readonly masterMap: readonly MapRow[];
  readonly slaveMap: readonly MapRow[];
  /** Each coordinate's resting position along its direction; 0 for a rotation. */
  readonly xm: Float64Array;
  readonly xs: Float64Array;
}

/** Where a force between nodesets is evaluated, in the global frame, and where it leaves its answer (Table 4). */
export interface NodesetState extends Nodesets {
  readonly t: number;
  readonly um: Float64Array;
  readonly us: Float64Array;
  readonly vm: Float64Array;
  readonly vs: Float64Array;
  /** The forces on the master's and the slave's coordinates, zero on entry. */
  readonly Fm: Float64Array;
  readonly Fs: Float64Array;
}

export interface NodesetLaw {
  readonly initialMemory?: readonly number[];
  readonly usesVelocity?: boolean;
  /** Fills `Fm` and `Fs`. Its changes to memory are kept only when the step is accepted. */
  force(state: NodesetState, memory: Memory): void;
  commit?(state: NodesetState, memory: Memory): void;
  /** Fills ∂F[i]/∂u[j] and ∂F[i]/∂v[j] at i n + j, where the n coordinates are the master's and then the slave's. */
  derivatives?(state: NodesetState, memory: Memory, byU: Float64Array, byV: Float64Array): void;
}

/** A force between two nodesets, for an interface's `force`. */
export interface NodesetPlugin<Values = Numbers> extends Declared {
  create(values: Values, nodesets: Nodesets): NodesetLaw;
}

export interface PluginSignal {
  value(t: number): number;
  /** The first and second derivatives, for a boundary that needs them. Differences stand in where they are absent. */
  derivative?(t: number): number;
  secondDerivative?(t: number): number;
  /** The time before which it is zero, and from which a boundary integrates it. Without one, that is from time zero. */
  readonly start?: number;
  /** The times at which the value or a derivative jumps. The integrator steps onto each. */
  readonly breaks?: readonly number[];
  /** The shortest period or duration in it, so that no step passes over a feature; Infinity if it has none. */
  readonly timeScale?: number;
}

/** A function of time, for a load or a boundary. */
export interface SignalPlugin<Values = Numbers> extends Declared {
  create(values: Values): PluginSignal | ((t: number) => number);
}

/** One element at the end of a step (Table 7). */
export interface ElementState {
  readonly label: string;
  /** Its interface, counted from 1, and its slot, which is `nodesets` for a force between nodesets. */
  readonly interface: number;
  readonly slot: string;
  /** The law's name or the plug-in's file name, and its keys. */
  readonly type: string;
  readonly values: Readonly<Record<string, unknown>>;
  /** The nodes that it joins. Absent for a force between nodesets. */
  readonly master?: { readonly body: number; readonly node: number };
  readonly slave?: { readonly body: number; readonly node: number };
  /** Its first direction, which is the only one in any slot but `plane` and `nodesets`. */
  readonly u: number;
  readonly v: number;
  readonly force: number;
  /** Every direction. */
  readonly rows: { readonly u: Float64Array; readonly v: Float64Array; readonly force: Float64Array };
  readonly memory: readonly number[];
}

/** The coordinates of the assembled system (Table 6). */
export interface Coordinates {
  readonly dofmap: readonly MapRow[];
  /** Each one's resting position along its direction. */
  readonly coords: Float64Array;
  /** The index of a coordinate, by its body's name or number, its node id, and `x` to `rz` or 1 to 6. */
  indexOf(body: string | number, node: number, direction: string | number): number;
}

/** A step that was just accepted (Table 5). Each array that is read from it is a copy, which the reader may keep. */
export interface Step extends Coordinates {
  readonly t: number;
  readonly dt: number;
  readonly u: Float64Array;
  readonly v: Float64Array;
  readonly elements: readonly ElementState[];
}

/** Changes `UD` in place. `UD` starts empty, is saved in each response, and is restored on continuation. */
export type OutputFunction<Data = Record<string, unknown>> = (step: Step, UD: Partial<Data>) => void;

/** An output function that takes keys. One that takes none may be exported bare. */
export interface OutputPlugin<Data = Record<string, unknown>, Values = Numbers> extends Declared {
  create(values: Values, coordinates: Coordinates): OutputFunction<Data>;
}
