// Guesses at the habit from another language that caused a syntax error. It loads when a hint is first read.

import { lineAt, type Place } from '../source';
import { COMMENT } from './advice';
import { COMMENTS, EXPRESSIONS, ODD_COMMENTS } from './expressions';
import { codeOf, recognise, type Habit } from './habit';
import { STATEMENTS, TYPED_DECLARATIONS } from './statements';

export const SYNTAX_HABITS: readonly Habit[] = [
  COMMENTS,
  STATEMENTS,
  EXPRESSIONS,
  ODD_COMMENTS,
  TYPED_DECLARATIONS,
].flat();

/** The lexer reads on through a foreign comment, and an apostrophe there upsets every string after it. */
function earlierComment(message: string, { source, span }: Place): string | undefined {
  if (!/^(unterminated string|unexpected|there is no)/.test(message)) return undefined;
  const offset = codeOf(source).search(/^[ \t]*(?:\/\/|-- )/m);
  if (offset < 0 || offset > span.start) return undefined;
  const line = lineAt(source, offset);
  return line === lineAt(source, span.start) ? COMMENT : `see line ${line}: ${COMMENT}`;
}

export function hintForSyntax(message: string, place: Place): string | undefined {
  return earlierComment(message, place) ?? recognise(SYNTAX_HABITS, message, place);
}
