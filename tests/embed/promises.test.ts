import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from '@jest/globals';
import type * as api from '../../src';
import { Blade, complaint, expose, rejection, TIME_LIMIT_MS } from './support';

const never = () => new Promise(() => undefined);

const MODULES: Record<string, string | undefined> = {
  settings: "import host\nhost.note('loading')\nvar port = host.later(80) + host.later(1)",
};

/** `later` gives its argument back, and `fail` raises it: at once, or by a promise. */
function open(options: api.BladeOptions = {}, isAsync = true) {
  const output: string[] = [];
  const blade = new Blade({ stdout: (text) => output.push(text), loadModule: (name) => MODULES[name], ...options });
  const now = {
    later: (value: unknown) => value,
    fail: (message: string) => {
      throw new RangeError(message);
    },
  };
  const promised = { later: async (value: unknown) => value, fail: async (message: string) => now.fail(message) };
  const members = { ...(isAsync ? promised : now), never, note: (text: string) => void output.push(text) };
  blade.defineModule('host', members);
  blade.run('import host { * }');
  return { blade, output };
}

const MONEY = `class Money {
  Money(n) { self.n = later(n) }
  def + { return Money(later(self.n) + __arg__.n) }
  def < { return later(self.n < __arg__.n) }
  def = { return later(self.n == __arg__.n) }
  def - { return later(-self.n) }
  @to_string() { note('shown'); return '$' + later(self.n) }
  @to_json() { note('encoded'); return later({n: self.n}) }
  @to_number() { return later(self.n) }
  doubled() { return Money(self.n * later(2)) }
}\n`;

const PROGRAMS: Record<string, string> = {
  'an expression': 'later(1) + later(2) * later(later(3))',
  recursion: 'def fib(n) { return n < 2 ? later(n) : fib(n - 1) + fib(n - 2) }\nfib(10)',
  'calls deeper than the native stack': 'def down(n) { return n == 0 ? later(0) : down(n - 1) + 1 }\ndown(20000)',
  loops: `var all = []
    for i in 0..3 { for k, v in {a: 1, b: 2} { for c in 'xy' { all.append(later(k + v + c + i)) } } }
    iter var i = 0; later(i < 50); i++ { if i % 7 == 0 continue; all.append(i) }
    all`,
  closures: 'def counter() { var n = 0; return @() => n += later(1) }\nvar c = counter(); [c(), c(), c()]',
  catch: `def risky(n) { catch { later(n); fail('no ' + n) } as e; return later(e.message) + e.type + e.stacktrace }
    var seen = []
    for i in 0..3 { catch { catch { seen.append(risky(i)); fail('inner') } as e; raise later(e) } as e; seen.append(e.message) }
    seen`,
  'the callbacks of lists': `var l = [3, nil, 1, 2], big = @(n) => later(n != nil and n > 1)
    l.each(@(n, i) { note(to_string(later(i))) });
    [l.map(@(n, i) => later(i)), l.filter(big), l.partition(big), l.some(big), l.every(big), l.find(big),
     l.find_last(big), l.find_index(big), l.find_last_index(big), l.reduce(@(t, n) => later(t + n))]`,
  'a host function as the callback': '[[1, 2].map(later), [nil, 4].find(later), {a: true, b: false}.filter(later)]',
  'a class and a method as the callback': `${MONEY}[1, 2].map(Money).map(@(m) => m.n) + [1, 2].map(Money(4).doubled).map(to_number)`,
  'callbacks within callbacks':
    "[1, 2].map(@(a) => [10, 20].map(@(b) { catch { fail('x') } as e; return later(a * b) }))",
  'a failure in a callback':
    "catch { [1, 2].map(@(n) => n == 2 ? fail('two') : later(n)) } as e\n[e.message, e.stacktrace]",
  'a list that changes': 'var l = [1, 2, 3, 4]\nl.filter(@(n, i) { l[i] = 0; l.pop(); return later(true) })',
  sorting: 'to_list(0..40).map(@(n) => [n * 7 % 5, n]).isort(@(a, b) => later(a[0] > b[0]))',
  'the callbacks of dictionaries': `var d = {a: 1, b: 2}, big = @(v) => later(v > 1)
    d.each(@(v, k) { note(later(k)) });
    [d.filter(big), d.some(big), d.every(big), d.reduce(@(t, v) => later(t + v)), d.reduce(@(t, v, k) => later(t + k), '')]`,
  'the other callbacks': `import set
    var show = @(...) { note(to_string(later(__args__))) }
    'aé'.each(show); 'a\\nb'.each_line(show); bytes([1, 2]).each(show); (3..0).loop(show); set([1, 2]).each(show)
    'a1 b2'.replace_with('/[a-z]/', @(letter) => later(letter.upper()))`,
  operators: `${MONEY}var total = Money(0)
    for i in 0..60 { total += Money(i); if total < Money(9) note('small'); if total == Money(3) note('three') }
    [total.n, -total, total < total, total.doubled().n]`,
  conversions: `${MONEY}import json
    echo Money(1); print(Money(2), Money(3));
    ['is \${Money(4)}', to_string(Money(5)), to_number(Money(6)), json.encode([Money(7), {a: Money(8)}])]`,
  'an iterator': `class Pages {
      @itern(page) { note('next'); return page == nil ? later(1) : (page < 3 ? later(page + 1) : later(nil)) }
      @iter(page) { return later('page ' + page) }
    }
    var all = []
    for key, page in Pages() { all.append([key, page]) }
    all`,
  inheritance: `class A { A(n) { self.n = later(n) } get() { return later(self.n) } static make() { return A(later(1)) } }
    class B < A { B() { parent(later(5)) } get() { return parent.get() + later(1) } }
    [B().get(), A.make().n]`,
  'an import': 'import settings\nsettings.port',
  reflection: 'import reflect\nreflect.call_function(@(a, b) => later(a) + later(b), [1, 2])',
};

describe.each([false, true, 'eager'] as const)('with jit %s', (jit) => {
  test.each(Object.entries(PROGRAMS))('waiting changes nothing in %s', async (_, code) => {
    const [plain, waiting] = [open({ jit }, false), open({ jit })];
    const expected = plain.blade.run(code);
    expect(await waiting.blade.runAsync(code)).toEqual(expected);
    expect(waiting.output).toEqual(plain.output);
  });

  test('code that was translated before the first async run waits too', async () => {
    const { blade } = open({ jit }, false);
    blade.run(`${MONEY}def total(n, ...) {
      var sum = Money(__args__.length())
      for i in 0..n { sum += Money(i).doubled() }
      return [1].map(@(one) => sum.n * later(one))[0]
    }`);
    const loop = blade.compile('var sum = 0\nfor i in 0..100 { sum += total(i, 0) }\nsum');
    const expected = blade.run(loop);
    blade.set('later', async (value: unknown) => value);
    expect(await blade.runAsync(loop)).toBe(expected);
    blade.set('later', (value: unknown) => value);
    expect(blade.run(loop)).toBe(expected);
  });
});

test('the event loop goes on, and runs overlap', async () => {
  const { blade, output } = open();
  const gates = new Map<string, (value: number) => void>();
  blade.set('gate', (name: string) => new Promise((resolve) => gates.set(name, resolve)));
  blade.run('var done = 0\ndef pass(name) { var n = gate(name); note(name); return n + (done += 1) }');
  const runs = ['first', 'second'].map((name) => blade.callAsync('pass', name));
  await sleep(1);
  expect(blade.run('done')).toBe(0);
  gates.get('second')?.(20);
  await runs[1];
  gates.get('first')?.(10);
  expect([await Promise.all(runs), output]).toEqual([
    [12, 21],
    ['second', 'first'],
  ]);
});

test('runs that import a waiting module share one run of its body', async () => {
  const { blade, output } = open();
  const runs = [1, 2, 3].map(() => blade.runAsync('import settings\nsettings.port'));
  expect(() => blade.run('import settings')).toThrow('the module settings is still waiting for a promise');
  expect([await Promise.all(runs), output]).toEqual([[81, 81, 81], ['loading']]);
});

test('a module whose run was stopped while it waited can be imported again', async () => {
  const { blade, output } = open();
  const controller = new AbortController();
  const stopped = rejection(blade.runAsync('import settings', { signal: controller.signal }));
  const next = blade.runAsync('import settings\nsettings.port');
  controller.abort();
  expect([(await stopped).type, await next, output]).toEqual(['Aborted', 81, ['loading', 'loading']]);
});

test('a rejection that nothing catches keeps its cause and its place', async () => {
  const { blade } = open();
  const cause = new Error('offline');
  blade.set('fetch', () => Promise.reject(cause));
  const error = await rejection(blade.runAsync('def load() {\n  fetch()\n}\n[1].each(load)', { file: 'job.b' }));
  expect(error).toMatchObject({ type: 'Exception', message: 'offline', file: 'job.b', line: 2, cause });
  expect(error.stacktrace).toMatch(/job.b:2 -> load\(\)\n.*job.b:4/);
  expect(await complaint(blade.runAsync('1 +'))).toMatch(/^SyntaxError/);
  expect(await complaint(blade.callAsync('absent'))).toMatch(/^UndefinedError/);
  expect(await complaint(blade.runAsync('{then: @() {}}'))).toMatch(/^TypeError: a promise cannot give/);
  expect(await complaint(blade.runAsync('later(1); {then: @() {}}'))).toMatch(/^TypeError: a promise cannot give/);
});

test('the time limit ends a wait, and counts all the waits of a run', async () => {
  const { blade } = open({ timeLimitMs: TIME_LIMIT_MS });
  blade.set('nap', () => sleep(TIME_LIMIT_MS / 4));
  for (const code of [
    'catch { never() }',
    'while true { nap() }',
    'while true { later(1) }',
    'later(1); while true {}',
  ])
    expect((await rejection(blade.runAsync(code))).type).toBe('TimeLimit');
  expect(await blade.runAsync('later(1)')).toBe(1);
});

test('a signal ends a wait, and the instance stays usable', async () => {
  const { blade, output } = open();
  blade.run("def spin() { while true { later(1) } }\ndef hang() { catch { never() }; note('went on') }");
  for (const name of ['spin', 'hang']) {
    const signal = AbortSignal.timeout(20);
    const error = await rejection(blade.withSignal(signal).callAsync(name));
    expect([error.type, error.cause]).toEqual(['Aborted', signal.reason]);
  }
  const controller = new AbortController();
  blade.set('abort', () => controller.abort());
  const { signal } = controller;
  expect((await rejection(blade.runAsync("abort(); note('went on')", { signal }))).type).toBe('Aborted');
  expect((await rejection(blade.runAsync("note('began')", { signal }))).type).toBe('Aborted');
  expect([await blade.runAsync('later(1)'), output]).toEqual([1, []]);
});

test('closing ends every wait', async () => {
  const { blade } = open();
  const runs = [blade.runAsync('never()'), blade.runAsync('[1].map(never)')].map(rejection);
  blade.close();
  expect((await Promise.all(runs)).map(({ type }) => type)).toEqual(['Closed', 'Closed']);
});

test('a function that the host is given waits if it has to', async () => {
  const { blade } = open();
  blade.set('twice', async (action: () => unknown) => [await action(), await action()]);
  blade.set('atOnce', (action: () => number) => action() + 1);
  expect(await blade.runAsync('var n = 0\n[twice(@() => n += later(1)), atOnce(@() => 5)]')).toEqual([[1, 2], 6]);
  expect(() => blade.run('atOnce(@() => later(1))')).toThrow('a promise cannot be passed to Blade');
  blade.set('nested', () => blade.run('later(1)'));
  expect((await rejection(blade.runAsync('nested()'))).hint).toContain('runAsync');
  blade.set('nested', () => blade.runAsync('later(1)'));
  expect(await blade.runAsync('[1].map(@(n) => n + nested())')).toEqual([2]);
});

test('a host function that does not wait for a callback that does is an error, and the callback is stopped', async () => {
  const { blade, output } = open();
  blade.set('numbers', expose([1, 2]));
  expect(await blade.runAsync('numbers.filter(@(n) => n > 1)')).toEqual([2]);
  for (const body of ["later(n); note('went on')", "fail('unheard')"])
    expect(await complaint(blade.runAsync(`numbers.filter(@(n) { ${body} })`))).toMatch(
      /^TypeError: a callback has to wait/,
    );
  await sleep(5);
  expect(output).toEqual([]);
  expect(() => blade.run<() => unknown>('@() => later(1)')()).toThrow('a promise cannot be passed to Blade');
});

test.each(['at once', 'later'])('a callback that is called %s is stopped with the run that gave it', async (when) => {
  const { blade, output } = open({ timeLimitMs: TIME_LIMIT_MS });
  const endings: Promise<api.BladeError>[] = [];
  blade.set('nap', () => sleep(5));
  blade.set('retry', async (action: () => Promise<unknown>) => {
    if (when === 'later') await sleep(1);
    endings.push(rejection(action()));
    await never();
  });
  const controller = new AbortController();
  blade.set('abort', () => void sleep(1).then(() => controller.abort()));
  const abortable = blade.withSignal(controller.signal);
  const code = 'retry(@{ abort(); while true nap() })';
  expect((await rejection(abortable.runAsync(code, { signal: undefined }))).type).toBe('Aborted');
  expect((await endings[0]).type).toBe('Aborted');
  expect((await rejection(blade.runAsync("def again() { nap(); note(''); retry(again) }\nagain()"))).type).toBe(
    'TimeLimit',
  );
  await Promise.all(endings);
  await sleep(20);
  const { length } = output;
  await sleep(50);
  expect(output).toHaveLength(length);
});

test('exposed objects, Blade values and thenables take part', async () => {
  const { blade } = open();
  const store = {
    get size() {
      return sleep(1, 3);
    },
    async connect() {
      return this;
    },
    query: () => ({ then: (resolve: (rows: number[]) => void) => resolve([7]) }),
  };
  blade.set('store', expose(store));
  expect(await blade.runAsync("[store.size, store['size'], store.connect().query()]")).toEqual([3, 3, [7]]);
  blade.run(MONEY);
  const money = await blade.callAsync<api.BladeValue>('Money', 4);
  expect((await money.callAsync<api.BladeValue>('doubled')).get('n')).toBe(8);
});

test('a built-in that cannot wait says so, and the script can go on', async () => {
  const { blade } = open();
  const code = `${MONEY}import colors\ncatch { [1].map(@(n) => colors.text(Money(n))) } as e\nlater(e.message)`;
  expect(await blade.runAsync(code)).toBe('this built-in cannot wait for a promise in a function that it calls');
  expect(await complaint(blade.runAsync('[Money(1)].map(colors.text)'))).toMatch(/^TypeError: this built-in cannot/);
  const changing = `import json
    class Thief { @to_json() { all[0] = Thief(); return later(1) } }
    var all = [Thief()]
    json.encode(all)`;
  expect(await complaint(blade.runAsync(changing))).toMatch(/the data changed while/);
});
