// One thread's view of the heap that all share. A synchronisation takes in what the journal says others have changed,
// and publishes what the barrier says this thread has. It looks at nothing else.

import type { Service, Vm } from '../vm/vm';
import { Arena } from './arena';
import { audit, isAuditing } from './audit';
import { Writer, type Item } from './codec';
import { Collector } from './collector';
import { LentBytes } from './lent-bytes';
import { RaceDetector } from './races';
import { refuseHostFunctions } from './refusal';
import type { Replica } from './replica';
import { Replicas } from './replicas';
import { Store } from './store';
import { StoreLock } from './store-lock';
import type { Words } from './words';

/** How a worker finds the store of the VM that started it. */
export interface Membership {
  readonly memory: SharedArrayBuffer;
  /** Tells it from the other users of the store. Above `FOUNDER`. */
  readonly number: number;
}

export const FOUNDER = 1;

/** In words. Objects up to this size cost a log nothing, or appending records to a list would rewrite it too often. */
const SMALL_OBJECT = 64;

const memberships = new WeakMap<Vm, Membership>();

export class SharedHeap implements Service {
  readonly store: Store;
  readonly replicas: Replicas;
  readonly lock: StoreLock;
  readonly races: RaceDetector;
  readonly collector: Collector;

  synchronizations = 0;

  private readonly lent: LentBytes;
  /** For an edit or a message. The new objects that it leads to are written first, with another. */
  private readonly writer: Writer;
  /** The store's clock at the last synchronisation. */
  private clock = 0;
  private ticks = 0;
  /** The replicas being brought up to date and published, for `recover`. */
  private incoming: Replica | undefined = undefined;
  private outgoing: Replica | undefined = undefined;

  constructor(vm: Vm) {
    const membership = memberships.get(vm);
    this.store = new Store(new Arena(membership?.memory));
    this.lock = new StoreLock(this.store.arena, membership?.number ?? FOUNDER);
    this.replicas = new Replicas(vm, this.store);
    this.races = new RaceDetector(this.replicas);
    this.lent = new LentBytes(this.replicas);
    this.collector = new Collector(this.replicas, this.lock);
    this.writer = new Writer(this.replicas);
  }

  static join(vm: Vm, membership: Membership): SharedHeap {
    memberships.set(vm, membership);
    return vm.service(SharedHeap);
  }

  /** Whether this thread may have something to publish. */
  get hasChanges(): boolean {
    return !this.replicas.changed.isEmpty || !this.lent.isEmpty || isAuditing;
  }

  /** Whether another has published since this one last looked. */
  get hasNews(): boolean {
    return this.store.ticks !== this.ticks;
  }

  /** Synchronises, and keeps the store locked for the caller to release, even if it throws. */
  enter(): void {
    const { store, replicas, lent } = this;
    if (!lent.isEmpty) lent.findWrites();
    this.synchronizations++;
    this.lock.acquire();
    if (store.clock !== this.clock) this.takeIn();
    if (!replicas.changed.isEmpty) this.publish();
    this.clock = store.clock;
    this.ticks = store.ticksWhileLocked;
    if (!lent.isEmpty) lent.remember();
    if (isAuditing) audit(replicas);
  }

  /** Runs the action with the store to itself, and does not synchronise. */
  locked<T>(action: () => T): T {
    this.lock.acquire();
    try {
      return action();
    } finally {
      this.lock.release();
    }
  }

  /** Adds the item to the queue in the words' node. This and `dequeue` need the lock. */
  enqueue(queue: Words, item: Item): void {
    const { replicas, writer } = this;
    writer.reset().item(item);
    if (writer.hasReferences) {
      replicas.storeNew();
      if (replicas.hasHostFunctions) refuseHostFunctions(replicas, replicas.nodeOf(item as object));
    }
    this.store.append(queue.node, writer);
  }

  /** The queue must not be empty. */
  dequeue({ node }: Words): Item {
    const { store, replicas } = this;
    const reader = store.reader(node, replicas, store.headOf(node));
    const item = reader.item();
    store.take(node, reader);
    replicas.fillAdopted();
    return item;
  }

  /** Puts right what Ctrl-C or the time limit may have cut short. */
  recover(): void {
    this.collector.restore();
    this.replicas.isApplying = false;
    for (const replica of this.replicas.changed.toArray()) replica.recover();
    if (!this.lock.isHeld) return;
    try {
      this.replicas.storeNew();
      if (this.incoming !== undefined) this.readAfresh(this.incoming);
      if (this.outgoing !== undefined) this.writeAfresh(this.outgoing);
    } finally {
      this.lock.release();
    }
  }

  /** Only an embedder outlives the descriptors of its scripts. */
  close(): void {
    const { vm } = this.replicas;
    if (!memberships.has(vm) && !vm.host.ownsProcess) this.locked(() => this.collector.finalizeAll());
  }

  private takeIn(): void {
    const { store, replicas, clock } = this;
    replicas.isApplying = true;
    try {
      for (let node = store.changedBefore(0, clock); node !== 0; node = store.changedBefore(node, clock)) {
        const replica = replicas.table.get(node);
        if (replica === undefined || replica.isUnfilled || !store.isAhead(replica)) continue;
        this.incoming = replica;
        if (replica.hasChanges) replica.rebase((isStale) => this.catchUp(replica, isStale));
        else this.catchUp(replica, false);
        this.incoming = undefined;
      }
      replicas.fillAdopted();
    } finally {
      this.incoming = undefined;
      replicas.isApplying = false;
    }
  }

  /** Half-merged changes cannot be told from the rest, so the store's version wins. */
  private readAfresh(replica: Replica): void {
    this.replicas.isApplying = true;
    replica.settle();
    this.catchUp(replica, true);
    this.replicas.fillAdopted();
    this.replicas.isApplying = false;
    this.incoming = undefined;
  }

  private catchUp(replica: Replica, isStale: boolean): void {
    const { store, replicas } = this;
    if (!isStale && store.continues(replica)) replica.readEdits(store.reader(replica.node, replicas, replica.end));
    else replica.readContents(replicas.contentsOf(replica), false);
    store.catchUp(replica);
  }

  private publish(): void {
    const { changed } = this.replicas;
    let published = 0;
    try {
      while (!changed.isEmpty) {
        const replica = (this.outgoing = changed.first);
        if (!this.appendEdits(replica)) this.rewrite(replica);
        published += this.writer.length;
        this.conclude(replica);
        changed.drop();
      }
    } finally {
      this.outgoing = undefined;
    }
    this.collector.reclaimIfDue(published);
  }

  /** The log may have some of its edits already. */
  private writeAfresh(replica: Replica): void {
    this.outgoing = undefined;
    this.rewrite(replica);
    this.conclude(replica);
  }

  private conclude(replica: Replica): void {
    replica.settle();
    this.store.catchUp(replica);
    this.store.announce(replica.node);
  }

  /** False if the log should start afresh instead. It keeps alive what its edits name, so large objects count against it. */
  private appendEdits(replica: Replica): boolean {
    const { store, replicas, writer } = this;
    const { node } = replica;
    if (store.allowanceOf(node) <= 0) return false;
    const { weight } = replicas;
    replica.writeChanges(writer.reset());
    replicas.storeNew();
    const cost = writer.length + Math.max(0, replicas.weight - weight - writer.length * SMALL_OBJECT);
    if (cost > store.allowanceOf(node)) return false;
    store.append(node, writer);
    store.spend(node, cost);
    return true;
  }

  private rewrite(replica: Replica): void {
    const whole = this.replicas.encode(replica, this.writer);
    this.replicas.storeNew();
    this.store.restart(replica.node, whole);
  }
}
