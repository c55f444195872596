// Blade counts code points and JavaScript counts UTF-16 units. The two differ only where a string has surrogate pairs.
//
// Most programs never meet one, so text is `admit`ted where it enters (literals, decoding, the host), and until a pair
// has entered, a character is a unit. After that, short strings are scanned, and the last few long ones have an index
// of their characters, so that walking any text stays linear.
//
// A byte that is not UTF-8 is kept as a lone surrogate (see utf8.ts) and counts as one character.

import { decodeUtf8, encodeUtf8, isStrayByte } from './utf8';

/** These only ever turn true, and only choose between a fast path and a general one that gives the same result. */
export const seen = { pairs: false, strayBytes: false };

const HIGH_SURROGATE = /[\ud800-\udbff]/;
const ANY_SURROGATE = /[\ud800-\udfff]/;
const LONE_SURROGATE = /\p{Surrogate}/u;

/** Every string that does not come from other Blade strings must pass through here. */
export function admit(text: string): string {
  if (ANY_SURROGATE.test(text)) {
    seen.pairs ||= HIGH_SURROGATE.test(text);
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

export function textOfBytes(bytes: Uint8Array): string {
  return admit(decodeUtf8(bytes));
}

const SCANNED_LENGTH = 24;
const CACHED_TEXTS = 4;

/** The offset of each character and then of the end, or `undefined` where every character is one unit. */
type Offsets = Uint32Array | undefined;

const recent = Array.from({ length: CACHED_TEXTS }, (): { text: string; offsets: Offsets } => ({
  text: '',
  offsets: undefined,
}));
let oldest = 0;

function isHighSurrogate(unit: number): boolean {
  return (unit & 0xfc00) === 0xd800;
}

function offsetsOf(text: string): Offsets {
  if (text.length <= SCANNED_LENGTH) {
    let at = 0;
    while (at < text.length && !isHighSurrogate(text.charCodeAt(at))) at++;
    if (at === text.length) return undefined;
  }
  for (const entry of recent) {
    if (entry.text !== text) continue;
    // An equal string at another address was compared in full. From now on the addresses match.
    entry.text = text;
    return entry.offsets;
  }
  const offsets = HIGH_SURROGATE.test(text) ? indexCharacters(text) : undefined;
  recent[oldest] = { text, offsets };
  oldest = (oldest + 1) % CACHED_TEXTS;
  return offsets;
}

function indexCharacters(text: string): Uint32Array {
  const offsets = new Uint32Array(text.length + 1);
  let count = 0;
  for (let at = 0; at < text.length; at += unitsAt(text, at)) offsets[count++] = at;
  offsets[count] = text.length;
  return offsets.subarray(0, count + 1);
}

/** How many units the character at the offset takes. */
export function unitsAt(text: string, offset: number): 1 | 2 {
  return isHighSurrogate(text.charCodeAt(offset)) ? 2 : 1;
}

export function charCount(text: string): number {
  const offsets = seen.pairs ? offsetsOf(text) : undefined;
  return offsets === undefined ? text.length : offsets.length - 1;
}

/** `index` is a whole number, not negative. `undefined` past the end. */
export function charAt(text: string, index: number): string | undefined {
  const offsets = seen.pairs ? offsetsOf(text) : undefined;
  if (offsets === undefined) return index < text.length ? text[index] : undefined;
  return index + 1 < offsets.length ? text.slice(offsets[index], offsets[index + 1]) : undefined;
}

/** The offset of the character, or the text's length past its end. */
export function offsetOfChar(text: string, index: number): number {
  const offsets = seen.pairs && index > 0 ? offsetsOf(text) : undefined;
  if (offsets === undefined) return Math.min(index, text.length);
  return index < offsets.length ? offsets[index] : text.length;
}

export function charAtOffset(text: string, offset: number): number {
  const offsets = seen.pairs && offset > 0 ? offsetsOf(text) : undefined;
  if (offsets === undefined) return offset;
  let [low, high] = [0, offsets.length - 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (offsets[middle] < offset) low = middle + 1;
    else high = middle;
  }
  return low;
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
  return seen.strayBytes && isStrayByte(right.charCodeAt(0)) ? concatAtStrayBytes(left, right) : left + right;
}

/** A character has at most this many bytes on either side of a cut. */
const CUT_REACH = 3;

function concatAtStrayBytes(left: string, right: string): string {
  let [start, end] = [left.length, 0];
  const strayBefore = (at: number): boolean =>
    isStrayByte(left.charCodeAt(at - 1)) && !isHighSurrogate(left.charCodeAt(at - 2));
  while (left.length - start < CUT_REACH && strayBefore(start)) start--;
  while (end < CUT_REACH && isStrayByte(right.charCodeAt(end))) end++;
  return left.slice(0, start) + rejoin(left.slice(start) + right.slice(0, end)) + right.slice(end);
}

/** For text put together from many pieces. */
export function rejoin(text: string): string {
  return seen.strayBytes && LONE_SURROGATE.test(text) ? textOfBytes(encodeUtf8(text)) : text;
}
