import { describe, expect, test } from '@jest/globals';
import fs from 'node:fs';
import path from 'node:path';
import { complaint, evaluate } from '../support/evaluate';
import { scratch } from '../support/scratch';
import { IS_WINDOWS, linuxTest, slashed } from '../support/systems';

const FILES = ['a.b', 'b.txt', '.hidden/c.b', 'src/.d.b', 'src/e.b', 'src/deep/f.b', 'src/deep/g (1).txt', 'z/é.b'];
const tree = () => slashed(scratch(Object.fromEntries(FILES.map((name) => [name, name]))));

const pathsOf = (code: string, root: string) =>
  (evaluate(`import os; ${code}`, { root }) as string[]).map((found) => slashed(found).replace(`${root}/`, ''));

test('walk gives everything in order, a folder before what is in it', () => {
  expect(pathsOf("os.walk(root + '/src/')", tree())).toEqual([
    'src/.d.b',
    'src/deep',
    'src/deep/f.b',
    'src/deep/g (1).txt',
    'src/e.b',
  ]);
  expect(complaint("import os; os.walk('absent')")).toBe('Exception: No such file or directory');
});

test.each([
  ['*', ['a.b', 'b.txt', 'src', 'z']],
  ['*/', ['src', 'z']],
  ['*/*.b', ['src/e.b', 'z/é.b']],
  ['**/*.b', ['a.b', 'src/deep/f.b', 'src/e.b', 'z/é.b']],
  ['src/**', ['src/deep', 'src/deep/f.b', 'src/deep/g (1).txt', 'src/e.b']],
  ['.*/*', ['.hidden/c.b']],
  ['**/.*.b', ['src/.d.b']],
  ['?.{b,txt}', ['a.b', 'b.txt']],
  ['[!a].*', ['b.txt']],
  ['z/?.b', ['z/é.b']],
  ['src/*/* (1).txt', ['src/deep/g (1).txt']],
  ['[!a-y]*', ['z']],
  ['{z,src/deep}/*.b', ['src/deep/f.b', 'z/é.b']],
  ['*//?.b', ['src/e.b', 'z/é.b']],
  ['*/deep/../e.b', ['src/deep/../e.b']],
  ['**/**/f.b', ['src/deep/f.b']],
  ['**/', ['src', 'src/deep', 'z']],
  ['a.b', ['a.b']],
  ['absent/*', []],
  ['a.b/*', []],
])('glob %s', (pattern, found) => expect(pathsOf(`os.glob(root + '/${pattern}')`, tree())).toEqual(found));

linuxTest('a link that leads back up is listed, and not followed for ever', () => {
  const root = scratch({ 'a/b': '' });
  fs.symlinkSync('..', `${root}/a/up`);
  for (const code of ['os.walk(root)', "os.glob(root + '/**')"])
    expect(pathsOf(code, root)).toEqual(['a', 'a/b', 'a/up']);
  expect(pathsOf("os.glob(root + '/a/*/a')", root)).toEqual(['a/up/a']);
  expect(pathsOf("os.glob(root + '/*/up/**/b')", root)).toEqual(['a/up/a/b']);
  evaluate("import os; os.copy(root + '/a', root + '/c')", { root });
  expect(fs.readlinkSync(`${root}/c/up`)).toBe('..');
});

linuxTest('a sign that is escaped, or has no meaning in a pattern, stands for itself', () => {
  const root = scratch({ 'a"(b)|!+.txt': '', '*.txt': '' });
  expect(pathsOf(`os.glob(root + '/a"(b)|!+*')`, root)).toEqual(['a"(b)|!+.txt']);
  expect(pathsOf("os.glob(root + '/\\\\*.*')", root)).toEqual(['*.txt']);
});

test('braces cannot make endless patterns', () => {
  expect(complaint("import os; os.glob('{a,b/c}' * 40)")).toMatch(/^ValueError: the braces .* at most 1000 patterns/);
});

describe('copy', () => {
  test('takes a file to a path or into a folder, with what has just been written', () => {
    const code = `import os; file(root + '/a.b', 'a').puts('!')
      [os.copy(root + '/a.b', root + '/b.txt'), os.copy(root + '/a.b', root + '/z')].map(@(copy) => file(copy).read())`;
    expect(evaluate(code, { root: tree() })).toEqual(['a.b!', 'a.b!']);
  });

  test('takes all that is in a folder', () => {
    const root = tree();
    evaluate("import os; os.copy(root + '/src', root + '/z')", { root });
    expect(fs.readdirSync(`${root}/z`).sort()).toEqual(['.d.b', 'deep', 'e.b', 'é.b']);
    expect(fs.readFileSync(`${root}/z/deep/f.b`, 'utf8')).toBe('src/deep/f.b');
  });

  test.each([
    ['a.b', 'a.b', /^ValueError: cannot copy .*a\.b onto itself$/],
    ['a.b', '.', /onto itself$/],
    ['src', 'src/deep/new', /into itself$/],
    ['a.b', 'absent/a.b', /^Exception: cannot copy .*a\.b to .*absent.a\.b: No such file or directory$/],
    ['absent', 'b.txt', /No such file or directory$/],
  ])('of %s to %s raises, and loses nothing', (from, to, message) => {
    const root = tree();
    expect(complaint(`import os; os.copy('${root}/${from}', '${root}/${to}')`)).toMatch(message);
    for (const name of FILES) expect(fs.readFileSync(`${root}/${name}`, 'utf8')).toBe(name);
  });
});

test('temporary files and folders are new, empty and private', () => {
  const made = evaluate("import os; [os.temp_file('.csv'), os.temp_file('.csv'), os.temp_dir()]") as string[];
  const modes = made.map((name) => fs.statSync(name).mode & 0o777);
  expect([new Set(made).size, path.extname(made[0]), fs.statSync(made[0]).size, fs.readdirSync(made[2])]).toEqual([
    3,
    '.csv',
    0,
    [],
  ]);
  for (const name of made) fs.rmSync(name, { recursive: true });
  if (!IS_WINDOWS) expect(modes).toEqual([0o600, 0o600, 0o700]);
  expect(complaint("import os; os.temp_file('/../x')")).toBe('ValueError: the suffix cannot name a folder');
});
