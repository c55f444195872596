// Joins the changes that two threads made to one object with no synchronisation between them.
// Changes to different places all survive. Where both changed one place, ours wins and `onRace` hears of it.

import { pairsOf, type Contents, type Item } from './kind';

export interface Versions<C extends Contents> {
  readonly base: C;
  readonly ours: C;
  readonly theirs: C;
}

/** `undefined` stands for the length of a list. */
type RaceHandler = (key: Item) => void;

/** Two threads that set a flag agree. Two that arrive at the same number have probably both added one to it. */
function choose(base: Item, ours: Item, theirs: Item, onRace: () => void): Item {
  if (Object.is(ours, base)) return theirs;
  if (!Object.is(theirs, base) && (typeof ours === 'number' || !Object.is(ours, theirs))) onRace();
  return ours;
}

/** What each appended goes at the end, theirs first. */
export function mergeSequences({ base, ours, theirs }: Versions<Contents>, onRace: RaceHandler): Contents {
  const common = Math.min(base.length, ours.length, theirs.length);
  const length = common + Math.max(0, ours.length - base.length) + Math.max(0, theirs.length - base.length);
  const merged: Contents = Array.isArray(ours) ? [] : new Uint8Array(length);
  const places = merged as Item[];
  let count = 0;
  const race = (): void => onRace(count);
  for (; count < common; count++) places[count] = choose(base[count], ours[count], theirs[count], race);
  for (let index = common; index < base.length; index++) {
    const isTouched = (side: Contents): boolean => index >= side.length || !Object.is(side[index], base[index]);
    if (isTouched(ours) && isTouched(theirs)) onRace(undefined);
  }
  for (const side of [theirs, ours])
    for (let index = base.length; index < side.length; index++) places[count++] = side[index];
  return merged;
}

export function mergePairs(versions: Versions<Item[]>, onRace: RaceHandler): Item[] {
  const [base, ours, merged] = [versions.base, versions.ours, versions.theirs].map(
    (pairs) => new Map(pairsOf<Item, Item>(pairs)),
  );
  for (const key of new Set([...base.keys(), ...ours.keys()])) {
    const value = choose(base.get(key), ours.get(key), merged.get(key), () => onRace(key));
    if (value === undefined) merged.delete(key);
    else merged.set(key, value);
  }
  const pairs: Item[] = [];
  for (const [key, value] of merged) pairs.push(key, value);
  return pairs;
}
