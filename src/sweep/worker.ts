// What each thread of the pool runs. An error loses its class between threads, so a refusal travels as a reply.
import { AnalysisError, InputError, type Warn } from '../errors.js';
import { RunCutShort, type RunOptions, runSystem } from '../simulation/run.js';
import type { ParameterOverrides } from '../system/reading/parameters.js';
import type { System } from '../system/system.js';
import { Board } from './board.js';
import { tidyUp } from './garbage.js';
import { measurePoint } from './measure.js';
import { Model } from './model.js';
import { failure, type PointResult, writeResult } from './point-result.js';
import { changedInputs, type Identity, type Setting } from './study.js';

export interface Examination {
  readonly setting: Setting;
  readonly trials: readonly ParameterOverrides[];
}

export interface PointTask {
  readonly setting: Setting;
  readonly identity: Identity;
  readonly parameters: ParameterOverrides;
  readonly folder: string;
  readonly board: SharedArrayBuffer;
  readonly lane: number;
}

export interface Reply<Value> {
  readonly value?: Value;
  /** Why the whole sweep cannot go on. */
  readonly refusal?: string;
  readonly warnings: readonly string[];
}

/** A pool serves one sweep, and so one system. */
let opened: Promise<Model> | undefined;

function modelOf({ system }: Setting): Promise<Model> {
  opened ??= Model.open(system);
  return opened;
}

export function examine({ setting, trials }: Examination): Promise<Reply<Identity>> {
  return reply(async (warn) => (await modelOf(setting)).examine(setting, trials, warn));
}

/** Runs a point, or what is left of it, and writes its result. The value is its status, unless it was stopped. */
export function runPoint(task: PointTask): Promise<Reply<string | undefined>> {
  return reply(async (warn) => {
    const result = await resultOf(task, await modelOf(task.setting), warn);
    if (result) writeResult(task.folder, result);
    tidyUp();
    return result?.status;
  });
}

async function reply<Value>(work: (warn: Warn) => Promise<Value>): Promise<Reply<Value>> {
  const warnings: string[] = [];
  try {
    return { value: await work((message) => warnings.push(message)), warnings };
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message, warnings };
    throw error;
  }
}

async function resultOf(task: PointTask, model: Model, warn: Warn): Promise<PointResult | undefined> {
  let changes: string[];
  try {
    const { system, identity } = await model.load(task.setting, task.parameters, warn);
    changes = changedInputs(task.identity, identity);
    if (changes.length === 0) return await withBoard(task, (options) => simulate(system, { ...options, warn }));
  } catch (error) {
    if (!(error instanceof InputError || error instanceof AnalysisError)) throw error;
    const ending = error instanceof RunCutShort ? error.result.status : 'failed';
    return ending === 'stopped' ? undefined : { ...failure(error.message), unfinished: ending === 'cutoff' };
  }
  throw new InputError(
    `Since the sweep began, ${changes.join(', and ')}. Undo that and use --resume, or start again with --force.`,
  );
}

type PointOptions = RunOptions & { readonly out: string };

/** Gives a run the options that tie it to the pool. */
async function withBoard(task: PointTask, run: (options: PointOptions) => Promise<PointResult>): Promise<PointResult> {
  const [board, stop] = [new Board(task.board), new AbortController()];
  try {
    return await run({
      out: task.folder,
      signal: stop.signal,
      onProgress({ start, time, end }) {
        board.showProgress(task.lane, (time - start) / (end - start));
        if (!board.stopped || stop.signal.aborted) return;
        board.countSaving(1);
        stop.abort();
      },
    });
  } finally {
    if (stop.signal.aborted) board.countSaving(-1);
  }
}

async function simulate(system: System, options: PointOptions): Promise<PointResult> {
  await runSystem(system, { ...options, resume: true });
  try {
    return await measurePoint(options.out, system);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    options.warn?.(`${error.message} The point is run again from its start.`);
    await runSystem(system, { ...options, force: true });
    return measurePoint(options.out, system);
  }
}
