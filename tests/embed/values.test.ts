import { describe, expect, test } from '@jest/globals';
import { BladeValue, complaint, MODES, rejection } from './support';

describe.each(MODES)('%s', (_, open) => {
  test('data is copied both ways', async () => {
    const blade = await open();
    await blade.run('def same(x) { return x }\ndef show(x) { return typeof(x) + " " + to_string(x) }');
    const unchanged = [null, true, 1.5, -0, NaN, -Infinity, '', 'é😀', [], [1, [2]], {}, { a: { b: [null] } }];
    for (const value of [
      ...unchanged,
      new Uint8Array([1, 255]),
      new Map<unknown, unknown>([
        [1, 'a'],
        ['1', 'b'],
        [true, 0],
      ]),
    ])
      expect(await blade.call('same', value)).toStrictEqual(value);

    expect(await blade.run('[1, {a: nil}]')).toStrictEqual([1, { a: null }]);
    expect(await blade.run('var statement = 1')).toBeUndefined();
    expect(await blade.call('show', undefined)).toBe('nil nil');
    expect(await blade.call('show', 7n)).toBe('number 7');
    expect(await blade.call('show', new Set([1, 2]))).toBe('list [1, 2]');
    expect(await blade.call('show', Buffer.from('hi'))).toBe('bytes (68 69)');
    expect(await blade.call('same', new Map([['a', 1]]))).toStrictEqual({ a: 1 });
    expect(await blade.call('same', Object.assign(Object.create(null), { a: 1 }))).toStrictEqual({ a: 1 });
    expect(await blade.call('same', '😀\ud800')).toBe('😀\ufffd');

    const original = { list: [1], bytes: new Uint8Array(1) };
    await blade.set('copy', original);
    await blade.run('copy.list.append(2); copy.bytes[0] = 9');
    expect(original).toEqual({ list: [1], bytes: new Uint8Array(1) });
    (await blade.get<typeof original>('copy')).bytes[0] = 1;
    expect(await blade.get('copy')).toEqual({ list: [1, 2], bytes: new Uint8Array([9]) });
  });

  test('cycles and sharing survive, and neither depth nor size is an obstacle', async () => {
    const blade = await open();
    const ring: { next?: unknown } = {};
    ring.next = [ring, ring];
    await blade.set('ring', ring);
    const back = await blade.run<{ next: unknown[]; mark: number }>('ring.next[0].next[1]["mark"] = 1; ring');
    expect(back.mark).toBe(1);
    expect(back.next[1]).toBe(back);

    const shared: number[] = [];
    await blade.run('def push(a, b) { a.append(1); return b }');
    expect(await blade.call('push', shared, shared)).toEqual([1]);

    const deep = Array.from({ length: 50_000 }).reduce((inner) => [inner], []);
    await blade.run('def deeper(list) { return [list] }');
    let [depth, level] = [0, await blade.call<unknown[]>('deeper', deep)];
    for (; level.length > 0; depth++) level = level[0] as unknown[];
    expect(depth).toBe(50_001);

    const large = await blade.run<[string, Uint8Array]>("['x' * 3000000, bytes(3000000)]");
    expect(await blade.call('to_list', large).then((list) => (list as string[]).map(({ length }) => length))).toEqual([
      3e6, 3e6,
    ]);
  });

  test('what cannot cross is refused by name', async () => {
    const [blade, other] = await Promise.all([open(), open()]);
    const refusal = (value: unknown) => complaint(blade.set('x', [value]));
    expect(await refusal(Symbol())).toBe('TypeError: a JavaScript symbol cannot be passed to Blade');
    expect(await refusal(2n ** 60n)).toBe('RangeError: the bigint 1152921504606846976 is too large for a Blade number');
    expect(await refusal(Promise.reject(new Error('unheard')))).toBe('TypeError: a promise cannot be passed to Blade');
    expect(await refusal(new Map([[[], 1]]))).toBe(
      'TypeError: dictionary key must be one of string, number or boolean',
    );
    expect(await refusal(new Array(2 ** 31))).toMatch(/^RangeError: a list may have at most/);
    expect(await refusal(await other.run('0..3'))).toBe('TypeError: this range belongs to another Blade instance');

    const cause = new Error('from a getter');
    const faulty = Object.defineProperty({}, 'a', {
      enumerable: true,
      get: () => {
        throw cause;
      },
    });
    expect(await rejection(blade.set('x', faulty))).toMatchObject({ message: 'from a getter', cause });
    expect(await blade.get('x')).toBeUndefined();
  });

  test('functions cross both ways and keep their identity', async () => {
    const blade = await open();
    const double = (n: number) => n * 2;
    await blade.set('tools', { double, count: (...args: unknown[]) => args.length });
    expect(await blade.run('[[1, 2].map(tools.double), tools.count(), tools.count(nil, 2, 3, 4, 5)]')).toEqual([
      [2, 4],
      0,
      5,
    ]);
    expect(await blade.run('tools.double')).toBe(double);

    const next = await blade.run<() => Promise<number>>(
      'def counter() { var n = 0; return @ => n++ }\nvar next = counter(); next',
    );
    expect([await next(), await next()]).toEqual([1, 2]);
    expect(await blade.get('next')).toBe(next);
    await blade.set('again', next);
    expect(await blade.run('again == next')).toBe(true);
  });

  test('an instance crosses as an opaque value, from either side', async () => {
    const blade = await open();
    await blade.run('class Point { Point(x) { self.x = x } }\ndef x_of(p) { return p.x }\ndef same(x) { return x }');
    const point = await blade.call('Point', 3);
    expect(point).toBeInstanceOf(BladeValue);
    expect({ ...(point as object) }).toEqual({ type: 'Point' });
    expect(await blade.call('x_of', point)).toBe(3);
    expect(await blade.call('same', point)).toBe(point);

    class Account {
      balance = 5;
    }
    const account = new Account();
    expect(await blade.call('same', account)).toBe(account);
    expect(await blade.call('to_string', account)).toBe('<host Account>');
    await blade.set('pair', [account, account]);
    expect(await blade.run('pair[0] == pair[1]')).toBe(true);
    expect((await rejection(blade.run('pair[0].balance'))).stacktrace).not.toBe('');
  });

  test('no value leads to a JavaScript constructor or prototype', async () => {
    const blade = await open();
    await blade.set('given', [() => 1, {}, [], new Date(), new Map(), new Uint8Array(1), 'text']);
    await blade.set('fail', () => {
      throw new Error('no');
    });
    await blade.defineModule('host', { a: 1 });
    const names = ['constructor', '__proto__', 'prototype', 'toString', 'valueOf', 'hasFields', 'run', 'spec', 'label'];
    const attempts = names.flatMap((name) => [
      `v.${name}`,
      `v['${name}']`,
      `getprop(v, '${name}')`,
      `reflect.get_prop(v, '${name}')`,
    ]);
    const found = await blade.run(`
      import host
      import reflect
      class A {}
      catch { fail() } as error
      var found = [], tried = 0
      for v in given + [A, A(), host, error, print, @ => 1, 0..1] {
        ${attempts.map((attempt) => `catch { tried++; var got = ${attempt}; if got != nil found.append(got) }`).join('\n')}
      }
      [found, tried]`);
    expect(found).toEqual([[], 14 * attempts.length]);
    for (const name of ['constructor', 'toString', 'globalThis', 'process', 'require'])
      expect(await complaint(blade.run(name))).toBe(`UndefinedError: '${name}' is undefined in this scope`);

    const result = await blade.run<object>("{'__proto__': {polluted: true}, constructor: 1}");
    expect(Object.getPrototypeOf(result)).toBe(Object.prototype);
    expect(Object.entries(result)).toEqual([
      ['__proto__', { polluted: true }],
      ['constructor', 1],
    ]);
    expect(await blade.call('to_string', JSON.parse('{"__proto__": 1}'))).toBe('{__proto__: 1}');
  });
});
