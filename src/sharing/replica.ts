// One thread's copy of a shared object, and the object's watcher. This base class serves what never changes.

import type { Routine } from '../vm/routine';
import type { Key } from '../vm/values/shape';
import type { Value } from '../vm/values/value';
import type { Watcher } from '../vm/values/watcher';
import type { Reader, Writer } from './codec';
import type { Kind, Site } from './kind';
import type { NodeId, Position } from './store';

/** Where in the program a write was made, as the call stack had it. */
export interface Origin {
  readonly position: number;
  readonly routine: Routine | undefined;
}

/** What a replica needs of the set that it belongs to. */
export interface Keeper extends Site {
  /** The writes now being made are other threads', and no news. */
  readonly isApplying: boolean;
  /** Hears of a replica's first write since it was last published. */
  noteChanged(replica: Replica): void;
  noteLent(replica: Replica): void;
  /** Both this thread and another changed the place. Without a key, they both changed the length. */
  noteClash(replica: Replica, key: Key | undefined, areEqual: boolean, origin: Origin): void;
}

export const UNFILLED = -1;

export class Replica<T extends object = object> implements Watcher, Position {
  generation = 0;
  end = 0;

  constructor(
    readonly keeper: Keeper,
    readonly node: NodeId,
    readonly kind: Kind<T>,
    public object: T,
  ) {}

  willSet(_key: Key): void {}
  willRemove(_key: Key, _count: number): void {}
  willInsert(_index: number, _item: Value): void {}

  willBeLent(): void {
    this.keeper.noteLent(this);
  }

  get hasChanges(): boolean {
    return false;
  }

  /** It has only just been made, and will get its contents in its turn. */
  get isUnfilled(): boolean {
    return this.end === UNFILLED;
  }

  /** Everything but the header. */
  writeContents(writer: Writer): void {
    if (this.kind.parts) writer.items(this.kind.parts.of(this.object, this.keeper));
  }

  /** Makes the object what the contents, and the edits after them, say. */
  readContents(reader: Reader, _isNew: boolean): void {
    this.kind.parts?.supply(this.object, reader.items(), this.keeper);
  }

  /** Whether `readContents` would change nothing. */
  matches(_reader: Reader): boolean {
    return true;
  }

  /** What this thread has changed, as edits. */
  writeChanges(_writer: Writer): void {}

  /** The changes have been published. */
  settle(): void {}

  /** The run was cut off, perhaps between the news of a change and the change. Makes the two agree. */
  recover(): void {}

  readEdits(_reader: Reader): void {}

  /**
   * Takes this thread's changes back, lets `catchUp` bring in those of others, and makes them again on top.
   * `catchUp` is told whether they could not be taken back, so that it must read the contents afresh.
   */
  rebase(catchUp: (isStale: boolean) => void): void {
    catchUp(false);
  }
}
