import type { Law } from '../elements/law.js';
import { copyMemory, memoryOf } from '../elements/memory.js';
import type { ElementSet, PairMember } from '../system/equations/element-set.js';
import type { Interface } from '../system/system.js';
import type { Channels } from './channels.js';
import { NodesetPath } from './nodeset-path.js';
import type { Step } from './stepper.js';

/** An error in a law's memory outlasts its step, so it gets only this part of the step's allowance. */
const LAW_SHARE = 0.05;

/** Whether a law may have a gap: anything but a spring or plain friction. */
export function maySurprise({ linear, planar, friction, masing, commit }: Law): boolean {
  return !(linear || planar || (friction && (masing || !commit)));
}

/** Whether a law may change abruptly with its velocity, as dry friction does. */
export function mayStick({ usesVelocity, linear, touchesAt }: Law): boolean {
  return Boolean(usesVelocity) && !linear && touchesAt === undefined;
}

/**
 * Follows each element between the instants at which a method evaluated it: to find a contact that opened and closed
 * unseen, and to give a joint's memory the true point of each reversal.
 */
export class StepPath {
  private readonly elements: ElementSet;
  private readonly watched: readonly PairMember[];
  private readonly sticking: readonly PairMember[];
  private readonly selfBounding: readonly PairMember[];
  private readonly remembering: readonly PairMember[];
  /** For each of those, how many of the step's reversals it has been through; and which of them may go through early. */
  private readonly committedTurns: Int32Array;
  private readonly early: readonly number[];
  private readonly nodesets: NodesetPath[] = [];
  private readonly byChannel: PairMember[] = [];
  /** The fractions of the step at which a channel turns, ascending, from `findTurns`. */
  private readonly turns = new Float64Array(2);
  private readonly spareMemory = memoryOf();

  constructor(
    private readonly channels: Channels,
    interfaces: readonly Interface[],
  ) {
    this.elements = channels.elements;
    const { pairs } = this.elements;
    this.watched = pairs.filter(({ law }) => maySurprise(law));
    this.sticking = pairs.filter(({ law }) => mayStick(law));
    this.selfBounding = pairs.filter(({ law }) => law.stepRatio);
    this.remembering = pairs.filter(({ law }) => law.commit);
    for (const member of pairs) this.byChannel[member.channel] = member;
    this.committedTurns = new Int32Array(this.remembering.length);
    // Where one memory depends on another, the order of their commits must stay as it is.
    this.early = this.remembering.flatMap(({ element, normal }, k) =>
      interfaces[element.interface].record && !this.byChannel[normal]?.law.commit ? k : [],
    );
    for (const { element, ...member } of this.elements.members) {
      if (element.kind === 'nodesets') this.nodesets.push(new NodesetPath(channels, { ...member, element }));
    }
  }

  /** The largest effect of a force that the step passed over, as a part of the error that its channel is allowed. */
  missedForce(step: Step): number {
    const { path, slack, mobility, allowed, endDisplacement } = this.channels;
    let worst = 0;
    for (let k = 0; k < this.watched.length; k++) {
      const member = this.watched[k];
      const j = member.channel;
      const turns = this.findTurns(j);
      if (turns === 0 && slack[j] === 0) continue;
      const seenLow = Math.min(path[4 * j], endDisplacement[j]);
      const seenHigh = Math.max(path[4 * j], endDisplacement[j]);
      let low = seenLow;
      let high = seenHigh;
      for (let turn = 0; turn < turns; turn++) {
        low = Math.min(low, this.channels.displacementAt(j, this.turns[turn]));
        high = Math.max(high, this.channels.displacementAt(j, this.turns[turn]));
      }
      if (low - slack[j] + member.separation > member.touchesAt) continue;
      this.place(member, step, 1);
      const surprise = Math.max(
        this.surprise(member, seenLow, low - slack[j]),
        this.surprise(member, seenHigh, high + slack[j]),
      );
      worst = Math.max(worst, (0.5 * surprise * mobility[j]) / allowed[j]);
    }
    for (let k = 0; k < this.remembering.length; k++) {
      worst = Math.max(worst, this.missedReversal(this.remembering[k], step));
    }
    for (let k = 0; k < this.sticking.length; k++) worst = Math.max(worst, this.missedStop(this.sticking[k], step));
    for (let k = 0; k < this.nodesets.length; k++) worst = Math.max(worst, this.nodesets[k].missedForce(step));
    return worst;
  }

  /** How many times too long the step is for the laws that bound it themselves. */
  lawRatio(step: Step, tolerance: number): number {
    const { point } = this.elements;
    const { mobility, allowed } = this.channels;
    let worst = 0;
    for (let k = 0; k < this.selfBounding.length; k++) {
      const member = this.selfBounding[k];
      this.place(member, step, 1);
      this.elements.probe(member);
      // A force too small to matter, as in a contact that has only just closed, needs no relative accuracy.
      const effect = (Math.abs(point.force) + Math.abs(point.force2)) * mobility[member.channel];
      const needed = Math.min(Math.max(tolerance, (LAW_SHARE * allowed[member.channel]) / effect), 1);
      worst = Math.max(worst, member.law.stepRatio?.(point, member.memory, needed) ?? 0);
    }
    return worst;
  }

  /** Takes each memory through the step's reversals to its end. */
  commit(step: Step): void {
    for (let k = 0; k < this.remembering.length; k++) {
      const member = this.remembering[k];
      this.commitThrough(member, step, this.findReversals(member), this.committedTurns[k]);
      this.committedTurns[k] = 0;
    }
    for (let k = 0; k < this.nodesets.length; k++) this.nodesets[k].commit(step);
  }

  /**
   * Takes the memory of each recorded law through the reversals before a fraction of the step, so that a sample there
   * lies on the right branch. `commit` would make the same calls, so the run is the same whether or not it is read.
   */
  commitUpTo(step: Step, fraction: number): void {
    const { committedTurns, early } = this;
    for (let n = 0; n < early.length; n++) {
      const member = this.remembering[early[n]];
      const turns = this.findReversals(member);
      for (let turn = committedTurns[early[n]]; turn < turns && this.turns[turn] < fraction; turn++) {
        this.place(member, step, this.turns[turn]);
        this.elements.commitPair(member);
        committedTurns[early[n]]++;
      }
    }
  }

  private commitThrough(member: PairMember, step: Step, turns: number, first: number): void {
    for (let turn = first; turn <= turns; turn++) {
      this.place(member, step, turn < turns ? this.turns[turn] : 1);
      this.elements.commitPair(member);
    }
  }

  /** A law of several inputs can stick or slip where none of them turns, so it is taken through the middle at least. */
  private findReversals(member: PairMember): number {
    const turns = this.findTurns(this.leadingChannel(member));
    if (turns > 0 || !(member.law.planar || member.normal >= 0)) return turns;
    this.turns[0] = 0.5;
    return 1;
  }

  /**
   * A method's trials reach each point in a straight line from the step's start, so a slider that turns back within
   * the step seems to slide on, and no error shows. This compares the end's force with that by way of the reversals.
   */
  private missedReversal(member: PairMember, step: Step): number {
    const { mobility, allowed, endStiffness } = this.channels;
    const { law, channel: j, memory, normal } = member;
    // A joint that is still mostly stuck comes back much as it went out.
    if (!law.planar && normal < 0 && endStiffness[j] > 0.5 * (law.stuckStiffness ?? Infinity)) return 0;
    const turns = this.findReversals(member);
    if (turns === 0) return 0;
    const { point } = this.elements;
    this.place(member, step, 1);
    this.elements.probe(member);
    const { force, force2 } = point;
    copyMemory(memory, this.spareMemory);
    this.commitThrough(member, step, turns, 0);
    copyMemory(this.spareMemory, memory);
    const missed = Math.abs(point.force - force) + Math.abs(point.force2 - force2);
    return (0.5 * (1 - this.turns[0]) * missed * mobility[j]) / allowed[j];
  }

  /** A slider that is sliding the same way at both ends of the step may have come to rest for a moment between them. */
  private missedStop(member: PairMember, step: Step): number {
    const { channels, elements } = this;
    const { path, velocitySlack, mobility, allowed, endVelocity, endDamping, inverseMass } = channels;
    const j = this.leadingChannel(member);
    const way = Math.sign(endVelocity[j]);
    if (way * path[4 * j + 1] <= 0 || Math.abs(endDamping[j]) * inverseMass[j] * step.length > 1) return 0;
    const vertex = -path[4 * j + 2] / (3 * path[4 * j + 3]);
    if (!(vertex > 0 && vertex < 1) && velocitySlack[j] === 0) return 0;
    const lowest = Math.min(way * path[4 * j + 1], way * channels.slopeAt(j, vertex > 0 && vertex < 1 ? vertex : 1));
    const slowest = lowest / step.length - velocitySlack[j];
    if (slowest > 0) return 0;
    const { point } = elements;
    this.place(member, step, 1);
    elements.probe(member);
    const foretold =
      (j === member.channel ? point.force : point.force2) + endDamping[j] * (way * slowest - endVelocity[j]);
    elements.v[j] = way * slowest;
    elements.probe(member);
    const surprise = Math.abs((j === member.channel ? point.force : point.force2) - foretold);
    // Friction can do no more than take away the velocity that was overshot.
    return Math.min(0.5 * surprise * mobility[j], -slowest / Math.sqrt(inverseMass[j])) / allowed[j];
  }

  /** A law's channel, or the faster of a planar law's two. */
  private leadingChannel({ law, channel: j }: PairMember): number {
    const { path } = this.channels;
    return law.planar && Math.abs(path[4 * j + 5]) > Math.abs(path[4 * j + 1]) ? j + 1 : j;
  }

  /** How far the force at `unseen` is from what the tangent at `seen` foretells. */
  private surprise(member: PairMember, seen: number, unseen: number): number {
    if (seen === unseen) return 0;
    const { elements } = this;
    elements.u[member.channel] = seen;
    elements.probe(member);
    const foretold = elements.point.force + elements.point.stiffness * (unseen - seen);
    elements.u[member.channel] = unseen;
    elements.probe(member);
    return Math.abs(elements.point.force - foretold);
  }

  /** Puts an element, and the normal force that it uses, at a fraction of the step. */
  private place(member: PairMember, step: Step, fraction: number): void {
    const { elements } = this;
    const { endDisplacement, endVelocity } = this.channels;
    if (member.normal >= 0) {
      this.place(this.byChannel[member.normal], step, fraction);
      elements.probe(this.byChannel[member.normal]);
      elements.force[member.normal] = elements.point.force;
    }
    elements.point.t = fraction === 1 ? step.end : step.start + fraction * step.length;
    const last = member.law.planar ? member.channel + 1 : member.channel;
    for (let j = member.channel; j <= last; j++) {
      elements.u[j] = fraction === 1 ? endDisplacement[j] : this.channels.displacementAt(j, fraction);
      elements.v[j] = fraction === 1 ? endVelocity[j] : this.channels.slopeAt(j, fraction) / step.length;
    }
  }

  /** Fills `turns` with the zeros of the cubic's slope inside the step, and counts them. */
  private findTurns(j: number): number {
    const { path } = this.channels;
    const a = 3 * path[4 * j + 3];
    const b = path[4 * j + 2];
    const c = path[4 * j + 1];
    if (Math.abs(c) >= 2 * Math.abs(b) + Math.abs(a)) return 0;
    const discriminant = b * b - a * c;
    if (!(discriminant > 0)) return 0;
    const pivot = -(b + (b < 0 ? -1 : 1) * Math.sqrt(discriminant));
    const earlier = Math.min(pivot / a, c / pivot);
    const later = Math.max(pivot / a, c / pivot);
    let count = 0;
    if (earlier > 0 && earlier < 1) this.turns[count++] = earlier;
    if (later > 0 && later < 1) this.turns[count++] = later;
    return count;
  }
}
