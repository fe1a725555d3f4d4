const [STOP, SAVING, LANES] = [0, 1, 2];
const WHOLE = 1_000_000;

/** Memory that the pool shares with its workers, through which they are stopped and show how far they are. */
export class Board {
  private readonly cells: Int32Array;

  constructor(readonly memory: SharedArrayBuffer) {
    this.cells = new Int32Array(memory);
  }

  static withLanes(count: number): Board {
    return new Board(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT * (LANES + count)));
  }

  get stopped(): boolean {
    return Atomics.load(this.cells, STOP) > 0;
  }

  stop(): void {
    Atomics.store(this.cells, STOP, 1);
  }

  /** Whether a worker has seen the stop, and is still writing what it has. */
  get saving(): boolean {
    return Atomics.load(this.cells, SAVING) > 0;
  }

  countSaving(change: 1 | -1): void {
    Atomics.add(this.cells, SAVING, change);
  }

  /** The sum of the parts done of the points that are running. */
  get progress(): number {
    return this.cells.subarray(LANES).reduce((sum, part) => sum + part, 0) / WHOLE;
  }

  showProgress(lane: number, part: number): void {
    Atomics.store(this.cells, LANES + lane, part * WHOLE);
  }
}
