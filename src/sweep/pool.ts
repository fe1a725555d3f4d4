import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { Piscina } from 'piscina';
import { InputError, type Warn } from '../errors.js';
import { packageFile } from '../package-file.js';
import { Board } from './board.js';
import { failure, pointFolder, writeResult } from './point-result.js';
import { parametersAt } from './points.js';
import type { Identity, Setting, Study, Sweep } from './study.js';
import type { Examination, PointTask, Reply } from './worker.js';

export interface SweepProgress {
  /** Points, of those that this command has to run or to wait for. */
  readonly ended: number;
  readonly failed: number;
  readonly total: number;
  /** From 0 to 1, with the parts done of the points that are running. */
  readonly fraction: number;
}

export interface Watchers {
  /** Aborting it saves the points that are running, and starts no more. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: SweepProgress) => void;
  /** Hears what was submitted, and what is being waited for. */
  readonly notify?: (message: string) => void;
  readonly warn: Warn;
}

/** The points at which a system is tried before it is refused. */
const TRIALS = 12;
/** Milliseconds between reports of progress, and those that a worker gets to notice a stop before it is ended. */
const TICK = 200;
const GRACE = 600;
const MOST_WARNINGS = 20;

/** The threads that run one sweep's points. */
export class Pool {
  private readonly threads: Piscina;
  private readonly board: Board;
  private readonly warned = new Set<string>();

  constructor(
    private readonly size: number,
    private readonly watchers: Watchers,
    private readonly grace: number = GRACE,
  ) {
    this.board = Board.withLanes(size);
    this.threads = new Piscina({
      filename: pathToFileURL(packageFile('dist/sweep-worker.js')).href,
      name: 'runPoint',
      minThreads: size,
      maxThreads: size,
      // A thread that waits on atomics holds back what its plug-ins print.
      atomics: 'disabled',
      recordTiming: false,
      // Left alone, each worker's nursery would keep growing over a long sweep, to 48 MB.
      resourceLimits: { maxYoungGenerationSizeMb: 12 },
    });
    this.threads.on('error', (error) => this.warnOnce(`a worker failed between points: ${error?.message ?? error}`));
  }

  /** Refuses a broken system. Every worker is asked, since each must read the bodies and solve for their modes anyway. */
  async examine(study: Study): Promise<Identity> {
    const count = Math.min(TRIALS, study.rows.length);
    const spacing = (study.rows.length - 1) / Math.max(1, count - 1);
    const trials = Array.from({ length: count }, (_, k) => parametersAt(study, Math.round(k * spacing)));
    const task: Examination = { setting: settingOf(study), trials };
    const replies: Reply<Identity>[] = await Promise.all(
      this.inEachLane(() => this.threads.run(task, { name: 'examine' })),
    );
    return this.open(replies[0], '') as Identity;
  }

  /** Runs the given points, each of which writes its own result. Returns how many ended, and how many of those failed. */
  async run(folder: string, sweep: Sweep, indices: readonly number[]): Promise<SweepProgress> {
    const { board } = this;
    const { signal, onProgress } = this.watchers;
    const counts = { ended: 0, failed: 0, total: indices.length };
    const progress = (): SweepProgress => ({ ...counts, fraction: (counts.ended + board.progress) / counts.total });
    const waiting = indices.values();
    const work = async (lane: number): Promise<void> => {
      for (const index of waiting) {
        const status = board.stopped ? undefined : await this.runPoint(folder, sweep, index, lane);
        if (status === undefined) return;
        board.showProgress(lane, 0);
        counts.ended++;
        if (status !== 'ok') counts.failed++;
      }
    };
    onProgress?.(progress());
    const ticker = setInterval(() => onProgress?.(progress()), TICK);
    const aborted = new Promise((done) => signal?.addEventListener('abort', done, { once: true }));
    if (signal?.aborted) board.stop();
    const lanes = this.inEachLane(work);
    try {
      await Promise.race([Promise.all(lanes), aborted]);
    } finally {
      clearInterval(ticker);
      await this.stop(lanes);
    }
    return progress();
  }

  close(): Promise<void> {
    return this.threads.destroy();
  }

  private inEachLane<Value>(work: (lane: number) => Promise<Value>): Promise<Value>[] {
    return Array.from({ length: this.size }, (_, lane) => work(lane));
  }

  private async runPoint(root: string, sweep: Sweep, index: number, lane: number): Promise<string | undefined> {
    const folder = join(root, pointFolder(index, sweep.rows.length));
    const task: PointTask = {
      setting: settingOf(sweep),
      identity: { name: sweep.name, inputs: sweep.inputs },
      parameters: parametersAt(sweep, index),
      folder,
      board: this.board.memory,
      lane,
    };
    let reply: Reply<string>;
    try {
      reply = await this.threads.run(task);
    } catch (error) {
      if (this.board.stopped) return undefined;
      // A plug-in may end its thread, or use up its memory. The pool starts another.
      const result = failure(`The worker failed: ${error instanceof Error ? error.message : error}`);
      writeResult(folder, result);
      return result.status;
    }
    return this.open(reply, `point ${index + 1}: `);
  }

  /** A worker that is deep in set-up, or in a plug-in that never returns, has nothing to save and is not waited for. */
  private async stop(lanes: readonly Promise<void>[]): Promise<void> {
    this.board.stop();
    const ended = Promise.allSettled(lanes).then(() => true);
    const endsWithin = (time: number): Promise<boolean> => Promise.race([ended, sleep(time, false, { ref: false })]);
    let done = await endsWithin(this.grace);
    while (!done && this.board.saving) done = await endsWithin(TICK);
    await this.close();
  }

  private open<Value>({ value, refusal, warnings }: Reply<Value>, prefix: string): Value | undefined {
    for (const message of warnings) this.warnOnce(message, prefix);
    if (refusal !== undefined) throw new InputError(refusal);
    return value;
  }

  private warnOnce(message: string, prefix = ''): void {
    const { warned, watchers } = this;
    if (warned.has(message) || warned.size > MOST_WARNINGS) return;
    warned.add(message);
    watchers.warn(warned.size > MOST_WARNINGS ? 'there are more warnings, which are not shown.' : prefix + message);
  }
}

/** Without the points, which would be copied to a worker with each task. */
function settingOf({ system, set, solver }: Setting): Setting {
  return { system, set, solver };
}
