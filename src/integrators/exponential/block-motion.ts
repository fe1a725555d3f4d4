import { largestEigenvalue } from '../../linalg/block-diagonal.js';
import { dot, type Matrix, rowOf, transpose } from '../../linalg/matrix.js';
import { congruence } from '../../linalg/products.js';
import { at, type Workspace } from '../../linalg/workspace.js';
import type { Equations } from '../../system/equations/equations.js';
import type { ModalMotion } from '../stepper.js';
import type { ComplexModes, CoupledSet } from './complex-modes.js';

interface PlacedSet {
  readonly modes: Int32Array;
  /**
   * A force drives a lightly damped rigid mode towards a huge terminal speed, which another block cancels. So a set
   * that has a rigid mode is measured by its modal velocities, and not block by block.
   */
  readonly hasRigid: boolean;
  /** In the workspace: the two maps of its `CoupledSet`, and the damping as a form in those velocities or the blocks' rates. */
  readonly displacement: number;
  readonly velocity: number;
  readonly damping: number;
}

/** The blocks that together dissipate less than this part have their coupling, which averages out, left aside. */
const MINOR_DISSIPATION = 1e-4;

/** The quadratic forms in each block's rate, in which a static deflection leaves no trace. */
const DISSIPATION = 0;
const SPEED = 1;
const AMPLITUDE = 2;

/** Reads the blocks' states and rates as modal motion, speeds and dissipation. */
export class BlockMotion {
  /** After `measure`: each block's squared speed, and where its squared amplitude of vibration lies. */
  readonly squaredSpeeds: Float64Array;
  readonly amplitudesAt: number;
  /** After `measure`: the velocity of each rigid mode. */
  readonly velocities: Float64Array;
  /** After `measure` or `measureDissipation`: vᵀ C v. */
  dissipation = 0;
  private readonly room: number;
  private readonly scales: Float64Array;
  private readonly sets: readonly PlacedSet[];
  private readonly loneRigid: readonly number[];
  /** The forms, as `blockForms` takes them, and their values. */
  private readonly forms: Float64Array;
  private readonly values: Float64Array;
  private readonly gathered: Float64Array;
  private readonly image: Float64Array;
  private readonly at: Readonly<Record<'forms' | 'values' | 'gathered' | 'image', number>>;

  constructor(
    private readonly space: Workspace,
    { damping, squares }: Equations,
    modes: ComplexModes,
  ) {
    const { room, scales, blocks } = modes;
    this.room = room;
    this.scales = scales;
    this.forms = space.vector(9 * room);
    this.values = space.vector(3 * room);
    this.gathered = space.vector(2 * room);
    this.image = space.vector(2 * room);
    this.at = { forms: at(this.forms), values: at(this.values), gathered: at(this.gathered), image: at(this.image) };
    this.squaredSpeeds = this.values.subarray(SPEED * room, SPEED * room + blocks.length);
    this.amplitudesAt = this.at.values + AMPLITUDE * room;
    for (const [i, scale] of scales.entries()) {
      const square = largestEigenvalue(blocks[i]) ** 2;
      if (square > 0) this.setForm(AMPLITUDE, i, 1 / square, 0, 1 / square);
      if (scale === 0) continue;
      this.setForm(DISSIPATION, i, damping[i] / scale ** 2, 0, 0);
      this.setForm(SPEED, i, 1 / scale ** 2, 0, 0);
    }
    this.sets = modes.sets.map((set) =>
      this.place(
        set,
        set.modes.some((i) => squares[i] === 0),
      ),
    );
    this.velocities = new Float64Array(blocks.length);
    this.loneRigid = [...scales.keys()].filter((i) => scales[i] > 0 && squares[i] === 0);
  }

  static size({ room, sets }: ComplexModes): number {
    return sets.reduce((sum, { modes }) => sum + 8 * modes.length ** 2, 16 * room);
  }

  /** `state` and `rate` are in the workspace. */
  read(state: number, rate: number, { q, v, a }: ModalMotion): void {
    const { heap } = this.space;
    const { scales, room } = this;
    for (let i = 0; i < scales.length; i++) {
      if (scales[i] === 0) continue;
      q[i] = heap[state + i] / scales[i];
      v[i] = heap[state + room + i];
      a[i] = heap[rate + room + i];
    }
    for (const set of this.sets) {
      this.gather(set, state, set.modes.length);
      this.scatter(set, set.displacement, q);
      this.scatter(set, set.velocity, v);
      this.gather(set, rate, set.modes.length);
      this.scatter(set, set.velocity, a);
    }
  }

  measure(rate: number): void {
    this.space.kernels.blockForms(this.at.forms + 3 * this.room, this.room, 2, rate, this.at.values + this.room);
    this.measureDissipation(rate);
    const { loneRigid, velocities, squaredSpeeds } = this;
    for (let k = 0; k < loneRigid.length; k++) velocities[loneRigid[k]] = this.space.heap[rate + loneRigid[k]];
    for (let s = 0; s < this.sets.length; s++) {
      const { hasRigid, modes } = this.sets[s];
      for (let k = 0; hasRigid && k < modes.length; k++) squaredSpeeds[modes[k]] = velocities[modes[k]] ** 2;
    }
  }

  measureDissipation(rate: number): void {
    const { kernels } = this.space;
    const { values, gathered, image } = this;
    let total = kernels.blockForms(this.at.forms, this.room, 1, rate, this.at.values);
    const minor = MINOR_DISSIPATION * total;
    for (let s = 0; s < this.sets.length; s++) {
      const set = this.sets[s];
      const { modes } = set;
      if (set.hasRigid) {
        total += this.modalDissipation(set, rate);
        continue;
      }
      let leading = modes.length;
      for (let tail = 0; leading > 0 && tail + values[modes[leading - 1]] <= minor; ) tail += values[modes[--leading]];
      this.gather(set, rate, leading);
      kernels.product(set.damping, 2 * modes.length, 2 * leading, 2 * leading, this.at.gathered, this.at.image);
      for (let k = 0; k < leading; k++)
        total += gathered[2 * k] * image[2 * k] + gathered[2 * k + 1] * image[2 * k + 1] - values[modes[k]];
    }
    this.dissipation = total;
  }

  /** Leaves the set's modal velocities in `velocities`. */
  private modalDissipation(set: PlacedSet, rate: number): number {
    const { gathered, image } = this;
    const size = set.modes.length;
    this.gather(set, rate, size);
    this.scatter(set, set.displacement, this.velocities);
    this.space.kernels.product(set.damping, size, size, size, this.at.image, this.at.gathered);
    let total = 0;
    for (let k = 0; k < size; k++) total += gathered[k] * image[k];
    return total;
  }

  private place(set: CoupledSet, hasRigid: boolean): PlacedSet {
    const form = hasRigid ? set.damping : this.setBlockForms(set);
    const [displacement, velocity, damping] = [set.displacement, set.velocity, form].map((a) => at(this.space.copy(a)));
    return { modes: Int32Array.from(set.modes), hasRigid, displacement, velocity, damping };
  }

  /** Sets each block's own speed and dissipation, and returns the whole damping as a form in their rates. */
  private setBlockForms(set: CoupledSet): Matrix {
    const columns = transpose(set.displacement);
    const form = congruence(columns, set.damping);
    for (const [k, i] of set.modes.entries()) {
      const [first, second] = [rowOf(columns, 2 * k), rowOf(columns, 2 * k + 1)];
      const [upper, lower] = [rowOf(form, 2 * k), rowOf(form, 2 * k + 1)];
      this.setForm(SPEED, i, dot(first, first), 2 * dot(first, second), dot(second, second));
      this.setForm(DISSIPATION, i, upper[2 * k], 2 * upper[2 * k + 1], lower[2 * k + 1]);
    }
    return form;
  }

  private setForm(form: number, block: number, ...coefficients: [number, number, number]): void {
    for (const [k, coefficient] of coefficients.entries()) this.forms[(3 * form + k) * this.room + block] = coefficient;
  }

  private gather({ modes }: PlacedSet, vector: number, count: number): void {
    const { heap } = this.space;
    for (let k = 0; k < count; k++) {
      this.gathered[2 * k] = heap[vector + modes[k]];
      this.gathered[2 * k + 1] = heap[vector + this.room + modes[k]];
    }
  }

  private scatter({ modes }: PlacedSet, map: number, into: Float64Array): void {
    const size = modes.length;
    this.space.kernels.product(map, 2 * size, size, 2 * size, this.at.gathered, this.at.image);
    for (let k = 0; k < size; k++) into[modes[k]] = this.image[k];
  }
}
