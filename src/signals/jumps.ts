import { AnalysisError } from '../errors.js';
import { LIMITS } from '../limits.js';
import type { Motion, Schedule } from './signal.js';

/** A change that takes no time. A size that is only round-off is given as zero. */
export interface Jump {
  readonly time: number;
  readonly displacement: number;
  readonly velocity: number;
}

/** A change counts as round-off below this part of the motion's size on either side. */
const ROUND_OFF = 1e-9;

/** How many of a schedule's breaks to examine where there is no end to stop at. */
export function breaksToExamine({ searchesForBreaks }: Schedule): number {
  return searchesForBreaks ? LIMITS.breaksSearched / 40 : LIMITS.breaksSearched;
}

/** The first `most` jumps in displacement or velocity after `from`, up to and including `until`. */
export function findJumps(motion: Motion, from: number, until = Infinity, most = 10): Jump[] {
  const jumps: Jump[] = [];
  let previous = from;
  let time = motion.nextBreak(from);
  let left = until < Infinity ? LIMITS.breaksSearched : breaksToExamine(motion);
  for (; left > 0 && time <= until && time < Infinity && jumps.length < most; left--) {
    const next = motion.nextBreak(time);
    const jump = jumpAt(motion.withoutIntegrals ?? motion, previous, time, next);
    if (jump) jumps.push(jump);
    [previous, time] = [time, next];
  }
  return jumps;
}

function jumpAt(motion: Motion, previous: number, time: number, next: number): Jump | undefined {
  const sides = new Float64Array(6);
  const before = Math.min(time - previous, motion.timeScale((previous + time) / 2));
  const after = Math.min(next - time, motion.timeScale(time), before);
  try {
    motion.evaluate(time, time - before / 2, sides, 0);
    motion.evaluate(time, time + after / 2, sides, 3);
  } catch (error) {
    // A run says so if it gets this far.
    if (error instanceof AnalysisError) return undefined;
    throw error;
  }
  const [x, v, a] = [0, 1, 2].map((k) => Math.max(Math.abs(sides[k]), Math.abs(sides[k + 3])));
  // A value that passes through zero at the break is judged against what it reaches nearby.
  const displacement = significant(sides[3] - sides[0], x + before * (v + before * a));
  const velocity = significant(sides[4] - sides[1], v + before * a);
  return displacement !== 0 || velocity !== 0 ? { time, displacement, velocity } : undefined;
}

function significant(change: number, size: number): number {
  return Math.abs(change) > ROUND_OFF * size ? change : 0;
}
