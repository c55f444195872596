// The tokens of a source, each with the comments and line breaks around it.
// Commas and semicolons count as white space here: the printer writes those that the style wants.

import { EOF, type IToken, type TokenType } from 'chevrotain';
import { scan } from '../../lexer/tokenize';
import * as t from '../../lexer/tokens';

/** What stands between a word or a comment and the one before it. */
export type Distance = 'sameLine' | 'nextLine' | 'blankLine';

export interface Comment {
  readonly text: string;
  readonly start: number;
  readonly distance: Distance;
}

export interface Word {
  readonly type: TokenType;
  readonly text: string;
  readonly start: number;
  /** As the parser sees it: a line break inside a block comment is none. */
  readonly startsLine: boolean;
  readonly distance: Distance;
  readonly followsSemicolon: boolean;
  /** The comments that introduce it. */
  readonly before: readonly Comment[];
  /** Those that stay right behind it, and those that end its line. */
  readonly behind: Comment[];
  atLineEnd: readonly Comment[];
}

const NONE: readonly Comment[] = [];
const OPENERS = new Set([t.OpenParen, t.OpenBracket, t.OpenBrace]);
const CLOSERS = new Set([t.CloseParen, t.CloseBracket, t.CloseBrace]);

/** What lies between two words. */
class Gap {
  private comments: Comment[] = [];
  private distance: Distance = 'sameLine';
  private isLineEmpty = false;
  private startsLine = false;
  private hasSemicolon = false;

  constructor(private readonly previous?: Word) {}

  addComment({ image: text, startOffset: start }: IToken): void {
    this.comments.push({ text, start, distance: this.distance });
    this.distance = 'sameLine';
    this.isLineEmpty = false;
  }

  addSeparator(type: TokenType): void {
    if (this.previous && !this.startsLine)
      for (const comment of this.takeComments()) this.previous.behind.push(comment);
    this.hasSemicolon ||= type === t.Semicolon;
    this.isLineEmpty = false;
  }

  addLineBreak(): void {
    if (this.previous && !this.startsLine) this.previous.atLineEnd = this.takeComments();
    if (this.distance !== 'blankLine') this.distance = this.isLineEmpty ? 'blankLine' : 'nextLine';
    this.startsLine = this.isLineEmpty = true;
  }

  endWith(type: TokenType, text: string, start: number): Word {
    const { previous, startsLine, distance, hasSemicolon: followsSemicolon } = this;
    if (previous && CLOSERS.has(type) && !OPENERS.has(previous.type)) this.addSeparator(type);
    const before = this.takeComments();
    return { type, text, start, startsLine, distance, followsSemicolon, before, behind: [], atLineEnd: NONE };
  }

  private takeComments(): readonly Comment[] {
    const { comments } = this;
    if (comments.length === 0) return NONE;
    this.comments = [];
    return comments;
  }
}

/** The last is the end of the text, which must have no lexical fault. */
export function wordsOf(text: string): Word[] {
  const { tokens, groups } = scan(text);
  const words: Word[] = [];
  let gap = new Gap();
  let next = 0;
  const addCommentsUpTo = (offset: number): void => {
    while (next < groups.comments.length && groups.comments[next].startOffset < offset)
      gap.addComment(groups.comments[next++]);
  };
  for (const { tokenType, image, startOffset } of tokens) {
    addCommentsUpTo(startOffset);
    if (tokenType === t.Newline) gap.addLineBreak();
    else if (tokenType === t.Comma || tokenType === t.Semicolon) gap.addSeparator(tokenType);
    else gap = new Gap(words[words.push(gap.endWith(tokenType, image, startOffset)) - 1]);
  }
  addCommentsUpTo(text.length);
  gap.addLineBreak();
  words.push(gap.endWith(EOF, '', text.length));
  return words;
}
