import { brief } from '../wording.js';

export type Range = readonly [low: number, high: number];

/** Round values within a range, no more than about `most` of them. */
export function ticks([low, high]: Range, log: boolean, most: number): number[] {
  return log && high > 8 * low ? logTicks(low, high, most) : linearTicks(low, high, most);
}

function linearTicks(low: number, high: number, most: number): number[] {
  const least = (high - low) / most;
  const decade = 10 ** Math.floor(Math.log10(least));
  const step = decade * ([1, 2, 5].find((multiple) => multiple * decade >= least) ?? 10);
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, k) => (first + k) * step);
}

function logTicks(low: number, high: number, most: number): number[] {
  const decades = Math.log10(high / low);
  const multiples = decades < 1.5 || 3 * decades <= most ? [1, 2, 5] : [1];
  const stride = Math.ceil(decades / most);
  const values: number[] = [];
  for (let power = Math.floor(Math.log10(low) / stride) * stride; power <= Math.log10(high) + 1e-9; power += stride) {
    values.push(...multiples.map((multiple) => Number(`${multiple}e${power}`)));
  }
  return values.filter((value) => value >= low && value <= high);
}

/** Labels in one notation for the whole axis, with the digits that tell them apart. */
export function tickLabels(values: readonly number[]): string[] {
  const sizes = values.map(Math.abs).filter((size) => size > 0);
  const plain = Math.min(...sizes) >= 0.99e-4 && Math.max(...sizes) >= 0.99e-3 && Math.max(...sizes) < 1e6;
  return values.map((value) => {
    const rounded = Number(brief(value, 13));
    return (plain || value === 0 ? String(rounded) : rounded.toExponential().replace('+', '')).replaceAll('-', '−');
  });
}

/** The range to show for values that lie between two bounds. It is never empty. */
export function paddedRange([low, high]: Range, log: boolean, margin: number): Range {
  if (!(low <= high)) return log ? [1, 10] : [-1, 1];
  const flat = high - low <= 1e-11 * Math.abs(high);
  if (log) {
    const factor = flat ? 2 : (high / low) ** margin;
    return [low / factor, high * factor];
  }
  const pad = flat ? Math.abs(high) / 100 || 1 : (high - low) * margin;
  return [low - pad, high + pad];
}
