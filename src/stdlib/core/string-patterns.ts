// The methods of strings that take a regular expression.

import { bool, func, number, string, whole } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import { Dict } from '../../vm/values/dict';
import { offsetOfChar } from '../../vm/values/text';
import type { Vm } from '../../vm/vm';
import { multilinePatternOf, patternOf, type Pattern } from './regex';
import type { Match } from './regex/tree';
import { replaceByCalling, replaceMatches, replaceText } from './replacing';
import { splitText, stringMethods } from './string';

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

function resultOf(pattern: Pattern, match: Match): Dict {
  const shape = pattern.shapeOf(takenCount(match));
  return new Dict(
    shape,
    shape.keys.map((key) => pattern.group(match, key)),
  );
}

/** A list for each group. The matches themselves are not kept, which spares the collector most of its work. */
function allResultsOf(pattern: Pattern, text: string, offset: number): Dict | false {
  const found = pattern.groupCount === 0 && offset === 0 ? pattern.allTexts(text) : undefined;
  if (found !== undefined) return found.length > 0 && new Dict(pattern.shapeOf(1), [found]);
  const { keys } = pattern.shapeOf(pattern.groupCount + 1);
  const columns = keys.map((): string[] => []);
  let count = 0;
  pattern.each(text, offset, (match) => {
    count = Math.max(count, takenCount(match));
    for (let column = 0; column < keys.length; column++) columns[column].push(pattern.group(match, keys[column]));
  });
  return count > 0 && new Dict(pattern.shapeOf(count), columns.toSpliced(count, pattern.groupCount + 1 - count));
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
    return match !== null && resultOf(pattern, match);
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
    return allResultsOf(pattern, self, startOffset(self, index));
  },
});

stringMethods.define('replace', {
  doc:
    'Replaces every occurrence of text or of a regular expression, which always has the modifier `m`. ' +
    'For a regular expression, `$1` and `$name` in the replacement stand for groups, and `$$` for a dollar sign.',
  params: [string('pattern'), string('replacement'), useRegex],
  gives: 'string',
  example: ["'Ada King'.replace('/(\\w+) (\\w+)/', '$2, $1')", 'King, Ada'],
  run: (self, text, replacement, mayBeRegex, vm) => {
    const pattern = guarded(vm, self, mayBeRegex ? multilinePatternOf(vm, text) : undefined);
    return pattern === undefined ? replaceText(self, text, replacement) : replaceMatches(self, pattern, replacement);
  },
});

stringMethods.define('replace_with', {
  doc: 'Replaces each match with what the function gives for the match, its groups, its named groups, its index and the string.',
  params: [string('pattern'), func('callback')],
  gives: 'string',
  example: ["'a1 b2'.replace_with('/[a-z]/', @(letter) => letter.upper())", 'A1 B2'],
  run: (self, text, callback, vm) => {
    const pattern = guarded(vm, self, patternOf(vm, text));
    if (pattern === undefined) throw new Fault('ValueError', 'replace_with() requires a valid regex');
    return replaceByCalling(vm, self, pattern, callback);
  },
});

stringMethods.define('split', {
  doc: 'The pieces between occurrences of text or of a regular expression. An empty separator gives the characters.',
  params: [string('separator'), useRegex],
  gives: 'list',
  example: ["'a, b;c'.split('/[,;] ?/')", '[a, b, c]'],
  run: (self, separator, mayBeRegex, vm) => {
    const pattern = guarded(vm, self, mayBeRegex ? patternOf(vm, separator) : undefined);
    if (pattern === undefined) return splitText(self, separator);
    const expression = pattern.groupCount === 0 ? pattern.expressionForAll(self) : undefined;
    if (expression !== undefined) return self.split(expression);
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
