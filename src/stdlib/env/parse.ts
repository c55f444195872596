// The text of a .env file. The `dotenv` package would not do: it passes over a malformed line in silence, and does not tell
// which quotes a value had, which decides whether `$NAME` in it is expanded.

import { Flaw } from '../../system/data-files/flaws';
import { countStep } from '../../vm/limits';

export interface Assignment {
  readonly name: string;
  /** Without its quotes, but with its escapes. */
  readonly written: string;
  readonly quote: string | undefined;
  readonly offset: number;
}

const BLANK = /\s*(?:#.*)?/y;
const NAME = /(?:export[^\S\n]+)?([\w.-]+)(?:[^\S\n]*=|:(?=\s))/y;
const OPENING_QUOTE = /[^\S\n]*(['"`])/y;
const REST_OF_LINE = /[^\n]*/y;
const LINE_END = /[^\S\n]*(?:#[^\n]*)?(?=\n|$)/y;

class Parser {
  private at = 0;

  constructor(private readonly text: string) {}

  assignments(): Assignment[] {
    const found: Assignment[] = [];
    while (this.at < this.text.length) {
      countStep();
      if (this.take(BLANK)?.[0] === '') found.push(this.assignment());
    }
    return found;
  }

  private assignment(): Assignment {
    const offset = this.at;
    const name = this.take(NAME)?.[1];
    if (name === undefined) throw Flaw.at(this.text, offset, 'expected NAME=value, or # before a comment');
    const quote = this.take(OPENING_QUOTE)?.[1];
    return { name, written: quote === undefined ? this.bare() : this.quoted(quote, name), quote, offset };
  }

  /** As in a shell, `#` starts a comment only after a space. So a password or a colour keeps its own. */
  private bare(): string {
    return (this.take(REST_OF_LINE)?.[0] ?? '').split(/\s#/, 1)[0].trim();
  }

  private quoted(quote: string, name: string): string {
    const { text, at: start } = this;
    while (this.at < text.length && text[this.at] !== quote) this.at += quote === '"' && text[this.at] === '\\' ? 2 : 1;
    const end = this.at++;
    if (end < text.length && this.take(LINE_END)) return text.slice(start, end);
    throw Flaw.at(text, start - 1, `the value of ${name} starts with ${quote}, so it must end with the next one`);
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match;
  }
}

export function parseAssignments(text: string): Assignment[] {
  return new Parser(text).assignments();
}
