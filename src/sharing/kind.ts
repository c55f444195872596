// How one kind of object is taken apart and rebuilt in another thread.

import type { Value } from '../vm/values/value';
import type { Vm } from '../vm/vm';
import type { CodeRegistry } from './code-registry';

/** A Blade value, or a part of one that is shared by itself, such as a cell or a variable. */
export type Item = Value | object;

/** What may change in an object, flat. Keyed contents are key, value, key, value. */
export type Contents = Item[] | Uint8Array;

export interface Site {
  readonly vm: Vm;
  readonly code: CodeRegistry;
  /** The objects are going to, or have come from, another process. */
  readonly isSnapshot: boolean;
}

/** The tuple `H` and the type `C` hold because a kind reads only what it wrote. */
export interface Kind<T extends object = object, H extends Item[] = Item[], C extends Contents = Contents> {
  has(object: object, vm: Vm): object is T;
  /** What never changes and is needed to make the object. It may not lead back to the object. */
  header?(object: T, site: Site): H;
  create(header: H, site: Site): T;
  /** May be the object's own storage. */
  contents?(object: T, site: Site): C;
  /** `previous` is what `contents` last gave. It is absent the first time. */
  fill?(object: T, contents: C, site: Site, previous?: C): void;
  /** Quicker than taking the contents and comparing them. */
  matches?(object: T, twin: C): boolean;
  /** Names a key or an index, for the report of a race. Without it the later write wins in silence. */
  describe?(object: T, key: Item, holder: string | undefined): string;

  readonly isKeyed?: true;
  /** Its contents are written once. */
  readonly isFixed?: true;
  /** The VM itself keeps it alive, so a collection need not ask. */
  readonly isPermanent?: true;
}

export function kind<T extends object, H extends Item[] = [], C extends Contents = Item[]>(
  declaration: Kind<T, H, C>,
): Kind {
  return declaration;
}

export function instancesOf<T extends object>(
  type: abstract new (...args: never[]) => T,
): (object: object) => object is T {
  return (object): object is T => object instanceof type;
}

export function* pairsOf<K = string, V = Value>(contents: readonly Item[]): Generator<[K, V]> {
  for (let index = 0; index < contents.length; index += 2) yield [contents[index] as K, contents[index + 1] as V];
}
