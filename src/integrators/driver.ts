import { AnalysisError } from '../errors.js';
import { brief } from '../wording.js';
import type { Archive } from './archive.js';
import { expectedSpeeds } from './expectation.js';
import { crossJumps } from './jumps.js';
import type { Pace } from './pace.js';
import type { StepControl } from './step-control.js';
import { StepPath } from './step-path.js';
import { type ModalMotion, type Problem, Step, type Stepper } from './stepper.js';

/** A step spans at most this part of the shortest period or pulse in the drives. */
const PART_OF_TIME_SCALE = 1 / 6;

/** Times this near are one instant: they differ by the round-off of the sums that gave them. */
function roundOff(time: number): number {
  return 32 * Number.EPSILON * Math.abs(time);
}

/** Takes accepted steps with any method: it lands on each break, judges each attempt, and commits the elements' memory. */
export class Driver {
  time = 0;
  /** The last accepted step, until the next is tried. */
  readonly step = new Step();
  private readonly path: StepPath;
  private nextBreak = 0;
  /** Whether the last step's end is still to be committed, and any break there crossed. */
  private unsettled = false;

  constructor(
    readonly problem: Problem,
    readonly stepper: Stepper,
    private readonly control: StepControl,
    private readonly pace: Pace,
  ) {
    this.path = new StepPath(stepper.channels, problem.equations.system.interfaces);
  }

  /** Begins at a time. The stepper has its motion already, and `fresh` says whether it still lacks its forces. */
  begin(time: number, fresh: boolean): void {
    this.time = time;
    this.lookAhead();
    if (fresh) this.restart();
  }

  advance(stop: number): void {
    this.settle();
    const { step, stepper, control, path } = this;
    const { tolerance, drives, counters } = this.problem;
    const target = this.nextBreak < stop - roundOff(stop) ? this.nextBreak : stop;
    const limit = Math.min(PART_OF_TIME_SCALE * drives.timeScale(step.middle), stepper.longestStep);
    tolerance.share(stepper.channels);
    step.start = this.time;
    for (step.retry = false; ; step.retry = true) {
      control.plan(step, target, limit);
      step.middle = step.start + 0.5 * step.length;
      const solved = stepper.attempt(step);
      let ratio = solved ? tolerance.ratio(stepper.errors) : Infinity;
      if (ratio <= 1 && this.pace.adaptive) {
        const byLaws = path.lawRatio(step, tolerance.relative);
        ratio = Math.max(ratio, path.missedForce(step), byLaws > 0 ? byLaws ** stepper.errorOrder : 0);
      }
      // Where nothing has moved yet, no error is small beside the motion. A very short step stands in for that test.
      if (solved && ratio > 1 && step.length < 1e-3 * this.pace.first && !tolerance.started) ratio = 1;
      if (solved && ratio > 1 && step.length <= this.pace.negligible) ratio = 1;
      if (control.judge(step, ratio)) break;
      counters.rejected++;
      if (control.isShortest(step)) throw this.failure(solved && Number.isFinite(ratio));
    }
    stepper.accept(step);
    tolerance.update(stepper);
    counters.steps++;
    this.time = step.end;
    this.unsettled = true;
    if (!Number.isFinite(tolerance.recentSquare)) throw this.failure(false);
  }

  /**
   * Commits the last step to the elements' memory, and crosses any break at its end. It waits until it is needed, so
   * that the laws can first be evaluated at samples inside the step.
   */
  settle(): void {
    if (!this.unsettled) return;
    this.unsettled = false;
    this.path.commit(this.step);
    const before = this.step.middle;
    const atBreak = this.nextBreak <= this.time + roundOff(this.time);
    if (atBreak) this.lookAhead();
    else this.step.middle = this.justAfter();
    this.step.afterBreak = atBreak;
    if (!atBreak) return;
    if (crossJumps(this.problem, this.stepper, this.time, before, this.step.middle)) {
      this.control.shorten(this.pace.negligible || this.pace.first);
      this.restart();
    } else this.expect();
  }

  /** The motion at a time in the last step. At its end this is the motion after any jump there. */
  motionAt(time: number, into: ModalMotion): number {
    const { step } = this;
    const atEnd = !this.unsettled || time >= this.time - roundOff(this.time);
    if (atEnd) this.settle();
    const fraction = atEnd ? 1 : Math.max((time - step.start) / (step.end - step.start), 0);
    this.stepper.motionAt(step, fraction, into);
    if (!atEnd) this.path.commitUpTo(step, fraction);
    return fraction;
  }

  persist(archive: Archive): void {
    this.step.afterBreak = archive.number(Number(this.step.afterBreak)) === 1;
    for (const part of [
      this.stepper,
      this.stepper.channels,
      this.stepper.meter,
      this.control,
      this.problem.tolerance,
    ]) {
      part.persist(archive);
    }
  }

  private lookAhead(): void {
    this.nextBreak = this.problem.drives.nextBreak(this.time + roundOff(this.time));
    this.step.middle = this.justAfter();
  }

  /** A time in the smooth piece that begins at the present. */
  private justAfter(): number {
    return this.time + Math.min(0.5 * (this.nextBreak - this.time), Math.max(this.pace.first, 4 * roundOff(this.time)));
  }

  private restart(): void {
    const { step, stepper, pace } = this;
    step.start = step.end = this.time;
    step.length = pace.first;
    stepper.restart(step);
    stepper.channels.mobility = stepper.channels.inverseMass.map((inverse) => pace.first * Math.sqrt(inverse));
    this.expect();
  }

  private expect(): void {
    const { step, stepper, problem } = this;
    step.start = step.end = this.time;
    step.length = this.pace.first;
    problem.tolerance.expect(expectedSpeeds(problem, stepper, step, this.nextBreak), stepper);
  }

  private failure(solved: boolean): AnalysisError {
    const { step, stepper, pace } = this;
    const culprit = stepper.channels.culprit(step.length);
    const what = solved ? 'the error stayed above the tolerance' : 'no finite solution was found';
    const cure = pace.adaptive
      ? 'Check that the parameters and units are right and the system stable; then try a smaller dtmin or a larger tol.'
      : 'Try a smaller dt, or the method auto.';
    return new AnalysisError(
      `The run cannot go on at t = ${brief(this.time, 10)}: ${what} with a step of ${brief(step.length, 3)}` +
        `${culprit ? `, at ${culprit}` : ''}. ${cure}`,
    );
  }
}
