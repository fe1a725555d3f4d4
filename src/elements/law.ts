/**
 * Where a law is evaluated, and where it leaves its answer. One object is reused, so that a step allocates nothing.
 * Motion is the slave's less the master's, in the interface's frame. The force acts on the master.
 */
export class Point {
  t = 0;
  u = 0;
  v = 0;
  /** u plus the nominal separation. */
  x = 0;
  /** The second tangent, for a law in the `plane` slot. */
  u2 = 0;
  v2 = 0;
  /** The present force of the pair's normal element, negative in contact, for a law with `usesNormalForce`. */
  normalForce = 0;

  // The answer. Every field is zero when the law is called, so it sets only those that it has.
  force = 0;
  /** ∂force/∂u. */
  stiffness = 0;
  /** ∂force/∂v. */
  damping = 0;
  /** ∂force/∂normalForce. */
  normalSlope = 0;
  // The same for the second tangent, and the symmetric terms that couple the two.
  force2 = 0;
  stiffness2 = 0;
  damping2 = 0;
  normalSlope2 = 0;
  stiffness12 = 0;
  damping12 = 0;
}

/** What one element remembers of its path. romsim owns it, and saves it with each response. It may grow and shrink. */
export type Memory = number[];

/** A force law. It holds constants only, so that one law serves every pair of an interface. */
export interface Law {
  /** The memory of a new element at rest at u = 0. Absent for a law that remembers nothing. */
  readonly initialMemory?: readonly number[];
  /** The force on reaching the point in a straight line from the last committed one. A trial: it changes no memory. */
  force(point: Point, memory: Memory): void;
  /** Moves the memory to the point. It follows a call of `force` at that point, whose answer is still there. */
  commit?(point: Point, memory: Memory): void;
  /**
   * For a law whose own update has an error that the integrator cannot see: how many times too long the step from
   * the last committed point to this one is, for a relative error of `tolerance` in the force. Above 1 rejects it.
   */
  stepRatio?(point: Point, memory: Memory, tolerance: number): number;
  /** The stiffness that `modes` uses, where it is not `force`'s: a contact that just touches counts as closed. */
  linearisedStiffness?(point: Point, memory: Memory): number;

  /** The force is exactly k u + c v. */
  readonly linear?: { readonly k: number; readonly c: number };
  /** The stiffness at small amplitude, for a joint that is normally stuck. */
  readonly stuckStiffness?: number;
  /** The value of x below which a contact may push. */
  readonly touchesAt?: number;
  readonly usesVelocity?: boolean;
  readonly usesNormalForce?: boolean;
  /** It acts on both tangents at once. */
  readonly planar?: boolean;
  /** It is friction, which a preload may leave off. */
  readonly friction?: boolean;
  /** Its loops follow from its first loading curve by Masing's rules. */
  readonly masing?: boolean;
}

/**
 * A force between two nodesets (the manual's 3.3.1), on the master's coordinates followed by the slave's.
 * `forces` receives the forces that act on those coordinates.
 */
export interface NodesetForce {
  readonly initialMemory: readonly number[];
  /** A trial: it changes no memory. */
  force(t: number, u: Float64Array, v: Float64Array, memory: Memory, forces: Float64Array): void;
  commit(t: number, u: Float64Array, v: Float64Array, memory: Memory): void;
  /** ∂forces[i]/∂u[j] and ∂forces[i]/∂v[j], by rows. */
  derivatives(t: number, u: Float64Array, v: Float64Array, memory: Memory, byU: Float64Array, byV: Float64Array): void;
}
