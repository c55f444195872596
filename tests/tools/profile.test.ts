// Scripts here do a fixed amount of work, so a busy machine gives no fewer samples. Shares have wide margins.

import { describe, expect, test } from '@jest/globals';
import fs from 'node:fs';
import type { Profiler } from 'node:inspector';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { originOf } from '../../src/compiler/bytecode';
import { compile } from '../../src/compiler/compile';
import { lineAt } from '../../src/lexer/source';
import { cpuProfileOf } from '../../src/tools/profile/cpuprofile';
import { addProfile, addSample, emptyProfile, type Identity, type Profile } from '../../src/tools/profile/profile';
import { reportOf } from '../../src/tools/profile/report';
import { planSignals } from '../../src/vm/jit/signal-plan';
import { blade, BLADE, NODE, ON_WORKERS, script, start, type Options } from '../support/command';
import { scratch } from '../support/scratch';
import { linuxTest } from '../support/systems';

const profiled = (code: string, { flags = [], ...options }: Options & { flags?: string[] } = {}) =>
  script(code, { flags: ['--profile', ...flags], ...options });

function rowsOf(report: string, heading: string) {
  const table = report.split('\n\n').find((part) => part.trimStart().startsWith(heading)) ?? '';
  return table.split('\n').map((row) => row.trim().split(/ {2,}/));
}

/** In percent. What the report leaves out has none. */
function sharesIn(report: string) {
  const share = (heading: string, key: string, column: number) =>
    parseInt(rowsOf(report, heading).find((row) => row.includes(key))?.[column] ?? '0');
  return {
    own: (name: string) => share('own', name, 1),
    total: (name: string) => share('own', name, 3),
    computing: (line: number) => share('computing', `main.b:${line}`, 1),
    waiting: (line: number) => share('waiting', `main.b:${line}`, 1),
  };
}

/** For parts that take 70, 20 and 10 percent. */
function expectSplit(shares: number[]) {
  expect(shares[0]).toBeGreaterThan(30);
  expect(shares[0]).toBeLessThan(97);
  expect(shares[1] + shares[2]).toBeGreaterThan(3);
  expect(Math.max(shares[1], shares[2])).toBeLessThan(shares[0]);
}

/** One line. Translated, it takes roughly that many milliseconds. */
const SPIN = 'def spin(ms) { var x = 1; for i in 0..(ms * 200000) x = (x * 31 + 7) % 1009 }';
const arithmetic = (units: number) => `${'('.repeat(4 * units)}x${' * 31 + 7) % 1009'.repeat(4 * units)}`;

describe.each([
  { flags: [], rounds: 4000 },
  { flags: ['--no-jit'], rounds: 1500 },
])('the time goes, with the flags $flags,', ({ flags, rounds }) => {
  test.concurrent('to the lines of a loop', async () => {
    const { stderr } = await profiled(
      `def work(x) {
        for i in 0..1000 {
          x = ${arithmetic(2)}
          x = ${arithmetic(7)}
          x = ${arithmetic(1)}
        }
        return x
      }
      for round in 0..${rounds} work(1)`,
      { flags },
    );
    expectSplit([4, 3, 5].map(sharesIn(stderr).computing));
  });

  test.concurrent('to small functions that a top-level loop calls', async () => {
    const { stderr } = await profiled(
      `def some(x) { return ${arithmetic(2)} }
      def most(x) { return ${arithmetic(7)} }
      def least(x) { return ${arithmetic(1)} }
      var x = 1
      for i in 0..${1000 * rounds} x = least(most(some(x)))`,
      { flags },
    );
    expectSplit(['most', 'some', 'least'].map(sharesIn(stderr).own));
    expect(sharesIn(stderr).total('(top level)')).toBeGreaterThan(95);
  });

  test.concurrent('to the line that calls a built-in, after a callback and an error', async () => {
    const { stderr } = await profiled(
      `var numbers = to_list(0..20000).map(@(n) { return n * 7919 % 20011 })
      def fail() { raise Exception('no') }
      def work() {
        catch { [1].each(@(n) { fail() }) }
        numbers.clone().sort()
      }
      for round in 0..150 work()`,
      { flags },
    );
    expect(sharesIn(stderr).computing(5)).toBeGreaterThan(50);
    expect(stderr).toMatch(/main\.b:5 +numbers\.clone\(\)\.sort\(\)\n/);
  });

  test.concurrent('once to each function of a deep recursion, through a callback', async () => {
    const { stderr } = await profiled(
      `${SPIN}
      def down(n) { return n == 0 ? [${rounds / 10}].each(@(ms) { spin(ms) }) : down(n - 1) }
      down(10000)`,
      { flags },
    );
    const { own, total } = sharesIn(stderr);
    expect(own('spin')).toBeGreaterThan(25);
    expect(total('down')).toBeGreaterThanOrEqual(own('spin'));
    expect(total('down')).toBeLessThanOrEqual(100);
  });
});

describe('the time goes', () => {
  test.concurrent('to waiting, apart from computing', async () => {
    const { stderr } = await profiled(`import os\n${SPIN}\nspin(400)\nos.sleep(0.6)`);
    const { computing, waiting } = sharesIn(stderr);
    expect(waiting(4)).toBeGreaterThan(90);
    expect(computing(2)).toBeGreaterThan(computing(4) + 20);
  });

  test.concurrent('to the iterator of a loop that has no other work', async () => {
    const { stderr } = await profiled(`${SPIN}
      class Slow { @iter(key) { return key }; @itern(key) { spin(100); return key == 5 ? nil : (key or 0) + 1 } }
      def walk(total) {
        for n in Slow() {
          total += n
        }
      }
      walk(0)`);
    expect(sharesIn(stderr).total('@itern')).toBeGreaterThan(50);
  });

  test.concurrent('to the right line of a program with too many marks to pack', async () => {
    const padding = Array.from({ length: 200 }, (_, n) => `def f${n}(x) { ${'x = x * 2 - x; '.repeat(50)}}; f${n}(0)`);
    const code = `${padding.join('; ')}\n${SPIN}\nspin(500)`;
    const { stderr } = await profiled(code, { flags: ['--eager-jit'] });
    expect(sharesIn(stderr).own('spin')).toBeGreaterThan(0);
    expect(sharesIn(stderr).computing(2)).toBe(sharesIn(stderr).own('spin'));
  });

  const THREADS = `import os; import thread
    def most() { for i in 0..300 { work(210000); os.sleep(0) } }
    def some() { for i in 0..300 { work(60000); os.sleep(0) } }
    def work(n) { var x = 1; for i in 0..n x = (x * 31 + i) % 1009 }
    thread.await_all(thread.start(most), thread.start(some))`;

  test.concurrent.each([
    ['fibers', {}],
    ['workers', ON_WORKERS],
  ])('to threads that begin as %s', async (_, env) => {
    const { stderr, status } = await profiled(THREADS, { env });
    const { own, total } = sharesIn(stderr);
    expect(status).toBe(0);
    expect(Math.min(total('most'), total('some'), own('work'))).toBeGreaterThan(0);
  });

  test.concurrent('nowhere once a thread has died of an error', async () => {
    const code = `import thread\n${SPIN}\ndef fail() { raise Exception('no') }\nthread.start(fail).await()\nspin(500)`;
    const { own } = sharesIn((await profiled(code, { env: ON_WORKERS })).stderr);
    expect(own('fail')).toBeLessThan(own('spin') / 2);
  });

  test.concurrent('to child processes, which leave no file behind', async () => {
    const temporary = scratch();
    const { stderr } = await profiled(
      `import process\n${SPIN}\ndef child(p) { spin(500) }\nvar p = process.Process(child)\np.start()\np.await()`,
      { env: { TMPDIR: temporary, TEMP: temporary } },
    );
    expect(sharesIn(stderr).total('child')).toBeGreaterThan(25);
    expect(sharesIn(stderr).waiting(6)).toBeGreaterThan(50);
    expect(fs.readdirSync(temporary)).toEqual([]);
  });
});

describe('the script', () => {
  const REPORT = /^Profile/m;

  test.concurrent('keeps its arguments, input, output and status', async () => {
    const cwd = scratch({ 'main.b': 'import io; import os; echo os.args[2,]; echo io.readline(); os.exit(7)' });
    const outcome = await blade(['--profile', 'main.b', '--profile-out', 'x', '-c'], { cwd, stdin: 'typed\n' });
    expect(outcome).toEqual({
      stdout: '[--profile-out, x, -c]\ntyped\n',
      stderr: expect.stringMatching(REPORT),
      status: 7,
    });
    expect(fs.readdirSync(cwd)).toEqual(['main.b']);
  });

  test.concurrent.each([
    [['-c', 'echo 6 * 7'], ''],
    [['--sandbox', '-'], 'echo 6 * 7'],
  ])('may come from %j', async (args, stdin) => {
    const outcome = await blade(['--profile', ...args], { stdin });
    expect(outcome).toEqual({ stdout: '42\n', stderr: expect.stringMatching(REPORT), status: 0 });
  });

  test.concurrent('is reported on after an uncaught error, but not if it never ran', async () => {
    const [raised, refused] = await Promise.all([profiled(`${SPIN}\nspin(300)\nnil()`), profiled('var = 1')]);
    expect(raised).toMatchObject({
      stderr: expect.stringMatching(/^Unhandled TypeError.* spin +main\.b:1/s),
      status: 11,
    });
    expect(refused).toMatchObject({ stderr: expect.not.stringMatching(REPORT), status: 10 });
  });

  linuxTest.concurrent('is reported on after Ctrl-C', async () => {
    const code = `import io\n${SPIN}\nspin(300)\necho 'ready'\nio.stdout.flush()\nwhile true {}`;
    const { child, ended, printed } = start(NODE, [BLADE, '--profile', '-c', code]);
    await printed('ready');
    child.kill('SIGINT');
    expect(await ended).toEqual({ stdout: 'ready\n', stderr: expect.stringMatching(/ spin +<script>:2/), status: 130 });
  });

  test.concurrent.each([
    [['--profile'], '--profile needs a script to run'],
    [['--profile', '--check', 'main.b'], '--profile and --check cannot be used together'],
    [['--profile-out', 'out', 'main.b'], '--profile-out goes with --profile'],
    [['--profile', '--profile-out', 'main.b', 'main.b'], "--profile-out needs a file for its report, not 'main.b'"],
    [['--profile', '--profile-out', '.', 'main.b'], 'blade: .: '],
  ])('does not run with %j', async (args, complaint) => {
    const outcome = await blade(args, { cwd: scratch({ 'main.b': 'echo 1' }) });
    expect(outcome).toEqual({ stdout: '', stderr: expect.stringContaining(complaint), status: 1 });
  });

  test.concurrent('leaves its .cpuprofile where the command was given', async () => {
    const cwd = scratch({ 'main.b': `import os\nos.change_dir('away')\n${SPIN}\nspin(300)`, 'away/empty': '' });
    await blade(['--profile', '--profile-out', 'out.cpuprofile', 'main.b'], { cwd });
    const { nodes } = JSON.parse(fs.readFileSync(path.join(cwd, 'out.cpuprofile'), 'utf8')) as Profiler.Profile;
    const url = pathToFileURL(path.join(cwd, 'main.b')).href;
    expect(nodes.find(({ callFrame }) => callFrame.functionName === 'spin')).toMatchObject({
      callFrame: { url, lineNumber: 2 },
      positionTicks: [{ line: 3 }],
    });
  });
});

describe('a profile', () => {
  const identity = (name: string, line: number): Identity => ({ key: name, name, file: 'a.b', line });
  const [main, walk, leaf] = [identity('main', 1), identity('walk', 5), identity('leaf', 9)];

  function known(): Profile {
    const profile = emptyProfile();
    addSample(profile, { stack: [main, walk, walk, leaf], line: 10, text: 'x *= 2', isWaiting: false }, 1500);
    addSample(profile, { stack: [main, walk], line: 6, text: "echo '\x1b[2J'", isWaiting: false }, 500);
    addSample(profile, { stack: [main], line: 2, text: 'os.sleep(1)', isWaiting: true }, 1000);
    return profile;
  }

  test('is reported by function and line', () => {
    expect(reportOf(known(), 3000, '.')).toBe(`
Profile of 3.00 s: 2.00 s computing and 1.00 s waiting

     own        total        function
  1.50 s  75%  1.50 s   75%  leaf      a.b:9
  500 ms  25%  2.00 s  100%  walk      a.b:5
    0 ms   0%  2.00 s  100%  main      a.b:1

  computing       line
     1.50 s  75%  a.b:10  x *= 2
     500 ms  25%  a.b:6   echo ' [2J'

  waiting        line
   1.00 s  100%  a.b:2  os.sleep(1)
`);
  });

  test('gives each call one sample, and adds up with another', () => {
    const profile = known();
    addProfile(profile, structuredClone(known()));
    const { nodes, samples = [], timeDeltas = [], startTime, endTime } = cpuProfileOf(profile);
    const lengths = samples.map((id, index) => [nodes[id - 1].callFrame.functionName, timeDeltas[index + 1]]);
    expect(lengths).toEqual([
      ['walk', 1e6],
      ['leaf', 3e6],
      ['(waiting)', 2e6],
      ['(root)', undefined],
    ]);
    expect([startTime, endTime]).toEqual([1e6, 7e6]);
    expect(reportOf(profile, 3000, '.')).toContain('4.00 s computing and 2.00 s waiting, summed over threads');
  });

  test('stops growing where no two stacks are alike, and loses no time', () => {
    const profile = emptyProfile();
    for (let count = 0; count < 60_000; count++) {
      const stack = Array.from({ length: 20 }, (_, bit) => ((count >> bit) & 1 ? walk : leaf));
      addSample(profile, { stack: [main, ...stack], line: 6, text: '', isWaiting: false }, 1);
    }
    const { nodes, startTime, endTime } = cpuProfileOf(profile);
    expect(nodes.length).toBeLessThanOrEqual(20_000);
    expect([endTime - startTime, profile.functions.get('main')?.total]).toEqual([60e6, 60_000]);
  });
});

test.each([
  ['a loop on one line, just once', 'for i in 0..n {\nx += i\n}', '2 3'],
  ['a body, but not the counting', 'iter ; x < n; x++ {\nn -= x\nn += 1\n}', '3 4'],
  ['a condition that calls', 'while x < n.length() {\nx++\n}', '2 3'],
  ['a calculation, between fences', 'x++\nx = x / n\nx++', '2 3 | | 4'],
  ['a line again after a branch', 'x = (n ? x + 1 : n + 1) + 1', '2 2 2'],
  ['nothing of a function that only stores', 'x.size = n', ''],
])('translated code signals %s', (_, body, expected) => {
  const source = { file: 'a.b', text: `def f(x, n) {\n${body}\n}` };
  const [chunk] = compile(source).script.children;
  const signals = [...planSignals(chunk, 0, chunk.code.length, false).values()].flatMap((signal) => [
    signal.fenceBefore && '|',
    signal.shows && lineAt(source, originOf(chunk, signal.shows.at).start),
    signal.fenceAfter && '|',
  ]);
  expect(signals.filter(Boolean).join(' ')).toBe(expected);
});
