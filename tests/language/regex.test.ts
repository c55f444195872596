// Patterns mean what they mean in PCRE, also where JavaScript's own would differ or refuse.

import { expect, test } from '@jest/globals';
import { complaint, evaluate } from '../support/evaluate';

test.each([
  ['/a$/', 'a\n', ['a']],
  ['/a$/D', 'a\n', false],
  ['/\\Aa\\z/', 'a', ['a']],
  ['/a.b/', 'a\rb', ['a\rb']],
  ['/^b/m', 'a\rb', false],
  ['/\\s/', '\u00a0', false],
  ['/[[:upper:]]+/', 'abCD', ['CD']],
  ['/[]a]+/', ']a', [']a']],
  ['/a b # note\n c/x', 'abc', ['abc']],
  ['/a(?i)b/', 'aB', ['aB']],
  ['/a(?i)b/', 'AB', false],
  ['/a++a/', 'aaa', false],
  ['/(?>a|ab)c/', 'abc', false],
  ['/a+/U', 'aaa', ['a']],
  ['/b/A', 'ab', false],
  ['/\\Q.*\\E/', 'a.*', ['.*']],
  ['/a\\Kb/', 'ab', ['b']],
  ['/\\x{1F600}./', '😀😁', ['😀😁']],
  ['/\\((?:[^()]|(?R))*\\)/', 'x(a(b))y', ['(a(b))']],
  ['/(a)?(?(1)b|c)/', 'c', ['c']],
  ['/(?:(a)|b)+/', 'ab', ['ab', 'a']],
  ['/(a)?\\1b/', 'b', false],
  ['~/\\d{2}~', 'a/123', ['/12']],
])('%s on %j', (pattern, subject, groups) => {
  expect(evaluate('var found = subject.match(pattern); found and found.values()', { pattern, subject })).toEqual(
    groups,
  );
});

test.each(['/(/', '/a)/', '/[a/', '/*a/', '/[z-a]/', '/\\9/'])('%s is refused with a reason', (pattern) => {
  expect(complaint(`'a'.match('${pattern.replace('\\', '\\\\')}')`)).toMatch(
    /^(?!.*internal)\w+: .*(missing|unmatched|quantifier|range|group|subpattern)/,
  );
});
