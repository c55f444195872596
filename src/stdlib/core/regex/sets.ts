// Sets of characters, spelt for a JavaScript RegExp with the `u` flag.
// JavaScript's own `\s` and `i` know more than ASCII, so both are spelt out here.

import { Fault } from '../../../vm/errors';

export type CodeRange = readonly [first: number, last: number];

/** Ranges of code points, or the inside of a class of Unicode properties. */
export type SetItem = readonly CodeRange[] | { readonly properties: string; readonly negated: boolean };

export function patternError(problem: string): Fault {
  return new Fault('ValueError', `regular expression compilation failed: ${problem}`);
}

/** Each two characters are a range, in rising order. */
const ASCII_SETS: Readonly<Record<string, string | undefined>> = {
  alnum: '09AZaz',
  alpha: 'AZaz',
  ascii: '\0\x7f',
  blank: '\t\t  ',
  cntrl: '\0\x1f\x7f\x7f',
  digit: '09',
  graph: '!~',
  lower: 'az',
  print: ' ~',
  punct: '!/:@[`{~',
  space: '\t\r  ',
  upper: 'AZ',
  word: '09AZ__az',
  xdigit: '09AFaf',
  horizontal: '\t\t  \xa0\xa0\u1680\u1680\u180e\u180e\u2000\u200a\u202f\u202f\u205f\u205f\u3000\u3000',
  vertical: '\n\r\x85\x85\u2028\u2029',
};

const UNICODE_SETS: Readonly<Record<string, string | undefined>> = {
  alnum: '\\p{L}\\p{N}',
  alpha: '\\p{L}',
  digit: '\\p{Nd}',
  lower: '\\p{Ll}',
  space: '\\p{Z}\\t-\\r\\x85',
  upper: '\\p{Lu}',
  word: '\\p{L}\\p{N}_',
};

export const SET_ESCAPES: Readonly<Record<string, string | undefined>> = {
  d: 'digit',
  s: 'space',
  w: 'word',
  h: 'horizontal',
  v: 'vertical',
};

function complement(ranges: readonly CodeRange[]): CodeRange[] {
  const starts = [0, ...ranges.map(([, last]) => last + 1)];
  const gaps = starts.map((start, index): CodeRange => [
    start,
    index < ranges.length ? ranges[index][0] - 1 : 0x10ffff,
  ]);
  return gaps.filter(([first, last]) => first <= last);
}

export function namedSet(name: string, negated: boolean, unicode: boolean): SetItem {
  const bounds = Object.hasOwn(ASCII_SETS, name) ? ASCII_SETS[name] : undefined;
  if (bounds === undefined) throw patternError(`unknown POSIX class name '${name}'`);
  const properties = unicode ? UNICODE_SETS[name] : undefined;
  if (properties !== undefined) return { properties, negated };
  const ranges: CodeRange[] = [];
  for (let at = 0; at < bounds.length; at += 2) ranges.push([bounds.charCodeAt(at), bounds.charCodeAt(at + 1)]);
  return negated ? complement(ranges) : ranges;
}

const PROPERTY_ALIASES: Readonly<Record<string, string | undefined>> = {
  'L&': '\\p{LC}',
  Xan: UNICODE_SETS.alnum,
  Xsp: UNICODE_SETS.space,
  Xps: UNICODE_SETS.space,
  Xwd: UNICODE_SETS.word,
};

export function propertySet(name: string, negated: boolean): SetItem {
  const spellings = /^[\w=]+$/.test(name) ? [`\\p{${name}}`, `\\p{Script=${name}}`] : [];
  const alias = Object.hasOwn(PROPERTY_ALIASES, name) ? PROPERTY_ALIASES[name] : undefined;
  const properties = alias ?? spellings.find(isValid);
  if (properties === undefined) throw patternError(`unknown property '${name}' after \\p`);
  return { properties, negated };
}

function isValid(source: string): boolean {
  try {
    return new RegExp(source, 'u').unicode;
  } catch {
    return false;
  }
}

function spell(code: number): string {
  const character = String.fromCodePoint(code);
  return /\w/.test(character) ? character : `\\u{${code.toString(16)}}`;
}

function otherAsciiCase([first, last]: CodeRange): CodeRange[] {
  const shifted = (from: number, by: number): CodeRange => [Math.max(first, from) + by, Math.min(last, from + 25) + by];
  return [shifted(0x41, 0x20), shifted(0x61, -0x20)].filter(([low, high]) => low <= high);
}

/** Matches one character of any of the items or, if negated, of none. */
export function spellSet(items: readonly SetItem[], negated: boolean, ignoresAsciiCase: boolean): string {
  const given: CodeRange[] = [];
  for (const item of items) if (!('properties' in item)) given.push(...item);
  const ranges = ignoresAsciiCase ? [...given, ...given.flatMap(otherAsciiCase)] : given;
  const properties = items.filter((item) => 'properties' in item);
  // V8 searches far faster for plain characters than for classes of one.
  const isOne = ranges.length === 1 && ranges[0][0] === ranges[0][1] && properties.length === 0;
  if (isOne && !negated) return spell(ranges[0][0]);
  const included = [
    ...ranges.map(([first, last]) => (first === last ? spell(first) : `${spell(first)}-${spell(last)}`)),
    ...properties.filter((item) => !item.negated).map((item) => item.properties),
  ].join('');
  const excluded = properties.filter((item) => item.negated).map((item) => `[^${item.properties}]`);
  if (excluded.length === 0) return negated ? `[^${included}]` : `[${included}]`;
  const union = [`[${included}]`, ...excluded].join('|');
  return negated ? `(?:(?!${union})[^])` : `(?:${union})`;
}
