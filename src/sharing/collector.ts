// Gives memory back. Only V8 knows which replicas a thread has lost, and only a sweep of the store which nodes all have.
// Neither search makes a synchronisation quicker, so each waits until enough has piled up to pay for it.

import { collectGarbage } from '../system/v8/garbage';
import { heapBytes } from '../system/v8/heap';
import { Variable } from '../vm/values/module';
import { SHAPE_KIND } from './data-kinds';
import { closeFileIn } from './file-words';
import { WORDS_KINDS } from './native-kinds';
import type { Replica } from './replica';
import { kindOf, weightOf, type Replicas } from './replicas';
import { Root, type NodeId } from './store';
import type { StoreLock } from './store-lock';

/** In words, as all weights are. */
const LEAST_GROWTH = 6 << 20;

const LEAST_PUBLISHED = 1 << 14;
/** A collection of this much takes about as long as a worker's start. */
const CHEAP_HEAP_BYTES = 64 << 20;

/** Takes the place of an object while V8 is asked about it. */
const ABSENT = {};

export class Collector {
  private threshold = LEAST_GROWTH;
  private lastWeight = 0;
  /** The least that the store has held since the last collection. */
  private leastUsed = Infinity;
  /** One large step, such as a table that a thread starts with, is no sign of garbage. */
  private largestStep = 0;
  private reclaimDebt = LEAST_PUBLISHED;
  private releasesSeen = 0;
  private weakened: Replica[] = [];
  private references: WeakRef<object>[] = [];

  constructor(
    private readonly replicas: Replicas,
    private readonly lock: StoreLock,
  ) {}

  /** Without the lock. */
  collectIfDue(): void {
    // What others add to the store counts too: it may be in objects that only this thread's dead replicas keep.
    const { used } = this.replicas.store.arena;
    if (used < this.leastUsed) this.leastUsed = used;
    const weight = this.replicas.weight + (used - this.leastUsed) / 2;
    if (weight === this.lastWeight) return;
    this.largestStep = Math.max(this.largestStep, weight - this.lastWeight);
    this.lastWeight = weight;
    if (weight - this.largestStep >= this.threshold) this.collect();
  }

  /** For when there is surely garbage. */
  collectIfCheap(): void {
    if (heapBytes() < CHEAP_HEAP_BYTES) this.collect();
  }

  /**
   * Stops sharing what no other thread has or can reach, which spares its writes the barrier and the store. It looks once
   * this thread has published as much as the looking costs. Straight after a synchronisation, with the lock held.
   */
  reclaimIfDue(published: number): void {
    const { replicas } = this;
    const { store, table } = replicas;
    if ((this.reclaimDebt -= published) > 0) return;
    this.reclaimDebt = LEAST_PUBLISHED;
    if (store.arena.words[Root.Releases] === this.releasesSeen) return;
    const ownHolds = (node: NodeId): number => {
      const replica = table.get(node);
      // The state of a lock or a channel is in its node.
      return Number(replica !== undefined && replica.kind.queue === undefined);
    };
    const work = store.sweep(ownHolds, (node) => {
      const replica = table.get(node);
      if (replica === undefined) this.finalize(node);
      else replicas.drop(replica);
    });
    this.reclaimDebt += work;
    this.releasesSeen = store.arena.words[Root.Releases];
  }

  private collect(): void {
    const { replicas } = this;
    const all = replicas.table.all();
    this.weaken(all);
    collectGarbage();
    this.restore();
    // A shape has no identity, so it can simply cross again.
    const survivors = this.release(all, ({ object, kind }) => object === ABSENT || kind === SHAPE_KIND);
    this.threshold = Math.max(LEAST_GROWTH, survivors, heapBytes() / 8);
  }

  /** For a worker between two threads. What has not been published is lost. */
  releaseAll(): void {
    this.dropReplicas();
    this.collect();
  }

  private dropReplicas(): void {
    const all = this.replicas.table.all();
    this.replicas.changed.clear();
    // The VM itself may still have words, such as those of a child process.
    this.release(all, ({ kind }) => kind.queue === undefined);
    for (const { object } of all) {
      if (object instanceof Variable && object.declared && object.name !== '' && !object.namespace.spec)
        object.assign(null);
    }
  }

  /** For the end of the program. */
  finalizeAll(): void {
    this.replicas.store.forEachNode((node) => this.finalize(node));
  }

  /** Gives the replicas back the objects that still exist. */
  restore(): void {
    const { weakened, references } = this;
    for (let index = 0; index < references.length; index++)
      weakened[index].object = references[index].deref() ?? ABSENT;
    [this.weakened, this.references] = [[], []];
  }

  private weaken(all: readonly Replica[]): void {
    for (const replica of all) {
      if (replica.kind.isPermanent || replica.kind === SHAPE_KIND || replica.hasChanges) continue;
      this.weakened.push(replica);
      this.references.push(new WeakRef(replica.object));
      replica.object = ABSENT;
    }
  }

  /** Gives the weight of the rest. */
  private release(all: readonly Replica[], isLost: (replica: Replica) => boolean): number {
    const { replicas, lock } = this;
    let [kept, released] = [0, 0];
    lock.acquire();
    try {
      for (const replica of all) {
        const weight = weightOf(replica.kind) + replicas.store.sizeOf(replica.node);
        if (!isLost(replica)) {
          kept += weight;
          continue;
        }
        released += weight;
        replicas.drop(replica);
      }
      this.sweepIfDue(released);
    } finally {
      lock.release();
    }
    this.leastUsed = replicas.store.arena.used;
    replicas.weight = this.lastWeight = this.largestStep = 0;
    return kept;
  }

  private sweepIfDue(released: number): void {
    const { store } = this.replicas;
    const { words } = store.arena;
    words[Root.Releases]++;
    words[Root.SweepDebt] = Math.max(0, words[Root.SweepDebt] - released);
    if (words[Root.SweepDebt] === 0 && released > 0)
      words[Root.SweepDebt] =
        store.sweep(
          () => 0,
          (node) => this.finalize(node),
        ) / 2;
  }

  /** Programs seldom close a file. */
  private finalize(node: NodeId): void {
    const { store } = this.replicas;
    if (kindOf(store, node) === WORDS_KINDS.get('file')) closeFileIn(store.arena.words, store.wordsOf(node));
  }
}
