// The first key of a large table whose oldest keys keep being removed, as a cache's are.
// V8 leaves a gap for each, and every new iterator steps over them all. So one iterator is kept, just past the first key.

import type { Key } from './shape';
import type { Value } from './value';

export type Entries = Iterator<[Key, Value], undefined>;

/** An iterator that stands still keeps alive every table that its Map outgrows. */
const IDLE_REMOVALS = 64;

export class Front {
  private isGone = false;
  private idleRemovals = 0;

  private constructor(
    readonly key: Key,
    private rest: Entries | undefined,
  ) {}

  /** `undefined` if the table is empty. */
  static of(table: Map<Key, Value>, last: Front | undefined): Front | undefined {
    if (last !== undefined && !last.isGone) return last;
    const rest = last?.takeRest() ?? table.entries();
    const first = rest.next().value;
    return first && new Front(first[0], rest);
  }

  noteRemoved(key: Key): void {
    if (key === this.key || Object.is(key, this.key)) this.isGone = true;
    if (++this.idleRemovals > IDLE_REMOVALS) this.rest = undefined;
  }

  noteCleared(): void {
    this.isGone = true;
    this.rest = undefined;
  }

  /** For a walk that began with this key, and goes on. */
  entriesAfter(table: Map<Key, Value>): Entries {
    const kept = this.takeRest();
    if (kept !== undefined) return kept;
    const entries = table.entries();
    if (!this.isGone) entries.next();
    return entries;
  }

  private takeRest(): Entries | undefined {
    const { rest } = this;
    this.rest = undefined;
    return rest;
  }
}
