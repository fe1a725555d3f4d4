/** Why a run stopped before its end, other than by failing. */
export type StopReason = 'stopped' | 'cutoff';

/** Milliseconds between looks at the clock, and between turns of the event loop. */
const LOOK = 1;
const TURN = 50;
const LONGEST_STRIDE = 128;

/** Lets a tight loop notice signals and its cutoff, at almost no cost a step. It never changes what is computed. */
export class Pacer {
  private readonly signal?: AbortSignal;
  private readonly deadline: number;
  private lastLook = now();
  private nextTurn: number;
  /** The units of work between looks, and those left until the next. */
  private stride = 1;
  private left = 1;

  constructor(signal?: AbortSignal, cutoffSeconds = Infinity) {
    this.signal = signal;
    this.deadline = this.lastLook + 1000 * cutoffSeconds;
    this.nextTurn = this.lastLook;
  }

  /** Counts work done, and says whether it is time to `pause`. */
  isDueAfter(work: number): boolean {
    this.left -= work;
    return this.left <= 0 && this.isDue();
  }

  isDue(): boolean {
    const time = now();
    this.stride = time - this.lastLook < LOOK ? Math.min(2 * this.stride, LONGEST_STRIDE) : (this.stride + 1) >> 1;
    this.left = this.stride;
    this.lastLook = time;
    return time >= this.nextTurn;
  }

  /** Gives the event loop a turn, and says whether to stop. */
  async pause(): Promise<StopReason | undefined> {
    await new Promise((resume) => setImmediate(resume));
    const time = now();
    this.nextTurn = Math.min(time + TURN, this.deadline);
    if (this.signal?.aborted) return 'stopped';
    return time >= this.deadline ? 'cutoff' : undefined;
  }
}

/** In milliseconds. `performance.now` would load a module of its own. */
function now(): number {
  return 1000 * process.uptime();
}
