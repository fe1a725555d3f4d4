import { numbersOf } from '../../keys.js';
import { arcs } from '../arcs.js';
import { AMPLITUDE, type SignalDefinition, START } from '../definition.js';

/** Eqs. B-4 and C-19. */
export const smoothSine: SignalDefinition = {
  name: 'smooth-sine',
  description: 'A sine whose first quarter rises from rest as half a haversine',
  keys: { amplitude: AMPLITUDE, period: { description: 'Length of one cycle', above: 0 }, start: START },
  load: { number: 3, params: ['amplitude', 'period', 'start'] },
  boundary: { number: 2, params: ['amplitude', 'period', 'start', 'v0', 'x0'] },
  create(values) {
    const { amplitude, period, start } = numbersOf(values);
    return arcs([
      { start, level: amplitude / 2, cosine: -amplitude / 2, period: period / 2 },
      { start: start + period / 4, origin: start, sine: amplitude, period },
    ]);
  },
};
