// The replica of an object that has entries: a dictionary, an instance, a class, a variable.
//
// Its contents are a shape and then the values, or a count and then keys and values. An edit is a key and its new value,
// or empty if the key has gone. Between two synchronisations it notes each key that is written, with its old value.

import { Dict, type Key } from '../vm/values/dict';
import { Shape } from '../vm/values/shape';
import type { Value } from '../vm/values/value';
import type { Item, Reader, Writer } from './codec';
import { readValues } from './data-kinds';
import type { Entries } from './kind';
import { Replica, type Origin } from './replica';

interface Change extends Origin {
  readonly key: Key;
  /** As the store has it. `undefined` if the key was absent. */
  old: Item;
  /** When the key was last given a place at the end. 0 while it has its old place, and `GONE` while it has none. */
  arrival: number;
}

/** The keys that this thread has added or removed stay as they are while it takes in the others' edits. */
interface Rebasing {
  /** What the store has for those keys. */
  readonly theirs: Map<Key, Item>;
  /** The others have added keys, which must come before this thread's. */
  hasGrown: boolean;
}

const GONE = -1;
/** Up to this many changes, a scan finds one sooner than a hash table does. */
const SCANNED = 8;
const FIRST_PRUNING = 1024;

/** As a Map has it. */
const isSameKey = (a: Key, b: Key): boolean => a === b || (a !== a && b !== b);

class Changes {
  all: Change[];
  arrivals = 0;
  private byKey: Map<Key, Change> | undefined = undefined;
  private pruneAt = FIRST_PRUNING;

  constructor(first: Change) {
    this.all = [first];
  }

  find(key: Key): Change | undefined {
    if (this.byKey !== undefined) return this.byKey.get(key);
    const { all } = this;
    for (let index = 0; index < all.length; index++) if (isSameKey(all[index].key, key)) return all[index];
    return undefined;
  }

  add(change: Change): Change {
    if (this.all.length >= this.pruneAt) this.prune();
    const count = this.all.push(change);
    if (this.byKey !== undefined) this.byKey.set(change.key, change);
    else if (count > SCANNED) this.index();
    return change;
  }

  /** In the order that gives the keys their places. */
  ordered(): Change[] {
    return this.arrivals > 1 ? this.all.sort((a, b) => a.arrival - b.arrival) : this.all;
  }

  /** Keys that came and went again are no change, and a cache may see millions. */
  private prune(): void {
    const kept = this.all.filter(({ old, arrival }) => old !== undefined || arrival !== GONE);
    this.pruneAt = Math.max(FIRST_PRUNING, 2 * kept.length);
    if (kept.length === this.all.length) return;
    this.all = kept;
    this.index();
  }

  index(): void {
    this.byKey = new Map();
    for (const change of this.all) this.byKey.set(change.key, change);
  }
}

/** Of the one replica that is being rebased. */
let rebasing: Rebasing | undefined;

export class KeyedReplica<T extends object> extends Replica<T> {
  private changes: Changes | undefined = undefined;
  /** Its keys, for as long as they are known to be these. Finding an instance's anew is slow. */
  private shape: Shape | undefined = undefined;

  private get entries(): Entries<T> {
    return this.kind.entries as Entries<T>;
  }

  override get hasChanges(): boolean {
    return this.changes !== undefined;
  }

  override willSet(key: Key): void {
    const known = this.changes?.find(key);
    if ((known !== undefined && known.arrival !== GONE) || this.keeper.isApplying) return;
    const change = known ?? this.note(key);
    if (known === undefined && change.old !== undefined) return;
    change.arrival = ++(this.changes as Changes).arrivals;
    this.shape = undefined;
  }

  override willRemove(key: Key): void {
    if (this.keeper.isApplying) return;
    (this.changes?.find(key) ?? this.note(key)).arrival = GONE;
    this.shape = undefined;
  }

  private note(key: Key): Change {
    const { positions, routines, depth } = this.keeper.vm.stack;
    const old = this.entries.get(this.object, key);
    const change = { key, old, arrival: 0, position: positions[depth], routine: routines[depth] };
    if (this.changes !== undefined) return this.changes.add(change);
    this.keeper.noteChanged(this);
    this.changes = new Changes(change);
    return change;
  }

  override writeContents(writer: Writer): void {
    const { entries, object } = this;
    if (this.shape !== undefined) {
      writer.item(this.shape);
      for (const key of this.shape.keys) writer.item(entries.get(object, key));
      return;
    }
    const all = entries.all(object, this.keeper);
    if (all.isRecord) {
      const { shape, slots } = all;
      if (entries.readRecord) this.shape = shape;
      writer.item(shape);
      for (let slot = 0; slot < slots.length; slot++) writer.item(slots[slot]);
      return;
    }
    writer.item(all.length);
    all.forEach((value, key) => {
      writer.item(key);
      writer.item(value);
    });
  }

  override readContents(reader: Reader, isNew: boolean): void {
    const { entries, object, keeper } = this;
    const first = reader.item();
    const fits = isNew || first === this.shape;
    this.shape = undefined;
    const isPlain = first instanceof Shape && rebasing === undefined;
    if (isPlain && entries.readRecord?.(object, first, reader, fits, keeper) === true) {
      this.shape = first;
      this.readEdits(reader);
    } else if (isNew && entries.start) {
      entries.start(object, readAll(first, reader), keeper);
    } else {
      this.become(readAll(first, reader));
    }
  }

  /** Only what differs changes, so a loop over the object goes on undisturbed. */
  private become(all: Dict): void {
    const { entries, object, keeper } = this;
    for (const key of rebasing?.theirs.keys() ?? []) {
      this.apply(key, all.get(key));
      all.delete(key);
    }
    const [keys, present] = [all.keys(), entries.areOrdered ? entries.all(object, keeper).keys() : []];
    let inPlace = 0;
    for (const key of present) {
      if (inPlace < keys.length && Object.is(key, keys[inPlace])) inPlace++;
      else if (!rebasing?.theirs.has(key)) entries.set(object, key, undefined, keeper);
    }
    all.forEach((value, key) => {
      if (!Object.is(entries.get(object, key), value)) this.apply(key, value);
    });
  }

  private apply(key: Key, value: Item): void {
    const { entries, object } = this;
    if (rebasing !== undefined) {
      if (rebasing.theirs.has(key)) return void rebasing.theirs.set(key, value);
      rebasing.hasGrown ||= value !== undefined && entries.get(object, key) === undefined;
    }
    entries.set(object, key, value, this.keeper);
  }

  override matches(reader: Reader): boolean {
    const [stored, own] = [readAll(reader.item(), reader), this.entries.all(this.object, this.keeper)];
    const keys = stored.keys();
    const ownKeys = own.keys();
    const isInOrder = !this.entries.areOrdered || keys.every((key, index) => Object.is(key, ownKeys[index]));
    return isInOrder && keys.length === own.length && keys.every((key) => Object.is(stored.get(key), own.get(key)));
  }

  override writeChanges(writer: Writer): void {
    for (const { key, old, arrival } of this.changes?.ordered() ?? []) {
      if (arrival !== 0 && old !== undefined) {
        writer.item(key);
        writer.item(undefined);
      }
      if (arrival === GONE) continue;
      writer.item(key);
      writer.item(this.entries.get(this.object, key));
    }
  }

  override settle(): void {
    this.changes = undefined;
  }

  override recover(): void {
    const { entries, object, keeper } = this;
    rebasing = undefined;
    this.changes?.index();
    for (const change of this.changes?.all ?? []) {
      if (entries.get(object, change.key) === undefined) change.arrival = GONE;
      else if (change.arrival === GONE) entries.set(object, change.key, undefined, keeper);
    }
  }

  override readEdits(reader: Reader): void {
    if (!reader.isDone) this.shape = undefined;
    while (!reader.isDone) this.apply(reader.item() as Key, reader.item());
  }

  override rebase(catchUp: (isStale: boolean) => void): void {
    const { entries, object, keeper } = this;
    const changes = this.changes?.ordered() ?? [];
    const written = changes.map(({ key }) => entries.get(object, key));
    const state: Rebasing = { theirs: new Map(), hasGrown: false };
    for (const { key, old, arrival } of changes) {
      if (arrival === 0) entries.set(object, key, old, keeper);
      else state.theirs.set(key, old);
    }
    try {
      rebasing = state;
      catchUp(false);
    } finally {
      rebasing = this.shape = undefined;
    }
    changes.forEach((change, index) => {
      const { key, old, arrival } = change;
      const [ours, theirs] = [written[index], arrival === 0 ? entries.get(object, key) : state.theirs.get(key)];
      if (arrival === 0 && Object.is(ours, old)) return;
      if (!Object.is(theirs, old)) keeper.noteClash(this, key, Object.is(ours, theirs), change);
      // A key that they removed comes back at the end.
      state.hasGrown ||= arrival === 0 && theirs === undefined;
      if (arrival > 0 && state.hasGrown) entries.set(object, key, undefined, keeper);
      entries.set(object, key, ours, keeper);
      change.old = theirs;
    });
  }
}

/** The contents and the edits after them. A value may be any item, which the dictionary does not mind. */
function readAll(first: Item, reader: Reader): Dict {
  const all = first instanceof Shape ? new Dict(first, readValues(first, reader)) : new Dict();
  while (!reader.isDone) {
    const key = reader.item() as Key;
    const value = reader.item() as Value;
    if (value === undefined) all.delete(key);
    else all.set(key, value);
  }
  return all;
}
