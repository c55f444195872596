// Lists, and every way in which native code may change one that a program can see.

import { countStep, makeRoom } from '../limits';
import { takeFirst } from './queue';
import type { Value } from './value';
import type { Watchable } from './watcher';
import { changeWhole } from './whole-change';

export interface List extends ReadonlyArray<Value>, Watchable {}

export function setItem(list: List, index: number, item: Value): void {
  list.watcher?.willSet(index);
  (list as Value[])[index] = item;
}

/** A new list of that many items. It may be long, and so a time limit can stop the making. */
export function listOf(length: number, itemAt: (index: number) => Value): List {
  makeRoom('list', length);
  const items: Value[] = [];
  for (let index = 0; index < length; index++) {
    if (index % 256 === 255) countStep();
    items.push(itemAt(index));
  }
  return items;
}

export function appendItem(list: List, item: Value): void {
  list.watcher?.willInsert(list.length, item);
  (list as Value[]).push(item);
}

export function insertItem(list: List, index: number, item: Value): void {
  list.watcher?.willInsert(index, item);
  (list as Value[]).splice(index, 0, item);
}

/** The list is not empty. */
export function popItem(list: List): Value {
  list.watcher?.willRemove(list.length - 1, 1);
  return (list as Value[]).pop();
}

/** The item exists. */
export function removeItem(list: List, index: number): Value {
  list.watcher?.willRemove(index, 1);
  return index === 0 ? takeFirst(list as Value[]) : (list as Value[]).splice(index, 1)[0];
}

/** The items exist. */
export function removeItems(list: List, index: number, count: number): Value[] {
  list.watcher?.willRemove(index, count);
  return (list as Value[]).splice(index, count);
}

/** Keeps the first `length` items, which exist. */
export function truncate(list: List, length: number): void {
  list.watcher?.willRemove(length, list.length - length);
  (list as Value[]).length = length;
}

/** Appends what `itemAt` gives for each index, until the list has that length. */
export function growTo(list: List, length: number, itemAt: (index: number) => Value): void {
  changeWhole(() => {
    for (let index = list.length; index < length; index++) appendItem(list, itemAt(index));
  });
}

/** Puts the items in place from the start on. The list grows if it has fewer. */
export function overwrite(list: List, items: ArrayLike<Value>): List {
  const kept = Math.min(list.length, items.length);
  const { watcher } = list;
  if (watcher !== undefined) for (let index = 0; index < kept; index++) watcher.willSet(index);
  changeWhole(() => {
    for (let index = 0; index < kept; index++) (list as Value[])[index] = items[index];
    growTo(list, items.length, (index) => items[index]);
  });
  return list;
}
