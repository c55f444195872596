import { describe, expect, test } from '@jest/globals';
import fs from 'node:fs';
import path from 'node:path';
import { SourceError } from '../../src/lexer/source';
import { parse } from '../../src/parser/parse';
import { CannotFormat } from '../../src/tools/format/format';
import { haveSameComments, isSameTree } from '../../src/tools/format/sameness';
import { ROOT } from '../support/command';
import { expectFaithfulFormatting, formatted, parses } from '../support/formatting';

/** Without a second text, the first must stay as it is. */
function cases(title: string, rows: [string, string?][]) {
  test.each(rows.map(([text, expected = text]) => [text, expected]))(`${title}: %j`, (text, expected) => {
    expect(expectFaithfulFormatting(text)).toBe(`${expected}\n`);
  });
}

/** Names of 30 and of 45 characters. */
const [A, B, C] = ['a', 'b', 'c'].map((letter) => letter.repeat(30));
const [X, Y, Z] = ['x', 'y', 'z'].map((letter) => letter.repeat(45));

cases('spacing', [
  ['x=a+b*-c  ;', 'x = a + b * -c'],
  ['x~=1;x ++;x . y [ 0 ]>>>=2', 'x ~= 1\nx++\nx.y[0] >>>= 2'],
  ['x = - - a + + + b - ( - c ) + ! ! d', 'x = - -a + + +b - (-c) + !!d'],
  ['x = [ 0 .. n , 0..n-1 , 0..(n-1), ]', 'x = [0..n, 0 .. n - 1, 0..(n - 1)]'],
  ['x = a[ 1,2 ][ , 2][1 , ][ , ]', 'x = a[1, 2][,2][1,][,]'],
  ["x = { a:1 , 'b' :2, (c):3, d, }", "x = {a: 1, 'b': 2, (c): 3, d}"],
  ['x = [@ (a,...)=>a, @ {}, @=>1, @(){return}]', 'x = [@(a, ...) => a, @{}, @ => 1, @() { return }]'],
  ['x = a?b:c', 'x = a ? b : c'],
  ['x = [0xFF, 0b01, 1.50, "a", ((1))]'],
  ['import  .. a . b  as c;import d{*};import e{f,g}', 'import ..a.b as c\nimport d { * }\nimport e { f, g }'],
  ['iter;;{}iter var i=0,j;i<j;i++,j-- f()', 'iter ;; {}\niter var i = 0, j; i < j; i++, j-- f()'],
  ['for k,v in(d)assert k,v', 'for k, v in (d) assert k, v'],
]);

cases('strings', [
  [`echo '\${ a+b }  \${f( "x" )}'`, `echo '\${a + b}  \${f("x")}'`],
  ["echo '${ a+b /* c */ } ${ a # d\n} ${ a+\nb } ${ @{a;b} }'"],
  ["if a {\n\tf('one  \n\n\n\ttwo')\n}", "if a {\n  f('one  \n\n\n\ttwo')\n}"],
]);

cases('statements', [
  ['\n\na\n\n\n\nb\n\n', 'a\n\nb'],
  ['def f(a)\n{\n\n\ta; b\n\n}', 'def f(a) {\n  a\n  b\n}'],
  ['if a { b }\nif a b\nif a\n  b\ncatch { a } as e\ndo { a } while b'],
  ['if a { b }\nelse\nif c {} else { d }', 'if a {\n  b\n} else if c {\n} else {\n  d\n}'],
  ['if a b; else c', 'if a b\nelse c'],
  ['do a; while b', 'do a\nwhile b'],
  ['while a { if b { c } }', 'while a {\n  if b { c }\n}'],
  ['catch { a } as e { b }', 'catch {\n  a\n} as e {\n  b\n}'],
  [
    'class A<B{static var x=1;def +{return 1}@iter(k){parent.f(k)}}class C>list{\n}',
    'class A < B {\n  static var x = 1\n  def + { return 1 }\n  @iter(k) { parent.f(k) }\n}\nclass C > list {}',
  ],
  [
    'using a{when 1,2 b;when 3 c;d;when 4 when 5{e;f}default g}',
    'using a {\n  when 1, 2 b\n  when 3\n    c\n    d\n  when 4\n  when 5 {\n    e\n    f\n  }\n  default g\n}',
  ],
]);

cases('line breaks that have a meaning', [
  ['def f() {\n  return\n  1\n}'],
  ['a; (b); [c]; -d', 'a\n(b)\n[c]\n-d'],
  ['while a\n  -b'],
  ['{}\n{\n}'],
  ['{a: 1,\nb: 2}', '{a: 1,\n  b: 2,\n}'],
  [`{a: ${X}, b: ${Y}, c: ${Z}}`],
  ['catch {} as e; {\n}', 'catch {} as e;\n{\n}'],
]);

cases('line breaks that C Blade refuses', [
  ['x = a[\n0\n]', 'x = a[0]'],
  [`def f(${X}, ${Y}, ${Z}, ...) {}`, `def f(${X}, ${Y},\n    ${Z}, ...) {}`],
]);

cases("the author's lines", [
  ['x = [1, 2,\n3, 4,\n\n\n5]', 'x = [\n  1, 2,\n  3, 4,\n\n  5,\n]'],
  ['f(a,\nb)', 'f(\n  a,\n  b\n)'],
  ['f(a\n)', 'f(a)'],
  ['f(@{\n  a\n}, [\n  b,\n]).g({\n  c,\n})'],
  ['x = {a, f: @{\nb\n}}', 'x = {\n  a,\n  f: @{\n    b\n  },\n}'],
  ['f(a +\nb, c)', 'f(\n  a +\n    b,\n  c\n)'],
  ['if a and\n    b {\n  c\n}'],
  ['x = a.\n  b(@{\n    c\n  }).\n  d'],
  ['x = a ?\nb : c', 'x = a ?\n  b :\n  c'],
  ['x =\n  a +\n  b'],
  ['x =\n[\n1]', 'x = [\n  1,\n]'],
  ['x = (\n  a and\n  b\n)'],
  ['var a, b,\n    c = 1'],
]);

cases('long lines', [
  [`x = '${'é'.repeat(90)}' + y`],
  [`f('${'漢'.repeat(48)}', y)`, `f(\n  '${'漢'.repeat(48)}',\n  y\n)`],
  [`function(${A}, ${B}, ${C})`, `function(\n  ${A}, ${B}, ${C}\n)`],
  [`f(${X}, ${Y}, ${Z})`, `f(\n  ${X},\n  ${Y},\n  ${Z}\n)`],
  [`f(${X}, {${Y}, ${Z}})`, `f(${X}, {\n  ${Y},\n  ${Z},\n})`],
  [`f(${X}, @(a) { g(${Y}) })`, `f(${X}, @(a) {\n  g(${Y})\n})`],
  [`f(${X}, ${Y}, [abc])`, `f(\n  ${X},\n  ${Y},\n  [abc]\n)`],
  [`x = [${'1000, '.repeat(20)}]`, `x = [\n ${' 1000,'.repeat(16)}\n ${' 1000,'.repeat(4)}\n]`],
  [`x = ${X} + ${Y} - ${Z}`, `x = ${X} + ${Y} -\n  ${Z}`],
  [`${X} and ${Y} or c + 1`, `${X} and ${Y} or\n  c + 1`],
  [`if ${X} or ${Y} or c d`, `if ${X} or\n    ${Y} or\n    c\n  d`],
  [`if ${X} echo ${Y} + 1`, `if ${X}\n  echo ${Y} + 1`],
  [`if ${X} { echo ${Y} }`, `if ${X} {\n  echo ${Y}\n}`],
  [`x = a ? ${X} : b ? ${Y} : c`, `x = a ? ${X} :\n  b ? ${Y} :\n  c`],
  [`a.f(${A}).g(${B}).h(${C})`, `a.f(${A}).\n  g(${B}).\n  h(${C})`],
  [`f(a).b = '${X}${Y}${Z}'`],
]);

cases('comments', [
  ['#!/usr/bin/env blade  \n\n\n#a\n   # b\nc', '#!/usr/bin/env blade\n\n#a\n# b\nc'],
  ['a   # one\nlonger # two\n\nb  # three', 'a      # one\nlonger # two\n\nb # three'],
  [`a # ${X}\nf(${Y}, ${A}) # b`],
  ['f(a /* b */, /* c */ d)\nf(/* e */)\ndef g() { /* h */ }'],
  ['x = [a # b\n, c # d\n# e\n]', 'x = [\n  a, # b\n  c, # d\n  # e\n]'],
  ['x = a + # b\n  # c\n  d'],
  ['if a { # b\n  c\n\n  # d\n} # e\nelse {\n  # f\n}'],
  ['if a {\n  b\n# c\n} else {\n  d\n}'],
  ['class A {\n\t/**\n\t\t* a  \n  *   b\n*/\n\tvar c\n}', 'class A {\n  /**\n   * a\n   *   b\n   */\n  var c\n}'],
  ['if a {\n      /* b\n\n\n         c */\n}', 'if a {\n  /* b\n\n\n     c */\n}'],
  ['if a {\n  /*\nb\n  */\n}'],
  ['def f() {\n  return /* a\n  b */ 1\n}'],
]);

test('a text without code stays without', () => {
  expect(['', ' \n\n', ';;'].map(formatted)).toEqual(['', '', '']);
});

test('a text that does not parse gives its syntax error', () => {
  expect(() => formatted('f(')).toThrow(SourceError);
  expect(() => formatted('f(')).not.toThrow(CannotFormat);
});

test('the last check notices another meaning, and another comment', () => {
  const isSame = (one: string, other: string) =>
    isSameTree(parse({ file: '', text: one }), parse({ file: '', text: other }));
  expect(isSame('a+(b)', '\na + b')).toBe(true);
  expect([isSame('a\n-b', 'a -b'), isSame("'a '", "'a'"), isSame('a; b', 'a'), isSame('a[1,]', 'a[,1]')]).not.toContain(
    true,
  );
  expect(haveSameComments('/* a \n  b */', '/* a\nb */')).toBe(true);
  expect([haveSameComments('# a\n# b', '# a # b'), haveSameComments('# a  b', '# a b')]).not.toContain(true);
});

test('every program of ours keeps its bytecode and its comments', () => {
  const texts = ['bench', 'tests/conformance']
    .flatMap((folder) =>
      fs
        .readdirSync(path.join(ROOT, folder), { recursive: true, encoding: 'utf8' })
        .map((name) => path.join(ROOT, folder, name)),
    )
    .filter((file) => file.endsWith('.b'))
    .map((file) => fs.readFileSync(file, 'utf8'))
    .filter(parses);
  expect(texts.length).toBeGreaterThan(500);
  for (const text of texts) expectFaithfulFormatting(text);
});

describe('size', () => {
  test('50,000 lines', () => {
    expect(formatted('a=1\n'.repeat(50_000))).toBe('a = 1\n'.repeat(50_000));
  });

  test('a sum of 10,000 terms', () => {
    const lines = formatted(`${'a+'.repeat(9999)}a`).split('\n');
    expect(lines.slice(0, 2)).toEqual(['a + '.repeat(25).trim(), `  ${'a + '.repeat(24).trim()}`]);
    expect(lines.slice(416)).toEqual([`  ${'a + '.repeat(14)}a`, '']);
  });

  test.each([
    ['{\n', '}'],
    ['f(a, ', ')'],
    ['[', ']'],
    ['(a + ', ')'],
    ["'${", "}'"],
  ])('%j as deep as the parser goes', (open, close) => {
    expectFaithfulFormatting(`${open.repeat(199)}a${close.repeat(199)}`);
  });

  test('what would fill the heap is refused', () => {
    expect(() => formatted(' '.repeat(16_000_001))).toThrow('it is too large');
  });
});
