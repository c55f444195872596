// The tokens of JSON, and its errors.

import { excerpt } from '../../lexer/source';
import { Fault } from '../../vm/errors';
import { admitForeign, rejoin } from '../../vm/values/text';
import { EXACT_DIGITS } from '../core/numerals';

export const enum Char {
  Tab = 0x09,
  LineFeed = 0x0a,
  Return = 0x0d,
  Space = 0x20,
  Quote = 0x22,
  Plus = 0x2b,
  Comma = 0x2c,
  Minus = 0x2d,
  Point = 0x2e,
  Slash = 0x2f,
  Zero = 0x30,
  Nine = 0x39,
  Colon = 0x3a,
  CapitalE = 0x45,
  OpenBracket = 0x5b,
  Backslash = 0x5c,
  CloseBracket = 0x5d,
  SmallE = 0x65,
  SmallF = 0x66,
  SmallN = 0x6e,
  SmallT = 0x74,
  OpenBrace = 0x7b,
  CloseBrace = 0x7d,
  Delete = 0x7f,
  End = -1,
}

const ESCAPE_OR_CONTROL = /\\u[\dA-Fa-f]{4}|\\.|[^ -\u{10ffff}]/gsu;

const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

export interface DecodeOptions {
  /** Allows comments, a comma before a closing bracket, and control characters in strings. True unless given. */
  readonly relaxed?: boolean;
  /** Where the text came from, for errors. */
  readonly file?: string;
}

export function malformed(text: string, at: number, problem: string, file?: string, hint?: string): Fault {
  const { line, column } = excerpt({ source: { file: '', text }, span: { start: at, end: at } });
  const origin = file === undefined ? '' : ` in ${file}`;
  return new Fault('ValueError', `invalid JSON${origin} at line ${line}, column ${column}: ${problem}`, hint);
}

export class Scanner {
  protected at = 0;
  protected readonly relaxed: boolean;
  private readonly file: string | undefined;
  /** Most strings have no escape, and are cut out without a look at their characters. */
  private nextBackslash = -1;

  constructor(
    protected readonly text: string,
    { relaxed = true, file }: DecodeOptions,
  ) {
    this.relaxed = relaxed;
    this.file = file;
  }

  /** Reading past the end of a string would make V8 drop its optimised code. */
  protected charAt(at: number): Char {
    return at < this.text.length ? this.text.charCodeAt(at) : Char.End;
  }

  /** Moves to the next token, and gives its first character. */
  protected peek(): Char {
    for (;;) {
      const char = this.charAt(this.at);
      if (char > Char.Slash || char === Char.Quote || char === Char.Comma) return char;
      if (char === Char.Space || char === Char.LineFeed || char === Char.Tab || char === Char.Return) this.at++;
      else if (char !== Char.Slash || !this.skipComment()) return char;
    }
  }

  private skipComment(): boolean {
    const { text, at } = this;
    const opener = text.slice(at, at + 2);
    if (opener !== '//' && opener !== '/*') return false;
    if (!this.relaxed) throw this.error('comments are not allowed');
    if (opener === '//') {
      const rest = /.*/y;
      rest.lastIndex = at;
      rest.test(text);
      this.at = rest.lastIndex;
    } else {
      const end = text.indexOf('*/', at + 2);
      if (end < 0) throw this.error('the comment is never closed');
      this.at = end + 2;
    }
    return true;
  }

  /** Starts at the opening quote. */
  protected string(): string {
    const { text, at: opening } = this;
    let closing = text.indexOf('"', opening + 1);
    if (this.nextBackslash < opening) {
      const found = text.indexOf('\\', opening);
      this.nextBackslash = found < 0 ? text.length : found;
    }
    const hasEscapes = this.nextBackslash < closing;
    while (hasEscapes && closing >= 0 && this.isEscaped(closing)) closing = text.indexOf('"', closing + 1);
    if (closing < 0) throw this.error('the string is never closed');
    this.at = closing + 1;
    if (!hasEscapes && this.relaxed) return text.slice(opening + 1, closing);
    return rejoin(admitForeign(this.unescaped(text.slice(opening, this.at), opening)));
  }

  private isEscaped(at: number): boolean {
    let start = at;
    while (this.charAt(start - 1) === Char.Backslash) start--;
    return (at - start) % 2 === 1;
  }

  /** A string alone is safe with `JSON.parse`. Only one that it refuses needs a closer look. */
  private unescaped(literal: string, start: number): string {
    try {
      return JSON.parse(literal) as string;
    } catch {
      const mended = literal.replace(ESCAPE_OR_CONTROL, (found, offset: number) => this.mend(found, start + offset));
      return JSON.parse(mended) as string;
    }
  }

  private mend(found: string, at: number): string {
    if (found.length === 1) {
      if (this.relaxed) return JSON.stringify(found).slice(1, -1);
      throw this.error(`${this.describe(at)} must be escaped in a string`, at);
    }
    if (found === '\\u') throw this.error('\\u must be followed by four hexadecimal digits', at);
    if ('"\\/bfnrtu'.includes(found[1])) return found;
    throw this.error(`unknown escape ${found}`, at, 'a backslash itself is written \\\\');
  }

  protected number(): number {
    const start = this.at;
    const isNegative = this.charAt(start) === Char.Minus;
    if (isNegative) this.at++;
    const first = this.at;
    let digits = this.digits(0);
    const point = this.at;
    if (point > first + 1 && this.charAt(first) === Char.Zero) throw this.error('a number cannot start with 0', first);
    let decimals = 0;
    if (this.charAt(point) === Char.Point) {
      this.at++;
      digits = this.digits(digits);
      decimals = this.at - point - 1;
    }
    if (this.skipExponent() || point - first + decimals > EXACT_DIGITS) return Number(this.text.slice(start, this.at));
    const size = decimals === 0 ? digits : digits / POWERS_OF_TEN[decimals];
    return isNegative ? -size : size;
  }

  private skipExponent(): boolean {
    const marker = this.charAt(this.at);
    if (marker !== Char.SmallE && marker !== Char.CapitalE) return false;
    const sign = this.charAt(++this.at);
    if (sign === Char.Plus || sign === Char.Minus) this.at++;
    this.digits(0);
    return true;
  }

  /** Appends one or more digits to the number. */
  private digits(number: number): number {
    let { at } = this;
    for (let char = this.charAt(at); char >= Char.Zero && char <= Char.Nine; char = this.charAt(++at)) {
      number = number * 10 + (char - Char.Zero);
    }
    if (at === this.at) throw this.expected('a digit');
    this.at = at;
    return number;
  }

  protected word<T>(spelling: string, meaning: T): T {
    if (!this.text.startsWith(spelling, this.at)) throw this.expected('a value');
    this.at += spelling.length;
    return meaning;
  }

  protected expected(what: string): Fault {
    const hint = /['‘’“”]/.test(this.text.charAt(this.at)) ? 'JSON strings stand between " and "' : undefined;
    return this.error(`expected ${what}, found ${this.describe(this.at)}`, this.at, hint);
  }

  protected error(problem: string, at = this.at, hint?: string): Fault {
    return malformed(this.text, at, problem, this.file, hint);
  }

  private describe(at: number): string {
    const code = this.text.codePointAt(at);
    if (code === undefined) return 'the end of the text';
    const visible = /^(?:\w{1,20}|[^\p{C}\p{Z}])/u.exec(this.text.slice(at, at + 20))?.[0];
    if (visible === undefined) return `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
    return visible === "'" ? `"'"` : `'${visible}'`;
  }
}
