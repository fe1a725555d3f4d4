import { AnalysisError, InputError, type Warn } from '../errors.js';
import type { Counters } from '../integrators/stepper.js';
import type { Method, System } from '../system/system.js';
import { brief } from '../wording.js';
import type { Check } from './check.js';
import { fingerprintSystem } from './continuation/fingerprint.js';
import { findStartingPoint, type SavedResponse, type StartingPoint } from './continuation/starting-point.js';
import { masslessWarning } from './massless-outputs.js';
import { defaultOutputFolder, OutputFolder } from './output-folder.js';
import { Pacer, type StopReason } from './pacer.js';
import { addCounters } from './response/join.js';
import { readResponse } from './response/read.js';
import { ResponseSummary, type Summary } from './response/summary.js';
import { recordSystem } from './response/system-record.js';
import { endOf, RunPlan, reachesEnd } from './run-plan.js';
import { type Course, describeInterruption, Simulation } from './simulation.js';

export interface RunOptions {
  /** The folder for the response files. Default: `responses` beside a `systems` folder, or else the system's own. */
  readonly out?: string;
  /** A response file to go on from, in place of the system's `initial.from`. */
  readonly from?: string;
  /** Go on from the last whole segment in the folder, or start if there is none. */
  readonly resume?: boolean;
  /** Replace earlier results. */
  readonly force?: boolean;
  /** Repeat the run more tightly, to estimate its error. */
  readonly check?: boolean;
  /** Aborting it saves the state reached and ends the run. */
  readonly signal?: AbortSignal;
  /** Called before the first step, and then some twenty times a second. */
  readonly onProgress?: (progress: Progress) => void;
  readonly warn?: Warn;
}

export interface Progress {
  /** 0 for the run itself, and then the number of the repeat that `check` is making. */
  readonly pass: number;
  readonly start: number;
  readonly time: number;
  readonly end: number;
}

export interface RunResult {
  readonly status: 'done' | 'already done' | 'failed' | StopReason;
  readonly folder: string;
  /** The files that this call wrote. */
  readonly files: string[];
  /** The time reached, and the time aimed for. */
  readonly time: number;
  readonly end: number;
  /** The file that it went on from, and how the system differs from that file's. */
  readonly from?: string;
  readonly changes: string[];
  readonly method: Method;
  /** Why that method, in a phrase. Absent, as are the rest, where there was nothing to do. */
  readonly reason?: string;
  readonly rigidModes?: number;
  /** These two cover `files`. */
  readonly counters?: Counters;
  readonly summary?: Summary;
  readonly check?: Check;
}

/** A run that failed, was stopped or met its cutoff. What it reached is saved, and `resume` goes on from there. */
export class RunCutShort extends AnalysisError {
  readonly result: RunResult;

  constructor(message: string, result: RunResult) {
    super(message);
    this.result = result;
  }
}

/**
 * Runs a system and writes its response files. It prints nothing and keeps no state of its own between calls.
 * Throws InputError before it has changed any file, and RunCutShort if it does not reach the end.
 */
export async function runSystem(system: System, options: RunOptions = {}): Promise<RunResult> {
  const { from = system.initial.from, out = defaultOutputFolder(system.path), signal, warn = () => {} } = options;
  const end = endOf(system);
  if (out === '') throw new InputError('--out is empty. Name a folder.');
  if (options.resume && options.force) {
    throw new InputError('--resume keeps earlier results and --force removes them. Give one of the two.');
  }
  const pacer = new Pacer(signal, system.solver.cutoff);
  const saved = from === undefined ? undefined : { path: from, response: await readResponse(from) };
  const folder = await OutputFolder.open(out, system.name, warn, signal);
  try {
    const start = await findStartingPoint(folder, saved, options, warn);
    const { course, changes } = await planCourse(system, start, warn);
    const known = { folder: out, end, from: start.saved?.path, changes };
    if (course) {
      checkRoom(system, course, folder, start, warn);
      return await follow({ system, course, start, folder, pacer, options }, known);
    }
    folder.clear([]);
    const { checkpoint, method } = (start.saved as SavedResponse).response;
    return { status: 'already done', ...known, files: [], time: checkpoint.time, method };
  } finally {
    folder.close();
  }
}

/** A run that has been accepted. */
interface Job {
  readonly system: System;
  readonly course: Course;
  readonly start: StartingPoint;
  readonly folder: OutputFolder;
  readonly pacer: Pacer;
  readonly options: RunOptions;
}

async function follow(job: Job, known: Pick<RunResult, 'folder' | 'end' | 'from' | 'changes'>): Promise<RunResult> {
  const { system, course, start, folder, pacer, options } = job;
  const simulation = new Simulation(system, course);
  const { transient } = simulation;
  const warning = masslessWarning(transient.equations);
  if (warning) options.warn?.(warning);
  const span = { start: transient.time, end: course.plan.end };
  const report = (pass: number, time: number): void => options.onProgress?.({ pass, time, ...span });
  report(0, span.start);
  // The integrator was the last that might refuse the input, so only now do earlier results go.
  for (const file of start.damaged ?? []) folder.setAside(file);
  folder.clear(start.replaced ?? []);

  const written = await writeSegments(simulation, job, (time) => report(0, time));
  const { interruption } = simulation;
  const { time, method, reason, rigidModes } = transient;
  const status = interruption instanceof AnalysisError ? 'failed' : (interruption ?? 'done');
  const result: RunResult = { status, ...known, ...written, time, method, reason, rigidModes };
  if (interruption) throw new RunCutShort(describeInterruption(interruption, system, time), result);
  if (!options.check) return result;
  try {
    return { ...result, check: await (await import('./check.js')).checkRun(system, course, result, pacer, report) };
  } catch (error) {
    if (!(error instanceof AnalysisError)) throw error;
    throw new RunCutShort(`The run is whole, but the tighter one that checks it is not. ${error.message}`, result);
  }
}

async function planCourse(
  system: System,
  { saved, resumed = false }: StartingPoint,
  warn: Warn,
): Promise<{ course?: Course; changes: string[] }> {
  const described = { record: recordSystem(system), fingerprint: fingerprintSystem(system) };
  if (saved) {
    return (await import('./continuation/continuation.js')).planContinuation(system, described, saved, resumed, warn);
  }
  const { time } = system.initial;
  if (reachesEnd(system, time)) {
    throw new InputError(
      `${system.path}: end is ${brief(endOf(system))}, and must be after the start, ${brief(time)}.`,
    );
  }
  return { course: { ...described, plan: new RunPlan(system, described.record, time, time) }, changes: [] };
}

function checkRoom(system: System, { plan }: Course, folder: OutputFolder, start: StartingPoint, warn: Warn): void {
  const free = folder.freeBytes(start.replaced ?? []);
  if (plan.bytes <= free) return;
  const megabytes = (bytes: number): string => `${brief(bytes / 1e6, 3)} MB`;
  const message =
    `${folder.path}: the results need ${megabytes(plan.bytes)}, and the disk has ${megabytes(free)} of space free. ` +
    'Free some, choose another folder with --out, raise output_res, or list fewer outputs.';
  // With a cutoff, the run may never get that far.
  if (system.solver.cutoff === undefined) throw new InputError(message);
  warn(message);
}

async function writeSegments(
  simulation: Simulation,
  { course, folder, pacer }: Job,
  onProgress: (time: number) => void,
): Promise<Pick<RunResult, 'files' | 'counters' | 'summary'>> {
  const files: string[] = [];
  const summary = new ResponseSummary();
  let counters: Counters | undefined;
  for await (const response of simulation.segments(pacer, onProgress)) {
    files.push(folder.write(response));
    summary.add(response);
    counters = counters ? addCounters(counters, response.counters) : response.counters;
  }
  return { files, counters, summary: files.length > 0 ? summary.describe(course.record) : undefined };
}
