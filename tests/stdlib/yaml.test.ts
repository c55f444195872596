import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import fs from 'node:fs';
import path from 'node:path';
import { complaint, evaluate, output } from '../support/evaluate';
import { scratch } from '../support/scratch';

const run = (code: string, variables = {}) => evaluate(`import yaml\n${code}`, variables, { allow: ['files'] });
const refusal = (text: string) => run('catch { yaml.parse(text) } as error\nerror.message', { text });

test.each([
  ['', null],
  ['\ufeffa: 1\r\nb: |\r\n  c\r\n', { a: 1, b: 'c\n' }],
  ['[no, on, ~, 0x1f, 0o17, 1e3, 2024-01-02, "1"]', ['no', 'on', null, 31, 15, 1000, '2024-01-02', '1']],
  ['[9007199254740992, 9007199254740993]', [2 ** 53, '9007199254740993']],
  ['a: &a {x: 1, y: 2}\nb: {y: 3, <<: *a}', { a: { x: 1, y: 2 }, b: { x: 1, y: 3 } }],
  ['[!!set {a}, !!omap [a: 1], !!timestamp 2024-01-02, !!str 1]', [{ a: null }, [{ a: 1 }], '2024-01-02', '1']],
  ['1\n---\n2', 1],
])('parse(%j)', (text, value) => {
  expect(run('yaml.parse(text)', { text })).toEqual(value);
});

test('keys keep their order and their types', () => {
  expect(run("yaml.parse('{b: 0, 2: 0, 1: 0, true: 0, __proto__: 0}').keys()")).toEqual(['b', 2, 1, true, '__proto__']);
});

test('an escaped emoji is one character', () => {
  expect(run('yaml.parse(text)[0].length()', { text: '["\\U0001F600"]' })).toBe(1);
});

test('an unknown tag is ignored only on request', () => {
  const text = 'a: !Ref b\nc: !Join [1, !Map {d: 2}]';
  expect(refusal(text)).toMatch('line 1, column 4: unknown tag !Ref; pass true for ignore_tags');
  expect(run('yaml.parse(text, true)', { text })).toEqual({ a: 'b', c: [1, { d: 2 }] });
});

test.each([
  ['a:\n\tb: 1', 'line 2, column 1: tab characters must not be used in indentation'],
  ['a: 1\nb: *c', 'line 2, column 4: *c has no anchor before it'],
  ['a: &a [*a]', 'line 1, column 8: *a is inside its own anchor'],
  ['a: 1\nb: {{ c }}', 'line 2, column 5: a key must be a string, a number or a boolean; put it in quotes'],
  ['a: 1\nb:\n  c: 2\n  : 3', 'line 3, column 6: a key must be a string, a number or a boolean; put it in quotes'],
  ['['.repeat(100_000), 'line 1, column 500: the data is nested more than 500 levels deep'],
])('a fault has its place: %#', (text, message) => {
  expect(refusal(text)).toBe(message);
});

test.each([
  ['a:\n\u00a0\u00a0b: 1', 'line 2, column 1: this is a no-break space'],
  ['a:\u00a01\nb: 2', 'line 1, column 3: this is a no-break space'],
  ['a: 1\nb:\u00a02', 'line 2, column 3: this is a no-break space'],
  ['```yaml\na: 1\n```\n', "line 1, column 1: this is Markdown's fence"],
  ['a: 1\rb: 2\na: 3', 'line 3, column 1: duplicated mapping key'],
])('what comes of pasting is named: %j', (text, message) => {
  expect(refusal(text)).toMatch(message);
});

test('a no-break space or a fence in a value is kept', () => {
  const text = 'a: 5\u00a0km\nb: \u00a0\nc: |\n  ```\n  \u00a0d';
  expect(run('yaml.parse(text)', { text })).toEqual({ a: '5\u00a0km', b: '\u00a0', c: '```\n\u00a0d\n' });
});

test('the error has the line in its fields', () => {
  const code =
    "catch { yaml.parse('a: 1\\na: 2') } as e\n[instance_of(e, yaml.YamlError), e.line, e.column, e.context]";
  expect(run(code)).toEqual([true, 2, 1, 'a: 2']);
});

const levels = (first: string, next: (alias: string) => string) =>
  [`a0: &a0 ${first}`, ...Array.from({ length: 40 }, (_, n) => `a${n + 1}: &a${n + 1} ${next(`*a${n}`)}`)].join('\n');

test.each([
  ['lists', levels('x', (alias) => `[${alias}, ${alias}, ${alias}]`)],
  ['merges', levels('{x: 1}', (alias) => `{<<: ${alias}, y: {<<: ${alias}}}`)],
  ['a long string', `- &a ${'x'.repeat(100_000)}\n${'- *a\n'.repeat(1000)}`],
])('aliases that multiply %s are refused', (_, text) => {
  expect(refusal(text)).toMatch(/^line \d+, column \d+: \*a\d* makes the aliases repeat more than 1000000 values$/);
});

test('thousands of ordinary merges are not', () => {
  const text = `- &base {a: 1, b: 2, c: 3}\n${'- {<<: *base}\n'.repeat(5000)}`;
  expect(run('yaml.parse(text)[5000]', { text })).toEqual({ a: 1, b: 2, c: 3 });
});

test.each([
  ['[{a: 1, b: []}, nil]', '- a: 1\n  b: []\n- null\n'],
  ["['no', '12:30', '1', '', 0.1 + 0.2, 1 / 0]", "- 'no'\n- '12:30'\n- '1'\n- ''\n- 0.30000000000000004\n- .inf\n"],
  ["{a: {1: 'b\\nc'}}, 4", 'a:\n    1: |-\n        b\n        c\n'],
  ['bytes([1, 255])', '!!binary Af8=\n'],
  ['[shared, shared]', '- &ref_0\n  - 1\n- *ref_0\n'],
  ['Point()', 'x: 1\n'],
])('dump(%s)', (args, text) => {
  expect(run(`var shared = [1]\nclass Point { @to_json() { return {x: 1} } }\nyaml.dump(${args})`)).toBe(text);
});

test.each([
  ['var a = []; a.append(a)', 'the data is nested more than 500 levels deep, or contains itself'],
  ['var a = [print]', 'a value of type function cannot be written as YAML'],
  ['var a = bytes([255]).to_string()', 'a string that is not UTF-8 cannot be written'],
  ["var a = 'x' * 1000001", 'more than 1000000 characters cannot be written'],
])('%s cannot be dumped', (code, message) => {
  expect(complaint(`import yaml; ${code}; yaml.dump(a)`)).toMatch(new RegExp(`^YamlError: .*${message}`));
});

test('what is dumped parses as it was, up to the limits', () => {
  const roundTrips = (value: unknown) => run('yaml.parse(yaml.dump(value)) == value', { value }) === true;
  fc.assert(fc.property(fc.jsonValue({ stringUnit: 'grapheme' }), roundTrips));
  expect(
    run("['é', 'a\\n', 'a#'].every(@(s) { s *= 1000000 / s.length(); return yaml.parse(yaml.dump(s)) == s })"),
  ).toBe(true);
  expect(run('yaml.parse(yaml.dump(bytes(1000000))) == bytes(1000000)')).toBe(true);
});

test('files', () => {
  const folder = scratch({
    'wide.yaml': Buffer.from('\ufeffa: é\r\n---\r\nb', 'utf16le'),
    'old.yaml': Buffer.from('a: 1\nb: é', 'latin1'),
  });
  const [wide, old] = ['wide.yaml', 'old.yaml'].map((name) => path.join(folder, name));
  expect(run('yaml.load_file(wide)', { wide })).toEqual([{ a: 'é' }, 'b']);
  expect(() => run('yaml.load_file(old)', { old })).toThrow(`${old}, line 2, column 4: this is not text in UTF-8`);
  run('yaml.dump_file(wide, yaml.load_file(wide))\ncatch { yaml.dump_file(wide, print) }', { wide });
  expect(fs.readFileSync(wide, 'utf8')).toBe('---\na: é\n---\nb\n');
});

test('only files need a permission', () => {
  expect(output("import yaml; echo yaml.parse('[a]')", { allow: [] })).toBe('[a]');
  expect(complaint("import yaml; yaml.dump_file('a', 1)", { allow: [] })).toMatch("needs the 'files' permission");
});
