// Long lists and strings are kept in special ways. Each must behave as a short one does.

import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { evaluate, outputOfBothTiers } from '../support/evaluate';
import { SEEDED } from '../support/properties';

describe('a long list that has been shifted many times', () => {
  const QUEUE = `
    import json
    def numbers(from, to) { var l = []; for i in from..to l.append(i); return l }
    var q = numbers(0, 12000), plain = numbers(100, 12001)
    for i in 0..100 assert q.shift() == i
    q.append(12000)`;

  test.each([
    '[q.length(), q.first(), q[0], !q, q == nil]',
    '[q[1], q[-1], q.last()]',
    'q[0] = 5',
    'q[7] = 5',
    'q.pop()',
    'q.clear()',
    '[q.clear(), q.append(1), q.shift(), q.shift()]',
    'q.extend(q)',
    "q.insert('a', 0)",
    'q.shift(3)',
    'q.remove_at(0)',
    'q.index_of(5000)',
    '([1] + q)[,3]',
    'q.reverse()[0]',
    'q.clone() == q',
    "json.encode({q}).length() + '${q}'.length()",
    'q.map(@(n) => n + q.shift()).length()',
    '@{ var sum = 0; for n in q sum += n * q.shift(); return sum }()',
    '@{ var sum = 0; while q { var n = q.shift(); sum += n; if n % 3 == 1 q.append(n + 1) }\nreturn sum }()',
  ])('%s', (use) => {
    const code = `${QUEUE}\ndef use(q) { return ${use} }\necho use(q) == use(plain) and q == plain`;
    expect(outputOfBothTiers(code)).toBe('true');
  });

  test('reaches the host as an array', () => {
    expect(evaluate(`${QUEUE}\nq`)).toEqual(Array.from({ length: 11901 }, (_, index) => index + 100));
  });
});

test('long strings count code points, however they were cut and joined', () => {
  const piece = fc.string({ unit: fc.constantFrom('a', 'é', '語', '😀', '𝄞'), maxLength: 6, size: 'max' });
  const step = fc.record({ of: fc.nat(), tail: piece, from: fc.nat(40), trim: fc.nat(2), joins: fc.boolean() });
  const code = `
    var texts = [start * 300], seen = []
    for step in steps {
      var parent_text = texts[step.of % texts.length()]
      var text = step.joins ? parent_text + step.tail : parent_text[step.from, parent_text.length() - step.trim]
      texts.append(text)
      seen.append([text.length(), text[3, 9], text.length() > 0 ? text[-1] : '', text.index_of('😀', 5), text.ends_with('a語')])
    }
    seen`;
  const agrees = fc.property(piece, fc.array(step, { maxLength: 30, size: 'max' }), (start, steps) => {
    const texts = [Array.from(`${start}a`.repeat(300))];
    const expected = steps.map(({ of, tail, from, trim, joins }) => {
      const parent = texts[of % texts.length];
      const text = joins ? [...parent, ...tail] : parent.slice(from, parent.length - trim);
      texts.push(text);
      return [
        text.length,
        text.slice(3, 9).join(''),
        text.at(-1) ?? '',
        text.indexOf('😀', 5),
        text.join('').endsWith('a語'),
      ];
    });
    expect(evaluate(code, { start: `${start}a`, steps })).toEqual(expected);
  });
  fc.assert(agrees, SEEDED);
});
