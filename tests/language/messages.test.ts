// The wording of errors is behaviour.

import { describe, expect, test } from '@jest/globals';
import { failure, output } from '../support/evaluate';

test.each([
  ['var', '1:4', 'expected the name of a variable'],
  ['echo (1', '1:8', "expected ')'"],
  ['echo [1 2]', '1:9', "expected ',' or ']' in the list"],
  ['def f( {', '1:8', "expected a parameter name, ',' or ')'"],
  ['f(1,)', '1:5', 'expected an expression'],
  ['a ? b', '1:6', "expected ':' and the value for a false condition"],
  ['using 1 { when 1, }', '1:19', 'expected a value'],
  ['for x of y {}', '1:7', "expected 'in'"],
  ['iter var i = 0 i < 3 {}', '1:16', "expected ';' before the condition of the loop"],
  ["echo 1\necho 'abc", '2:6', 'unterminated string'],
  ['/* a /* b */', '1:1', 'unterminated block comment'],
  ['}', '1:1', "there is no '{' for this '}' to close"],
  ['return 1', '1:1', 'cannot return from top-level code'],
  ['while true @{ break }', '1:15', "'break' can only be used in a loop"],
  ['self.x', '1:1', "cannot use keyword 'self' outside of a class"],
  ['1 = 2', '1:3', 'invalid assignment target'],
  ['def f() { var a; var a }', '1:22', "'a' is already declared in this scope"],
  ["echo '😀' ‘", '1:10', 'unexpected curly quote (U+2018)'],
  ['echo\u00a01', '1:5', 'unexpected no-break space (U+00A0)'],
])('%s is refused at %s: %s', (code, place, message) => {
  const error = failure(code);
  expect([error.type, `${error.line}:${error.column}`, error.message]).toEqual(['SyntaxError', place, message]);
});

test.each([
  ['function f() {}', "a function is declared with 'def'"],
  ['let x = 1', "a variable is declared with 'var'"],
  ['if x {} elif y {}', "write 'else if'"],
  ['x && y', "write 'and'"],
  ['1e3', 'an exponent needs a fraction and a sign, as in 1.0e+3'],
  ['// note', "a comment starts with '#'"],
  ['a\n  .b()', "to continue a line, put '.' at its end"],
  ['class A { def f() {} }', "a method needs no 'def'"],
  ['var class = 1', "'class' is a keyword"],
  ['import maht', 'did you mean math?'],
  ['[].apend(1)', 'did you mean append()?'],
  ['var total = 1; echo totl', 'did you mean total?'],
  ['def f(width) { return widht }; f(1)', 'did you mean width?'],
  ['import math; math.sqr(2)', 'did you mean sqrt()?'],
  ['{name: 1}.nmae', 'did you mean name?'],
  ['echo null', 'did you mean nil?'],
  ['math.PI', "did you forget 'import math'?"],
  ["'a' < 'b'", 'strings are ordered by a.compare(b)'],
])('%s gets the hint: %s', (code, hint) => {
  const error = failure(code);
  expect(error.hint).toBe(hint);
  expect(error.message).not.toContain(hint);
});

test("a report has C Blade's first line and trace, then the source with a caret", () => {
  expect(failure("def add(items) {\n\t'漢'; items.apend(1)\n}\nadd([])").format()).toBe(
    [
      'Unhandled PropertyError: List has no method apend()',
      '  StackTrace:',
      '    <script>:2 -> add()',
      '    <script>:4 -> @.script()',
      "  2 | \t'漢'; items.apend(1)",
      '    | \t            ^^^^^ did you mean append()?',
      '',
    ].join('\n'),
  );
});

describe('a report folds repeated frames', () => {
  const framesOf = (code: string) =>
    failure(code)
      .format({ brief: true })
      .trimEnd()
      .split('\n')
      .slice(2)
      .map((line) => line.trim());

  test('of a cycle of functions, but not in the stacktrace that programs read', () => {
    const code = 'def a() { b() }\ndef b() { a() }\na()';
    expect(framesOf(code)).toEqual([
      '<script>:1 -> a()',
      '<script>:2 -> b()',
      '... 99997 more calls like those above',
      '<script>:3 -> @.script()',
    ]);
    expect(failure(code).stacktrace.split('\n')).toHaveLength(513);
    expect(output('def f() { f() }\ncatch { f() } as e\necho e.stacktrace.lines().length()')).toBe('513');
  });

  test('that take turns in no fixed order', () => {
    expect(framesOf('def f(n) {\nif n % 7 == 3 or n % 5 == 0 f(n + 1)\nelse f(n + 1)\n}\nf(0)').length).toBeLessThan(
      15,
    );
  });

  test('but not a few, nor the frames on either side', () => {
    const down = (depth: number) => `def f(n) {\nif n == 0 raise Exception('x')\nf(n - 1)\n}\nf(${depth})`;
    expect(framesOf(down(10))).toHaveLength(12);
    expect(framesOf(down(11))).toEqual([
      '<script>:2 -> f()',
      '<script>:3 -> f()',
      '... 10 more calls like those above',
      '<script>:5 -> @.script()',
    ]);
  });
});
