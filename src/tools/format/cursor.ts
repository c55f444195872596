// Hands out the words of a source in order, with their comments, so that the printer can neither lose nor move one.
// A comment gets a line break beside it only where it had one, which is why it cannot change what the code means.

import type { TokenType } from 'chevrotain';
import { commentLayout, linesOf } from './comments';
import { anchor, blankLine, continuation, lineEnd, newLine, type Layout } from './layout';
import { wordsOf, type Comment, type Distance, type Word } from './words';

const SPACING: Readonly<Record<Distance, Layout>> = { sameLine: ' ', nextLine: newLine, blankLine };

export class Cursor {
  private readonly words: readonly Word[];
  /** How many have been handed out. */
  commentCount = 0;
  private at = 0;
  /** The last word whose comments have been handed out ahead of it. */
  private introduced = -1;

  constructor(readonly text: string) {
    this.words = wordsOf(text);
  }

  get next(): Word {
    return this.words[this.at];
  }

  /** Counted from the next word. */
  peek(offset: number): Word | undefined {
    return this.words[this.at + offset];
  }

  sees(type: TokenType): boolean {
    return this.next.type === type || this.next.type.CATEGORIES?.includes(type) === true;
  }

  get seesComment(): boolean {
    return this.introduced < this.at && (this.next.before.length > 0 || Boolean(this.peek(-1)?.atLineEnd.length));
  }

  /** A comment keeps the next word off the present line. */
  get mustBreak(): boolean {
    return this.next.startsLine && this.seesComment;
  }

  /** For a word that starts a line: keeps a blank line above it, or above its comments. */
  lineBreak(): Layout {
    return (this.next.before.at(0) ?? this.next).distance === 'blankLine' ? blankLine : newLine;
  }

  /** The comments before the next word, up to where that goes. Whoever asks first gets them. */
  introduction(): Layout {
    if (!this.seesComment) return '';
    const { before, distance, startsLine } = this.next;
    const comments = before.length > 0 ? anchor([this.remarks(), SPACING[distance]]) : '';
    this.introduced = this.at;
    return startsLine ? [continuation, comments] : comments;
  }

  /** The same comments with nothing around them, as a closing bracket needs them. */
  remarks(): Layout {
    if (!this.seesComment) return '';
    this.introduced = this.at;
    return this.next.before.map((comment, index) => [
      index > 0 ? SPACING[comment.distance] : '',
      this.layoutOf(comment),
    ]);
  }

  take(): Layout {
    const introduction = this.introduction();
    const { text, behind, atLineEnd } = this.words[this.at++];
    if (introduction === '' && behind.length + atLineEnd.length === 0) return text;
    this.commentCount += atLineEnd.length;
    return [
      introduction,
      text,
      behind.map((comment) => [' ', this.layoutOf(comment)]),
      atLineEnd.map((comment) => lineEnd(linesOf(comment.text).join('\n'))),
    ];
  }

  private layoutOf(comment: Comment): Layout {
    this.commentCount++;
    return commentLayout(comment, this.text);
  }
}
