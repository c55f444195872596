// Habits from other languages. In habits.txt, each short program is followed by its hint.

import { describe, expect, test } from '@jest/globals';
import fs from 'node:fs';
import path from 'node:path';
import { Blade } from '../../src';
import { SYNTAX_HABITS } from '../../src/lexer/habits';
import { isKeyword } from '../../src/lexer/tokens';
import { library } from '../../src/library';
import { hintForMethod, hintForModuleMember, hintForName } from '../../src/vm/hints';
import { FAILURES, MISREADINGS } from '../../src/vm/hints/failures';
import { METHODS, METHODS_OF_ALL } from '../../src/vm/hints/methods';
import { MODULE_MEMBERS, MODULES } from '../../src/vm/hints/modules';
import { LONE_WORDS, NAMES } from '../../src/vm/hints/names';
import { PERMISSIONS } from '../../src/vm/host';
import { failure, output } from '../support/evaluate';
import { scratch } from '../support/scratch';

const sections = fs
  .readFileSync(path.join(__dirname, 'habits.txt'), 'utf8')
  .split(/^== /m)
  .slice(1)
  .map((section) => {
    const [title, ...cases] = section.trimEnd().split('\n\n');
    return [title, cases.map((text) => text.split('\n➜ '))] as const;
  });

describe.each(sections)('%s', (_, cases) => {
  test.each(cases)('%j', (program, hint) => {
    expect(failure(program).hint ?? '(none)').toBe(hint);
  });
});

describe('the code that a hint recommends runs', () => {
  const folder = scratch({ 'helper.b': 'var name = 1', 'lib/helper.b': '', 'data.json': '[1]' });
  const PLACEHOLDERS = `
    import set as sets
    catch { raise Exception('message') } as error
    class SomeClass { var name }
    var list = [3, 1, 2], dict = {key: 1}, other = {b: 2}, text = '12', data = bytes([104]), set = sets.set([1])
    var item = 1, key = 'key', name = 'name', value = {name: 1}, object = SomeClass(), condition = true
    var a = 1, b = 2, x = 2.5, y = 2, n = 3, index = 0, from = 0, to = 1, width = 4, seconds = 0, f = @(a, b) => a
    var path = root + '/data.json', folder = root + '/folder'
  `;
  /** How the few pieces end that are meant to end the program. */
  const ENDING = /^(raise |if error raise |import os; os\.exit)/;

  const piecesOf = (hints: Iterable<string>, imports = '') =>
    [...hints].flatMap((hint) => Array.from(hint.matchAll(/`([^`]*)`/g), ([, code]) => imports + code));
  const pieces = new Set([
    ...piecesOf([...SYNTAX_HABITS, ...FAILURES, ...MISREADINGS].map(([, hint]) => hint)),
    ...[NAMES, LONE_WORDS, MODULES, METHODS_OF_ALL, ...METHODS.values()].flatMap((rows) => piecesOf(rows.values())),
    ...[...MODULE_MEMBERS].flatMap(([module, rows]) => piecesOf(rows.values(), `import ${module}\n`)),
  ]);

  function run(code: string) {
    fs.writeFileSync(path.join(folder, 'data.json'), '[1]');
    fs.mkdirSync(path.join(folder, 'folder'), { recursive: true });
    fs.writeFileSync(path.join(folder, 'main.b'), `${PLACEHOLDERS}\n${code}`);
    const blade = new Blade({ allow: PERMISSIONS, stdin: 'typed\n', stdout: () => {}, stderr: () => {} });
    try {
      blade.set('root', folder);
      blade.execute(blade.compileFile(path.join(folder, 'main.b')));
    } finally {
      blade.close();
    }
  }

  // A piece with $1 in it is made of the user's own words, and habits.txt shows it.
  test.each([...pieces].filter((piece) => !/\$\d/.test(piece) && !isKeyword(piece)))('%j', (piece) => {
    const code = piece
      .replace('while true { ... }', 'while true { break }')
      .replaceAll('{ ... }', '{}')
      .replace(/^__args__$/, '@(...) { return __args__ }()');
    if (ENDING.test(piece)) expect(() => run(code)).toThrow(/^message$|status 0/);
    else expect(() => run(code)).not.toThrow();
  });
});

test.each([
  ['var l = [2]; l.insert(1, 0); echo l', '[1, 2]'],
  ['echo [3, 1, 2].isort(@(a, b) => a > b)', '[1, 2, 3]'],
  ['echo [1, [2, 3]].reduce(@(all, x) => all + (is_list(x) ? x : [x]), [])', '[1, 2, 3]'],
  ['echo [1, 3, 2].reduce(@(a, b) => max(a, b))', '3'],
  ["echo ' a  b '.trim().split('/\\s+/')", '[a, b]'],
  ["echo ''.join('abc'.to_list().reverse())", 'cba'],
  ["echo int(to_number('12.7'))", '12'],
  ['echo to_list((0..5).step(2))', '[0, 2, 4]'],
  ['import convert; echo convert.format_number(1.5, 2)', '1.50'],
])('the recommended %s does what the habit did', (code, printed) => {
  expect(output(code)).toBe(printed);
});

test('no habit is a name that Blade has, whose hint could never be given', () => {
  const shadowed = (names: Iterable<string>, has: (name: string) => boolean) => [...names].filter(has);
  expect(shadowed(NAMES.keys(), (name) => library.globals.members.has(name.replace('()', '')))).toEqual([]);
  expect(shadowed(MODULES.keys(), (name) => library.moduleNames.includes(name))).toEqual([]);
  for (const type of ['string', 'list', 'dict', 'bytes', 'range', 'file'] as const) {
    const habits = METHODS.get(type === 'dict' ? 'dictionary' : type)!;
    expect(shadowed(habits.keys(), (name) => library.methodsOf(type).has(name))).toEqual([]);
  }
  for (const [module, habits] of MODULE_MEMBERS) {
    expect(shadowed(habits.keys(), (name) => library.module(module)!.members.has(name))).toEqual([]);
  }
});

test('a tool gets the same hints without a VM', () => {
  expect(hintForName('len', [])).toContain('list.length()');
  expect(hintForName('len', [], { line: { before: 'echo ', after: ' + 1' } })).toBeUndefined();
  expect(hintForName('totl', ['total'])).toBe('did you mean total?');
  expect(hintForName('os', [], { moduleNames: ['os'] })).toBe("did you forget 'import os'?");
  expect(hintForMethod('dict', 'has', ['keys'])).toBe('write dict.contains(key)');
  expect(hintForMethod('list', 'apend', ['append'])).toBe('did you mean append()?');
  expect(hintForModuleMember('json', 'loads', ['decode'])).toBe('write json.decode(text)');
  expect(hintForModuleMember('shapes', 'aera', ['area'])).toBe('did you mean area?');
});

test('a caught error has no hint in its message', () => {
  expect(output('catch { [].push(1) } as e\necho [e.type, e.message]')).toBe(
    '[PropertyError, List has no method push()]',
  );
});

test('a habit is found at the end of a huge line, and after a huge file', () => {
  expect(failure(`var a = [${'1, '.repeat(50_000)}] && 1`).hint).toBe("write 'and'");
  expect(failure(`${"echo 'a' # note\n".repeat(5000)}let a = 1`).hint).toBe("a variable is declared with 'var'");
});
