import { AnalysisError, InputError } from '../../errors.js';
import { brief } from '../../wording.js';
import type { Curve, ScheduleHints } from '../curve.js';
import { Pieces } from '../pieces.js';
import { compile, quoted } from './compile.js';
import { Evaluator } from './evaluator.js';
import { FormulaSchedule } from './schedule.js';

/** A formula in `t`, with exact derivatives, and with the breaks and time scales that its terms imply. */
export function formulaCurve(text: string, parameters: Readonly<Record<string, number>>, hints: ScheduleHints): Curve {
  const program = compile(text, parameters, 't');
  if (program.instructions.length === 0 && !Number.isFinite(program.values[program.result])) {
    throw new InputError(`${quoted(text)} has no finite value.`);
  }
  const evaluator = new Evaluator(program);
  const schedule = new FormulaSchedule(program);
  const stated = new Pieces(Float64Array.from(hints.breaks ?? []).sort());
  const scratch = new Float64Array(1);

  function derivatives(t: number, within: number, count: number, into: Float64Array, at: number): void {
    if (evaluator.evaluate(t, within, count, into, at)) return;
    // 0 / 0, as in sin(t) / t, has a value just beside it. So has a root whose edge was passed by a rounding.
    const beside = t + (within < t ? -1 : 1) * Math.max(4 * Number.EPSILON * Math.abs(t), 1e-100);
    if (count === 0 && Number.isNaN(into[at]) && evaluator.evaluate(beside, within, 0, into, at)) return;
    const lacking = Number.isFinite(into[at]) ? 'derivative' : 'value';
    throw new AnalysisError(
      `The formula ${quoted(text)} has no finite ${lacking} at t = ${brief(t, 10)}. ` +
        'Look for a division by zero, an overflow, or a root or logarithm of what is not positive.',
    );
  }

  return {
    searchesForBreaks: true,
    derivatives,
    value(t: number, within: number): number {
      derivatives(t, within, 0, scratch, 0);
      return scratch[0];
    },
    nextBreak: (t) => Math.min(schedule.nextBreak(t), stated.after(t)),
    timeScale: (t) => Math.min(schedule.timeScale(t), hints.timeScale ?? Infinity),
  };
}
