import { buildHistories, type Columns, SERIES, TABLE_NAMES, valuesOf } from './response/histories.js';
import type { Histories } from './response/response.js';
import type { Sample } from './state.js';
import type { Transient } from './transient.js';

/** Holds the samples of one segment. Its arrays serve each segment in turn, so that memory does not grow. */
export class Recorder {
  count = 0;
  private readonly sample: Sample;
  private store: Histories;

  constructor(
    private readonly transient: Transient,
    private readonly columns: Columns,
  ) {
    this.sample = transient.newSample();
    this.store = this.allocate(0);
  }

  get lastTime(): number {
    return this.store.time[this.count - 1];
  }

  /** Empties it, and makes room for a segment. */
  clear(samples: number): void {
    if (samples > this.store.time.length) this.store = this.allocate(samples);
    this.count = 0;
  }

  /** Takes over the first samples of a segment that was cut short. */
  restore(earlier: Histories, count: number): void {
    for (const name of [...SERIES, ...TABLE_NAMES]) {
      const values = valuesOf(earlier, name);
      const width = values.length / earlier.time.length;
      valuesOf(this.store, name).set(values.subarray(0, count * width));
    }
    this.count = count;
  }

  /** Adds the response at a time within the last step. */
  take(time: number): void {
    const { sample, store, count: row } = this;
    const { work } = sample;
    this.transient.read(time, sample);
    store.time[row] = time;
    setRow(store.displacement.data, row, sample.displacement);
    setRow(store.velocity.data, row, sample.velocity);
    setRow(store.acceleration.data, row, sample.acceleration);
    setRow(store.elementDisplacement.data, row, sample.elementDisplacement);
    setRow(store.elementVelocity.data, row, sample.elementVelocity);
    setRow(store.elementForce.data, row, sample.elementForce);
    setRow(store.workByInterface.data, row, work.interfaces);
    let taken = 0;
    for (let k = 0; k < work.interfaces.length; k++) taken += work.interfaces[k];
    store.kinetic[row] = sample.kinetic;
    store.strain[row] = sample.strain;
    store.workExternal[row] = work.external;
    store.workDamping[row] = work.damping;
    store.workInterface[row] = taken;
    this.count++;
  }

  /** Views of the samples so far, which the next segment overwrites. */
  histories(): Histories {
    const { count, store } = this;
    return buildHistories(count, this.columns, (name, width) => valuesOf(store, name).subarray(0, count * width));
  }

  private allocate(samples: number): Histories {
    return buildHistories(samples, this.columns, (_, width) => new Float64Array(samples * width));
  }
}

/** Rows are mostly short, and a loop then beats a call of `set`. */
function setRow(table: Float64Array, row: number, values: Float64Array): void {
  const first = row * values.length;
  for (let k = 0; k < values.length; k++) table[first + k] = values[k];
}
