// One VM as a member of its family of threads: it synchronises with the others, and waits for them.

import { Halt } from '../../vm/errors';
import type { Service, Vm } from '../../vm/vm';
import { exitAtOnce } from '../../native/threads';
import { Arena } from '../../sharing/arena';
import { Collector } from '../../sharing/collector';
import { Queue, type Words } from '../../sharing/handles';
import { Replicas } from '../../sharing/replicas';
import { Store } from '../../sharing/store';
import { pause, POLL_SLICE_MS } from '../../system/waiting';
import { decodeBytewise } from '../../vm/values/utf8';
import { Common, Duty, Family, Field, MAX_WORKERS, Slot, State, type WorkerData } from './family';

/** How long the end of the program waits for running threads to write out what they have printed. */
const CLOSING_MS = 100;
const MAIN = MAX_WORKERS;

const joined = new WeakMap<Vm, WorkerData>();

export class Member implements Service {
  readonly family: Family;
  readonly replicas: Replicas;
  readonly collector: Collector;
  /** The record of the Blade thread that this worker is running. */
  current: Words | undefined = undefined;

  private readonly worker: number;
  private readonly races: string[] = [];
  private readonly output = new Queue();

  constructor(private readonly vm: Vm) {
    const data = joined.get(vm);
    this.worker = data?.worker ?? MAIN;
    this.family = new Family(vm, data?.family);
    this.replicas = new Replicas(vm, new Store(new Arena(data?.store)));
    this.replicas.onRace = (place) => this.races.push(place);
    this.collector = new Collector(this.replicas);
    if (this.isMain) this.locked(() => this.family.common.store(Common.OutputQueue, this.replicas.share(this.output)));
  }

  /** Makes a worker's VM part of the family that started it. */
  static join(vm: Vm, data: WorkerData): Member {
    joined.set(vm, data);
    return vm.service(Member);
  }

  get isMain(): boolean {
    return this.worker === MAIN;
  }

  /** Tells this Blade thread from all others, past and present. Never 0. */
  get identity(): number {
    return this.current?.first ?? -1;
  }

  synchronize(): void {
    this.exchange(() => undefined);
  }

  /** A synchronisation point. `action` runs within it, once this thread's writes are in the store. */
  exchange<T>(action: () => T): T {
    const { replicas, collector } = this;
    const start = performance.now();
    replicas.findChanged();
    const looking = performance.now() - start;
    const result = this.locked(() => {
      replicas.reconcile();
      const outcome = action();
      collector.sweepIfDue();
      return outcome;
    });
    const lost = collector.collectIfDue(2 * looking);
    if (lost.length > 0) this.locked(() => lost.forEach((node) => replicas.store.release(node)));
    if (this.races.length > 0) this.reportRace();
    this.attend();
    const refusal = replicas.takeRefusal();
    if (refusal) throw refusal;
    return result;
  }

  /** Runs the action with the store to itself. */
  locked<T>(action: () => T): T {
    const { common } = this.family;
    const me = this.worker + 1;
    for (let tries = 1; !common.replace(Common.StoreOwner, 0, me); tries++) {
      const owner = common.load(Common.StoreOwner);
      if (owner === me) break;
      if (owner === 0) continue;
      common.wait(Common.StoreOwner, owner, POLL_SLICE_MS);
      if (tries % 16 === 0 && owner !== MAIN + 1 && this.family.hasDied(owner - 1))
        common.replace(Common.StoreOwner, owner, 0);
    }
    try {
      this.replicas.store.arena.refresh();
      return action();
    } finally {
      this.unlock();
    }
  }

  /** Blocks until `isDone`, which is asked again whenever the word changes. The caller synchronises before and after. */
  waitUntil(words: Words, word: number, isDone: (hasWaited: boolean) => boolean): void {
    for (let since = performance.now(); ;) {
      const value = words.load(word);
      const hasWaited = performance.now() - since >= POLL_SLICE_MS;
      if (isDone(hasWaited)) return;
      if (hasWaited) since = performance.now();
      words.wait(word, value, POLL_SLICE_MS);
      this.vm.host.poll?.();
      this.attend();
    }
  }

  /** `thoroughly` also asks the system whether its worker has died, and if so ends the thread. */
  hasEnded(record: Words, thoroughly: boolean): boolean {
    const state: State = record.load(Field.State);
    if (state === State.Ended) return true;
    if (
      !thoroughly ||
      !this.family.hasDied(record.load(Field.Worker)) ||
      !record.replace(Field.State, state, State.Ended)
    )
      return false;
    this.vm.host.stderr.write('A thread has died, most likely for lack of memory. What it last wrote is lost.\n');
    record.wake(Field.State);
    return true;
  }

  /** For a worker whose embedder takes output through callbacks, which only the main thread can call. */
  forward(stream: 'stdout' | 'stderr', data: string | Uint8Array): void {
    const { replicas, family } = this;
    this.locked(() => {
      const queue = replicas.adopt(family.common.load(Common.OutputQueue)) as Queue;
      replicas.enqueue(queue, stream);
      replicas.enqueue(queue, typeof data === 'string' ? data : decodeBytewise(data));
      family.common.add(Common.OutputCount, 1);
    });
  }

  /** Ctrl-C or the time limit may have cut the main thread off with the store locked. */
  flush(): void {
    if (!this.isMain) return;
    if (this.family.common.load(Common.StoreOwner) === MAIN + 1) this.unlock();
    this.deliverOutput();
  }

  /** A thread's `os.exit` stops a busy main thread as Ctrl-C does. A run that the host cancels takes its threads along. */
  halted(halt: Halt): Halt {
    if (halt.reason === 'cancel') this.family.common.add(Common.Era, 1);
    return (halt.reason === 'interrupt' ? this.takeExit() : undefined) ?? halt;
  }

  close(): void {
    if (!this.isMain) return;
    const { common, slots } = this.family;
    common.store(Common.Closed, 1);
    common.add(Common.Era, 1);
    for (const slot of slots) slot.wake(Slot.Mailbox);
    const isRunning = (slot: Words): boolean =>
      slot.holds(Slot.Mailbox, Duty.Busy) &&
      this.family.record(slot.load(Slot.Thread)).holds(Field.State, State.Running);
    for (let waited = 0; waited < CLOSING_MS && slots.some(isRunning); waited++) pause(1);
    this.deliverOutput();
    // Node would wait for a worker that is blocked in a system call, or still starting.
    if (this.vm.host.ownsProcess && slots.length > 0) process.once('exit', exitAtOnce);
  }

  private unlock(): void {
    this.family.common.store(Common.StoreOwner, 0);
    this.family.common.wake(Common.StoreOwner, 1);
  }

  /** What only the main thread can do for the others. */
  private attend(): void {
    if (!this.isMain) return;
    this.deliverOutput();
    const exit = this.takeExit();
    if (exit) throw exit;
  }

  private takeExit(): Halt | undefined {
    const exit = this.family.common.load(Common.Exit);
    return exit !== 0 && this.family.common.replace(Common.Exit, exit, 0) ? new Halt('exit', exit - 1) : undefined;
  }

  private deliverOutput(): void {
    const { replicas, family, output } = this;
    while (family.common.load(Common.OutputCount) > 0) {
      const [stream, text] = this.locked(() => {
        family.common.add(Common.OutputCount, -1);
        return [replicas.dequeue(output), replicas.dequeue(output)] as ['stdout' | 'stderr', string];
      });
      this.vm.host[stream].write(text);
    }
  }

  private reportRace(): void {
    const [place] = this.races.splice(0);
    if (!this.family.common.replace(Common.RaceReported, 0, 1)) return;
    this.vm.host.stderr.write(
      `Warning: data race on ${place}: two threads wrote it with no synchronisation between them, and one write was lost.\n` +
        '  Guard it with a thread.Mutex. Later races are not reported.\n',
    );
  }
}
