// The matchers. Each leaves the judging to the operator or the built-in that a program would use.

import { callGlobal } from '../../stdlib/core/call-global';
import { any, klass, number, string } from '../../vm/declare/params';
import { caught, Exception } from '../../vm/exceptions';
import { equal, greater, less, toText } from '../../vm/operators';
import { BladeClass, fieldKey, Instance } from '../../vm/values/class';
import { Dict } from '../../vm/values/dict';
import { display } from '../../vm/values/display';
import { charCount } from '../../vm/values/text';
import { isFunction, isTruthy, type Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import type * as difference from './difference';
import { defineMatcher, type Verdict } from './expectation';
import { spell } from '../common/spelling';

function sameness(vm: Vm, received: Value, expected: Value): Verdict {
  const printAlike = (): boolean => toText(vm, received) === toText(vm, expected);
  if (Object.is(received, expected) || isTruthy(equal(vm, received, expected))) return { holds: true };
  if (vm.host.compat && printAlike()) return { holds: true };
  return {
    holds: false,
    explain: () => [
      ...(require('./difference') as typeof difference).differenceOf(vm, expected, received),
      ...(printAlike() ? ["they print alike, which is enough for C Blade's runner, and with --compat"] : []),
    ],
  };
}

defineMatcher('to_be', {
  doc:
    'the value to equal `expected`, as by `==`: lists, dictionaries and bytes by their contents, and instances by ' +
    'identity unless they define `=`. NaN is NaN. Under `--compat` it is enough that the two print alike.',
  params: [any('expected')],
  judge: sameness,
});

defineMatcher('to_be_nil', { doc: 'nil.', judge: (_vm, value) => value === null });
defineMatcher('to_be_defined', { doc: 'anything but nil.', judge: (_vm, value) => value !== null });
defineMatcher('to_be_truthy', {
  doc: 'a value that `if` takes for true, as it does 0.',
  judge: (_vm, value) => isTruthy(value),
});
defineMatcher('to_be_falsy', {
  doc: 'a value that `if` takes for false, as it does -1.',
  judge: (_vm, value) => !isTruthy(value),
});

const ORDERS: readonly (readonly [name: string, holds: (vm: Vm, a: Value, b: Value) => boolean])[] = [
  ['greater_than', (vm, a, b) => isTruthy(greater(vm, a, b))],
  ['greater_than_or_equal', (vm, a, b) => !isTruthy(less(vm, a, b))],
  ['less_than', (vm, a, b) => isTruthy(less(vm, a, b))],
  ['less_than_or_equal', (vm, a, b) => !isTruthy(greater(vm, a, b))],
];

for (const [order, holds] of ORDERS) {
  const relation = order.replaceAll('_', ' ').replace(/equal$/, 'equal to');
  defineMatcher(`to_be_${order}`, {
    doc: `the value, or the length of a string, to be ${relation} \`limit\`.`,
    params: [any('limit')],
    phrase: `to be ${relation}`,
    judge: (vm, value, limit) => {
      const size = typeof value === 'string' ? charCount(value) : value;
      return !Number.isNaN(size) && !Number.isNaN(limit) && holds(vm, size, limit);
    },
  });
}

defineMatcher('to_match', {
  doc: 'a string that matches the regular expression, or that contains the plain text.',
  params: [string('pattern')],
  judge: (vm, value, pattern) => isTruthy(vm.invoke(value, 'match', pattern)),
});

defineMatcher('to_contain', {
  doc: 'a list with the item, a dictionary with the key, a string with the text, or an instance whose `count` or `contains` finds it.',
  params: [any('item')],
  judge: (vm, value, item) =>
    value instanceof Dict || (value instanceof Instance && !value.class.methods.has('count'))
      ? isTruthy(vm.invoke(value, 'contains', item))
      : isTruthy(greater(vm, vm.invoke(value, 'count', item), 0)),
});

defineMatcher('to_have_length', {
  doc: 'a value whose `length()` gives `length`.',
  params: [number('length')],
  judge: (vm, value, expected) => {
    const length = vm.invoke(value, 'length');
    return { holds: length === expected, explain: () => [`its length is ${spell(vm, length)}`] };
  },
});

function raisedBy(vm: Vm, action: Value): Instance | undefined {
  const { depth } = vm.stack;
  try {
    vm.call(action);
    return undefined;
  } catch (error) {
    return caught(vm, error, depth);
  }
}

const messageOf = (exception: Instance): string => display(exception.$message ?? '');

function fits(vm: Vm, exception: Instance, wanted: Value): boolean {
  if (wanted instanceof BladeClass) return exception.class.inherits(wanted);
  if (Exception.has(wanted)) return messageOf(exception) === messageOf(wanted);
  return typeof wanted !== 'string' || wanted === '' || isTruthy(vm.invoke(messageOf(exception), 'match', wanted));
}

defineMatcher('to_throw', {
  doc:
    'a function that raises when it is called. `error` may be the class of the exception, an exception with the same ' +
    'message, or a text or regular expression for the message to match.',
  params: [any('error').optional()],
  judge: (vm, value, wanted) => {
    if (!isFunction(value)) return { holds: false, explain: () => ['only a function can: write expect(@{ ... })'] };
    const raised = raisedBy(vm, value);
    if (raised === undefined) return { holds: false, explain: () => ['it raised nothing'] };
    const explain = (): string[] => [`it raised ${raised.class.name}: ${spell(vm, messageOf(raised))}`];
    return { holds: fits(vm, raised, wanted), explain };
  },
});

defineMatcher('to_be_instance_of', {
  doc: 'an instance of the class, or of one that inherits from it.',
  params: [klass('class')],
  phrase: 'to be an instance of',
  judge: (vm, value, of) => callGlobal(vm, 'instance_of', value, of) === true,
});

defineMatcher('to_have_property', {
  doc: 'an instance with the field, which must equal `expected` unless that is nil.',
  params: [string('name'), any('expected').optional()],
  judge: (vm, value, name, expected) => {
    if (!(value instanceof Instance)) return { holds: false, explain: () => ['only an instance can'] };
    const field = value[fieldKey(display(name))];
    return field !== undefined && (expected === null || sameness(vm, field, expected));
  },
});

function hasMethod(value: Value, name: string): boolean {
  return value instanceof Instance && (value.class.methods.has(name) || value.class.staticMethods.has(name));
}

defineMatcher('to_have_method', {
  doc: 'an instance whose class has the method.',
  params: [string('name')],
  judge: (_vm, value, name) => hasMethod(value, display(name)),
});

defineMatcher('to_have_decorator', {
  doc: 'an instance whose class has the decorator, which is named without its `@`.',
  params: [string('name')],
  judge: (_vm, value, name) => hasMethod(value, `@${display(name)}`),
});

const TYPES = [
  ['boolean', 'a boolean', 'is_bool'],
  ['number', 'a number', 'is_number'],
  ['string', 'a string', 'is_string'],
  ['list', 'a list', 'is_list'],
  ['dict', 'a dictionary', 'is_dict'],
  ['bytes', 'bytes', 'is_bytes'],
  ['file', 'a file', 'is_file'],
  ['function', 'a function', 'is_function'],
  ['class', 'a class', 'is_class'],
  ['iterable', 'something iterable', 'is_iterable'],
] as const;

for (const [type, noun, predicate] of TYPES) {
  defineMatcher(`to_be_${type}`, {
    doc: `${noun}, as \`${predicate}\` tells.`,
    phrase: `to be ${noun}`,
    judge: (vm, value) => callGlobal(vm, predicate, value) === true,
  });
}
