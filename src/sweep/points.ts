import { createHash } from 'node:crypto';
import { InputError, type Warn } from '../errors.js';
import { LIMITS } from '../limits.js';
import { indicesBelow } from '../lists.js';
import { parseVariation, type Quantile } from './variation.js';

/** A row for each point, with a value for each of the parameters that vary. */
export interface Points {
  readonly names: readonly string[];
  readonly rows: readonly (readonly number[])[];
}

export interface Design {
  /** The texts of `--vary`. */
  readonly vary?: readonly string[];
  /** The size and the seed of the Latin hypercube over those that are distributions. */
  readonly samples?: number;
  readonly seed?: number;
}

type Distribution = { readonly name: string; readonly quantile: Quantile };

/** Every combination of a row of the table, a sample of the hypercube and a value of each list. The last runs fastest. */
export function makePoints({ vary = [], samples, seed }: Design, table: Points | undefined, warn: Warn): Points {
  const variations = vary.map((text) => parseVariation(text, warn));
  const distributions = variations.filter((variation) => 'quantile' in variation);
  if (distributions.length > 0 && samples === undefined) {
    throw new InputError(`${distributions[0].name} has a distribution. Say how many points to draw, with --samples.`);
  }
  if (distributions.length === 0 && (samples ?? seed) !== undefined) {
    throw new InputError('--samples and --seed need a distribution, such as --vary "Fs=uniform(1000,4000)".');
  }
  const factors: Points[] = [
    ...(table ? [table] : []),
    ...(samples === undefined ? [] : [latinHypercube(distributions, samples, seed ?? 0)]),
    ...variations.flatMap((one) => ('values' in one ? { names: [one.name], rows: one.values.map((x) => [x]) } : [])),
  ];
  checkSize(factors);
  const points = factors.reduce(combine);
  const twice = points.names.find((name, k) => points.names.indexOf(name) < k);
  if (twice) throw new InputError(`${twice} is varied twice. Give all of its values in one place.`);
  return points;
}

export function parametersAt({ names, rows }: Points, index: number): Record<string, number> {
  return Object.fromEntries(names.map((name, k) => [name, rows[index][k]]));
}

function checkSize(factors: readonly Points[]): void {
  if (factors.length === 0) {
    throw new InputError('Nothing is varied. Add --vary NAME=VALUES, such as --vary Fs=1000,2000, or --points FILE.');
  }
  const sizes = factors.map(({ rows }) => rows.length);
  const count = sizes.reduce((product, size) => product * size);
  if (count <= LIMITS.sweepPoints) return;
  throw new InputError(
    `This sweep has ${sizes.length > 1 ? `${sizes.join(' × ')} = ` : ''}${count} points, and the limit is ` +
      `${LIMITS.sweepPoints}. Take fewer values, or draw a Latin hypercube with --samples.`,
  );
}

function combine(slow: Points, fast: Points): Points {
  return {
    names: [...slow.names, ...fast.names],
    rows: slow.rows.flatMap((row) => fast.rows.map((rest) => [...row, ...rest])),
  };
}

/** Each distribution is cut into `count` slices of equal probability, and each slice gets one point. */
function latinHypercube(distributions: readonly Distribution[], count: number, seed: number): Points {
  const columns = distributions.map(({ name, quantile }) => {
    const random = randomStream(`${seed} ${name}`, 2 * count);
    const slices = indicesBelow(count);
    for (let k = count - 1; k > 0; k--) {
      const other = Math.floor(random() * (k + 1));
      [slices[k], slices[other]] = [slices[other], slices[k]];
    }
    // Fifteen digits are what a spreadsheet keeps.
    return slices.map((slice) => Number(quantile((slice + random()) / count).toPrecision(15)));
  });
  const overflowing = distributions.find((_, k) => !columns[k].every(Number.isFinite));
  if (overflowing) throw new InputError(`The values drawn for ${overflowing.name} overflow. Narrow its distribution.`);
  return {
    names: distributions.map(({ name }) => name),
    rows: Array.from({ length: count }, (_, i) => columns.map((column) => column[i])),
  };
}

/** Numbers strictly between 0 and 1. SHAKE is a standard, so a seed gives the same ones on every machine, for ever. */
function randomStream(key: string, length: number): () => number {
  const bytes = createHash('shake256', { outputLength: 4 * length })
    .update(key)
    .digest();
  let drawn = 0;
  return () => (bytes.readUInt32LE(4 * drawn++) + 0.5) / 2 ** 32;
}
