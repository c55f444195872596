// Parses a pattern in PCRE's syntax, which is the one that Blade programs are written in.

import { namedSet, patternError, propertySet, SET_ESCAPES, spellSet, type SetItem } from './sets';
import { groupsNamed, type GroupName, type Node, type Tree } from './tree';

const MAX_GROUP_DEPTH = 250;
const MAX_REPEAT = 65535;

const CONTROL_ESCAPES: Readonly<Record<string, number | undefined>> = { a: 7, e: 27, f: 12, n: 10, r: 13, t: 9 };
const QUANTIFIERS: Readonly<Record<string, readonly [number, number]>> = {
  '*': [0, Infinity],
  '+': [1, Infinity],
  '?': [0, 1],
};
const END_OR_LAST_NEWLINE = '(?=\\n?$)';
const NOTHING: Node = { kind: 'sequence', parts: [] };

const assertion = (source: string): Node => ({ kind: 'assertion', source });
const codeOf = (character: string): number => character.codePointAt(0) ?? 0;

export function parsePattern(pattern: string, modifiers: string): Tree {
  return new PatternParser(expandQuotes(pattern), new Set(modifiers)).parse();
}

/** Rewrites each `\Q...\E` as escapes. */
function expandQuotes(pattern: string): string {
  return pattern.replace(/\\Q([^]*?)(?:\\E|$)|\\[^]/g, (escape: string, quoted?: string) => {
    if (quoted === undefined) return escape === '\\E' ? '' : escape;
    return Array.from(quoted, (character) => `\\x{${codeOf(character).toString(16)}}`).join('');
  });
}

class PatternParser {
  private at = 0;
  private depth = 0;
  private groupCount = 0;
  private readonly groups: Node[] = [];
  private readonly names = new Map<string, number[]>();
  private readonly referenced: GroupName[] = [];

  constructor(
    private readonly pattern: string,
    private flags: ReadonlySet<string>,
  ) {}

  parse(): Tree {
    const root = this.choice();
    if (this.at < this.pattern.length) this.fail('unmatched closing parenthesis');
    this.groups[0] = root;
    const tree = { root, groups: this.groups, names: this.names };
    const exists = (group: GroupName): boolean => groupsNamed(tree, group).some((index) => index in this.groups);
    if (!this.referenced.every(exists)) this.fail('reference to a group that does not exist');
    return tree;
  }

  private fail(problem: string): never {
    throw patternError(`${problem} at offset ${this.at}`);
  }

  /** Consumes what the sticky expression matches. */
  private take(expression: RegExp): (string | undefined)[] | null {
    expression.lastIndex = this.at;
    const match = expression.exec(this.pattern);
    if (match) this.at = expression.lastIndex;
    return match;
  }

  /** The first group that took part, or else the whole match. */
  private takeText(expression: RegExp): string | undefined {
    const match = this.take(expression);
    return match?.slice(1).find((group) => group !== undefined) ?? match?.[0];
  }

  private alternatives(sharesNumbers = false): Node[] {
    const parts: Node[] = [];
    const first = this.groupCount;
    let highest = first;
    do {
      if (sharesNumbers) this.groupCount = first;
      parts.push(this.sequence());
      highest = Math.max(highest, this.groupCount);
    } while (this.take(/\|/y));
    this.groupCount = highest;
    return parts;
  }

  private choice(sharesNumbers = false): Node {
    const parts = this.alternatives(sharesNumbers);
    return parts.length === 1 ? parts[0] : { kind: 'choice', parts };
  }

  private skipRemarks(): void {
    this.take(this.flags.has('x') ? /(?:[\t-\r ]|#[^\n]*|\(\?#[^)]*\))*/y : /(?:\(\?#[^)]*\))*/y);
  }

  private sequence(): Node {
    const parts: Node[] = [];
    this.skipRemarks();
    while (this.at < this.pattern.length && !'|)'.includes(this.pattern[this.at])) {
      if (this.bounds()) this.fail('quantifier does not follow a repeatable item');
      parts.push(this.repeated(this.atom()));
      this.skipRemarks();
    }
    return parts.length === 1 ? parts[0] : { kind: 'sequence', parts };
  }

  private bounds(): readonly [number, number] | undefined {
    const [symbol, least, comma, most] = this.take(/[*+?]|\{(\d+)(,)?(\d+)?\}/y) ?? [];
    if (symbol === undefined || least === undefined) return symbol === undefined ? undefined : QUANTIFIERS[symbol];
    const [min, max] = [Number(least), comma === undefined ? Number(least) : Number(most ?? Infinity)];
    if (max < min) this.fail('numbers out of order in {} quantifier');
    if (Number(most ?? least) > MAX_REPEAT) this.fail('number too big in {} quantifier');
    return [min, max];
  }

  private repeated(body: Node): Node {
    this.skipRemarks();
    const bounds = this.bounds();
    if (bounds === undefined) return body;
    const [min, max] = bounds;
    if (this.take(/\+/y)) return { kind: 'atomic', body: { kind: 'repeat', min, max, lazy: false, body } };
    return { kind: 'repeat', min, max, lazy: (this.take(/\?/y) !== null) !== this.flags.has('U'), body };
  }

  private set(items: readonly SetItem[], negated = false): Node {
    const [ignoresCase, unicode] = [this.flags.has('i'), this.flags.has('u')];
    const source = spellSet(items, negated, ignoresCase && !unicode);
    return { kind: 'character', source, foldsCase: ignoresCase && unicode };
  }

  private atom(): Node {
    const character = this.takeText(/[^]/uy) ?? '';
    const multiline = this.flags.has('m');
    switch (character) {
      case '(':
        return this.group();
      case '[':
        return this.characterClass();
      case '\\':
        return this.escape();
      case '.':
        return { kind: 'character', source: this.flags.has('s') ? '[^]' : '[^\\n]' };
      case '^':
        return assertion(multiline ? '(?:^|(?<=\\n)(?!$))' : '^');
      case '$':
        return assertion(multiline ? '(?=\\n|$)' : this.flags.has('D') ? '$' : END_OR_LAST_NEWLINE);
      default:
        return this.set([itemOf(codeOf(character))]);
    }
  }

  private group(): Node {
    const switches = this.takeText(/\?([imsxUJ]*(?:-[imsxUJ]*)?)\)/y);
    if (switches !== undefined) {
      this.switchFlags(switches);
      return NOTHING;
    }
    if (++this.depth > MAX_GROUP_DEPTH) this.fail('parentheses are too deeply nested');
    const { flags } = this;
    const node = this.groupBody();
    if (!this.take(/\)/y)) this.fail('missing closing parenthesis');
    this.flags = flags;
    this.depth--;
    return node;
  }

  private switchFlags(switches: string): void {
    const [on, off = ''] = switches.split('-');
    this.flags = new Set([...this.flags, ...Array.from(on)].filter((flag) => !off.includes(flag)));
  }

  private groupBody(): Node {
    let text: string | undefined;
    if ((text = this.takeText(/\?([imsxUJ]*(?:-[imsxUJ]*)?):/y)) !== undefined) {
      this.switchFlags(text);
      return this.choice();
    }
    if ((text = this.takeText(/\?(<?[=!])/y))) {
      return { kind: 'look', behind: text.startsWith('<'), negated: text.endsWith('!'), body: this.choice() };
    }
    if (this.take(/\?>/y)) return { kind: 'atomic', body: this.choice() };
    if (this.take(/\?\|/y)) return this.choice(true);
    if (this.take(/\?\(/y)) return this.condition();
    if ((text = this.takeText(/\?P=(\w+)/y))) return this.reference(text);
    if ((text = this.takeText(/\?(?:(?:&|P>)(\w+)|([+-]?\d+|R))/y))) {
      return { kind: 'recursion', group: this.groupName(text === 'R' ? '0' : text) };
    }
    const name = this.takeText(/\?(?:P?<([A-Za-z_]\w*)>|'([A-Za-z_]\w*)')/y);
    if (name === undefined && this.take(/[?*]/y)) this.fail('unrecognized character after (');
    return this.capture(name);
  }

  private capture(name: string | undefined): Node {
    const index = ++this.groupCount;
    if (name !== undefined) {
      const namesakes = (this.names.get(name) ?? []).filter((other) => other !== index);
      if (namesakes.length > 0 && !this.flags.has('J')) this.fail(`two groups are named '${name}'`);
      this.names.set(name, [...namesakes, index]);
    }
    const node: Node = { kind: 'group', index, body: this.choice() };
    this.groups[index] ??= node;
    return node;
  }

  private condition(): Node {
    const name = this.takeText(/([+-]?\w+)\)|<(\w+)>\)|'(\w+)'\)/y);
    let test: Node;
    if (name === undefined) test = this.group();
    else test = name === 'DEFINE' ? assertion('[]') : { kind: 'isSet', group: this.groupName(name) };
    const [yes, no = NOTHING, ...more] = this.alternatives();
    if (more.length > 0) this.fail('a condition has more than two branches');
    return { kind: 'condition', test, yes, no };
  }

  /** A signed number counts from the last group opened. */
  private groupName(text: string): GroupName {
    const relative = text.startsWith('-') ? this.groupCount + 1 : text.startsWith('+') ? this.groupCount : 0;
    const group = /^[+-]?\d+$/.test(text) ? relative + Number(text) : text;
    this.referenced.push(group);
    return group;
  }

  private reference(text: string): Node {
    return { kind: 'reference', group: this.groupName(text), ignoresCase: this.flags.has('i') };
  }

  private escape(): Node {
    let text: string | undefined;
    if ((text = this.takeText(/g(?:<([+-]?\w+)>|'([+-]?\w+)')/y)))
      return { kind: 'recursion', group: this.groupName(text) };
    if ((text = this.takeText(/[gk]\{([+-]?\w+)\}|k<(\w+)>|k'(\w+)'|g(-?\d+)|([1-9](?!\d))/y)))
      return this.reference(text);
    const number = Number(/^[1-9]\d+/.exec(this.pattern.slice(this.at)));
    if (number > 0 && number <= this.groupCount) return this.reference(this.takeText(/\d+/y) ?? '');
    const letter = this.takeText(/[AzZbBGKRXN]/y);
    return letter === undefined ? this.set([itemOf(this.escapedItem())]) : this.letterEscape(letter);
  }

  private letterEscape(letter: string): Node {
    const unicode = this.flags.has('u');
    const word = spellSet([namedSet('word', false, unicode)], false, false);
    const any: Node = { kind: 'character', source: '[^]' };
    const character = (code: number): Node => this.set([itemOf(code)]);
    switch (letter) {
      case 'A':
        return assertion('^');
      case 'z':
        return assertion('$');
      case 'Z':
        return assertion(END_OR_LAST_NEWLINE);
      case 'b':
        return assertion(unicode ? `(?:(?<=${word})(?!${word})|(?<!${word})(?=${word}))` : '\\b');
      case 'B':
        return assertion(unicode ? `(?:(?<=${word})(?=${word})|(?<!${word})(?!${word}))` : '\\B');
      case 'G':
        return { kind: 'searchStart' };
      case 'K':
        return { kind: 'keep' };
      case 'N':
        return this.set([itemOf(10)], true);
      case 'R': {
        const crlf: Node = { kind: 'sequence', parts: [character(13), character(10)] };
        return {
          kind: 'atomic',
          body: { kind: 'choice', parts: [crlf, this.set([namedSet('vertical', false, false)])] },
        };
      }
      default: {
        const marks: Node = {
          kind: 'repeat',
          min: 0,
          max: Infinity,
          lazy: false,
          body: this.set([propertySet('M', false)]),
        };
        return { kind: 'atomic', body: { kind: 'sequence', parts: [any, marks] } };
      }
    }
  }

  /** What follows a backslash, where it stands for a character or a set. */
  private escapedItem(): SetItem | number {
    let text: string | undefined;
    const property = this.take(/([pP])(?:\{(\^?)([^}]*)\}|(\w))/y);
    if (property) return propertySet(property[3] ?? property[4] ?? '', (property[1] === 'P') !== (property[2] === '^'));
    if ((text = this.takeText(/x\{([\da-fA-F]+)\}|x([\da-fA-F]{0,2})/y)) !== undefined) return this.codePoint(text, 16);
    if ((text = this.takeText(/o\{([0-7]+)\}|([0-7]{1,3})/y))) return this.codePoint(text, 8);
    if ((text = this.takeText(/c([ -~])/y))) return codeOf(text.toUpperCase()) ^ 0x40;
    const character = this.takeText(/[^]/uy) ?? this.fail('\\ at end of pattern');
    if (!/[a-zA-Z]/.test(character)) return codeOf(character);
    const name = SET_ESCAPES[character.toLowerCase()];
    if (name !== undefined) return namedSet(name, character < 'a', this.flags.has('u'));
    return CONTROL_ESCAPES[character] ?? this.fail(`unrecognized escape \\${character}`);
  }

  private codePoint(digits: string, radix: number): number {
    const code = parseInt(`0${digits}`, radix);
    return code <= 0x10ffff ? code : this.fail('code point is too large');
  }

  private characterClass(): Node {
    const negated = this.take(/\^/y) !== null;
    const items: SetItem[] = [];
    do {
      const first = this.classItem();
      if (typeof first !== 'number' || !this.take(/-(?!\])/y)) {
        items.push(itemOf(first));
        continue;
      }
      const last = this.classItem();
      if (typeof last !== 'number') items.push(itemOf(first), itemOf(codeOf('-')), last);
      else items.push(last >= first ? [[first, last]] : this.fail('range out of order in character class'));
    } while (!this.take(/\]/y));
    return this.set(items, negated);
  }

  private classItem(): SetItem | number {
    const posix = this.take(/\[:(\^?)([a-z]+):\]/y);
    if (posix) return namedSet(posix[2] ?? '', posix[1] === '^', this.flags.has('u'));
    if (this.take(/\\b/y)) return 8;
    const character = this.takeText(/[^]/uy) ?? this.fail('missing terminating ] for character class');
    return character === '\\' ? this.escapedItem() : codeOf(character);
  }
}

function itemOf(item: SetItem | number): SetItem {
  return typeof item === 'number' ? [[item, item]] : item;
}
