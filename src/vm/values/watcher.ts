// The write barrier. An object that threads share has a `watcher`, which must hear of each change before it is made.
//
// No other object has the property at all. V8 then knows the answer from the hidden class that it checks anyway, so
// the test costs nothing in code that never meets a shared object.
//
// The types keep native code honest: lists and fields are read-only, and change only through list.ts and `edit`.

import type { Key } from './shape';
import type { Value } from './value';

export interface Watcher {
  /** An entry, a field or an existing item is about to get a value. */
  willSet(key: Key): void;
  /** An entry or a field is about to go, or `count` items from an index on. */
  willRemove(key: Key, count: number): void;
  /** A list or bytes object is about to have one more item at the index. At the end, that stands for any number. */
  willInsert(index: number, item: Value): void;
  /** C code may write to these bytes from now on, and will tell nobody. */
  willBeLent(): void;
}

export interface Watchable {
  watcher?: Watcher | undefined;
}

/** The key of an object that holds one thing: a variable, a cell, a range's step. */
export const SOLE_KEY = 'value';
