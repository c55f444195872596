import { expect, test } from '@jest/globals';
import fs from 'node:fs';
import path from 'node:path';
import { savedText } from '../../src/tools/format/encoding';
import { blade, inShell, ROOT } from '../support/command';
import { scratch } from '../support/scratch';
import { linuxTest } from '../support/systems';

const [UNTIDY, TIDY] = ['echo  1+2', 'echo 1 + 2\n'];

const read = (folder: string, name: string) => fs.readFileSync(path.join(folder, name), 'utf8');

test('the examples are formatted', async () => {
  expect(await blade(['--format', '--check', 'examples'], { cwd: ROOT })).toEqual({
    stdout: '',
    stderr: '',
    status: 0,
  });
});

test('it rewrites files and folders, and names those that it changed', async () => {
  const cwd = scratch({ 'a/b/c.b': UNTIDY, 'a/tidy.b': TIDY, 'a/other.txt': UNTIDY, script: UNTIDY });
  const { ino } = fs.statSync(path.join(cwd, 'a/tidy.b'));
  const stdout = `${path.join('a', 'b', 'c.b')}\nscript\n`;
  expect(await blade(['--format', 'a', 'script'], { cwd })).toEqual({ stdout, stderr: '', status: 0 });
  expect(['a/b/c.b', 'script', 'a/other.txt'].map((name) => read(cwd, name))).toEqual([TIDY, TIDY, UNTIDY]);
  expect(fs.statSync(path.join(cwd, 'a/tidy.b')).ino).toBe(ino);
  expect(fs.readdirSync(path.join(cwd, 'a/b'))).toEqual(['c.b']);
});

test('--check only lists them', async () => {
  const cwd = scratch({ 'a.b': UNTIDY, 'b.b': TIDY });
  expect(await blade(['--check', '--format', '.'], { cwd })).toEqual({ stdout: 'a.b\n', stderr: '', status: 1 });
  expect(read(cwd, 'a.b')).toBe(UNTIDY);
});

test('- is standard input', async () => {
  expect(await blade(['--format', '-'], { stdin: UNTIDY })).toEqual({ stdout: TIDY, stderr: '', status: 0 });
  expect(await blade(['--format', '-', '--check'], { stdin: UNTIDY })).toMatchObject({
    stdout: '<stdin>\n',
    status: 1,
  });
});

test('a file that does not parse is left alone, and does not stop the rest', async () => {
  const legacy = Buffer.from("echo  'caf\xe9'", 'latin1');
  const cwd = scratch({ 'a.b': 'echo  (1', 'b.b': legacy, 'c.b': UNTIDY });
  const { stdout, stderr, status } = await blade(['--format', '.'], { cwd });
  expect([stdout, status]).toEqual(['c.b\n', 10]);
  expect(stderr).toMatch(/^SyntaxError[^]*a\.b:1:[^]*not valid UTF-8[^]*b\.b:1:11/);
  expect(read(cwd, 'a.b')).toBe('echo  (1');
  expect(fs.readFileSync(path.join(cwd, 'b.b'))).toEqual(legacy);
});

test('it needs paths that exist', async () => {
  expect((await blade(['--format'])).stderr).toMatch(/^blade: --format needs the files/);
  const stderr = 'blade: none.b: No such file or directory\n';
  expect(await blade(['--format', 'none.b'], { cwd: scratch() })).toEqual({ stdout: '', stderr, status: 1 });
});

const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const SAVINGS: Record<string, (text: string) => Buffer> = {
  crlf: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  cr: (text) => Buffer.from(text.replaceAll('\n', '\r')),
  marked: (text) => Buffer.from(`\ufeff${text}`),
  latin1: (text) => Buffer.from(text, 'latin1'),
  utf16: (text) => utf16(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  unmarked16: utf16,
  big16: (text) => utf16(`\ufeff${text}`).swap16(),
};

test('a file is saved as it was before', async () => {
  const program = (code: string) => `#!/usr/bin/env blade\n# café\xa0\necho 'a\nb'\n${code}`;
  const savedAs = (code: string) =>
    Object.fromEntries(Object.entries(SAVINGS).map(([name, save]) => [`${name}.b`, save(program(code))]));
  const cwd = scratch(savedAs(UNTIDY));
  expect(await blade(['--format', '.'], { cwd })).toMatchObject({ stderr: '', status: 0 });
  const files = fs.readdirSync(cwd).map((name) => [name, fs.readFileSync(path.join(cwd, name))]);
  expect(Object.fromEntries(files)).toEqual(savedAs(TIDY));
});

test('mixed line endings become the first, and a return in a string survives', () => {
  const { text, encode } = savedText(Buffer.from("a\nb\r\n'\r\r\n'"));
  expect(text).toBe("a\nb\n'\r\n'");
  expect(Buffer.from(encode(text)).toString()).toBe("a\nb\n'\r\r\n'");
});

test('a file whose encoding would not survive is left alone', async () => {
  const cwd = scratch({ 'a.b': utf16(`${' '.repeat(40)}# ${'漢'.repeat(40)}`) });
  const stderr = 'blade: cannot format a.b: its encoding cannot be kept; save it as UTF-8\n';
  expect(await blade(['--format', 'a.b'], { cwd })).toEqual({ stdout: '', stderr, status: 1 });
});

test('a read-only file is left alone', async () => {
  const cwd = scratch({ 'a.b': UNTIDY });
  fs.chmodSync(path.join(cwd, 'a.b'), 0o444);
  const stderr = 'blade: cannot format a.b: the file is read-only\n';
  expect(await blade(['--format', 'a.b'], { cwd })).toEqual({ stdout: '', stderr, status: 1 });
  expect(read(cwd, 'a.b')).toBe(UNTIDY);
});

linuxTest('a link stays a link, and the file keeps its mode', async () => {
  const cwd = scratch({ 'real/a.b': UNTIDY });
  fs.chmodSync(path.join(cwd, 'real/a.b'), 0o751);
  fs.symlinkSync('real/a.b', path.join(cwd, 'link.b'));
  expect(await blade(['--format', 'link.b'], { cwd })).toMatchObject({ status: 0 });
  expect(fs.readlinkSync(path.join(cwd, 'link.b'))).toBe('real/a.b');
  expect(read(cwd, 'real/a.b')).toBe(TIDY);
  expect(fs.statSync(path.join(cwd, 'real/a.b')).mode & 0o777).toBe(0o751);
});

linuxTest('a write that fails halfway leaves the file whole, and nothing beside it', async () => {
  const text = `${UNTIDY}\n`.repeat(1000);
  const cwd = scratch({ 'a.b': text });
  const stderr = 'blade: cannot format a.b: File too large\n';
  expect(await inShell('ulimit -f 2; blade --format a.b', { cwd })).toEqual({ stdout: '', stderr, status: 1 });
  expect([fs.readdirSync(cwd), read(cwd, 'a.b')]).toEqual([['a.b'], text]);
});
