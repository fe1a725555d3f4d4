import { type Law, type Memory, Point } from '../../elements/law.js';
import { memoryOf } from '../../elements/memory.js';
import type { Element, NodesetElement, PairElement, Row } from '../system.js';

/** An element, with its place among the channels and the memory that it is evaluated with. */
export interface Member<Kind extends Element = Element> {
  readonly element: Kind;
  /** Its index in the system. */
  readonly index: number;
  /** Its first channel. */
  readonly channel: number;
  readonly memory: Memory;
  /** The channel of the normal force that it uses, or −1. */
  readonly normal: number;
}

/** A pair's member, with what the hot loop needs one step away. */
export interface PairMember extends Member<PairElement> {
  readonly law: Law;
  readonly separation: number;
  readonly touchesAt: number;
}

/** The memory of every element, before it has moved. */
export function freshMemories(elements: readonly Element[]): Memory[] {
  return elements.map((element) =>
    memoryOf((element.kind === 'pair' ? element.law : element.force).initialMemory ?? []),
  );
}

/**
 * Elements evaluated together. A channel is one row of one element. Set `u` and `v`, call `evaluate`, and read `force`
 * and the tangent, which is sparse by rows: channel j has the entries from `rowStart[j]`, its diagonal one first.
 */
export class ElementSet {
  readonly members: Member[] = [];
  readonly pairs: PairMember[] = [];
  readonly rows: Row[] = [];
  /** The member that each channel belongs to. */
  readonly owners: Member[] = [];
  readonly count: number;
  readonly u: Float64Array;
  readonly v: Float64Array;
  readonly force: Float64Array;
  readonly rowStart: Int32Array;
  readonly entryColumn: Int32Array;
  readonly stiffness: Float64Array;
  readonly damping: Float64Array;
  /** The time and motion at which the last law was evaluated, with its answer. */
  readonly point = new Point();
  private readonly simple: PairMember[];
  private readonly compound: PairMember[];
  private readonly nodesets: NodesetMember[] = [];

  /** Takes the elements that `chosen` keeps, which must include any whose normal force they use. */
  constructor(
    elements: readonly Element[],
    memories: readonly Memory[],
    chosen: (element: Element, index: number) => boolean = () => true,
  ) {
    const channelOf = new Map<number | undefined, number>();
    const columns: number[][] = [];
    for (const [index, element] of elements.entries()) {
      if (!chosen(element, index)) continue;
      const channel = this.rows.length;
      const normal = (element.kind === 'pair' ? channelOf.get(element.normalElement) : undefined) ?? -1;
      const member = { element, index, channel, memory: memories[index], normal };
      channelOf.set(index, channel);
      this.members.push(member);
      const own = element.rows.map((_, k) => channel + k);
      for (const [k, row] of element.rows.entries()) {
        this.rows.push(row);
        this.owners.push(member);
        columns.push([own[k], ...own.filter((j) => j !== own[k]), ...(normal < 0 ? [] : [normal])]);
      }
      if (element.kind === 'pair') {
        const { law, separation } = element;
        const touchesAt = law.touchesAt ?? Infinity;
        // Spreading `member` would give each its own hidden class, and make the hot loop several times slower.
        this.pairs.push({ element, index, channel, memory: member.memory, normal, law, separation, touchesAt });
      }
    }
    this.count = this.rows.length;
    this.u = new Float64Array(this.count);
    this.v = new Float64Array(this.count);
    this.force = new Float64Array(this.count);
    this.rowStart = new Int32Array(this.count + 1);
    for (const [j, row] of columns.entries()) this.rowStart[j + 1] = this.rowStart[j] + row.length;
    this.entryColumn = Int32Array.from(columns.flat());
    this.stiffness = new Float64Array(this.entryColumn.length);
    this.damping = new Float64Array(this.entryColumn.length);
    const isSimple = ({ element, normal }: PairMember): boolean => element.rows.length === 1 && normal < 0;
    this.simple = this.pairs.filter(isSimple);
    this.compound = this.pairs.filter((member) => !isSimple(member));
    for (const { element, channel, memory } of this.members) {
      if (element.kind === 'nodesets') this.nodesets.push(new NodesetMember(this, element, channel, memory));
    }
  }

  /** Whether a channel's force depends on its velocity. */
  usesVelocity(channel: number): boolean {
    const { element } = this.owners[channel];
    return (
      element.kind === 'nodesets' ||
      (element.law.linear ? element.law.linear.c !== 0 : Boolean(element.law.usesVelocity))
    );
  }

  /** A trial at the time in `point.t`: no memory changes. */
  evaluate(): void {
    const { simple, point, u, v, force, stiffness, damping, rowStart } = this;
    for (let k = 0; k < simple.length; k++) {
      const member = simple[k];
      const j = member.channel;
      point.u = u[j];
      point.x = u[j] + member.separation;
      point.v = v[j];
      point.force = point.stiffness = point.damping = 0;
      if (!(point.x > member.touchesAt)) member.law.force(point, member.memory);
      force[j] = point.force;
      stiffness[rowStart[j]] = point.stiffness;
      damping[rowStart[j]] = point.damping;
    }
    for (let k = 0; k < this.compound.length; k++) this.evaluateCompound(this.compound[k]);
    for (let k = 0; k < this.nodesets.length; k++) this.nodesets[k].evaluate(point.t);
  }

  /** Evaluates one pair's law at `u` and `v`, and leaves the answer in `point` alone. */
  probe({ law, channel, normal, separation, memory }: PairMember): void {
    const { point } = this;
    point.u = this.u[channel];
    point.x = point.u + separation;
    point.v = this.v[channel];
    point.u2 = law.planar ? this.u[channel + 1] : 0;
    point.v2 = law.planar ? this.v[channel + 1] : 0;
    point.normalForce = normal < 0 ? 0 : this.force[normal];
    point.force = point.stiffness = point.damping = point.normalSlope = 0;
    point.force2 = point.stiffness2 = point.damping2 = point.normalSlope2 = point.stiffness12 = point.damping12 = 0;
    law.force(point, memory);
  }

  /** Moves one pair's memory to `u` and `v`. */
  commitPair(member: PairMember): void {
    this.probe(member);
    member.law.commit?.(this.point, member.memory);
  }

  commitNodesets(): void {
    for (let k = 0; k < this.nodesets.length; k++) this.nodesets[k].commit(this.point.t);
  }

  /** Moves every memory to `u` and `v` in a straight line. */
  commit(): void {
    this.evaluate();
    for (const member of this.pairs) this.commitPair(member);
    this.commitNodesets();
  }

  private evaluateCompound(member: PairMember): void {
    const { point, force, stiffness, damping, rowStart } = this;
    const { channel, normal } = member;
    this.probe(member);
    const rows = member.law.planar ? 2 : 1;
    for (let k = 0; k < rows; k++) {
      let entry = rowStart[channel + k];
      force[channel + k] = k === 0 ? point.force : point.force2;
      stiffness[entry] = k === 0 ? point.stiffness : point.stiffness2;
      damping[entry++] = k === 0 ? point.damping : point.damping2;
      if (rows === 2) {
        stiffness[entry] = point.stiffness12;
        damping[entry++] = point.damping12;
      }
      if (normal < 0) continue;
      const slope = k === 0 ? point.normalSlope : point.normalSlope2;
      stiffness[entry] = slope * stiffness[rowStart[normal]];
      damping[entry] = slope * damping[rowStart[normal]];
    }
  }
}

/** A force between nodesets gives what acts on its coordinates, where a channel's force is what resists them. */
class NodesetMember {
  private readonly u: Float64Array;
  private readonly v: Float64Array;
  private readonly forces: Float64Array;
  private readonly byU: Float64Array;
  private readonly byV: Float64Array;

  constructor(
    private readonly set: ElementSet,
    private readonly element: NodesetElement,
    private readonly channel: number,
    private readonly memory: Memory,
  ) {
    const size = element.rows.length;
    this.u = set.u.subarray(channel, channel + size);
    this.v = set.v.subarray(channel, channel + size);
    this.forces = new Float64Array(size);
    this.byU = new Float64Array(size * size);
    this.byV = new Float64Array(size * size);
  }

  evaluate(t: number): void {
    const { set, channel, forces } = this;
    this.element.force.force(t, this.u, this.v, this.memory, forces);
    this.element.force.derivatives(t, this.u, this.v, this.memory, this.byU, this.byV);
    for (let i = 0; i < forces.length; i++) {
      set.force[channel + i] = -forces[i];
      for (let entry = set.rowStart[channel + i]; entry < set.rowStart[channel + i + 1]; entry++) {
        const source = i * forces.length + set.entryColumn[entry] - channel;
        set.stiffness[entry] = -this.byU[source];
        set.damping[entry] = -this.byV[source];
      }
    }
  }

  commit(t: number): void {
    this.element.force.commit(t, this.u, this.v, this.memory);
  }
}
