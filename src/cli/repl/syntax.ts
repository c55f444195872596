// How the REPL reads and colours what is being typed.

import { isAny, nesting } from '../../lexer/half-typed';
import { scan, spanOf } from '../../lexer/tokenize';
import * as t from '../../lexer/tokens';

/** No Blade statement starts with a dot. */
export function isCommand(text: string): boolean {
  return /^\s*\.[A-Za-z]/.test(text);
}

export function openBrackets(text: string): number {
  return scan(text).tokens.reduce((depth, token) => Math.max(0, depth + nesting(token)), 0);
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
