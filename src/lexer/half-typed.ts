// What the lexer can tell of half-typed input.

import { tokenMatcher, type TokenType } from 'chevrotain';
import { scan } from './tokenize';
import * as t from './tokens';

const OPENERS = [t.OpenParen, t.OpenBracket, t.OpenBrace, t.OpenInterpolation];
const CLOSERS = [t.CloseParen, t.CloseBracket, t.CloseBrace];

export function isAny(token: t.Token | undefined, ...types: TokenType[]): boolean {
  return token !== undefined && types.some((type) => tokenMatcher(token, type));
}

/** 1 for an opening bracket of any kind, -1 for a closing one. */
export function nesting(token: t.Token): number {
  return isAny(token, ...OPENERS) ? 1 : isAny(token, ...CLOSERS) ? -1 : 0;
}

/** False if the text stops inside a string or a comment, or the lexer cannot read it. */
export function endsInCode(text: string): boolean {
  // A name added at the end is a token of its own only in code.
  const last = scan(`${text} x`).tokens.at(-1);
  return last?.tokenType === t.Name && last.startOffset > text.length;
}
