// Places a parse error, and says what the grammar knows of its token. Habits from other languages are in lexer/habits.

import { EOF, tokenMatcher } from 'chevrotain';
import { SourceError, type Source } from '../lexer/source';
import { spanOf } from '../lexer/tokenize';
import * as t from '../lexer/tokens';

function hintFor(message: string, token: t.Token): string | undefined {
  if (token.tokenType === t.Step) return `'${token.image}' comes after its variable`;
  const continuesLine = [t.Infix, t.Dot, t.Question].some((type) => tokenMatcher(token, type));
  if (token.startsLine === true && continuesLine) return `to continue a line, put '${token.image}' at its end`;
  return t.isKeyword(token.image) && message.includes('name') ? `'${token.image}' is a keyword` : undefined;
}

export function errorAtToken(message: string, source: Source, token: t.Token, previous: t.Token): SourceError {
  if (token.tokenType !== EOF) {
    return new SourceError(message, { source, span: spanOf(token) }, { hint: hintFor(message, token) });
  }
  const { end } = spanOf(previous);
  return new SourceError(message, { source, span: { start: end, end } }, { incomplete: true });
}
