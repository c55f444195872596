// Tokens for text that is being typed. Whatever the lexer refuses is overwritten with something of the same length, so
// that every other token keeps its place.

import { tokenMatcher, type TokenType } from 'chevrotain';
import { lineAt, lineStarts, SourceError, type Source, type Span } from './source';
import { scan, spanOf, tokenize, unterminated } from './tokenize';
import * as t from './tokens';

/** Each costs a scan of the whole text. After these, the text is cut off at its next fault. */
const MOST_MENDS = 10;

/** A token that the text lacks. It takes no room. */
export function missingToken(tokenType: TokenType, startOffset: number): t.Token {
  return { image: '', startOffset, tokenType, tokenTypeIdx: tokenType.tokenTypeIdx ?? 0 };
}

function overwritten(text: string, { start, end }: Span, filler: string): string {
  return text.slice(0, start) + filler.padEnd(end - start) + text.slice(end);
}

/**
 * A missing quote turns the rest of the file inside out, and the fault shows only far below. Its sign is a string that
 * runs over a line's end, and then either never closes or closes where a word begins.
 */
function runawayQuote(text: string): t.Token | undefined {
  const open: t.Token[] = [];
  for (const token of scan(text).tokens) {
    if (tokenMatcher(token, t.OpenQuote)) open.push(token);
    const quote = tokenMatcher(token, t.CloseQuote) ? open.pop() : undefined;
    const isFollowedOddly = /[^\s,;:.+=)\]}]/.test(text.charAt(token.startOffset + 1));
    if (quote && isFollowedOddly && text.slice(quote.startOffset, token.startOffset).includes('\n')) return quote;
  }
  return open.at(0);
}

/** The fault to report, and the text without it. */
function mend(source: Source, text: string, fault: SourceError): [SourceError, string] {
  const { span } = fault.place;
  const quote = runawayQuote(text);
  if (quote !== undefined && quote.startOffset <= span.start) {
    const start = quote.startOffset;
    const end = (text + '\n').indexOf('\n', start);
    return [unterminated('string', quote, source), overwritten(text, { start, end }, end - start > 1 ? "''" : '0')];
  }
  const isComment = text.startsWith('/*', span.start);
  return [fault, overwritten(text, isComment ? { start: span.start, end: text.length } : span, '')];
}

/** Where braces are missing, the first blocks whose indentation ends without one are taken to lack them. */
function withBracesClosed(
  tokens: t.Token[],
  source: Source,
  end: number,
  report: (fault: SourceError) => void,
): t.Token[] {
  const opens = (token: t.Token): boolean => token.tokenType === t.OpenBrace || token.tokenType === t.OpenInterpolation;
  let missing = tokens.reduce((sum, token) => sum + Number(opens(token)) - Number(token.tokenType === t.CloseBrace), 0);
  if (missing <= 0) return tokens;
  const closed: t.Token[] = [];
  const open: { brace: t.Token; indent: number }[] = [];
  const closeWhile = (offset: number, isOver: (indent: number) => boolean): void => {
    for (let last; missing > 0 && (last = open.at(-1)) && isOver(last.indent); missing--, open.pop()) {
      report(new SourceError("there is no '}' to close this '{'", { source, span: spanOf(last.brace) }));
      closed.push(missingToken(t.CloseBrace, offset));
    }
  };
  let indent = 0;
  for (const token of tokens) {
    const closes = token.tokenType === t.CloseBrace;
    if (token.startsLine) {
      const own = (indent = token.startOffset - lineStarts(source)[lineAt(source, token.startOffset) - 1]);
      closeWhile(token.startOffset, (opened) => (closes ? own < opened : own <= opened));
    }
    if (opens(token)) open.push({ brace: token, indent });
    else if (closes) open.pop();
    closed.push(token);
  }
  closeWhile(end, () => true);
  return closed;
}

export function tokenizeMending(source: Source, { start, end }: Span, report: (fault: SourceError) => void): t.Token[] {
  for (let text = ' '.repeat(start) + source.text.slice(start, end), mends = 0; ; mends++) {
    try {
      return withBracesClosed(tokenize({ file: source.file, text }), source, end, report);
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      const [fault, mended] = mend(
        source,
        text,
        new SourceError(error.message, { ...error.place, source }, error.details),
      );
      report(fault);
      if (mends > 2 * MOST_MENDS) return [];
      text = mends < MOST_MENDS ? mended : text.slice(0, fault.place.span.start);
    }
  }
}
