// How one kind of object is taken apart and rebuilt in another thread.

import type { Dict, Key } from '../vm/values/dict';
import type { Shape } from '../vm/values/shape';
import type { Vm } from '../vm/vm';
import type { CodeRegistry } from './code-registry';
import type { Item, Reader, Writer } from './codec';
import type { NodeId, Store } from './store';

export interface Site {
  readonly vm: Vm;
  readonly store: Store;
  readonly code: CodeRegistry;
  /** The objects are going to, or have come from, another process. */
  readonly isSnapshot: boolean;
}

/** The changeable part of an object that has a value for each of some keys. */
export interface Entries<T> {
  /** All of them. It may be the object itself. */
  all(object: T, site: Site): Dict;
  /** `undefined` if the key is absent. */
  get(object: T, key: Key): Item;
  /** `undefined` removes the key. */
  set(object: T, key: Key, value: Item, site: Site): void;
  /**
   * A short cut: makes the object have just the shape's keys, with the reader's next values. False if it cannot.
   * `fits` if the object is known to have those keys already, or none.
   */
  readRecord?(object: T, shape: Shape, reader: Reader, fits: boolean, site: Site): boolean;
  /** For a new object, where setting its entries one by one would not do. It may keep the dictionary. */
  start?(object: T, all: Dict, site: Site): void;
  /** Their order can be seen. */
  readonly areOrdered?: true;
}

/** The changeable part of a list or a bytes object. */
export interface Sequence<T> {
  get(object: T, index: number): Item;
  set(object: T, index: number, item: Item): void;
  insert(object: T, index: number, item: Item): void;
  remove(object: T, index: number, count: number): void;
  /** Writes the items from the index on. */
  writeTail(object: T, from: number, writer: Writer): void;
  /** Makes what `writeTail` wrote the items from the index on. */
  readTail(object: T, from: number, reader: Reader): void;
}

/** The tuples `H` and `P` hold because a kind reads only what it wrote. */
export interface Kind<T extends object = object, H extends Item[] = Item[], P extends Item[] = Item[]> {
  has(object: object, site: Site): object is T;
  /** What never changes and is needed to make the object. It may not lead back to the object. */
  header?(object: T, site: Site): H;
  create(header: H, site: Site): T;
  /** Hears that the object has got its node. `isNew` if the node has only now been made. */
  attach?(object: T, node: NodeId, isNew: boolean, site: Site): void;
  /** For an object that every thread makes for itself. All those of one name are replicas of one node. */
  name?(object: T, site: Site): string | undefined;

  // It has at most one of these four.
  /** For a node that has words, and whose log is a queue. */
  readonly queue?: {
    /** The items that it starts with. */
    of(object: T): readonly Item[];
    /** Hears whether the object, and all that was shared with it, fitted into the store. */
    conclude(object: T, isShared: boolean): void;
  };
  readonly entries?: Entries<T>;
  readonly sequence?: Sequence<T>;
  /** What never changes, but may lead back to the object. */
  readonly parts?: { of(object: T, site: Site): P; supply(object: T, parts: P, site: Site): void };

  /** Names a key or an index, for the report of a race. Without it the later write wins in silence. */
  describe?(object: T, key: Key | undefined, holder: string | undefined): string;
  /** The VM itself keeps it alive, so a collection need not ask. */
  readonly isPermanent?: true;
  /** What it costs to keep, in words, if that is unusual. */
  readonly weight?: number;
}

export function kind<T extends object, H extends Item[] = [], P extends Item[] = []>(declaration: Kind<T, H, P>): Kind {
  return declaration;
}

export function instancesOf<T extends object>(
  type: abstract new (...args: never[]) => T,
): (object: object) => object is T {
  return (object): object is T => object instanceof type;
}
