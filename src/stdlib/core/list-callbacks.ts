// The methods of lists that call a function. Each reads the length afresh, so it sees changes made meanwhile.

import { any, callable } from '../../vm/declare/params';
import type { Runner } from '../../vm/jit/tiers';
import { appendItem, type List } from '../../vm/values/list';
import { isTruthy, type Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { listMethods } from './list';
import { belongsAfter, sortBy } from './ordering';
import { mayBeSuspended, walk } from './suspendable-walk';

const params = [callable('callback')] as const;

/** The commonest methods call their callback themselves, so that V8 can inline it. None of them can fail afterwards. */
function prepare(vm: Vm, callback: Value, items: List): [Runner, number] {
  return [vm.tiers.repeatedly(callback, items.length), vm.stack.depth];
}

function collect(results: List, result: Value): List {
  appendItem(results, result);
  return results;
}

const keepIfPassed = (kept: List, verdict: Value, item: Value): List =>
  isTruthy(verdict) ? collect(kept, item) : kept;

function passes(vm: Vm, test: Value, items: List, index: number): boolean {
  return isTruthy(vm.call(test, items[index], index, items));
}

/** The first index whose item's test comes out as `wanted`, or -1. */
function firstIndex(items: List, test: Value, vm: Vm, wanted = true): number {
  for (let index = 0; index < items.length; index++) if (passes(vm, test, items, index) === wanted) return index;
  return -1;
}

function lastIndex(items: List, test: Value, vm: Vm): number {
  let index = items.length - 1;
  while (index >= 0 && !(index < items.length && passes(vm, test, items, index))) index--;
  return index;
}

listMethods.define('each', {
  doc: 'Calls the function with each item, its index and the list. The other callbacks of lists get the same.',
  params,
  example: ['var total = 0; [1, 2].each(@(n) => total += n); total', '3'],
  run: (self, callback, vm) => {
    if (mayBeSuspended(vm, callback)) return walk(vm, self, callback, { total: undefined, absorb: () => undefined });
    const [visit, depth] = prepare(vm, callback, self);
    for (let index = 0; index < self.length; index++) visit.run(depth, 3, self[index], index, self);
  },
});

listMethods.define('map', {
  doc: 'A new list of what the function gives for each item.',
  params,
  example: ['[1, 2].map(@(n) => n * 10)', '[10, 20]'],
  run: (self, callback, vm) => {
    if (mayBeSuspended(vm, callback)) return walk(vm, self, callback, { total: [], absorb: collect });
    const [transform, depth] = prepare(vm, callback, self);
    const mapped: Value[] = [];
    for (let index = 0; index < self.length; index++) {
      mapped.push(transform.run(depth, 3, self[index], index, self));
    }
    return mapped;
  },
});

for (const name of ['filter', 'find_all']) {
  listMethods.define(name, {
    doc: 'A new list of the items that pass the test.',
    params,
    example: [`[1, 2, 3].${name}(@(n) => n != 2)`, '[1, 3]'],
    run: (self, test, vm) => {
      if (mayBeSuspended(vm, test)) return walk(vm, self, test, { total: [], absorb: keepIfPassed });
      const [keeps, depth] = prepare(vm, test, self);
      const kept: Value[] = [];
      for (let index = 0; index < self.length; index++) {
        const item = self[index];
        if (isTruthy(keeps.run(depth, 3, item, index, self))) kept.push(item);
      }
      return kept;
    },
  });
}

listMethods.define('partition', {
  doc: 'Two lists: the items that pass the test, and the rest.',
  params,
  example: ['[1, 2, 3].partition(@(n) => n > 1)', '[[2, 3], [1]]'],
  run: (self, test, vm) => {
    const parts: Value[][] = [[], []];
    for (let index = 0; index < self.length; index++) {
      const item = self[index];
      parts[passes(vm, test, self, index) ? 0 : 1].push(item);
    }
    return parts;
  },
});

listMethods.define('some', {
  doc: 'Whether any item passes the test.',
  params,
  example: ['[1, 2].some(@(n) => n > 1)', 'true'],
  run: (self, test, vm) => firstIndex(self, test, vm) >= 0,
});

listMethods.define('every', {
  doc: 'Whether all items pass the test.',
  params,
  example: ['[1, 2].every(@(n) => n > 1)', 'false'],
  run: (self, test, vm) => firstIndex(self, test, vm, false) < 0,
});

const SEARCHES = [
  ['find', 'first', firstIndex, '5', '1'],
  ['find_last', 'last', lastIndex, '6', '2'],
] as const;

for (const [name, which, search, item, index] of SEARCHES) {
  listMethods.define(name, {
    doc: `The ${which} item that passes the test, or nil.`,
    params,
    example: [`[4, 5, 6].${name}(@(n) => n > 4)`, item],
    run: (self, test, vm) => self[search(self, test, vm)] ?? null,
  });
  listMethods.define(`${name}_index`, {
    doc: `The index of the ${which} item that passes the test, or -1.`,
    params,
    example: [`[4, 5, 6].${name}_index(@(n) => n > 4)`, index],
    run: (self, test, vm) => search(self, test, vm),
  });
}

listMethods.define('reduce', {
  doc:
    'Folds the items into one value: the function gets the value so far, an item, its index and the list. ' +
    'Without `initial` the first item starts. Nil items are skipped.',
  params: [callable('callback'), any('initial').default(null)],
  example: ['[1, 2, 3].reduce(@(total, n) => total + n, 10)', '16'],
  run: (self, callback, initial, vm) => {
    const startsWithItem = initial === null && self.length > 0;
    let total = startsWithItem ? self[0] : initial;
    const from = startsWithItem ? 1 : 0;
    if (mayBeSuspended(vm, callback))
      return walk(vm, self, callback, { total, from, folds: true, absorb: (_, next) => next });
    const [combine, depth] = prepare(vm, callback, self);
    for (let index = from; index < self.length; index++) {
      if (self[index] !== null) total = combine.run(depth, 4, total, self[index], index, self);
    }
    return total;
  },
});

listMethods.define('isort', {
  doc:
    'Sorts the list in place, keeping the order of equal items, and gives it. ' +
    'The function says whether its first argument belongs after its second; numbers or strings need none.',
  params: [callable('comparator').optional()],
  example: ['[1, 3, 2].isort(@(a, b) => a < b)', '[3, 2, 1]'],
  run: (self, comparator, vm) =>
    sortBy(self, comparator ? (a, b) => isTruthy(vm.call(comparator, a, b)) : belongsAfter),
});
