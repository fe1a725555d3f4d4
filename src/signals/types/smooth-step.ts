import { numbersOf } from '../../keys.js';
import { arcs } from '../arcs.js';
import { AMPLITUDE, type SignalDefinition, START } from '../definition.js';

/** Eq. B-6. */
export const smoothStep: SignalDefinition = {
  name: 'smooth-step',
  description: 'A constant that is reached along half a haversine',
  keys: { amplitude: AMPLITUDE, duration: { description: 'Length of the rise', above: 0 }, start: START },
  load: { number: 5, params: ['amplitude', 'duration', 'start'] },
  create(values) {
    const { amplitude, duration, start } = numbersOf(values);
    return arcs([
      { start, level: amplitude / 2, cosine: -amplitude / 2, period: 2 * duration },
      { start: start + duration, level: amplitude },
    ]);
  },
};
