// What a value or a scope unfolds to. None of the program's code runs for it.

import { setIndex } from '../../../vm/indexing';
import { OWN_PATH, ROOT_PATH } from '../../../vm/modules';
import { Bytes } from '../../../vm/values/bytes';
import { edit, FieldHolder, fieldKey } from '../../../vm/values/class';
import { Dict, type Key } from '../../../vm/values/dict';
import { display } from '../../../vm/values/display';
import { BoundMethod, Closure, type Cell } from '../../../vm/values/function';
import { Module, type Namespace } from '../../../vm/values/module';
import { isList, type Value } from '../../../vm/values/value';
import type { Vm } from '../../../vm/vm';
import { isName, quoted } from '../../common/spelling';
import { readLocal, residencesIn, writeLocal } from './locals';
import type { Activation } from './stacks';

/** A dictionary with more entries is paged, as a list is. */
const MAX_NAMED_ENTRIES = 100;
const SEARCHED_AT_ONCE = 500_000;

export interface Entry {
  readonly name: string;
  readonly value: Value;
  /** What follows the code for its owner in the code for it, where there is any. */
  readonly access?: string;
  readonly assign?: (value: Value) => void;
}

export interface Contents {
  readonly length: number;
  readonly isIndexed: boolean;
  slice(start: number, end: number): Entry[];
}

function named(entries: readonly Entry[]): Contents {
  return { length: entries.length, isIndexed: false, slice: (start, end) => entries.slice(start, end) };
}

export function localsOf(call: Activation, areOuter: boolean): Contents {
  // `parent` is a variable only to the compiler.
  const shown = [...residencesIn(call).values()].filter(
    ({ name, isOuter }) => isOuter === areOuter && name !== 'parent',
  );
  return named(
    shown.map(({ name, register }) => ({
      name,
      value: readLocal(call, register),
      access: name,
      assign: name === 'self' ? undefined : (value) => writeLocal(call, register, value),
    })),
  );
}

export function variablesOf(namespace: Namespace, accessOf: (name: string) => string | undefined): Contents {
  const names = namespace.names.filter((name) => name !== OWN_PATH && name !== ROOT_PATH);
  return named(
    names.map((name) => ({
      name,
      value: namespace.get(name),
      access: accessOf(name),
      assign: (value) => namespace.define(name, value),
    })),
  );
}

function membersOf(holder: FieldHolder): Contents {
  return named(
    holder.fieldNames.map((name) => ({
      name,
      value: holder[fieldKey(name)],
      access: isName(name) ? `.${name}` : undefined,
      assign: (value) => void (edit(holder)[fieldKey(name)] = value),
    })),
  );
}

function capturesOf(cells: readonly Cell[], names: readonly string[]): Contents {
  return named(
    cells.map((cell, at) => ({ name: names[at], value: cell.value, assign: (value) => cell.assign(value) })),
  );
}

function itemsOf(vm: Vm, owner: Value, items: ArrayLike<Value>): Contents {
  const entryAt = (index: number): Entry => ({
    name: `${index}`,
    value: items[index],
    access: `[${index}]`,
    assign: (value) => setIndex(vm, owner, index, value),
  });
  const slice = (start: number, end: number): Entry[] =>
    Array.from({ length: Math.min(end, items.length) - start }, (_, offset) => entryAt(start + offset));
  return { length: items.length, isIndexed: true, slice };
}

function entriesOf(dict: Dict): Contents {
  const entryAt = (key: Key): Entry => {
    const name = typeof key === 'string' ? quoted(key) : display(key);
    return { name, value: dict.get(key), access: `[${name}]`, assign: (value) => dict.set(key, value) };
  };
  const slice = (start: number, end: number): Entry[] => dict.keys().slice(start, end).map(entryAt);
  return { length: dict.length, isIndexed: dict.length > MAX_NAMED_ENTRIES, slice };
}

export function contentsOf(vm: Vm, value: Value): Contents {
  if (isList(value)) return itemsOf(vm, value, value);
  if (value instanceof Bytes) return itemsOf(vm, value, value.view);
  if (value instanceof Dict) return entriesOf(value);
  if (value instanceof FieldHolder) return membersOf(value);
  if (value instanceof Module) return variablesOf(value.namespace, (name) => `.${name}`);
  if (value instanceof Closure) return capturesOf(value.cells, value.routine.chunk.cellNames);
  return named(value instanceof BoundMethod ? [{ name: 'self', value: value.receiver }] : []);
}

/** The name of an item is its index, so a long list need not be searched. */
export function entryNamed(contents: Contents, name: string): Entry | undefined {
  const isIt = (entry: Entry): boolean => entry.name === name;
  const index = /^\d+$/.test(name) ? Number(name) : 0;
  let found = contents.slice(index, index + 1).find(isIt);
  for (let start = 0; found === undefined && start < contents.length; start += SEARCHED_AT_ONCE)
    found = contents.slice(start, start + SEARCHED_AT_ONCE).find(isIt);
  return found;
}
