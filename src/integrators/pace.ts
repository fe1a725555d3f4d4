import { largestMagnitude } from '../linalg/matrix.js';
import type { Equations } from '../system/equations/equations.js';
import type { Channels } from './channels.js';
import { closedStiffnesses, elasticFrequencies } from './frequencies.js';

/** Step lengths that come from the system's own frequencies, whatever its unit of time. */
export interface Pace {
  readonly adaptive: boolean;
  /** Short enough for any motion. */
  readonly first: number;
  /** Short enough that the error estimate sees the ringing that a jump starts. */
  readonly afterJump: number;
}

/** For a system with no frequency at all, such as a free mass. Steps grow or shrink from it within a few attempts. */
const ARBITRARY_STEP = 2 ** -20;

export function paceOf(equations: Equations, channels: Channels, adaptive: boolean): Pace {
  const frequencies = elasticFrequencies(equations);
  const hasMassless = equations.clusters.some(({ massless }) => massless > 0);
  const local = hasMassless ? [] : closedStiffnesses(channels).map((k, j) => Math.sqrt(k * channels.inverseMass[j]));
  const highest = Math.max(largestMagnitude(frequencies), largestMagnitude(local));
  return {
    adaptive,
    first: highest > 0 ? 0.1 / highest : ARBITRARY_STEP,
    afterJump: frequencies.length > 0 ? 10 / frequencies[0] : Number.POSITIVE_INFINITY,
  };
}
