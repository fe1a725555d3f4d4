import { largestMagnitude } from '../linalg/matrix.js';
import type { Equations } from '../system/equations/equations.js';
import type { Channels } from './channels.js';
import { closedStiffnesses, elasticFrequencies } from './frequencies.js';

/** Step lengths that come from the system's own frequencies, whatever its unit of time. */
export interface Pace {
  readonly adaptive: boolean;
  /** Short enough for any motion that has mass. */
  readonly first: number;
  /** So short that only the settling of massless directions happens in it, whose errors then die away. 0 if there are none. */
  readonly negligible: number;
}

/** For a system with no frequency at all, such as a free mass. Steps grow or shrink from it within a few attempts. */
const ARBITRARY_STEP = 2 ** -20;

export function paceOf(equations: Equations, channels: Channels, adaptive: boolean): Pace {
  const frequencies = elasticFrequencies(equations);
  const hasMassless = equations.masslessRate > 0;
  const local = hasMassless ? [] : closedStiffnesses(channels).map((k, j) => Math.sqrt(k * channels.inverseMass[j]));
  const highest = Math.max(largestMagnitude(frequencies), largestMagnitude(local));
  return {
    adaptive,
    first: highest > 0 ? 0.1 / highest : ARBITRARY_STEP,
    negligible: hasMassless ? 0.3 / equations.masslessRate : 0,
  };
}
