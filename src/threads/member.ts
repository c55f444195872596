// One VM as a member of its family of threads: it synchronises with the others, and waits for them.

import { FOUNDER, SharedHeap } from '../sharing/heap';
import type { Words } from '../sharing/words';
import { POLL_SLICE_MS } from '../system/waiting';
import type { Halt } from '../vm/errors';
import type { Peers, Service, Vm } from '../vm/vm';
import { Common, Family, Field, MAIN_IDENTITY, State, type WorkerData } from './family';
import { Fibers, type Fiber, type Nursery } from './fibers';
import { launchFibers } from './launch';
import { Pulse } from './pulse';
import { reportDeath } from './reporting';
import type { Standing } from './standing';
import { Steward } from './steward';

const joined = new WeakMap<Vm, WorkerData>();

export class Member implements Service, Peers, Nursery {
  readonly family: Family;
  readonly heap: SharedHeap;
  readonly isMain: boolean;
  /** Tells this Blade thread from all others. Never 0. */
  identity = MAIN_IDENTITY;
  /** For the operation that is about to start again. */
  standing: Standing | undefined = undefined;
  /** The record of the thread that this one started last. */
  lastStarted: Words | undefined = undefined;
  /** How long it has waited for a busy worker rather than start another, in milliseconds. */
  waitedForWorkers = 0;

  /** Absent in a worker, and once the threads have moved to workers. */
  fibers: Fibers | undefined;
  readonly pulse: Pulse;
  private isInside = false;
  private readonly steward: Steward | undefined;

  constructor(readonly vm: Vm) {
    const data = joined.get(vm);
    this.isMain = data === undefined;
    const heap = data
      ? SharedHeap.join(vm, { memory: data.store, number: FOUNDER + 1 + data.worker })
      : vm.service(SharedHeap);
    const { arena } = heap.store;
    this.heap = heap;
    this.family = data ? new Family(arena, data.family) : heap.locked(() => Family.found(arena));
    this.steward = this.isMain ? new Steward(vm.host, heap, this.family) : undefined;
    this.fibers = this.isMain && Fibers.suit(vm) ? new Fibers(this) : undefined;
    heap.lock.hasDied = (owner) => owner !== FOUNDER && this.family.hasDied(owner - FOUNDER - 1);
    this.pulse = new Pulse(vm);
    vm.peers = this;
  }

  static of(vm: Vm): Member {
    return (vm.peers as Member | undefined) ?? vm.service(Member);
  }

  /** Makes a worker's VM part of the family that started it. */
  static join(vm: Vm, data: WorkerData): Member {
    joined.set(vm, data);
    vm.polls = true;
    const member = vm.service(Member);
    member.pulse.economize(false);
    return member;
  }

  /** Writes that nobody could see can wait until a thread starts. */
  private get isAlone(): boolean {
    return this.isMain && this.family.common.holds(Common.Running, 0);
  }

  /** A synchronisation point. Fibers share one heap and one set of buffers, and need none. */
  meet(): void {
    if (this.fibers === undefined) this.vm.synchronize();
    else this.fibers.operations++;
  }

  /** Follows a look at another thread's state, and gives what was found. A loop of fruitless looks lets the others run. */
  looked(isFound: boolean): boolean {
    this.meet();
    if (!isFound) this.fibers?.giveWaySoon();
    return isFound;
  }

  goOutside(): void {
    if (this.fibers?.areLive) this.fibers.leave();
    this.exchange();
  }

  needThread(): void {
    if (this.vm.isSuspendable) this.fibers?.leave();
  }

  willSleep(until: number): void {
    this.fibers?.sleepUntil(until);
  }

  moveToWorkers(fibers: readonly Fiber[], areComputing: boolean): void {
    this.fibers = undefined;
    this.family.common.store(Common.AreComputing, Number(areComputing));
    launchFibers(this, fibers);
    // What only a fiber had is then its worker's alone, and can stop being shared.
    if (fibers.length > 0) this.heap.collector.collectIfCheap();
  }

  isRunning(identity: number, thoroughly: boolean): boolean {
    return identity === MAIN_IDENTITY || (this.fibers?.has(identity) ?? this.family.isRunning(identity, thoroughly));
  }

  exchange(): void {
    if (this.fibers !== undefined) return;
    const { heap } = this;
    const { hasChanges } = heap;
    if ((hasChanges && !this.isAlone) || heap.hasNews) {
      if (hasChanges) this.vm.flush();
      try {
        this.isInside = true;
        heap.enter();
      } finally {
        this.leave();
      }
    }
    this.steward?.attend();
  }

  /** A synchronisation point. `action` runs within it, once this thread's writes are in the store. */
  within<T>(action: () => T): T {
    try {
      this.enter();
      return action();
    } finally {
      this.leave();
    }
  }

  /** Synchronises, and keeps the others out until `leave`, which must follow even if this throws. */
  enter(): void {
    if (this.fibers !== undefined) return this.meet();
    this.vm.flush();
    this.isInside = true;
    this.heap.enter();
  }

  /** Wakes one thread that waits on the word, as soon as it could get in. */
  leave(words?: Words, word = 0): void {
    if (!this.isInside) return;
    const { heap } = this;
    this.isInside = false;
    heap.lock.release();
    words?.wake(word, 1);
    heap.collector.collectIfDue();
    if (heap.races.place !== undefined) this.reportRace();
  }

  /** Lets a loop that never locks or sleeps see the others' writes, and show them its own and its output. */
  poll(): void {
    const { fibers, pulse, vm } = this;
    const isDue = pulse.isDue();
    if (fibers !== undefined) {
      if (isDue && !vm.isSuspendable) pulse.restart(fibers.operations);
      return fibers.poll();
    }
    if (!isDue) return;
    if (!this.isAlone) this.vm.flush();
    this.exchange();
    pulse.restart(this.heap.synchronizations);
  }

  /** Blocks until `isDone`, which is asked again whenever the word changes. The caller synchronises before and after. */
  waitUntil(words: Words, word: number, isDone: (hasWaited: boolean) => boolean, standing?: Standing): void {
    for (let hasWaited = false; ;) {
      const value = words.load(word);
      if (isDone(hasWaited)) return;
      hasWaited = !this.wait(words, word, value, standing);
    }
  }

  /**
   * One slice of a wait for the word to change. False if all of it has passed. In a fiber it does not return: the
   * operation starts again later.
   */
  wait(words: Words, word: number, value: number, standing?: Standing): boolean {
    if (this.fibers === undefined) {
      this.whileWaiting();
      return words.wait(word, value, POLL_SLICE_MS);
    }
    this.fibers.wait(words, word, value, standing);
    return true;
  }

  /** The standing, if it is with those words. */
  takeStanding(words: Words): Standing | undefined {
    const { standing } = this;
    if (standing?.[0] !== words) return undefined;
    this.standing = undefined;
    return standing;
  }

  /** For each slice of a wait. It may throw to end it. */
  whileWaiting(): void {
    this.vm.host.poll?.();
    this.steward?.attend();
  }

  /** `thoroughly` also asks the system whether its worker has died, and if so ends the thread. */
  hasEnded(record: Words, thoroughly: boolean): boolean {
    const state: State = record.load(Field.State);
    if (state === State.Ended) return true;
    const hasDied = thoroughly && this.fibers === undefined && this.family.hasDied(record.load(Field.Worker));
    if (!hasDied || !this.end(record, state)) return false;
    reportDeath(this.vm);
    return true;
  }

  /** Ends the thread from outside, if it is in that state. */
  end(record: Words, state: State): boolean {
    if (!record.replace(Field.State, state, State.Ended)) return false;
    this.family.end(record);
    record.wake(Field.State);
    return true;
  }

  flush(): void {
    this.steward?.deliverOutput();
  }

  halted(halt: Halt): Halt {
    this.isInside = false;
    this.heap.recover();
    return this.steward?.halted(halt) ?? halt;
  }

  close(): void {
    this.steward?.close();
  }

  private reportRace(): void {
    const { races } = this.heap;
    const { place = '' } = races;
    races.place = undefined;
    if (!this.family.common.replace(Common.RaceReported, 0, 1)) return;
    this.vm.host.stderr.write(
      `Warning: data race on ${place}: two threads wrote it with no synchronisation between them, and one write was lost.\n` +
        '  Guard it with a thread.Mutex. Later races are not reported.\n',
    );
  }
}
