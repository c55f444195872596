// Every synchronisation looks at every replica, so those that no longer matter must go. Two kinds do not:
// those that no other thread can reach, which a sweep of the store finds, and those that this thread itself has lost,
// which only V8 knows. Each search runs once the looking has cost about as much as the search did last time.

import { collectGarbage } from '../system/garbage';
import { Queue } from './handles';
import type { Replica, Replicas } from './replicas';

/** In the units of `Store.sweep`: about what one look at a replica costs. */
const LOOK_COST = 32;
/** A thread's full collection is not worth considering for fewer new replicas than this. */
const MIN_GROWTH = 64;
const FIRST_COLLECTION_MS = 2;
/** What each replica adds to a collection. */
const WEAKENING_MS = 0.002;

export class Collector {
  private sweepDebt = 0;
  private sweepCost = 0;
  private releasesSeen = 0;
  private collectionDebt = 0;
  private collectionCost = FIRST_COLLECTION_MS;
  private survivors = 0;

  constructor(private readonly replicas: Replicas) {}

  /** Straight after a reconciliation, with the store locked. */
  sweepIfDue(): void {
    const { store, watched } = this.replicas;
    this.sweepDebt += LOOK_COST * (watched.length + 1);
    if (store.releases !== this.releasesSeen && this.sweepDebt >= this.sweepCost) this.sweep();
  }

  sweep(): void {
    const { replicas } = this;
    const { store, byNode } = replicas;
    // A queue keeps its items in the store, so it stays shared for as long as anyone has it.
    const { freed, work } = store.sweep((node) =>
      Number(byNode.has(node) && !(byNode.get(node)?.object instanceof Queue)),
    );
    replicas.forget(freed);
    [this.sweepDebt, this.sweepCost, this.releasesSeen] = [0, 2 * work, store.releases];
    this.survivors = Math.min(this.survivors, byNode.size);
  }

  /** Straight after a reconciliation that took that long. Gives the nodes to release. */
  collectIfDue(milliseconds: number): number[] {
    const { byNode } = this.replicas;
    const growth = byNode.size - this.survivors;
    if (growth < MIN_GROWTH) return [];
    this.collectionDebt += (milliseconds * growth) / byNode.size;
    if (this.collectionDebt < this.collectionCost + growth * WEAKENING_MS) return [];
    const start = performance.now();
    const weakened = this.weaken();
    collectGarbage();
    const lost = this.restore(weakened);
    [this.collectionDebt, this.collectionCost, this.survivors] = [0, performance.now() - start, byNode.size];
    return lost;
  }

  /** An unchanged object's twin can be made again, so nothing here need point at the object or its parts. */
  private weaken(): Replica[] {
    const { replicas } = this;
    const weakened = [...replicas.byNode.values()].filter(
      (replica) => !replica.kind.isPermanent && (replica.kind.contents === undefined || replicas.matchesTwin(replica)),
    );
    for (const replica of weakened) {
      replicas.byObject.delete(replica.object);
      [replica.object, replica.twin] = [new WeakRef(replica.object), []];
    }
    return weakened;
  }

  private restore(weakened: readonly Replica[]): number[] {
    const { replicas } = this;
    const lost: number[] = [];
    for (const replica of weakened) {
      const object = (replica.object as WeakRef<object>).deref();
      if (object === undefined) {
        lost.push(replica.node);
        continue;
      }
      [replica.object, replica.twin] = [object, replicas.contentsOf(replica.kind, object).slice()];
      replicas.byObject.set(object, replica);
    }
    replicas.forget(lost);
    return lost;
  }
}
