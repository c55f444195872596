import { describe, expect, test } from '@jest/globals';
import fs from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { blade } from '../support/command';
import { Editor, stoppedAt } from '../support/debugger';
import { IS_WINDOWS, linuxTest, testIf } from '../support/systems';

const lines = (...texts: string[]) => `${texts.join('\n')}\n`;

describe('a launch', () => {
  test.concurrent.each([false, true])('has its arguments, folder and variables, with noDebug %s', async (noDebug) => {
    const code = lines(
      'import os',
      'import io',
      "echo [os.args[2,], os.get_env('GIVEN'), os.get_env('TZ'), file('here').read()]",
      "io.stderr.write('Content-Length: 1\\r\\n\\r\\n')",
      "print('é😀')",
      'os.exit(7)',
    );
    const editor = new Editor({ 'main.b': code, 'sub/here': 'found' });
    const attributes = { args: ['a b', '--c'], cwd: editor.path('sub'), env: { GIVEN: 'yes', TZ: null }, noDebug };
    await editor.begin(noDebug ? [3] : [], attributes);
    expect(await editor.exited()).toBe(7);
    expect(editor.output('stdout')).toBe('[[a b, --c], yes, nil, found]\né😀');
    expect(editor.output('stderr')).toBe('Content-Length: 1\r\n\r\n');
    expect(await editor.leave()).toBe(0);
  });

  test.concurrent('refuses what is wrong, goes on serving, and shows a syntax error', async () => {
    const editor = new Editor('echo 1\nvar = 2\n');
    const refusal = (command: string, args?: object) =>
      editor.send(command, args).catch(({ message }: Error) => message);
    const program = editor.path();
    editor.adapter.stdin.write('Content-Length: 3\r\n\r\n{{{');
    expect(await refusal('launch', {})).toBe("the launch needs a 'program': the path of a script");
    expect(await refusal('launch', { program: `${program}x` })).toBe(`'program' does not exist: ${program}x`);
    expect(await refusal('launch', { program, cwd: program })).toBe(`'cwd' is no folder: ${program}`);
    expect(await refusal('launch', { program, args: 'a' })).toBe("'args' must be a list of strings");
    expect(await refusal('attach')).toBe("the request 'attach' is not supported");
    expect(await refusal('evaluate')).toBe("'evaluate' needs the argument 'expression'");
    expect(await refusal('stackTrace', { threadId: 9 })).toBe('there is no thread 9');
    expect(await refusal('pause', { threadId: 1 })).toBe('no program is being debugged');
    expect(await editor.begin([1])).toMatchObject([
      { verified: false, message: expect.stringMatching(/^SyntaxError on line 2/) },
    ]);
    expect(await editor.exited()).toBe(10);
    expect(editor.output('stderr')).toContain(`${program}:2:5`);
    expect((await blade(['--debug', 'main.b'])).stderr).toContain('--debug takes no files');
  });

  test.concurrent.each(['disconnect', 'the end of its input', 'its death'])('ends with %s', async (how) => {
    const editor = await stoppedAt("echo 'before'\nfile('after', 'w').write('x')\n", [2]);
    const pid = (await editor.next('process')).body.systemProcessId;
    expect(editor.output()).toBe('before\n');
    if (how === 'disconnect') await editor.leave();
    else if (how === 'its death') editor.adapter.kill('SIGKILL');
    else editor.adapter.stdin.end();
    await editor.closed;
    while (isRunning(pid)) await delay(20);
    expect(fs.existsSync(editor.path('after'))).toBe(false);
  });

  linuxTest('passes on what C code writes', async () => {
    const editor = new Editor(
      "import clib\nclib.load('libc.so.6').define('write', clib.int, clib.int, clib.char_ptr, clib.int)(1, 'from C', 6)",
    );
    await editor.begin();
    expect([await editor.exited(), editor.output()]).toEqual([0, 'from C']);
  });
});

/** An orphan that nobody reaps has ended too. */
function isRunning(pid: number) {
  try {
    process.kill(pid, 0);
    return !fs.existsSync('/proc') || !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

describe('a breakpoint', () => {
  test.concurrent('moves to a statement, in a module that has not run, and in callbacks', async () => {
    const editor = new Editor({
      'main.b': lines('import .shapes', 'echo [1, 2].map(shapes.double)', "'ab'.each(@(letter) { echo letter })"),
      'shapes.b': lines('def double(n) {', '  # nothing', '', '  return 2 * n', '}'),
    });
    expect(await editor.begin([2, 5], {}, 'shapes.b')).toMatchObject([
      { verified: true, line: 4 },
      { verified: false },
    ]);
    expect(await editor.stopped()).toBe('breakpoint double:4');
    expect((await editor.frames()).map(({ source }) => source?.path)).toEqual([editor.path('shapes.b'), editor.path()]);
    expect([await editor.go('continue'), await editor.value('n')]).toEqual(['breakpoint double:4', '2']);
    await editor.breakAt([3]);
    expect(await editor.go('continue')).toBe('breakpoint @.script:3');
    expect([await editor.go('continue'), await editor.value('letter')]).toEqual(['breakpoint @anonymous:3', "'a'"]);
    await editor.breakAt([]);
    expect([await editor.finish(), editor.output()]).toEqual([0, '[2, 4]\na\nb\n']);
  });

  test.concurrent('can be set in a hot loop while it runs', async () => {
    const code = lines(
      'def spin() {',
      '  var n = 0',
      '  while n >= 0 {',
      "    if n == 100000 echo 'hot'",
      '    n++',
      '  }',
      '}',
      'spin()',
    );
    const editor = new Editor(code);
    await editor.begin();
    await editor.printed('hot');
    const [{ id }] = await editor.breakAt([{ line: 5, condition: 'n % 1000 == 7' }]);
    expect([await editor.stopped(), await editor.value('n % 1000')]).toEqual(['breakpoint spin:5', '7']);
    expect(editor.events.findLast(({ event }) => event === 'stopped')?.body.hitBreakpointIds).toEqual([id]);
    await editor.value('n = -5');
    expect(await editor.finish()).toBe(0);
  });

  test.concurrent('counts hits, logs, and reports a condition that raises', async () => {
    const editor = new Editor(lines('for i in 0..6 {', '  echo i', '  i', '  i', '  i', '}'));
    const set = await editor.begin([
      { line: 2, logMessage: 'i={i} {{a: i}} {nope}', hitCondition: '% 3' },
      { line: 3, condition: 'i.size > 1' },
      { line: 4, hitCondition: '4' },
      { line: 5, hitCondition: 'often' },
      { line: 5, condition: 'i >' },
    ]);
    expect(set.map(({ verified }) => verified)).toEqual([true, true, true, false, false]);
    expect([await editor.stopped(), await editor.value('i')]).toEqual(['breakpoint @.script:4', '3']);
    await editor.finish();
    const logged = (i: number) => `i=${i} {a: ${i}} <UndefinedError: 'nope' is undefined in this scope>`;
    const failure =
      "The breakpoint's condition 'i.size > 1' failed: TypeError: '0' of type number does not have properties";
    expect(editor.output()).toBe(lines('0', failure, '1', logged(2), '2', '3', '4', logged(5), '5'));
  });

  testIf(!IS_WINDOWS)('works through symbolic links, which the frames keep', async () => {
    const editor = new Editor({
      'real/main.b': 'import .other\nother.f()\n',
      'real/other.b': 'def f() {\n  return 1\n}\n',
    });
    fs.symlinkSync(editor.path('real'), editor.path('link'));
    await editor.begin([2], { program: editor.path('link/main.b') }, 'link/main.b');
    await editor.stopped();
    expect(await editor.go('stepIn')).toBe('step f:2');
    expect((await editor.frames())[0].source?.path).toBe(editor.path('link/other.b'));
    await editor.leave();
  });
});

describe('a step', () => {
  async function walk(editor: Editor, ...commands: Parameters<Editor['go']>[0][]) {
    const places = [];
    for (const command of commands)
      places.push((await editor.go(command)).replace('step ', '').replace('@.script', ''));
    return places.join(' ');
  }

  test.concurrent('goes in, over and out of recursion, from the entry', async () => {
    const editor = new Editor(
      lines('def fact(n) {', '  if n < 2', '    return 1', '  return n * fact(n - 1)', '}', 'echo fact(4)', 'echo 0'),
    );
    await editor.begin([], { stopOnEntry: true });
    expect(await editor.stopped()).toBe('entry @.script:1');
    expect(await walk(editor, 'next', 'stepIn', 'next', 'stepIn', 'next')).toBe(':6 fact:2 fact:4 fact:2 fact:4');
    expect(await editor.stack()).toEqual(['fact:4', 'fact:4', '@.script:6']);
    expect([await walk(editor, 'next'), await editor.variables()]).toEqual(['fact:4', { n: '4' }]);
    expect(await walk(editor, 'stepOut', 'next')).toBe(':6 :7');
    expect(editor.output()).toBe('24\n');
    await editor.leave();
  });

  test.concurrent('follows errors, callbacks and the turns of a loop', async () => {
    const code = lines(
      'def fail() {',
      "  raise Exception('no')",
      '}',
      'catch {',
      '  fail()',
      '  echo 1',
      '} as error',
      'var all = [1, 2, 3].map(@(n) {',
      '  echo n',
      '})',
      'for i in 0..2 {',
      '  echo i',
      '}',
      'echo 9',
    );
    const editor = await stoppedAt(code, [2]);
    expect(await walk(editor, 'next', 'stepIn', 'next', 'stepOut')).toBe(':8 @anonymous:9 @anonymous:9 :8');
    expect(await walk(editor, 'next', 'next', 'next', 'next', 'next', 'next')).toBe(':11 :12 :11 :12 :11 :14');
    await editor.leave();
  });
});

describe('a pause', () => {
  test.concurrent.each([
    ['a busy loop', 'while true {}'],
    ['a sleep', 'os.sleep(1000)'],
    ['a wait for a fiber', 'thread.start(@{ os.sleep(1000) }).await()'],
  ])('stops %s', async (_, statement) => {
    const editor = new Editor(
      lines('import os', 'import thread', 'def wait(n) {', `  echo 'ready'; ${statement}`, '}', 'wait(3)'),
    );
    await editor.begin();
    await editor.printed('ready');
    expect(await editor.go('pause')).toBe('pause wait:4');
    await editor.continueRequest({ threadId: 1 });
    expect([await editor.go('pause'), await editor.value('n + 1')]).toEqual(['pause wait:4', '4']);
    await editor.leave();
  });

  test.concurrent('may come before the program has begun', async () => {
    const editor = new Editor('while true {}');
    await editor.begin();
    expect(await editor.go('pause')).toBe('pause @.script:1');
    await editor.leave();
  });
});

describe('an error', () => {
  const code = lines(
    'catch { [][1] }',
    'def pick(list, at) {',
    '  var twice = 2 * at',
    '  return list[twice]',
    '}',
    'echo [3].map(@(n) { return pick([1], n) })',
  );

  test.concurrent('that nothing catches stops with its frames', async () => {
    const editor = await stoppedAt(code, []);
    expect(await editor.stack()).toEqual(['pick:4', '@anonymous:6', '@.script:6']);
    expect(await editor.variables()).toEqual({ list: '[1]', at: '3', twice: '6' });
    expect(await editor.value('pick([5], n - 3)', 1)).toBe('5');
    const { body } = await editor.exceptionInfoRequest({ threadId: 1 });
    expect(body).toMatchObject({
      exceptionId: 'RangeError',
      breakMode: 'unhandled',
      details: { message: 'list index 6 out of range' },
    });
    expect(await editor.finish()).toBe(11);
    expect(editor.output('stderr')).toContain(`${body.details?.stackTrace}\n  4 |`);
  });

  test.concurrent('stops where it is raised, or not at all, as the editor asks', async () => {
    const editor = await stoppedAt(code, [], { stopOnEntry: true });
    await editor.setExceptionBreakpointsRequest({ filters: ['raised'] });
    expect(await editor.go('continue')).toBe('exception @.script:1');
    await editor.setExceptionBreakpointsRequest({ filters: [] });
    expect(await editor.finish()).toBe(11);
  });

  test.concurrent('of endless recursion has a stack that comes by the page', async () => {
    const editor = new Editor('def down(n) {\n  down(n + 1)\n}\ndown(1)');
    await editor.begin();
    await editor.next('stopped');
    const { stackFrames, totalFrames } = (
      await editor.stackTraceRequest({ threadId: 1, startFrame: 99_998, levels: 20 })
    ).body;
    expect([totalFrames, stackFrames.map(({ name }) => name)]).toEqual([100_000, ['down', '@.script']]);
    const { result } = (await editor.evaluateRequest({ expression: 'n', frameId: stackFrames[0].id })).body;
    expect(result).toBe('1');
    await editor.leave();
  });
});

describe('variables', () => {
  test.concurrent('are those in scope, and can be assigned', async () => {
    const code = lines(
      "var x = 'module', y = 1",
      'def outer(seen) {',
      '  return @(a) {',
      "    var x = 'outer'",
      '    { var gone = 1 }',
      "    for key, item in {k: 'v'} {",
      "      var x = 'inner'",
      '      echo [x, a, seen, y] # inside',
      '    }',
      '    var late = x # after',
      '  }',
      '}',
      'outer(5)(6)',
    );
    const editor = await stoppedAt(code, ['inside', 'after']);
    expect(await editor.variables()).toEqual({ a: '6', x: "'inner'", key: "'k'", item: "'v'" });
    expect(await editor.variables('Captured')).toEqual({ seen: '5' });
    expect(await editor.variables('Module')).toEqual({ x: "'module'", y: '1', outer: '<function outer(1)>' });
    expect([await editor.value('x'), await editor.value('x', 1)]).toEqual(["'inner'", "'module'"]);
    const { Local, Captured, Module } = await editor.scopes();
    const assign = (variablesReference: number, name: string, value: string) =>
      editor.setVariableRequest({ variablesReference, name, value });
    expect((await assign(Local, 'a', '[a, seen]')).body).toMatchObject({ value: '[6, 5]', indexedVariables: 2 });
    await assign(Captured, 'seen', '50');
    await assign(Module, 'y', 'y + 1');
    await expect(assign(Local, 'a', '1 +')).rejects.toThrow('SyntaxError');
    await editor.value("x += '!'");
    await editor.go('continue');
    expect(editor.output()).toBe('[inner!, [6, 5], 50, 2]\n');
    expect(await editor.variables()).toEqual({ a: '[6, 5]', x: "'outer'" });
    await expect(editor.unfold(Local)).rejects.toThrow('the program may have moved on');
    await editor.leave();
  });

  test.concurrent("unfold without running the program's code", async () => {
    const code = lines(
      'import math',
      'class Base { greet() { return 1 } }',
      'class Node < Base {',
      '  var _secret = 4',
      '  static var count = 1',
      "  @to_string() { echo 'ran'; return 'text' }",
      '  _twice() { return 2 * self._secret }',
      '  look() {',
      '    return parent.greet() # look',
      '  }',
      '}',
      "var node = Node(), huge = [7] * 2000000, table = {}, data = bytes([1, 255]), mixed = {1: 'a', '1': 'b\\n'}",
      'node.next = node',
      'for n in 0..500 table[n] = n * n',
      'node.look()',
    );
    const editor = await stoppedAt(code, ['look']);
    const unfolded = async (expression: string, page = {}) =>
      editor.unfold((await editor.evaluated(expression)).variablesReference, page);
    expect(await unfolded('self')).toEqual({
      _secret: '4',
      next: expect.stringMatching(/^Node\{_secret: 4, next: Node\{.*\.\.\.$/),
    });
    expect(await unfolded('Node')).toEqual({ count: '1' });
    expect((await editor.evaluated('huge')).indexedVariables).toBe(2_000_000);
    expect(await unfolded('huge', { filter: 'indexed', start: 1_999_999, count: 100 })).toEqual({ 1999999: '7' });
    expect(await unfolded('huge', { filter: 'named' })).toEqual({});
    expect((await unfolded('huge'))['...']).toBe('1990000 more');
    expect(await unfolded('table', { filter: 'indexed', start: 20, count: 2 })).toEqual({ 20: '400', 21: '441' });
    expect(await unfolded('mixed')).toEqual({ 1: "'a'", "'1'": "'b\\n'" });
    expect(await unfolded('data')).toEqual({ 0: '1', 1: '255' });
    expect((await unfolded('math')).PI).toBe(`${Math.PI}`);
    for (const [owner, name] of [
      ['huge', '1500000'],
      ['mixed', "'1'"],
      ['data', '0'],
      ['node', '_secret'],
    ])
      await editor.setVariableRequest({
        variablesReference: (await editor.evaluated(owner)).variablesReference,
        name,
        value: '9',
      });
    expect(await editor.value("[huge[1500000], mixed['1'], data[0], self._twice(), parent.greet()]")).toBe(
      '[9, 9, 9, 18, 1]',
    );
    expect([await editor.value('node._secret', 1), await editor.value('{a: 1}')]).toEqual(['9', '{a: 1}']);
    expect(await editor.value('self', 1)).toBe("SyntaxError: cannot use keyword 'self' outside of a class");
    expect(await editor.value('hug')).toBe("UndefinedError: 'hug' is undefined in this scope (did you mean huge?)");
    expect(await editor.value('import bigint; bigint(2) ** 70')).toBe('<BigInt v=1180591620717411303424>');
    expect(await editor.value('self.look()')).toBe('1');
    expect([await editor.finish(), editor.output()]).toEqual([0, '']);
  });
});

describe.each(['fibers', 'workers'])('threads as %s', (kind) => {
  const attributes = { env: { BLADE_THREADS: kind } };

  test.concurrent('each have a name, a stack and variables', async () => {
    const code = lines(
      'import thread',
      'var ready = thread.Channel(), gate = thread.Channel()',
      'def waiter(_, label) {',
      '  [10].each(@(n) {',
      '    ready.send(1); echo gate.receive() + n',
      '  })',
      '}',
      'def worker(_, own) {',
      '  ready.receive()',
      '  gate.send(own) # send',
      '}',
      'def main(local) {',
      "  thread.await_all(thread.start(waiter, ['w']), thread.start(worker, [1]))",
      '}',
      "var unnamed = 'seen'; main(8)",
    );
    const editor = await stoppedAt(code, ['send'], attributes);
    const threads = await editor.threads();
    expect(threads.map(({ name }) => name).sort()).toEqual(['Main', 'waiter (thread 1)', 'worker (thread 2)']);
    const waiter = threads.find(({ name }) => name.startsWith('waiter'))?.id;
    expect([await editor.stack(), await editor.stack(1)]).toEqual([['worker:10'], ['main:13', '@.script:15']]);
    expect(await editor.stack(waiter)).toEqual(['@anonymous:5', 'waiter:4']);
    expect([await editor.value('local', 0, 1), await editor.value('label', 1, waiter)]).toEqual(['8', "'w'"]);
    expect(await editor.value('unnamed')).toBe("'seen'");
    await editor.value('n = 20', 0, waiter);
    await editor.value('own = [1, 2].map(@(n) { return n * own })[1]');
    expect([await editor.finish(), editor.output()]).toEqual([0, '22\n']);
  });

  test.concurrent('all stop at a breakpoint, and at their errors', async () => {
    const code = lines(
      'import thread',
      'def work(_, n) {',
      '  var seen = n',
      '  if n == 2 echo [][n]',
      '}',
      'thread.await_list([0, 1, 2].map(@(n) { return thread.start(work, [n]) }))',
    );
    const editor = new Editor(code);
    await editor.begin([3], attributes);
    const stops = [];
    for (let count = 0; count < 4; count++)
      stops.push(`${await (count === 0 ? editor.stopped() : editor.go('continue'))} ${await editor.value('n')}`);
    expect(stops.sort()).toEqual([
      'breakpoint work:3 0',
      'breakpoint work:3 1',
      'breakpoint work:3 2',
      'exception work:4 2',
    ]);
    expect(await editor.finish()).toBe(0);
  });
});

test.concurrent('a step follows a fiber to its worker, and a sleeper is still seen there', async () => {
  const code = lines(
    'import thread',
    'def sleeper(t, kept) { t.sleep(1000) }',
    'thread.start(sleeper, [4])',
    'thread.start(@(t) {',
    '  var kept = 5',
    "  t.set_name('sorter') # move",
    '  echo kept',
    '}).await()',
  );
  const editor = await stoppedAt(code, ['move']);
  const { threadId } = editor;
  expect(await editor.value('thread.Channel().receive()')).toContain('other threads cannot run');
  expect([await editor.go('next'), editor.threadId, await editor.value('kept')]).toEqual([
    'step @anonymous:7',
    threadId,
    '5',
  ]);
  const threads = await editor.threads();
  expect(threads.map(({ name }) => name)).toEqual(['Main', 'sleeper (thread 1)', 'sorter (thread 2)']);
  expect(await editor.value('kept', 0, threads[1].id)).toBe('4');
  expect(await editor.finish()).toBe(0);
});

test.concurrent('a child process is debugged as a thread', async () => {
  const code = lines(
    'import process',
    'var child = process.Process(@(_) {',
    '  var n = 3',
    '  echo n # child',
    '})',
    'child.start()',
    'child.await()',
  );
  const editor = await stoppedAt(code, ['child']);
  expect((await editor.threads()).map(({ name }) => name)).toEqual([
    'Main',
    expect.stringMatching(/^Main of process \d+$/),
  ]);
  await editor.value('n++');
  expect([await editor.finish(), editor.output()]).toEqual([0, '4\n']);
});
