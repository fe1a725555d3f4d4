import type { Archive } from './archive.js';
import type { Flexibility } from './flexibility.js';
import type { Counters } from './stepper.js';

/** What a method keeps for one step length. */
export interface Operator {
  /** The only part that depends on the run's history. */
  readonly flexibility: Flexibility;
}

/** The most numbers that the kept operators may fill, and the most operators. */
const BUDGET = 32_000_000;
const MOST_KEPT = 128;

/** How many operators of this many numbers are kept. */
export function keptOperators(size: number): number {
  return Math.max(3, Math.min(MOST_KEPT, Math.floor(BUDGET / size)));
}

interface Slot<T> {
  readonly operator: T;
  length: number;
  lastUse: number;
}

/** Operators by step length. When it is full, the one unused for longest makes way. */
export class OperatorCache<T extends Operator> {
  private readonly slots: Slot<T>[] = [];
  private filled = 0;
  private uses = 0;
  private latest = 0;

  constructor(
    private readonly capacity: number,
    private readonly allocate: () => T,
    private readonly form: (operator: T, length: number) => void,
    private readonly counters: Counters,
  ) {}

  for(step: { readonly length: number }): T {
    const { slots } = this;
    let k = this.latest;
    if (k >= this.filled || slots[k].length !== step.length) {
      for (k = 0; k < this.filled && slots[k].length !== step.length; ) k++;
      if (k === this.filled) {
        k = this.filled < this.capacity ? this.filled++ : this.stalest();
        this.fill(k, step.length);
        this.counters.factorisations++;
      }
      this.latest = k;
    }
    slots[k].lastUse = ++this.uses;
    return slots[k].operator;
  }

  /** From here on it behaves as an empty one does. */
  forget(): void {
    this.filled = this.uses = 0;
  }

  persist(archive: Archive): void {
    const held = this.filled;
    this.filled = Math.min(archive.number(held), this.capacity);
    this.uses = archive.number(this.uses);
    for (let k = 0; k < this.filled; k++) {
      const length = archive.number(k < held ? this.slots[k].length : 0);
      if (k >= held) this.fill(k, length);
      this.slots[k].lastUse = archive.number(this.slots[k].lastUse);
      this.slots[k].operator.flexibility.persist(archive);
    }
  }

  /** An operator that was forgotten, but is still there, needs only its history taken out. */
  private fill(k: number, length: number): void {
    const { slots } = this;
    let source = slots.findIndex((slot, index) => index >= k && slot.length === length);
    if (source >= 0) slots[source].operator.flexibility.reset();
    else {
      source = slots.length < this.capacity ? slots.push({ operator: this.allocate(), length, lastUse: 0 }) - 1 : k;
      slots[source].length = length;
      this.form(slots[source].operator, length);
    }
    [slots[k], slots[source]] = [slots[source], slots[k]];
  }

  private stalest(): number {
    let stalest = 0;
    for (let k = 1; k < this.filled; k++) if (this.slots[k].lastUse < this.slots[stalest].lastUse) stalest = k;
    return stalest;
  }
}
