import type { ModalLoad } from './modal-load.js';

/** Steps in half a cycle. */
const STEPS = 6;
const MOST_CYCLES = 10;
const MOST_TRIALS = 60;
/** The tips' loads are sought equal to this part of their size, and will do within the second. */
const CENTRED = 1e-5;
const NEARLY_CENTRED = 1e-2;

/** A loop's middle, and the mean of its tips' loads there. */
interface Bias {
  readonly centre: number;
  readonly bias: number;
}

export interface Settled {
  readonly centre: number;
  readonly secant: number;
  readonly centred: boolean;
}

/**
 * Cycles from rest until the loads at the two tips are equal and opposite, and ends at the top. The loop's middle is
 * off the resting position where the system is softer one way.
 */
export function settle(load: ModalLoad, amplitude: number): Settled {
  const steps = load.equilibrium.elements.members.some(({ memory }) => memory.length > 0) ? STEPS : 1;
  const forceAt = (target: number): number => {
    const start = load.amplitude;
    for (let k = 1; k <= steps; k++) load.moveTo(start + ((target - start) * k) / steps);
    return load.force;
  };
  const first = firstCentre(load, amplitude);
  let { centre } = first;
  let last: Bias | undefined;
  for (let cycle = 1; ; cycle++) {
    if (!last || centre > last.centre) forceAt(centre + amplitude);
    const [bottom, top] = [forceAt(centre - amplitude), forceAt(centre + amplitude)];
    const [bias, size] = [(top + bottom) / 2, (top - bottom) / 2];
    const secant = size / amplitude;
    if (!(size > 0) || Math.abs(bias) <= CENTRED * size || cycle === MOST_CYCLES) {
      return { centre, secant, centred: Math.abs(bias) <= NEARLY_CENTRED * size };
    }
    const expected = Math.max(first.slope, secant);
    const slope = last ? slopeBetween(last, { centre, bias }) : expected;
    last = { centre, bias };
    centre -= bias / Math.min(Math.max(slope, expected / 4), 10 * expected);
  }
}

/**
 * The middle by trials from rest, which leave no mark: a first swing about the wrong one could dent a contact for
 * good. Secant steps alternate with halvings, since a hard stop bends the bias sharply.
 */
function firstCentre(load: ModalLoad, amplitude: number): { centre: number; slope: number } {
  let [low, high] = [-amplitude, amplitude];
  let [centre, slope] = [0, 0];
  let last: Bias | undefined;
  for (let trial = 0; trial < MOST_TRIALS; trial++) {
    const [bottom, top] = [centre - amplitude, centre + amplitude].map((q) => load.forceIfMoved(q));
    const bias = (top + bottom) / 2;
    if (Number.isNaN(bias)) break;
    slope = last ? slopeBetween(last, { centre, bias }) : (top - bottom) / (2 * amplitude);
    if (Math.abs(bias) <= (CENTRED * (top - bottom)) / 2 || high - low < 1e-12 * amplitude) return { centre, slope };
    if (bias > 0) high = centre;
    else low = centre;
    last = { centre, bias };
    const next = centre - bias / slope;
    centre = next > low && next < high && trial % 3 < 2 ? next : (low + high) / 2;
  }
  return { centre: last?.centre ?? 0, slope };
}

function slopeBetween(a: Bias, b: Bias): number {
  return (b.bias - a.bias) / (b.centre - a.centre);
}
