// Blade counts code points and JavaScript counts UTF-16 units. The two differ only where a string has surrogate pairs.
//
// Most programs never meet one, so text is `admit`ted where it enters (literals, decoding, the host), and until a pair
// has entered, a character is a unit. After that, short strings are scanned, and long ones have an index (char-index.ts).
//
// A byte that is not UTF-8 is kept as a lone surrogate (see utf8.ts) and counts as one character.

import { countGrowth } from '../limits';
import { hasPairs, indexOf, keep, keptIndexOf, unitsAt, type CharIndex } from './char-index';
import { LONG_TEXT, mayBeGrowing, noteJoin, partOf } from './growing-text';
import { decodeUtf8, encodeUtf8, isStrayByte } from './utf8';

/** These only ever turn true, and only choose between a fast path and a general one that gives the same result. */
export const seen = { pairs: false, strayBytes: false };

const ANY_SURROGATE = /[\ud800-\udfff]/;
const LONE_SURROGATE = /\p{Surrogate}/u;

/** Every string that does not come from other Blade strings must pass through here. */
export function admit(text: string): string {
  if (ANY_SURROGATE.test(text)) {
    seen.pairs ||= hasPairs(text);
    seen.strayBytes ||= LONE_SURROGATE.test(text);
  }
  return text;
}

/** For JavaScript's own strings, which may hold halves of pairs. Those that stand for stray bytes are kept. */
export function admitForeign(text: string): string {
  return ANY_SURROGATE.test(text) ? admit(text.replace(/[\ud800-\udc7f\udd00-\udfff]/gu, '\ufffd')) : text;
}

/** For a source of text that does not admit its strings one by one. */
export function admitAnyText(): void {
  seen.pairs = true;
}

const LONGEST_NAME = 64;

/** The same text, as V8 keeps the names of properties. Two such compare by their addresses alone. */
export function interned<T extends string>(text: T): T {
  return text.length > LONGEST_NAME ? text : (Object.keys({ [text]: null })[0] as T);
}

export function textOfBytes(bytes: Uint8Array): string {
  return admit(decodeUtf8(bytes));
}

const SCANNED_LENGTH = 24;

/** `undefined` where it is plain that every character is one unit. */
function indexFor(text: string): CharIndex | undefined {
  if (text.length > SCANNED_LENGTH) return indexOf(text);
  for (let at = 0; at < text.length; at++) if (unitsAt(text, at) === 2) return indexOf(text);
  return undefined;
}

export function charCount(text: string): number {
  const chars = seen.pairs ? indexFor(text) : undefined;
  return chars === undefined ? text.length : chars.count;
}

/** `index` is a whole number, not negative. `undefined` past the end. */
export function charAt(text: string, index: number): string | undefined {
  if (mayBeGrowing(text)) return sliceChars(text, index, index + 1) || undefined;
  const chars = seen.pairs ? indexFor(text) : undefined;
  if (chars === undefined || chars.count === text.length) return index < text.length ? text[index] : undefined;
  return index < chars.count ? text.slice(chars.offsetOf(index), chars.offsetOf(index + 1)) : undefined;
}

/** The offset of the character, or the text's length past its end. */
export function offsetOfChar(text: string, index: number): number {
  const chars = seen.pairs && index > 0 ? indexFor(text) : undefined;
  return chars === undefined ? Math.min(index, text.length) : chars.offsetOf(index);
}

export function charAtOffset(text: string, offset: number): number {
  const chars = seen.pairs && offset > 0 ? indexFor(text) : undefined;
  return chars === undefined ? offset : chars.charAt(offset);
}

/** Neither bound is negative. */
export function sliceChars(text: string, from: number, to: number): string {
  const chars = seen.pairs ? indexFor(text) : undefined;
  if (chars === undefined) return partOf(text, from, to);
  const part = partOf(text, chars.offsetOf(from), chars.offsetOf(to));
  // A shorter string is indexed anew about as fast as its index is derived.
  if (part.length > LONG_TEXT && part.length < text.length) keep(chars.sliced(part, from, to));
  return part;
}

export function charsOf(text: string): string[] {
  return seen.pairs ? Array.from(text) : text.split('');
}

/** Orders by code point, where JavaScript's `<` would put U+FFFF after an emoji. */
export function compareText(a: string, b: string): number {
  if (a === b) return 0;
  if (!seen.pairs) return a < b ? -1 : 1;
  let at = 0;
  while (a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return (a.codePointAt(at) ?? -1) < (b.codePointAt(at) ?? -1) ? -1 : 1;
}

/** The stray bytes of one character join up again, as they would in a string of bytes. */
export function concat(left: string, right: string): string {
  if (seen.strayBytes && isStrayByte(right.charCodeAt(0))) return concatAtStrayBytes(left, right);
  return left.length > LONG_TEXT || right.length > LONG_TEXT ? concatLong(left, right) : left + right;
}

function concatLong(left: string, right: string): string {
  if (left === '' || right === '') return left + right;
  countGrowth();
  const joined = left + right;
  noteJoin(left, right, joined);
  if (!seen.pairs) return joined;
  const appends = left.length > right.length;
  const derived = appends ? keptIndexOf(left)?.extended(joined, right) : keptIndexOf(right)?.preceded(joined, left);
  if (derived !== undefined) keep(derived);
  return joined;
}

/** A character has at most this many bytes on either side of a cut. */
const CUT_REACH = 3;

function concatAtStrayBytes(left: string, right: string): string {
  let [start, end] = [left.length, 0];
  const strayBefore = (at: number): boolean => isStrayByte(left.charCodeAt(at - 1)) && unitsAt(left, at - 2) === 1;
  while (left.length - start < CUT_REACH && strayBefore(start)) start--;
  while (end < CUT_REACH && isStrayByte(right.charCodeAt(end))) end++;
  return left.slice(0, start) + rejoin(left.slice(start) + right.slice(0, end)) + right.slice(end);
}

/** For text put together from many pieces. */
export function rejoin(text: string): string {
  return seen.strayBytes && LONE_SURROGATE.test(text) ? textOfBytes(encodeUtf8(text)) : text;
}
