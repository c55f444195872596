// Keeps alive the memory that C has been given pointers to.

import type { Bytes } from '../../vm/values/bytes';
import type { Keeper } from './values';

const RECENT_COPIES = 256;
const LARGEST_RECENT_COPY = 1 << 20;

export class Lifetimes {
  private readonly recent: object[] = [];
  private next = 0;
  private readonly forever = new Set<object>();
  private readonly dependents = new WeakMap<Bytes, object[]>();

  /**
   * For arguments. The program holds its own bytes and callbacks, but not our copy of a string, which a function
   * such as `strtok` goes on using for a few more calls.
   */
  readonly briefly: Keeper = (target) => {
    if (!(target instanceof Uint8Array) || target.length > LARGEST_RECENT_COPY) return;
    this.recent[this.next] = target;
    this.next = (this.next + 1) % RECENT_COPIES;
  };

  /** For what is stored in C's own memory, where nobody can tell how long it stays. */
  readonly always: Keeper = (target) => {
    this.forever.add(target);
  };

  tie(owner: Bytes, targets: object[]): void {
    if (targets.length > 0) this.dependents.set(owner, targets);
  }
}
