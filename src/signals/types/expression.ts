import { InputError, KeyError } from '../../errors.js';
import { list, type SignalDefinition } from '../definition.js';

export const expression: SignalDefinition = {
  name: 'expression',
  description: 'A formula in the time t and the parameters',
  keys: {
    formula: { description: 'Such as "100 * sin(2 * pi * 30 * t) * (t < 0.5)"', kind: 'text', optional: true },
    start: { description: 'Time before which the signal is zero. It does not shift t', optional: true },
    breaks: list('Times to step onto, besides those that the formula shows'),
    time_scale: {
      description: 'Its shortest period or duration, if shorter than the formula shows',
      above: 0,
      optional: true,
    },
  },
  aliases: { expression: 'formula', expr: 'formula', value: 'formula', timescale: 'time_scale' },
  async create(values, { parameters }) {
    const { formula, start, breaks, time_scale } = values;
    if (formula === undefined) {
      throw new KeyError('type', 'an expression needs "formula", such as "100 * sin(60 * t)".');
    }
    const [{ formulaCurve }, { curveWaveform }] = await Promise.all([
      import('../formula/curve.js'),
      import('../curve-waveform.js'),
    ]);
    try {
      const hints = { breaks: breaks as ArrayLike<number> | undefined, timeScale: time_scale as number | undefined };
      return curveWaveform(formulaCurve(formula as string, parameters, hints), start as number | undefined);
    } catch (error) {
      throw error instanceof InputError ? new KeyError('formula', error.message) : error;
    }
  },
};
