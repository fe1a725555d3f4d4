import { numbersOf } from '../../keys.js';
import { arcs } from '../arcs.js';
import { type SignalDefinition, START } from '../definition.js';

/** Eqs. 25 to 34. Unlike the rows of Table C, it takes x0 before v0, and its drift is v0 (t − start). */
export const ramp: SignalDefinition = {
  name: 'ramp',
  description: 'A straight line that rises from zero',
  keys: { slope: { description: 'Rise in one unit of time' }, start: START },
  load: { number: 7, params: ['slope', 'start'] },
  boundary: { number: 6, params: ['slope', 'start', 'x0', 'v0'] },
  create(values) {
    const { slope, start } = numbersOf(values);
    const line = arcs([{ start, slope }]);
    return { ...line, motion: ({ state, x0, v0 }) => line.motion({ state, x0: x0 - v0 * start, v0 }) };
  },
};
