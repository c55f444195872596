// The order of `sort()`, which takes any values, and the stable sort of `isort()`.

import { Fault } from '../../vm/errors';
import { checkDataDepth, countPass, countStep, currentOverseer } from '../../vm/limits';
import { Bytes } from '../../vm/values/bytes';
import { Dict } from '../../vm/values/dict';
import { overwrite, type List } from '../../vm/values/list';
import { Range } from '../../vm/values/range';
import { compareText, seen } from '../../vm/values/text';
import { isList, isTruthy, typeName, type Value } from '../../vm/values/value';
import type { Dialogue } from './walk';

const TYPE_ORDER = ['empty', 'nil', 'boolean', 'number', 'string', 'range', 'list', 'dictionary', 'file', 'bytes'];

function rankOf(value: Value): number {
  const rank = TYPE_ORDER.indexOf(typeName(value));
  return rank < 0 ? TYPE_ORDER.length : rank;
}

function sizeOf(value: Value): number {
  if (typeof value === 'number' || typeof value === 'boolean') return Number(value);
  if (value instanceof Range) return value.lower;
  return isList(value) || value instanceof Dict || value instanceof Bytes ? value.length : 0;
}

function compareValues(a: Value, b: Value): number {
  countStep();
  if (typeof a === 'string' && typeof b === 'string') return compareText(a, b);
  return rankOf(a) - rankOf(b) || sizeOf(a) - sizeOf(b) || 0;
}

const FEW_TEXTS = 12;

/** The engine's sort takes longer to begin than this does to end. */
function insertionSorted(texts: readonly string[]): string[] {
  const sorted = texts.slice();
  for (let next = 1; next < sorted.length; next++) {
    let at = next;
    for (; at > 0 && sorted[at - 1] > texts[next]; at--) sorted[at] = sorted[at - 1];
    sorted[at] = texts[next];
  }
  return sorted;
}

/** Lists inside are sorted too, as in C Blade. */
export function sortValues(list: List, depth = 0, sorted = new Set<List>()): List {
  countPass(list.length);
  // A typed array sorts numbers, and an array sorts text by its units, without calling back for each comparison.
  if (list.every((item) => typeof item === 'number')) return overwrite(list, new Float64Array(list).sort());
  if (!seen.pairs && currentOverseer() === undefined && list.every((item) => typeof item === 'string'))
    return overwrite(list, list.length <= FEW_TEXTS ? insertionSorted(list) : list.toSorted());
  checkDataDepth(depth);
  sorted.add(list);
  for (const item of list) if (isList(item) && !sorted.has(item)) sortValues(item, depth + 1, sorted);
  return overwrite(list, list.toSorted(compareValues));
}

export function belongsAfter(a: Value, b: Value): boolean {
  countStep();
  if (typeof a === 'number' && typeof b === 'number') return a > b;
  if (typeof a === 'string' && typeof b === 'string') return compareText(a, b) > 0;
  throw new Fault('Exception', `isort() needs a comparator to order ${typeName(a)} and ${typeName(b)}`);
}

/** The engine's sort is stable. It works on a copy, so a comparator that changes the list cannot corrupt it. */
export function sortBy(list: List, isAfter: (a: Value, b: Value) => boolean): List {
  return overwrite(
    list,
    list.toSorted((later, earlier) => (isAfter(earlier, later) ? -1 : 1)),
  );
}

/** The same order by merging, for a comparator that may wait for a promise, as the engine's sort cannot. */
export function* sortInDialogue(list: List): Dialogue {
  let items = list.slice();
  for (let width = 1; width < items.length; width *= 2) {
    const merged: Value[] = [];
    for (let start = 0; start < items.length; start += 2 * width) {
      const [middle, end] = [start + width, start + 2 * width].map((index) => Math.min(index, items.length));
      for (let [left, right] = [start, middle]; left < middle || right < end;) {
        const takesRight = left === middle || (right < end && isTruthy(yield [items[left], items[right]]));
        merged.push(items[takesRight ? right++ : left++]);
      }
    }
    items = merged;
  }
  return overwrite(list, items);
}
