import { describe, expect, test } from '@jest/globals';
import fs from 'node:fs';
import path from 'node:path';
import { blade, BLADE, NODE, ROOT, start } from '../support/command';
import { scratch } from '../support/scratch';
import { linuxTest } from '../support/systems';

const piped = (lines: string[], flags: string[] = [], cwd?: string) => blade(flags, { stdin: lines.join('\n'), cwd });

test('io.readline takes the next line, and CRLF is a line end', async () => {
  const stdin = '\ufeffimport io\r\nvar name = io.readline()\r\nas you wish\r\nname\r\n.exit\r\n1\r\n';
  expect(await blade([], { stdin })).toEqual({ stdout: "'as you wish'\n", stderr: '', status: 0 });
});

linuxTest('each input is answered before the next is sent, and Ctrl-C ends it', async () => {
  const { child, printed, ended } = start(NODE, [BLADE]);
  child.stdin.write('6 * 7\n');
  await printed('42');
  child.stdin.write("import io; io.stdout.write('spinning'); io.stdout.flush(); while true {}\n1\n");
  await printed('spinning');
  child.kill('SIGINT');
  expect((await ended).status).toBe(130);
});

test.each(['def f() {', "'text", '/* note', '1 +'])('%j left at the end is reported', async (rest) => {
  expect(await piped(['1', rest])).toEqual({
    stdout: '1\n',
    stderr: expect.stringMatching(/^SyntaxError/),
    status: 10,
  });
});

test('the rest of a block with a mistake in it does not run', async () => {
  const { stdout, stderr } = await piped(['if false {', '  var 5', '', "  echo 'danger'", '}', '2']);
  expect([stdout, stderr.match(/SyntaxError/g)]).toEqual(['2\n', ['SyntaxError']]);
});

test.each(['exit', 'exit()', 'quit'])('a bare %s leaves', async (word) => {
  expect(await piped(['1', word, '2'])).toEqual({ stdout: '1\n', stderr: '', status: 0 });
});

test('a bare help is .help', async () => {
  const dotted = await piped(['.help', '.help list.pop', '.help max']);
  expect(dotted.stdout).toContain('Removes the last item');
  expect(await piped(['help', 'help list.pop', 'help(max)'])).toEqual(dotted);
});

test("the user's own help and exit come first", async () => {
  const lines = ['var help = 1', 'def exit() { return 2 }', 'var quit', 'help', 'exit()', 'quit', '3'];
  expect(await piped(lines)).toEqual({ stdout: '1\n2\n3\n', stderr: '', status: 0 });
});

test('else and as may start a line', async () => {
  const lines = ['if false {', '}', 'else { echo 1 }', "catch { raise Exception('x') }", 'as error', 'error.message'];
  expect((await piped(lines)).stdout).toBe("1\n'x'\n");
});

test('os.exit gives the status', async () => {
  expect(await piped(['import os', 'os.exit(7)', '1'])).toEqual({ stdout: '', stderr: '', status: 7 });
});

describe('.load', () => {
  const cwd = scratch({
    'my lib/main.b': 'import .part\ndef twice(n) { return n * part.TWO }\ntwice(1)',
    'my lib/part.b': 'var TWO = 2',
    'bad.b': 'var early = 1\nearly.nothing',
  });

  test('keeps what a script declares, up to its first error', async () => {
    const { stdout, stderr } = await piped(['.load my lib/main.b', 'twice(4)', '.load "bad.b"', 'early'], [], cwd);
    expect(stdout).toBe('8\n1\n');
    expect(stderr).toMatch(/bad\.b:2[^]*2 \| early\.nothing/);
  });

  test('says what is wrong with its argument', async () => {
    expect((await piped(['.load', '.load absent.b', '.exit now', '.lod x'], [], cwd)).stderr.split('\n')).toEqual([
      '.load needs the path of a script',
      'cannot load absent.b: No such file or directory',
      '.exit takes no argument',
      'unknown command .lod; did you mean .load?',
      '',
    ]);
  });

  test('is refused in a sandbox', async () => {
    expect((await piped(['.load bad.b'], ['--sandbox'], cwd)).stderr).toMatch(/^\.load needs the 'files' permission/);
  });
});

test('.help finds a thing by its name, by a variable that holds it, or by its last part', async () => {
  const answers = {
    '.help': /^\.help \[name\][^]*Ctrl-R/,
    '.credits': /Richard Ore/,
    '.help modules': /\benum\b/,
    '.help globals': /\bmicrotime\b/,
    '.help os': /^module os\n[^]*\bexec\b/,
    '.help os.exec()': /^os\.exec\(command: string\)\n[^]*permission\s+process/,
    '.help file': /^file\(path[^]*methods of every file/,
    '.help ltrim': /^string\.ltrim\(/,
    '.help append': /^Several have that name:\nlist\.append\s[^]*bytes\.append/,
    '.help say': /^print\(/,
    '.help Wrong': /^class TypeError < Exception/,
    '.help TTY.ECHO': /^io\.TTY\.ECHO = 8/,
    '.help TTY.set_raw': /^io\.TTY\.set_raw\(\)/,
    '.help items.append': /^list\.append\(/,
    '.help Pet': /^Pet: <class Pet>\n\nspeak\n/,
  };
  const setup = 'import io { TTY }; var say = print, Wrong = TypeError, items = []; class Pet { speak() {} }';
  const { stdout, stderr } = await piped([setup, ...Object.keys(answers).flatMap((it) => [it, '0']), '.help lsit']);
  expect(stdout.split(/^0\n/m).slice(0, -1)).toEqual(Object.values(answers).map((it) => expect.stringMatching(it)));
  expect(stderr).toBe('there is no help for lsit; did you mean list?\n');
});

describe('the transcripts of docs/repl.md', () => {
  const page = fs.readFileSync(path.join(ROOT, 'docs/repl.md'), 'utf8');
  const transcripts = Array.from(page.matchAll(/^```\w*\n(%> [^]*?)```/gm), ([, text]) => text);
  const PROMPTED = /^(?:%>|\.\.) (.*\n)/gm;

  linuxTest.each(transcripts)('%s', async (transcript) => {
    const stdin = Array.from(transcript.matchAll(PROMPTED), ([, line]) => line).join('');
    const { child, ended } = start('sh', ['-c', '"$@" 2>&1', 'sh', NODE, BLADE]);
    child.stdin.end(stdin);
    expect((await ended).stdout).toBe(transcript.replace(PROMPTED, ''));
  });
});
