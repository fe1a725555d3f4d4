import type { Loop } from './loop.js';
import type { ModalLoad } from './modal-load.js';

/** The quadrature's error as a part of the loop's area, and the round-off in the secant. */
const TOLERANCE = 1e-5;
const ROUND_OFF = 1e-13;
const MOST_SPLITS = 16;
/** The elements' memories follow the loading curve from this part of the first amplitude, in steps of at most two. */
const FIRST_STEP = 1 / 16;

/**
 * The loops that Masing's rules give from one loading curve. With the secant s(q) = α/q, the area of the loop of
 * amplitude A is 8 ∫ (s(q) − s(A)) q dq from 0 to A. Written so, the stored energy does not have to cancel.
 */
export function masingLoops(load: ModalLoad, amplitudes: readonly number[]): Loop[] {
  const rest = load.equilibrium.displacement();
  const secantAt = (q: number): number => {
    load.tryAt(q);
    return load.force / load.amplitude;
  };
  let [reached, secant, dissipation] = [0, 0, 0];
  return amplitudes.map((amplitude) => {
    while (reached < amplitude) {
      const next = Math.min(2 * reached || FIRST_STEP * amplitude, amplitude);
      const atNext = secantAt(next);
      dissipation += 4 * reached ** 2 * (secant - atNext);
      const excess = (q: number): number => 8 * (secantAt(q) - atNext) * q;
      const floor = TOLERANCE * Math.abs(dissipation) + ROUND_OFF * Math.abs(atNext) * next ** 2;
      dissipation += integrate(excess, [reached, 8 * (secant - atNext) * reached], [next, 0], floor);
      load.moveTo(next);
      [reached, secant] = [next, atNext];
    }
    const shape = load.equilibrium.displacement().map((x, i) => x - rest[i]);
    return { secant, dissipation, shape, closed: true };
  });
}

type Sample = readonly [x: number, value: number];

/** Adaptive Simpson's rule, which finds the kink where a slider lets go. */
function integrate(f: (x: number) => number, start: Sample, end: Sample, floor: number): number {
  const between = ([a]: Sample, [b]: Sample): Sample => [(a + b) / 2, f((a + b) / 2)];
  const simpson = (a: Sample, m: Sample, b: Sample): number => ((b[0] - a[0]) * (a[1] + 4 * m[1] + b[1])) / 6;
  const middle = between(start, end);
  const allowed = floor + TOLERANCE * Math.abs(simpson(start, middle, end));
  const refine = (a: Sample, m: Sample, b: Sample, splits: number): number => {
    const [left, right] = [between(a, m), between(m, b)];
    const fine = simpson(a, left, m) + simpson(m, right, b);
    if (splits === 0 || Math.abs(fine - simpson(a, m, b)) <= allowed) return fine;
    return refine(a, left, m, splits - 1) + refine(m, right, b, splits - 1);
  };
  return refine(start, middle, end, MOST_SPLITS);
}
