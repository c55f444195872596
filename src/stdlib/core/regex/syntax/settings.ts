// What holds for a whole pattern: its modifiers, and the settings such as `(*CRLF)` that it may start with.

import type { SearchOptions } from '../tree';

export interface Newline {
  /** The characters that end a line alone. */
  readonly characters: string;
  readonly hasCrLf: boolean;
}

export interface Settings extends Omit<SearchOptions, 'skipsCrLf'> {
  readonly newline: Newline;
  /** Case is Unicode's, and an escape above `\x7f` is no byte. */
  readonly isUtf: boolean;
  /** `\w`, `\d`, `\s` and the POSIX classes cover all of Unicode. */
  readonly knowsUnicode: boolean;
  /** `\R` is only CR, LF or both. */
  readonly breaksAreCrLf: boolean;
}

export const LINE_FEED: Newline = { characters: '\n', hasCrLf: false };

const SETTINGS = new Map<string, Partial<Settings>>([
  ['UTF', { isUtf: true }],
  ['UTF8', { isUtf: true }],
  ['UCP', { knowsUnicode: true }],
  ['LF', { newline: LINE_FEED }],
  ['CR', { newline: { characters: '\r', hasCrLf: false } }],
  ['NUL', { newline: { characters: '\0', hasCrLf: false } }],
  ['CRLF', { newline: { characters: '', hasCrLf: true } }],
  ['ANYCRLF', { newline: { characters: '\r\n', hasCrLf: true } }],
  ['ANY', { newline: { characters: '\n\v\f\r\x85\u2028\u2029', hasCrLf: true } }],
  ['BSR_ANYCRLF', { breaksAreCrLf: true }],
  ['BSR_UNICODE', { breaksAreCrLf: false }],
  ['NOTEMPTY', { refusesEmpty: 'always' }],
  ['NOTEMPTY_ATSTART', { refusesEmpty: 'atStart' }],
  ['NO_START_OPT', { triesEveryStart: true }],
]);

/** These tune PCRE2's own matcher. */
const TUNING = /^(?:NO_(?:AUTO_POSSESS|DOTSTAR_ANCHOR|JIT)|LIMIT_(?:MATCH|DEPTH|HEAP|RECURSION)=\d+)$/;

/** Also gives the offset at which the pattern proper starts. */
export function readSettings(pattern: string, modifiers: string): [Settings, number] {
  const settings: Settings = {
    newline: LINE_FEED,
    isUtf: modifiers.includes('u'),
    knowsUnicode: modifiers.includes('u'),
    breaksAreCrLf: false,
    isAnchored: modifiers.includes('A'),
    refusesEmpty: 'never',
    triesEveryStart: false,
  };
  let at = 0;
  while (pattern.startsWith('(*', at)) {
    const name = pattern.slice(at + 2, Math.max(at, pattern.indexOf(')', at)));
    if (!SETTINGS.has(name) && !TUNING.test(name)) break;
    Object.assign(settings, SETTINGS.get(name));
    at += name.length + '(*)'.length;
  }
  return [settings, at];
}
