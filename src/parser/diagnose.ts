// Places a parse error, and guesses at the habit from another language that caused it.

import { EOF, tokenMatcher } from 'chevrotain';
import { SourceError, type Source } from '../lexer/source';
import { spanOf } from '../lexer/tokenize';
import * as t from '../lexer/tokens';

const FOREIGN_WORDS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    'function func fn': "a function is declared with 'def'",
    'let const': "a variable is declared with 'var'",
    'elif elsif': "write 'else if'",
    'try except finally': "errors are handled with 'catch { ... } as error'",
    throw: "write 'raise'",
    'switch match': "write 'using value { when ... }'",
    new: 'call the class itself to make an instance',
    not: "write '!'",
  }).flatMap(([words, hint]) => words.split(' ').map((word) => [word, hint])),
);

function hintFor(message: string, token: t.Token, previous: t.Token): string | undefined {
  const touches = spanOf(previous).end === token.startOffset;
  if (touches && previous.tokenType === t.NumberLiteral && /^e(\d|$)/i.test(token.image)) {
    return 'an exponent needs a fraction and a sign, as in 1.0e+3';
  }
  if (touches && previous.image === token.image && '&|'.includes(token.image)) {
    return `write '${token.image === '&' ? 'and' : 'or'}'`;
  }
  if (token.image === '//') return "a comment starts with '#'";
  if (token.tokenType === t.Step) return `'${token.image}' comes after its variable`;
  const continuesLine = [t.Infix, t.Dot, t.Question].some((type) => tokenMatcher(token, type));
  if (token.startsLine === true && continuesLine) return `to continue a line, put '${token.image}' at its end`;
  if (t.isKeyword(token.image) && message.includes('name')) return `'${token.image}' is a keyword`;
  return FOREIGN_WORDS.get(previous.image);
}

export function errorAtToken(message: string, source: Source, token: t.Token, previous: t.Token): SourceError {
  if (token.tokenType !== EOF) {
    return new SourceError(message, { source, span: spanOf(token) }, { hint: hintFor(message, token, previous) });
  }
  const { end } = spanOf(previous);
  return new SourceError(message, { source, span: { start: end, end } }, { incomplete: true });
}
