import { describe, expect, test } from '@jest/globals';
import fs from 'node:fs';
import path from 'node:path';
import { testGlobals } from '../../src/tools/test/globals';
import { Decoder, framesOf, type Event } from '../../src/tools/test/protocol';
import type { ClassSpec } from '../../src/vm/declare/specs';
import { blade, BLADE, execute, NODE, ON_WORKERS, start, type Options } from '../support/command';
import { scratch } from '../support/scratch';
import { IS_LINUX, linuxTest, slashed } from '../support/systems';

type Files = Record<string, string>;

async function runTests(files: Files, args: string[] = [], options: Options = {}) {
  const cwd = scratch(files);
  const { stdout, stderr, status } = await blade(['--test', ...args], { cwd, ...options });
  const read = (name: string) => fs.readFileSync(path.join(cwd, name), 'utf8');
  const report = stdout.replace(/ \(\d+\.\d s\)/, '').replace(/tests\\\S+/g, slashed);
  return { report, stderr, status, cwd, read };
}

const runOne = (code: string, args?: string[]) => runTests({ 'tests/a.b': code }, args);

describe('the report', () => {
  test.concurrent('is a line for each file when all is well', async () => {
    const { report, stderr, status } = await runTests({
      'double.b': 'def of(n) { return 2 * n }',
      'data.txt': 'here',
      '.blade/libs/pack.b': 'var name = "pack"',
      '.blade/libs/qi.b': 'raise Exception("a copy")',
      'tests/a.b': `import ..double
        import pack
        import qi { it }
        it('imports', @{ expect(double.of(2)).to_be(4); expect(pack.name).to_be('pack') })
        it('starts in the project', @{ expect(file('data.txt').read()).to_be('here') })
        it('has the modules of qi', @{ expect(reflect.get_type(Exception())).to_be('Exception') })`,
      'tests/deep/b.b': "it('asserts', @{ assert true })\nit('is still to be written')",
      'tests/_data/broken.b': '(',
      'tests/notes.txt': '(',
    });
    expect([report, stderr, status]).toEqual([
      'ok   tests/a.b  3 passed\nok   tests/deep/b.b  1 passed, 1 skipped\n\nok   4 passed, 1 skipped in 2 files\n',
      '',
      0,
    ]);
  });

  test.concurrent('shows each failure with its name, its place and what the test printed', async () => {
    const { report, status } = await runOne(`import io
def half(n) {
  return n / tow
}
describe('sums', @{
  it('adds', @{
    echo 'one'
    io.stderr.write('two\\n')
    print('three')
    catch { expect(1 + 2).to_be(4) }
    expect('').to_be_truthy()
  })
  it('halves', @{ half(1) })
  it('passes', @{})
})`);
    expect(status).toBe(1);
    expect(report).toBe(`FAIL tests/a.b  2 failed, 1 passed

  FAIL sums > adds  tests/a.b:6
    Failed: expected 3 to be 4
      tests/a.b:10:27
      10 |     catch { expect(1 + 2).to_be(4) }
         |                           ^^^^^
      difference (- expected, + received):
      - 4
      + 3
    Failed: expected '' to be truthy
      tests/a.b:11:16
      11 |     expect('').to_be_truthy()
         |                ^^^^^^^^^^^^
    printed:
      | one
      | two
      | three

  FAIL sums > halves  tests/a.b:13
    Unhandled UndefinedError: 'tow' is undefined in this scope
      tests/a.b:3:14
      3 |   return n / tow
        |              ^^^
      calls:
        tests/a.b:3 -> half()
        tests/a.b:13 -> @()

FAIL 2 failed, 1 passed in 1 file
`);
  });

  test.concurrent('shows where values differ, however large they are', async () => {
    const pairs: [received: string, expected: string, ...lines: string[]][] = [
      [
        "{users: [{name: 'Ann'}, nil], 'a b': 1}",
        "{z: [1], users: [0, {name: 'Ann'}, nil]}",
        ...['at .z', '- [1]', 'at .users[0]', '- 0', "at ['a b']", '+ 1'],
      ],
      ["[{name: 'a\\t'}]", "[{name: 'a'}]", 'at [0].name', "- 'a'", "+ 'a\\t'"],
      ["'a\\nb\\nc\\nd\\ne \\nf'", "'a\\nb\\nc\\nd\\ne\\nf'", '@ line 3', '  c', '  d', '- e', '+ e·', '  f'],
      [
        "'a' * 9000 + 'x'",
        "'a' * 9000 + 'y'",
        ...[`- '...${'a'.repeat(30)}y'`, `+ '...${'a'.repeat(30)}x'`, `${' '.repeat(36)}^ character 9001`],
      ],
      ['[0] * 100000 + [1]', '[0] * 100000 + [2]', 'at [100000]', '- 2', '+ 1'],
      ['bytes([1, 2, 3])', 'bytes([1, 4])', 'at [1,]', '- bytes(4)', '+ bytes(2 3)'],
      ['Ring(1)', 'Ring(2)', 'at .size', '- 2', '+ 1'],
      ['Box(1)', 'Box(1)', '  two separate instances of Box, with equal fields'],
      ['Box(loop())', 'Box(loop())', '... data is nested more than 2000 levels deep, or contains itself'],
      ['chain(1)', 'chain(2)', `at ...${'.item'.repeat(20)}`],
      ['[1] * 1000', '[2] * 1000', 'at [0]', '- 2', '+ 1', 'at [1]'],
    ];
    const { report } = await runOne(`class Ring { Ring(size) { self.size = size; self.next = self } }
      class Box { Box(item) { self.item = item } }
      def loop() { var list = []; list.append(list); return list }
      def chain(item) { for i in 0..20000 { item = Box(item) }; return item }
      ${pairs.map(([received, expected]) => `it('', @{ expect(${received}).to_be(${expected}) })`).join('\n')}`);
    const differences = report.split('difference (- expected, + received):\n').slice(1);
    const linesOf = (text: string) => text.split('\n').map((line) => line.slice(6));
    expect(differences.map((text, index) => linesOf(text).slice(0, pairs[index].length - 2))).toEqual(
      pairs.map((pair) => pair.slice(2)),
    );
    expect(differences.at(-1)).toContain('... and more');
  });

  test.concurrent('stays short after a flood of output or of failures', async () => {
    const { report } = await runOne("it('', @{ for i in 0..50 expect(i).to_be_nil(); print('x' * 1000000) })");
    expect(report).toContain('... and 40 more failures');
    expect(report).toContain('... 968000 characters left out ...');
  });
});

describe('matchers', () => {
  /** A matcher's call, a value that meets it, and one that does not. */
  const CASES = [
    ['to_be(1)', '1', "'1'"],
    ['to_be([1, {a: 2, b: 3}])', '[1, {b: 3, a: 2}]', '[1, {a: 2}]'],
    ['to_be(cat)', 'cat', 'Cat()'],
    ['to_be(7)', 'Any()', 'cat'],
    ['to_be(0 / 0)', '0 / 0', '0'],
    ['to_be_nil()', 'nil', "'nil'"],
    ['to_be_defined()', 'false', 'nil'],
    ['to_be_truthy()', '0', '-1'],
    ['to_be_falsy()', '[]', '[0]'],
    ['to_be_greater_than(2)', "'abc'", '2'],
    ['to_be_greater_than_or_equal(2)', '2', '0 / 0'],
    ['to_be_less_than(2)', '1', "'ab'"],
    ['to_be_less_than_or_equal(2)', "'ab'", '3'],
    ["to_match('/^a.c$/i')", "'ABC'", "'abcd'"],
    ["to_match('a.')", "'la.'", "'lab'"],
    ["to_contain('a')", '{a: 1}', "{b: 'a'}"],
    ["to_contain('a')", "'cat'", "['cat']"],
    ['to_contain([1])', '[[1]]', '[1]'],
    ['to_have_length(2)', '[1, 2]', "'a'"],
    ['to_throw()', 'hiss', '@{}'],
    ['to_throw()', 'hiss', '1'],
    ["to_throw('/^no f/')", 'hiss', '@{ [][1] }'],
    ["to_throw('fish')", 'hiss', '@{ [][1] }'],
    ['to_throw(TypeError)', 'hiss', '@{ [][1] }'],
    ["to_throw(Exception('no fish'))", 'hiss', "@{ raise Exception('no fish!') }"],
    ['to_be_instance_of(Cat)', 'Any()', 'Cat'],
    ["to_have_property('lives')", 'cat', '{lives: 9}'],
    ["to_have_property('lives', 9)", 'cat', 'Any()'],
    ["to_have_method('purr')", 'cat', 'Exception()'],
    ["to_have_decorator('pet')", 'cat', 'Exception()'],
    ['to_be_boolean()', 'false', 'nil'],
    ['to_be_number()', '1', "'1'"],
    ['to_be_string()', "''", '1'],
    ['to_be_list()', '[]', '{}'],
    ['to_be_dict()', '{}', '[]'],
    ['to_be_bytes()', 'bytes(0)', "''"],
    ['to_be_file()', "file('absent')", "'absent'"],
    ['to_be_function()', 'cat.purr', 'Cat'],
    ['to_be_class()', 'Cat', 'cat'],
    ['to_be_iterable()', '{}', '1'],
  ];

  test.concurrent('each is met by the right values alone, and `not` turns it round', async () => {
    const tests = CASES.flatMap(([matcher, good, bad]) => [
      `it('', @{ expect(${good}).${matcher}.${matcher}; expect(${bad}).not().${matcher}.${matcher} })`,
      `it('', @{ expect(${bad}).${matcher}; expect(${good}).not().${matcher} })`,
    ]);
    const { report } = await runOne(`class Cat { var lives = 9; purr() {} @pet() {} }
      class Any < Cat { var lives = 1; def = { return true } }
      var cat = Cat(), hiss = @{ raise TypeError('no fish') }\n${tests.join('\n')}`);
    const failedLines = Array.from(report.matchAll(/Failed: .*\n +tests\/a\.b:(\d+)/g), ([, line]) => Number(line));
    expect(failedLines).toEqual(CASES.flatMap((_, index) => [5 + 2 * index, 5 + 2 * index]));
    expect(report).toContain(`FAIL ${CASES.length} failed, ${CASES.length} passed in 1 file`);
    const declared = [...(testGlobals.members.get('expect') as ClassSpec).methods.keys()];
    expect(new Set(['expect', 'not', ...CASES.map(([matcher]) => matcher.split('(')[0])])).toEqual(new Set(declared));
  });

  test.concurrent('a value that cannot be judged fails, even with `not`, and the test goes on', async () => {
    const { report } = await runOne("it('', @{ expect(1).not().to_match('a'); echo 'on' })");
    expect(report).toMatch(/no method 'match'[^]*in to_match[^]*\| on\n[^]*FAIL 1 failed/);
  });
});

describe('hooks', () => {
  const HOOKS = `def say(word) { return @{ file('log', 'a').write(word + ' ') } }
    def hooks(of) { before_all(say('B' + of)); after_all(say('A' + of)); before_each(say('b' + of)); after_each(say('a' + of)) }`;

  /** Output is shown with each test, so the order is taken from a file. */
  async function orderOf(code: string) {
    const { read, report } = await runOne(`${HOOKS}\n${code}`);
    return { order: read('log').trim(), report };
  }

  test.concurrent('run in the order of their declaration, and end with their group', async () => {
    const { order } = await orderOf(`hooks(0)
      describe('', @{ hooks(1); it('', say('x')); it('', say('y')) })
      describe('', @{ describe('', @{ it('', say('z')) }) })
      it('', say('loose'))`);
    expect(order).toBe('B0 B1 b0 b1 x a0 a1 b0 b1 y a0 a1 A0 A1 B0 B0 b0 z a0 A0 A0 b0 loose a0 A0');
  });

  test.concurrent('clean up after a failure, and fail what they were to prepare', async () => {
    const { order, report } = await orderOf(`var fail = @{ raise Exception('no') }
      after_each(say('a')); after_all(say('A'))
      describe('each', @{ before_each(fail); it('x', say('x')) })
      describe('body', @{ it('y', fail); fail() })
      before_all(fail)
      describe('all', @{ it('z', say('z')) })`);
    expect(order).toBe('a A a A A');
    expect(report.match(/(?<=^ {2}FAIL ).*?(?= {2}|$)|in before_\w+/gm)).toEqual([
      ...['each > x', 'in before_each', 'body > y', 'body > (outside the tests)'],
      ...['all > (outside the tests)', 'in before_all'],
    ]);
  });
});

describe('a file that goes wrong', () => {
  const LAST = { 'tests/z.b': "it('still runs', @{})" };

  test.concurrent('by a syntax error, an exception or an exit does not stop the rest', async () => {
    const { report, status } = await runTests({
      'tests/a.b': "it('x', @{ var = 1 })",
      'tests/b.b': "raise Exception('early')",
      'tests/c.b': "import os\nit('leaves', @{ catch { os.exit(0) } })\nit('never', @{})",
      ...LAST,
    });
    expect(report).toMatch(/SyntaxError at '='.*\n +tests\/a\.b:1:16/);
    expect(report).toMatch(/Unhandled Exception: early\n +tests\/b\.b:1:1/);
    expect(report).toContain('FAIL leaves  tests/c.b:2\n    exited with status 0; the rest of the file did not run');
    expect(report).toContain('ok   tests/z.b  1 passed');
    expect(report).toContain('FAIL 1 failed, 1 passed, 2 errors in 4 files');
    expect(status).toBe(1);
  });

  test.concurrent.each(['while true {}', 'os.sleep(1000)'])('by hanging in `%s` is ended', async (hang) => {
    const files = { 'tests/a.b': `import os\nit('hangs', @{ print('in'); ${hang} })` };
    const { report, read } = await runTests(files, ['--timeout', '4', '--coverage', 'lcov.info']);
    expect(report).toMatch(/FAIL hangs {2}tests\/a\.b:2\n +timed out after 4 s.*\n +printed:\n +\| in\n/);
    expect(read('lcov.info')).toContain('DA:1,1\nDA:2,1\n');
  });

  linuxTest('by a crash is reported with its test', async () => {
    const crash = "import clib\nit('aborts', @{ clib.load('libc.so.6').define('raise', clib.int, clib.int)(9) })";
    const { report } = await runTests({ 'tests/a.b': crash, ...LAST });
    expect(report).toMatch(/FAIL aborts .*\n +crashed with SIGKILL[^]*ok {3}tests\/z\.b/);
  });

  linuxTest.each(['SIGINT', 'SIGKILL'] as const)('leaves no process when the runner gets %s', async (signal) => {
    const waits = "import os\nit('waits', @{ os.exec('echo $PPID $$ > ids.new; mv ids.new ids; exec sleep 1000') })";
    const cwd = scratch({ 'tests/a.b': waits, ...LAST });
    const until = async (holds: () => boolean) => {
      while (!holds()) await new Promise((resolve) => setTimeout(resolve, 20));
    };
    const isGone = (id: string) => {
      try {
        return fs.readFileSync(`/proc/${id}/stat`, 'utf8').includes(') Z ');
      } catch {
        return true;
      }
    };
    const { child, ended } = start(NODE, [BLADE, '--test'], { cwd });
    await until(() => fs.existsSync(path.join(cwd, 'ids')));
    const ids = fs.readFileSync(path.join(cwd, 'ids'), 'utf8').trim().split(' ');
    expect(ids.map(isGone)).toEqual([false, false]);
    child.kill(signal);
    const { stdout, status } = await ended;
    await until(() => ids.every(isGone));
    expect(status).toBe(signal === 'SIGINT' ? 130 : signal);
    if (signal === 'SIGINT') expect(stdout).toMatch(/FAIL waits .*\n +interrupted[^]*1 failed in 1 file/);
  });
});

describe('options', () => {
  const SUITE = {
    'tests/a.b': "describe('list', @{ it('grows', @{}); it('fails', @{ assert false }) })",
    'tests/b.b': "it('other', @{})",
  };

  test.concurrent('--filter picks tests by their whole names', async () => {
    const { report, status } = await runTests(SUITE, ['--filter', 'list gr']);
    expect([report, status]).toEqual(['ok   tests/a.b  1 passed\n\nok   1 passed, 2 filtered out in 2 files\n', 0]);
  });

  test.concurrent.each<[Files, string[], string]>([
    [{}, [], "no tests were found: there is no folder 'tests' here"],
    [{ 'tests/a.b': 'var a' }, [], 'no tests were found'],
    [SUITE, ['tests/b.b', '--filter', 'list'], "no tests were found whose names contain 'list'"],
    [SUITE, ['absent'], 'absent: No such file or directory'],
    [SUITE, ['--timeout', 'soon'], "--timeout needs a number of seconds, not 'soon'"],
    [SUITE, ['--coverage', 'tests/a.b'], "--coverage needs a file for its report, not 'tests/a.b'"],
  ])('it fails and says why: %#', async (files, args, message) => {
    const { stderr, status, read } = await runTests(files, args);
    expect([stderr.split('\n')[0], status]).toEqual([`blade: ${message}`, 1]);
    for (const [name, text] of Object.entries(files)) expect(read(name)).toBe(text);
  });

  test.concurrent('--allow and --compat apply to the tests', async () => {
    const code = `import os
      it('', @{ expect(@{ file('x', 'w').write('') }).to_throw(AccessError); os.get_env('A'); expect('1').to_be(1) })`;
    expect((await runOne(code, ['--allow', 'env', '--compat'])).report).toContain('ok   1 passed');
  });

  linuxTest('--junit writes XML in which names and output stay text', async () => {
    const code = `describe('<a> & "b"', @{
        it('fails\\n', @{ print(']]>\\x1b\\r'); expect('<').to_be_nil() })
        it('passes', @{}); it('later')
      })
      raise TypeError('&')`;
    const { cwd } = await runOne(code, ['--junit', 'out/junit.xml']);
    const reader = `import json, xml.etree.ElementTree as xml
root = xml.parse('out/junit.xml').getroot()
counts = [root[0].get(name) for name in ['name', 'tests', 'failures', 'errors', 'skipped']]
cases = [[c.get('name'), c.get('line'), *[[e.tag, e.get('message') or e.text] for e in c]] for c in root[0]]
print(json.dumps([counts, *cases]))`;
    expect(JSON.parse((await execute('python3', ['-c', reader], { cwd })).stdout)).toEqual([
      ['tests/a.b', '4', '1', '1', '1'],
      ['<a> & "b" > fails\n', '2', ['failure', "expected '<' to be nil"], ['system-out', ']]>\\u001b\r']],
      ['<a> & "b" > passes', '3'],
      ['<a> & "b" > later', '3', ['skipped', null]],
      ['(outside the tests)', null, ['error', '&']],
    ]);
  });
});

describe('--coverage', () => {
  const FILES = {
    'sum.b': `def to(n) {
      var total = 0
      for i in 0..n {
        if i < 0 {
          return nil
        }
        total += i
      }
      return total
    }
    # Never called.
    def unused() {
      return 1
    }`,
    'tests/a.b': `import ..sum
      import thread
      import process
      it('here', @{ sum.to(1000) })
      it('in threads', @{
        var threads = [1, 2].map(@{ return thread.start(@{ expect(sum.to(5000)).to_be_nil() }) })
        for t in threads t.await()
      })
      it('in a process', @{
        var child = process.Process(@(_) { expect(sum.to(7)).to_be(0) })
        child.start()
        child.await()
      })`,
  };
  const COUNTS = ['1,1', '2,4', '3,4', '4,11007', '5,0', '7,11007', '9,4', '12,1', '13,0'];

  test.concurrent.each<[string[], Options['env']]>([
    [[], {}],
    [['--no-jit'], ON_WORKERS],
    [['--eager-jit'], ON_WORKERS],
  ])('counts lines in modules, threads and processes, whose failures are heard: %j', async (flags, env) => {
    const { report, read, cwd } = await runTests(FILES, [...flags, '--coverage', 'lcov.info'], { env });
    const lines = COUNTS.map((count) => `DA:${count}\n`).join('');
    expect(read('lcov.info')).toBe(`TN:\nSF:${path.join(cwd, 'sum.b')}\n${lines}LF:9\nLH:7\nend_of_record\n`);
    expect(report.match(/(?<=^ {2}FAIL )[a-z ]+?(?= {2})|(?<=Failed: ).*/gm)).toEqual([
      ...['in threads', 'expected 12497500 to be nil', 'expected 12497500 to be nil'],
      ...['in a process', 'expected 21 to be 0'],
    ]);
    expect(report).toContain('coverage: 7 of 9 lines (77.7%) in 1 file');
    if (!IS_LINUX || flags.length > 0) return;
    expect((await execute('genhtml', ['lcov.info', '-o', 'html'], { cwd })).stdout).toContain('(7 of 9 lines)');
  });

  test.concurrent('neither reads nor spoils the cache of bytecode', async () => {
    const cwd = scratch({ 'a.b': 'var a = 1', 'tests/a.b': "import ..a\nit('', @{})" });
    await blade(['--test'], { cwd });
    expect((await blade(['--test', '--coverage', 'out'], { cwd })).stdout).toContain('coverage: 1 of 1 line ');
    expect((await blade(['-e', 'a.b'], { cwd })).stdout).toMatch(/^(?![^]*Statement)[^]*DefineGlobal/);
  });
});

test('events are found among output, however the stream is cut and threads take turns', () => {
  const event = (name: string): Event => ({ kind: 'began', test: { names: [name.repeat(1500)] } });
  const [a, b] = ['😀', '\n'].map((name, sender) => framesOf('MARK', String(sender), event(name)));
  const stream = ['out MA', a[0], b[0], 'RK', ...a.slice(1), ...b.slice(1), 'end'].join('');
  for (const size of [1, 3, 1000, stream.length]) {
    const heard = { events: [] as Event[], output: '' };
    const decoder = new Decoder('MARK', {
      hear: (given) => heard.events.push(given),
      printed: (text) => (heard.output += text),
    });
    for (let at = 0; at < stream.length; at += size) decoder.add(stream.slice(at, at + size));
    decoder.end();
    expect(heard).toEqual({ events: [event('😀'), event('\n')], output: 'out MARKend' });
  }
});
