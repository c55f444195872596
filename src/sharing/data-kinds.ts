// How data crosses: lists, dictionaries, bytes, ranges, instances and cells.

import { Bytes } from '../vm/values/bytes';
import { Instance, type BladeClass, type FieldHolder, type FieldKey, type Fields } from '../vm/values/class';
import { Dict, type Key } from '../vm/values/dict';
import { display } from '../vm/values/display';
import { Cell } from '../vm/values/function';
import { peekItem, takeFirst } from '../vm/values/queue';
import { Range } from '../vm/values/range';
import { Shape } from '../vm/values/shape';
import type { Value } from '../vm/values/value';
import { SOLE_KEY } from '../vm/values/watcher';
import type { Item, Reader } from './codec';
import { instancesOf, kind, type Entries, type Kind, type Site } from './kind';

/** Known only for cells that have crossed inside a function. */
export const cellNames = new WeakMap<Cell, string>();

const within = (type: string, holder: string | undefined): string => (holder === undefined ? type : `'${holder}'`);

function describeIndex(type: string): NonNullable<Kind['describe']> {
  return (_, index, holder) =>
    `${typeof index === 'number' ? `item ${index}` : 'the length'} of ${within(type, holder)}`;
}

/** One for each key of the shape. */
export function readValues(shape: Shape, reader: Reader, values = shape.keys.slice() as Value[]): Value[] {
  for (let slot = 0; slot < values.length; slot++) values[slot] = reader.item() as Value;
  return values;
}

const SOLE = Shape.of([SOLE_KEY]);

/** The entries of an object that holds one thing, or for a while nothing. */
export function soleEntry<T>(
  get: (object: T) => Value,
  set: (object: T, value: Value, site: Site) => void,
): Entries<T> {
  return {
    all(object) {
      const value = get(object);
      return value === undefined ? new Dict() : new Dict(SOLE, [value]);
    },
    get,
    set: (object, _, value, site) => set(object, value as Value, site),
    readRecord(object, { keys }, reader, _fits, site) {
      set(object, keys.length === 0 ? undefined : (reader.item() as Value), site);
      return true;
    },
  };
}

/** With more fields than this, an instance is being used as a table. */
const MAX_SHAPED_FIELDS = 64;
/** Instances of one class mostly have the same fields. */
const usualFields = new WeakMap<object, Shape>();

export function fieldsOf(holder: FieldHolder, family: object = holder): Dict {
  const keys: FieldKey[] = [];
  const values: Value[] = [];
  for (const key of Object.keys(holder) as FieldKey[]) {
    if (!key.startsWith('$')) continue;
    keys.push(key);
    values.push(holder[key]);
  }
  if (keys.length > MAX_SHAPED_FIELDS) return Dict.from(keys.map((key, index) => [key, values[index]]));
  let shape = usualFields.get(family);
  if (shape?.keys.length !== keys.length || !shape.keys.every((key, index) => key === keys[index]))
    usualFields.set(family, (shape = Shape.of(keys)));
  return new Dict(shape, values);
}

export function setField(holder: FieldHolder, key: Key, value: Item): void {
  if (value === undefined) Reflect.deleteProperty(holder, key as FieldKey);
  else (holder as Fields)[key as FieldKey] = value as Value;
}

/** V8 makes the arrays of one literal as general as any of them has become. A copy of this starts as lean as can be. */
const BLANK_LIST: readonly Value[] = [];

function store(list: Value[], index: number, item: Item): void {
  // Two stores, so that V8 does not box the numbers of one list because another holds objects.
  if (typeof item === 'number') list[index] = item;
  else list[index] = item as Value;
}

// The writes here are other threads', so they go round the barrier.
export const DATA_KINDS: readonly Kind[] = [
  kind<Dict>({
    has: instancesOf(Dict),
    create: () => new Dict(),
    entries: {
      areOrdered: true,
      all: (dict) => dict,
      get: (dict, key) => dict.get(key),
      set: (dict, key, value) => (value === undefined ? void dict.delete(key) : dict.set(key, value as Value)),
      readRecord(dict, shape, reader) {
        if (!dict.isRecord) return false;
        dict.slots = readValues(shape, reader, dict.shape === shape ? dict.slots : undefined);
        dict.shape = shape;
        return true;
      },
      start: (dict, all) => dict.become(all),
    },
    describe: (_, key, holder) => `the key '${display(key)}' of ${within('a dictionary', holder)}`,
  }),

  kind<Value[]>({
    has: Array.isArray,
    create: () => BLANK_LIST.slice(),
    sequence: {
      get: (list, index) => list[index],
      set: store,
      insert(list, index, item) {
        if (index === list.length) list.push(item as Value);
        else list.splice(index, 0, item as Value);
      },
      remove(list, index, count) {
        if (index + count === list.length) list.length = index;
        else if (index === 0 && count === 1) takeFirst(list);
        else list.splice(index, count);
      },
      writeTail(list, from, writer) {
        writer.item(list.length - from);
        for (let index = from; index < list.length; index++)
          writer.item(from > 0 ? peekItem(list, index) : list[index]);
      },
      readTail(list, from, reader) {
        const end = from + reader.integer();
        if (list.length > end) list.length = end;
        for (let index = from; index < list.length; index++) store(list, index, reader.item());
        while (list.length < end) list.push(reader.item() as Value);
      },
    },
    describe: describeIndex('a list'),
  }),

  kind<Instance, [BladeClass]>({
    has: instancesOf(Instance),
    header: (instance) => [instance.class],
    create: ([of]) => new of.Blank(),
    entries: {
      areOrdered: true,
      all: (instance) => fieldsOf(instance, instance.class),
      get: (instance, key) => instance[key as FieldKey],
      set: setField,
      readRecord(instance, shape, reader, fits) {
        if (!fits) return false;
        for (const key of shape.keys) setField(instance, key, reader.item());
        return true;
      },
    },
    describe: (instance, key) => `the field '${String(key).slice(1)}' of an instance of ${instance.class.name}`,
  }),

  kind<Cell>({
    has: instancesOf(Cell),
    create: () => new Cell(null),
    entries: soleEntry(
      (cell) => cell.value,
      (cell, value) => (cell.value = value),
    ),
    describe: (cell) => `the variable '${cellNames.get(cell) ?? '?'}'`,
  }),

  kind<Bytes>({
    has: instancesOf(Bytes),
    create: () => Bytes.zeros(0),
    sequence: {
      get: (bytes, index) => bytes.buffer[index],
      set: (bytes, index, byte) => (bytes.buffer[index] = byte as number),
      // Nothing inserts a byte anywhere but at the end.
      insert: (bytes, _, byte) => bytes.push(byte as number),
      remove: (bytes, index, count) => bytes.remove(index, count),
      writeTail: (bytes, from, writer) => writer.raw(bytes.buffer.subarray(from, bytes.length)),
      readTail(bytes, from, reader) {
        bytes.resize(from);
        bytes.append(reader.item() as Uint8Array);
      },
    },
    describe: describeIndex('some bytes'),
  }),

  kind<Range, [number, number]>({
    has: instancesOf(Range),
    header: ({ lower, upper }) => [lower, upper],
    create: ([lower, upper]) => new Range(lower, upper),
    entries: soleEntry(
      (range) => range.step,
      (range, step) => (range.step = step as number),
    ),
    describe: (_range, _key, holder) => `the step of ${within('a range', holder)}`,
  }),
];

/** Going through a property name interns a string, which makes every later comparison with it cheaper. */
const interned = (key: Key): Key => (typeof key === 'string' ? Object.keys({ [key]: null })[0] : key);

/** The keys of a record cross once for all the records that have them. */
export const SHAPE_KIND = kind<Shape, Key[]>({
  has: instancesOf(Shape),
  header: ({ keys }) => [...keys],
  create: (keys) => Shape.of(keys.map(interned)),
});
