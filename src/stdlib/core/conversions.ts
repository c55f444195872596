// The built-in functions that convert. An instance answers each through its decorator, such as `@to_list`.

import { wrongType } from '../../vm/declare/bind';
import { any, whole } from '../../vm/declare/params';
import type { Documented } from '../../vm/declare/specs';
import { decorated, toText } from '../../vm/operators';
import { Instance } from '../../vm/values/class';
import { Dict } from '../../vm/values/dict';
import { listOf } from '../../vm/values/list';
import { Range } from '../../vm/values/range';
import { isList, isTruthy, type Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { replayable } from '../../vm/waiting/callbacks';
import { globals } from './globals';
import { leadingLiteral } from './numerals';
import { splitText } from './string';

interface Conversion<From> extends Documented {
  readonly decorator: string;
  readonly convert: (value: From) => Value;
}

function defineConversion(
  name: string,
  { doc, example, decorator, convert }: Conversion<Value>,
  param = any('value'),
): void {
  const ask = (vm: Vm, instance: Instance): Value => {
    const answer = decorated(vm, instance, decorator);
    return answer === undefined ? convert(instance) : answer;
  };
  globals.define(name, {
    doc: `${doc} An instance answers through \`${decorator}\`.`,
    params: [param],
    example,
    run: (value, vm) => (value instanceof Instance ? replayable(vm, ask, value) : convert(value)),
  });
}

function defineNumeric(name: string, conversion: Conversion<number>, param = any('number')): void {
  const { convert } = conversion;
  const checked = (value: Value): Value => {
    if (typeof value !== 'number') throw wrongType(name, 1, 'number', value);
    return convert(value);
  };
  defineConversion(name, { ...conversion, convert: checked }, param);
}

/** A negative number appears in 64-bit two's complement. */
function digits(value: number, radix: number): string {
  const cut = Number.isFinite(value) ? whole(value) : 0;
  return cut >= 0 ? cut.toString(radix) : BigInt.asUintN(64, BigInt(cut)).toString(radix);
}

const truncated = (value: number): number => Math.trunc(value) + 0;

defineNumeric('abs', {
  doc: 'The number without its sign.',
  decorator: '@to_abs',
  example: ['abs(-2.5)', '2.5'],
  convert: Math.abs,
});

defineNumeric(
  'int',
  {
    doc: 'The number without its fraction.',
    decorator: '@to_number',
    example: ['int(-3.75)', '-3'],
    convert: truncated,
  },
  any('number').default(0),
);

defineNumeric('to_int', {
  doc: 'The number without its fraction.',
  decorator: '@to_int',
  example: ['to_int(9.5)', '9'],
  convert: truncated,
});

defineNumeric('bin', {
  doc: 'The whole part of the number in binary, after `0b`.',
  decorator: '@to_bin',
  example: ['bin(-6)', '-0b110'],
  convert: (value) => `${value <= -1 ? '-' : ''}0b${digits(Math.abs(value), 2)}`,
});

defineNumeric('oct', {
  doc: 'The whole part of the number in octal.',
  decorator: '@to_oct',
  example: ['oct(511)', '777'],
  convert: (value) => digits(value, 8),
});

defineNumeric('hex', {
  doc: 'The whole part of the number in hexadecimal.',
  decorator: '@to_hex',
  example: ['hex(255)', 'ff'],
  convert: (value) => digits(value, 16),
});

defineConversion('to_bool', {
  doc: 'Whether the value counts as true. Nil, false, negative numbers and empty strings and containers do not.',
  decorator: '@to_bool',
  example: ['[to_bool(0), to_bool(-1)]', '[true, false]'],
  convert: isTruthy,
});

defineConversion('to_number', {
  doc: 'The number that a string starts with, 1 or 0 for a boolean, -1 for nil, and otherwise 0.',
  decorator: '@to_number',
  example: ["to_number('0b101')", '5'],
  convert: (value) => {
    if (typeof value === 'string') return leadingLiteral(value);
    return typeof value === 'number' ? value : value === null ? -1 : Number(value === true);
  },
});

defineConversion('to_list', {
  doc: "A string's characters, a dictionary's pairs, a range's numbers, a list itself, or else a list of the one value.",
  decorator: '@to_list',
  example: ['to_list({a: 1})', '[[a, 1]]'],
  convert: (value) => {
    if (typeof value === 'string') return splitText(value, '');
    if (value instanceof Dict) return [...value];
    if (!(value instanceof Range)) return isList(value) ? value : [value];
    return listOf(value.count, (index) => value.at(index));
  },
});

defineConversion('to_dict', {
  doc: 'A dictionary itself, or else a dictionary with the value under the key 0.',
  decorator: '@to_dict',
  example: ["to_dict('v')", '{0: v}'],
  convert: (value) => (value instanceof Dict ? value : Dict.from([[0, value]])),
});

globals.define('to_string', {
  doc: 'The value as text. An instance answers through `@to_string`.',
  params: [any('value')],
  gives: 'string',
  example: ['to_string([1, nil])', '[1, nil]'],
  run: (value, vm) => (value instanceof Instance ? replayable(vm, toText, value) : toText(vm, value)),
});
