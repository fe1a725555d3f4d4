import { KeyError, type Warn } from '../errors.js';
import type { KeyValues } from '../keys.js';
import { largestMagnitude } from '../linalg/matrix.js';
import { brief, counted, percent } from '../wording.js';
import { refuseKeys } from './data-file.js';
import { justPast, type MotionSettings, type SignalContext, STATES, type Waveform } from './definition.js';
import { linear, type Outside, spline } from './interpolation.js';
import type { Polynomials } from './polynomials.js';
import type { Motion, Signal } from './signal.js';
import { type TableRows, tableRows } from './table-rows.js';

/** A spline that strays from the straight lines by this part of the table's peak is probably not what was meant. */
const LARGE_SWING = 0.15;
/** The relative RMS mismatch past which x, v and a are said to disagree. Ten rows a cycle of a sine stay below it. */
const DISAGREEMENT = 0.05;

export async function tabulated(values: KeyValues, context: SignalContext): Promise<Waveform> {
  const { warn } = context;
  const rows = await tableRows(values, context);
  const { time, columns, quantity } = rows;
  const jumps = time.filter((t, k) => t === time[k - 1]);
  if (jumps.length > 0) {
    warn(
      `the table repeats ${counted(jumps.length, 'time')}, first ${brief(jumps[0])}, and jumps between the two rows there.`,
    );
  }
  const outside = (values.outside ?? (quantity ? 'zero' : 'hold')) as Outside;
  if (columns.length > 1) {
    refuseKeys(values, ['interpolation'], 'with a table of x, v and a, which is linear in each');
    return threeColumns(rows, outside, warn);
  }
  const curve = (fallback: string): Polynomials => {
    if (outside === 'hold' && values.outside === undefined) noteHeldStart(rows, warn);
    if ((values.interpolation ?? fallback) === 'linear') return linear(time, columns[0], outside);
    const smooth = spline(time, columns[0], outside);
    noteSwing(smooth, rows, warn);
    return smooth;
  };
  return {
    signal: () => curve('linear'),
    motion({ state, x0, v0 }: MotionSettings): Motion {
      if (quantity && quantity !== state) {
        throw new KeyError(
          'file',
          `this record holds ${quantity}, but the state is ${state}. Give state: ${quantity}.`,
        );
      }
      const isDifferentiated = state !== 'acceleration';
      if (isDifferentiated && values.interpolation === undefined) {
        warn(`a table of ${state} must be differentiated, so a cubic spline through its rows is used.`);
      }
      const given = curve(isDifferentiated ? 'spline' : 'linear');
      const origin = Math.min(time[0], 0);
      const integrations = STATES.indexOf(state);
      const velocity = integrations === 2 ? given.integral(origin, v0) : given;
      return throughLastRow(integrations === 0 ? given : velocity.integral(origin, x0 + v0 * origin), time);
    },
  };
}

/** A run that ends with its table must not see the jolt with which the motion then stops. */
function throughLastRow(motion: Motion, time: Float64Array): Motion {
  const last = time[time.length - 1];
  const [before, stop] = [(time[time.length - 2] + last) / 2, justPast(last)];
  return {
    evaluate: (t, within, into, at) => motion.evaluate(t, within >= last && within < stop ? before : within, into, at),
    nextBreak(t: number): number {
      const next = motion.nextBreak(t);
      return next >= last && t < stop ? stop : next;
    },
    timeScale: () => Infinity,
  };
}

/** Every other signal is zero until it starts, so a table that is not may come as a surprise. */
function noteHeldStart({ time, columns: [values] }: TableRows, warn: Warn): void {
  if (time[0] <= 0 || values[0] === 0) return;
  warn(
    `the table holds its first value, ${brief(values[0])}, until time ${brief(time[0])}. For zero, give outside: zero.`,
  );
}

function noteSwing(smooth: Polynomials, { time, columns: [values] }: TableRows, warn: Warn): void {
  let [swing, where] = [0, 0];
  for (let k = 1; k < time.length; k++) {
    const middle = (time[k - 1] + time[k]) / 2;
    const gap = time[k] > time[k - 1] ? Math.abs(smooth.value(middle, middle) - (values[k - 1] + values[k]) / 2) : 0;
    if (gap > swing) [swing, where] = [gap, middle];
  }
  if (swing <= LARGE_SWING * largestMagnitude(values)) return;
  const stray = `near time ${brief(where)} the spline is ${brief(swing, 3)} away from the straight line between the rows`;
  warn(`${stray}. Add rows there, or give interpolation: linear.`);
}

/** Section C.5: each column is interpolated by itself. */
function threeColumns({ time, columns }: TableRows, outside: Outside, warn: Warn): Waveform {
  return {
    signal(): Signal {
      throw new KeyError('type', 'a load takes a table of time and one value. Pick the value with "column".');
    },
    motion({ x0, v0 }: MotionSettings): Motion {
      if (x0 !== 0 || v0 !== 0) {
        throw new KeyError(x0 !== 0 ? 'x0' : 'v0', 'a table of x, v and a is not integrated, so it takes no x0 or v0.');
      }
      for (const [k, pair] of ['v and the slope of x', 'a and the slope of v'].entries()) {
        const mismatch = slopeMismatch(time, columns[k], columns[k + 1]);
        if (mismatch <= DISAGREEMENT) continue;
        warn(
          `in the table, ${pair} disagree by ${percent(mismatch)} (RMS). Check their order and units, or give one alone.`,
        );
      }
      // What holds its place has no velocity or acceleration.
      const [x, v, a] = columns.map((column, k) => linear(time, column, k === 0 ? outside : 'zero'));
      const motion: Motion = {
        evaluate(t: number, within: number, into: Float64Array, at: number): void {
          into[at] = x.value(t, within);
          into[at + 1] = v.value(t, within);
          into[at + 2] = a.value(t, within);
        },
        nextBreak: (t) => Math.min(x.nextBreak(t), v.nextBreak(t), a.nextBreak(t)),
        timeScale: () => Infinity,
      };
      return { ...throughLastRow(motion, time), independentColumns: true };
    },
  };
}

function slopeMismatch(time: Float64Array, values: Float64Array, rates: Float64Array): number {
  let [difference, size] = [0, 0];
  for (let k = 1; k < time.length; k++) {
    const h = time[k] - time[k - 1];
    if (h === 0) continue;
    const [slope, rate] = [(values[k] - values[k - 1]) / h, (rates[k] + rates[k - 1]) / 2];
    difference += h * (slope - rate) ** 2;
    size += h * Math.max(slope ** 2, rate ** 2);
  }
  return size > 0 ? Math.sqrt(difference / size) : 0;
}
