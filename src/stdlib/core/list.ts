// The methods of lists. Those that take a callback are in list-callbacks.ts.

import { any, list, number, whole } from '../../vm/declare/params';
import { MethodTable } from '../../vm/declare/specs';
import { Fault } from '../../vm/errors';
import { checkLength, countGrowth, makeRoom } from '../../vm/limits';
import { Dict } from '../../vm/values/dict';
import { formatNumber } from '../../vm/values/display';
import {
  appendItem,
  growTo,
  insertItem,
  popItem,
  removeItem,
  removeItems,
  truncate,
  type List,
} from '../../vm/values/list';
import { deepCopy, equals, isContainer } from '../../vm/values/structure';
import { isList, type Value } from '../../vm/values/value';
import { sortValues } from './ordering';

export const listMethods = new MethodTable<List>('list');

function indexOf(items: readonly Value[], wanted: Value, from = 0): number {
  if (!isContainer(wanted)) return items.indexOf(wanted, from);
  for (let index = from; index < items.length; index++) if (equals(items[index], wanted)) return index;
  return -1;
}

function itemAt(items: readonly Value[], index: number): Value {
  return index >= 0 && index < items.length ? items[index] : null;
}

function existingIndex(items: readonly Value[], given: number, method: string): number {
  const index = whole(given);
  if (index >= 0 && index < items.length) return index;
  throw new Fault('RangeError', `list index ${formatNumber(index)} out of range at ${method}()`);
}

listMethods.define('length', {
  doc: 'The number of items.',
  example: ['[4, 5].length()', '2'],
  run: (self) => self.length,
});

for (const name of ['is_empty', 'empty']) {
  listMethods.define(name, {
    doc: 'Whether the list has no items.',
    example: [`[].${name}()`, 'true'],
    run: (self) => self.length === 0,
  });
}

listMethods.define('append', {
  doc: 'Adds the item at the end.',
  params: [any('item')],
  example: ['var l = [1]; l.append(2); l', '[1, 2]'],
  run: (self, item) => {
    checkLength('list', self.length + 1);
    countGrowth();
    appendItem(self, item);
  },
});

listMethods.define('extend', {
  doc: "Adds another list's items at the end.",
  params: [list('items')],
  example: ['var l = [1]; l.extend([2, 3]); l', '[1, 2, 3]'],
  run: (self, items) => {
    const { length } = self;
    checkLength('list', length + items.length);
    makeRoom('list', items.length);
    growTo(self, length + items.length, (index) => items[index - length]);
  },
});

listMethods.define('insert', {
  doc: 'Puts the item at the index. A gap before it is filled with nil.',
  params: [any('item'), number('index')],
  example: ["var l = ['a']; l.insert('z', 2); l", '[a, nil, z]'],
  run: (self, item, given) => {
    const index = whole(given);
    if (index < 0) throw new Fault('RangeError', `list index ${formatNumber(index)} out of range at insert()`);
    checkLength('list', Math.max(index, self.length) + 1);
    makeRoom('list', index - Math.min(index, self.length));
    if (index <= self.length) insertItem(self, index, item);
    else growTo(self, index + 1, (at) => (at === index ? item : null));
  },
});

listMethods.define('pop', {
  doc: 'Removes the last item and gives it, or nil.',
  example: ['[1, 2].pop()', '2'],
  run: (self) => (self.length > 0 ? popItem(self) : null),
});

listMethods.define('shift', {
  doc: 'Removes the first item and gives it, or a list of the first `count`. With too few, it empties the list and gives nil.',
  params: [number('count').default(1)],
  example: ['[1, 2, 3].shift(2)', '[1, 2]'],
  run: (self, given) => {
    const count = whole(given);
    if (count > self.length) truncate(self, 0);
    if (count <= 0 || self.length === 0) return null;
    return count === 1 ? removeItem(self, 0) : removeItems(self, 0, count);
  },
});

listMethods.define('remove', {
  doc: 'Removes the first item that equals the value, if there is one.',
  params: [any('value')],
  example: ['var l = [1, 2, 1]; l.remove(1); l', '[2, 1]'],
  run: (self, value) => {
    const index = indexOf(self, value);
    if (index >= 0) removeItem(self, index);
  },
});

listMethods.define('remove_at', {
  doc: 'Removes the item at the index and gives it.',
  params: [number('index')],
  example: ["['a', 'b'].remove_at(1)", 'b'],
  run: (self, index) => removeItem(self, existingIndex(self, index, 'remove_at')),
});

listMethods.define('delete', {
  doc: 'Removes the items from one index to another, both included, and gives how many that was.',
  params: [number('from'), number('to').optional()],
  example: ['var l = [1, 2, 3, 4]; l.delete(1, 2); l', '[1, 4]'],
  run: (self, from, to) => {
    const [first, last] = [existingIndex(self, from, 'delete'), whole(to ?? from)];
    if (last < first || last >= self.length)
      throw new Fault('RangeError', `invalid upper limit ${formatNumber(last)} at delete()`);
    return removeItems(self, first, last - first + 1).length;
  },
});

listMethods.define('clear', {
  doc: 'Removes every item.',
  example: ['var l = [1]; l.clear(); l', '[]'],
  run: (self) => truncate(self, 0),
});

listMethods.define('clone', {
  doc: 'A copy, with copies of the lists, dictionaries and bytes inside. Instances are shared.',
  gives: 'list',
  example: ['var l = [[1]]; l.clone()[0].append(2); l', '[[1]]'],
  run: (self) => deepCopy(self),
});

listMethods.define('take', {
  doc: 'A clone of the first `count` items. A negative count leaves that many out at the end.',
  params: [number('count')],
  gives: 'list',
  example: ['[1, 2, 3].take(2)', '[1, 2]'],
  run: (self, count) => deepCopy(self.slice(0, whole(count))),
});

listMethods.define('count', {
  doc: 'How many items equal the value.',
  params: [any('value')],
  example: ['[1, 2, 1].count(1)', '2'],
  run: (self, value) => self.reduce((count: number, item) => (equals(item, value) ? count + 1 : count), 0),
});

listMethods.define('contains', {
  doc: 'Whether an item equals the value.',
  params: [any('value')],
  example: ['[[1], [2]].contains([2])', 'true'],
  run: (self, value) => indexOf(self, value) >= 0,
});

listMethods.define('index_of', {
  doc: 'The index of the first item at or after `from` that equals the value, or -1.',
  params: [any('value'), number('from').default(0)],
  example: ["['a', 'b'].index_of('b')", '1'],
  run: (self, value, from) => indexOf(self, value, Math.max(0, whole(from))),
});

listMethods.define('first', {
  doc: 'The first item, or nil.',
  example: ['[4, 5].first()', '4'],
  run: (self) => itemAt(self, 0),
});

listMethods.define('last', {
  doc: 'The last item, or nil.',
  example: ['[4, 5].last()', '5'],
  run: (self) => itemAt(self, self.length - 1),
});

listMethods.define('get', {
  doc: 'The item at the index, or nil if there is none. A negative index gives nil.',
  params: [number('index')],
  example: ['[4, 5].get(2)', 'nil'],
  run: (self, index) => itemAt(self, whole(index)),
});

listMethods.define('reverse', {
  doc: 'A new list with the items in reverse order.',
  gives: 'list',
  example: ['[1, 2, 3].reverse()', '[3, 2, 1]'],
  run: (self) => self.toReversed(),
});

listMethods.define('sort', {
  doc:
    'Sorts the list in place and gives it: nil, booleans, numbers, strings, lists, dictionaries. ' +
    'Lists go by length, and are sorted too.',
  gives: 'list',
  example: ["['b', 10, 9, nil].sort()", '[nil, 9, 10, b]'],
  run: (self) => sortValues(self),
});

listMethods.define('compact', {
  doc: 'A new list without the nil items.',
  gives: 'list',
  example: ['[1, nil, 2].compact()', '[1, 2]'],
  run: (self) => self.filter((item) => item !== null),
});

listMethods.define('unique', {
  doc: 'A new list with only the first of equal items.',
  gives: 'list',
  example: ['[1, 2, 1].unique()', '[1, 2]'],
  run: (self) => {
    const plain = new Set<Value>();
    const containers: Value[] = [];
    return self.filter((item) => {
      if (isContainer(item)) return indexOf(containers, item) < 0 && containers.push(item) > 0;
      return Number.isNaN(item) || plain.size < plain.add(item).size;
    });
  },
});

function zip(first: readonly Value[], others: readonly List[]): Value[] {
  return first.map((item, index) => [item, ...others.map((other) => itemAt(other, index))]);
}

listMethods.define('zip', {
  doc: 'For each item, a list of it and the items at its index in the other lists, or nil where they are shorter.',
  params: [list('others').rest()],
  gives: 'list',
  example: ["[1, 2].zip(['a'])", '[[1, a], [2, nil]]'],
  run: zip,
});

listMethods.define('zip_from', {
  doc: 'Like `zip`, with the other lists in a list.',
  params: [list('others')],
  gives: 'list',
  example: ["[1].zip_from([['a'], ['b']])", '[[1, a, b]]'],
  run: (self, others) => {
    if (!others.every(isList)) throw new Fault('ValueError', 'invalid list in zip entries');
    return zip(self, others);
  },
});

listMethods.define('to_dict', {
  doc: 'A dictionary from each index to its item.',
  gives: 'dict',
  example: ["['a', 'b'].to_dict()", '{0: a, 1: b}'],
  run: (self) => Dict.from(self.entries()),
});
