// Steps over the characters of a text, where a pair of surrogates is one.

import type { CharSet } from '../characters/char-set';
import { areSameLetter } from '../characters/folding';
import type { Folding } from '../tree';

export const NO_MATCH = -1;

const codeAt = (text: string, at: number): number => text.codePointAt(at) ?? NO_MATCH;
const unitsOf = (code: number): number => (code > 0xffff ? 2 : 1);

/** The place after the character at `at`, if the set has it. */
export function stepOver(set: CharSet, text: string, at: number): number {
  if (at >= text.length) return NO_MATCH;
  const unit = text.charCodeAt(at);
  if (unit < 256) return set.table[unit] === 1 ? at + 1 : NO_MATCH;
  const code = codeAt(text, at);
  return set.has(code) ? at + unitsOf(code) : NO_MATCH;
}

/** The place after exactly that many characters of the set. */
export function stepOverAll(set: CharSet, text: string, at: number, count: number): number {
  for (; count > 0 && at !== NO_MATCH; count--) at = stepOver(set, text, at);
  return at;
}

/** The place after as many characters of the set as there are, up to `most`. */
export function stepOverRun(set: CharSet, text: string, at: number, most: number): number {
  const { table } = set;
  for (; most > 0 && at < text.length; most--) {
    const unit = text.charCodeAt(at);
    const end = unit < 256 ? (table[unit] === 1 ? at + 1 : NO_MATCH) : stepOver(set, text, at);
    if (end === NO_MATCH) break;
    at = end;
  }
  return at;
}

export function allows(next: CharSet | undefined, text: string, at: number): boolean {
  return next === undefined || stepOver(next, text, at) !== NO_MATCH;
}

/** -1 at the start of the text. */
export function stepBack(text: string, at: number): number {
  return at >= 2 && (text.charCodeAt(at - 2) & 0xfc00) === 0xd800 ? at - 2 : at - 1;
}

/** The place after a repetition, at `at`, of the text between `from` and `to`. */
export function stepOverCopy(text: string, at: number, from: number, to: number, folding: Folding): number {
  while (from < to) {
    if (at >= text.length) return NO_MATCH;
    const [wanted, found] = [codeAt(text, from), codeAt(text, at)];
    if (!areSameLetter(wanted, found, folding)) return NO_MATCH;
    from += unitsOf(wanted);
    at += unitsOf(found);
  }
  return at;
}
