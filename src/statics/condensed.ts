import { addMultiple, type Matrix, norm, rowOf, submatrix, times, transposeTimes } from '../linalg/matrix.js';
import { multiplyTransposed } from '../linalg/products.js';
import { Drives } from '../system/equations/drives.js';
import { type Equations, feedthrough, toModal, toPhysical } from '../system/equations/equations.js';
import { modalMatrix } from '../system/equations/modal-basis.js';
import type { Row, System } from '../system/system.js';

/** The rigid part of a row is known no better than a part of the whole row, which therefore counts this much. */
const ELASTIC_SHARE = 1e-4;

/**
 * The static equations on the channels and the rigid modes alone. With the forces y on the channels and the rigid
 * amplitudes a, the channels move by u = u₀ − F y + R a, and the bodies balance when Rᵀ y = p. The loads give u₀ and p.
 */
export class Condensed {
  /** F = B Ω⁻² Bᵀ, over the elastic modes. */
  readonly flexibility: Matrix;
  /** R: the rigid modes' columns of B. */
  readonly rigidRows: Matrix;
  /** u₀ and p under the whole load. */
  readonly freeMotion: Float64Array;
  readonly rigidLoad: Float64Array;
  /** The size that p would have if no load cancelled another. */
  readonly grossLoad: number;
  /** |b| for each row b of B. A force times this is in the unit of p, whether it is a force or a moment. */
  readonly weights: Float64Array;
  /** The same for how strongly each channel acts on the rigid modes. */
  readonly grips: Float64Array;
  private readonly rows: Matrix;
  private readonly rigidModes: number[];
  private readonly compliances: Float64Array;
  private readonly modalLoad: Float64Array;
  private readonly boundary: Float64Array;

  /** Under the loads and the boundaries' displacements of the start time, or under none. */
  constructor(
    readonly equations: Equations,
    channels: readonly Row[],
    loaded: boolean,
  ) {
    const { system, squares, size } = equations;
    this.rows = modalMatrix(equations, channels);
    this.rigidModes = [...squares.keys()].filter((r) => squares[r] === 0);
    this.compliances = squares.map((square) => (square > 0 ? 1 / square : 0));
    const roots = this.compliances.map(Math.sqrt);
    const scaled = { ...this.rows, data: this.rows.data.map((value, k) => value * roots[k % size]) };
    this.flexibility = multiplyTransposed(scaled, scaled);
    this.rigidRows = submatrix(this.rows, [...channels.keys()], this.rigidModes);
    this.weights = Float64Array.from(channels, (_, j) => norm(rowOf(this.rows, j)) || 1);
    this.grips = Float64Array.from(channels, (_, j) => this.grip(rowOf(this.rows, j)) || 1);

    const drives = new Drives(system);
    const values = loaded ? staticDrives(system) : new Float64Array(drives.count);
    this.boundary = drives.boundaryState(values, 0);
    this.modalLoad = transposeTimes(equations.drives, values);
    this.rigidLoad = this.rigidPart(this.modalLoad);
    this.grossLoad = values.reduce((sum, f, l) => sum + Math.abs(f) * this.grip(rowOf(equations.drives, l)), 0);
    this.freeMotion = times(this.rows, this.deflection(this.modalLoad));
    addMultiple(this.freeMotion, 1, times(feedthrough(equations, channels), this.boundary));
  }

  /** R a − F y. */
  channelMotion(forces: Float64Array, rigid: Float64Array): Float64Array {
    const motion = times(this.rigidRows, rigid);
    addMultiple(motion, -1, times(this.flexibility, forces));
    return motion;
  }

  /** Every coordinate, under a share of the load. */
  displacement(share: number, forces: Float64Array, rigid: Float64Array): Float64Array {
    const resisted = transposeTimes(this.rows, forces);
    const modal = this.deflection(this.modalLoad.map((load, r) => share * load - resisted[r]));
    for (const [k, r] of this.rigidModes.entries()) modal[r] = rigid[k];
    const boundary = this.boundary.map((x) => share * x);
    return toPhysical(this.equations, modal, boundary);
  }

  /** Every coordinate, in a rigid motion. */
  rigidShape(rigid: Float64Array): Float64Array {
    return this.displacement(0, new Float64Array(this.rows.rows), rigid);
  }

  /** The rigid amplitudes in a displacement under the whole load. */
  rigidAmplitudes(displacement: Float64Array): Float64Array {
    return this.rigidPart(toModal(this.equations, displacement, this.boundary));
  }

  private deflection(modalForce: Float64Array): Float64Array {
    return modalForce.map((force, r) => force * this.compliances[r]);
  }

  private rigidPart(modal: Float64Array): Float64Array {
    return Float64Array.from(this.rigidModes, (r) => modal[r]);
  }

  private grip(modal: Float64Array): number {
    return norm(this.rigidPart(modal)) + ELASTIC_SHARE * norm(modal);
  }
}

/** The drives just after the start time, so that a step at that instant is on, with the boundaries at rest. */
export function staticDrives(system: System): Float64Array {
  const drives = new Drives(system);
  const { time } = system.initial;
  const values = new Float64Array(drives.count);
  drives.evaluate(time, time, values, 0);
  return values.map((value, l) => (l < drives.firstMotion || (l - drives.firstMotion) % 3 === 0 ? value : 0));
}
