// The methods of lists that call a function. Each reads the length afresh, so it sees changes made meanwhile.

import { any, callable } from '../../vm/declare/params';
import type { Runner } from '../../vm/jit/tiers';
import { appendItem, type List } from '../../vm/values/list';
import { isTruthy, type Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { mayBeSuspended, walkInFiber } from './fiber-walk';
import { listMethods } from './list';
import { belongsAfter, sortBy, sortInDialogue } from './ordering';
import { converse, EACH, EVERY, folding, ListSteps, SOME, walk, type Gathering, type Steps } from './walk';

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

/** Whether the callback may be stopped halfway, which the loops written out here could not survive. */
const mayPause = (vm: Vm, callback: Value): boolean => vm.callbacks !== undefined || mayBeSuspended(vm, callback);

function walkPausably<T extends Value>(vm: Vm, items: List, callback: Value, how: Gathering<T>, from = 0): Value {
  if (mayBeSuspended(vm, callback)) return walkInFiber(vm, items, callback, how, from);
  return walk(vm, new ListSteps(items, from, how.folds), callback, items, how);
}

class BackwardSteps implements Steps {
  key: number;
  item: Value = null;

  constructor(private readonly items: List) {
    this.key = items.length;
  }

  advance(): boolean {
    this.key = Math.min(this.key, this.items.length) - 1;
    if (this.key >= 0) this.item = this.items[this.key];
    return this.key >= 0;
  }
}

const INDEX_PASSING: Gathering<number> = {
  total: -1,
  absorb: (none, verdict, _item, index) => (isTruthy(verdict) ? Number(index) : none),
  endsOnChange: true,
};

function itemPassing(items: List): Gathering<number> {
  return { total: -1, absorb: INDEX_PASSING.absorb, endsOnChange: true, finish: (index) => items[index] ?? null };
}

function sortInto(parts: List[], verdict: Value, item: Value): List[] {
  appendItem(parts[isTruthy(verdict) ? 0 : 1], item);
  return parts;
}

listMethods.define('each', {
  doc: 'Calls the function with each item, its index and the list. The other callbacks of lists get the same.',
  params,
  example: ['var total = 0; [1, 2].each(@(n) => total += n); total', '3'],
  run: (self, callback, vm) => {
    if (mayPause(vm, callback)) return walkPausably(vm, self, callback, EACH);
    const [visit, depth] = prepare(vm, callback, self);
    for (let index = 0; index < self.length; index++) visit.run(depth, 3, self[index], index, self);
  },
});

listMethods.define('map', {
  doc: 'A new list of what the function gives for each item.',
  params,
  gives: 'list',
  example: ['[1, 2].map(@(n) => n * 10)', '[10, 20]'],
  run: (self, callback, vm) => {
    if (mayPause(vm, callback)) return walkPausably(vm, self, callback, { total: [], absorb: collect });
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
    gives: 'list',
    example: [`[1, 2, 3].${name}(@(n) => n != 2)`, '[1, 3]'],
    run: (self, test, vm) => {
      if (mayPause(vm, test)) return walkPausably(vm, self, test, { total: [], absorb: keepIfPassed });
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
  gives: 'list',
  example: ['[1, 2, 3].partition(@(n) => n > 1)', '[[2, 3], [1]]'],
  run: (self, test, vm) => walk(vm, new ListSteps(self), test, self, { total: [[], []], absorb: sortInto }),
});

listMethods.define('some', {
  doc: 'Whether any item passes the test.',
  params,
  example: ['[1, 2].some(@(n) => n > 1)', 'true'],
  run: (self, test, vm) => walk(vm, new ListSteps(self), test, self, SOME),
});

listMethods.define('every', {
  doc: 'Whether all items pass the test.',
  params,
  example: ['[1, 2].every(@(n) => n > 1)', 'false'],
  run: (self, test, vm) => walk(vm, new ListSteps(self), test, self, EVERY),
});

const SEARCHES = [
  ['find', 'first', ListSteps, '5', '1'],
  ['find_last', 'last', BackwardSteps, '6', '2'],
] as const;

for (const [name, which, Order, item, index] of SEARCHES) {
  listMethods.define(name, {
    doc: `The ${which} item that passes the test, or nil.`,
    params,
    example: [`[4, 5, 6].${name}(@(n) => n > 4)`, item],
    run: (self, test, vm) => walk(vm, new Order(self), test, self, itemPassing(self)),
  });
  listMethods.define(`${name}_index`, {
    doc: `The index of the ${which} item that passes the test, or -1.`,
    params,
    example: [`[4, 5, 6].${name}_index(@(n) => n > 4)`, index],
    run: (self, test, vm) => walk(vm, new Order(self), test, self, INDEX_PASSING),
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
    if (mayPause(vm, callback)) return walkPausably(vm, self, callback, folding(total), from);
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
  gives: 'list',
  example: ['[1, 3, 2].isort(@(a, b) => a < b)', '[3, 2, 1]'],
  run: (self, comparator, vm) => {
    if (comparator && vm.callbacks !== undefined) return converse(vm, comparator, sortInDialogue(self));
    return sortBy(self, comparator ? (a, b) => isTruthy(vm.call(comparator, a, b)) : belongsAfter);
  },
});
