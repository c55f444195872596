// Reads what stands for one character: a literal, an escape such as `\x41` or `\d`, or a class in brackets.

import { strayByte } from '../../../../vm/values/utf8';
import { CharSet, LAST_CODE, type CodeRange } from '../characters/char-set';
import { withOtherCases } from '../characters/folding';
import { horizontalSpace, isPosixName, posixSet, verticalSpace } from '../characters/named-sets';
import { propertySet } from '../characters/properties';
import type { Folding, Node } from '../tree';
import type { Scanner } from './scanner';

/** A character, and whether it was given by its number. */
interface Literal {
  readonly code: number;
  readonly isNumbered: boolean;
}

const CONTROL_ESCAPES: Readonly<Record<string, number | undefined>> = { a: 7, e: 27, f: 12, n: 10, r: 13, t: 9 };
const [BACKSPACE, LINE_FEED, RETURN, HYPHEN, NEXT_LINE, NO_BREAK_SPACE] = [8, 10, 13, 0x2d, 0x85, 0xa0];
/** The start of `[:name:]`, or of its kin with `.` and `=`. */
export const POSIX_ITEM = /\[([:.=])((?:\\[\]\\]|(?!\[\1|\\[\]\\])[^\]])*?)\1\]/y;

const ESCAPED_SIGN = /[!-/:-@[-`{-~]/;

const written = (code: number): Literal => ({ code, isNumbered: false });
const plainCharacters: Record<Folding, (Node | undefined)[]> = { none: [], ascii: [], unicode: [] };

export class CharacterReader {
  /** Whether the pattern names a CR or an LF. */
  namesLineEnd = false;

  constructor(private readonly scanner: Scanner) {}

  literal(): Node {
    const code = this.scanner.next();
    if (code < 0x20 || code >= 0x80) return this.nodeOf(written(code));
    return (plainCharacters[this.scanner.folding][code] ??= this.nodeOf(written(code)));
  }

  /** After the backslash. */
  escape(): Node {
    return ESCAPED_SIGN.test(this.scanner.symbol) ? this.literal() : this.nodeOf(this.escaped());
  }

  /** After the opening bracket. */
  characterClass(): Node {
    const { scanner } = this;
    this.skipIgnored();
    const isNegated = scanner.eat('^');
    const sets: CharSet[] = [];
    this.skipIgnored();
    do sets.push(this.rangeOrItem());
    while (!scanner.eat(']'));
    const set = CharSet.union(sets);
    return { kind: 'character', set: isNegated ? set.negation : set };
  }

  private nodeOf(item: Literal | CharSet): Node {
    return { kind: 'character', set: this.setOf(item) };
  }

  private setOf(item: Literal | CharSet): CharSet {
    return item instanceof CharSet ? item : this.range(item, item);
  }

  private range(first: Literal, last: Literal): CharSet {
    const { scanner } = this;
    if (last.code < first.code) scanner.fail('range out of order in character class');
    this.namesLineEnd ||= [first.code, last.code].some((code) => code === LINE_FEED || code === RETURN);
    const ranges = withOtherCases([first.code, last.code], scanner.folding);
    const namesBytes = last.isNumbered && last.code >= 0x80 && first.code <= 0xff && !scanner.settings.isUtf;
    if (!namesBytes) return new CharSet(ranges);
    const bytes: CodeRange = [strayByte(Math.max(first.code, 0x80)), strayByte(Math.min(last.code, 0xff))];
    return new CharSet([...ranges, bytes]);
  }

  private skipIgnored(): void {
    const { scanner } = this;
    while (scanner.skipQuote() || (scanner.has('X') && (scanner.eat(' ') || scanner.eat('\t'))));
  }

  private rangeOrItem(): CharSet {
    const first = this.classItem();
    if (first instanceof CharSet || !this.scanner.eat('-')) return this.setOf(first);
    this.skipIgnored();
    const last = this.scanner.symbol === ']' ? CharSet.NONE : this.classItem();
    return last instanceof CharSet
      ? CharSet.union([this.setOf(first), CharSet.of(HYPHEN), last])
      : this.range(first, last);
  }

  private classItem(): Literal | CharSet {
    const { scanner } = this;
    if (scanner.isAtEnd) scanner.fail('missing terminating ] for character class');
    let item: Literal | CharSet | undefined = scanner.symbol === '[' ? this.posixClass() : undefined;
    item ??= scanner.eat('\\') ? this.escapedInClass() : written(scanner.next());
    this.skipIgnored();
    return item;
  }

  private escapedInClass(): Literal | CharSet {
    const { scanner } = this;
    if (scanner.eat('b')) return written(BACKSPACE);
    return scanner.symbol === 'g' ? written(scanner.next()) : this.escaped();
  }

  private posixClass(): CharSet | undefined {
    const { scanner } = this;
    const [, mark, spelling = ''] = scanner.take(POSIX_ITEM) ?? [];
    if (mark === undefined) return undefined;
    if (mark !== ':') scanner.fail('POSIX collating elements are not supported');
    const name = spelling.replace(/^\^/, '');
    if (!isPosixName(name)) return scanner.fail(`unknown POSIX class name '${name}'`);
    const { knowsUnicode } = scanner.settings;
    const isAnyLetter = (name === 'upper' || name === 'lower') && scanner.has('i') && !knowsUnicode;
    const set = posixSet(isAnyLetter ? 'alpha' : name, knowsUnicode);
    return name === spelling ? set : set.negation;
  }

  private escaped(): Literal | CharSet {
    const { scanner } = this;
    if (scanner.isAtEnd) scanner.fail('\\ at end of pattern');
    const octal = scanner.takeText(/[0-7]{1,3}/y);
    if (octal !== undefined) return this.numbered(octal, 8);
    const code = scanner.next();
    const letter = String.fromCodePoint(code);
    if (!/[a-zA-Z]/.test(letter)) return written(code);
    const set = this.setNamed(letter.toLowerCase());
    if (set !== undefined) return letter < 'a' ? set.negation : set;
    return this.characterNamed(letter);
  }

  private setNamed(letter: string): CharSet | undefined {
    const { knowsUnicode } = this.scanner.settings;
    switch (letter) {
      case 'd':
        return posixSet('digit', knowsUnicode);
      case 's':
        return posixSet('space', knowsUnicode);
      case 'w':
        return posixSet('word', knowsUnicode);
      case 'h':
        return this.withByte(horizontalSpace(), NO_BREAK_SPACE);
      case 'v':
        return this.withByte(verticalSpace(), NEXT_LINE);
      case 'p':
        return this.property();
      default:
        return undefined;
    }
  }

  /** Without `u`, PCRE2 reads a byte as Latin-1. */
  private withByte(set: CharSet, byte: number): CharSet {
    return this.scanner.settings.isUtf ? set : CharSet.union([set, CharSet.of(strayByte(byte))]);
  }

  private property(): CharSet {
    const { scanner } = this;
    const spelling = scanner.takeText(/\{([^}]*)\}|[a-zA-Z]/y) ?? scanner.fail('malformed \\p or \\P');
    const name = spelling.replace(/^\^/, '');
    const set = propertySet(name) ?? scanner.fail(`unknown property '${name}' after \\p`);
    return name === spelling ? set : set.negation;
  }

  private characterNamed(letter: string): Literal {
    const { scanner } = this;
    const operand = (form: RegExp): string => scanner.takeText(form) ?? scanner.fail(`malformed \\${letter}`);
    switch (letter) {
      case 'x':
        return this.numbered(operand(/\{([\da-fA-F]+)\}|(?!\{)[\da-fA-F]{0,2}/y), 16);
      case 'o':
        return this.numbered(operand(/\{([0-7]+)\}/y), 8);
      case 'N':
        return this.numbered(operand(/\{U\+([\da-fA-F]+)\}/y), 16);
      case 'c':
        return written(operand(/[ -~]/y).toUpperCase().charCodeAt(0) ^ 0x40);
      default:
        return written(CONTROL_ESCAPES[letter] ?? scanner.fail(`unrecognized escape \\${letter}`));
    }
  }

  private numbered(digits: string, radix: number): Literal {
    const code = parseInt(`0${digits}`, radix);
    return code <= LAST_CODE ? { code, isNumbered: true } : this.scanner.fail('code point is too large');
  }
}
