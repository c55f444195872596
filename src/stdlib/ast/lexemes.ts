// The lexer's tokens, regrouped as programs see them: comments count, and a string is one token from quote to quote,
// or one for each stretch between its interpolations.

import { createToken, tokenMatcher, type Lexer } from 'chevrotain';
import { firstIndexWhere } from '../../lexer/search';
import type { Source, Span } from '../../lexer/source';
import { createLexer, spanOf, unexpectedCharacter, unterminated } from '../../lexer/tokenize';
import * as t from '../../lexer/tokens';
import { Fault } from '../../vm/errors';
import { makeRoomForEach } from '../../vm/values/long-text';
import { TYPE, TYPE_OF_SPELLING } from './token-types';

export interface Lexeme extends Span {
  readonly type: number;
}

export interface Scan {
  readonly lexemes: readonly Lexeme[];
  /** The stretches of each string that has interpolations, by the offset of its opening quote. */
  readonly stretches: ReadonlyMap<number, readonly Lexeme[]>;
}

const MAX_SOURCE_LENGTH = 2 ** 23;
/** The lexer and the parser never look at the heap, so room for their work is asked for first. */
const [TOKEN, BYTES_PER_TOKEN] = [/\w+|[^ \t]/g, 256];

const NUMBER_TYPES: Readonly<Record<string, number | undefined>> = {
  '0b': TYPE.BIN_NUMBER,
  '0c': TYPE.OCT_NUMBER,
  '0x': TYPE.HEX_NUMBER,
};

let lexer: Lexer | undefined;

/** A backslash is no part of the grammar, but it has a type of token. */
function lexerWithBackslash(): Lexer {
  const code = [...t.lexerModes.code, createToken({ name: 'Backslash', pattern: '\\' })];
  return createLexer({ validate: false, indexed: true }, { ...t.lexerModes, code });
}

function typeOf({ tokenType, image }: t.Token): number {
  if (tokenType === t.NumberLiteral) return NUMBER_TYPES[image.slice(0, 2)] ?? TYPE.REG_NUMBER;
  if (tokenType === t.Decorator) return TYPE.DECORATOR;
  if (tokenType === t.BlockComment) return image.startsWith('/**') && image !== '/**/' ? TYPE.DOC : TYPE.COMMENT;
  if (tokenType === t.Comment || tokenType === t.UnclosedComment) return TYPE.COMMENT;
  return TYPE_OF_SPELLING.get(image) ?? TYPE.IDENTIFIER;
}

/** With the comments among them. A `}` that closes nothing is for the parser to refuse. */
function tokensOf(source: Source): t.Token[] {
  const { text } = source;
  if (text.length > MAX_SOURCE_LENGTH)
    throw new Fault('RangeError', `the source may have at most ${MAX_SOURCE_LENGTH} characters`);
  makeRoomForEach(text, TOKEN, BYTES_PER_TOKEN);
  const { tokens, groups, errors } = (lexer ??= lexerWithBackslash()).tokenize(text);
  const fault = errors.find(({ offset }) => text[offset] !== '}');
  if (fault !== undefined) throw unexpectedCharacter(source, fault.offset);
  return tokens.concat(groups.comments).sort((a, b) => a.startOffset - b.startOffset);
}

interface OpenString {
  readonly quote: t.Token;
  readonly stretches: Lexeme[];
  /** Where the present stretch began. */
  start: number;
  /** The braces that are open inside the present interpolation. */
  braces: number;
}

/** Throws a `SourceError` for text that has no tokens. It need not be a valid program. */
export function scanLexemes(source: Source): Scan {
  const lexemes: Lexeme[] = [];
  const stretches = new Map<number, Lexeme[]>();
  const strings: OpenString[] = [];

  /** Whether the token is a part of the string's own text, rather than of the code inside it. */
  const takeIntoString = (token: t.Token, string: OpenString): boolean => {
    const isLast = tokenMatcher(token, t.CloseQuote);
    if (isLast || token.tokenType === t.OpenInterpolation) {
      const stretch = { type: isLast ? TYPE.LITERAL : TYPE.INTERPOLATION, start: string.start, end: spanOf(token).end };
      lexemes.push(stretch);
      string.stretches.push(stretch);
      if (isLast) strings.pop();
      else stretches.set(string.quote.startOffset, string.stretches);
      return true;
    }
    if (token.tokenType === t.CloseBrace && string.braces === 0) {
      string.start = token.startOffset;
      return true;
    }
    if (token.tokenType === t.OpenBrace) string.braces++;
    if (token.tokenType === t.CloseBrace) string.braces--;
    return tokenMatcher(token, t.Text);
  };

  let previous: t.Token | undefined;
  for (const token of tokensOf(source)) {
    const [string, { start, end }] = [strings.at(-1), spanOf(token)];
    // A `#` comment stands for the end of its line too.
    const isSpent = token.tokenType === t.Newline && previous?.tokenType === t.Comment;
    previous = token;
    if (isSpent || (string !== undefined && takeIntoString(token, string))) continue;
    if (tokenMatcher(token, t.OpenQuote)) {
      strings.push({ quote: token, stretches: [], start, braces: 0 });
    } else if (token.image === '=>') {
      lexemes.push({ type: TYPE.EQUAL, start, end: start + 1 }, { type: TYPE.GREATER, start: start + 1, end });
    } else {
      lexemes.push({ type: typeOf(token), start, end });
    }
  }
  const unfinished = strings.at(-1);
  if (unfinished !== undefined) throw unterminated('string', unfinished.quote, source);
  return { lexemes, stretches };
}

/** The index of the first of these spans, which are in order, that ends after the offset. */
export function indexAfter(spans: readonly Span[], offset: number): number {
  return firstIndexWhere(spans, ({ end }) => end > offset);
}
