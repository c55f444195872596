// Patterns mean what they mean in PCRE, also where JavaScript's own would differ or refuse.

import { describe, expect, test } from '@jest/globals';
import { complaint, evaluate } from '../support/evaluate';

function expectGroups(pattern, subject, groups) {
  const found = evaluate('var found = subject.match(pattern); found and found.values()', { pattern, subject });
  expect(found).toEqual(groups);
}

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
  ['/[\\g]/', 'g', ['g']],
  ['/a{,2}/', 'a{,2}', ['a{,2}']],
  ['/(?|(a)|(b))\\1/', 'bb', ['bb', 'b']],
  ['/(?n)(a)(?<x>b)/', 'ab', ['ab', 'b', 'b']],
  ['/(?xx)[a b]+/', 'a b', ['a']],
  ['/(*CRLF)^b$/m', 'a\r\nb\r\n', ['b']],
  ['/(*NOTEMPTY)a*/', 'baa', ['aa']],
  ['/(?(VERSION>=10.4)new|old)/', 'old new', ['new']],
  ['/\\B/u', 'a😀b', false],
  ['/(?<=\\Ka)b/', 'ab', ['b']],
])('%s on %j', expectGroups);

describe('verbs', () => {
  test.each([
    ['/"[^"]*"(*SKIP)(*F)|\\w+/', '"quoted" bare', ['bare']],
    ['/\\d+(*COMMIT)px/', '12em 3px', false],
    ['/\\d+(*PRUNE)\\d/', '123', false],
    ['/(?:x+(*THEN)xy|x+)/', 'xxy', ['xx']],
    ['/x(*MARK:here)x+(*SKIP:here)y|x/', 'xxx', ['x']],
    ['/(k(*ACCEPT)ey)=/', 'key', ['k', 'k']],
    ['/^(?1)$(?(DEFINE)(x(*ACCEPT)|xy))/', 'xy', false],
    ['/(?!x(*COMMIT)y)\\w+/', 'xz', ['xz']],
  ])('%s on %j', expectGroups);
});

describe('assertions and conditions', () => {
  test.each([
    ['/(*plb:\\$)\\d+(*negative_lookahead:\\d|%)/', '$15% $20', ['20']],
    ['/(*atomic:x+)x/', 'xxx', false],
    ['/(*napla:.*(\\d))\\w\\1/', 'a1 b2', ['a1', '1']],
    ['/<(?:\\w|(?R))*(?(R)\\]|>)/', '<a<b]>', ['<a<b]>']],
    ['/(?<tag>x(?(R&tag)!))(?&tag)/', 'xx xx!', ['xx!', 'x', 'x']],
    ['/(?(?<=-)\\d|[a-z])/', '1-2', ['2']],
  ])('%s on %j', expectGroups);
});

describe('Unicode', () => {
  test.each([
    ['/\\X/u', 'e\u0301\u0323x', ['e\u0301\u0323']],
    ['/\\X/u', '🇳🇬🇬🇭', ['🇳🇬']],
    ['/\\X/u', '👩\u200d🚀!', ['👩\u200d🚀']],
    ['/\\X/u', '\u1112\u1161\u11ab\u1100', ['\u1112\u1161\u11ab']],
    ['/[[:alpha:]]+/u', '1żółć', ['żółć']],
    ['/[[:alpha:]]+/', 'żab', ['ab']],
    ['/[[:^digit:]]/u', '٣x', ['x']],
    ['/\\p{ GREEK }+\\p{sc=Cyrl}\\p{l&}/u', 'αβжQ', ['αβжQ']],
    ['/\\p{Hiragana}/u', 'ー', ['ー']],
    ['/\\p{script:Hiragana}/u', 'ー', false],
    ['/\\p{bidi class = R}+/u', 'ab אב', ['אב']],
    ['/\\p{Lu}/iu', 'a', false],
    ['/k/iu', '\u212a', ['\u212a']],
    ['/k/i', '\u212a', false],
    ['/(σ)\\1/iu', 'σς', ['σς', 'σ']],
    ['/^(*sr:\\w+)$/u', 'bank', ['bank']],
    ['/^(*sr:\\w+)$/u', 'b\u0430nk', false],
    ['/(*script_run:\\d+)/u', '12٣', ['12']],
  ])('%s on %j', expectGroups);
});

test('an empty match is followed by a longer one at the same place', () => {
  expect(evaluate("'ab'.matches('/\\\\w??/')[0]")).toEqual(['', 'a', '', 'b', '']);
});

describe('a pattern that can match a text in countless ways', () => {
  test.each([
    '/^(x+)+$/',
    '/^(x|xx)*$/',
    '/(x*)*[yz]/',
    '/^(\\w+\\s?)+$/u',
    '/(?=(x+)+[yz])/',
    '/((x{1,5}){1,5}){1,5}[yz]/',
    '/x*x*x*x*x*x*[yz]/',
    `/${'(x|x)'.repeat(40)}[yz]/`,
  ])('%s gives its answer', (pattern) => expectGroups(pattern, `${'x'.repeat(2000)}!`, false));

  test('still finds a late match', () => expectGroups('/(?:x+)+y|!/', `${'x'.repeat(2000)}!`, ['!']));

  test('raises if a reference hides the answer', () => {
    expect(complaint("('x' * 60).match('/(x+)+\\\\1[yz]/')")).toMatch(/^ValueError: .*match limit exceeded/);
  });
});

test('endless recursion raises', () => {
  expect(complaint("'x'.match('/((?1))x/')")).toMatch(/^ValueError: .*recurses for ever/);
});

test.each(['/(/', '/a)/', '/[a/', '/*a/', '/[z-a]/', '/\\9/'])('%s is refused with a reason', (pattern) => {
  expect(complaint(`'a'.match('${pattern.replace('\\', '\\\\')}')`)).toMatch(
    /^(?!.*internal)\w+: .*(missing|unmatched|quantifier|range|group|subpattern)/,
  );
});
