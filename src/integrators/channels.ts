import { dot, type Matrix, rowOf } from '../linalg/matrix.js';
import { ElementSet } from '../system/equations/element-set.js';
import { feedthrough } from '../system/equations/equations.js';
import { type ModalRows, projectRows } from '../system/equations/modal-basis.js';
import type { Element } from '../system/system.js';
import type { Archive } from './archive.js';
import type { Problem } from './stepper.js';

/** The elements that a method evaluates, as channels of its equations, and what the last attempt found for them. */
export class Channels {
  readonly elements: ElementSet;
  readonly count: number;
  /** B. */
  readonly rows: ModalRows;
  /** How far each channel moves with each moving boundary. */
  readonly feed: Matrix;
  /** The stiffness of each channel that the linear part holds. A method sees the rest of the force alone. */
  readonly folded: Float64Array;
  /** The channels whose force depends on their velocity. */
  readonly rated: Int32Array;
  /** |b|² for each row b of B: the inverse of the mass that the channel feels at first. */
  readonly inverseMass: Float64Array;
  /** The first and the last cluster that each channel touches. */
  readonly clusters: Int32Array;
  /** The error in speed that each channel's force may cause. */
  readonly allowed: Float64Array;

  /** Each channel's displacement over the step: four coefficients of a cubic in the fraction of the step. */
  readonly path: Float64Array;
  /** How far each channel and its velocity may stray from that cubic and its slope, through vibration too fast for it. */
  readonly slack: Float64Array;
  readonly velocitySlack: Float64Array;
  readonly startForce: Float64Array;
  readonly endForce: Float64Array;
  readonly endDisplacement: Float64Array;
  readonly endVelocity: Float64Array;
  readonly endStiffness: Float64Array;
  readonly endDamping: Float64Array;
  /** As in `Flexibility`. */
  mobility: Float64Array;

  private readonly firstMotion: number;

  constructor({ equations, memories, drives }: Problem, chosen?: (element: Element, index: number) => boolean) {
    this.elements = new ElementSet(equations.system.elements, memories, chosen);
    const { count, rows, owners } = this.elements;
    this.count = count;
    this.rows = projectRows(equations, rows);
    this.feed = feedthrough(equations, rows);
    this.folded = Float64Array.from(owners, ({ index }) => equations.folded[index]);
    this.rated = Int32Array.from(owners.keys()).filter((j) => this.elements.usesVelocity(j));
    this.inverseMass = new Float64Array(count);
    this.clusters = new Int32Array(2 * count);
    for (const { cluster, rows: touching, values } of this.rows.panels) {
      const c = equations.clusters.indexOf(cluster);
      for (const [k, j] of touching.entries()) {
        this.clusters.fill(c, this.inverseMass[j] === 0 ? 2 * j : 2 * j + 1, 2 * j + 2);
        this.inverseMass[j] += dot(rowOf(values, k), rowOf(values, k));
      }
    }
    this.allowed = new Float64Array(count);
    this.path = new Float64Array(4 * count);
    this.slack = new Float64Array(count);
    this.velocitySlack = new Float64Array(count);
    this.startForce = new Float64Array(count);
    this.endForce = new Float64Array(count);
    this.endDisplacement = new Float64Array(count);
    this.endVelocity = new Float64Array(count);
    this.endStiffness = new Float64Array(count);
    this.endDamping = new Float64Array(count);
    this.mobility = new Float64Array(count);
    this.firstMotion = drives.firstMotion;
  }

  /** The part of a channel's displacement (0) or velocity (1) that the moving boundaries give, from the drives at `at`. */
  fed(channel: number, derivative: number, drives: Float64Array, at: number): number {
    const { columns, data } = this.feed;
    let sum = 0;
    for (let k = 0; k < columns; k++)
      sum += data[channel * columns + k] * drives[at + this.firstMotion + 3 * k + derivative];
    return sum;
  }

  displacementAt(j: number, fraction: number): number {
    const { path } = this;
    return path[4 * j] + fraction * (path[4 * j + 1] + fraction * (path[4 * j + 2] + fraction * path[4 * j + 3]));
  }

  /** The velocity times the step's length. */
  slopeAt(j: number, fraction: number): number {
    const { path } = this;
    return path[4 * j + 1] + fraction * (2 * path[4 * j + 2] + 3 * fraction * path[4 * j + 3]);
  }

  /** Takes the tangent at the step's end from the last evaluation. */
  keepTangent(): void {
    const { stiffness, damping, rowStart } = this.elements;
    for (let j = 0; j < this.count; j++) {
      this.endStiffness[j] = stiffness[rowStart[j]];
      this.endDamping[j] = damping[rowStart[j]];
    }
  }

  persist(archive: Archive): void {
    archive.arrays(
      this.startForce,
      this.endForce,
      this.endDisplacement,
      this.endVelocity,
      this.endStiffness,
      this.endDamping,
    );
  }

  /** The nonlinear element whose force or motion changed most in the last attempt, to name when a run cannot go on. */
  culprit(stepLength: number): string | undefined {
    const changes = this.elements.owners.map(({ element }, j) => {
      if (element.kind === 'pair' && element.law.linear) return 0;
      if (!Number.isFinite(this.endForce[j])) return Infinity;
      const byForce = Math.abs(this.endForce[j] - this.startForce[j]) * this.mobility[j];
      const byMotion =
        Math.abs(this.slopeAt(j, 1) - this.slopeAt(j, 0)) / (stepLength * Math.sqrt(this.inverseMass[j]));
      return byForce + (byMotion || 0);
    });
    const largest = changes.reduce((a, b) => Math.max(a, b), 0);
    return largest > 0 ? this.elements.owners[changes.indexOf(largest)].element.label : undefined;
  }
}
