import fc from 'fast-check';
import { expect, it } from 'vitest';
import { peakIndices } from '../../src/report/decimate.js';
import { thinned, thinnedSpectrum } from '../../src/report/thin.js';

it("keeps both ends and each bucket's extremes, in order and once each", () => {
  const lists = fc.array(fc.integer(), { minLength: 1, maxLength: 200, size: 'max' });
  const property = fc.property(lists, fc.integer({ min: 1, max: 30 }), (values, width) => {
    const indices = peakIndices([values], 0, values.length - 1, (start) => start + width);
    expect([indices[0], indices.at(-1)]).toEqual([0, values.length - 1]);
    expect(indices.every((index, k) => k === 0 || index > indices[k - 1])).toBe(true);
    for (let start = 0; start < values.length; start += width) {
      const bucket = values.slice(start, start + width);
      const kept = indices.filter((i) => i >= start && i < start + width).map((i) => values[i]);
      expect([Math.min(...kept), Math.max(...kept)]).toEqual([Math.min(...bucket), Math.max(...bucket)]);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

it('keeps a spike of one sample, at its own place, in a thinned history or spectrum', () => {
  const x = new Float64Array(100_000).map((_, i) => i / 8);
  const series = { name: 'spike', x, y: x.map((_, i) => (i === 77_777 ? 9 : Math.sin(i))) };
  for (const [short, most] of [
    [thinned(series, 500), 502],
    [thinnedSpectrum(series), 7000],
  ]) {
    expect(short.x.length).toBeLessThanOrEqual(most);
    expect(short.x[short.y.indexOf(9)]).toBe(77_777 / 8);
  }
});
