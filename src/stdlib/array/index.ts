// A class for each type of item, with its constants and its submodule.

import { either, list, number } from '../../vm/declare/params';
import type { ClassSpec, ModuleSpec } from '../../vm/declare/specs';
import { submodule } from '../../vm/declare/submodules';
import { Fault } from '../../vm/errors';
import { countPass } from '../../vm/limits';
import { Bytes } from '../../vm/values/bytes';
import { edit, type Instance } from '../../vm/values/class';
import { display } from '../../vm/values/display';
import type { List } from '../../vm/values/list';
import type { Vm } from '../../vm/vm';
import { numberCode, type NumberCode } from '../struct/codes';
import { array, ArrayClass, index, placeOf } from './base';
import { Items } from './items';

export { array };

interface ItemType {
  /** Its class is `${name}Array`. */
  readonly name: string;
  readonly letter: Parameters<typeof numberCode>[0];
  readonly what: string;
  readonly max: number;
  /** An unsigned type has none. For floats it is the least positive normal number, as in C. */
  readonly min?: number;
}

function packed(name: string, code: NumberCode, contents: number | List): Bytes {
  if (typeof contents === 'number') {
    if (Number.isInteger(contents) && contents >= 0) return Bytes.zeros(contents * code.size);
    throw new Fault('ValueError', `the length of an array must be a whole number, not ${display(contents)}`);
  }
  const items = new Items(Bytes.zeros(contents.length * code.size), code);
  countPass(contents.length);
  for (let at = 0; at < contents.length; at++) {
    const item = contents[at];
    if (typeof item !== 'number') throw new Fault('ValueError', `invalid ${name} value`, `item ${at} is not a number`);
    items.set(at, item);
  }
  return items.data;
}

function rangeTest({ letter, max, min = 0 }: ItemType): (value: number) => boolean {
  if (letter === 'd') return () => true;
  if (letter === 'f') return (value) => Number.isFinite(Math.fround(value)) || !Number.isFinite(value);
  return (value) => value >= min && value <= max;
}

function defineWriting(spec: ClassSpec, type: ItemType): void {
  const { name, letter } = type;
  const { isInteger } = numberCode(letter);
  const expected = isInteger ? 'integer expected' : 'number expected';
  const fits = rangeTest(type);
  const sample = `var a = array.${spec.name}([1])`;

  spec.define('append', {
    doc: `Adds ${isInteger ? 'an integer' : 'a number'} at the end. It must fit.`,
    params: [number('value').refusing(expected)],
    example: [`${sample}; a.append(2); a.to_list()`, '[1, 2]'],
    run: (self, value) => {
      if (isInteger && !Number.isInteger(value)) throw new Fault('TypeError', expected);
      if (!fits(value)) throw new Fault('ValueError', `value out of ${name.toLowerCase()} range`);
      const items = Items.of(self);
      items.set(items.length, value);
    },
  });

  const refusal = `${spec.name} stores ${isInteger ? 'integer' : 'numerical'} values`;
  spec.define('set', {
    doc: 'Stores the value, and gives it back. For an index past the end, the array first grows with zeros.',
    params: [index, number('value').refusing(refusal, 'ArgumentError')],
    example: [`${sample}; a.set(2, 5); a.to_list()`, '[1, 0, 5]'],
    run: (self, given, value) => {
      const items = Items.of(self);
      items.set(placeOf(items, given), value);
      return value;
    },
  });

  spec.define('extend', {
    doc: 'Adds the items of another array of this type at the end.',
    params: [spec.param('array').refusing(`instance of ${spec.name} expected`)],
    example: [`${sample}; a.extend(a); a.to_list()`, '[1, 1]'],
    run: (self, other) => Items.of(self).data.append(Items.of(other).data.view),
  });
}

function defineCopying(spec: ClassSpec): void {
  const holding = (vm: Vm, data: Bytes): Instance => {
    const made = vm.builtins.blankInstance(spec);
    edit(made).$_data = data;
    return made;
  };

  spec.define('reverse', {
    doc: 'A new array with the items in reverse order.',
    example: [`array.${spec.name}([1, 2]).reverse().to_list()`, '[2, 1]'],
    run: (self, vm) => holding(vm, Items.of(self).reversed()),
  });

  spec.define('clone', {
    doc: 'A new array with the same items.',
    example: [`array.${spec.name}([1, 2]).clone().to_list()`, '[1, 2]'],
    run: (self, vm) => holding(vm, Bytes.copyOf(Items.of(self).data.view)),
  });
}

function defineType(type: ItemType): ModuleSpec {
  const { name, letter, what, max, min } = type;
  const code = numberCode(letter);
  const [className, maxName, minName] = [`${name}Array`, `${name.toUpperCase()}_MAX`, `${name.toUpperCase()}_MIN`];
  array.constant(maxName, { doc: `The greatest of ${what}.`, value: max });
  if (min !== undefined)
    array.constant(minName, {
      doc: `The least ${code.isInteger ? '' : 'positive normal one '}of ${what}.`,
      value: min,
    });

  const wrapping = ' The constructor and `set` drop a fraction, and keep the low bits of a number that does not fit.';
  const spec = array.defineClass(className, {
    doc: `An array of ${what}.${code.isInteger ? wrapping : ''}`,
    parent: ArrayClass,
    fields: { _bit_size: code.size, _data_type: letter },
  });
  spec.defineConstructor({
    doc: 'Starts with that many zeros, or with the numbers of a list.',
    params: [either(number, list)('n').refusing('number or list expected, $type given')],
    example: [`array.${className}(2).to_list()`, '[0, 0]'],
    run: (self, contents) => {
      edit(self).$_data = packed(className, code, contents);
    },
  });
  defineWriting(spec, type);
  defineCopying(spec);
  return submodule(array, name.toLowerCase(), ['Array', className, maxName, minName]);
}

const signed = (bits: number, letter: ItemType['letter']): ModuleSpec =>
  defineType({
    name: `Int${bits}`,
    letter,
    what: `${bits}-bit integers`,
    max: 2 ** (bits - 1) - 1,
    min: -(2 ** (bits - 1)),
  });

const unsigned = (bits: number, letter: ItemType['letter']): ModuleSpec =>
  defineType({ name: `UInt${bits}`, letter, what: `unsigned ${bits}-bit integers`, max: 2 ** bits - 1 });

export const base = submodule(array, '_base', ['Array']);
export const [int16, int32, int64] = [signed(16, 's'), signed(32, 'i'), signed(64, 'q')];
export const [uint16, uint32, uint64] = [unsigned(16, 'S'), unsigned(32, 'I'), unsigned(64, 'Q')];
export const float = defineType({
  name: 'Float',
  letter: 'f',
  what: '32-bit floats',
  max: 3.402823466e38,
  min: 1.175494351e-38,
});
export const double = defineType({
  name: 'Double',
  letter: 'd',
  what: '64-bit floats',
  max: Number.MAX_VALUE,
  min: 2 ** -1022,
});
