// The library's quick ways for common cases, each against the plain way that it stands for.

import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { Blade } from '../../src';
import { leadingNumber } from '../../src/stdlib/core/numerals';
import { Dict, DictWalk } from '../../src/vm/values/dict';
import { admit, charAt, charCount, concat, sliceChars } from '../../src/vm/values/text';
import { evaluate } from '../support/evaluate';
import { scratch } from '../support/scratch';

const textOf = (units: string, maxLength: number) => fc.string({ unit: fc.constantFrom(...units), maxLength });

describe.each(['ab', 'aé😀'])('with the characters %s', (units) => {
  test('a text that grows at both ends reads as a list of its characters does', () => {
    const step = fc.tuple(fc.constantFrom('before', 'after', 'aside'), textOf(units, 200), fc.nat(), fc.nat(4));
    fc.assert(
      fc.property(fc.array(step, { minLength: 20, maxLength: 60 }), (steps) => {
        let text = admit(units.repeat(150));
        let model = [...text];
        for (const [where, piece, place, count] of steps) {
          if (where === 'aside') concat(piece.repeat(3), piece);
          else text = where === 'before' ? concat(piece, text) : concat(text, piece);
          if (where !== 'aside') model = where === 'before' ? [...piece, ...model] : [...model, ...piece];
          if (count === 0) continue;
          const at = place % (model.length + 2);
          expect([0, at, model.length - 1].map((index) => charAt(text, index))).toEqual([
            model[0],
            model[at],
            model.at(-1),
          ]);
          expect(sliceChars(text, at, at + count ** 4)).toBe(model.slice(at, at + count ** 4).join(''));
          expect(charCount(text)).toBe(model.length);
        }
      }),
    );
  });

  test.each([false, 'eager'] as const)('short and long strings and lists give the same (jit: %s)', (jit) => {
    const blade = new Blade({ jit });
    blade.run(`def all(text, part, parts) {
      return [text.starts_with(part), text.ends_with(part), text.replace(part, '<\${part}>', false), part.join(parts),
        parts + parts, parts.clone().sort(), text.trim('a')]
    }`);
    const byCodePoint = (a: string, b: string) => Buffer.compare(Buffer.from(a), Buffer.from(b));
    const parts = fc.array(textOf(units, 3), { maxLength: 30, size: 'max' });
    fc.assert(
      fc.property(textOf(units, 8), fc.constantFrom(1, 300), textOf(units, 2), parts, (unit, times, part, items) => {
        const text = unit.repeat(times);
        expect(blade.call('all', text, part, items)).toEqual([
          part !== '' && text.startsWith(part),
          part !== '' && text.endsWith(part),
          part === '' ? text : text.replaceAll(part, `<${part}>`),
          items.join(part),
          [...items, ...items],
          items.toSorted(byCodePoint),
          text.replace(/^a+|a+$/g, ''),
        ]);
      }),
    );
  });
});

test('a short decimal is read to the nearest number', () => {
  fc.assert(
    fc.property(textOf('0123456789', 9), textOf('0123456789.', 9), (whole, fraction) => {
      for (const text of [whole, `${whole}.${fraction}`]) expect(leadingNumber(text)).toBe(parseFloat(text) || 0);
    }),
    { numRuns: 2000 },
  );
});

test('a pattern gives the same before it is compiled, afterwards, and once it has left the cache', () => {
  const code = `def all() {
    var text = 'é1 bb22;  c333'
    return [text.match('/([a-z]+)(x)?(\\d+)/'), text.matches('/\\d+/'), text.matches('/(b)|(?<n>c)(x)?/'), text.split('/[ ;]+/'),
      text.replace('/\\d+/', '#'), text.replace('/(\\d)\\d/', '<$1>'), text.replace_with('/(\\d)(\\d)?/', @(m, a, b) => b + a)]
  }
  var first = to_string(all())
  for i in 0..120000 {
    var n = i // 2
    if (i < 300 or i > 119000) and to_string(all()) != first or !'n\${n}'.match('/^n\${n}$/') raise Exception('at \${i}')
  }
  first`;
  expect(evaluate(code)).toBe(
    '[{0: bb22, 1: bb, 2: , 3: 22}, {0: [1, 22, 333]}, {0: [b, b, c], 1: [b, b, ], 2: [, , c], n: [, , c]}, ' +
      '[é1, bb22, c333], é# bb#;  c#, é1 bb<2>;  c<3>3, é1 bb22;  c333]',
  );
});

test.each(['\\w+', '[^ ,]+', '[😀é]+', '\\p{L}+', '\\w{2,}'])(
  'the matches of %s in a long text are those of a RegExp',
  (source) => {
    const words = Array.from(
      { length: 20_000 },
      (_, n) => `${(n * n).toString(36).repeat(n % 5)}${['', 'é', '😀', ','][n % 4]}`,
    );
    const text = words.join(' ');
    expect(evaluate('text.matches(pattern)[0]', { text, pattern: `/${source}/` })).toEqual(
      text.match(new RegExp(source, 'gu')),
    );
  },
);

test.each([3, 40, 400])('a dictionary of about %d keys, and the walks over it, keep step with a Map', (size) => {
  const keyOf = (n: number) =>
    [n, `k${n}`, n + 0.5, `${'long '.repeat(20)}${n}`, `${n}`, n % 7 === 0 ? NaN : n % 7 === 1][n % 6];
  const step = fc.tuple(
    fc.constantFrom('set', 'set', 'delete', 'evict', 'begin', 'advance', 'advance'),
    fc.nat(2 * size),
  );
  fc.assert(
    fc.property(
      fc.array(step, { minLength: 100, maxLength: 6 * size + 200, size: 'max' }),
      fc.nat(),
      (steps, clearAt) => {
        const [dict, model] = [new Dict(), new Map()];
        const both = [dict, model];
        for (let n = 0; n < size; n++) both.forEach((table) => table.set(keyOf(n), n));
        const walks: [DictWalk, Iterator<unknown>][] = [];
        steps.forEach(([action, n], index) => {
          if (index === clearAt % (4 * steps.length)) both.forEach((table) => table.clear());
          if (action === 'set') both.forEach((table) => table.set(keyOf(n), index));
          if (action === 'delete') expect(dict.delete(keyOf(n))).toBe(model.delete(keyOf(n)));
          if (action === 'begin') walks[n % 3] = [new DictWalk(dict), model.entries()];
          const [walk, entries] = action === 'evict' ? [new DictWalk(dict), model.entries()] : (walks[n % 3] ?? []);
          if (!walk || (action !== 'advance' && action !== 'evict')) return;
          const { value } = entries.next();
          expect(walk.advance() ? [walk.key, walk.item] : undefined).toEqual(value);
          if (value === undefined) Reflect.deleteProperty(walks, n % 3);
          else if (action === 'evict') both.forEach((table) => table.delete(walk.key));
        });
        expect([dict.length, dict.keys(), dict.values()]).toEqual([model.size, [...model.keys()], [...model.values()]]);
      },
    ),
    { numRuns: 30 },
  );
});

test('records whose keys are data read as any others do', () => {
  const code = `var total = 0
    for id in 0..1000 {
      var row = {id}
      row['f\${id}'] = 1
      row.extra = 2
      var copy = row.clone()
      copy.more = 3
      total += row.id + row['f\${id}'] + row.extra + row.length() + copy.more
    }
    total`;
  expect(evaluate(code)).toBe(499_500 + 9000);
});

test('a file is found after others were missing, is read whole, and knows its place after an append', () => {
  const code = `var seen = [file(path).exists(), file(path).is_open()]
    file(path, 'a').write('x' * 70000)
    var log = file(path, 'a')
    file(path, 'a').write('yz')
    log.puts('!')
    seen + [log.tell(), file(path).is_open(), file(path).read()[69999,]]`;
  expect(evaluate(code, { path: `${scratch()}/log` })).toEqual([false, false, 70_003, true, 'xyz!']);
});
