// The names that may follow `\p`. Case, spaces, hyphens and underscores do not count in them.

import { CharSet, LAST_CODE, type CodeRange } from './char-set';
import { posixSet } from './named-sets';
import { bidiClassifier, propertyAliases, valueAliases } from './unicode-data';

/** The characters of no script. */
export const UNKNOWN_SCRIPT = '\\p{Cn}\\p{Co}\\p{Cs}';
export const CONCATENATION_MARKS = '\\u0600-\\u0605\\u06dd\\u070f\\u0890\\u0891\\u08e2\\u{110bd}\\u{110cd}';

const loosely = (name: string): string => name.replace(/[\s_-]/g, '').toLowerCase();

function canonical(aliases: ReadonlyMap<string, string>, name: string): [short: string, long: string] | undefined {
  return [...aliases].find((names) => names.some((spelling) => loosely(spelling) === name));
}

/** An engine knows the properties of its own version of Unicode. */
export function isKnown(inside: string): boolean {
  try {
    return new RegExp(`[${inside}]`, 'u').unicode;
  } catch {
    return false;
  }
}

const ifKnown = (inside: string): CharSet | undefined => (isKnown(inside) ? CharSet.having(inside) : undefined);

function gather(test: (character: string) => boolean): CharSet {
  const ranges: [number, number][] = [];
  for (let code = 0; code <= LAST_CODE; code++) {
    if (!test(String.fromCodePoint(code))) continue;
    const last = ranges.at(-1);
    if (last?.[1] === code - 1) last[1] = code;
    else ranges.push([code, code]);
  }
  return new CharSet(ranges);
}

/** Normalising sorts marks by their combining class, and that of a virama lies between those of these two. */
function isVirama(character: string): boolean {
  const passes = (first: string, second: string): boolean => (first + second).normalize('NFD') === second + first;
  const [lower, higher] = ['\u3099', '\u05b0'];
  if (!/\p{M}/u.test(character) || character === lower || character === higher) return false;
  return passes(character, lower) && passes(higher, character);
}

function script(name: string, withExtensions: boolean): CharSet | undefined {
  const [, long] = canonical(valueAliases('Script'), name) ?? [];
  if (long === undefined) return undefined;
  if (long === 'Unknown') return CharSet.having(UNKNOWN_SCRIPT);
  return ifKnown(`\\p{sc=${long}}${withExtensions ? `\\p{scx=${long}}` : ''}`);
}

function category(name: string): CharSet | undefined {
  const [short] = canonical(valueAliases('General_Category'), name === 'l&' ? 'lc' : name) ?? [];
  return short === undefined ? undefined : ifKnown(`\\p{${short}}`);
}

function bidiClass(name: string): CharSet | undefined {
  const [classOf, wanted] = [bidiClassifier(), name.toUpperCase()];
  const set = gather((character) => classOf(character) === wanted);
  return set.ranges.length > 0 ? set : undefined;
}

const UNIVERSAL_NAME_CHARACTERS: readonly CodeRange[] = [
  [0x24, 0x24],
  [0x40, 0x40],
  [0x60, 0x60],
  [0xa0, 0xd7ff],
  [0xe000, LAST_CODE],
];

function plainProperty(name: string): CharSet | undefined {
  switch (name) {
    case 'any':
      return CharSet.ANY;
    case 'ascii':
      return posixSet('ascii', false);
    case 'assigned':
      return CharSet.having('\\p{Cn}', true);
    case 'xan':
      return posixSet('alnum', true);
    case 'xsp':
    case 'xps':
      return posixSet('space', true);
    case 'xwd':
      return posixSet('word', true);
    case 'xuc':
      return new CharSet(UNIVERSAL_NAME_CHARACTERS);
    case 'prependedconcatenationmark':
    case 'pcm':
      return CharSet.having(CONCATENATION_MARKS);
    case 'graphemelink':
    case 'grlink':
      return gather(isVirama);
  }
  const [, binary] = canonical(propertyAliases(), name) ?? [];
  const bidi = (): CharSet | undefined => (name.startsWith('bidi') ? bidiClass(name.slice(4)) : undefined);
  return category(name) ?? script(name, true) ?? (binary === undefined ? bidi() : ifKnown(`\\p{${binary}}`));
}

function lookUp(name: string): CharSet | undefined {
  const separator = name.search(/[:=]/);
  if (separator < 0) return plainProperty(name);
  const [property, value] = [name.slice(0, separator), name.slice(separator + 1)];
  if (property === 'sc' || property === 'script') return script(value, false);
  if (property === 'scx' || property === 'scriptextensions') return script(value, true);
  if (property === 'gc' || property === 'generalcategory') return category(value);
  return property === 'bc' || property === 'bidiclass' ? bidiClass(value) : undefined;
}

const found = new Map<string, CharSet>();

export function propertySet(spelling: string): CharSet | undefined {
  const name = loosely(spelling);
  const set = found.get(name) ?? lookUp(name);
  if (set !== undefined) found.set(name, set);
  return set;
}
