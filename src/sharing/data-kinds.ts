// How data crosses: lists, dictionaries, bytes, ranges, instances, cells and native objects.

import { Bytes } from '../vm/values/bytes';
import { Instance, type BladeClass, type FieldHolder, type FieldKey } from '../vm/values/class';
import { Dict, type Key } from '../vm/values/dict';
import { display } from '../vm/values/display';
import { Cell } from '../vm/values/function';
import { NativeObject, Passport, type Scalar } from '../vm/values/native-object';
import { Range } from '../vm/values/range';
import type { Value } from '../vm/values/value';
import '../system/pointer';
import { instancesOf, kind, type Item, type Kind } from './kind';

/** Known only for cells that have crossed inside a function. */
export const cellNames = new WeakMap<Cell, string>();

const within = (type: string, holder: string | undefined): string => (holder === undefined ? type : `'${holder}'`);

function describeIndex(type: string): NonNullable<Kind['describe']> {
  return (_, index, holder) =>
    `${typeof index === 'number' ? `item ${index}` : 'the length'} of ${within(type, holder)}`;
}

/** Changes only what differs, and leaves the keys in the order of `pairs`. */
export function fillPairs<K>(
  pairs: readonly Item[],
  previous: readonly Item[],
  target: { set(key: K, value: Value): void; delete(key: K): unknown },
): void {
  let next = 0;
  for (let old = 0; old < previous.length; old += 2) {
    if (!Object.is(previous[old], pairs[next])) {
      target.delete(previous[old] as K);
      continue;
    }
    if (!Object.is(previous[old + 1], pairs[next + 1])) target.set(pairs[next] as K, pairs[next + 1] as Value);
    next += 2;
  }
  for (; next < pairs.length; next += 2) target.set(pairs[next] as K, pairs[next + 1] as Value);
}

export function fieldPairs(holder: FieldHolder): Item[] {
  const pairs: Item[] = [];
  for (const key of Object.keys(holder)) if (key.startsWith('$')) pairs.push(key, holder[key as FieldKey]);
  return pairs;
}

export function fillFields(holder: FieldHolder, pairs: readonly Item[], previous: readonly Item[]): void {
  fillPairs<FieldKey>(pairs, previous, {
    set: (key, value) => (holder[key] = value),
    delete: (key) => Reflect.deleteProperty(holder, key),
  });
}

export const DATA_KINDS: readonly Kind[] = [
  kind<Item[]>({
    has: Array.isArray,
    create: () => [],
    contents: (list) => list,
    fill(list, items) {
      if (list.length > items.length) list.length = items.length;
      for (let index = 0; index < items.length; index++) list[index] = items[index];
    },
    describe: describeIndex('a list'),
  }),

  kind<Dict>({
    has: instancesOf(Dict),
    isKeyed: true,
    create: () => new Dict(),
    contents: (dict) => dict.flatten(),
    matches(dict, twin) {
      if (dict.length * 2 !== twin.length) return false;
      let [at, isSame] = [0, true];
      dict.forEach((value, key) => (isSame &&= twin[at++] === key && Object.is(twin[at++], value)));
      return isSame;
    },
    fill: (dict, pairs, _, previous = []) => fillPairs<Key>(pairs, previous, dict),
    describe: (_, key, holder) => `the key '${display(key as Key)}' of ${within('a dictionary', holder)}`,
  }),

  kind<Instance, [BladeClass]>({
    has: instancesOf(Instance),
    isKeyed: true,
    header: (instance) => [instance.class],
    create: ([of]) => new of.Blank(),
    contents: fieldPairs,
    matches(instance, twin) {
      let at = 0;
      for (const key of Object.keys(instance)) {
        if (key.startsWith('$') && (twin[at++] !== key || !Object.is(twin[at++], instance[key as FieldKey])))
          return false;
      }
      return at === twin.length;
    },
    fill: (instance, pairs, _, previous = []) => fillFields(instance, pairs, previous),
    describe: (instance, key) => `the field '${(key as FieldKey).slice(1)}' of an instance of ${instance.class.name}`,
  }),

  kind<Cell, [], Value[]>({
    has: instancesOf(Cell),
    create: () => new Cell(null),
    contents: (cell) => [cell.value],
    matches: (cell, twin) => Object.is(cell.value, twin[0]),
    fill: (cell, [value]) => (cell.value = value),
    describe: (cell) => `the variable '${cellNames.get(cell) ?? '?'}'`,
  }),

  kind<Bytes, [], Uint8Array>({
    has: instancesOf(Bytes),
    create: () => Bytes.zeros(0),
    contents: (bytes) => bytes.view,
    fill(bytes, contents) {
      bytes.resize(contents.length);
      bytes.buffer.set(contents);
    },
    describe: describeIndex('some bytes'),
  }),

  kind<Range, [number, number], [number]>({
    has: instancesOf(Range),
    header: ({ lower, upper }) => [lower, upper],
    create: ([lower, upper]) => new Range(lower, upper),
    contents: ({ step }) => [step],
    fill: (range, [step]) => (range.step = step),
    describe: (_range, _key, holder) => `the step of ${within('a range', holder)}`,
  }),
];

type Traveller = NativeObject & { readonly passport: Passport };

export const NATIVE_KIND = kind<Traveller, [string, string, ...Scalar[]], [string]>({
  has: (object): object is Traveller => object instanceof NativeObject && object.passport !== undefined,
  header(object, { isSnapshot }) {
    const { module, name, travel } = object.passport;
    const { leavesProcess } = travel;
    return [
      module,
      name,
      ...(isSnapshot && typeof leavesProcess === 'function' ? leavesProcess(object) : travel.save(object)),
    ];
  },
  create([module, name, ...state], { vm }) {
    if (module !== '') vm.library.module(module);
    return Passport.find(module, name)?.travel.revive(state, vm) as Traveller;
  },
  // As one item, a state is replaced whole, and never mixed with another thread's.
  contents: (object) => [JSON.stringify(object.passport.travel.save(object))],
  fill(object, [state], { isSnapshot }) {
    const { travel } = object.passport;
    if (!isSnapshot && state !== JSON.stringify(travel.save(object)))
      travel.load?.(object, JSON.parse(state) as Scalar[]);
  },
});
