import { AnalysisError } from '../errors.js';
import type { Method, SolverSettings, System } from '../system/system.js';
import { type Divergence, measureDivergence, QUANTITIES, readChaos } from './divergence.js';
import type { Pacer } from './pacer.js';
import { readResponse } from './response/read.js';
import type { Response, ResponseOutput } from './response/response.js';
import type { RunResult } from './run.js';
import { type Course, describeInterruption, Simulation } from './simulation.js';

export interface OutputError extends Omit<ResponseOutput, 'position'> {
  /** The RMS difference from the tighter run, over the history's standard deviation. Null where it does not move. */
  readonly displacement: number | null;
  readonly velocity: number | null;
}

export interface Check {
  /** What the repeat used. */
  readonly tol: number;
  readonly dt?: number;
  readonly outputs: OutputError[];
  /** The worst of them. */
  readonly error: number;
  readonly chaotic: boolean;
  /** Where the runs part: the time until which they agree, and until which two still tighter ones do. */
  readonly agreesUntil?: number;
  readonly tighterAgreesUntil?: number;
  /** For chaotic motion: the time in which a difference grows tenfold. */
  readonly tenfoldTime?: number;
}

/** How much tighter each repeat is. The fixed-step methods are of second order, so a quarter of dt gains sixteenfold. */
const TOLERANCE_RATIO = 100;
const STEP_RATIO = 4;
const TIGHTEST_TOLERANCE = 1e-14;
const FIXED_STEP: readonly Method[] = ['newmark', 'central'];

/** Repeats a run that has just been written, in memory and more tightly. Throws AnalysisError if a repeat is cut short. */
export async function checkRun(
  system: System,
  course: Course,
  run: RunResult,
  pacer: Pacer,
  onProgress: (pass: number, time: number) => void,
): Promise<Check> {
  async function* repeat(level: number, pass: number): AsyncGenerator<Response> {
    // The saved step controller belongs to the looser run.
    const checkpoint = course.checkpoint && { ...course.checkpoint, solver: undefined };
    const tighter = { ...system, solver: tighten(system, run, level), outputFunction: undefined };
    const simulation = new Simulation(tighter, { ...course, checkpoint });
    for await (const response of simulation.segments(pacer, (time) => onProgress(pass, time))) {
      if (!response.cutShort) yield response;
    }
    const { interruption, transient } = simulation;
    if (interruption) throw new AnalysisError(describeInterruption(interruption, system, transient.time));
  }

  const first = await measureDivergence(readEach(run.files), repeat(1, 1));
  const check = describe(course, tighten(system, run, 1), first);
  if (first.partsAt === undefined) return check;

  const second = await measureDivergence(repeat(1, 2), repeat(2, 3));
  const tenfoldTime = readChaos(second);
  return { ...check, chaotic: tenfoldTime !== undefined, tighterAgreesUntil: second.partsAt, tenfoldTime };
}

function tighten({ solver }: System, { method, summary, counters }: RunResult, level: number): SolverSettings {
  const tol = Math.max(solver.tol / TOLERANCE_RATIO ** level, TIGHTEST_TOLERANCE);
  const shorten = (step: number): number => step / STEP_RATIO ** level;
  // Steps that `dtmax` sets would be the same in both runs, and their error would go unseen.
  const dtmax = solver.dtmax && shorten(solver.dtmax);
  const adaptive = { ...solver, tol, dtmax, dt: solver.dt && shorten(solver.dt), dtmin: undefined };
  if (!FIXED_STEP.includes(solver.method) || !summary || !counters) return adaptive;
  return { ...adaptive, method, dt: shorten(solver.dt ?? (summary.end - summary.start) / counters.steps) };
}

function describe({ record }: Course, { tol, dt, method }: SolverSettings, { errors, partsAt }: Divergence): Check {
  const outputs = record.outputs.map(({ label, body, node, direction }, k) => {
    return { label, body, node, direction, displacement: errors.displacement[k], velocity: errors.velocity[k] };
  });
  const error = QUANTITIES.flatMap((name) => errors[name]).reduce((worst: number, e) => Math.max(worst, e ?? 0), 0);
  const step = FIXED_STEP.includes(method) ? dt : undefined;
  return { tol, dt: step, outputs, error, chaotic: false, agreesUntil: partsAt };
}

async function* readEach(paths: readonly string[]): AsyncGenerator<Response> {
  for (const path of paths) yield await readResponse(path);
}
