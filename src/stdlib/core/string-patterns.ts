// The methods of strings that take a regular expression.

import { bool, func, number, string, whole } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import type { Key } from '../../vm/values/dict';
import { charAtOffset, offsetOfChar, rejoin } from '../../vm/values/text';
import { typeName, type Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { multilinePatternOf, patternOf, type Pattern } from './regex';
import type { Match } from './regex/tree';
import { splitText, stringMethods } from './string';
import { converse, type Dialogue } from './walk';

const from = number('from').default(0);
const useRegex = bool('use_regex').default(true);

/** A search that may take long must not hold up other threads. */
function guarded(vm: Vm, text: string, pattern: Pattern | undefined): Pattern | undefined {
  if (vm.peers !== undefined && pattern?.mayTakeLong(text) === true) vm.peers.goOutside();
  return pattern;
}

function startOffset(text: string, index: number): number {
  return offsetOfChar(text, Math.max(0, whole(index)));
}

/** How many numbered results a match has: groups at the end that took no part are left out. */
function takenCount(match: Match): number {
  let count = match.length;
  while (match[count - 1] === undefined) count--;
  return count;
}

function replaceEach(text: string, pattern: Pattern, replacement: (match: Match) => string): string {
  let [result, copied] = ['', 0];
  pattern.each(text, 0, (match) => {
    result += text.slice(copied, match.index) + replacement(match);
    copied = match.index + match[0].length;
  });
  return rejoin(result + text.slice(copied));
}

/** What the function of `replace_with` is given. */
function detailsOf(text: string, pattern: Pattern, match: Match): Value[] {
  const groups = [...match.keys(), ...pattern.names].map((key) => pattern.group(match, key));
  return [...groups, charAtOffset(text, match.index), text];
}

function asReplacement(result: Value): string {
  if (typeof result === 'string') return result;
  throw new Fault('TypeError', `replace_with() function returned non-string: ${typeName(result)}`);
}

/** A search cannot be paused, so this one is over before the first call. */
function* replaceInDialogue(text: string, pattern: Pattern): Dialogue {
  const calls: Value[][] = [];
  pattern.each(text, 0, (match) => calls.push(detailsOf(text, pattern, match)));
  const replacements: string[] = [];
  for (const details of calls) replacements.push(asReplacement(yield details));
  let next = 0;
  return replaceEach(text, pattern, () => replacements[next++]);
}

const REFERENCE = /\$(?:(\d+|[A-Za-z_]\w*)|\{(\w+)\}|(\$))?/g;

/** Reads `$1`, `${name}` and the like once, for all the matches. */
function expander(template: string, pattern: Pattern): (match: Match) => string {
  const pieces: { readonly text: string; readonly group?: Key }[] = [];
  let copied = 0;
  for (const found of template.includes('$') ? template.matchAll(REFERENCE) : []) {
    const [spelling, bare, braced, dollar] = found as Match;
    const name = bare ?? braced ?? '';
    const group = /^\d+$/.test(name) ? Number(name) : name;
    const exists = typeof group === 'number' ? group <= pattern.groupCount : pattern.names.includes(group);
    if (!exists && dollar === undefined) {
      throw new Fault('ValueError', `'${spelling}' in the replacement names no group`, "write '$$' for a dollar sign");
    }
    pieces.push({ text: template.slice(copied, found.index) + (dollar ?? ''), group: exists ? group : undefined });
    copied = found.index + found[0].length;
  }
  const tail = template.slice(copied);
  return (match) => {
    let result = '';
    for (const { text, group } of pieces) result += group === undefined ? text : text + pattern.group(match, group);
    return result + tail;
  };
}

stringMethods.define('match', {
  doc:
    'The first match of a regular expression, as a dictionary of its groups by number and name, or false. ' +
    'Given plain text, tells whether the string contains it.',
  params: [string('pattern'), from],
  example: ["'width=80'.match('/(\\w+)=(\\d+)/')", '{0: width=80, 1: width, 2: 80}'],
  run: (self, text, index, vm) => {
    const pattern = guarded(vm, self, patternOf(vm, text));
    const offset = startOffset(self, index);
    if (pattern === undefined) return text === '' ? self === '' : self.includes(text, offset);
    const match = pattern.search(self, offset);
    return match !== null && pattern.result(takenCount(match), (key) => pattern.group(match, key));
  },
});

stringMethods.define('matches', {
  doc: 'All matches of a regular expression, as a dictionary with a list for each group, or false.',
  params: [string('pattern'), from],
  example: ["'a1 b2'.matches('/\\w(\\d)/')", '{0: [a1, b2], 1: [1, 2]}'],
  run: (self, text, index, vm) => {
    const pattern = guarded(vm, self, patternOf(vm, text));
    if (pattern === undefined || pattern.modifiers.includes('g')) {
      throw new Fault(
        'ValueError',
        'RegexError: Invalid regex',
        "a regex is written like '/a+/i', and has no modifier g",
      );
    }
    const matches: Match[] = [];
    pattern.each(self, startOffset(self, index), (match) => matches.push(match));
    const count = matches.reduce((most, match) => Math.max(most, takenCount(match)), 0);
    return count > 0 && pattern.result(count, (key) => matches.map((match) => pattern.group(match, key)));
  },
});

stringMethods.define('replace', {
  doc:
    'Replaces every occurrence of text or of a regular expression, which always has the modifier `m`. ' +
    'For a regular expression, `$1` and `$name` in the replacement stand for groups, and `$$` for a dollar sign.',
  params: [string('pattern'), string('replacement'), useRegex],
  example: ["'Ada King'.replace('/(\\w+) (\\w+)/', '$2, $1')", 'King, Ada'],
  run: (self, text, replacement, mayBeRegex, vm) => {
    const pattern = guarded(vm, self, mayBeRegex ? multilinePatternOf(vm, text) : undefined);
    if (pattern === undefined) return text === '' ? self : rejoin(self.split(text).join(replacement));
    let expand: ReturnType<typeof expander> | undefined;
    return replaceEach(self, pattern, (match) => (expand ??= expander(replacement, pattern))(match));
  },
});

stringMethods.define('replace_with', {
  doc: 'Replaces each match with what the function gives for the match, its groups, its named groups, its index and the string.',
  params: [string('pattern'), func('callback')],
  example: ["'a1 b2'.replace_with('/[a-z]/', @(letter) => letter.upper())", 'A1 B2'],
  run: (self, text, callback, vm) => {
    const pattern = guarded(vm, self, patternOf(vm, text));
    if (pattern === undefined) throw new Fault('ValueError', 'replace_with() requires a valid regex');
    if (vm.callbacks !== undefined) return converse(vm, callback, replaceInDialogue(self, pattern));
    return replaceEach(self, pattern, (match) => asReplacement(vm.call(callback, ...detailsOf(self, pattern, match))));
  },
});

stringMethods.define('split', {
  doc: 'The pieces between occurrences of text or of a regular expression. An empty separator gives the characters.',
  params: [string('separator'), useRegex],
  example: ["'a, b;c'.split('/[,;] ?/')", '[a, b, c]'],
  run: (self, separator, mayBeRegex, vm) => {
    const pattern = guarded(vm, self, mayBeRegex ? patternOf(vm, separator) : undefined);
    if (pattern === undefined) return splitText(self, separator);
    const pieces: string[] = [];
    let start = 0;
    pattern.each(self, 0, ({ 0: found, index }) => {
      if (found === '') return;
      pieces.push(self.slice(start, index));
      start = index + found.length;
    });
    pieces.push(self.slice(start));
    return pieces;
  },
});
