import type { Body, PronyTerm } from '../body/body.js';
import type { Law, NodesetForce } from '../elements/law.js';
import type { UserOutput } from '../elements/plugins/output-plugin.js';
import type { KeyValues } from '../keys.js';
import type { Matrix } from '../linalg/matrix.js';
import type { Motion, Signal } from '../signals/signal.js';
import type { Axes } from '../vector3.js';

/** A linear combination of the system's coordinates: the bodies' own, one body after another. */
export interface Row {
  readonly indices: readonly number[];
  readonly values: readonly number[];
}

export type BodyDamping =
  | { readonly kind: 'matrix'; readonly C: Matrix }
  | { readonly kind: 'proportional'; readonly alpha: number; readonly beta: number }
  /** One ratio for each of `freeModes(body)`. */
  | { readonly kind: 'modal'; readonly ratios: Float64Array };

/** A viscoelastic stiffness at its body's temperature: the times are already shifted. */
export interface Relaxation {
  readonly K: Matrix;
  readonly prony: readonly PronyTerm[];
}

export interface PlacedBody {
  readonly name: string;
  /** Offset and rotated into place. */
  readonly body: Body;
  /** The index of its first coordinate in the system. */
  readonly first: number;
  readonly damping: BodyDamping;
  readonly relaxations: readonly Relaxation[];
}

/** `body` counts from 1. Ground is node 0 of body 0, and a body's modal coordinates are its node 0. */
export interface BodyNode {
  readonly body: number;
  readonly node: number;
}

/** One direction of one node. */
export interface Freedom extends BodyNode {
  readonly direction: number;
}

/** The force `signal` times `row`. Gravity is one of these, with a constant signal. */
export interface Load {
  readonly label: string;
  readonly row: Row;
  readonly signal: Signal;
  /** Where it acts. Absent for gravity. */
  readonly freedoms?: readonly Freedom[];
}

export interface Boundary {
  readonly label: string;
  readonly coordinates: readonly number[];
  /** Absent where the coordinates are fixed at zero. */
  readonly motion?: Motion;
}

export const SLOTS = ['normal', 'tangent1', 'tangent2', 'twist', 'bend1', 'bend2', 'plane'] as const;
export type Slot = (typeof SLOTS)[number];

interface ElementBase {
  /** For messages: `interface 1 (left/joint to right/joint), nodes 12 and 40, tangent1 (iwan)`. */
  readonly label: string;
  /** Its index in `System.interfaces`. */
  readonly interface: number;
  /** The law's name or the plug-in's file name, and its keys: what a continuation compares. */
  readonly type: string;
  readonly values: KeyValues;
}

/** A law between one pair of nodes. */
export interface PairElement extends ElementBase {
  readonly kind: 'pair';
  readonly slot: Slot;
  readonly master: BodyNode;
  readonly slave: BodyNode;
  /** The slave's motion less the master's: one row, or two for `plane`. */
  readonly rows: readonly Row[];
  readonly separation: number;
  readonly law: Law;
  /** The index of the pair's normal element, which comes earlier, where the law uses its force. */
  readonly normalElement?: number;
}

export interface NodesetElement extends ElementBase {
  readonly kind: 'nodesets';
  /** The master's freedoms and then the slave's, with a row for each. */
  readonly freedoms: readonly Freedom[];
  readonly rows: readonly Row[];
  readonly force: NodesetForce;
}

export type Element = PairElement | NodesetElement;

/** Two nodes that an interface or a tie joins. */
export interface NodePair {
  readonly master: BodyNode;
  readonly slave: BodyNode;
}

export interface Interface {
  readonly label: string;
  readonly record: boolean;
  readonly pairs: readonly NodePair[];
  /** The unit normal, first tangent and second tangent. Absent for a force between nodesets. */
  readonly axes?: Axes;
}

export interface Output extends Freedom {
  readonly row: Row;
  /** The node's nominal position along the direction; 0 for a rotation or a modal coordinate. */
  readonly position: number;
}

export interface InitialState {
  readonly time: number;
  /** Every coordinate, with the prescribed ones at their motions' values and the interior set to match. */
  readonly displacement: Float64Array;
  readonly velocity: Float64Array;
  /** Start from static equilibrium, with or without friction while clamping. */
  readonly preload?: { readonly friction: boolean };
  /** With a preload: the displacement that the file gives, without the boundaries'. It is added to the equilibrium. */
  readonly disturbance?: Float64Array;
  /** The response file to start from. */
  readonly from?: string;
}

export const METHODS = ['auto', 'imex4', 'imex5', 'exponential', 'newmark', 'central'] as const;
export type Method = (typeof METHODS)[number];

export interface SolverSettings {
  /** Absent in a system that is only set up or linearised. */
  readonly end?: number;
  readonly segment?: number;
  readonly output_res?: number;
  readonly tol: number;
  readonly dt?: number;
  readonly dtmin?: number;
  readonly dtmax?: number;
  readonly cutoff?: number;
  readonly method: Method;
}

/** A checked and assembled system. */
export interface System {
  /** The file's name without its suffixes, which the response files take. */
  readonly name: string;
  readonly path: string;
  readonly text: string;
  readonly parameters: Readonly<Record<string, number>>;
  readonly bodies: readonly PlacedBody[];
  /** The number of coordinates. */
  readonly size: number;
  readonly loads: readonly Load[];
  readonly boundaries: readonly Boundary[];
  /** Each row is held at zero. Rows may repeat what others, or the boundaries, already say. */
  readonly ties: readonly Row[];
  readonly interfaces: readonly Interface[];
  readonly elements: readonly Element[];
  readonly outputs: readonly Output[];
  readonly initial: InitialState;
  readonly solver: SolverSettings;
  /** The plug-in that is called after each accepted step. */
  readonly outputFunction?: UserOutput;
  /** The entries that `ties` came from. */
  readonly tied: readonly { readonly label: string; readonly pairs: readonly NodePair[] }[];
  /** The labels of the entries that are switched off. */
  readonly off: readonly string[];
  /** The paths of the plug-ins that it runs. */
  readonly plugins: readonly string[];
}
