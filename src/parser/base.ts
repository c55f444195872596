// What both halves of the grammar share: line sensitivity, the nesting limit, and errors in a user's words.
// Chevrotain runs every rule once on dummy tokens to learn the grammar, so whatever reads a result sits in an ACTION.

import { EmbeddedActionsParser, EOF, tokenLabel } from 'chevrotain';
import type { IParserErrorMessageProvider, ParserMethod, TokenType } from 'chevrotain';
import { SourceError, type Source, type Span } from '../lexer/source';
import { spanOf } from '../lexer/tokenize';
import * as t from '../lexer/tokens';
import { nameAt, type Name } from './ast';
import { errorAtToken } from './diagnose';
import { lookaheadStrategy } from './lookahead';

export type Rule<T, Args extends unknown[] = []> = ParserMethod<Args, T>;

/** Brackets, blocks and prefix operators may nest this deep, which the smallest stack we run on can parse. */
export const MAX_NESTING = 200;

const NO_TOKEN: t.Token = { image: '', startOffset: 0, tokenType: EOF, tokenTypeIdx: 0 };

const messages: IParserErrorMessageProvider = {
  buildMismatchTokenMessage: ({ expected }) => `expected ${tokenLabel(expected)}`,
  buildNotAllInputParsedMessage: () => 'expected a statement',
  buildNoViableAltMessage: ({ customUserDescription }) => customUserDescription ?? 'expected something else',
  buildEarlyExitMessage: ({ customUserDescription }) => customUserDescription ?? 'expected a name',
};

export abstract class BaseParser extends EmbeddedActionsParser {
  protected source: Source = { file: '', text: '' };
  protected nesting = 0;

  constructor({ validate }: { validate: boolean }) {
    super(t.vocabulary, {
      maxLookahead: 1,
      lookaheadStrategy,
      skipValidations: !validate,
      errorMessageProvider: messages,
    });
  }

  protected get upcoming(): t.Token {
    return this.RECORDING_PHASE ? NO_TOKEN : this.LA(1);
  }

  protected sees(type: TokenType): boolean {
    return this.upcoming.tokenType === type;
  }

  protected readonly onSameLine = (): boolean => !t.followsLineEnd(this.upcoming);

  /** The end of the last token consumed. */
  protected get end(): number {
    return this.RECORDING_PHASE ? 0 : spanOf(this.LA(0)).end;
  }

  protected since({ start }: Span): Span {
    return { start, end: this.end };
  }

  protected nameOf(token: t.Token): Name {
    return nameAt(spanOf(token), token.image);
  }

  /** `occurrence` tells apart several uses in one rule, as the digit in Chevrotain's `CONSUME1` does. */
  protected name(expectation?: string, occurrence = 0): Name {
    return this.nameOf(this.consume(occurrence, t.Name, { ERR_MSG: expectation }));
  }

  protected after<T>(introducer: TokenType, rule: Rule<T>, occurrence = 0): T {
    this.consume(occurrence, introducer);
    return this.subrule(occurrence, rule);
  }

  /** Items with commas between them and perhaps one after the last. */
  protected commaSeparated<T>(item: Rule<T>): T[] {
    const items: T[] = [];
    let mayContinue = true;
    this.MANY({
      GATE: () => mayContinue,
      DEF: () => {
        items.push(this.SUBRULE(item));
        mayContinue = this.OPTION(() => this.CONSUME(t.Comma)) !== undefined;
      },
    });
    return items;
  }

  /** A run of statements or of members. It is where a parser that recovers from mistakes steps in. */
  protected repeatedly(occurrence: number, parseOne: () => void): void {
    this.many(occurrence, parseOne);
  }

  protected nested<T>(parse: () => T): T {
    if (++this.nesting > MAX_NESTING) this.failAhead(`code is nested more than ${MAX_NESTING} levels deep`);
    const result = parse();
    this.nesting--;
    return result;
  }

  protected fail(message: string, span: Span, hint?: string): never {
    throw new SourceError(message, { source: this.source, span }, { hint });
  }

  protected failAhead(message: string): never {
    throw errorAtToken(message, this.source, this.upcoming, this.LA(0));
  }
}
