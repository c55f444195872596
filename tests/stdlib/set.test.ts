import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { complaint, outputOfBothTiers } from '../support/evaluate';
import { bladeFunction, SEEDED } from '../support/properties';

const values = fc.constantFrom<unknown>(0, 1, 2, '1', '', true, false, null, [1], [[1]], { a: 1 });
const spelling = (value: unknown) => JSON.stringify(value);
const distinct = (items: unknown[]) => [...new Map(items.map((item) => [spelling(item), item])).values()];
const within = (items: unknown[]) => (item: unknown) => items.map(spelling).includes(spelling(item));

const compare = bladeFunction(`import set; @(first, second) {
  var a = set(first), b = set(second)
  var made = [a.union(b), a + b, a.intersect(b), a.difference(b), a - b, a.symetric_difference(b)]
  return [made.map(@(s) => to_list(s)), a.is_subset(b), a.is_superset(b), a.is_disjoint(b), a == b]
}`);

test('the operations agree with their definitions', () => {
  fc.assert(
    fc.property(fc.array(values), fc.array(values), (a, b) => {
      const only = (these: unknown[], those: unknown[]) => these.filter((item) => !within(those)(item));
      const made = [
        [...a, ...b],
        [...a, ...b],
        a.filter(within(b)),
        only(a, b),
        only(a, b),
        [...only(a, b), ...only(b, a)],
      ];
      const [isSubset, isSuperset] = [a.every(within(b)), b.every(within(a))];
      expect(compare(a, b)).toEqual([
        made.map(distinct),
        isSubset,
        isSuperset,
        !a.some(within(b)),
        isSubset && isSuperset,
      ]);
    }),
    SEEDED,
  );
});

const apply = bladeFunction(`import set; @(steps) {
  var s = set()
  return steps.map(@(step) => [s.contains(step[1]), step[0] ? s.add(step[1]) : s.remove(step[1]), s.to_list()])
}`);

test('adding and removing keep the order', () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.boolean(), values), { maxLength: 30, size: 'max' }), (steps) => {
      let items: unknown[] = [];
      const wanted = steps.map(([adds, value]) => {
        const had = within(items)(value);
        items = adds ? distinct([...items, value]) : items.filter((item) => !within([value])(item));
        return [had, adds !== had, items];
      });
      expect(apply(steps)).toEqual(wanted);
    }),
    SEEDED,
  );
});

test.each([
  ["for i, item in set([-1, 'b']) print(i, item, '')\nfor item in set() echo item", '0 -1 1 b '],
  ["set(['a', 'b']).each(@(item, i) { print(i, item, '') })", '0 a 1 b '],
  ['import json; echo json.encode({s: set([1, [2], 1])})', '{"s":[1,[2]]}'],
  ['var l = [1], s = set([l]), c = s.clone(); l.append(2); echo [s.contains([1, 2]), c.contains([1])]', '[true, true]'],
  ['var s = set([1]); s.clear(); echo [s.contains(1), s.add(1), s.length()]', '[false, true, 1]'],
  ['echo [set() == nil, set([1]) != set([2]), set([0]).contains(-0)]', '[false, true, true]'],
  ["import set { Set }; class Tags < Set { to_string() { return '#' + self.length() } }; echo Tags(['a', 'a'])", '#1'],
])('%s', (code, wanted) => expect(outputOfBothTiers(`import set\n${code}`)).toBe(wanted));

test.each([
  ["set('ab')", 'TypeError: expected list or dictionary, string given'],
  ['set().union([1])', 'TypeError: instance of Set expected, list given'],
  ['set() + 1', 'NumericError: operation + not defined for Set and number'],
  ['set().each(1)', 'ArgumentError: callback function expected, number given'],
])('%s raises', (code, wanted) => expect(complaint(`import set; ${code}`)).toBe(wanted));
