// The built-in functions, but for the conversions (conversions.ts) and `file`.

import { characterOf, isCodePoint } from '../../lexer/literals';
import { any, either, instance, klass, list, number, string, whole } from '../../vm/declare/params';
import { ModuleSpec } from '../../vm/declare/specs';
import { emptyAssignment, Fault } from '../../vm/errors';
import { isIterable } from '../../vm/iteration';
import { toText } from '../../vm/operators';
import { Bytes } from '../../vm/values/bytes';
import { BladeClass, edit, fieldKey, Instance } from '../../vm/values/class';
import { Dict } from '../../vm/values/dict';
import { display, formatNumber } from '../../vm/values/display';
import { BoundMethod } from '../../vm/values/function';
import { admit, charCount } from '../../vm/values/text';
import { isStrayByte, strayByteValue } from '../../vm/values/utf8';
import { builtinTypeOf, isFunction, isList, typeName, type Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { replayable } from '../../vm/waiting/callbacks';

export const globals = new ModuleSpec('', {
  doc: 'The functions that every program has without an import.',
  needs: [],
  strict: true,
});

const several = [number('a'), number('b'), number('more').rest()] as const;

globals.define('max', {
  doc: 'The largest of the numbers.',
  params: several,
  example: ['max(1, 9, 4)', '9'],
  run: (a, b, more) => {
    let best = b > a ? b : a;
    for (let index = 0; index < more.length; index++) if (more[index] > best) best = more[index];
    return best;
  },
});

globals.define('min', {
  doc: 'The smallest of the numbers.',
  params: several,
  example: ['min(1, 9, -4)', '-4'],
  run: (a, b, more) => {
    let best = b < a ? b : a;
    for (let index = 0; index < more.length; index++) if (more[index] < best) best = more[index];
    return best;
  },
});

globals.define('sum', {
  doc: 'The sum of the numbers.',
  params: several,
  example: ['sum(1, 2, 3)', '6'],
  run: (a, b, more) => more.reduce((total, next) => total + next, a + b),
});

globals.define('rand', {
  doc: 'A random fraction between 0 and 1, between 0 and `a`, or between `a` and `b`. It is not for secrets.',
  params: [number('a').default(1), number('b').default(0)],
  example: ['(10..20).within(rand(10, 20))', 'true'],
  run: (a, b) => Math.min(a, b) + Math.random() * Math.abs(a - b),
});

globals.define('chr', {
  doc: 'The character with the code point.',
  params: [number('code')],
  gives: 'string',
  example: ['chr(8364)', '€'],
  run: (given) => {
    const code = whole(given);
    if (!isCodePoint(code)) throw new Fault('RangeError', `${formatNumber(code)} is not a Unicode code point`);
    return code < 0xd800 ? String.fromCharCode(code) : admit(characterOf(code));
  },
});

globals.define('ord', {
  doc: 'The code point of the character.',
  params: [string('character')],
  example: ["ord('€')", '8364'],
  run: (character) => {
    if (charCount(character) > 1) throw new Fault('ArgumentError', 'ord() expects character as argument, string given');
    const code = character.codePointAt(0) ?? 0;
    return isStrayByte(code) ? strayByteValue(code) : code;
  },
});

/** The precise clock does not follow changes of the system's time, so it is trusted only while the two agree. */
export function microseconds(): number {
  const [precise, coarse] = [performance.timeOrigin + performance.now(), Date.now()];
  return Math.floor((Math.abs(precise - coarse) < 1000 ? precise : coarse) * 1000);
}

globals.define('time', {
  doc: 'The seconds since 1970 began, with a fraction.',
  example: ['time() > 1700000000', 'true'],
  run: () => microseconds() / 1e6,
});

globals.define('microtime', {
  doc: 'The microseconds since 1970 began.',
  example: ['is_int(microtime())', 'true'],
  run: microseconds,
});

class Identities {
  private readonly objects = new WeakMap<object, number>();
  private readonly primitives = new Map<Value, number>();
  private count = 0;

  of(value: Value): number {
    const isObject = typeof value === 'object' && value !== null;
    const known = isObject ? this.objects.get(value) : this.primitives.get(value);
    if (known !== undefined) return known;
    if (isObject) this.objects.set(value, ++this.count);
    else this.primitives.set(value, ++this.count);
    return this.count;
  }
}

export function identityOf(value: Value, vm: Vm): number {
  return vm.service(Identities).of(value);
}

globals.define('id', {
  doc: 'A number that no other value has in this thread.',
  params: [any('value')],
  example: ['id([]) == id([])', 'false'],
  run: identityOf,
});

globals.define('typeof', {
  doc: "The name of the value's type, or of its class.",
  params: [any('value')],
  gives: 'string',
  example: ['typeof({})', 'dictionary'],
  run: typeName,
});

function print(vm: Vm, values: readonly Value[]): undefined {
  const text = values.length === 1 ? toText(vm, values[0]) : values.map((value) => toText(vm, value)).join(' ');
  vm.host.stdout.write(vm.host.interactive && values.length > 0 ? `${text}\n` : text);
}

globals.define('print', {
  doc: 'Writes the values with spaces between them. Only in the REPL does it end the line.',
  params: [any('values').rest()],
  example: ["typeof(print(''))", 'empty'],
  run: (values, vm) => replayable(vm, print, values),
});

globals.define('bytes', {
  doc: 'That many zero bytes, or the bytes of a list of numbers, each taken modulo 256.',
  params: [either(number, list)('size_or_list').refusing('expected bytes size or bytes list as argument')],
  gives: 'bytes',
  example: ['bytes([72, 105])', '(48 69)'],
  run: (source) => {
    if (isList(source)) return Bytes.copyOf(source.map((item) => (typeof item === 'number' ? item : 0)));
    if (whole(source) < 0) throw new Fault('RangeError', `bytes cannot have a size of ${display(source)}`);
    return Bytes.zeros(whole(source));
  },
});

globals.define('instance_of', {
  doc: 'Whether the value is an instance of the class or of one that inherits from it.',
  params: [any('value'), klass('class')],
  example: ["instance_of(TypeError('x'), Exception)", 'true'],
  run: (value, of) => value instanceof Instance && value.class.inherits(of),
});

const property = [instance('object'), string('name')] as const;

globals.define('hasprop', {
  doc: 'Whether the instance has the field.',
  params: property,
  example: ["hasprop(Exception('x'), 'message')", 'true'],
  run: (object, name) => object[fieldKey(name)] !== undefined,
});

globals.define('getprop', {
  doc: "The instance's field or method of that name, or nil.",
  params: property,
  example: ["getprop(Exception('x'), 'message')", 'x'],
  run: (object, name) => {
    const [field, method] = [object[fieldKey(name)], object.class.methods.get(name)];
    return field === undefined && method ? new BoundMethod(object, method) : (field ?? null);
  },
});

export function setField(object: Instance, name: string, value: Value): boolean {
  if (value === undefined) throw emptyAssignment();
  const isNew = object[fieldKey(name)] === undefined;
  edit(object)[fieldKey(name)] = value;
  return isNew;
}

globals.define('setprop', {
  doc: "Sets the instance's field, and tells whether it is new.",
  params: [...property, any('value')],
  example: ["setprop(Exception('x'), 'code', 404)", 'true'],
  run: setField,
});

globals.define('delprop', {
  doc: "Removes the instance's field, and tells whether there was one.",
  params: property,
  example: ["delprop(Exception('x'), 'code')", 'false'],
  run: (object, name) => object.deleteField(name),
});

const PREDICATES: readonly (readonly [
  name: string,
  meaning: string,
  sample: string,
  test: (value: Value, vm: Vm) => boolean,
])[] = [
  ['is_bool', 'true or false', 'false', (value) => typeof value === 'boolean'],
  ['is_number', 'a number', '1.5', (value) => typeof value === 'number'],
  ['is_int', 'a whole number', '4.0', (value) => Number.isInteger(value)],
  ['is_string', 'a string', "''", (value) => typeof value === 'string'],
  ['is_list', 'a list', '[]', (value) => isList(value)],
  ['is_dict', 'a dictionary', '{}', (value) => value instanceof Dict],
  ['is_bytes', 'bytes', 'bytes(0)', (value) => value instanceof Bytes],
  ['is_file', 'a file', "file('absent')", (value) => builtinTypeOf(value) === 'file'],
  ['is_function', 'a function or a method', 'print', (value) => isFunction(value)],
  [
    'is_callable',
    'a function, a method or a class',
    'Exception',
    (value) => isFunction(value) || value instanceof BladeClass,
  ],
  ['is_class', 'a class', 'Exception', (value) => value instanceof BladeClass],
  ['is_instance', 'an instance', "Exception('x')", (value) => value instanceof Instance],
  [
    'is_object',
    'anything but nil, a boolean or a number',
    "'x'",
    (value) => typeof value === 'string' || (typeof value === 'object' && value !== null),
  ],
  ['is_iterable', 'something that `for` can walk', '0..3', (value, vm) => isIterable(vm, value)],
];

for (const [name, meaning, sample, run] of PREDICATES) {
  globals.define(name, {
    doc: `Whether the value is ${meaning}.`,
    params: [any('value')],
    example: [`${name}(${sample})`, 'true'],
    run,
  });
}
