import type { Memory } from '../elements/law.js';
import type { Method } from '../system/system.js';

/** The work done so far, cumulative from the first segment. */
export interface Work {
  external: number;
  damping: number;
  /** What each interface's elements took in. */
  interfaces: Float64Array;
}

/** All that is needed to go on from an instant. */
export interface Checkpoint {
  readonly time: number;
  /** Every coordinate of the assembled system. */
  readonly displacement: Float64Array;
  readonly velocity: Float64Array;
  /** One for each of `System.elements`. */
  readonly memory: readonly Memory[];
  /** After a preload without friction: u and u2 from which each element's law counts its displacement. */
  readonly origins?: Float64Array;
  /** About the energy that a preload left in the elements. The ledger leaves it out, but its errors scale with it. */
  readonly preloadEnergy?: number;
  /** For each Prony term of each viscoelastic body in order, its history in the body's coordinates; empty if relaxed. */
  readonly relaxation: Float64Array;
  readonly work: Work;
  /**
   * The method's own coordinates and its step controller, which make a continuation exact to the bit. They are used
   * only where they still give the motion above, so they can be passed on whatever has changed.
   */
  readonly solver?: { readonly method: Method; readonly state: Float64Array };
}

/** The response at one instant. */
export interface Sample {
  /** One for each of `System.outputs`. */
  readonly displacement: Float64Array;
  readonly velocity: Float64Array;
  readonly acceleration: Float64Array;
  /** One for each row of each element of a recorded interface, in order. */
  readonly elementDisplacement: Float64Array;
  readonly elementVelocity: Float64Array;
  readonly elementForce: Float64Array;
  kinetic: number;
  strain: number;
  readonly work: Work;
}
