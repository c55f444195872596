// What the lexer can tell of half-typed input.

import { tokenMatcher, type TokenType } from 'chevrotain';
import { scan, spanOf } from '../../lexer/tokenize';
import * as t from '../../lexer/tokens';

const OPENERS = [t.OpenParen, t.OpenBracket, t.OpenBrace, t.OpenInterpolation];
const CLOSERS = [t.CloseParen, t.CloseBracket, t.CloseBrace];

export function isAny(token: t.Token | undefined, ...types: TokenType[]): boolean {
  return token !== undefined && types.some((type) => tokenMatcher(token, type));
}

/** No Blade statement starts with a dot. */
export function isCommand(text: string): boolean {
  return /^\s*\.[A-Za-z]/.test(text);
}

/** 1 for an opening bracket of any kind, -1 for a closing one. */
export function nesting(token: t.Token): number {
  return isAny(token, ...OPENERS) ? 1 : isAny(token, ...CLOSERS) ? -1 : 0;
}

export function openBrackets(text: string): number {
  return scan(text).tokens.reduce((depth, token) => Math.max(0, depth + nesting(token)), 0);
}

/** False if the text stops inside a string or a comment, or the lexer cannot read it. */
export function endsInCode(text: string): boolean {
  // A name added at the end is a token of its own only in code.
  const last = scan(`${text} x`).tokens.at(-1);
  return last?.tokenType === t.Name && last.startOffset > text.length;
}

const COLOURS = { keyword: '35', constant: '33', string: '32', comment: '90', special: '36' } as const;

function colourOf(token: t.Token): string | undefined {
  if (isAny(token, t.NumberLiteral, t.Constant)) return COLOURS.constant;
  if (isAny(token, t.OpenQuote, t.CloseQuote, t.Text)) return COLOURS.string;
  if (isAny(token, t.Comment, t.BlockComment, t.UnclosedComment)) return COLOURS.comment;
  if (isAny(token, t.Decorator, t.At, t.Self, t.Parent)) return COLOURS.special;
  return t.isKeyword(token.image) ? COLOURS.keyword : undefined;
}

/** For each UTF-16 unit of the text, its colour as a terminal numbers them. */
export function coloursOf(text: string): (string | undefined)[] {
  const colours = new Array<string | undefined>(text.length);
  if (isCommand(text)) return colours.fill(COLOURS.special, 0, /^\s*\S+/.exec(text)?.[0].length);
  const { tokens, groups } = scan(text);
  for (const token of [tokens, ...Object.values(groups)].flat()) {
    const { start, end } = spanOf(token);
    colours.fill(colourOf(token), start, end);
  }
  return colours;
}
