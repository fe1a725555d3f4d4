import { AnalysisError } from '../errors.js';
import { newMotion, type Problem, type Step, type Stepper } from './stepper.js';

/** The part of a drive's likely effect that counts before the motion has shown it. */
const TRUST = 0.03;
const PROBES = 4;

/**
 * A modest guess at the modal speeds gained just after a start or a break. From rest, the motion itself gives no size to
 * measure the first steps' errors against.
 */
export function expectedSpeeds(problem: Problem, stepper: Stepper, step: Step, nextBreak: number): Float64Array {
  const { squares, drives: rows } = problem.equations;
  const span = Math.min(problem.drives.timeScale(step.middle), nextBreak - step.start);
  const duration = Number.isFinite(span) ? span : 100 * step.length;
  const rate = (2 * Math.PI) / duration;
  const motion = newMotion(squares.length);
  stepper.motionAt(step, 1, motion);
  const speeds = motion.a.map((a, i) => a / (1 / step.length + rate / TRUST + Math.sqrt(squares[i])));
  for (const [d, change] of driveChanges(problem, step, duration).entries()) {
    if (change === 0) continue;
    for (let i = 0; i < speeds.length; i++)
      speeds[i] += (TRUST * change * rows.data[d * speeds.length + i]) / (rate + squares[i] / rate);
  }
  return speeds;
}

/** How far each drive moves from its value at the start, at a few times within the duration. */
function driveChanges({ drives }: Problem, step: Step, duration: number): Float64Array {
  const [first, later, changes] = [0, 1, 2].map(() => new Float64Array(drives.count));
  drives.evaluate(step.start, step.middle, first, 0);
  for (let k = 1; k <= PROBES; k++) {
    const time = step.start + (k * duration) / (PROBES + 0.7);
    try {
      drives.evaluate(time, time, later, 0);
    } catch (error) {
      // A formula or a plug-in need not have a value at times that the run never reaches.
      if (error instanceof AnalysisError) break;
      throw error;
    }
    for (let d = 0; d < changes.length; d++) changes[d] = Math.max(changes[d], Math.abs(later[d] - first[d]));
  }
  return changes;
}
