import { largestMagnitude } from '../linalg/matrix.js';
import { type Decay, fitDecay, type Pole } from './decay-fit.js';

/** A fit, and the window that gave it. */
export interface TrackedFit extends Decay {
  readonly centre: number;
  readonly reach: number;
}

/** Vibration below this part of the history's size is round-off. */
export const ROUND_OFF = 1e-11;
const FEWEST_POINTS = 8;
/** The half-width of the shortest window, in cycles, for each attempt. Longer ones can part closer modes. */
const SHORTEST_REACHES = [1.25, 5, 20];
/** How many windows are tried at one place, each √2 times as long as the last. */
const WINDOW_LENGTHS = 11;
/** A point is kept where windows of three lengths agree this well. */
const DAMPING_AGREEMENT = 0.03;
const FREQUENCY_AGREEMENT = 0.003;

/** Follows the mode near `omega`, in radians a sample. It gives the points of its decay, or what is wrong with it. */
export function followDecay(values: Float64Array, omega: number): TrackedFit[] | string {
  let fault: string | undefined;
  for (const cycles of SHORTEST_REACHES) {
    const points = withoutStrays(track(values, omega, (cycles * 2 * Math.PI) / omega));
    if (points.length < FEWEST_POINTS) break;
    const amplitudes = points.map(({ amplitude }) => amplitude);
    if (amplitudes[0] < 1.05 * Math.min(...amplitudes)) return fault ?? 'does not decay';
    const clean = isOneMode(points, 2) ? points : aboveNoise(points);
    if (clean) return clean;
    fault = 'does not decay steadily: it beats with another mode, or is still driven';
  }
  return fault ?? 'is no steady decay of one mode';
}

/** A fit at each of a row of places, or undefined where none can be trusted. Each is the guess for its neighbour. */
function track(values: Float64Array, omega: number, shortest: number): (TrackedFit | undefined)[] {
  const centres: number[] = [];
  for (let at = 2 * shortest + 1; at < values.length; ) {
    centres.push(Math.ceil(at));
    at += Math.max(Math.PI / omega, Math.min(at / 20, values.length / 50));
  }
  const floor = ROUND_OFF * largestMagnitude(values);
  let guess: Pole = { decay: 0, omega };
  const follow = (centre: number): TrackedFit | undefined => {
    const point = trustedFit(values, centre, shortest, guess);
    if (!point || point.amplitude < floor) return undefined;
    guess = point;
    return point;
  };
  const points = centres.map(follow);
  // A joint that starts soft is at first too far from the spectrum's peak to be found. Going back reaches it.
  const first = points.findIndex(Boolean);
  guess = points[first] ?? guess;
  for (let k = first - 1; k >= 0; k--) points[k] = follow(centres[k]);
  return points;
}

/** Lengthens the window until three lengths in a row agree, which shows that nothing else leaks into them. */
function trustedFit(values: Float64Array, centre: number, shortest: number, guess: Pole): TrackedFit | undefined {
  const room = Math.min(centre, values.length - 1 - centre, 5 / Math.abs(guess.decay));
  const fits: (TrackedFit | undefined)[] = [];
  for (let length = shortest; length <= room && fits.length < WINDOW_LENGTHS; length *= Math.SQRT2) {
    const reach = Math.round(length);
    const fit = fitDecay(values, centre, reach, guess);
    fits.unshift(fit && { ...fit, centre, reach });
    const [long, middle, short] = fits;
    if (long && middle && short && agree(middle, short) && agree(middle, long)) return middle;
  }
  return undefined;
}

function agree(a: Decay, b: Decay): boolean {
  // The small constant lets an undamped vibration agree with itself, so that it can be named as such.
  const allowed = DAMPING_AGREEMENT * Math.abs(a.decay) + 1e-7 * a.omega;
  const allowedInOmega = Math.min(FREQUENCY_AGREEMENT * a.omega, 4 * allowed);
  return Math.abs(a.decay - b.decay) < allowed && Math.abs(a.omega - b.omega) < allowedInOmega;
}

/** Drops what is found in the noise once the longest unbroken run of points has ended. Anything as large stays. */
function withoutStrays(points: readonly (TrackedFit | undefined)[]): TrackedFit[] {
  const runs: TrackedFit[][] = [[]];
  let missing = 0;
  for (const point of points) {
    missing = point ? 0 : missing + 1;
    if (point) runs[runs.length - 1].push(point);
    else if (missing === 3) runs.push([]);
  }
  const longest = runs.reduce((best, run) => (run.length > best.length ? run : best));
  if (longest.length < FEWEST_POINTS) return [];
  const end = longest[longest.length - 1];
  return runs.flat().filter(({ centre, amplitude }) => centre <= end.centre || amplitude > end.amplitude / 2);
}

/** The first decades of a decay whose tail is ragged, if they are plainly one mode's. */
function aboveNoise(points: readonly TrackedFit[]): TrackedFit[] | undefined {
  return [1e-4, 1e-3, 1e-2, 1e-1]
    .map((part) => points.filter(({ amplitude }) => amplitude > part * points[0].amplitude))
    .find((upper) => upper.length >= FEWEST_POINTS && isOneMode(upper, 1) && !mayBeTwoModes(upper));
}

/**
 * One mode's amplitude only falls. Its damping rises and falls at most once, as a joint passes through macroslip, and
 * changes no faster than a small power of the amplitude. Its frequency does not waver by a small part of the decay rate.
 */
function isOneMode(points: readonly TrackedFit[], mostSwings: number): boolean {
  if (points.some(({ decay, amplitude }, k) => decay <= 0 || amplitude >= points[k - 1]?.amplitude)) return false;
  const decays = points.map(({ decay }) => Math.log(decay));
  const omegas = points.map(({ omega }) => omega);
  const fall = Math.log(points[0].amplitude / points[points.length - 1].amplitude);
  const fastest = Math.max(...points.map(({ decay }) => decay));
  const wavers = swings(omegas, 0.15 * fastest) > 1 && range(omegas) < 0.02 * omegas[0];
  return swings(decays, 0.08) <= mostSwings && range(decays) < 0.08 + 2 * fall && !wavers;
}

/**
 * Two modes that beat more slowly than they decay look like one whose frequency and decay rate change by like amounts.
 * A joint's do not: in microslip, ω rises by π (χ + 3) / 4 (χ + 1) times what the decay rate falls, which is over 2.
 */
export function mayBeTwoModes(points: readonly TrackedFit[]): boolean {
  const [first, last] = [points[0], points[points.length - 1]];
  const decayRange = range(points.map(({ decay }) => decay));
  const omegaRange = range(points.map(({ omega }) => omega));
  const linear = decayRange < 0.1 * last.decay && omegaRange < 0.1 * last.decay;
  const microslip = last.decay < first.decay && last.omega - first.omega > 1.5 * decayRange;
  const stronglyNonlinear = omegaRange > 0.03 * last.omega && omegaRange > 1.5 * decayRange;
  const dampingAlone = omegaRange < 0.05 * decayRange;
  return !(linear || microslip || stronglyNonlinear || dampingAlone);
}

function range(values: readonly number[]): number {
  return Math.max(...values) - Math.min(...values);
}

/** How many rises and falls larger than `least` there are. */
function swings(values: readonly number[], least: number): number {
  let count = 0;
  let direction = 0;
  let [low, high] = [values[0], values[0]];
  for (const value of values) {
    [low, high] = [Math.min(low, value), Math.max(high, value)];
    const rises = direction <= 0 && value - low > least;
    const falls = direction >= 0 && high - value > least;
    if (!rises && !falls) continue;
    direction = rises ? 1 : -1;
    [low, high] = [value, value];
    count++;
  }
  return count;
}
