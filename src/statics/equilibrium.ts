import type { Memory } from '../elements/law.js';
import { copyMemory } from '../elements/memory.js';
import { addMultiple, dot, largestMagnitude, norm, times, transposeTimes } from '../linalg/matrix.js';
import type { ElementSet } from '../system/equations/element-set.js';
import { rowTimes } from '../system/rows.js';
import type { System } from '../system/system.js';
import type { Condensed } from './condensed.js';
import { firstLowest, shorten } from './line-search.js';
import { type Correction, NewtonSteps, SLACK } from './newton-step.js';

/** Why no equilibrium was found: the rigid motion that the loads drive and nothing stops, or the worst element. */
export type Failure = { readonly runaway: Float64Array } | { readonly culprit: string };

/** Where the solver stands, without the elements' memories. */
interface Position {
  /** The share of the load that acts. */
  share: number;
  readonly forces: Float64Array;
  readonly rigid: Float64Array;
  readonly u: Float64Array;
}

// Errors are parts of the largest force. Between these two, the iteration ends when it gains no more.
const ROUND_OFF = 1e-14;
const NEARLY = 1e-9;
/** Loads balance if what is left is this part of their size. The rigid modes are not known much better. */
const BALANCED = 1e-7;
const MOST_ITERATIONS = 80;

/**
 * Static equilibrium of a condensed system, by Newton's method with a line search. Where a body is loose, as before
 * its contacts close, it moves the way that its loads would accelerate it until something stops it.
 */
export class Equilibrium {
  private at: Position;
  private readonly newton: NewtonSteps;
  private readonly reach: number;
  /** The largest weighted force in any equilibrium so far, and the largest sum of forces on the rigid modes. */
  private readonly largest = { force: 0, gross: 0 };

  constructor(
    readonly condensed: Condensed,
    readonly elements: ElementSet,
  ) {
    const [forces, u] = [0, 1].map(() => new Float64Array(elements.count));
    this.at = { share: 0, forces, u, rigid: new Float64Array(condensed.rigidLoad.length) };
    this.newton = new NewtonSteps(condensed, elements);
    this.reach = farAway(condensed.equations.system);
    elements.point.t = condensed.equations.system.initial.time;
  }

  /** The force on each channel, as the bodies carry it. */
  get forces(): Float64Array {
    return this.at.forces;
  }

  displacement(): Float64Array {
    return this.condensed.displacement(this.at.share, this.at.forces, this.at.rigid);
  }

  /** Takes up an equilibrium under the whole load, which the elements' memories have already reached. */
  adopt(displacement: Float64Array): void {
    const u = Float64Array.from(this.elements.rows, (row) => rowTimes(row, displacement));
    this.evaluate(u);
    this.at = { share: 1, forces: this.elements.force.slice(), rigid: this.condensed.rigidAmplitudes(displacement), u };
  }

  /** Returns a function that comes back to the present equilibrium, memories and all. */
  bookmark(): () => void {
    const { members } = this.elements;
    const position = copyOf(this.at);
    const memories = members.map(({ memory }): Memory => [...memory]);
    return () => {
      this.at = copyOf(position);
      for (const [k, { memory }] of members.entries()) copyMemory(memories[k], memory);
      this.evaluate(this.at.u);
    };
  }

  /** Moves to equilibrium under a share of the load, as a trial that changes no memory. On failure it stays put. */
  solve(share: number = this.at.share): Failure | undefined {
    const before = copyOf(this.at);
    if (share !== before.share) this.predict(share);
    const failure = this.iterate();
    if (failure) this.at = before;
    return failure;
  }

  /** Moves the elements' memories to the equilibrium that was just found. */
  commit(): void {
    this.elements.commit();
  }

  /** Applies the new load along the old tangent, where the bodies alone would go deep through their contacts. */
  private predict(share: number): void {
    const { at, newton } = this;
    const { stiffness, rowStart, entryColumn } = this.elements;
    const change = this.condensed.freeMotion.map((u) => u * (share - at.share));
    this.evaluate(at.u);
    const mismatch = this.mismatch();
    for (let j = 0; j < mismatch.length; j++) {
      for (let e = rowStart[j]; e < rowStart[j + 1]; e++) mismatch[j] += stiffness[e] * change[entryColumn[e]];
    }
    at.share = share;
    addMultiple(at.u, 1, change);
    newton.findLoose();
    const step = newton.step(mismatch, this.imbalance(at.forces), false);
    if (step) this.move(step, 1);
  }

  private iterate(): Failure | undefined {
    const { newton, largest } = this;
    let [least, peak] = [Infinity, 0];
    let culprit = 0;
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      this.evaluate(this.at.u);
      if (!this.elements.force.every(Number.isFinite)) break;
      newton.findLoose();
      const force = this.largestForce();
      const mismatches = this.weightedMismatches();
      const miss = Math.max(largestMagnitude(mismatches), norm(newton.heldPart(this.imbalance(this.at.forces))));
      culprit = Math.max(mismatches.indexOf(largestMagnitude(mismatches)), 0);
      // Where every force ends at zero, the error can only be measured against those on the way.
      peak = Math.max(peak, force);
      const error = miss === 0 ? 0 : miss / Math.max(force, largest.force, 1e-6 * peak);
      const converged = iteration > 0 && (error <= ROUND_OFF || (error <= NEARLY && error > least / 2));
      least = Math.min(least, error);

      const runaway = this.looseLoad(1e-6 * peak);
      if (runaway && this.fall(runaway)) {
        least = Infinity;
        this.evaluate(this.at.u);
        newton.findLoose();
      } else if (converged) {
        if (runaway) return { runaway: this.condensed.rigidShape(runaway) };
        Object.assign(largest, { force: Math.max(largest.force, force), gross: this.grossForce() });
        return undefined;
      }
      if (!this.descend(error <= NEARLY && !runaway)) break;
    }
    return { culprit: this.elements.owners[culprit]?.element.label ?? 'the bodies' };
  }

  /** One step of Newton's method. Close to the answer the slopes are round-off, and the step is taken whole. */
  private descend(isClose: boolean): boolean {
    const [mismatch, imbalance] = [this.mismatch(), this.imbalance(this.at.forces)];
    for (const cautious of [false, true]) {
      const step = this.newton.step(mismatch, imbalance, cautious);
      if (!step) continue;
      const slope = this.slopeAlong(step);
      const first = isClose ? 0 : slope(0);
      if (first > 0 && !cautious) continue;
      this.move(step, first < 0 ? shorten(slope, first) : 1);
      return true;
    }
    return false;
  }

  /** The load on the rigid motions that no stiffness holds, if it is more than round-off. */
  private looseLoad(floor: number): Float64Array | undefined {
    const load = times(this.newton.loose, this.imbalance(this.elements.force));
    return norm(load) > BALANCED * Math.max(this.grossForce(), floor) ? load : undefined;
  }

  /** Moves rigidly along the load until the elements resist it, and says whether they ever do. */
  private fall(load: Float64Array): boolean {
    const { condensed, elements } = this;
    const scale = this.reach / largestMagnitude(condensed.rigidShape(load));
    const rigid = load.map((value) => value * scale);
    const forces = new Float64Array(elements.count);
    const motion = times(condensed.rigidRows, rigid);
    // Over so long a way, round-off in the rigid modes would stretch a stiff element enough to hold the load.
    const noise = SLACK * norm(rigid);
    const cleaned = motion.map((u, j) => (Math.abs(u) > noise * condensed.grips[j] ? u : 0));
    const first = -dot(load, rigid);
    const slope = this.slopeAlong({ forces, rigid, motion: cleaned });
    const offset = first - slope(0);
    const distance = firstLowest((s) => slope(s) + offset, first);
    if (distance === undefined) this.evaluate(this.at.u);
    else this.move({ forces, rigid, motion }, distance);
    return distance !== undefined;
  }

  /** The work of the unbalanced forces against the step: (g − y)·Δu − (p − Rᵀ y)·Δa, at a part s of it. */
  private slopeAlong({ forces, rigid, motion }: Correction): (s: number) => number {
    const { at, elements } = this;
    const ofRigid = -dot(this.imbalance(at.forces), rigid);
    const rigidRate = dot(forces, times(this.condensed.rigidRows, rigid));
    return (s) => {
      for (let j = 0; j < elements.count; j++) elements.u[j] = at.u[j] + s * motion[j];
      elements.evaluate();
      let slope = ofRigid + s * rigidRate;
      for (let j = 0; j < elements.count; j++) slope += (elements.force[j] - at.forces[j] - s * forces[j]) * motion[j];
      return slope;
    };
  }

  private move({ forces, rigid, motion }: Correction, part: number): void {
    addMultiple(this.at.forces, part, forces);
    addMultiple(this.at.rigid, part, rigid);
    addMultiple(this.at.u, part, motion);
  }

  private evaluate(u: Float64Array): void {
    this.elements.u.set(u);
    this.elements.evaluate();
  }

  /** g − y: what the laws give, less what the bodies carry. */
  private mismatch(): Float64Array {
    return this.elements.force.map((force, j) => force - this.at.forces[j]);
  }

  /** p − Rᵀ y. */
  private imbalance(forces: Float64Array): Float64Array {
    const { rigidRows, rigidLoad } = this.condensed;
    return transposeTimes(rigidRows, forces).map((resisted, r) => this.at.share * rigidLoad[r] - resisted);
  }

  /** Each channel's mismatch, beyond what the last digit of its position is worth. */
  private weightedMismatches(): Float64Array {
    const { owners, stiffness, rowStart, entryColumn, u } = this.elements;
    const positions = owners.map(
      ({ element }, j) => Math.abs(u[j]) + Math.abs('law' in element ? element.separation : 0),
    );
    return this.mismatch().map((mismatch, j) => {
      let lastDigit = 0;
      for (let e = rowStart[j]; e < rowStart[j + 1]; e++) {
        lastDigit += Math.abs(stiffness[e]) * positions[entryColumn[e]];
      }
      return Math.max(Math.abs(mismatch) - 2 * Number.EPSILON * lastDigit, 0) * this.condensed.weights[j];
    });
  }

  private largestForce(): number {
    const { weights, grossLoad } = this.condensed;
    const { forces, share } = this.at;
    const sizes = weights.map((w, j) => w * Math.max(Math.abs(forces[j]), Math.abs(this.elements.force[j])));
    return Math.max(largestMagnitude(sizes), share * grossLoad);
  }

  private grossForce(): number {
    const { grips, grossLoad } = this.condensed;
    const sum = grips.reduce((total, grip, j) => total + grip * Math.abs(this.elements.force[j]), 0);
    return Math.max(sum + this.at.share * grossLoad, this.largest.gross);
  }
}

function copyOf({ share, forces, rigid, u }: Position): Position {
  return { share, forces: forces.slice(), rigid: rigid.slice(), u: u.slice() };
}

/** A distance far beyond every gap: a body that has met nothing by then never will. */
function farAway({ bodies, elements }: System): number {
  const positions = bodies.flatMap(({ body }) => [...body.nodes.values()].flat());
  const gaps = elements.flatMap((each) => (each.kind === 'pair' ? [each.separation, each.law.touchesAt ?? 0] : []));
  return 1e3 * largestMagnitude([1, ...positions, ...gaps]);
}
