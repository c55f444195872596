import { EventEmitter } from 'node:events';
import { runInNewContext } from 'node:vm';
import { describe, expect, test } from '@jest/globals';
import type * as api from '../../src';
import { BladeValue, complaint, expose, MODES, rejection } from './support';

class Basket {
  describe() {
    return 'a basket';
  }
}

class Cart extends Basket {
  static readonly currency = 'NGN';
  owner = 'Ada';
  note?: string;
  onChange: unknown = null;
  created = new Date(0);
  _token = 'secret';
  readonly #prices = new Map<string, number>();

  get total() {
    return [...this.#prices.values()].reduce((sum, price) => sum + price, 0);
  }

  set name(text: string) {
    if (text === '') throw new RangeError('a name is needed');
    this.owner = text.toUpperCase();
  }

  add(item: string, price: number) {
    this.#prices.set(item, price);
    return this;
  }

  get(item: string) {
    return this.#prices.get(item);
  }

  keys() {
    return [...this.#prices.keys()];
  }
}

describe.each(MODES)('%s', (_, open) => {
  async function withCart(members?: (keyof Cart)[], options?: api.SpawnOptions) {
    const [blade, cart] = [await open(options), new Cart()];
    await blade.set('cart', expose(cart, members));
    return { blade, cart };
  }

  test.each([false, 'eager'] as const)('a script uses methods, properties and accessors (jit: %s)', async (jit) => {
    const { blade, cart } = await withCart(undefined, { jit });
    expect(await blade.run("cart.add('pen', 2).add('ink', 5).total")).toBe(7);
    expect(await blade.run("[cart.get('pen'), cart.get('cup'), cart.keys(), cart.describe()]")).toEqual([
      2,
      null,
      ['pen', 'ink'],
      'a basket',
    ]);
    await blade.run("cart.owner += ' L'");
    expect(cart.owner).toBe('Ada L');
    await blade.run("cart['name'] = 'tunde'");
    cart.add('cup', 3);
    expect(await blade.run("[cart['owner'], cart.total, ['pen', 'cup'].map(cart.get)]")).toEqual(['TUNDE', 10, [2, 3]]);
    expect(await blade.run('[typeof(cart), to_string(cart), cart.add == cart.add]')).toEqual([
      'Cart',
      '<host Cart>',
      true,
    ]);
  });

  test('it comes back as the object itself, and only an exposure is live', async () => {
    const { blade, cart } = await withCart();
    expect(await blade.get('cart')).toBe(cart);
    await blade.set('again', expose(cart));
    await blade.set('plain', cart);
    expect(await blade.run('cart == again')).toBe(true);
    expect(await complaint(blade.run('plain.owner'))).toMatch(/^TypeError: .*does not carry properties/);
    expect(await complaint(blade.run('cart.created.getTime()'))).toMatch(/^TypeError: .*has no method 'getTime'/);
    await blade.set('find', () => ({ found: [expose(cart, ['total'])] }));
    expect(await blade.run('find().found[0].total')).toBe(0);
  });

  test('a list of members admits those alone, through a chain too', async () => {
    const { blade, cart } = await withCart(['add', 'total', 'note', '_token']);
    delete cart.note;
    expect(await blade.run("[cart.add('pen', 2).total, cart.note, cart._token]")).toEqual([2, null, 'secret']);
    await blade.run("cart.note = 'gift'");
    expect(cart.note).toBe('gift');
    for (const code of ['cart.owner', "cart.add('a', 1).owner", "cart.owner = 'x'", "cart['owner']", 'cart.owner()'])
      expect(await complaint(blade.run(code))).toBe("PropertyError: <host Cart> exposes no member 'owner'");
    expect((await rejection(blade.run('cart.totl'))).hint).toContain('total');
    expect((await rejection(blade.run('cart.ownr'))).hint).toBeUndefined();
  });

  test('what cannot be assigned says why', async () => {
    const { blade, cart } = await withCart();
    const complaints = {
      'cart.total = 1': "AccessError: cannot assign 'total' of <host Cart>, which is read-only",
      'cart.add = nil': "AccessError: cannot assign 'add' of <host Cart>, which is a method",
      'cart.fresh = 1': "PropertyError: <host Cart> exposes no member 'fresh'",
      "cart.name = ''": 'RangeError: a name is needed',
    };
    for (const [code, expected] of Object.entries(complaints)) expect(await complaint(blade.run(code))).toBe(expected);
    expect(await blade.run('def f() {}\ncart.onChange = @() => 1; cart.onChange = f; cart.onChange == f')).toBe(true);
    expect(typeof cart.onChange).toBe('function');
  });

  test('a plain object gains properties, and built-in collections work by their own methods', async () => {
    const blade = await open();
    const [state, map, list] = [{ n: 1 }, new Map(), [5, 6]];
    await blade.set(
      'all',
      [state, map, list].map((object) => expose(object)),
    );
    await blade.run("all[0].n++; all[0].seen = [1]; all[1].set('k', all[1].size); all[2][0] = all[2].push(all[2][1])");
    expect([state, map, list]).toEqual([{ n: 2, seen: [1] }, new Map([['k', 0]]), [3, 6, 6]]);
  });

  test('a plain object neither gives away what was not named nor gains a hook', async () => {
    const blade = await open();
    const vault = {
      token: 'secret',
      all: () => [vault],
      visit: (visitor: (given: object) => unknown) => visitor(vault),
    };
    await blade.set('vault', expose(vault, ['all', 'visit']));
    for (const code of ['vault.all()[0].token', 'vault.visit(@(given) => given.token)'])
      expect(await complaint(blade.run(code))).toMatch(/does not carry properties/);
    await blade.set('state', expose({}));
    for (const hook of ['then', 'toJSON'])
      expect(await complaint(blade.run(`state.${hook} = @{}`))).toMatch(/^PropertyError/);
  });

  test('nothing leads into the host', async () => {
    const blade = await open();
    const objects = [new Cart(), {}, Cart, async () => 1, [], new EventEmitter(), Object.create(null) as object];
    objects.push(...(runInNewContext('[{}, function () {}, new (class {})()]') as object[]));
    const names = new Set([
      ...Object.getOwnPropertyNames(Object.prototype),
      ...Object.getOwnPropertyNames(Function.prototype),
      ...['prototype', '_token', '_events'],
    ]);
    await blade.run(`def reachable(object, names) {
      return names.filter(@(name) { catch { object[name] } as e; return e == nil })
    }
    def assign(object, name) { object[name] = {polluted: true} }`);
    for (const object of objects) {
      const own = { Cart: ['name'], Array: ['toString', 'toLocaleString', 'length'] }[String(object.constructor?.name)];
      expect(await blade.call('reachable', expose(object), [...names])).toEqual(own ?? []);
      for (const name of ['__proto__', 'constructor', 'prototype', 'hasOwnProperty'])
        if (name !== 'hasOwnProperty' || name in object)
          expect(await complaint(blade.call('assign', expose(object), name))).toMatch(/^PropertyError/);
    }
    await blade.set('kind', expose(Cart));
    expect(await blade.run('kind.currency')).toBe('NGN');
    await blade.set('cart', expose(new Cart()));
    expect(await complaint(blade.run('cart.add.constructor'))).toMatch(/does not carry properties/);
  });

  test('the host uses the members of a Blade instance, class and module', async () => {
    const blade = await open();
    await blade.run(`import math
      class Account {
        static var opened = 0
        var _pin = 1234
        Account(balance) { self.balance = balance }
        deposit(sum) { if sum < 0 raise ValueError('no'); self.balance += sum; return self }
        static bank() { return 'First' }
        _audit() {}
      }`);
    const account = await blade.call<api.BladeValue>('Account', 10);
    const attempt = async (action: () => unknown) => action();
    expect(account).toBeInstanceOf(BladeValue);
    expect(await account.call('deposit', 5)).toBe(account);
    await account.set('tags', ['new']);
    expect([await account.get('balance'), await account.get('tags')]).toEqual([15, ['new']]);
    expect(await account.get('absent')).toBeUndefined();
    expect(await complaint(attempt(() => account.call('deposit', -1)))).toBe('ValueError: no');
    expect((await rejection(attempt(() => account.call('deposti')))).hint).toContain('deposit');
    expect(await complaint(attempt(() => account.get('_pin')))).toMatch(/^AccessError/);
    expect(await complaint(attempt(() => account.call('_audit')))).toMatch(/^AccessError/);
    expect(await (await blade.get<api.BladeValue>('Account')).call('bank')).toBe('First');
    expect(await (await blade.get<api.BladeValue>('math')).call('floor', 2.5)).toBe(2);

    await blade.set('visit', (given: api.BladeValue) => given.get('balance'));
    expect(await blade.run('visit(Account(3))')).toBe(3);
    await blade.close();
    expect(await complaint(attempt(() => account.get('balance')))).toMatch(/^Closed/);
  });

  test.each([false, 'eager'] as const)(
    'a built-in method that hides a host function says so once (jit: %s)',
    async (jit) => {
      let warnings = '';
      const blade = await open({ jit, stderr: (text) => (warnings += text) });
      await blade.run("def read(from) {\n return from.get('size') }\nread({size: 1})", { file: 'shop.b' });
      await blade.set('store', { get: () => 'from the host', size: 2 });
      expect(await blade.run("[store['get'](), read({size: 1, get: @() => 0}), store.keys()]")).toEqual([
        'from the host',
        1,
        ['get', 'size'],
      ]);
      expect(warnings).toBe('');
      expect(await blade.run('[read(store), read(store)]')).toEqual([2, 2]);
      expect(warnings).toMatch(
        /^Warning: shop.b:2: the dictionary's built-in get\(\) hides the host function.*expose\(\)\n$/,
      );
    },
  );
});

test('a mistaken call of expose is a TypeError', () => {
  const loosely = expose as (...args: unknown[]) => unknown;
  expect(() => loosely(5)).toThrow('expose needs an object');
  expect(() => loosely({}, 'name')).toThrow('an array of strings');
  expect(() => loosely({}, ['constructor'])).toThrow('constructor cannot be exposed');
  expect(() => loosely(expose({}))).toThrow('exposed already');
});
