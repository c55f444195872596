// Letters in their other cases. JavaScript's `i` is for a whole pattern, folds properties too, and knows more than ASCII.

import { cached } from '../../../../vm/cached';
import type { Folding } from '../tree';
import { spellRanges, type CodeRange } from './char-set';

const [CAPITAL_A, SMALL_A, LETTERS] = [0x41, 0x61, 26];
/** The only characters beyond ASCII that fold into it, each after its small letter: the Kelvin sign and the long s. */
const ASCII_KIN = [
  [0x6b, 0x212a],
  [0x73, 0x17f],
];
/** No script with cases lies beyond the first two planes. */
const CASED_LIMIT = 0x20000;

let casedCharacters: string | undefined;
const casesByCode = new Map<number, readonly CodeRange[]>();

function allCased(): string {
  const hasCases = /\p{Changes_When_Casemapped}|\p{Changes_When_Casefolded}/gu;
  const codes = Array.from({ length: 0x1000 }, (_, index) => index);
  let found = '';
  for (let base = 0; base < CASED_LIMIT; base += codes.length) {
    found += (String.fromCodePoint(...codes.map((code) => base + code)).match(hasCases) ?? []).join('');
  }
  return found;
}

function otherAsciiCases([first, last]: CodeRange): CodeRange[] {
  const moved = (from: number, to: number): CodeRange => [
    Math.max(first, from) + to - from,
    Math.min(last, from + LETTERS - 1) + to - from,
  ];
  return [moved(CAPITAL_A, SMALL_A), moved(SMALL_A, CAPITAL_A)].filter(([low, high]) => low <= high);
}

function searchCases(range: CodeRange): CodeRange[] {
  const found = (casedCharacters ??= allCased()).match(new RegExp(`[${spellRanges([range])}]`, 'giu')) ?? [];
  return found.map((character) => character.codePointAt(0) ?? 0).map((code) => [code, code]);
}

function otherUnicodeCases(range: CodeRange): readonly CodeRange[] {
  const [first, last] = range;
  if (last < 0x80) {
    const others = otherAsciiCases(range);
    const kin = ASCII_KIN.filter(([letter]) => [range, ...others].some(([from, to]) => from <= letter && letter <= to));
    return [...others, ...kin.map(([, code]): CodeRange => [code, code])];
  }
  if (first !== last) return searchCases(range);
  return cached(casesByCode, first, () => searchCases(range));
}

export function withOtherCases(range: CodeRange, folding: Folding): readonly CodeRange[] {
  if (folding === 'none') return [range];
  return [range, ...(folding === 'ascii' ? otherAsciiCases(range) : otherUnicodeCases(range))];
}

export function areSameLetter(a: number, b: number, folding: Folding): boolean {
  return a === b || withOtherCases([a, a], folding).some(([first, last]) => first <= b && b <= last);
}
