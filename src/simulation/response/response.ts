import type { Counters } from '../../integrators/stepper.js';
import type { Matrix } from '../../linalg/matrix.js';
import type { Geometry } from '../../system/geometry.js';
import type { BodyNode, Freedom, Method, Slot } from '../../system/system.js';
import type { Fingerprint } from '../continuation/fingerprint.js';
import type { Checkpoint } from '../state.js';

export { columnName, historyOf } from './histories.js';
export { holdsResponses, readResponses } from './join.js';
export { readResponse } from './read.js';

/** One column of the displacement, velocity and acceleration histories. */
export interface ResponseOutput extends Freedom {
  /** The node's nominal position along the direction; 0 for a rotation or a modal coordinate. */
  readonly position: number;
  /** For people: `left@21 z`, or `left mode 3`. */
  readonly label: string;
}

/** One column of the element histories: one direction of one element of a recorded interface. */
export interface RecordedElement {
  readonly label: string;
  /** The law's name, or the plug-in's file name. */
  readonly type: string;
  /** Its index in `Response.interfaces`, from 0. */
  readonly interface: number;
  /** An element in the `plane` slot has two columns, `tangent1` and `tangent2`. A force between nodesets has none. */
  readonly slot?: Exclude<Slot, 'plane'>;
  /** 1 to 6: the slot's number, or the global direction of a force between nodesets. */
  readonly direction: number;
  /** Ground is body 0. A force between nodesets gives the node that it acts on as master, and ground as slave. */
  readonly master: BodyNode;
  readonly slave: BodyNode;
  /** Its law is a contact, whose force is negative while it is closed. */
  readonly contact: boolean;
}

/** Everything that is sampled. Each matrix has a row for each time. */
export interface Histories {
  readonly time: Float64Array;
  /** Absolute motion, with a column for each output. */
  readonly displacement: Matrix;
  readonly velocity: Matrix;
  readonly acceleration: Matrix;
  /** A column for each recorded element. */
  readonly elementDisplacement: Matrix;
  readonly elementVelocity: Matrix;
  readonly elementForce: Matrix;
  /** The energy ledger. Work is cumulative from the first segment. */
  readonly kinetic: Float64Array;
  readonly strain: Float64Array;
  readonly workExternal: Float64Array;
  readonly workDamping: Float64Array;
  readonly workInterface: Float64Array;
  /** The shares of `workInterface`, with a column for each interface. */
  readonly workByInterface: Matrix;
}

/** What a response says of the system that made it. */
export interface SystemRecord {
  readonly name: string;
  readonly systemText: string;
  readonly parameters: Readonly<Record<string, number>>;
  /** The bodies' names: body 1 is the first. */
  readonly bodies: readonly string[];
  /** The interfaces' labels. */
  readonly interfaces: readonly string[];
  readonly outputs: readonly ResponseOutput[];
  readonly elements: readonly RecordedElement[];
  readonly geometry: Geometry;
  /** From this time on the vibration is free. Absent where the loads or the boundaries' motions never end. */
  readonly loadsEnd?: number;
}

/** One segment of a run, or several joined. Where joined segments differ, the fields are the last one's. */
export interface Response extends Histories, SystemRecord {
  /** The numbers of its first and last segments. */
  readonly firstSegment: number;
  readonly segment: number;
  /** It ends where the run was stopped or failed, before the end of its segment. */
  readonly cutShort: boolean;
  /** When the first segment of the run began. */
  readonly startTime: number;
  /** The spacing of the samples. The end of a segment is an extra sample if it falls between two. */
  readonly outputRes: number;
  /** The method that ran, which is what `auto` chose. */
  readonly method: Method;
  readonly tol: number;
  readonly rigidModes: number;
  /** Summed over its segments. */
  readonly counters: Counters;
  /** The state at its end. */
  readonly checkpoint: Checkpoint;
  /** The output function's `UD` at its end, as JSON. */
  readonly userData?: string;
  /** The digest of the state that it went on from. Absent at the start of a run. */
  readonly follows?: string;
  readonly fingerprint: Fingerprint;
}
