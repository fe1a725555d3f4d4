import { numbersOf } from '../../keys.js';
import { arcs } from '../arcs.js';
import { AMPLITUDE, type SignalDefinition, START } from '../definition.js';

/** Eq. B-2. */
export const step: SignalDefinition = {
  name: 'step',
  description: 'A constant that is switched on at once',
  keys: { amplitude: AMPLITUDE, start: START },
  load: { number: 1, params: ['amplitude', 'start'] },
  create(values) {
    const { amplitude, start } = numbersOf(values);
    return arcs([{ start, level: amplitude }]);
  },
};
