// Each bet that the translator makes, lost after the code has been translated.

import { expect, test } from '@jest/globals';
import { outputOfBothTiers } from '../support/evaluate';

test.each([
  [
    'a built-in function is hidden',
    "def f() { return abs(-1) }\necho f()\ndef abs(_) { return 'mine' }\necho f()",
    '1\nmine',
  ],
  [
    'a built-in method is replaced',
    "def f() { return [1].length() }\necho f()\nclass X > list { static length() { return 'mine' } }\necho f()",
    '1\nmine',
  ],
  [
    "a module's member, and then the module, is replaced",
    "import math\ndef f() { return math.sqrt(4) }\necho f()\nmath['sqrt'] = @(x) => 'mine'\necho f()\nmath = {sqrt: @(x) => x}\necho f()",
    '2\nmine\n4',
  ],
  [
    'a native function gets a wrong argument',
    "def f(x) { return max(1, 2, x) }\necho f(3)\ncatch { f('a') } as e\necho e.message",
    '3\nmax() expects argument 3 as number, string given',
  ],
  [
    'a method is replaced by an extension',
    'class A { m() { return 1 } }\ndef f(a) { return a.m() }\necho f(A())\nclass X > A { static m() { return 2 } }\necho f(A())',
    '1\n2',
  ],
  [
    'a field hides a method',
    'class A { m() { return 1 } }\ndef f(a) { return a.m() }\nvar a = A()\necho f(a)\na.m = @ => 2\necho [f(a), f(A())]',
    '1\n[2, 1]',
  ],
  [
    'an operator is defined later',
    "def f(a) { return a + 1 }\necho f(1)\nclass A { def + { return 'mine' } }\necho [f(A()), f(A())]",
    '2\n[mine, mine]',
  ],
  [
    'an operator gives nothing',
    'class A { def + {} }\ndef f(a) { return a + 1 }\necho [f(A()), f(A()), f(2)]',
    '[nil, nil, 3]',
  ],
  [
    'one site meets a dictionary, an instance, a class and a module',
    'import math\nclass A { var PI = 1; static var PI = 2 }\ndef f(x) { return x.PI }\necho [{a: 0, PI: 0}, {PI: 4}, A(), A, math].map(f).map(int)',
    '[0, 4, 1, 2, 3]',
  ],
  [
    'a dictionary changes while it is walked',
    "var d = {a: 1, b: 2, c: 3}\nfor k, v in d { print(k); if k == 'a' { d.remove('b'); d.z = 1 } }",
    'acz',
  ],
  [
    'a record has other keys than the literal beside it',
    'def f(p) { return p.y }\nvar moved = {x: 1, y: 2}\nmoved.remove("x")\necho [{x: 1, y: 2}, {y: 3, x: 4}, moved].map(f)\ncatch { f({x: 1}) } as e\necho e.type',
    '[2, 3, 2]\nPropertyError',
  ],
  [
    'a running total is not a number',
    "def f(total, step) { for i in 0..2 { for j in 0..2 total += step }\nreturn total }\necho [f(0.5, 1), f('1', 1), f([], [0]), f(true, 1)]",
    '[4.5, 11111, [0, 0, 0, 0], 5]',
  ],
  [
    'a held function is replaced, by a method too',
    `class A { m() { return 'method' } }
     def f(o) { catch { return o.m() } as e { return e.type } }
     var a = A(), d = {m: @ => 'entry'}
     a.m = @ => 'field'
     echo [a, a, A(), d, d, {m: nil}, {m: A().m}].map(f)
     class X > dict { static m() { return 'extension' } }
     echo f(d)`,
    '[field, field, method, entry, entry, TypeError, method]\nextension',
  ],
  [
    'a loop is too large, but the one inside it is not',
    `def f(x) {
       for i in 0..3 {
         ${'x = x % 7 + 1\n'.repeat(3000)}
         catch { for j in 0..5 { if j == i continue; if j == 3 raise Exception('out'); x += 100 } }
         for j in 0..2 if i == 2 return [x, j]
       }
     }
     echo f(0)`,
    '[206, 0]',
  ],
  [
    'an index from the end meets a short list, or no list',
    "def f(x) { catch { return x[-2] } as e { return e.type } }\necho [[1, 2, 3], [1], 'abc', bytes([4, 5]), {-2: 'key'}, nil].map(f)",
    '[2, RangeError, b, 4, key, TypeError]',
  ],
  [
    'a function in a private field is called from outside',
    "class A { var _f = @(x) => x }\necho A()._f('called')",
    'called',
  ],
])('%s', (_, code, printed) => {
  expect(outputOfBothTiers(code)).toBe(printed);
});
