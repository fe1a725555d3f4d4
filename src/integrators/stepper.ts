import type { Memory } from '../elements/law.js';
import type { Drives } from '../system/equations/drives.js';
import type { Equations } from '../system/equations/equations.js';
import type { Archive } from './archive.js';
import type { Channels } from './channels.js';
import type { Tolerance } from './tolerance.js';
import type { WorkMeter } from './work-meter.js';

/** The interval being tried. */
export class Step {
  start = 0;
  end = 0;
  /** `end − start`, rounded so that steps of nearly one length share their operators. */
  length = 0;
  /** A time inside the step, which tells a signal which side of a break is meant. */
  middle = 0;
  /** Whether an attempt from this start has already been rejected. */
  retry = false;
  /** Whether the run starts here, or a drive has a break. */
  afterBreak = true;
}

export interface Counters {
  steps: number;
  rejected: number;
  /** Evaluations of all the elements. */
  evaluations: number;
  /** Operators formed for a step length. */
  factorisations: number;
}

/** What every method is given. */
export interface Problem {
  readonly equations: Equations;
  readonly drives: Drives;
  readonly memories: readonly Memory[];
  readonly tolerance: Tolerance;
  readonly counters: Counters;
}

/** Modal displacement, velocity and acceleration. */
export interface ModalMotion {
  readonly q: Float64Array;
  readonly v: Float64Array;
  readonly a: Float64Array;
}

export function newMotion(size: number): ModalMotion {
  return { q: new Float64Array(size), v: new Float64Array(size), a: new Float64Array(size) };
}

/** A method: it maps a state to the next, with an error and an interpolant. Control, breaks and memory are not its. */
export interface Stepper {
  /** The power of the step length that its error estimate follows. */
  readonly errorOrder: number;
  readonly channels: Channels;
  readonly meter: WorkMeter;
  /** After `attempt`: each cluster's squared error, in the energy norm. */
  readonly errors: Float64Array;
  /** After `accept`: each mode's squared speed, and the velocity of each that damping couples to no other. */
  readonly squaredSpeeds: Float64Array;
  readonly velocities: Float64Array;
  /** After `accept`: twice the strain energy, roughly. It sets the size of round-off. */
  readonly strainSize: number;
  /** After `accept`: a bound on the next step, for reasons other than error. */
  readonly longestStep: number;
  /** The viscoelastic histories, as a checkpoint holds them. They may be written before `restart`. */
  readonly relaxation: Float64Array;

  /** `restart` must follow. */
  setMotion(q: Float64Array, v: Float64Array): void;
  /** Finds the forces afresh at `step.start`, as is needed at the start and after a break. */
  restart(step: Step): void;
  /** Tries a step and leaves the state as it was. False where the elements' equations could not be solved. */
  attempt(step: Step): boolean;
  /** Takes the step just tried, and measures its work. */
  accept(step: Step): void;
  /** The motion at a fraction of the step just accepted. At 1 it is the present state, whatever was tried since. */
  motionAt(step: Step, fraction: number, into: ModalMotion): void;
  /** The meter's terms at the fraction, short of 1, that `motionAt` was last given. */
  workAt(step: Step, fraction: number, into: Float64Array): void;
  /** Drops the kept operators. */
  forget(): void;
  persist(archive: Archive): void;
}
