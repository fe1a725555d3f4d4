import { copyMemory, memoryOf } from '../elements/memory.js';
import type { Member } from '../system/equations/element-set.js';
import type { NodesetElement } from '../system/system.js';
import type { Channels } from './channels.js';
import type { Step } from './stepper.js';

/** They crowd towards the end, where a late reversal would otherwise fall between two of them. */
const FRACTIONS = [1 / 8, 1 / 4, 3 / 8, 1 / 2, 5 / 8, 3 / 4, 7 / 8, 15 / 16, 63 / 64, 1];

/**
 * Follows a force between nodesets through a step. Which mixture of its coordinates may close a gap or turn back is
 * not known, so it is tried at fixed fractions of the step.
 */
export class NodesetPath {
  private readonly channels: Channels;
  private readonly member: Member<NodesetElement>;
  private readonly spareMemory = memoryOf();
  private readonly u: Float64Array;
  private readonly v: Float64Array;
  private readonly forces: Float64Array;
  /** What the method found at the step's end. */
  private readonly seen: Float64Array;

  constructor(channels: Channels, member: Member<NodesetElement>) {
    this.channels = channels;
    this.member = member;
    [this.u, this.v, this.forces, this.seen] = [0, 1, 2, 3].map(() => new Float64Array(member.element.rows.length));
  }

  /** The effect of a force that the step passed over, as a part of the error allowed. */
  missedForce(step: Step): number {
    const { u, v, forces, seen, spareMemory } = this;
    const { element, memory } = this.member;
    element.force.force(this.place(step, 1), u, v, memory, seen);
    let worst = 0;
    if (this.isSlackAtBothEnds()) {
      for (const fraction of FRACTIONS) {
        element.force.force(this.place(step, fraction), u, v, memory, forces);
        worst = Math.max(worst, this.departure());
      }
    }
    if (memory.length === 0) return worst;
    copyMemory(memory, spareMemory);
    for (const fraction of FRACTIONS) element.force.commit(this.place(step, fraction), u, v, spareMemory);
    element.force.force(step.end, u, v, spareMemory, forces);
    return Math.max(worst, this.departure());
  }

  commit(step: Step): void {
    const { element, memory } = this.member;
    for (const fraction of FRACTIONS) {
      if (fraction === 1 || memory.length > 0) element.force.commit(this.place(step, fraction), this.u, this.v, memory);
    }
  }

  private isSlackAtBothEnds(): boolean {
    return this.seen.every((force, k) => force === 0 && this.channels.startForce[this.member.channel + k] === 0);
  }

  private departure(): number {
    const { mobility, allowed } = this.channels;
    let worst = 0;
    for (let k = 0, j = this.member.channel; k < this.forces.length; k++, j++) {
      if (mobility[j] > 0)
        worst = Math.max(worst, (0.5 * Math.abs(this.forces[k] - this.seen[k]) * mobility[j]) / allowed[j]);
    }
    return worst;
  }

  /** Puts `u` and `v` at a fraction of the step, and returns the time there. */
  private place(step: Step, fraction: number): number {
    const { channels } = this;
    for (let k = 0, j = this.member.channel; k < this.u.length; k++, j++) {
      this.u[k] = fraction === 1 ? channels.endDisplacement[j] : channels.displacementAt(j, fraction);
      this.v[k] = fraction === 1 ? channels.endVelocity[j] : channels.slopeAt(j, fraction) / step.length;
    }
    return fraction === 1 ? step.end : step.start + fraction * step.length;
  }
}
