import type { Histories } from './response/response.js';

export const QUANTITIES = ['displacement', 'velocity'] as const;

/** Two runs have parted once a history differs by this part of its standard deviation. */
const PARTED = 0.3;
/** A history that varies this much less than the largest of its kind is round-off, such as symmetry leaves. */
const NEGLIGIBLE = 1e-9;
/** The growth of a difference is noted in steps of this ratio, and only the last so many: twelve decades. */
const STEP_RATIO = 1.1;
const STEPS_KEPT = 300;

interface Step {
  readonly time: number;
  readonly size: number;
  /** Over the deviation of the motion so far, so that it does not grow merely because the motion does. */
  readonly relative: number;
}

/** How two runs of one system differ. Differences are over each history's standard deviation. */
export interface Divergence {
  /** The RMS difference of each history, or null for one that moves in neither run. */
  readonly errors: Record<(typeof QUANTITIES)[number], (number | null)[]>;
  /** The largest difference so far, each time that it grows. */
  readonly growth: readonly Step[];
  readonly partsAt?: number;
}

/** Compares two runs that have the same segments and samples, holding one segment of each at a time. */
export async function measureDivergence(
  first: AsyncIterable<Histories>,
  second: AsyncIterator<Histories>,
): Promise<Divergence> {
  const comparisons: Comparison[][] = QUANTITIES.map(() => []);
  for await (const a of first) {
    const b = await second.next();
    if (b.done) break;
    for (const [q, name] of QUANTITIES.entries()) {
      const [{ data, columns }, other] = [a[name], b.value[name].data];
      for (let j = 0; j < columns; j++) {
        comparisons[q][j] ??= new Comparison();
        const comparison = comparisons[q][j];
        for (let i = comparison.count === 0 ? 0 : 1; i < a.time.length; i++) {
          comparison.add(a.time[i], data[i * columns + j], other[i * columns + j]);
        }
      }
    }
  }
  return summarise(comparisons);
}

/**
 * The time in which the difference grows tenfold, where it grows exponentially; otherwise undefined.
 *
 * Mere inaccuracy is a drift of phase, which grows at most as the square of the time: sixteenfold over the last three
 * quarters of the way. Chaos gains the same factor in every stretch of time, and so far more. Runs that have not yet
 * parted must show more growth, and show it in both halves of that stretch, since one late event also makes a jump.
 */
export function readChaos({ growth, partsAt }: Divergence): number | undefined {
  if (growth.length === 0) return undefined;
  const [onset, last] = [growth[0].time, partsAt ?? growth[growth.length - 1].time];
  const sizeAt = (time: number): number => growth.findLast((point) => point.time <= time)?.relative ?? 0;
  const [early, middle, late] = [1 / 4, 5 / 8]
    .map((part) => sizeAt(onset + part * (last - onset)))
    .concat(sizeAt(last));
  const steady = late > 300 * early && middle > 5 * early && late > 5 * middle;
  const exponential = partsAt === undefined ? steady : late > 30 * early;
  return exponential ? (0.75 * (last - onset)) / Math.log10(late / early) : undefined;
}

function summarise(comparisons: readonly (readonly Comparison[])[]): Divergence {
  const steps: Step[] = [];
  const [displacement, velocity] = comparisons.map((histories) => {
    const largest = histories.reduce((most, { deviation, level }) => Math.max(most, deviation, level), 0);
    return histories.map(({ deviation, difference, growth }) => {
      if (deviation <= NEGLIGIBLE * largest) return null;
      for (const step of growth) steps.push({ ...step, size: step.size / deviation });
      return difference / deviation;
    });
  });
  const growth: Step[] = [];
  for (const step of steps.sort((a, b) => a.time - b.time)) {
    if (step.size > (growth.at(-1)?.size ?? 0)) growth.push(step);
  }
  return { errors: { displacement, velocity }, growth, partsAt: growth.find(({ size }) => size > PARTED)?.time };
}

/** One history in two runs, taken in a sample at a time. */
class Comparison {
  count = 0;
  readonly growth: Step[] = [];
  private readonly means = new Float64Array(2);
  private readonly squares = new Float64Array(2);
  private squaredDifferences = 0;
  private nextStep = 0;

  add(time: number, a: number, b: number): void {
    this.count++;
    this.addMoments(0, a);
    this.addMoments(1, b);
    const size = Math.abs(a - b);
    this.squaredDifferences += size * size;
    if (size <= this.nextStep) return;
    this.nextStep = STEP_RATIO * size;
    const relative = size / Math.max(this.deviation, size);
    if (this.growth.push({ time, size, relative }) > STEPS_KEPT) this.growth.shift();
  }

  /** The larger of the two, since a run whose steps miss a pulse may not move at all. */
  get deviation(): number {
    return Math.sqrt(Math.max(...this.squares) / this.count);
  }

  get level(): number {
    return Math.abs(this.means[1]);
  }

  get difference(): number {
    return Math.sqrt(this.squaredDifferences / this.count);
  }

  /** Welford's update. */
  private addMoments(run: number, value: number): void {
    const change = value - this.means[run];
    this.means[run] += change / this.count;
    this.squares[run] += change * (value - this.means[run]);
  }
}
