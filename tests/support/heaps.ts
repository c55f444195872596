// Two VMs on one store, in one thread, so that a test decides when each synchronises.

import { audit } from '../../src/sharing/audit';
import { FOUNDER, SharedHeap } from '../../src/sharing/heap';
import type { Vm } from '../../src/vm/vm';

export function joinHeaps(first: Vm, second: Vm) {
  const founder = first.service(SharedHeap);
  const joiner = SharedHeap.join(second, { memory: founder.store.arena.memory, number: FOUNDER + 1 });
  return { founder, joiner };
}

/** Also compares every replica in full with the store. */
export function synchronize(heap: SharedHeap) {
  try {
    heap.enter();
    audit(heap.replicas);
  } finally {
    heap.lock.release();
  }
}
