import { numbersOf } from '../../keys.js';
import { arcs } from '../arcs.js';
import { AMPLITUDE, type SignalDefinition, START } from '../definition.js';

/** Eqs. B-5 and C-28 to C-36. */
export const sine: SignalDefinition = {
  name: 'sine',
  description: 'A sine that is switched on at once',
  keys: {
    amplitude: AMPLITUDE,
    period: { description: 'Length of one cycle', above: 0 },
    shift: { description: 'A time at which the sine rises through zero, whatever its start', default: 0 },
    start: START,
  },
  load: { number: 4, params: ['amplitude', 'period', 'shift', 'start'] },
  boundary: { number: 3, params: ['amplitude', 'period', 'shift', 'start', 'v0', 'x0'] },
  create(values) {
    const { amplitude, period, shift, start } = numbersOf(values);
    return arcs([{ start, origin: shift, sine: amplitude, period }], 'drift-free');
  },
};
