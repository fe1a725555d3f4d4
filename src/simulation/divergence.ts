import type { Histories } from './response.js';

export const QUANTITIES = ['displacement', 'velocity'] as const;
type ByQuantity<T> = Record<(typeof QUANTITIES)[number], T>;

/** Two runs have parted once a history differs by this part of its standard deviation. */
const PARTED = 0.3;
/** A history this much smaller than the largest of its kind is round-off, such as symmetry leaves. */
const NEGLIGIBLE = 1e-9;

/** How two runs of one system differ. Differences are over each history's standard deviation. */
export interface Divergence {
  /** The RMS difference of each history, or null for one that does not move. */
  readonly errors: ByQuantity<(number | null)[]>;
  /** The largest difference so far, each time that it has grown by a tenth. */
  readonly growth: readonly { readonly time: number; readonly size: number }[];
  readonly partsAt?: number;
}

/** The standard deviation of each history, gathered a segment at a time by Welford's update. */
export class Moments {
  private count = 0;
  private readonly means: ByQuantity<number[]> = { displacement: [], velocity: [] };
  private readonly squares: ByQuantity<number[]> = { displacement: [], velocity: [] };

  add(histories: Histories): void {
    for (let i = this.count === 0 ? 0 : 1; i < histories.time.length; i++) {
      this.count++;
      for (const name of QUANTITIES) {
        const [{ data, columns }, means, squares] = [histories[name], this.means[name], this.squares[name]];
        for (let j = 0; j < columns; j++) {
          const change = data[i * columns + j] - (means[j] ?? 0);
          means[j] = (means[j] ?? 0) + change / this.count;
          squares[j] = (squares[j] ?? 0) + change * (data[i * columns + j] - means[j]);
        }
      }
    }
  }

  /** Zero for a history that does not move. */
  scales(): ByQuantity<number[]> {
    return byQuantity((name) => {
      const deviations = this.squares[name].map((sum) => Math.sqrt(sum / this.count));
      const largest = deviations.reduce((most, x, j) => Math.max(most, x, Math.abs(this.means[name][j])), 0);
      return deviations.map((deviation) => (deviation > NEGLIGIBLE * largest ? deviation : 0));
    });
  }
}

/** Compares two runs that have the same segments and samples, holding one segment of each at a time. */
export async function measureDivergence(
  first: AsyncIterable<Histories>,
  second: AsyncIterator<Histories>,
  scales: ByQuantity<number[]>,
): Promise<Divergence> {
  const sums = byQuantity((name) => new Float64Array(scales[name].length));
  const growth: { time: number; size: number }[] = [];
  let count = 0;
  let partsAt: number | undefined;
  for await (const a of first) {
    const b = await second.next();
    if (b.done) break;
    for (let i = count === 0 ? 0 : 1; i < a.time.length; i++, count++) {
      const size = addDifferences(a, b.value, i, scales, sums);
      if (size > 1.1 * (growth.at(-1)?.size ?? 0)) growth.push({ time: a.time[i], size });
      if (size > PARTED) partsAt ??= a.time[i];
    }
  }
  const errors = byQuantity((name) =>
    scales[name].map((scale, j) => (scale ? Math.sqrt(sums[name][j] / count) : null)),
  );
  return { errors, growth, partsAt };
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
  const sizeAt = (time: number): number => growth.findLast((point) => point.time <= time)?.size ?? 0;
  const [early, middle, late] = [1 / 4, 5 / 8]
    .map((part) => sizeAt(onset + part * (last - onset)))
    .concat(sizeAt(last));
  const steady = late > 300 * early && middle > 5 * early && late > 5 * middle;
  const exponential = partsAt === undefined ? steady : late > 30 * early;
  return exponential ? (0.75 * (last - onset)) / Math.log10(late / early) : undefined;
}

/** Adds one sample's squared differences to the sums, and returns the largest difference. */
function addDifferences(
  a: Histories,
  b: Histories,
  sample: number,
  scales: ByQuantity<number[]>,
  sums: ByQuantity<Float64Array>,
): number {
  let largest = 0;
  for (const name of QUANTITIES) {
    const { data, columns } = a[name];
    for (let j = 0, at = sample * columns; j < columns; j++, at++) {
      if (scales[name][j] === 0) continue;
      const difference = Math.abs(data[at] - b[name].data[at]) / scales[name][j];
      sums[name][j] += difference * difference;
      largest = Math.max(largest, difference);
    }
  }
  return largest;
}

function byQuantity<T>(make: (name: (typeof QUANTITIES)[number]) => T): ByQuantity<T> {
  return { displacement: make('displacement'), velocity: make('velocity') };
}
