/** One spell of contact. The force and the impulse are magnitudes. */
export interface Impact {
  /** When contact began. */
  readonly time: number;
  readonly duration: number;
  readonly peakForce: number;
  readonly impulse: number;
  /** How many samples fell within it. */
  readonly samples: number;
  /** There are enough samples to trust the figures. */
  readonly resolved: boolean;
  /** False where the record starts or ends in contact, so that only part of it is measured. */
  readonly complete: boolean;
}

/** With this many samples, the peak of a half-sine or a Hertz impact is within 3.5% and its impulse within 2%. */
export const SAMPLES_TO_RESOLVE = 8;

/** The spells in which a contact's force is negative, which is to say pushing. */
export function findImpacts(time: ArrayLike<number>, force: ArrayLike<number>): Impact[] {
  const impacts: Impact[] = [];
  for (let first = 0; first < force.length; first++) {
    if (!(force[first] < 0)) continue;
    let last = first;
    while (force[last + 1] < 0) last++;
    impacts.push(measure(time, force, first, last));
    first = last;
  }
  return impacts;
}

function measure(time: ArrayLike<number>, force: ArrayLike<number>, first: number, last: number): Impact {
  const begins = edge(time, force, first, -1);
  const ends = edge(time, force, last, 1);
  let peakForce = -force[first];
  let impulse = -(force[first] * (time[first] - begins) + force[last] * (ends - time[last])) / 2;
  for (let i = first + 1; i <= last; i++) {
    peakForce = Math.max(peakForce, -force[i]);
    impulse -= ((force[i] + force[i - 1]) * (time[i] - time[i - 1])) / 2;
  }
  const samples = last - first + 1;
  const complete = first > 0 && last < force.length - 1;
  const resolved = samples >= SAMPLES_TO_RESOLVE;
  return { time: begins, duration: ends - begins, peakForce, impulse, samples, resolved, complete };
}

/** When the force reaches zero beyond the outermost sample in contact, by carrying on its slope. */
function edge(time: ArrayLike<number>, force: ArrayLike<number>, outermost: number, outward: 1 | -1): number {
  const [inner, open] = [outermost - outward, outermost + outward];
  if (open < 0 || open >= time.length) return time[outermost];
  const gap = time[open] - time[outermost];
  if (!(force[inner] < force[outermost])) return time[outermost] + gap / 2;
  const reach = ((time[outermost] - time[inner]) * force[outermost]) / (force[inner] - force[outermost]);
  return time[outermost] + outward * Math.min(Math.abs(reach), Math.abs(gap));
}
