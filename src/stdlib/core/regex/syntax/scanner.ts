// A place in a pattern, with the flags that hold there.

import { Fault } from '../../../../vm/errors';
import type { Folding } from '../tree';
import { lineEndSource } from './lines';
import { readSettings, type Settings } from './settings';

/** As letters. `X` stands for `xx`. */
export type Flags = string;

const LAYOUT = /[\t-\r \x85\u200e\u200f\u2028\u2029]+/y;

export class Scanner {
  readonly settings: Settings;
  at: number;
  /** Between `\Q` and `\E`. */
  isQuoting = false;

  constructor(
    readonly pattern: string,
    public flags: Flags,
  ) {
    [this.settings, this.at] = readSettings(pattern, flags);
  }

  get isAtEnd(): boolean {
    return this.at >= this.pattern.length;
  }

  /** The next character, unless it is quoted and so has no meaning. */
  get symbol(): string {
    return this.isQuoting ? '' : this.pattern.charAt(this.at);
  }

  get folding(): Folding {
    const { isUtf, knowsUnicode } = this.settings;
    return !this.has('i') ? 'none' : isUtf || knowsUnicode ? 'unicode' : 'ascii';
  }

  has(flag: string): boolean {
    return this.flags.includes(flag);
  }

  fail(problem: string): never {
    throw new Fault('ValueError', `regular expression compilation failed: ${problem} at offset ${this.at}`);
  }

  /** Consumes one character. */
  next(): number {
    const code = this.pattern.codePointAt(this.at) ?? this.fail('the pattern ends too soon');
    this.at += code > 0xffff ? 2 : 1;
    return code;
  }

  /** Consumes the text if it comes next. */
  eat(text: string): boolean {
    const isNext = !this.isQuoting && this.pattern.startsWith(text, this.at);
    if (isNext) this.at += text.length;
    return isNext;
  }

  /** Consumes what the sticky expression matches. */
  take(expression: RegExp): (string | undefined)[] | undefined {
    expression.lastIndex = this.at;
    const match = expression.exec(this.pattern);
    if (match !== null) this.at = expression.lastIndex;
    return match ?? undefined;
  }

  /** The first group that took part, or else the whole match. */
  takeText(expression: RegExp): string | undefined {
    const match = this.take(expression);
    return match?.slice(1).find((group) => group !== undefined) ?? match?.[0];
  }

  /** Steps over a `\Q` or an `\E`. */
  skipQuote(): boolean {
    const { pattern, at } = this;
    if (pattern[at] !== '\\') return false;
    if (pattern[at + 1] !== 'E' && (this.isQuoting || pattern[at + 1] !== 'Q')) return false;
    this.isQuoting = pattern[at + 1] === 'Q';
    this.at += 2;
    return true;
  }

  /** Steps over quote marks, comments and, with the flag `x`, layout. */
  skipIgnored(): void {
    while (this.skipQuote() || (!this.isQuoting && this.skipRemark()));
  }

  private skipRemark(): boolean {
    if (this.eat('(?#')) return this.take(/[^)]*\)/y) !== undefined || this.fail('missing ) after (?# comment');
    if (!this.has('x')) return false;
    if (!this.eat('#')) return this.take(LAYOUT) !== undefined;
    return this.take(new RegExp(`[^]*?(?:${lineEndSource(this.settings.newline)}|$)`, 'uy')) !== undefined;
  }
}
