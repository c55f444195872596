// A dictionary starts as a record (a shared shape and an array of values) and turns into a Map once it grows or loses
// a key. Both keep the order of insertion and tell 1 from '1'.

import { Fault } from '../errors';
import { countGrowth } from '../limits';
import { Front, type Entries } from './front';
import { appended, SCANNED_KEYS, Shape, type Key } from './shape';
import type { Value } from './value';
import type { Watcher } from './watcher';
import { changeWhole } from './whole-change';

export type { Key };

/** The shape of every dictionary that has turned into a Map. It has no keys, so no cached slot fits it. */
const TABLE = new Shape([]);

const LARGE_TABLE = 256;

export function isKey(value: Value): value is Key {
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean';
}

export function checkKey(value: Value): Key {
  if (isKey(value)) return value;
  throw new Fault('TypeError', 'dictionary key must be one of string, number or boolean');
}

export class Dict {
  declare watcher?: Watcher;
  /** Present, even as null, once a large table has lost a key. */
  declare private front?: Front | null;
  private table: Map<Key, Value> | undefined;

  /** `slots` has a value, never empty, for each key of the shape. */
  constructor(
    public shape: Shape = Shape.EMPTY,
    public slots: Value[] = [],
  ) {
    this.table = undefined;
  }

  static from(entries: Iterable<readonly [Key, Value]>): Dict {
    const dict = new Dict();
    for (const [key, value] of entries) dict.set(key, value);
    return dict;
  }

  static of(fields: Readonly<Record<string, Value>>): Dict {
    return Dict.from(Object.entries(fields));
  }

  get length(): number {
    return this.table === undefined ? this.slots.length : this.table.size;
  }

  /** `undefined` if the key is absent. */
  get(key: Key): Value {
    if (this.table !== undefined) return this.table.get(key);
    const slot = this.shape.slotOf(key);
    return slot < 0 ? undefined : this.slots[slot];
  }

  has(key: Key): boolean {
    return this.get(key) !== undefined;
  }

  /** Empty is stored as nil. */
  set(key: Key, value: Value = null): void {
    this.watcher?.willSet(key);
    if (this.table === undefined) return this.setInRecord(key, value);
    countGrowth();
    this.table.set(key, value);
  }

  private setInRecord(key: Key, value: Value): void {
    const slot = this.shape.slotOf(key);
    if (slot >= 0) {
      this.slots[slot] = value;
    } else if (this.slots.length < SCANNED_KEYS && typeof key === 'string') {
      // The shape changes last, as an interrupt may come at either call.
      const shape = this.shape.withData(key);
      this.slots = appended(this.slots, value);
      this.shape = shape;
    } else {
      this.asTable().set(key, value);
    }
  }

  delete(key: Key): boolean {
    if (!this.has(key)) return false;
    this.watcher?.willRemove(key, 1);
    const table = this.asTable();
    if (table.size > LARGE_TABLE) this.front ??= null;
    this.front?.noteRemoved(key);
    return table.delete(key);
  }

  clear(): void {
    const { watcher } = this;
    if (this.length === 0) return;
    this.front?.noteCleared();
    if (watcher === undefined) return this.asTable().clear();
    changeWhole(() => {
      this.forEach((_, key) => watcher.willRemove(key, 1));
      this.asTable().clear();
    });
  }

  get isRecord(): boolean {
    return this.table === undefined;
  }

  /** Takes over the storage of another, which must not be used again. No watcher hears of it. */
  become({ shape, slots, table }: Dict): void {
    this.front?.noteCleared();
    this.shape = shape;
    this.slots = slots;
    this.table = table;
  }

  keys(): Key[] {
    return this.table === undefined ? this.shape.keys.slice() : [...this.table.keys()];
  }

  values(): Value[] {
    return this.table === undefined ? this.slots.slice() : [...this.table.values()];
  }

  /** Quicker than iterating, but `visit` must not add or remove keys. */
  forEach(visit: (value: Value, key: Key) => unknown): void {
    if (this.table !== undefined) return this.table.forEach(visit);
    const { shape, slots } = this;
    for (let slot = 0; slot < slots.length; slot++) visit(slots[slot], shape.keys[slot]);
  }

  /** A dictionary with the same keys. `transform` must not give empty. */
  map(transform: (value: Value) => Value): Dict {
    if (this.table === undefined) return new Dict(this.shape, this.slots.map(transform));
    const mapped = new Dict();
    const table = mapped.asTable();
    for (const [key, value] of this.table) table.set(key, transform(value));
    return mapped;
  }

  *[Symbol.iterator](): Generator<[Key, Value], undefined> {
    for (const walk = new DictWalk(this); walk.advance();) yield [walk.key, walk.item];
  }

  /** `undefined` unless it is worth keeping one. */
  firstOfTable(): Front | undefined {
    if (this.front === undefined) return undefined;
    const first = Front.of(this.asTable(), this.front ?? undefined);
    this.front = first ?? null;
    return first;
  }

  tableEntries(after?: Front): Entries {
    return after ? after.entriesAfter(this.asTable()) : this.asTable().entries();
  }

  private asTable(): Map<Key, Value> {
    if (this.table === undefined) {
      const table = new Map<Key, Value>();
      this.forEach((value, key) => table.set(key, value));
      this.table = table;
      this.shape = TABLE;
      this.slots = [];
    }
    return this.table;
  }
}

/** Visits entries added meanwhile, and skips those removed, even if the record turns into a table on the way. */
export class DictWalk {
  key: Key = false;
  item: Value = null;
  private visited = 0;
  private keys: readonly Key[] = [];
  private first: Front | undefined = undefined;
  private entries: Entries | undefined = undefined;

  constructor(readonly subject: Dict) {}

  advance(): boolean {
    const { shape, slots } = this.subject;
    if (shape === TABLE) return this.advanceInTable();
    if (this.visited >= slots.length) return false;
    this.keys = shape.keys;
    this.key = shape.keys[this.visited];
    this.item = slots[this.visited++];
    return true;
  }

  /** Every entry is visited, whatever a loop does to its copy of the key. */
  seek(): void {}

  private advanceInTable(): boolean {
    const isAtStart = this.entries === undefined && this.first === undefined && this.visited === 0;
    if (isAtStart && (this.first = this.subject.firstOfTable()) !== undefined) {
      this.key = this.first.key;
      this.item = this.subject.get(this.key);
      return true;
    }
    this.entries ??= this.subject.tableEntries(this.first);
    for (let entry; (entry = this.entries.next().value);) {
      if (this.visited > 0 && this.keys.lastIndexOf(entry[0], this.visited - 1) >= 0) continue;
      this.key = entry[0];
      this.item = entry[1];
      return true;
    }
    return false;
  }
}
