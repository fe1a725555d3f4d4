import { addScaled, type Matrix, submatrix, zeros } from '../../linalg/matrix.js';
import { congruence, multiplyTransposed } from '../../linalg/products.js';
import { at, type Workspace } from '../../linalg/workspace.js';
import { indicesBelow } from '../../lists.js';
import type { Cluster } from '../../system/equations/modal-basis.js';
import { bodyColumns } from '../../system/equations/modal-damping.js';
import type { PlacedBody, Relaxation } from '../../system/system.js';
import type { Problem } from '../stepper.js';
import { DAMPING, EXTERNAL, RELAXING } from '../work-meter.js';

/** One viscoelastic stiffness. Its histories and forces are in its body's own coordinates. */
interface Part extends Relaxation {
  readonly cluster: Cluster;
  /** Where its first term's history starts. */
  readonly first: number;
  /** Φ K Φᵀ. */
  readonly modalStiffness: Matrix;
  /** In the workspace: Φ, Φ K and K. */
  readonly shapes: number;
  readonly modalForces: number;
  readonly stiffness: number;
  /** Ψ and Ψ K: a row for each moving boundary. */
  readonly followers: Matrix;
  readonly reactions: Matrix;
}

/**
 * The viscoelastic bodies. Each Prony term has a history z with ż = q̇ − z/τ, and pushes back with its weight times K z
 * (Eqs. 1, 4 and 20 of the viscoelastic report). The histories are integrated with the motion, by the same stages.
 */
export class Relaxations {
  /** The length of all the histories together. */
  readonly size: number = 0;
  private readonly parts: Part[] = [];
  private readonly velocity: Float64Array;
  private readonly image: Float64Array;
  private readonly firstMotion: number;

  constructor(
    private readonly space: Workspace,
    { equations, drives }: Problem,
  ) {
    const { system, clusters, followers } = equations;
    for (const placed of system.bodies) {
      for (const relaxation of placed.relaxations) {
        const cluster = clusters.find(({ bodies }) => bodies.includes(placed)) as Cluster;
        this.parts.push(this.place(relaxation, placed, cluster, followers));
        this.size += relaxation.prony.length * relaxation.K.rows;
      }
    }
    this.velocity = space.vector(system.size);
    this.image = space.vector(system.size);
    this.firstMotion = drives.firstMotion;
  }

  /** The length of the histories, and the room that they take in a workspace. */
  static sizes({ equations }: Problem): { histories: number; room: number } {
    const sizes = { histories: 0, room: 2 * equations.system.size + 2 };
    for (const { bodies, size } of equations.clusters) {
      for (const { K, prony } of bodies.flatMap(({ relaxations }) => relaxations)) {
        sizes.histories += prony.length * K.rows;
        sizes.room += K.rows * (K.rows + 2 * size) + 3;
      }
    }
    return sizes;
  }

  /** The damping that a cluster's histories amount to in a stage of length `stage`, or undefined if it has none. */
  stageDamping(cluster: Cluster, stage: number): Matrix | undefined {
    let sum: Matrix | undefined;
    for (const { modalStiffness, prony } of this.parts.filter((part) => part.cluster === cluster)) {
      const factor = prony.reduce((total, { weight, time }) => total + (weight * stage) / (1 + stage / time), 0);
      sum = addScaled(sum ?? zeros(cluster.size), factor, modalStiffness);
    }
    return sum;
  }

  /** Adds to the modal forces at `force` all of the stage's that does not depend on its modal velocity. */
  addForce(history: number, stage: number, drives: Float64Array, force: number): void {
    const { heap, kernels } = this.space;
    const { velocity, image } = this;
    for (const part of this.parts) {
      const size = part.K.rows;
      this.followVelocity(part, drives);
      image.fill(0, 0, size);
      for (let term = 0; term < part.prony.length; term++) {
        const share = part.prony[term].weight / (1 + stage / part.prony[term].time);
        const z = history + part.first + term * size;
        for (let i = 0; i < size; i++) image[i] -= share * (heap[z + i] + stage * velocity[i]);
      }
      kernels.product(part.modalForces, size, part.cluster.size, size, at(image), at(velocity));
      for (let r = 0; r < part.cluster.size; r++) heap[force + part.cluster.first + r] += velocity[r];
    }
  }

  /** Writes the histories' rates at `rates`, for the stage's modal velocity at `modal`, and moves the histories on. */
  finishStage(history: number, stage: number, drives: Float64Array, modal: number, rates: number): void {
    const { heap, kernels } = this.space;
    const { velocity } = this;
    for (const part of this.parts) {
      const size = part.K.rows;
      this.followVelocity(part, drives);
      kernels.addRows(part.shapes, size, part.cluster.size, size, modal + part.cluster.first, at(velocity));
      for (let term = 0; term < part.prony.length; term++) {
        const { time } = part.prony[term];
        for (let i = 0, k = part.first + term * size; i < size; i++, k++) {
          heap[rates + k] = (velocity[i] - heap[history + k] / time) / (1 + stage / time);
          heap[history + k] += stage * heap[rates + k];
        }
      }
    }
  }

  /** Adds the powers that the histories store, dissipate and take from the moving boundaries. */
  addPower(history: number, rates: number, drives: Float64Array, power: Float64Array): void {
    const { heap } = this.space;
    for (const part of this.parts) {
      const size = part.K.rows;
      for (let term = 0; term < part.prony.length; term++) {
        const { weight, time } = part.prony[term];
        const first = part.first + term * size;
        power[DAMPING] += (weight / time) * this.stiffnessProduct(part, history + first);
        for (let i = 0; i < size; i++) power[RELAXING] += weight * this.image[i] * heap[rates + first + i];
        for (let k = 0; k < part.reactions.rows; k++) {
          let reaction = 0;
          for (let i = 0; i < size; i++) reaction += part.reactions.data[k * size + i] * heap[history + first + i];
          power[EXTERNAL] += weight * reaction * drives[this.firstMotion + 3 * k + 1];
        }
      }
    }
  }

  strainEnergy(history: number): number {
    let energy = 0;
    for (const part of this.parts) {
      for (let term = 0; term < part.prony.length; term++) {
        const z = history + part.first + term * part.K.rows;
        energy += 0.5 * part.prony[term].weight * this.stiffnessProduct(part, z);
      }
    }
    return energy;
  }

  /** xᵀ K x, leaving K x in `image`. */
  private stiffnessProduct({ K, stiffness }: Part, x: number): number {
    const { heap, kernels } = this.space;
    kernels.product(stiffness, K.rows, K.rows, K.rows, x, at(this.image));
    let sum = 0;
    for (let i = 0; i < K.rows; i++) sum += heap[x + i] * this.image[i];
    return sum;
  }

  /** Sets `velocity` to what the moving boundaries give the part's body. */
  private followVelocity({ followers }: Part, drives: Float64Array): void {
    const size = followers.columns;
    this.velocity.fill(0, 0, size);
    for (let k = 0; k < followers.rows; k++) {
      for (let i = 0; i < size; i++)
        this.velocity[i] += followers.data[k * size + i] * drives[this.firstMotion + 3 * k + 1];
    }
  }

  private place(relaxation: Relaxation, placed: PlacedBody, cluster: Cluster, allFollowers: Matrix): Part {
    const { K } = relaxation;
    const shapes = bodyColumns(cluster.shapes, cluster.coordinates, placed);
    const boundaries = indicesBelow(allFollowers.rows);
    const followers = submatrix(
      allFollowers,
      boundaries,
      placed.body.cbmap.map((_, i) => placed.first + i),
    );
    return {
      K,
      prony: relaxation.prony,
      cluster,
      first: this.size,
      modalStiffness: congruence(shapes, K),
      shapes: at(this.space.copy(shapes)),
      modalForces: at(this.space.copy(multiplyTransposed(shapes, K))),
      stiffness: at(this.space.copy(K)),
      followers,
      reactions: multiplyTransposed(followers, K),
    };
  }
}
