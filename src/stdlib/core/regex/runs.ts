// The matches of a pattern that is one repeated class, such as `\w+`: how a program takes a long text into its words.
// Words recur, so each short one is looked up before it is cut out. That spares the collector a string for every match,
// and a dictionary the hashing of it.

import { unitsAt } from '../../../vm/values/char-index';
import type { CharSet } from './characters/char-set';
import type { Tree } from './tree';

/** V8 would make a longer one a view of the whole text, which the table would then keep alive. */
const LONGEST_WORD = 12;
const WORD_SLOTS = 1 << 12;

let words: string[] | undefined;

export function setOfRun({ root, options }: Tree): CharSet | undefined {
  const isRun = root.kind === 'repeat' && root.min === 1 && root.max === Infinity && !root.lazy;
  return isRun && root.body.kind === 'character' && !options.isAnchored && !options.skipsCrLf
    ? root.body.set
    : undefined;
}

function wordAt(known: string[], text: string, start: number, end: number, hash: number): string {
  if (end - start > LONGEST_WORD) return text.slice(start, end);
  const slot = (hash ^ (hash >>> 12)) & (WORD_SLOTS - 1);
  const word = known[slot];
  let isSame = word.length === end - start;
  for (let at = start; isSame && at < end; at++) isSame = word.charCodeAt(at - start) === text.charCodeAt(at);
  return isSame ? word : (known[slot] = text.slice(start, end));
}

export function runsOf(set: CharSet, text: string): string[] {
  const known = (words ??= new Array<string>(WORD_SLOTS).fill(''));
  const { table } = set;
  const runs: string[] = [];
  let [start, hash] = [0, 0];
  for (let at = 0; at < text.length;) {
    const unit = text.charCodeAt(at);
    const next = unit < 256 ? at + 1 : at + unitsAt(text, at);
    if (unit < 256 ? table[unit] === 1 : set.search(text.codePointAt(at) ?? 0)) {
      hash = (Math.imul(hash, 31) + unit) | 0;
    } else {
      if (at > start) runs.push(wordAt(known, text, start, at, hash));
      start = next;
      hash = 0;
    }
    at = next;
  }
  if (text.length > start) runs.push(wordAt(known, text, start, text.length, hash));
  return runs;
}
