// What `for` does with each kind of value. Lists are walked by index in both tiers; the rest get a cursor.

import { whole } from './declare/params';
import { Fault } from './errors';
import { lateHint } from './hints/late';
import type { Cursor } from './routine';
import { Bytes } from './values/bytes';
import { unitsAt } from './values/char-index';
import { Instance } from './values/class';
import { Dict, DictWalk } from './values/dict';
import { BladeMethod, type Method } from './values/function';
import type { List } from './values/list';
import { Range } from './values/range';
import { offsetOfChar } from './values/text';
import { isList, isTruthy, typeName, type Value } from './values/value';
import type { Vm } from './vm';

/** The index after a key that the loop's body may have changed. */
export function indexAfter(key: Value): number {
  if (typeof key === 'number') return Math.max(0, whole(key) + 1);
  throw new Fault('ArgumentError', `the index of a loop must stay a number, but is ${typeName(key)}`);
}

abstract class BaseCursor implements Cursor {
  key: Value = null;
  item: Value = null;
  protected index = 0;
  abstract readonly subject: Value;

  abstract advance(): boolean;

  get place(): Value {
    return this.index;
  }

  set place(index: Value) {
    this.index = index as number;
  }

  seek(key: Value): void {
    this.index = indexAfter(key);
  }
}

class TextCursor extends BaseCursor {
  private offset = 0;

  constructor(readonly subject: string) {
    super();
  }

  advance(): boolean {
    const { subject: text, offset } = this;
    if (offset >= text.length) return false;
    this.offset += unitsAt(text, offset);
    this.item = this.offset === offset + 1 ? text[offset] : text.slice(offset, this.offset);
    this.key = this.index++;
    return true;
  }

  override seek(key: Value): void {
    this.place = indexAfter(key);
  }

  override get place(): Value {
    return this.index;
  }

  override set place(index: Value) {
    this.index = index as number;
    this.offset = offsetOfChar(this.subject, this.index);
  }
}

class BytesCursor extends BaseCursor {
  constructor(readonly subject: Bytes) {
    super();
  }

  advance(): boolean {
    if (this.index >= this.subject.length) return false;
    this.item = this.subject.buffer[this.index];
    this.key = this.index++;
    return true;
  }
}

/** The key is the distance from the start. */
class RangeCursor extends BaseCursor {
  constructor(readonly subject: Range) {
    super();
  }

  advance(): boolean {
    const { lower, upper, step } = this.subject;
    if (this.index >= Math.abs(upper - lower)) return false;
    this.key = this.index;
    this.item = upper < lower ? lower - this.index : lower + this.index;
    this.index += step;
    return true;
  }

  override seek(key: Value): void {
    this.index = indexAfter(key) - 1 + this.subject.step;
  }
}

class DecoratorCursor extends BaseCursor {
  /** True while `@iter` runs. If that waits for a promise, `advance` is called again, and the key must not move twice. */
  private hasKey = false;

  constructor(
    private readonly vm: Vm,
    readonly subject: Instance,
    private readonly nextKey: Method,
    private readonly itemAt: Method,
  ) {
    super();
  }

  advance(): boolean {
    if (this.itemAt instanceof BladeMethod) this.vm.needThread();
    if (!this.hasKey) this.key = this.vm.callMethod(this.nextKey, this.subject, this.key);
    if (!isTruthy(this.key)) return false;
    this.hasKey = true;
    this.item = this.vm.callMethod(this.itemAt, this.subject, this.key);
    this.hasKey = false;
    return true;
  }

  override seek(key: Value): void {
    this.key = key;
  }

  override get place(): Value {
    return this.key;
  }

  override set place(key: Value) {
    this.key = key;
  }
}

/** `undefined` if the value cannot be looped over. */
export function cursorOf(vm: Vm, subject: Value): Cursor | undefined {
  if (typeof subject === 'string') return new TextCursor(subject);
  if (subject instanceof Dict) return new DictWalk(subject);
  if (subject instanceof Range) return new RangeCursor(subject);
  if (subject instanceof Bytes) return new BytesCursor(subject);
  if (!(subject instanceof Instance)) return undefined;
  const [nextKey, itemAt] = ['@itern', '@iter'].map((name) => subject.class.methods.get(name));
  return nextKey && itemAt && new DecoratorCursor(vm, subject, nextKey, itemAt);
}

export function isCursor(slot: unknown): slot is BaseCursor | DictWalk {
  return slot instanceof BaseCursor || slot instanceof DictWalk;
}

/** The place in a dictionary is how many entries are left. */
export type SavedCursor = [subject: Value, place: Value];

/** For another thread. The cursor is of no more use. */
export function saveCursor(cursor: BaseCursor | DictWalk): SavedCursor {
  if (cursor instanceof BaseCursor) return [cursor.subject, cursor.place];
  let left = 0;
  while (cursor.advance()) left++;
  return [cursor.subject, left];
}

export function restoreCursor(vm: Vm, [subject, place]: SavedCursor): Cursor | null {
  const cursor = cursorOf(vm, subject);
  if (cursor instanceof BaseCursor) cursor.place = place;
  else if (subject instanceof Dict) for (let left = subject.length; left > Number(place); left--) cursor?.advance();
  return cursor ?? null;
}

export function isIterable(vm: Vm, value: Value): boolean {
  return isList(value) || cursorOf(vm, value) !== undefined;
}

export function startLoop(vm: Vm, subject: Value): List | Cursor {
  const walked = isList(subject) ? subject : cursorOf(vm, subject);
  if (walked !== undefined) return walked;
  const hint =
    subject instanceof Instance ? 'its class needs the methods @itern and @iter' : lateHint('hintForUncalled', subject);
  throw new Fault('TypeError', `cannot iterate over object of type ${typeName(subject)}`, hint);
}

/** Everything that `for` would visit. */
export function itemsOf(vm: Vm, subject: Value): List {
  const walked = startLoop(vm, subject);
  if (!('advance' in walked)) return walked;
  const items: Value[] = [];
  while (walked.advance()) items.push(walked.item);
  return items;
}
