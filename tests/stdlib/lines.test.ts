import { describe, expect, test } from '@jest/globals';
import { blade, CHECKED, execute, BLADE, NODE, ON_WORKERS } from '../support/command';
import { complaint, evaluate } from '../support/evaluate';
import { scratch } from '../support/scratch';
import { slashed } from '../support/systems';

const ALL = 'def all(source) { var seen = []; for line in source.lines() { seen.append(line) }; return seen }\n';
const saved = (contents: string | Uint8Array) => `${slashed(scratch({ data: contents }))}/data`;
const LONG = `${'é'.repeat(100_000)}x`;

test.each([
  ['nothing', '', []],
  ['one empty line', '\n', ['']],
  ['no last line feed', 'a\n\nb', ['a', '', 'b']],
  ['CRLF and a byte order mark', '\ufeffa\r\nb\r\n', ['a', 'b']],
  ['every kind of line end', 'a\rb\r\r\nc\n\rd\r', ['a', 'b', '', 'c', '', 'd']],
  ['a CRLF across two buffers', `${'x'.repeat(65_535)}\r\ny`, ['x'.repeat(65_535), 'y']],
  ['lines longer than a buffer', `${LONG}\r\n${LONG}`, [LONG, LONG]],
])('a file, and standard input, with %s', (_, text, lines) => {
  expect(evaluate(`${ALL}all(file(name))`, { name: saved(text) })).toEqual(lines);
  expect(evaluate(`import io\n${ALL}all(io.stdin)`, {}, { stdin: text })).toEqual(lines);
});

describe.each([
  ['UTF-16LE', (text: string) => Buffer.from(text, 'utf16le')],
  ['UTF-16BE', (text: string) => Buffer.from(text, 'utf16le').swap16()],
])('%s', (_, encode) => {
  // Each of these has the byte of an LF or a CR.
  const lines = ['name', '上不\u0a0d😀', '', LONG];
  const text = `${lines[0]}\r${lines[1]}\r\n\n${lines[3]}\n`;

  test('is read from a file and from a pipe', async () => {
    const name = saved(encode(`\ufeff${text}`));
    expect(evaluate(`${ALL}all(file(name))`, { name })).toEqual(lines);
    const cwd = scratch({
      'main.b': `import os\nprint(os.run(os.args[2, 4] + ['echo.b'], {input: file(os.args[4], 'rb').read()}).stdout)`,
      'echo.b': `import io\n${ALL}echo all(io.stdin).map(@(line) => line.length())`,
    });
    expect((await blade(['main.b', NODE, BLADE, name], { cwd })).stdout).toBe('[4, 4, 0, 100001]\n');
  });

  test('needs no byte order mark', () => {
    expect(evaluate(`${ALL}all(file(name))`, { name: saved(encode('a\r\né')) })).toEqual(['a', 'é']);
  });

  test('goes on in a second loop', () => {
    const code = `${ALL}var f = file(name)\nfor line in f.lines() break\nall(f)`;
    expect(evaluate(code, { name: saved(encode('\ufeffa\r\n上不\r\n')) })).toEqual(['上不']);
  });
});

test('bytes that are not UTF-8 are kept, and so is a CR in mode b', () => {
  const name = saved(Buffer.from('caf\xe9\rb\r\n', 'latin1'));
  expect(evaluate(`${ALL}all(file(name))[0].to_bytes().to_list()`, { name })).toEqual([99, 97, 102, 0xe9]);
  expect(evaluate(`${ALL}all(file(name, 'rb')).map(@(line) => line.length())`, { name })).toEqual([6]);
});

test('lines are counted, go on from the position, and close the file at its end', () => {
  const code = `var f = file(name), seen = [f.gets(1)]
    for line in f.lines() { seen.append(line); break }
    for index, line in f.lines() seen.append([index, line])
    seen + [f.is_open(), all(f).length(), all(file(name, 'rb'))[0].to_list()]`;
  expect(evaluate(ALL + code, { name: saved('ab\nc\nd\n') })).toEqual([
    'a',
    'b',
    [0, 'c'],
    [1, 'd'],
    false,
    3,
    [97, 98],
  ]);
});

test.each([
  [() => "file('absent')", /^Exception: No such file or directory$/],
  [() => `file('${saved('')}', 'w')`, /cannot read file in write mode/],
  [() => 'io.stdout', /cannot read from output file/],
])('what cannot be read raises (%#)', (source, message) => {
  expect(complaint(`import io\n${ALL}all(${source()})`)).toMatch(message);
});

test('a file that is larger than the heap can be read', async () => {
  const cwd = scratch({
    data: `${'x'.repeat(999)}\r`.repeat(50_000) + `${'x'.repeat(999)}\n`.repeat(50_000),
    'main.b': "var n = 0\nfor line in file('data').lines() n += line.length()\necho n",
  });
  expect((await execute(NODE, ['--max-old-space-size=48', BLADE, 'main.b'], { cwd })).stdout).toBe('99900000\n');
});

test.each([CHECKED, ON_WORKERS])('lines cross to a thread, with %j', async (env) => {
  const code = `import thread
    var lines = file('data').lines(), sum = 0
    thread.start(@(t) { for line in lines { sum += to_number(line) } }).await()
    echo sum`;
  const cwd = scratch({ data: Array.from({ length: 1000 }, (_, n) => n).join('\n'), 'main.b': code });
  expect(await blade(['main.b'], { cwd, env })).toEqual({ stdout: '499500\n', stderr: '', status: 0 });
});
