// Binary search, for places in source.

/** The index of the first item that passes, or else their count. All that come after it must pass too. */
export function firstIndexWhere<T>(items: readonly T[], passes: (item: T) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}
