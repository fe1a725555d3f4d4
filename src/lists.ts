/** The `count` items with the highest scores, in their own order. */
export function highest<Item>(items: readonly Item[], count: number, score: (item: Item) => number): Item[] {
  const kept = new Set(items.toSorted((a, b) => score(b) - score(a)).slice(0, count));
  return items.filter((item) => kept.has(item));
}

/** The items under their keys, both in the order met. Node 20 lacks `Map.groupBy`. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** Views of lists that are stored end to end. */
export function splitByLengths(values: Float64Array, lengths: readonly number[]): Float64Array[] {
  let end = 0;
  return lengths.map((length) => {
    end += length;
    return values.subarray(end - length, end);
  });
}

/** 0, 1, … up to `count` − 1. */
export function indicesBelow(count: number): number[] {
  return Array.from({ length: count }, (_, k) => k);
}
