import { any, char, klass, paramKind } from '../vm/declare/params';
import { ModuleSpec } from '../vm/declare/specs';
import { edit, Instance } from '../vm/values/class';
import { typeName } from '../vm/values/value';
import { callGlobal } from './core/call-global';

export const types = new ModuleSpec('types', {
  doc: 'Tests and conversions of types. Most are the built-in functions under other names.',
  needs: [],
  admitsText: true,
});

types.define('of', {
  doc: 'The same as `typeof`.',
  params: [any('value')],
  example: ['types.of(1..3)', 'range'],
  run: typeName,
});

const isChar = char('value').accepts;
/** A scanner that has run off the end of its text asks about the empty string. */
const character = paramKind(
  'char',
  (value): value is string => value === '' || isChar(value),
)('value').refusing('char expected', 'ValueError');

types.define('digit', {
  doc: 'Whether the character is one of 0 to 9.',
  params: [character],
  example: ["types.digit('7')", 'true'],
  run: (value) => /\d/.test(value),
});

types.define('alpha', {
  doc: 'Whether the character is an ASCII letter.',
  params: [character],
  example: ["types.alpha('é')", 'false'],
  run: (value) => /[A-Za-z]/.test(value),
});

types.define('char', {
  doc: 'Whether the value is a string of one character.',
  params: [any('value')],
  example: ["types.char('é')", 'true'],
  run: isChar,
});

const TESTS: readonly (readonly [name: string, sample: string, builtin?: string])[] = [
  ['int', '3'],
  ['bool', 'false'],
  ['number', '2.5'],
  ['string', "'text'"],
  ['bytes', 'bytes(2)'],
  ['list', '[]'],
  ['dict', '{}'],
  ['object', '[]'],
  ['function', 'print'],
  ['is_a_class', 'Exception', 'is_class'],
  ['file', "file('absent')"],
  ['iterable', "'text'"],
  ['callable', 'Exception'],
];

for (const [name, sample, builtin = `is_${name}`] of TESTS) {
  types.define(name, {
    doc: `The same as \`${builtin}\`.`,
    params: [any('value')],
    example: [`types.${name}(${sample})`, 'true'],
    run: (value, vm) => callGlobal(vm, builtin, value),
  });
}

types.define('instance', {
  doc: 'The same as `instance_of`.',
  params: [any('value'), klass('type').refusing('class expected', 'ValueError')],
  example: ["types.instance(TypeError('x'), Exception)", 'true'],
  run: (value, type) => value instanceof Instance && value.class.inherits(type),
});

const Convert = types.defineClass('Convert', { doc: 'A value, with the conversions as methods.' });

Convert.defineConstructor({
  doc: 'Keeps the value in the field `value`.',
  params: [any('value')],
  run: (self, value) => {
    edit(self).$value = value ?? null;
  },
});

const CONVERSIONS: readonly (readonly [name: string, sample: string, result: string])[] = [
  ['to_int', '2.75', '2'],
  ['to_number', "'12 m'", '12'],
  ['to_string', '[nil]', '[nil]'],
  ['to_bool', '-1', 'false'],
  ['to_list', "'ab'", '[a, b]'],
  ['to_dict', "'a'", '{0: a}'],
];

for (const [name, sample, result] of CONVERSIONS) {
  Convert.define(name, {
    doc: `What the built-in \`${name}\` gives for the value.`,
    example: [`types.Convert(${sample}).${name}()`, result],
    run: (self, vm) => callGlobal(vm, name, self.$value),
  });
}
