// One thread's replicas, and the passage of objects into and out of the store. The caller holds the store's lock.
// Both directions go by work lists, so data of any depth crosses without recursion.

import { Bytes } from '../vm/values/bytes';
import { Shape, type Key } from '../vm/values/shape';
import type { Watchable } from '../vm/values/watcher';
import type { Vm } from '../vm/vm';
import { CODE_KINDS } from './code-kinds';
import { CodeRegistry } from './code-registry';
import { Writer, type Identities, type Reader } from './codec';
import { DATA_KINDS, SHAPE_KIND } from './data-kinds';
import { Directory } from './directory';
import { KeyedReplica } from './keyed-replica';
import type { Kind } from './kind';
import { HOST_FUNCTION_KIND, NATIVE_KINDS, WORDS_KINDS } from './native-kinds';
import { Replica, UNFILLED, type Keeper, type Origin } from './replica';
import { ReplicaTable } from './replica-table';
import { SequenceReplica, type Sized } from './sequence-replica';
import type { NodeId, Store } from './store';
import { WorkList } from './work-list';

/** The commonest first. A node knows its kind by the place here. */
const KINDS: readonly Kind[] = [...DATA_KINDS, SHAPE_KIND, ...WORDS_KINDS.values(), ...CODE_KINDS, ...NATIVE_KINDS];

const NOTHING: never[] = [];
/** Roughly what a replica, its node and a small object take, in words. */
const REPLICA_WEIGHT = 40;

export const weightOf = (kind: Kind): number => kind.weight ?? REPLICA_WEIGHT;
export const kindOf = (store: Store, node: NodeId): Kind => KINDS[store.kindOf(node)];

export class Replicas implements Keeper, Identities {
  readonly code: CodeRegistry;
  readonly table = new ReplicaTable();
  isApplying = false;
  /** Those that this thread has written to and not yet published. */
  readonly changed = new WorkList<Replica>();
  /** Counts the words that this thread has brought into its heap or into the store. */
  weight = 0;
  hasHostFunctions = false;
  onLent: (replica: Replica) => void = () => undefined;
  onClash: Keeper['noteClash'] = () => undefined;

  /** An object's replica is its watcher. But shapes serve every VM of a thread, and a snapshot watches nothing. */
  private readonly unwatched = new Map<object, Replica>();
  private readonly directory: Directory;
  private readonly writer = new Writer(this);
  private unwritten: Replica[] = [];
  private readonly unfilled = new WorkList<Replica>();
  private unlisted: [name: string, node: NodeId][] = [];

  constructor(
    readonly vm: Vm,
    readonly store: Store,
    readonly isSnapshot = false,
  ) {
    this.code = new CodeRegistry(vm, store);
    this.directory = new Directory(store);
  }

  noteChanged(replica: Replica): void {
    this.changed.add(replica);
  }

  noteLent(replica: Replica): void {
    this.onLent(replica);
  }

  noteClash(replica: Replica, key: Key | undefined, areEqual: boolean, origin: Origin): void {
    this.onClash(replica, key, areEqual, origin);
  }

  /** Puts the object, and all that it reaches, into the store. */
  share(object: object): NodeId {
    const node = this.nodeOf(object);
    this.storeNew();
    return node;
  }

  /** Gives this thread's replica of the node, and of all that it reaches. */
  adopt(node: NodeId): object {
    const object = this.objectOf(node);
    this.fillAdopted();
    return object;
  }

  /** If the object is new to the store, `storeNew` must follow. */
  nodeOf(object: object): NodeId {
    const known = this.isSnapshot ? undefined : ((object as Watchable).watcher as Replica | undefined);
    return (known ?? this.unwatched.get(object) ?? this.enter(object)).node;
  }

  /** If the node is new to this thread, `fillAdopted` must follow. */
  objectOf(node: NodeId): object {
    return (this.table.get(node) ?? this.create(node)).object;
  }

  /** Stores every object that `nodeOf` has met for the first time. If one does not fit, none stays shared. */
  storeNew(): void {
    if (this.unwritten.length > 0) {
      try {
        for (let index = 0; index < this.unwritten.length; index++) this.write(this.unwritten[index]);
        for (const [name, node] of this.unlisted) this.directory.add(name, node);
        for (const { kind, object } of this.unwritten) kind.queue?.conclude(object, true);
      } catch (error) {
        for (const { kind, object } of this.unwritten) kind.queue?.conclude(object, false);
        for (const replica of this.unwritten) this.drop(replica);
        throw error;
      } finally {
        this.unwritten = [];
        if (this.unlisted.length > 0) this.unlisted = [];
      }
    }
    this.fillAdopted();
  }

  /** In the order of making, so a class has its methods before its instances have their fields. */
  fillAdopted(): void {
    const { isApplying } = this;
    this.isApplying = true;
    try {
      while (!this.unfilled.isEmpty) {
        const replica = this.unfilled.first;
        replica.readContents(this.contentsOf(replica), true);
        this.store.catchUp(replica);
        this.unfilled.drop();
      }
    } finally {
      this.isApplying = isApplying;
    }
  }

  /** Reads the node's log from the end of its header. */
  contentsOf({ node, kind }: Replica): Reader {
    const reader = this.store.reader(node, this);
    if (kind.header !== undefined) reader.skipItems();
    return reader;
  }

  /** The header and the contents. */
  encode(replica: Replica, writer: Writer): Writer {
    const { kind, object } = replica;
    writer.reset();
    if (kind.header !== undefined) writer.items(kind.header(object, this));
    replica.writeContents(writer);
    return writer;
  }

  /** Lets go of the node. The object, if there still is one, stays as this thread's own. */
  drop(replica: Replica): void {
    const object: Watchable = replica.object;
    if (object.watcher === replica) object.watcher = undefined;
    else if (this.unwatched.get(object) === replica) this.unwatched.delete(object);
    this.table.set(replica.node, undefined);
    this.store.release(replica.node);
  }

  private enter(object: object): Replica {
    let index = 0;
    while (!KINDS[index].has(object, this)) index++;
    const kind = KINDS[index];
    const name = kind.name?.(object, this);
    const listed = name === undefined ? undefined : this.directory.find(name);
    if (listed !== undefined) return this.table.get(listed) ?? this.create(listed);
    const replica = this.replicaOf(this.store.create(index), kind, object);
    this.unwritten.push(replica);
    this.track(replica, true);
    if (name !== undefined) this.unlisted.push([name, replica.node]);
    if (kind === HOST_FUNCTION_KIND) this.hasHostFunctions = true;
    return replica;
  }

  private write(replica: Replica): void {
    const whole = this.encode(replica, this.writer);
    const queue = replica.kind.queue?.of(replica.object);
    for (const item of queue ?? NOTHING) whole.item(item);
    if (queue === undefined) this.store.restart(replica.node, whole);
    else this.store.append(replica.node, whole);
    this.store.catchUp(replica);
    this.weight += whole.length;
  }

  private create(node: NodeId): Replica {
    const { store } = this;
    const kind = kindOf(store, node);
    const object = kind.create(kind.header === undefined ? NOTHING : store.reader(node, this).items(), this);
    store.hold(node);
    this.weight += store.sizeOf(node);
    const replica = this.replicaOf(node, kind, object);
    if ((kind.entries ?? kind.sequence ?? kind.parts) !== undefined) {
      replica.end = UNFILLED;
      this.unfilled.add(replica);
    }
    this.track(replica, false);
    return replica;
  }

  private replicaOf(node: NodeId, kind: Kind, object: object): Replica {
    if (kind.entries) return new KeyedReplica(this, node, kind, object);
    if (kind.sequence) return new SequenceReplica(this, node, kind as Kind<Sized>, object as Sized);
    return new Replica(this, node, kind, object);
  }

  /** Comes after it is put on a work list, so that an interrupt cannot leave it known but never written or filled. */
  private track(replica: Replica<Watchable>, isNew: boolean): void {
    const { node, kind, object } = replica;
    this.table.set(node, replica);
    if (this.isSnapshot || object instanceof Shape) this.unwatched.set(object, replica);
    else object.watcher ??= replica;
    if (isNew && object instanceof Bytes && object.isLent) replica.willBeLent();
    kind.attach?.(object, node, isNew, this);
    this.weight += weightOf(kind);
  }
}
