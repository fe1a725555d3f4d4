import type { KeySpec } from '../../keys.js';
import { list, MAT_VARIABLE, type SignalDefinition } from '../definition.js';

const choice = (description: string, ...words: string[]): KeySpec => ({
  description,
  kind: 'text',
  words,
  optional: true,
});

/** Section C.5, and the same with a single value. */
export const table: SignalDefinition = {
  name: 'table',
  description: 'Values at listed times: time and one value, or time, x, v and a',
  keys: {
    file: { description: 'A CSV file, a MAT file or a PEER AT2 record', kind: 'file', optional: true },
    variable: MAT_VARIABLE,
    column: {
      description: "The file's column of values, by its heading or its number from 1",
      kind: 'text',
      optional: true,
    },
    time: list('Times, in rising order; one that appears twice makes a jump'),
    value: list('The value at each time'),
    x: list('The displacement at each time'),
    v: list('The velocity at each time'),
    a: list('The acceleration at each time'),
    dt: { description: 'The spacing of values that come without times', above: 0, optional: true },
    scale: { description: 'A factor on the values; a PEER record needs one', optional: true },
    start: { description: 'A delay, added to every time', default: 0 },
    interpolation: choice('Between rows: linear, unless the table must be differentiated', 'linear', 'spline'),
    outside: choice('Before the first row and after the last: hold, but zero for a PEER record', 'hold', 'zero'),
  },
  aliases: { t: 'time', times: 'time', values: 'value', u: 'x', displacement: 'x', velocity: 'v', acceleration: 'a' },
  boundary: { number: 5, params: ['time', 'x', 'v', 'a'] },
  create: async (values, context) => (await import('../tabulated.js')).tabulated(values, context),
};
