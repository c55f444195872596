// A lock in one shared word, for something outside the VM that several threads use.

import type workerThreads from 'node:worker_threads';
import { blocking } from '../../native/blocking';
import type { Vm } from '../../vm/vm';
import { POLL_SLICE_MS } from '../waiting';

export const UNLOCKED = 0;

let ownThread: number | undefined;

/** Never 0. */
export function threadNumber(): number {
  return (ownThread ??= (require('node:worker_threads') as typeof workerThreads).threadId + 1);
}

/** `action` must not run Blade code. */
export function withLock<T>(vm: Vm, words: Int32Array, word: number, action: () => T): T {
  const me = threadNumber();
  // We hold it already if Ctrl-C made us skip the unlocking.
  for (let holder; (holder = Atomics.compareExchange(words, word, UNLOCKED, me)) !== UNLOCKED && holder !== me;) {
    blocking(() => Atomics.wait(words, word, holder, POLL_SLICE_MS));
    vm.host.poll?.();
  }
  try {
    return action();
  } finally {
    Atomics.store(words, word, UNLOCKED);
    Atomics.notify(words, word, 1);
  }
}
