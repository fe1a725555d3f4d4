import { AnalysisError } from '../errors.js';
import type { Counters } from '../integrators/stepper.js';
import type { System } from '../system/system.js';
import { brief } from '../wording.js';
import { digestExcitation, digestState, type SystemFingerprint } from './continuation/fingerprint.js';
import { type OutputWatcher, watchOutput } from './output-watcher.js';
import type { Pacer, StopReason } from './pacer.js';
import { Recorder } from './recorder.js';
import { addCounters } from './response/join.js';
import type { Response, SystemRecord } from './response/response.js';
import type { RunPlan } from './run-plan.js';
import type { Checkpoint } from './state.js';
import { startTransient, type Transient } from './transient.js';

/** What a simulation starts from, and where it is going. */
export interface Course {
  readonly record: SystemRecord;
  readonly fingerprint: SystemFingerprint;
  readonly plan: RunPlan;
  /** The response that it goes on from, and that response's end state as this system takes it. */
  readonly earlier?: Response;
  readonly checkpoint?: Checkpoint;
  /** Where `earlier` was cut short and is to be completed: how many of its samples stay. */
  readonly keptSamples?: number;
}

/** Steps a system through its segments and samples it. It knows no files. */
export class Simulation {
  readonly transient: Transient;
  /** Why `segments` ended early, if it did. */
  interruption?: StopReason | AnalysisError;
  private readonly recorder: Recorder;
  private readonly watcher?: OutputWatcher;
  /** The indices of the next sample, and of the last one before the segment's end. */
  private nextSample = 0;
  private lastSample = 0;

  constructor(
    private readonly system: System,
    private readonly course: Course,
  ) {
    this.transient = startTransient(system, course.checkpoint);
    this.recorder = new Recorder(this.transient, course.record);
    this.watcher = watchOutput(system, this.transient, course.earlier?.userData);
  }

  /** Yields each segment as it ends; the last may be cut short. Its histories last until the next is asked for. */
  async *segments(pacer: Pacer, onProgress?: (time: number) => void): AsyncGenerator<Response> {
    const { transient, course } = this;
    const { earlier, keptSamples, plan } = course;
    let begun = keptSamples === undefined ? undefined : earlier;
    let segment = begun ? begun.segment : (earlier?.segment ?? 0) + 1;
    let follows = begun ? begun.follows : earlier && digestState(earlier.checkpoint);
    const pause = async (): Promise<void> => {
      onProgress?.(transient.time);
      this.interruption = await pacer.pause();
    };
    while (transient.time < plan.end && !this.interruption) {
      const [from, before] = [transient.time, { ...transient.counters }];
      const stop = this.openSegment(begun);
      while (!this.interruption && this.stepUntilPause(stop, pacer)) await pause();
      if (transient.time === from) return;
      const counters = addCounters(transient.counters, before, -1);
      const response = this.closeSegment(
        stop,
        segment++,
        begun ? addCounters(counters, begun.counters) : counters,
        follows,
      );
      [begun, follows] = [undefined, digestState(response.checkpoint)];
      yield response;
      if (transient.time < plan.end && !this.interruption && pacer.isDue()) await pause();
    }
  }

  /** Takes the segment's first sample, or takes over those of one that was begun. Returns its end. */
  private openSegment(begun: Response | undefined): number {
    const { plan, keptSamples = 0 } = this.course;
    const start = begun ? begun.time[0] : this.transient.time;
    const stop = plan.stopAfter(start);
    this.recorder.clear(plan.samplesBetween(start, stop));
    if (begun) this.recorder.restore(begun, keptSamples);
    else this.recorder.take(start);
    this.nextSample = plan.samples.after(start) + this.recorder.count - 1;
    this.lastSample = plan.samples.before(stop);
    return stop;
  }

  /** The hot loop. It returns true when it is time to pause, and false at `stop` or on a failure. */
  private stepUntilPause(stop: number, pacer: Pacer): boolean {
    const { transient, watcher } = this;
    try {
      for (;;) {
        transient.advance(stop);
        const taken = this.takeSamples();
        watcher?.afterStep();
        if (transient.time >= stop) return false;
        if (pacer.isDueAfter(1 + taken)) return true;
      }
    } catch (error) {
      if (!(error instanceof AnalysisError)) throw error;
      this.interruption = error;
      return false;
    }
  }

  /** Takes those that the last step has passed, and returns how many. */
  private takeSamples(): number {
    const { samples } = this.course.plan;
    const first = this.nextSample;
    const reached = this.transient.time;
    for (; this.nextSample <= this.lastSample; this.nextSample++) {
      const time = samples.at(this.nextSample);
      if (time > reached) break;
      this.recorder.take(time);
    }
    return this.nextSample - first;
  }

  private closeSegment(stop: number, segment: number, counters: Counters, follows: string | undefined): Response {
    const { system, transient, recorder } = this;
    const { record, fingerprint, plan, earlier } = this.course;
    const { time } = transient;
    const cutShort = time < stop;
    if (recorder.count === 1 || !plan.samples.same(recorder.lastTime, time)) recorder.take(time);
    if (!cutShort) transient.closeSegment();
    const startTime = earlier?.startTime ?? system.initial.time;
    return {
      ...record,
      ...recorder.histories(),
      firstSegment: segment,
      segment,
      cutShort,
      startTime,
      outputRes: plan.samples.spacing,
      method: transient.method,
      tol: system.solver.tol,
      rigidModes: transient.rigidModes,
      counters,
      checkpoint: transient.checkpoint(),
      userData: this.watcher ? this.watcher.save() : earlier?.userData,
      follows,
      fingerprint: { ...fingerprint, excitation: digestExcitation(system, startTime, time) },
    };
  }
}

export function describeInterruption(
  interruption: StopReason | AnalysisError,
  { solver }: System,
  time: number,
): string {
  if (interruption instanceof AnalysisError) return interruption.message;
  const cause = interruption === 'cutoff' ? `reached its cutoff of ${solver.cutoff} s` : 'was stopped';
  return `The run ${cause} at t = ${brief(time)}.`;
}
