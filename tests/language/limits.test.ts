// docs/limits.md. Past a limit there is a Blade error that names it; within one there is a result.

import { expect, test } from '@jest/globals';
import { BLADE, execute, NODE, script } from '../support/command';

const repeated = (piece: string, count: number, separator = '') => Array<string>(count).fill(piece).join(separator);
const DEEP = 'var a = [], b = []\nfor i in 0..500000 { a = [a]; b = [b] }\n';
const TOO_DEEP = 'data is nested more than 2000 levels deep';

test.concurrent.each([
  ['nested brackets', `echo ${repeated('[', 200_000)}`, 'code is nested more than 200 levels deep'],
  ['nested conditionals', `echo ${repeated('1 ? 1 : ', 200_000)} 1`, 'code is nested more than 200 levels deep'],
  ['a long chain', `echo a${repeated('.b', 200_000)}`, 'a chain has more than 500 calls'],
  ['many arguments', `max(${repeated('1', 200_000, ',')})`, 'a call may have at most 1000 arguments'],
  ['printing deep data', `${DEEP}echo a`, TOO_DEEP],
  ['comparing deep data', `${DEEP}echo a == b`, TOO_DEEP],
  ['cloning deep data', `${DEEP}a.clone()`, TOO_DEEP],
  ['a long string', "'ab' * 2000000000", 'a string may have at most 536870888 characters'],
  ['a string that keeps doubling', "var s = 'ab'\nwhile true s += s", 'a string may have at most 536870888 characters'],
  ['a long list', '[0] * 4000000000', 'a list may have at most 80000000 items'],
  ['many bytes', 'bytes(1.0e+12)', 'a bytes object may have at most 2147483647 bytes'],
  ['endless recursion', 'def f() { return f() + 1 }\nf()', 'stack overflow'],
  [
    'endless recursion through a decorator',
    "class A { @to_string() { return '${self}' } }\necho A()",
    'stack overflow',
  ],
])('%s', async (_, code, message) => {
  const { stderr, status } = await script(code);
  expect(stderr.split('\n')[0]).toContain(message);
  expect([10, 11]).toContain(status);
  expect(stderr.length).toBeLessThan(100_000);
});

test.concurrent.each([
  ['a sum of 200,000 terms', `var a = 1\necho ${repeated('a', 200_000, '+')}`, '200000'],
  ['a loop body of 200,000 lines', `var x = 0\nfor i in 0..3 {\n${repeated('x += i\n', 200_000)}}\necho x`, '600000'],
  ['a literal of 500,000 items', `echo [${repeated('1', 500_000, ',')}].length()`, '500000'],
  [
    '3,000 cases',
    `for i in 0..2 using i {\n${Array.from({ length: 3000 }, (_, n) => `when ${n} print(${n})\n`).join('')}}`,
    '01',
  ],
  ['recursion 90,000 deep', 'def f(n) { return n == 0 ? 0 : f(n - 1) + 1 }\necho f(90000)', '90000'],
  ['recursion 5,000 deep through map', 'def f(n) { return n == 0 ? 0 : [n - 1].map(f)[0] + 1 }\necho f(5000)', '5000'],
  ['an overflow that is caught', 'def f() { [1].each(f) }\ncatch { f() } as e\necho e.message', 'stack overflow'],
  [
    '100,000 files left open',
    "file('x', 'w').write('a')\nvar all = []\nfor i in 0..100000 all.append(file('x'))\necho all[0].gets()",
    'a',
  ],
])('%s', async (_, code, printed) => {
  const { stdout, stderr } = await script(code);
  expect([stdout.trim(), stderr]).toEqual([printed, '']);
});

test.concurrent.each(
  [
    ['list.append([n] * 100)'],
    ['dict[n] = [n] * 100'],
    ["text += 'x'"],
    ["text = 'x' + text"],
    ['list = [list]'],
    ['list = [list]', '--no-jit'],
    ['dict.next = {}; dict = dict.next'],
    ['list = Link(list)'],
    ['list = enclose(list)'],
    ['list = gather(list)'],
    ["list.append(('ab ' * 300000).split(' '))"],
    ['list = to_list(0..70000000)'],
  ].map(([step, flag = '']) => [step, flag]),
)('filling the heap with %s raises %s', async (step, flag) => {
  const code = `class Link { Link(next) { self.next = next } }
    def enclose(value) { return @ => value }
    def gather(...) { return __args__ }
    var list = [], dict = {}, first = dict, text = '', n = 0
    catch { while true { ${step}; n++ } } as e
    echo e.message`;
  const outcome = await execute(NODE, ['--max-old-space-size=300', BLADE, ...(flag ? [flag] : []), '-c', code]);
  expect(outcome).toEqual({ stdout: 'out of memory\n', stderr: '', status: 0 });
});

test.concurrent.each(["write('a')", "puts('a')"])('a full disk raises at %s, or at the end', async (call) => {
  const { stderr, status } = await script(`file('/dev/full', 'w').${call}`);
  if (process.platform === 'linux')
    expect([stderr.split('\n')[0], status]).toEqual(['Unhandled Exception: No space left on device', 11]);
});
