/**
 * The indices, ascending, of the first and last samples and of each column's lowest and highest value in each bucket.
 * A line through them has every peak of the whole. `bucketEnd` gives the index just past the bucket that starts at one.
 */
export function peakIndices(
  columns: readonly ArrayLike<number>[],
  first: number,
  last: number,
  bucketEnd: (start: number) => number,
): number[] {
  const indices = [first];
  for (let start = first; start <= last; ) {
    const end = Math.min(Math.max(bucketEnd(start), start + 1), last + 1);
    const kept = columns.flatMap((values) => extremes(values, start, end)).sort((a, b) => a - b);
    for (const index of kept) if (index > indices[indices.length - 1]) indices.push(index);
    start = end;
  }
  if (last > indices[indices.length - 1]) indices.push(last);
  return indices;
}

function extremes(values: ArrayLike<number>, start: number, end: number): [lowest: number, highest: number] {
  let [lowest, highest] = [start, start];
  let [low, high] = [Infinity, -Infinity];
  for (let i = start; i < end; i++) {
    const value = values[i];
    if (value < low) {
      low = value;
      lowest = i;
    }
    if (value > high) {
      high = value;
      highest = i;
    }
  }
  return [lowest, highest];
}
