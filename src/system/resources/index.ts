// Things outside the VM that must be given back exactly once, such as sockets and database connections.
//
// Each has a slot in the words that all threads share. The slot's generation goes up when the resource is closed, so
// every replica learns of that at once and none can touch freed memory or a descriptor that now means something else.
// A program holds a resource through a Handle; once many have piled up, those whose handles are garbage are closed.

import { NativeObject, Passport, refuseStandIn, type Scalar, type Travel } from '../../vm/values/native-object';
import type { Value } from '../../vm/values/value';
import type { Service, Vm } from '../../vm/vm';
import { collectGarbage } from '../v8/garbage';
import { SharedWords } from './shared-words';
import { threadNumber, UNLOCKED, withLock } from './word-lock';

const GENERATION = 0;
const LOCK_HOLDER = 1;
/** The words from here on are the subclass's. */
const FIRST_NOTE = 2;
const SLOT_WORDS = 4;

/** Counted in descriptors. */
const SMALLEST_ALLOWANCE = 200;

/** Names a resource in any thread. */
export type Ticket = readonly [slot: number, generation: number];

export abstract class Resource {
  /** What it costs to leave open, where a descriptor costs 1. */
  abstract readonly weight: number;
  /** Whether another thread may have it. Until then it needs no lock. */
  isShared: boolean;

  private readonly table: Resources;
  private readonly words: Int32Array;
  private readonly slot: number;
  private readonly generation: number;
  private isClosedHere = false;

  /** With a ticket, this is a replica of another thread's resource. */
  constructor(
    protected readonly vm: Vm,
    ticket?: Ticket,
  ) {
    this.table = vm.service(Resources);
    this.words = vm.service(SharedWords).words;
    this.isShared = ticket !== undefined;
    [this.slot, this.generation] = ticket ?? this.table.issueTicket();
  }

  /** Shared memory that can grow is slow to read, so only a shared resource looks there. */
  get isOpen(): boolean {
    return this.isShared ? Atomics.load(this.words, this.slot + GENERATION) === this.generation : !this.isClosedHere;
  }

  get ticket(): Ticket {
    return [this.slot, this.generation];
  }

  /** What a replica needs besides the ticket. */
  abstract get details(): Scalar[];

  /** Called once, in one thread, with the lock held. */
  protected abstract release(): void;

  /** Called before another thread first gets it. */
  share(): void {
    this.isShared = true;
  }

  /** False if it was closed already. Without `isReal`, there is nothing to give back. */
  close(isReal = true): boolean {
    const wasOpen = this.exclusively(() => {
      if (!this.isOpen) return false;
      this.isClosedHere = true;
      Atomics.add(this.words, this.slot + GENERATION, 1);
      if (isReal) this.release();
      return true;
    });
    this.table.forget(this);
    return wasOpen;
  }

  /** No other thread uses or closes the resource meanwhile. `action` must not run Blade code. */
  exclusively<T>(action: () => T): T {
    return this.isShared ? withLock(this.vm, this.words, this.slot + LOCK_HOLDER, action) : action();
  }

  /** True also if a thread was cut off while it held the lock. */
  get isBusyElsewhere(): boolean {
    const holder = Atomics.load(this.words, this.slot + LOCK_HOLDER);
    return holder !== UNLOCKED && holder !== threadNumber();
  }

  /** One of two integers that all replicas share. They start as 0. */
  protected note(index: 0 | 1): number {
    return Atomics.load(this.words, this.slot + FIRST_NOTE + index);
  }

  protected setNote(index: 0 | 1, value: number): void {
    Atomics.store(this.words, this.slot + FIRST_NOTE + index, value);
  }
}

/** The Blade value by which a program holds a resource. */
export class Handle<R extends Resource = Resource> extends NativeObject {
  readonly typeName = 'pointer';

  constructor(
    readonly resource: R,
    private readonly label: string,
    override readonly passport: Passport,
  ) {
    super();
  }

  describe(): string {
    return this.label;
  }
}

/** The resources that one VM has open. */
export class Resources implements Service {
  private readonly handles = new Map<Resource, Handle | WeakRef<Handle>>();
  /** Slots come again, so these two keep their keys. Deleting from a small Map makes V8 build it anew. */
  private readonly bySlot = new Map<number, Resource | undefined>();
  /** The generation of each slot that this VM has allocated and handed out. */
  private readonly takenSlots = new Map<number, number | undefined>();
  private readonly freeSlots: number[] = [];
  private load = 0;
  private allowance = SMALLEST_ALLOWANCE;

  constructor(private readonly vm: Vm) {}

  add<H extends Handle>(handle: H): H {
    const { resource } = handle;
    if (!this.handles.has(resource)) this.load += resource.weight;
    this.handles.set(resource, handle);
    this.bySlot.set(resource.ticket[0], resource);
    return handle;
  }

  withTicket([slot, generation]: Ticket): Resource | undefined {
    const resource = this.bySlot.get(slot);
    return resource?.ticket[1] === generation ? resource : undefined;
  }

  /** The handles of the open resources. */
  *open(): Generator<Handle> {
    for (const [resource, held] of this.handles) {
      const handle = held instanceof WeakRef ? held.deref() : held;
      if (handle !== undefined && resource.isOpen) yield handle;
    }
  }

  issueTicket(): Ticket {
    const shared = this.vm.service(SharedWords);
    const slot = this.freeSlots.pop() ?? shared.allocate(SLOT_WORDS);
    const generation = Atomics.load(shared.words, slot + GENERATION);
    shared.words.fill(0, slot + FIRST_NOTE, slot + SLOT_WORDS);
    this.takenSlots.set(slot, generation);
    return [slot, generation];
  }

  /** For a resource that has been closed, here or in another thread. */
  forget(resource: Resource): void {
    const [slot, generation] = resource.ticket;
    if (this.handles.delete(resource)) this.load -= resource.weight;
    if (this.bySlot.get(slot) === resource) this.bySlot.set(slot, undefined);
    if (this.takenSlots.get(slot) !== generation) return;
    this.takenSlots.set(slot, undefined);
    this.freeSlots.push(slot);
  }

  /** To be called before opening a resource, with no lock held. */
  makeRoom(): void {
    if (this.load < this.allowance) return;
    this.forgetClosed();
    if (this.load >= this.allowance / 2 && [...this.handles.keys()].some(({ isShared }) => !isShared))
      this.closeUnreachable();
    this.allowance = Math.max(SMALLEST_ALLOWANCE, 2 * this.load);
  }

  /** Catches up with what other threads have closed, once there is enough to be worth a look. */
  forgetClosed(): void {
    if (this.load < this.allowance) return;
    for (const resource of this.handles.keys()) if (!resource.isOpen) this.forget(resource);
  }

  /** Another thread may still want what has been shared, so that stays open. */
  closeUnreachable(): void {
    this.weaken();
    collectGarbage();
    for (const [resource, held] of [...this.handles].reverse()) {
      if (!resource.isShared && held instanceof WeakRef && held.deref() === undefined) resource.close();
    }
  }

  /** Put off until now, because making a WeakRef keeps its target alive until the next collection of ours. */
  private weaken(): void {
    for (const [resource, held] of this.handles)
      if (held instanceof Handle) this.handles.set(resource, new WeakRef(held));
  }

  /** The newest first, since it may depend on an older one. */
  close(): void {
    for (const resource of [...this.handles.keys()].reverse()) if (!resource.isBusyElsewhere) resource.close();
  }
}

/** A kind of resource: makes its handles, knows them again, and lets them cross to threads. */
export class HandleKind<R extends Resource> {
  private readonly passport: Passport;

  constructor(
    module: string,
    private readonly label: string,
    replicate: (vm: Vm, ticket: Ticket | undefined, details: readonly Scalar[]) => R,
    /** For a resource that is all in one socket, which a child process can inherit. */
    socketOf?: (resource: R) => number,
  ) {
    const inheritance: Partial<Travel<Handle<R>, Scalar[]>> | undefined = socketOf && {
      leavesProcess: ({ resource }) => [resource.isOpen, ...resource.details],
      socket: ({ resource }) => (resource.isOpen ? socketOf(resource) : undefined),
      arrive: ([isOpen, ...details], vm) => {
        const resource = replicate(vm, undefined, details);
        const handle = this.hold(vm, resource);
        if (isOpen !== true) resource.close(false);
        return handle;
      },
    };
    this.passport = Passport.issue<Handle<R>>(module, label, {
      ...inheritance,
      save: ({ resource }) => {
        if (!resource.isShared) resource.share();
        return [...resource.ticket, ...resource.details];
      },
      revive: ([slot, generation, ...details], vm) => {
        const [resources, ticket] = [vm.service(Resources), [Number(slot), Number(generation)] as const];
        resources.forgetClosed();
        return this.hold(vm, (resources.withTicket(ticket) as R | undefined) ?? replicate(vm, ticket, details));
      },
    });
  }

  hold(vm: Vm, resource: R): Handle<R> {
    return vm.service(Resources).add(new Handle(resource, this.label, this.passport));
  }

  /** The resource, if the value is a handle of this kind. A program can put anything into a private field. */
  resourceOf(value: Value): R | undefined {
    refuseStandIn(value);
    return this.has(value) ? value.resource : undefined;
  }

  find(vm: Vm, test: (resource: R) => boolean): Handle<R> | undefined {
    for (const handle of vm.service(Resources).open()) if (this.has(handle) && test(handle.resource)) return handle;
    return undefined;
  }

  private has(value: Value): value is Handle<R> {
    return value instanceof Handle && value.passport === this.passport;
  }
}
