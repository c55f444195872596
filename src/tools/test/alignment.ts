// Lines up two sequences.

import { diffArrays } from 'diff';

/** The search takes time by the square of this. */
const MAX_EDITS = 300;

/** A stretch of the expected items, and the received ones that stand in its place. Either may have none. */
export interface Change<T> {
  readonly expectedAt: number;
  readonly receivedAt: number;
  readonly expected: readonly T[];
  readonly received: readonly T[];
}

type Same<T> = (a: T, b: T) => boolean;

/** For sequences that have little in common: all from the first difference on is one change. */
function soleChange<T>(expected: readonly T[], received: readonly T[], isSame: Same<T>): Change<T> {
  let at = 0;
  while (at < expected.length && at < received.length && isSame(expected[at], received[at])) at++;
  return { expectedAt: at, receivedAt: at, expected: expected.slice(at), received: received.slice(at) };
}

export function changesBetween<T>(expected: readonly T[], received: readonly T[], isSame: Same<T>): Change<T>[] {
  // The library skips what is false, so it is given places.
  const places = (items: readonly T[]): { item: T }[] => Array.from(items, (item) => ({ item }));
  const runs = diffArrays(places(expected), places(received), {
    comparator: (a, b) => isSame(a.item, b.item),
    maxEditLength: MAX_EDITS,
  });
  if (runs === undefined) return [soleChange(expected, received, isSame)];
  const changes: Change<T>[] = [];
  let [expectedAt, receivedAt, expectedEnd, receivedEnd] = [0, 0, 0, 0];
  for (const { added, removed, count } of [...runs, { added: false, removed: false, count: 0 }]) {
    if (removed) expectedEnd += count;
    else if (added) receivedEnd += count;
    else {
      const [lost, gained] = [expected.slice(expectedAt, expectedEnd), received.slice(receivedAt, receivedEnd)];
      if (lost.length + gained.length > 0) changes.push({ expectedAt, receivedAt, expected: lost, received: gained });
      expectedAt = expectedEnd += count;
      receivedAt = receivedEnd += count;
    }
  }
  return changes;
}
