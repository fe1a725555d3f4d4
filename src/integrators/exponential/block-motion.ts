import { largestEigenvalue } from '../../linalg/block-diagonal.js';
import { dot, rowOf, transpose } from '../../linalg/matrix.js';
import { congruence } from '../../linalg/products.js';
import { at, type Workspace } from '../../linalg/workspace.js';
import type { Equations } from '../../system/equations.js';
import type { ModalMotion } from '../stepper.js';
import type { ComplexModes } from './complex-modes.js';

interface PlacedSet {
  readonly modes: Int32Array;
  /** In the workspace: the two maps of its `CoupledSet`, and the damping as a form in the blocks' rates. */
  readonly displacement: number;
  readonly velocity: number;
  readonly damping: number;
  /** How many of its slowest blocks dissipate nearly all that it does. */
  leading: number;
}

/** The blocks that together dissipate less than this part have their coupling, which averages out, left aside. */
const MINOR_DISSIPATION = 1e-4;

/** Reads the blocks' states and rates as modal motion, speeds and dissipation. */
export class BlockMotion {
  /** The size of each block's larger eigenvalue, and the frequency at which it rings, if it does. */
  readonly rates: Float64Array;
  readonly frequencies: Float64Array;
  /** The mean rate at which each block's two eigenvalues decay. */
  readonly decays: Float64Array;
  private readonly room: number;
  private readonly scales: Float64Array;
  private readonly sets: readonly PlacedSet[];
  /** For each block, three coefficients of the forms in its rate that give its squared speed and its dissipation. */
  private readonly speedForms: Float64Array;
  private readonly dampingForms: Float64Array;
  private readonly gathered: Float64Array;
  private readonly image: Float64Array;
  private readonly gatheredAt: number;
  private readonly imageAt: number;

  constructor(
    private readonly space: Workspace,
    { damping }: Equations,
    modes: ComplexModes,
  ) {
    const { room, scales, blocks } = modes;
    this.room = room;
    this.scales = scales;
    this.rates = Float64Array.from(blocks, largestEigenvalue);
    this.frequencies = Float64Array.from(blocks, ([a, b, c, d]) => Math.sqrt(Math.max(-b * c - (a - d) ** 2 / 4, 0)));
    this.decays = Float64Array.from(blocks, ([a, , , d]) => 0.5 * Math.abs(a + d));
    this.speedForms = new Float64Array(3 * room);
    this.dampingForms = new Float64Array(3 * room);
    for (const [i, scale] of scales.entries()) if (scale > 0) this.dampingForms[3 * i] = damping[i] / scale ** 2;
    this.gathered = space.vector(2 * room);
    this.image = space.vector(2 * room);
    this.gatheredAt = at(this.gathered);
    this.imageAt = at(this.image);
    this.sets = modes.sets.map((set) => {
      const columns = transpose(set.displacement);
      const form = congruence(columns, set.damping);
      for (const [k, i] of set.modes.entries()) {
        const [first, second] = [rowOf(columns, 2 * k), rowOf(columns, 2 * k + 1)];
        this.speedForms.set([dot(first, first), 2 * dot(first, second), dot(second, second)], 3 * i);
        this.dampingForms.set(
          [rowOf(form, 2 * k)[2 * k], 2 * rowOf(form, 2 * k)[2 * k + 1], rowOf(form, 2 * k + 1)[2 * k + 1]],
          3 * i,
        );
      }
      const [displacement, velocity, damping] = [set.displacement, set.velocity, form].map((a) => at(space.copy(a)));
      return { modes: Int32Array.from(set.modes), displacement, velocity, damping, leading: 0 };
    });
  }

  static size({ room, sets }: ComplexModes): number {
    return sets.reduce((sum, { modes }) => sum + 8 * modes.length ** 2, 4 * room);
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

  /** The speeds come from the rate, in which a static deflection leaves no trace. */
  findSpeeds(rate: number, speeds: Float64Array): void {
    const { heap } = this.space;
    const { scales, speedForms, room } = this;
    for (let i = 0; i < scales.length; i++) {
      const first = heap[rate + i];
      const second = heap[rate + room + i];
      if (scales[i] > 0) speeds[i] = first / scales[i];
      else
        speeds[i] = Math.sqrt(
          Math.abs(
            first * (speedForms[3 * i] * first + speedForms[3 * i + 1] * second) +
              speedForms[3 * i + 2] * second * second,
          ),
        );
    }
  }

  /** vᵀ C v. */
  dissipation(rate: number): number {
    const { heap, kernels } = this.space;
    const { dampingForms: forms, room, image, gathered } = this;
    let total = 0;
    for (let i = 0; i < this.scales.length; i++) {
      const first = heap[rate + i];
      const second = heap[rate + room + i];
      image[i] = first * (forms[3 * i] * first + forms[3 * i + 1] * second) + forms[3 * i + 2] * second * second;
      total += image[i];
    }
    const minor = MINOR_DISSIPATION * total;
    for (let s = 0; s < this.sets.length; s++) {
      const set = this.sets[s];
      let leading = set.modes.length;
      for (let tail = 0; leading > 0 && tail + image[set.modes[leading - 1]] <= minor; )
        tail += image[set.modes[--leading]];
      for (let k = 0; k < leading; k++) total -= image[set.modes[k]];
      set.leading = leading;
    }
    for (let s = 0; s < this.sets.length; s++) {
      const set = this.sets[s];
      const size = 2 * set.leading;
      this.gather(set, rate, set.leading);
      kernels.product(set.damping, 2 * set.modes.length, size, size, this.gatheredAt, this.imageAt);
      for (let k = 0; k < size; k++) total += gathered[k] * image[k];
    }
    return total;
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
    this.space.kernels.product(map, 2 * size, size, 2 * size, this.gatheredAt, this.imageAt);
    for (let k = 0; k < size; k++) into[modes[k]] = this.image[k];
  }
}
