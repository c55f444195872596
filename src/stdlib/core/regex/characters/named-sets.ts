// The sets that have a name or a letter: POSIX's classes, `\d`, `\h` and their like.

import { cached } from '../../../../vm/cached';
import { CharSet, type CodeRange } from './char-set';

/** Each two characters are a range. */
const BOUNDS = {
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
};

export type PosixName = keyof typeof BOUNDS;

function between(bounds: string): CharSet {
  const ranges: CodeRange[] = [];
  for (let at = 0; at < bounds.length; at += 2) ranges.push([bounds.charCodeAt(at), bounds.charCodeAt(at + 1)]);
  return new CharSet(ranges);
}

export const horizontalSpace = (): CharSet =>
  between('\t\t  \xa0\xa0\u1680\u1680\u180e\u180e\u2000\u200a\u202f\u202f\u205f\u205f\u3000\u3000');
export const verticalSpace = (): CharSet => between('\n\r\x85\x85\u2028\u2029');

const UNPRINTED = '\\p{Zl}\\p{Zp}\\p{Cc}\\p{Cs}\\p{Co}\\p{Cn}\\u061c\\u2066-\\u2069';

function unicodeSet(name: PosixName): CharSet {
  switch (name) {
    case 'alnum':
      return CharSet.having('\\p{L}\\p{N}');
    case 'alpha':
      return CharSet.having('\\p{L}');
    case 'blank':
      return horizontalSpace();
    case 'cntrl':
      return CharSet.having('\\p{Cc}');
    case 'digit':
      return CharSet.having('\\p{Nd}');
    case 'graph':
      return CharSet.having(`${UNPRINTED}\\p{Zs}\\u180e`, true);
    case 'lower':
      return CharSet.having('\\p{Ll}');
    case 'print':
      return CharSet.having(UNPRINTED, true);
    case 'punct':
      return CharSet.having('\\p{P}$+<=>\\^`|~');
    case 'space':
      return CharSet.union([horizontalSpace(), verticalSpace()]);
    case 'upper':
      return CharSet.having('\\p{Lu}');
    case 'word':
      return CharSet.having('\\p{L}\\p{N}_');
    default:
      return between(BOUNDS[name]);
  }
}

export const isPosixName = (name: string): name is PosixName => Object.hasOwn(BOUNDS, name);

const made = { ascii: new Map<PosixName, CharSet>(), unicode: new Map<PosixName, CharSet>() };

export function posixSet(name: PosixName, knowsUnicode: boolean): CharSet {
  const sets = knowsUnicode ? made.unicode : made.ascii;
  return cached(sets, name, () => (knowsUnicode ? unicodeSet(name) : between(BOUNDS[name])));
}
