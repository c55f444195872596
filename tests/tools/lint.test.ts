import { describe, expect, test } from '@jest/globals';
import path from 'node:path';
import { Blade } from '../../src/embed/node';
import { Program } from '../../src/tools/analysis/program';
import { Workspace } from '../../src/tools/analysis/workspace';
import { Linter } from '../../src/tools/lint/linter';
import { blade, ROOT } from '../support/command';
import { scratch } from '../support/scratch';

const folder = scratch({
  'geo.b':
    'import math\nimport .deep { * }\nvar _secret = 1\ndef area(r) { return math.PI * r }\ndef geo() { return 1 }',
  'deep/index.b': 'def far(x) { return x }',
  'broken.b': 'def (',
  'extends.b': 'class More > list { static second() { return self[1] } }',
  'sets.b': "import reflect\nreflect.set_global(1, 'given')",
  '.blade/libs/json.b': 'def own() { return 1 }',
});
const MAIN = path.join(folder, 'main.b');

/** Each finding as `severity rule marked-text`. */
function lint(text: string) {
  const program = new Program(new Workspace());
  const file = program.workspace.add({ file: MAIN, text });
  program.reachedFrom([file]);
  return new Linter(program)
    .lint(file)
    .map(({ severity, rule, span }) => `${severity} ${rule} ${text.slice(span.start, span.end)}`);
}

function run(text: string) {
  const instance = new Blade({ allow: ['files', 'env'], stdout: () => undefined });
  Blade.engineOf(instance).adoptScript(MAIN, MAIN);
  instance.run(text, { file: MAIN });
}

describe('an error is one that the program raises too', () => {
  test.each([
    ['echo totl', 'undefined totl'],
    ['total = 1', 'undefined total'],
    ['print = 1', 'undefined print'],
    ['if true { var _a = 1 }\necho _a', 'undefined _a'],
    ['iter var i = 0; i < 1; i++ {}\necho i', 'undefined i'],
    ['def f() {\n  var g = @() => _late\n  var _late = 1\n  g()\n}\nf()', 'undefined _late'],
    ['f()\ndef f() {}', 'undefined f'],
    ['var a = a + 1', 'undefined a'],
    ['class A < Missing {}', 'undefined Missing'],
    ['import .geo { * }\necho _secret', 'undefined _secret'],
    ['import .geo { area }\necho [area, geo]', 'undefined geo'],
    ['import jsno as _j', 'import jsno'],
    ['import .nothing as _n', 'import .nothing'],
    ['import os\nos.cdw()', 'member cdw'],
    ['import os { cdw }\ncdw()', 'member cdw'],
    ['import json\njson.encode(1)', 'member encode'],
    ['import .geo\necho geo._secret', 'member _secret'],
    ['import .geo\necho geo.math.TAU', 'member TAU'],
    ['import .geo\ngeo.area = 1', 'member area'],
    ['import .geo as g\ng()', 'member g'],
    ['var items = []\nitems.push(1)', 'member push'],
    ["var words = 'a b'.split(' ')\nwords.size()", 'member size'],
    ["('a' + 1).size()", 'member size'],
    ['class A { _f() {} }\nA()._f()', 'member _f'],
    ['abs()', 'arguments abs'],
    ["'a'.upper(1)", 'arguments upper'],
    ["abs('1' + 1, 2)", 'arguments abs'],
    ["'a'.lpad('x')", "arguments 'x'"],
    ['import base64\nbase64.decode()', 'arguments decode'],
    ['def f(a, ...) {}\nf()', 'arguments f'],
    ['class A {}\nA(1)', 'arguments A'],
    ['def f() {}\nvar x = f()\necho x', 'type f'],
    ["raise 'no'", "type 'no'"],
    ["echo 'a' < 'b'", 'type <'],
    ['var items = []\nitems()', 'type items'],
    ['def f() { break }', 'syntax break'],
  ])('%j', (text, finding) => {
    expect(lint(text)).toEqual([`error ${finding}`]);
    expect(() => run(text)).toThrow();
  });
});

test.each([
  ['def f() { var a = 1 }', 'unused a'],
  ['def f() {\n  var a = 0\n  a++\n}', 'unused a'],
  ['def f() { def g() { g() } }', 'unused g'],
  ['import os', 'unused os'],
  ['import .geo { area }\necho 1', 'unused area'],
  ['var spare = 1\necho 2', 'unused spare'],
  ['import _os', 'import _os'],
  ['def f() {\n  return\n  1 + 2\n}', 'unreachable 1 + 2'],
  ['def f(a) {\n  if a return 1\n  else raise Exception()\n  f()\n  f()\n}', 'unreachable f()\n  f()'],
  ['while true { for a in [] { break } }\nprint()', 'unreachable print()'],
  ['def f(a) {}\nf(1, 2, 3)', 'arguments 2, 3'],
  ['def add(a, b) { return a + b }\nadd(1)', 'arguments add'],
  ['import .geo\ngeo.far(1, 2)', 'arguments 2'],
  ['class A { A(a) {} }\nclass B < A {}\nB(1, 2)', 'arguments 2'],
  ['import os\nos.cwd(1)', 'arguments 1'],
  ['class A {\n  var name\n  f() { return self.nmae }\n}', 'member nmae'],
  ['import set\nset.Set().ad(1)', 'member ad'],
  ['var n = -1\nif n echo 1', 'trap n'],
  ['var n = 3\nwhile n { n-- }', 'trap n'],
  ['def f(items) { return !items.length() }', 'trap items.length()'],
  ['def f(a) { if a > 1 and a % 2 return }', 'trap a % 2'],
  ['def f(a, b) { return a - b or 1 }', 'trap a - b'],
  ['def f(a) { if a = nil return a }', 'trap a = nil'],
  ['echo 2 * 3 ** 2', 'trap **'],
  ['echo -2 ** 2', 'trap **'],
  ['def f(a) { return 0 < a < 9 }', 'trap <'],
  ["def f(a) { return a >= 'a' }", 'type >='],
  ["echo 'blade'[-2,]", 'trap -2'],
  ['echo [].length', 'trap length'],
  ['def f(a, b) {\n  a\n  + b\n}', 'trap b'],
  ['def f(a) { a == 1 }', 'trap =='],
  ['echo {a: 1, a: 2}', 'trap a'],
  ['class A { f() {} f() {} }', 'trap f'],
])('warns of %j', (text, finding) => {
  expect(lint(text)).toEqual([`warning ${finding}`]);
});

describe('what runs and means what it says is passed', () => {
  test.each([
    'def f() { return g() }\ndef g() { return __file__ + __root__ }\nf()',
    'def f() { import os }\nf()\nos.cwd()',
    'catch { raise Exception() } as error\necho error.type',
    'if true { catch {} as error }\necho error',
    'var before = abs(-1)\ndef abs(a, b) { return before }\nabs(1, 2)',
    'for n in 0..2 {\n  if n > 0 echo error\n  catch {} as error\n}',
    'import .geo\necho [geo(), geo.far(1), geo.math.PI]',
    'import .geo { * }\necho far(area(1))',
    'import json\njson.own()',
    'import .extends\necho [1, 2].second()',
    'import .sets\necho given',
    "var value = []\nvalue = 'text'\nvalue.upper()",
    'var table = {f: @() => 1}\ntable.f()',
    'class A {}\nvar a = A()\na.added = 1\necho a.added',
    'class A { f() { return self.g() } }\nclass B < A { g() { return 1 } }\nB().f()',
    'class A { static make() { return self.other() } static other() {} }\nA.make()',
    "def greet(name, mark) { return mark ? name + mark : name }\ngreet('a')",
    'def f(a, b) {\n  if !b b = 1\n  return a + b\n}\nf(1)',
    'def f(unused, ...) { for turn in __args__ {} }\nf(1)',
    'def f() {}\ndef g() {\n  var empty = f()\n  return empty\n}\ng()',
    'while true { catch { break } }\necho 1',
    "if 'blade'.index_of('b') echo (2 * 3) ** 2",
    "var found\nif found = 'a'.upper() echo found",
    "echo '7'.rpad(3, '😀')",
    'var offered = 1\ndef also() {}',
  ])('%j', (text) => {
    expect(lint(text)).toEqual([]);
    run(text);
  });
});

test('a module that does not parse may have any name', () => {
  expect(lint('import .broken { * }\nimport .broken\necho [a, broken.b]')).toEqual([]);
});

test('a file with tests has their globals', () => {
  const text = "import qi\nqi.it('a')\ndescribe('b', @{ expect(hash).not().to_be(1).to_bee(1) })";
  expect(lint(text)).toEqual(['warning member to_bee']);
  expect(lint('echo expect')).toEqual(['error undefined expect']);
});

test('comments name the globals of a host, and silence a line', () => {
  expect(lint('# lint-globals rate, total\necho rate + total + other')).toEqual(['error undefined other']);
  expect(lint('echo a # lint-ignore\n# lint-ignore trap, undefined\necho b\necho c # lint-ignore trap')).toEqual([
    'error undefined c',
  ]);
  expect(lint("echo ['# lint-ignore', a]")).toEqual(['error undefined a']);
});

test('long and deep programs', () => {
  expect(lint(`var a = 1\necho ${'a + '.repeat(20_000)}b`)).toEqual(['error undefined b']);
  const chain = Array.from({ length: 5000 }, (_, n) => `var _${n + 1} = _${n}`).join('\n');
  expect(lint(`var _0 = []\n${chain}\n_5000.length()`)).toEqual([]);
  expect(lint('('.repeat(5000))).toEqual(['error syntax (']);
});

describe('the command', () => {
  test('follows imports, and names each place', async () => {
    const cwd = scratch({
      'main.b': 'import .lib\nimport pack\nlib.run(pack)',
      'lib.b': 'def run(items) {\n  echo itmes\n}',
      '.blade/libs/pack.b': 'echo theirs',
    });
    expect(await blade(['--lint', 'main.b'], { cwd })).toEqual({
      stdout:
        "lib.b:2:8: error: 'itmes' is undefined [undefined]\n  2 |   echo itmes\n    |        ^^^^^ did you mean items?\n1 error and 0 warnings in 2 files\n",
      stderr: '',
      status: 1,
    });
  });

  test('reports a cycle of imports', async () => {
    const cwd = scratch({ 'a.b': 'import .b { * }', 'b.b': 'import .a { * }' });
    expect((await blade(['--lint', '.'], { cwd })).stdout).toContain(
      'a.b:1:8: error: cyclic import: a.b -> b.b -> a.b',
    );
  });

  test('reads standard input, and files as editors save them', async () => {
    const cwd = scratch({ 'wide.b': Buffer.from("\ufeffecho 'é'\r\necho nope\r\n", 'utf16le') });
    const { stdout } = await blade(['--lint', '-', 'wide.b'], { cwd, stdin: 'import .wide\necho wide.a' });
    expect(stdout.match(/^\S+: error/gm)).toEqual(['<stdin>:2:11: error', 'wide.b:2:6: error']);
  });

  test.each([
    [['nothing.b'], 'blade: nothing.b: No such file or directory\n'],
    [['.'], 'blade: there is no Blade file in .\n'],
  ])('refuses %j', async (operands, stderr) => {
    expect(await blade(['--lint', ...operands], { cwd: scratch() })).toEqual({ stdout: '', stderr, status: 1 });
  });

  test('refuses more code than there is memory for', async () => {
    const env = { NODE_OPTIONS: '--max-old-space-size=100' };
    const { stderr, status } = await blade(['--lint', 'big.b'], {
      cwd: scratch({ 'big.b': 'a+a\n'.repeat(500_000) }),
      env,
    });
    expect([stderr, status]).toEqual(["blade: big.b: too much code to check within Node's memory\n", 1]);
  });

  test('finds nothing in the examples', async () => {
    expect(await blade(['--lint', 'examples'], { cwd: ROOT })).toEqual({ stdout: '', stderr: '', status: 0 });
  });
});
