// The methods of dictionaries.

import { any, callable, dict, key } from '../../vm/declare/params';
import { MethodTable } from '../../vm/declare/specs';
import { Fault } from '../../vm/errors';
import { checkKey, Dict, DictWalk, type Key } from '../../vm/values/dict';
import { display } from '../../vm/values/display';
import { deepCopy, equals, isContainer } from '../../vm/values/structure';
import { isTruthy, type Value } from '../../vm/values/value';
import { changeWhole } from '../../vm/values/whole-change';
import { EACH, EVERY, folding, SOME, walk } from './walk';

export const dictMethods = new MethodTable<Dict>('dict');

const callback = [callable('callback')] as const;

/** Looking for nil or an instance finds nothing. Looking for a container is a mistake, as in C Blade. */
function lookUp(self: Dict, sought: Value): Value {
  if (typeof sought !== 'object') return sought === undefined ? undefined : self.get(sought);
  return isContainer(sought) ? self.get(checkKey(sought)) : undefined;
}

function findEntry(self: Dict, test: (value: Value, key: Key) => boolean): Key | undefined {
  for (const [name, value] of self) if (test(value, name)) return name;
  return undefined;
}

function filtered(self: Dict, test: (value: Value, key: Key) => boolean): Dict {
  const kept = new Dict();
  for (const [name, value] of self) if (test(value, name)) kept.set(name, value);
  return kept;
}

function keepIfPassed(kept: Dict, verdict: Value, value: Value, name: Value): Dict {
  if (isTruthy(verdict)) kept.set(checkKey(name), value);
  return kept;
}

dictMethods.define('length', {
  doc: 'The number of entries.',
  example: ['{a: 1, b: 2}.length()', '2'],
  run: (self) => self.length,
});

dictMethods.define('is_empty', {
  doc: 'Whether it has no entries.',
  example: ['{}.is_empty()', 'true'],
  run: (self) => self.length === 0,
});

dictMethods.define('add', {
  doc: 'Adds an entry, and raises if the key is taken.',
  params: [key('key'), any('value')],
  example: ["var d = {}; d.add('a', 1); d", '{a: 1}'],
  run: (self, name, value) => {
    if (self.has(name)) throw new Fault('Exception', `duplicate key ${display(name)} at add()`);
    self.set(name, value);
  },
});

dictMethods.define('set', {
  doc: 'Gives the key the value. A new key goes at the end.',
  params: [key('key'), any('value')],
  example: ["var d = {a: 1}; d.set('a', 2); d", '{a: 2}'],
  run: (self, name, value) => self.set(name, value),
});

dictMethods.define('get', {
  doc: "The key's value, or `default` if there is no such key.",
  params: [any('key'), any('default').default(null)],
  example: ["{a: 1}.get('b', 0)", '0'],
  run: (self, name, fallback) => {
    const value = lookUp(self, name);
    return value === undefined ? fallback : value;
  },
});

dictMethods.define('contains', {
  doc: 'Whether it has the key.',
  params: [any('key')],
  example: ["{a: nil}.contains('a')", 'true'],
  run: (self, name) => lookUp(self, name) !== undefined,
});

dictMethods.define('remove', {
  doc: 'Removes the entry and gives its value, or nil.',
  params: [any('key')],
  example: ["{a: 1}.remove('a')", '1'],
  run: (self, name) => {
    const value = lookUp(self, name);
    if (value !== undefined) self.delete(checkKey(name));
    return value ?? null;
  },
});

dictMethods.define('find_key', {
  doc: 'The first key whose value equals the given one, or nil.',
  params: [any('value')],
  example: ['{a: 1, b: 2}.find_key(2)', 'b'],
  run: (self, wanted) => findEntry(self, (value) => equals(value, wanted)) ?? null,
});

dictMethods.define('keys', {
  doc: 'A list of the keys, in the order in which they were added.',
  gives: 'list',
  example: ['{b: 1, a: 2}.keys()', '[b, a]'],
  run: (self) => self.keys(),
});

dictMethods.define('values', {
  doc: 'A list of the values, in the order of their keys.',
  gives: 'list',
  example: ['{b: 1, a: 2}.values()', '[1, 2]'],
  run: (self) => self.values(),
});

dictMethods.define('to_list', {
  doc: 'Two lists: the keys and the values.',
  gives: 'list',
  example: ['{a: 1, b: 2}.to_list()', '[[a, b], [1, 2]]'],
  run: (self) => [self.keys(), self.values()],
});

dictMethods.define('extend', {
  doc: "Sets each of another dictionary's entries in this one.",
  params: [dict('other')],
  example: ['var d = {a: 1}; d.extend({b: 2}); d', '{a: 1, b: 2}'],
  run: (self, other) => changeWhole(() => other.forEach((value, name) => self.set(name, value))),
});

dictMethods.define('clear', {
  doc: 'Removes every entry.',
  example: ['var d = {a: 1}; d.clear(); d', '{}'],
  run: (self) => self.clear(),
});

dictMethods.define('clone', {
  doc: 'A copy, with copies of the lists, dictionaries and bytes inside. Instances are shared.',
  gives: 'dict',
  example: ['var d = {l: []}; d.clone().l.append(1); d', '{l: []}'],
  run: (self) => deepCopy(self),
});

dictMethods.define('compact', {
  doc: 'A new dictionary without the entries whose value is nil.',
  gives: 'dict',
  example: ['{a: 1, b: nil}.compact()', '{a: 1}'],
  run: (self) => filtered(self, (value) => value !== null),
});

dictMethods.define('each', {
  doc: 'Calls the function with each value, its key and the dictionary. The other callbacks get the same.',
  params: callback,
  example: ['var seen = []; {a: 1}.each(@(v, k) => seen.append(k + v)); seen', '[a1]'],
  run: (self, visit, vm) => walk(vm, new DictWalk(self), visit, self, EACH),
});

dictMethods.define('filter', {
  doc: 'A new dictionary of the entries that pass the test.',
  params: callback,
  gives: 'dict',
  example: ['{a: 1, b: 2}.filter(@(v) => v > 1)', '{b: 2}'],
  run: (self, test, vm) => walk(vm, new DictWalk(self), test, self, { total: new Dict(), absorb: keepIfPassed }),
});

dictMethods.define('some', {
  doc: 'Whether any entry passes the test.',
  params: callback,
  example: ["{a: 1}.some(@(v, k) => k == 'a')", 'true'],
  run: (self, test, vm) => walk(vm, new DictWalk(self), test, self, SOME),
});

dictMethods.define('every', {
  doc: 'Whether all entries pass the test.',
  params: callback,
  example: ['{a: 1, b: 2}.every(@(v) => v > 1)', 'false'],
  run: (self, test, vm) => walk(vm, new DictWalk(self), test, self, EVERY),
});

dictMethods.define('reduce', {
  doc:
    'Folds the values into one: the function gets the result so far, a value, its key and the dictionary. ' +
    'Without `initial` the first value starts.',
  params: [callable('callback'), any('initial').default(null)],
  example: ['{a: 1, b: 2}.reduce(@(total, v) => total + v)', '3'],
  run: (self, combine, initial, vm) => {
    const entries = new DictWalk(self);
    const first = initial === null && entries.advance() ? entries.item : initial;
    return walk(vm, entries, combine, self, folding(first));
  },
});
