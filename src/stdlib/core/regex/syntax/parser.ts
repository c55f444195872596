// Parses a pattern in PCRE2's syntax, which is the one that Blade programs are written in.

import { FAILURE, NOTHING, TEXT_END, TEXT_START, type Look, type Node, type Test, type Tree, type Verb } from '../tree';
import { CharacterReader, POSIX_ITEM } from './characters';
import { ANY_CHARACTER, CLOSERS, reference, structuralEscape, wordEdge } from './escapes';
import { Groups } from './groups';
import { linesOf, type Lines } from './lines';
import { Scanner } from './scanner';

const MAX_GROUP_DEPTH = 250;
const MAX_REPEAT = 65535;
/** What `(?(VERSION>=10.4)...)` is compared with, in hundredths. */
const PCRE2_VERSION = 1042;

const VERBS = new Map<string, Verb>([
  ['ACCEPT', 'accept'],
  ['COMMIT', 'commit'],
  ['PRUNE', 'prune'],
  ['SKIP', 'skip'],
  ['THEN', 'then'],
  ['MARK', 'mark'],
  ['', 'mark'],
]);

/** The groups that have names, as in `(*pla:...)`, with what follows `(?` in their short forms. */
const SHORT_FORMS = new Map(
  Object.entries({
    '=': 'pla positive_lookahead',
    '!': 'nla negative_lookahead',
    '<=': 'plb positive_lookbehind',
    '<!': 'nlb negative_lookbehind',
    '*': 'napla non_atomic_positive_lookahead',
    '<*': 'naplb non_atomic_positive_lookbehind',
    '>': 'atomic',
  }).flatMap(([form, names]) => names.split(' ').map((name) => [name, form])),
);

/** A callout calls nothing here. Its text may have one of several delimiters, which is doubled inside. */
const CALLOUT = /\(\?C(?:\d*|([`'"^%#$])(?:(?!\1)[^]|\1\1)*\1|\{(?:[^}]|\}\})*\})\)/y;

export function parsePattern(pattern: string, modifiers: string): Tree {
  return new PatternParser(new Scanner(pattern, modifiers)).parse();
}

const joined = (kind: 'sequence' | 'choice', parts: Node[]): Node => (parts.length === 1 ? parts[0] : { kind, parts });

class PatternParser {
  private readonly groups: Groups;
  private readonly characters: CharacterReader;
  private readonly lines: Lines;
  private depth = 0;

  constructor(private readonly scanner: Scanner) {
    this.groups = new Groups(scanner);
    this.characters = new CharacterReader(scanner);
    this.lines = linesOf(scanner.settings.newline);
  }

  parse(): Tree {
    const { scanner, groups } = this;
    const root = (groups.nodes[0] = this.choice());
    if (!scanner.isAtEnd) scanner.fail('unmatched closing parenthesis');
    groups.checkMentions();
    const { isAnchored, refusesEmpty, triesEveryStart, newline } = scanner.settings;
    const skipsCrLf = newline.hasCrLf && !this.characters.namesLineEnd;
    const options = { isAnchored, refusesEmpty, triesEveryStart, skipsCrLf };
    return { root, groups: groups.nodes, names: groups.names, options };
  }

  private alternatives(sharesNumbers = false): Node[] {
    const { groups } = this;
    const parts: Node[] = [];
    const first = groups.count;
    let highest = first;
    do {
      if (sharesNumbers) groups.count = first;
      parts.push(this.sequence());
      highest = Math.max(highest, groups.count);
    } while (this.scanner.eat('|'));
    groups.count = highest;
    return parts;
  }

  private choice(sharesNumbers = false): Node {
    return joined('choice', this.alternatives(sharesNumbers));
  }

  private sequence(): Node {
    const { scanner } = this;
    const parts: Node[] = [];
    scanner.skipIgnored();
    while (!scanner.isAtEnd && scanner.symbol !== '|' && scanner.symbol !== ')') {
      if (this.bounds()) scanner.fail('quantifier does not follow a repeatable item');
      const atom = this.atom();
      scanner.skipIgnored();
      if (atom !== undefined) parts.push(this.repeated(atom));
    }
    return joined('sequence', parts);
  }

  private bounds(): readonly [number, number] | undefined {
    const { scanner } = this;
    const { symbol } = scanner;
    if (symbol === '*' || symbol === '+' || symbol === '?') {
      scanner.at++;
      return [symbol === '+' ? 1 : 0, symbol === '?' ? 1 : Infinity];
    }
    const [, least, comma, most] = (symbol === '{' && scanner.take(/\{(\d+)(,)?(\d+)?\}/y)) || [];
    if (least === undefined) return undefined;
    const [min, max] = [Number(least), comma === undefined ? Number(least) : Number(most ?? Infinity)];
    if (max < min) scanner.fail('numbers out of order in {} quantifier');
    if (Number(most ?? least) > MAX_REPEAT) scanner.fail('number too big in {} quantifier');
    return [min, max];
  }

  private repeated(body: Node): Node {
    const { scanner } = this;
    const bounds = this.bounds();
    if (bounds === undefined) return body;
    const [min, max] = bounds;
    scanner.skipIgnored();
    const isPossessive = scanner.eat('+');
    const lazy = !isPossessive && scanner.eat('?') !== scanner.has('U');
    scanner.skipIgnored();
    const repeat: Node = { kind: 'repeat', min, max, lazy, body };
    return isPossessive ? { kind: 'atomic', body: repeat } : repeat;
  }

  /** `undefined` for what only has an effect, such as `(?i)`. */
  private atom(): Node | undefined {
    const { scanner, lines, characters } = this;
    switch (scanner.symbol) {
      case '(':
        return scanner.take(CALLOUT) ? undefined : this.group();
      case '[':
        return this.brackets();
      case '\\':
        scanner.at++;
        return structuralEscape(scanner, this.groups) ?? characters.escape();
      case '.':
        scanner.at++;
        return scanner.has('s') ? ANY_CHARACTER : lines.dot;
      case '^':
        scanner.at++;
        return scanner.has('m') ? lines.lineStart : TEXT_START;
      case '$':
        scanner.at++;
        return scanner.has('m') ? lines.lineEnd : scanner.has('D') ? TEXT_END : lines.lastLineEnd;
      default:
        return characters.literal();
    }
  }

  private brackets(): Node {
    const { scanner } = this;
    if (scanner.eat('[[:<:]]')) return wordEdge(scanner, 'start');
    if (scanner.eat('[[:>:]]')) return wordEdge(scanner, 'end');
    if (scanner.take(POSIX_ITEM)) scanner.fail('a POSIX class goes inside a class, as in [[:alpha:]],');
    scanner.at++;
    return this.characters.characterClass();
  }

  private group(): Node | undefined {
    const { scanner } = this;
    const { flags } = scanner;
    scanner.at++;
    const [, switches, end] = scanner.take(/\?(\^[imnsxJU]*|[imnsxJU]*(?:-[imnsxJU]*)?)([:)])/y) ?? [];
    if (switches !== undefined) this.switchFlags(switches);
    if (end === ')') return undefined;
    if (++this.depth > MAX_GROUP_DEPTH) scanner.fail('parentheses are too deeply nested');
    const node = end === ':' ? this.choice() : this.groupBody();
    if (!scanner.eat(')')) scanner.fail('missing closing parenthesis');
    scanner.flags = flags;
    this.depth--;
    return node;
  }

  private switchFlags(switches: string): void {
    const [on, off = ''] = switches.split('-');
    let dropped = on.startsWith('^') ? 'imnsx' : off;
    if (`${on}${dropped}`.includes('x')) dropped += 'X';
    const kept = Array.from(this.scanner.flags).filter((flag) => !dropped.includes(flag));
    const added = Array.from(on.replace('xx', 'xX')).filter((flag) => !off.includes(flag.replace('X', 'x')));
    this.scanner.flags = [...new Set([...kept, ...added])].join('');
  }

  /** Up to the closing parenthesis. */
  private groupBody(): Node {
    const { scanner, groups } = this;
    if (scanner.eat('*')) return this.wordForm();
    if (!scanner.eat('?')) return scanner.has('n') ? this.choice() : groups.capture(undefined, () => this.choice());
    const form = scanner.takeText(/<?[=!*]|>/y);
    if (form !== undefined) return this.shortForm(form);
    if (scanner.eat('|')) return this.choice(true);
    if (scanner.symbol === '(') return this.condition();
    if (scanner.eat('P=')) return reference(scanner, groups.readMention(''));
    if (scanner.eat('R')) return { kind: 'call', group: 0 };
    if (scanner.take(/&|P>|(?=[+-]?\d)/y)) return { kind: 'call', group: groups.readMention('') };
    const opener = scanner.takeText(/P?(<)|'/y) ?? scanner.fail('unrecognized character after (?');
    return groups.capture(groups.readName(CLOSERS[opener]), () => this.choice());
  }

  private shortForm(form: string): Node {
    const body = this.choice();
    if (form === '>') return { kind: 'atomic', body };
    const [behind, negated, isAtomic] = [form.startsWith('<'), form.endsWith('!'), !form.endsWith('*')];
    return { kind: 'look', behind, negated, isAtomic, body };
  }

  /** After `(*`: a group that has a name, or a verb. */
  private wordForm(): Node {
    const { scanner } = this;
    const [, word = '', colon] = scanner.take(/(\w*)(:)?/y) ?? [];
    const form = SHORT_FORMS.get(word);
    if (colon && form !== undefined) return this.shortForm(form);
    if (colon && (word === 'sr' || word === 'script_run')) return { kind: 'scriptRun', body: this.choice() };
    if (colon && (word === 'asr' || word === 'atomic_script_run'))
      return { kind: 'scriptRun', body: this.shortForm('>') };
    const name = (colon && scanner.takeText(/[^)]*/y)) ?? '';
    if (word === 'F' || word === 'FAIL') return FAILURE;
    const verb = VERBS.get(word) ?? scanner.fail(`(*${word}) is not a verb or the name of a kind of group`);
    if (verb === 'mark' && name === '') scanner.fail('(*MARK) must have a name');
    return { kind: 'verb', verb, name };
  }

  private condition(): Node {
    const test = this.test();
    const [yes, no = NOTHING, ...more] = this.alternatives();
    if (more.length > 0) this.scanner.fail('a condition has more than two branches');
    return { kind: 'condition', test, yes, no };
  }

  private test(): Test {
    const { scanner, groups } = this;
    if (scanner.take(CALLOUT)) scanner.skipIgnored();
    if (scanner.take(/(?=\([?*])/y)) return this.assertion();
    scanner.at++;
    if (scanner.eat('DEFINE)')) return { kind: 'constant', holds: false };
    const [, comparison, major, minor = ''] = scanner.take(/VERSION(>?=)(\d+)(?:\.(\d\d?))?\)/y) ?? [];
    if (comparison !== undefined) {
      const version = Number(major) * 100 + Number(minor.padEnd(2, '0'));
      return { kind: 'constant', holds: comparison === '=' ? PCRE2_VERSION === version : PCRE2_VERSION >= version };
    }
    if (scanner.eat('R&')) return { kind: 'isCalled', group: groups.readMention(')'), spelling: '' };
    const spelling = scanner.takeText(/(R\d*)\)/y);
    if (spelling !== undefined) return { kind: 'isCalled', group: Number(spelling.slice(1)) || undefined, spelling };
    const opener = scanner.takeText(/[<']/y);
    return { kind: 'isSet', group: groups.readMention(`${opener === undefined ? '' : CLOSERS[opener]})`) };
  }

  private assertion(): Look {
    const node = this.group();
    return node?.kind === 'look' && node.isAtomic ? node : this.scanner.fail('assertion expected after (?(');
  }
}
