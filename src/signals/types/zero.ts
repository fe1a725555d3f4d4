import { arcs } from '../arcs.js';
import type { SignalDefinition } from '../definition.js';

/** Eqs. B-1 and C-1 to C-9. */
export const zero: SignalDefinition = {
  name: 'zero',
  description: 'Zero at all times; as a velocity or an acceleration, the motion x0 + v0 t',
  keys: {},
  load: { number: 0, params: [] },
  boundary: { number: 0, params: ['v0', 'x0'] },
  create: () => arcs([]),
};

export const fixed: SignalDefinition = {
  name: 'fixed',
  description: 'Held still: the same as zero',
  keys: {},
  create: zero.create,
};
