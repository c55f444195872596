// Recognises a habit from another language by the look of the code around an error.
//
// A pattern sees that code with ‸ at the error. The text of strings is blanked, comments are gone, spaces are single,
// and before the ‸ every statement starts a line of its own, without indentation.

import { tokenMatcher } from 'chevrotain';
import type { Place, Source } from '../source';
import { scan } from '../tokenize';
import * as t from '../tokens';

/**
 * In the hint, `$1` is the pattern's first group, and backticks mark Blade code, which the tests check.
 * With a `message`, the habit explains only errors whose message matches.
 */
export type Habit = readonly [pattern: RegExp, hint: string, message?: RegExp];

const SEEN_BEFORE = 600;
const SEEN_AFTER = 200;

/** A `#` that touches a word stays, since it may be Lua's length or a private field of JavaScript's. */
function blanked(token: t.Token): string {
  if (tokenMatcher(token, t.Text)) return '_'.repeat(token.image.length);
  return token.image.replace(/^(#)(?=\w)|./g, (_, mark?: string) => mark ?? ' ');
}

const codeOfSource = new WeakMap<Source, string>();

/** The text with its strings and comments blanked, and all else at its own offset. */
export function codeOf(source: Source): string {
  let code = codeOfSource.get(source);
  if (code === undefined) {
    const { tokens, groups } = scan(source.text);
    const prose = [tokens.filter((token) => tokenMatcher(token, t.Text)), ...Object.values(groups)].flat();
    code = '';
    for (const token of prose.sort((a, b) => a.startOffset - b.startOffset)) {
      code += source.text.slice(code.length, token.startOffset) + blanked(token);
    }
    codeOfSource.set(source, (code += source.text.slice(code.length)));
  }
  return code;
}

function surroundings({ source, span: { start } }: Place): string {
  const code = codeOf(source);
  const before = code.slice(Math.max(0, start - SEEN_BEFORE), start).replace(/[;{}]/g, '$&\n');
  return `${before}‸${code.slice(start, start + SEEN_AFTER)}`.replace(/[ \t]+/g, ' ').replace(/ ?\n\s*/g, '\n');
}

/** Code that starts with a keyword would read as part of the sentence, so it gets quotes. */
function wordedCode(code: string): string {
  const [, module, rest = ''] = /^(import \w+); (.*)/.exec(code) ?? [];
  if (module) return `${wordedCode(rest)}, after '${module}'`;
  return t.isKeyword(code.slice(0, code.indexOf(' ') + 1).trim()) && !code.includes("'") ? `'${code}'` : code;
}

/** The hint as users read it. */
export function worded(hint: string): string {
  return hint.replace(/`([^`]*)`/g, (_, code: string) => wordedCode(code));
}

/** The hint of the first habit that fits. */
export function recognise(habits: readonly Habit[], message: string, place: Place): string | undefined {
  let code: string | undefined;
  for (const [pattern, hint, explained] of habits) {
    if (explained?.test(message) === false) continue;
    const match = new RegExp(pattern, 'm').exec((code ??= surroundings(place)));
    if (match) return worded(hint).replace(/\$(\d)/g, (_, group: string) => match[Number(group)].trim());
  }
  return undefined;
}
