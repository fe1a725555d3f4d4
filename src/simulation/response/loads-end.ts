import { AnalysisError } from '../../errors.js';
import { breaksToExamine } from '../../signals/jumps.js';
import type { Schedule } from '../../signals/signal.js';
import type { System } from '../../system/system.js';

/** A function's states at `t`, on the smooth piece that holds `within`. The last of them is what drives the system. */
type States = (t: number, within: number) => number[];

/** The time after which every load is constant and no boundary's acceleration changes. Undefined if there is none. */
export function whenLoadsEnd(system: System): number | undefined {
  try {
    const end = lastChangeOfAll(system);
    return Number.isFinite(end) ? end : undefined;
  } catch (error) {
    // A formula or a plug-in need not have a value at times that the run never reaches.
    if (error instanceof AnalysisError) return undefined;
    throw error;
  }
}

function lastChangeOfAll({ loads, boundaries, initial }: System): number {
  let end = initial.time;
  for (const signal of new Set(loads.map((load) => load.signal))) {
    end = lastChange(signal, (t, within) => [signal.value(t, within)], end);
  }
  for (const { motion } of boundaries) {
    if (!motion) continue;
    const states = new Float64Array(3);
    const read: States = (t, within) => {
      (motion.withoutIntegrals ?? motion).evaluate(t, within, states, 0);
      return [...states];
    };
    end = lastChange(motion, read, end);
  }
  return end;
}

/** The end of the last piece that is not constant, or the last jump; `from` if there is neither after it. */
function lastChange(schedule: Schedule, states: States, from: number): number {
  let changed = from;
  let arriving: number[] | undefined;
  for (let start = from, pieces = 0; start < Infinity; pieces++) {
    if (pieces === breaksToExamine(schedule)) return Infinity;
    const next = schedule.nextBreak(start);
    const end = next < Infinity ? next : start + (Math.abs(start) || 1);
    const middle = (start + end) / 2;
    const [first, last] = [states(start, middle), states(end, middle)];
    if (arriving?.some((value, k) => differ(value, first[k]))) changed = start;
    const steady = [states(middle, middle), last].every((later) => !differ(later.at(-1), first.at(-1)));
    if (!steady || schedule.timeScale(middle) < Infinity) changed = next;
    [start, arriving] = [next, last];
  }
  return changed;
}

function differ(a = 0, b = 0): boolean {
  return Math.abs(a - b) > 1e-9 * Math.abs(a);
}
