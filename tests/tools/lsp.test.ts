import { beforeAll, describe, expect, test } from '@jest/globals';
import fs from 'node:fs';
import path from 'node:path';
import { startEditor } from '../support/language-client';

const SHAPES = `# Plane figures.

/**
 * The area of a circle.
 * @param radius in metres
 */
def area(radius) { return 3 * radius * radius }

var _count = 0

# Has a name.
class Shape {
  var name = ''
  var _id = 0
  static var made = 0
  Shape(name) { self.name = name }
  # In words.
  describe(tone) { return self.name }
}

class Circle < Shape {
  describe(tone) { return 'a ' + parent.describe(tone) }
}
`;

const FILES = {
  'shapes.b': SHAPES,
  'report.b': "import .shapes { area, Circle }\necho [area(1), Circle('c').describe()]\n",
  'deep/index.b': 'import ..shapes { * }\r\ndef twice(r) { return 2 * area(r) }\r\n',
  '.blade/libs/vendor.b': 'def offered() {}\n',
};

let editor;
beforeAll(async () => (editor = await startEditor(FILES)));

describe('diagnostics', () => {
  const after = (text, name) => (editor.type(text, name), editor.diagnostics(name));

  test("has the linter's findings, and takes them back", async () => {
    expect(await after('import os\necho totl\nvar total = 1\necho total')).toMatchObject([
      { code: 'unused', severity: 2, tags: [1], message: "the module 'os' is never used" },
      { code: 'undefined', severity: 1, message: "'totl' is undefined; did you mean total?" },
    ]);
    expect(await after('echo 1')).toEqual([]);
  });

  test.each(['\n', '\r\n', '\r'])('counts UTF-16 units, with lines that end in %j', async (end) => {
    const [{ range }] = await after(`# é${end}echo '😀😀' + nope${end}`);
    expect(range).toEqual({ start: { line: 1, character: 14 }, end: { line: 1, character: 18 } });
  });

  test('has every syntax error, and no guesses', async () => {
    const found = await after("var a = 1 +\ndef f() {\n  echo (1\n  var x = 'text\n  echo 'b'\n}\necho missing $\n");
    expect(found.map(({ range, message }) => `${range.start.line + 1} ${message}`)).toEqual([
      '2 expected an expression',
      '4 unterminated string; it starts here',
      '7 unexpected character (U+0024)',
    ]);
  });

  test('follows edits of a range', async () => {
    const { textDocument } = editor.type("echo '😀' + aa\nvar b", 'ranges.b');
    const range = { start: { line: 0, character: 12 }, end: { line: 0, character: 14 } };
    const change = { textDocument: { ...textDocument, version: 2 }, contentChanges: [{ range, text: 'cc' }] };
    await editor.connection.sendNotification('textDocument/didChange', change);
    await editor.diagnostics('ranges.b', ([first]) => first.message === "'cc' is undefined");
    const cleared = editor.diagnostics('ranges.b', (found) => found.length === 0);
    await editor.close('ranges.b');
    expect(await cleared).toEqual([]);
  });

  test('takes an unsaved module for the file, until it is closed', async () => {
    expect(await after('import .shapes\necho shapes.area(1)')).toEqual([]);
    editor.type('def surface(r) {}', 'shapes.b');
    const [{ message }] = await editor.diagnostics('main.b', (found) => found.length > 0);
    expect(message).toBe("module shapes does not define 'area'");
    await editor.close('shapes.b');
    expect(await editor.diagnostics('main.b', (found) => found.length === 0)).toEqual([]);
  });

  test('serves a document that is no file', async () => {
    expect(await after('echo nope', 'untitled:Untitled-1')).toMatchObject([{ code: 'undefined' }]);
  });

  test('runs nothing', async () => {
    const mark = path.join(editor.folder, 'ran');
    fs.writeFileSync(path.join(editor.folder, 'acts.b'), `var made = file(${JSON.stringify(mark)}, 'w').write('x')`);
    await editor.ask('completion', 'import .acts\nacts.made.‸');
    await editor.diagnostics();
    expect(fs.existsSync(mark)).toBe(false);
  });
});

describe('completion', () => {
  const labels = async (text) => (await editor.ask('completion', text)).map(({ label }) => label);

  test.each([
    ['def f(first) {\n  var second\n  ‸\n  var third\n}', ['first', 'second', 'f', 'print', 'while'], ['third']],
    ['def f(first) {}\nfor item in [] {}\n‸', ['f', 'Exception'], ['first', 'item']],
    ['import os\nos.‸', ['cwd', 'exec'], ['print', 'while']],
    ['import os\ndef f() {\n  if os.cw‸\n  var x = 1\n}', ['cwd'], ['f']],
    ['import os\ndef f() {\n  print(1, [os.‸\n\ndef g() {}', ['cwd'], ['g']],
    ["import os\necho 'in ${os.‸}'", ['cwd'], ['print']],
    ['import os\nos.‸\nos.cwd()', ['exec'], ['append']],
    ["import os\necho 'open\nos.‸\necho 'a b'", ['exec'], ['append']],
    ['import http.status\nstatus.‸', ['NOT_FOUND'], ['get']],
    ['import .shapes\nshapes.‸', ['area', 'Shape'], ['_count']],
    ['import .shapes { * }\nar‸', ['area', 'Circle'], ['_count', 'shapes']],
    ['import .shapes { area, ‸ }', ['Circle'], ['print']],
    ['import json { ‸', ['encode'], ['print']],
    ['import ‸', ['json', 'vendor'], ['print']],
    ['import .‸', ['shapes', 'deep'], ['json']],
    ['import markdown.‸', ['helpers'], ['json']],
    ["import .shapes\nvar c = shapes.Circle('c')\nc.‸", ['describe', 'name'], ['_id', 'made', 'Shape']],
    ['import .shapes { Shape }\nShape.‸', ['made'], ['describe']],
    [
      'import .shapes { Shape }\nclass A < Shape {\n  f() {\n    self.own = 1\n    self.‸\n  }\n}',
      ['_id', 'own', 'f'],
      [],
    ],
    ['import .shapes { Shape }\nclass A < Shape {\n  f() {\n    parent.‸\n  }\n}', ['describe'], ['f']],
    ['class A { f() {} }\ndef make() { return A() }\nmake().‸', ['f'], ['append']],
    ["var text = 'a'\ntext.in‸", ['index_of', 'upper'], ['append']],
    ["'a,b'.upper().split(',').‸", ['append'], ['upper']],
    ["file('a').‸", ['read'], ['append']],
    ['import http\nvar server = http.server(80)\nserver.‸', ['handle', 'listen'], ['append']],
    ['class More > string { static shout() {} }\n"".‸', ['shout', 'upper'], []],
    ['var config = {db: {host: 1}}\nconfig.db.‸', ['host', 'keys'], ['db']],
    ['catch {} as error { error.‸ }', ['message'], ['append']],
    ['class A { own() {} }\ndef f(unknown) { unknown.‸ }', ['own', 'append', 'upper'], ['print']],
  ])('in %j', async (text, present, absent) => {
    const offered = await labels(text);
    expect(offered).toEqual(expect.arrayContaining(present));
    expect(offered.filter((label) => absent.includes(label))).toEqual([]);
  });

  test.each(['# os.‸', '/* a\n b‸ */', "echo 'a.‸'", "echo 'a.‸", 'echo 1.‸', 'var na‸'])(
    'nothing in %j',
    async (text) => {
      expect(await labels(text)).toEqual([]);
    },
  );

  test('gives the documentation of an item', async () => {
    const item = (await editor.ask('completion', 'import .shapes\nshapes.‸')).find(({ label }) => label === 'area');
    expect(await editor.connection.sendRequest('completionItem/resolve', item)).toMatchObject({
      kind: 3,
      detail: 'def area(radius)',
      documentation: { value: 'The area of a circle.\n- _@param_ radius in metres' },
    });
  });
});

test.each([
  ['def f(a, b) {}\nf(‸', 'f(a, b)', 'a'],
  ['def f(a, b) {}\nf([1, 2], (3 + ‸', 'f(a, b)', 'b'],
  ['def f(a, b) {}\nf({x: 1, y: ‸})', 'f(a, b)', 'a'],
  ['def f(a, ...) {}\nf(1, 2, 3, ‸)', 'f(a, ...)', '...'],
  ["import .shapes\nshapes.Circle(‸\necho 'next'", 'Circle(name)', 'name'],
  ["'7'.lpad(3, ‸)", "lpad(width: number, fill: char = ' ')", "fill: char = ' '"],
  ['def f(text) { text.lpad(‸) }', "lpad(width: number, fill: char = ' ')", 'width: number'],
  ['class A { A(x) {} }\nclass B < A { B() { parent(‸) } }', 'A(x)', 'x'],
  ['def f(a) {}\nf(1)‸', undefined, undefined],
  ['def f(a) {}\nf(@() { ‸ })', undefined, undefined],
])('signature help in %j', async (text, label, active) => {
  const help = await editor.ask('signatureHelp', text);
  const signature = help?.signatures[0];
  expect([signature?.label, signature?.label.slice(...signature.parameters[help.activeParameter].label)]).toEqual([
    label,
    active,
  ]);
});

test.each([
  ['import .shapes { area }\nar‸ea(1)', '```blade\ndef area(radius)\n```\n\nThe area of a circle.'],
  ['import .sha‸pes', '```blade\nmodule shapes.b\n```\n\nPlane figures.'],
  ["import .shapes\nshapes.Shape('').desc‸ribe()", '```blade\nShape.describe(tone)\n```\n\nIn words.'],
  ['var a = 1 # of a\n# The limit.\nvar MAX = 0x10\nMA‸X', '```blade\nvar MAX = 0x10\n```\n\nThe limit.'],
  ['var items = []\nit‸ems', 'var items: list'],
  ['[].app‸end(1)', 'list.append('],
  ['import os\nos.ex‸ec', 'Needs the permission process.'],
  ["'7'.lp‸ad(", "```blade\n'7'.lpad(3, '0')\n# 007\n```"],
  ['def f(x) { x.len‸gth() }', 'string.length()'],
])('hover in %j', async (text, shown) => {
  expect((await editor.ask('hover', text)).contents.value).toContain(shown);
});

test('a comment that stands apart documents nothing', async () => {
  expect((await editor.ask('hover', '# Far.\n\ndef f‸() {}')).contents.value).toBe('```blade\ndef f()\n```');
});

test.each([
  ['var x = 1\ndef f(x) { return ‸x }', ['main.b:2:7 x']],
  ['import .deep\ndeep.ar‸ea(', ['shapes.b:7:5 area']],
  ['import .deep { twice }\n‸twice', ['deep/index.b:2:5 twice']],
  ['import .shapes as s\n‸s.area', ['shapes.b:1:1']],
  ['import vendor\nvendor.off‸ered', ['.blade/libs/vendor.b:1:5 offered']],
  ['import .shapes\ndef f(x) { x.desc‸ribe() }', ['shapes.b:18:3 describe', 'shapes.b:22:3 describe']],
  ['pri‸nt(1)', []],
])('definition in %j', async (text, places) => {
  expect((await editor.ask('definition', text)).map(editor.show)).toEqual(places);
});

test('references are found in files that are not open', async () => {
  const find = async (text, includeDeclaration) =>
    (await editor.ask('references', text, { context: { includeDeclaration } })).map(editor.show).sort();
  const text = 'import .shapes\nshapes.ar‸ea(1)\ndef f(area) { return area }';
  expect(await find(text, false)).toEqual(['deep/index.b:2:27 area', 'main.b:2:8 area', 'report.b:2:7 area']);
  expect(await find(text, true)).toEqual(expect.arrayContaining(['shapes.b:7:5 area', 'report.b:1:18 area']));
  expect(await editor.ask('documentHighlight', text.replace('‸', '').replace('f(a', 'f(‸a'))).toHaveLength(2);
});

describe('rename', () => {
  const renamed = async (text, newName) => editor.applied(await editor.ask('rename', text, { newName }));

  test.each([
    [
      "def f(ci‸ty) { return [{city}, '${city}', {city: 1}.city] }",
      "def f(z) { return [{city: z}, '${z}', {city: 1}.city] }",
    ],
    ['var ‸a = 1\ndef f(a) { return a }\na++', 'var z = 1\ndef f(a) { return a }\nz++'],
    ['class ‸A { A() {} }\nclass B < A {}\nA()', 'class z { z() {} }\nclass B < z {}\nz()'],
    ['import os\n‸os.cwd()', 'import os as z\nz.cwd()'],
    [
      'class A { f() { self.‸own = 1 } }\ndef g(a) { return a.own }',
      'class A { f() { self.z = 1 } }\ndef g(a) { return a.z }',
    ],
  ])('%j', async (text, result) => {
    expect(await renamed(text, 'z')).toEqual({ 'main.b': result });
  });

  test('across files', async () => {
    expect(await renamed('import .deep\ndeep.ar‸ea(1)', 'surface')).toEqual({
      'main.b': 'import .deep\ndeep.surface(1)',
      'shapes.b': SHAPES.replace('def area', 'def surface'),
      'report.b': FILES['report.b'].replaceAll('area', 'surface'),
      'deep/index.b': FILES['deep/index.b'].replace('area', 'surface'),
    });
  });

  test('a method, with those that override it', async () => {
    const files = await renamed("import .shapes\nshapes.Circle('').desc‸ribe()", 'tell');
    expect(files['shapes.b']).toBe(SHAPES.replaceAll('describe', 'tell'));
    expect(files['report.b']).toContain('.tell()');
  });

  test.each([
    ['var ‸a', 'if', "'if' is not a name that Blade allows"],
    ['var ‸a', '1 x', 'not a name'],
    ['pri‸nt(1)', 'z', "'print' belongs to a library"],
    ['import vendor\nvendor.off‸ered()', 'z', "'offered' belongs to a library"],
    ['class A { f() { return se‸lf } }', 'z', "'self' belongs to the language"],
    ['echo ‸1', 'z', 'there is nothing here'],
    ['var ‸a\ndef f(b) { return a + b }', 'b', "'b' is in use already, at main.b:2"],
    ['def f(‸a) { print(a) }', 'print', "'print' is in use already"],
    ['import .shapes\nshapes.ar‸ea', 'twice', "'twice' is in use already, at index.b:2"],
    ['import .shapes\nshapes.ar‸ea', '_area', 'would be private'],
    ['class A { ‸f() {} }\nclass B < A { g() {} }', 'g', "B has a member 'g' already"],
    ['class A { ‸length() {} }\ndef f(x) { x.length() }', 'z', "cannot tell whether 'length' at main.b:2"],
    ['class ‸A { f() {} }', 'f', 'would become its constructor'],
    ['import .shapes as area\n‸area(1)', 'z', 'the module is called by this name'],
    ['var ‸a\na +', 'z', 'mend the syntax error at main.b:2 first'],
  ])('refuses %j to %j', async (text, newName, reason) => {
    await expect(renamed(text, newName)).rejects.toThrow(reason);
  });
});

test.each([
  ['echo 1\nif a{\nb( 1,2 )\n}', 'echo 1\nif a {\n  b(1, 2)\n}\n'],
  ["echo '😀'+1\r\n\r\n\r\necho 2\r\n", "echo '😀' + 1\r\n\r\necho 2\r\n"],
  ['echo 1+2\n'.repeat(600), 'echo 1 + 2\n'.repeat(600)],
  ['echo 1+(', 'echo 1+('],
])('formatting %#', async (text, result) => {
  const edits = await editor.ask('formatting', text, { options: { tabSize: 8, insertSpaces: false } });
  expect(editor.applied({ changes: { [editor.uriOf('main.b')]: edits } })).toEqual({ 'main.b': result });
});

test('symbols', async () => {
  const names = (symbols) =>
    symbols.map(({ name, children }) => (children?.length ? { [name]: names(children) } : name));
  const text =
    'var a, b\nclass A {\n  var x\n  A() {}\n}\ndef outer() {\n  var c = (\n  def inner() {}\n\ndef last() {}\ndef';
  expect(names(await editor.ask('documentSymbol', text))).toEqual([
    'a',
    'b',
    { A: ['x', 'A'] },
    { outer: ['inner'] },
    'last',
  ]);
  const found = await editor.connection.sendRequest('workspace/symbol', { query: 'DSCR' });
  expect(found.map(({ containerName, location }) => `${containerName} ${editor.show(location)}`)).toEqual([
    'Shape shapes.b:18:3 describe',
    'Circle shapes.b:22:3 describe',
  ]);
});

test('it takes the flags that editors add, has logged no failure, and ends when it is told to', async () => {
  const other = await startEditor({}, ['--stdio', `--clientProcessId=${process.pid}`]);
  expect(
    await other.connection.sendRequest('textDocument/documentSymbol', { textDocument: { uri: other.uriOf('no.b') } }),
  ).toBeNull();
  expect([editor.logged, await other.stop()]).toEqual([[], 0]);
});
