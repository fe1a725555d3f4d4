import { boundaryIndices, modalIndices } from '../../body/coordinates.js';
import { interiorAtRest } from '../../body/interior.js';
import { largestMagnitude, times } from '../../linalg/matrix.js';
import { brief } from '../../wording.js';
import { rowTimes } from '../rows.js';
import { agree } from './agree.js';
import { type Context, warnAt } from './context.js';
import { coordinateName } from './node-rows.js';
import { type Tie, tiedPartners } from './ties.js';

/** The initial displacements or velocities, as they are built up. */
export class InitialVector {
  readonly values: Float64Array;
  /** The part of `values` during which the bodies' interiors stay at rest. */
  private readonly resting: Float64Array;
  /** The coordinates that the file or a boundary has set. A tie never changes these. */
  private readonly settled = new Set<number>();
  private isGiven = false;

  constructor(
    readonly quantity: 'displacement' | 'velocity',
    private readonly context: Context,
  ) {
    this.values = new Float64Array(context.size);
    this.resting = new Float64Array(context.size);
  }

  scale(): number {
    return largestMagnitude(this.values);
  }

  setAll(values: readonly number[]): void {
    this.values.set(values);
    for (const coordinate of values.keys()) this.settled.add(coordinate);
  }

  add(coordinate: number, value: number, leavesInterior: boolean): void {
    this.values[coordinate] += value;
    if (leavesInterior) this.resting[coordinate] += value;
    this.settled.add(coordinate);
    this.isGiven = true;
  }

  /** Sets a value whatever was there. Only the change is sudden, so only that leaves the interior behind. */
  prescribe(coordinate: number, value: number): void {
    this.resting[coordinate] += value - this.values[coordinate];
    this.values[coordinate] = value;
    this.settled.add(coordinate);
  }

  /** Passes each settled value on to the coordinates that are tied to it and have none. */
  followTies(ties: readonly Tie[]): void {
    const partners = tiedPartners(ties);
    const told = new Set<Tie>();
    // A set's iterator also visits what is added on the way, so chains of ties are followed.
    for (const source of this.settled) {
      for (const { coordinate, tie } of partners.get(source) ?? []) {
        if (this.settled.has(coordinate)) continue;
        this.prescribe(coordinate, this.values[source]);
        if (!this.isGiven || this.values[source] === 0 || told.has(tie)) continue;
        told.add(tie);
        const name = coordinateName(this.context.bodies, coordinate);
        warnAt(
          this.context,
          tie.origin,
          `${tie.label} passes an initial ${this.quantity} on: ${name} starts at ${brief(this.values[source])} too.`,
        );
      }
    }
  }

  /** Adds the modal coordinates, and refuses a result that breaks a tie. */
  finish(ties: readonly Tie[]): Float64Array {
    for (const { body, first } of this.context.bodies) {
      const motion = this.resting.subarray(first, first + body.cbmap.length);
      if (largestMagnitude(motion) === 0) continue;
      const interior = times(
        interiorAtRest(body),
        boundaryIndices(body).map((index) => motion[index]),
      );
      for (const index of modalIndices(body)) this.values[first + index] += interior[index];
    }
    const scale = this.scale();
    for (const { origin, label, rows } of ties) {
      for (const row of rows) {
        const misfit = rowTimes(row, this.values);
        if (agree(misfit, 0, scale)) continue;
        const where = row.indices.length > 2 ? 'an interior node' : coordinateName(this.context.bodies, row.indices[0]);
        origin.refuse(
          `the initial ${this.quantity} breaks ${label}: its sides differ by ${brief(Math.abs(misfit))} at ${where}. Give both the same value, in "initial" and in "boundaries".`,
        );
      }
    }
    return this.values;
  }
}
