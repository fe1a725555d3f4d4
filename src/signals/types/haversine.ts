import { numbersOf } from '../../keys.js';
import { arcs } from '../arcs.js';
import { AMPLITUDE, type SignalDefinition, START } from '../definition.js';

/** Eqs. B-3 and C-10. */
export const haversine: SignalDefinition = {
  name: 'haversine',
  description: 'One smooth pulse',
  keys: { amplitude: AMPLITUDE, duration: { description: 'Length of the pulse', above: 0 }, start: START },
  load: { number: 2, params: ['amplitude', 'duration', 'start'] },
  boundary: { number: 1, params: ['amplitude', 'duration', 'start', 'v0', 'x0'] },
  create(values) {
    const { amplitude, duration, start } = numbersOf(values);
    return arcs([
      { start, level: amplitude / 2, cosine: -amplitude / 2, period: duration },
      { start: start + duration },
    ]);
  },
};
