import type { Series } from './content.js';
import { peakIndices } from './decimate.js';

/** The series itself if it has no more than `most` samples, and otherwise that many with every peak among them. */
export function thinned(series: Series, most: number): Series {
  const { x, y } = series;
  if (x.length <= most) return series;
  const columns = series.time ? [x, y] : [y];
  const width = Math.ceil((2 * columns.length * x.length) / most);
  return picked(
    series,
    peakIndices(columns, 0, x.length - 1, (start) => start + width),
  );
}

/** A long spectrum keeps every line at low frequencies, and the highest and lowest in each 0.2% band above. */
export function thinnedSpectrum(series: Series): Series {
  if (series.x.length <= 10_000) return series;
  return picked(
    series,
    peakIndices([series.y], 0, series.x.length - 1, (start) => Math.ceil(start * 1.002)),
  );
}

function picked(series: Series, indices: readonly number[]): Series {
  const pick = (values: ArrayLike<number>): Float64Array => Float64Array.from(indices, (i) => values[i]);
  return { ...series, x: pick(series.x), y: pick(series.y), time: series.time && pick(series.time) };
}

/** How many samples each of `count` series may keep, if together they may hold `values`. */
export function samplesAllowed(samples: number, count: number, values: number): number {
  // A thinned series needs its own x, in double precision, which makes each sample three times the size.
  return samples * count <= values ? samples : Math.max(200, Math.floor(values / count / 3));
}
