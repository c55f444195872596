// A set keeps its items in order in the list `_items`. Those that can be dictionary keys are also in the dictionary
// `_index`, and are found at once. The rest may change after they were added, so they are found by comparing each.

import { any, callable, dict, either, list, number } from '../vm/declare/params';
import { ModuleSpec } from '../vm/declare/specs';
import { Fault } from '../vm/errors';
import { checkLength, countGrowth } from '../vm/limits';
import { toText } from '../vm/operators';
import type { Instance } from '../vm/values/class';
import { Dict, isKey, type Key } from '../vm/values/dict';
import { appendItem, removeItem, truncate, type List } from '../vm/values/list';
import { deepCopy, equals } from '../vm/values/structure';
import { isList, typeName, type Value } from '../vm/values/value';
import { changeWhole } from '../vm/values/whole-change';
import { EACH, ListSteps, walk } from './core/walk';

export const set = new ModuleSpec('set', {
  doc: 'Sets: collections of distinct values, in the order in which they were added.',
  needs: [],
  isRestartable: true,
  admitsText: true,
});

export const SetClass = set.defineClass('Set', {
  doc: 'A set. It compares items as `list.contains` does, and works with `for`, `to_list` and `json.encode`.',
  fields: { _items: () => [], _index: () => new Dict() },
});

function isIndexed(value: Value): value is Key {
  return isKey(value) && !Number.isNaN(value);
}

/** A view of a set's fields. */
class Members {
  readonly items: List;
  private readonly index: Dict;

  constructor({ $_items, $_index }: Instance) {
    if (!isList($_items) || !($_index instanceof Dict)) {
      throw new Fault('TypeError', 'the fields _items and _index of a Set must not be replaced');
    }
    this.items = $_items;
    this.index = $_index;
  }

  has(value: Value): boolean {
    return isIndexed(value) ? this.index.has(value) : this.positionOf(value) >= 0;
  }

  add(value: Value): boolean {
    if (this.has(value)) return false;
    const { items, index } = this;
    const { length } = items;
    checkLength('list', length + 1);
    countGrowth();
    changeWhole(() => {
      if (isIndexed(value)) index.set(value, true);
      if (items.length === length) appendItem(items, value);
    });
    return true;
  }

  remove(value: Value): boolean {
    const { items, index } = this;
    const { length } = items;
    const position = isIndexed(value) && !index.has(value) ? -1 : this.positionOf(value);
    if (position < 0) return false;
    changeWhole(() => {
      if (isIndexed(value)) index.delete(value);
      if (items.length === length) removeItem(items, position);
    });
    return true;
  }

  clear(): void {
    changeWhole(() => {
      truncate(this.items, 0);
      this.index.clear();
    });
  }

  isWithin(other: Members): boolean {
    return this.items.every((item) => other.has(item));
  }

  without(other: Members): Value[] {
    return this.items.filter((item) => !other.has(item));
  }

  private positionOf(value: Value): number {
    return typeof value === 'object' ? this.items.findIndex((item) => equals(item, value)) : this.items.indexOf(value);
  }
}

const initialItems = either(list, dict)('items').optional().refusing('expected list or dictionary, $type given');
const otherSet = SetClass.param('other').refusing('instance of Set expected, $type given');

SetClass.defineConstructor({
  doc: 'Starts with the items of a list, or the keys of a dictionary.',
  params: [initialItems],
  example: ['set.Set([1, 2, 1])', '<Set(2) {1, 2}>'],
  run: (self, items = []) => {
    const members = new Members(self);
    for (const item of isList(items) ? items : items.keys()) members.add(item);
  },
});

set.define('set', {
  doc: 'Makes a `Set`. Calling the module calls this.',
  params: [initialItems],
  gives: 'set.Set',
  example: ['set({a: 1, b: 2})', '<Set(2) {a, b}>'],
  run: (items, vm) => vm.construct(SetClass, items),
});

SetClass.define('add', {
  doc: 'Adds the value, and tells whether it is new.',
  params: [any('value')],
  example: ['set([[1]]).add([1])', 'false'],
  run: (self, value) => new Members(self).add(value ?? null),
});

SetClass.define('remove', {
  doc: 'Removes the value, and tells whether it was there.',
  params: [any('value')],
  example: ['set([1, 2]).remove(2)', 'true'],
  run: (self, value) => new Members(self).remove(value),
});

SetClass.define('contains', {
  doc: 'Whether it has the value.',
  params: [any('value')],
  example: ["set([1]).contains('1')", 'false'],
  run: (self, value) => new Members(self).has(value),
});

SetClass.define('length', {
  doc: 'How many items it has.',
  example: ['set([4, 4, 5]).length()', '2'],
  run: (self) => new Members(self).items.length,
});

SetClass.define('is_empty', {
  doc: 'Whether it has no items.',
  example: ['set().is_empty()', 'true'],
  run: (self) => new Members(self).items.length === 0,
});

SetClass.define('clear', {
  doc: 'Removes every item.',
  example: ['var s = set([1]); s.clear(); s', '<Set(0) {}>'],
  run: (self) => new Members(self).clear(),
});

SetClass.define('clone', {
  doc: 'A new set with copies of the items.',
  example: ['set([1, 2]).clone()', '<Set(2) {1, 2}>'],
  run: (self, vm) => vm.construct(SetClass, vm.invoke(self, 'to_list')),
});

SetClass.define('each', {
  doc: 'Calls `callback(item, index)` for each item.',
  params: [callable('callback').refusing('callback function expected, $type given', 'ArgumentError')],
  example: ['var total = 0; set([2, 3, 2]).each(@(n) { total += n }); total', '5'],
  run: (self, callback, vm) => walk(vm, new ListSteps(new Members(self).items), callback, undefined, EACH),
});

SetClass.define('to_list', {
  doc: 'Copies of the items, as a list.',
  example: ['set([3, 1, 3]).to_list()', '[3, 1]'],
  run: (self) => deepCopy(new Members(self).items),
});

SetClass.define('to_string', {
  doc: 'The size and the items.',
  example: ["set(['a']).to_string()", '<Set(1) {a}>'],
  run: (self, vm) => {
    const { items } = new Members(self);
    return `<Set(${items.length}) {${items.map((item) => toText(vm, item)).join(', ')}}>`;
  },
});

/** A list stands for the set of its items. */
type Combine = (a: Members, b: Members) => Value[] | boolean;

const inOneOnly: Combine = (a, b) => [...a.without(b), ...b.without(a)];

const OPERATIONS: readonly (readonly [name: string, doc: string, result: string, combine: Combine])[] = [
  ['union', 'The items of either set.', '<Set(3) {1, 2, 3}>', (a, b) => [...a.items, ...b.items]],
  ['intersect', 'The items of both sets.', '<Set(1) {2}>', (a, b) => a.items.filter((item) => b.has(item))],
  ['difference', 'The items that the other set lacks.', '<Set(1) {1}>', (a, b) => a.without(b)],
  ['symmetric_difference', 'The items of exactly one of the sets.', '<Set(2) {1, 3}>', inOneOnly],
  ['symetric_difference', "C Blade's spelling of `symmetric_difference`.", '<Set(2) {1, 3}>', inOneOnly],
  ['is_disjoint', 'Whether the sets share no item.', 'false', (a, b) => !a.items.some((item) => b.has(item))],
  ['is_subset', 'Whether the other set has every item of this one.', 'false', (a, b) => a.isWithin(b)],
  ['is_superset', 'Whether this set has every item of the other.', 'false', (a, b) => b.isWithin(a)],
];

for (const [name, doc, result, combine] of OPERATIONS) {
  SetClass.define(name, {
    doc,
    params: [otherSet],
    example: [`set([1, 2]).${name}(set([2, 3]))`, result],
    run: (self, other, vm) => {
      const combined = combine(new Members(self), new Members(other));
      return isList(combined) ? vm.construct(SetClass, combined) : combined;
    },
  });
}

for (const [operator, method, result] of [
  ['+', 'union', '<Set(3) {1, 2, 3}>'],
  ['-', 'difference', '<Set(1) {1}>'],
]) {
  SetClass.define(operator, {
    doc: `The same as \`${method}\`.`,
    params: [any('other')],
    example: [`set([1, 2]) ${operator} set([2, 3])`, result],
    run: (self, other, vm) => {
      if (SetClass.has(other)) return vm.invoke(self, method, other);
      throw new Fault('NumericError', `operation ${operator} not defined for Set and ${typeName(other)}`);
    },
  });
}

SetClass.define('=', {
  doc: 'Two sets are equal if they have the same items, in any order.',
  params: [any('other')],
  example: ['set([1, 2]) == set([2, 1])', 'true'],
  run: (self, other) => {
    if (!SetClass.has(other)) return false;
    const [a, b] = [new Members(self), new Members(other)];
    return a.items.length === b.items.length && a.isWithin(b);
  },
});

for (const [decorator, method] of [
  ['@to_string', 'to_string'],
  ['@to_list', 'to_list'],
  ['@to_json', 'to_list'],
]) {
  SetClass.define(decorator, { doc: `Calls \`${method}\`.`, run: (self, vm) => vm.invoke(self, method) });
}

const position = number('index').refusing('sets are numerically indexed', 'ArgumentError');

SetClass.define('@itern', {
  doc: 'The index after this one, or nil.',
  params: [position.optional()],
  run: (self, index = -1) => (index + 1 < new Members(self).items.length ? index + 1 : null),
});

SetClass.define('@iter', {
  doc: 'The item at the index.',
  params: [position],
  run: (self, index) => new Members(self).items.at(index) ?? null,
});
