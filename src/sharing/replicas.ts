// One thread's replicas of the shared objects, and their reconciliation with the store.
//
// Each replica has a twin: its contents as the store had them at the last synchronisation. What differs from the twin,
// this thread wrote; what the store has logged since, others wrote. So no write needs a barrier.
// The caller holds the store's lock for everything but `findChanged`.

import type { Fault } from '../vm/errors';
import { Cell } from '../vm/values/function';
import { Variable } from '../vm/values/module';
import { NativeObject } from '../vm/values/native-object';
import type { Vm } from '../vm/vm';
import { CODE_KINDS } from './code-kinds';
import { CodeRegistry } from './code-registry';
import { Reader, Writer } from './codec';
import { cellNames, DATA_KINDS, NATIVE_KIND } from './data-kinds';
import { haveSameItems, readEdits, writeEdits } from './edits';
import { HANDLE_KINDS, Queue } from './handles';
import type { Contents, Item, Kind, Site } from './kind';
import { mergePairs, mergeSequences } from './merge';
import type { NodeId, Position, Store } from './store';
import { cannotCross, STRANDED_KIND } from './stranded';

const KINDS: readonly Kind[] = [...DATA_KINDS, ...CODE_KINDS, ...HANDLE_KINDS, NATIVE_KIND, STRANDED_KIND];

export interface Replica extends Position {
  readonly node: NodeId;
  readonly kind: Kind;
  object: object;
  twin: Contents;
  isChanged: boolean;
}

const NOTHING: Contents = [];

export class Replicas implements Site {
  readonly code: CodeRegistry;
  readonly byNode = new Map<NodeId, Replica>();
  readonly byObject = new Map<object, Replica>();
  /** Those whose contents can change. */
  watched: Replica[] = [];
  /** Hears what two threads both wrote. */
  onRace: (place: string) => void = () => undefined;

  /** Work lists, so that data of any depth crosses without recursion. */
  private readonly unwritten: Replica[] = [];
  private readonly unfilled: Replica[] = [];
  /** For an edit or a message, and for the new objects that it leads to. */
  private readonly outer = new Writer((object) => this.nodeOf(object));
  private readonly inner = new Writer((object) => this.nodeOf(object));
  private writing: object | undefined = undefined;
  private refusal: Fault | undefined = undefined;

  constructor(
    readonly vm: Vm,
    readonly store: Store,
    readonly isSnapshot = false,
  ) {
    this.code = new CodeRegistry(vm, store);
  }

  findChanged(): void {
    for (const replica of this.watched) replica.isChanged = !this.matchesTwin(replica);
  }

  matchesTwin({ kind, object, twin }: Replica): boolean {
    return kind.matches ? kind.matches(object, twin) : haveSameItems(this.contentsOf(kind, object), twin);
  }

  contentsOf(kind: Kind, object: object): Contents {
    return kind.contents?.(object, this) ?? NOTHING;
  }

  /** Publishes what `findChanged` found, and takes in what others have published. */
  reconcile(): void {
    const { store, watched } = this;
    for (let index = 0, { length } = watched; index < length; index++) {
      const replica = watched[index];
      const isBehind = store.isAhead(replica.node, replica);
      if (isBehind || replica.isChanged) this.reconcileOne(replica, isBehind);
    }
  }

  /** Puts the object, and all that it reaches, into the store. */
  share(object: object): NodeId {
    return this.byObject.get(object)?.node ?? this.sharing(() => this.nodeOf(object));
  }

  /** Gives this thread's replica of the node, and of all that it reaches. */
  adopt(node: NodeId): object {
    const object = this.objectOf(node);
    this.fillAdopted();
    return object;
  }

  enqueue(queue: Queue, item: Item): void {
    const node = this.share(queue);
    const encoded = this.sharing(() => this.outer.reset().item(item));
    const refusal = this.takeRefusal();
    if (refusal) throw refusal;
    this.store.append(node, encoded);
  }

  /** The queue must not be empty. */
  dequeue(queue: Queue): Item {
    const node = this.share(queue);
    const waiting = this.store.unread(node);
    const reader = new Reader(waiting, this.objectOf);
    const item = reader.item();
    this.store.take(node, reader.at - waiting.start);
    this.fillAdopted();
    return item;
  }

  /** The error for the first value that could not cross since this was last asked. */
  takeRefusal(): Fault | undefined {
    const { refusal } = this;
    this.refusal = undefined;
    return refusal;
  }

  /** Stops tracking the nodes. The objects stay, as this thread's own. */
  forget(nodes: readonly NodeId[]): void {
    for (const node of nodes) {
      const replica = this.byNode.get(node);
      if (replica && this.byObject.get(replica.object) === replica) this.byObject.delete(replica.object);
      this.byNode.delete(node);
    }
    if (nodes.length > 0) this.watched = this.watched.filter(({ node }) => this.byNode.has(node));
  }

  /** For the end of a thread. */
  releaseAll(): void {
    for (const node of this.byNode.keys()) this.store.release(node);
    this.byNode.clear();
    this.byObject.clear();
    this.watched = [];
    this.code.emptyVariables();
  }

  private reconcileOne(replica: Replica, isBehind: boolean): void {
    const { store } = this;
    const { node, kind, object, twin: base, isChanged } = replica;
    const ours = isChanged ? this.contentsOf(kind, object) : base;
    let theirs = base;
    if (isBehind) {
      const reader = new Reader(store.unread(node, replica), this.objectOf);
      theirs = readEdits(reader, store.continues(node, replica) ? base.slice() : undefined);
      this.fillAdopted();
    }
    const merged = !isChanged ? theirs : isBehind ? this.merge(replica, ours, theirs) : ours;
    if (isChanged) this.publish(replica, merged, theirs);
    if (isBehind) kind.fill?.(object, merged, this, ours);
    replica.twin = merged === ours ? merged.slice() : merged;
    replica.isChanged = false;
    store.catchUp(node, replica);
  }

  private merge({ kind, object, twin: base }: Replica, ours: Contents, theirs: Contents): Contents {
    let isReported = kind.describe === undefined;
    const onRace = (key: Item): void => {
      if (!isReported) this.onRace(kind.describe?.(object, key, this.nameOfHolder(object)) ?? '');
      isReported = true;
    };
    if (!kind.isKeyed) return mergeSequences({ base, ours, theirs }, onRace);
    return mergePairs({ base: base as Item[], ours: ours as Item[], theirs: theirs as Item[] }, onRace);
  }

  private nameOfHolder(held: object): string | undefined {
    const holder = this.watched.find(
      ({ object }) => (object instanceof Variable || object instanceof Cell) && object.value === held,
    )?.object;
    return holder instanceof Variable ? holder.name : holder instanceof Cell ? cellNames.get(holder) : undefined;
  }

  private publish({ node, object }: Replica, contents: Contents, stored: Contents): void {
    this.writing = object;
    const edits = this.sharing(() => writeEdits(this.outer.reset(), contents, stored));
    if (!this.store.isBloatedBy(node, edits.length)) this.store.append(node, edits);
    else
      this.store.restart(
        node,
        this.sharing(() => writeEdits(this.outer.reset(), contents)),
      );
  }

  /** Stores every object that `encode` meets for the first time. If one does not fit, none stays shared. */
  private sharing<T>(encode: () => T): T {
    const { store, unwritten } = this;
    try {
      const result = encode();
      for (const replica of unwritten) {
        const { node, kind, object } = replica;
        this.writing = object;
        if (kind.header) store.setHeader(node, this.inner.reset().items(kind.header(object, this)));
        if (kind.contents === undefined) continue;
        const contents = kind.contents(object, this);
        store.append(node, writeEdits(this.inner.reset(), contents));
        this.watch(replica, contents.slice());
      }
      return result;
    } catch (error) {
      for (const { node } of unwritten) store.release(node);
      this.forget(unwritten.map(({ node }) => node));
      throw error;
    } finally {
      if (unwritten.length > 0) unwritten.length = 0;
      this.writing = undefined;
    }
  }

  private nodeOf(object: object): NodeId {
    const known = this.byObject.get(object);
    if (known !== undefined && known.kind !== STRANDED_KIND) return known.node;
    const index = KINDS.findIndex((kind) => kind.has(object, this.vm));
    const isGrounded =
      this.isSnapshot && object instanceof NativeObject && object.passport && !object.passport.travel.leavesProcess;
    if (KINDS[index] === STRANDED_KIND || isGrounded)
      this.refusal ??= cannotCross(object, this.writing, this.isSnapshot);
    if (known !== undefined) return known.node;
    const replica = this.track(this.store.create(index), KINDS[index], object);
    this.unwritten.push(replica);
    return replica.node;
  }

  private readonly objectOf = (node: NodeId): object => {
    const known = this.byNode.get(node);
    if (known !== undefined) return known.object;
    const kind = KINDS[this.store.kindOf(node)];
    const object = kind.create(kind.header ? new Reader(this.store.header(node), this.objectOf).items() : [], this);
    this.store.hold(node);
    const replica = this.track(node, kind, object);
    if (kind.contents) this.unfilled.push(replica);
    return object;
  };

  /** In the order of making, so a class has its methods before its instances have their fields. */
  private fillAdopted(): void {
    for (const replica of this.unfilled) {
      const contents = readEdits(new Reader(this.store.unread(replica.node), this.objectOf));
      replica.kind.fill?.(replica.object, contents, this);
      this.watch(replica, contents);
    }
    if (this.unfilled.length > 0) this.unfilled.length = 0;
  }

  private track(node: NodeId, kind: Kind, object: object): Replica {
    const replica = { node, kind, object, twin: NOTHING, isChanged: false, generation: 0, end: 0 };
    this.byNode.set(node, replica);
    this.byObject.set(object, replica);
    return replica;
  }

  private watch(replica: Replica, twin: Contents): void {
    if (replica.kind.isFixed) return;
    replica.twin = twin;
    this.store.catchUp(replica.node, replica);
    this.watched.push(replica);
  }
}
