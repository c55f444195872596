// The same grammar, for text that is being typed: it reports every mistake, and still gives a tree.
//
// It knows no rule of its own. Where a statement fails, it puts in a token, and keeps the first that takes the parser
// further. So `items.` becomes a member with an empty name. A statement that nothing helps is left out.

import { EOF, isRecognitionException, type TokenType } from 'chevrotain';
import { missingToken, tokenizeMending } from '../lexer/mend';
import { lineAt, SourceError, type Source, type Span } from '../lexer/source';
import { spanOf } from '../lexer/tokenize';
import * as t from '../lexer/tokens';
import type * as ast from './ast';
import { errorAtToken } from './diagnose';
import { Parser, savedLookahead } from './parse';

const INSERTIONS: readonly (readonly TokenType[])[] = [
  [t.Name],
  [t.CloseParen],
  [t.CloseBracket],
  [t.Semicolon],
  [t.OpenBrace, t.CloseBrace],
  [t.Colon],
  [t.OpenParen],
];
const MOST_INSERTIONS_IN_A_ROW = 8;

/** In tokens read again. It bounds the work on a text that is all mistakes. */
const BUDGET = 500_000;
const COST_OF_A_FAILURE = 500;

/** What we use of Chevrotain's insides, to go back and to change its input. */
interface Cursor {
  /** Of the last token consumed. */
  currIdx: number;
  tokVectorLength: number;
}

interface Failure {
  readonly mistake: SourceError;
  /** The index of the token that the parser could not take. */
  readonly at: number;
}

export interface Recovered {
  readonly body: readonly ast.Statement[];
  readonly tokens: readonly t.Token[];
  readonly wrappings: ast.Wrappings;
  /** In order. */
  readonly mistakes: readonly SourceError[];
}

class RecoveringParser extends Parser {
  private readonly cursor = this as unknown as Cursor;
  private budget = 0;
  private mistakesByLine = new Map<number, SourceError>();

  recover(source: Source, part: Span): Recovered {
    this.source = source;
    this.mistakesByLine = new Map();
    const tokens = tokenizeMending(source, part, (mistake) => this.report(mistake));
    const wrappings: ast.Wrappings = new Map();
    this.budget = BUDGET;
    const body = this.parseTokens(tokens.slice(), source, wrappings);
    const mistakes = [...this.mistakesByLine].sort(([a], [b]) => a - b).map(([, mistake]) => mistake);
    return { body, tokens, wrappings, mistakes };
  }

  /** Further mistakes on a line mostly follow from its first. */
  private report(mistake: SourceError): void {
    const line = lineAt(this.source, mistake.place.span.start);
    if (!this.mistakesByLine.has(line)) this.mistakesByLine.set(line, mistake);
  }

  protected override repeatedly(occurrence: number, parseOne: () => void): void {
    if (this.RECORDING_PHASE) return super.repeatedly(occurrence, parseOne);
    const enders = this.enders();
    while (!enders.includes(this.upcoming.tokenType)) {
      const start = this.cursor.currIdx + 1;
      const failure = this.attempt(start, parseOne);
      if (failure !== undefined) this.repair(start, failure, parseOne);
    }
  }

  /** What ends the run that starts here: that of a block or a class, of the file, or of a case. */
  private enders(): TokenType[] {
    if (this.LA(0).tokenType === t.OpenBrace) return [EOF, t.CloseBrace];
    return this.nesting === 0 ? [EOF] : [EOF, t.CloseBrace, t.When, t.Default];
  }

  private attempt(start: number, parseOne: () => void): Failure | undefined {
    const { nesting } = this;
    this.cursor.currIdx = start - 1;
    try {
      parseOne();
      return undefined;
    } catch (error) {
      const at = this.cursor.currIdx + 1;
      this.nesting = nesting;
      this.errors = [];
      this.budget -= at - start + COST_OF_A_FAILURE;
      if (error instanceof SourceError) return { mistake: error, at };
      if (!(error instanceof Error && isRecognitionException(error))) throw error;
      return { mistake: errorAtToken(error.message, this.source, this.upcoming, this.LA(0)), at };
    }
  }

  private repair(start: number, first: Failure, parseOne: () => void): void {
    this.report(first.mistake);
    let { at } = first;
    for (let inRow = 0; at > start && inRow < MOST_INSERTIONS_IN_A_ROW;) {
      const stuckAt = this.input[at];
      const outcome = this.insertAt(at, () => this.attempt(start, parseOne));
      if (outcome === undefined) return;
      if (outcome === 'stuck') break;
      at = outcome.at;
      inRow = this.input[at] === stuckAt ? inRow + 1 : 0;
    }
    this.leaveOut(start, at);
  }

  private insertAt(at: number, attempt: () => Failure | undefined): Failure | 'stuck' | undefined {
    const { end } = spanOf(this.input[at - 1]);
    for (const types of INSERTIONS) {
      if (this.budget < 0) break;
      const tokens = types.map((type) => missingToken(type, end));
      this.splice(at, 0, tokens);
      const failure = attempt();
      if (failure === undefined || failure.at >= at + types.length) return failure;
      this.splice(at, types.length);
    }
    return 'stuck';
  }

  /** Up to the next line after the mistake, but whole blocks at a time. With the budget spent, the rest of the block. */
  private leaveOut(start: number, failedAt: number): void {
    let end = start;
    for (let depth = 0; end < this.cursor.tokVectorLength; end++) {
      const { tokenType, startsLine }: t.Token = this.input[end];
      const closes = tokenType === t.CloseBrace;
      const mayResume = end >= failedAt && startsLine === true && this.budget >= 0;
      if (end > start && depth <= 0 && (closes || mayResume)) break;
      depth += Number(tokenType === t.OpenBrace || tokenType === t.OpenInterpolation) - Number(closes);
    }
    this.splice(start, end - start);
    this.cursor.currIdx = start - 1;
  }

  /** The change stays, so a statement that is read again does not fail again inside. */
  private splice(at: number, removed: number, added: t.Token[] = []): void {
    this.input.splice(at, removed, ...added);
    this.cursor.tokVectorLength += added.length - removed;
  }
}

let parser: RecoveringParser | undefined;

/** `part` must hold whole top-level statements. */
export function parseRecovering(source: Source, part: Span = { start: 0, end: source.text.length }): Recovered {
  parser ??= new RecoveringParser({ validate: false, lookahead: savedLookahead() });
  return parser.recover(source, part);
}
