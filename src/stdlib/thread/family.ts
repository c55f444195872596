// What a VM and all its threads have in common: a few words, one row of them for each worker, and a record for each thread.

import fs from 'node:fs';
import type { Vm } from '../../vm/vm';
import { Words } from '../../sharing/handles';
import type { HostSettings } from '../../system/host-settings';
import { SharedWords } from '../../system/shared-words';

/** Each takes about 10 MB. */
export const MAX_WORKERS = 512;

/** The words of the family. */
export enum Common {
  /** Which worker, counted from 1, holds the store. The main thread counts as the one after the last. */
  StoreOwner,
  WorkerCount,
  /** Counts the times that a worker has become idle. */
  Returns,
  /** The record of the thread that was started last. */
  LastStarted,
  /** 1 more than the status that a thread gave to `os.exit`, until the main thread has acted on it. */
  Exit,
  /** Counts the times that all threads were told to stop. A thread runs only while this is as it was at its start. */
  Era,
  Closed,
  RaceReported,
  /** The queue of output on its way to an embedder's callbacks, and its length. */
  OutputQueue,
  OutputCount,
  Count,
}

/** The words of a worker. */
export enum Slot {
  /** A `Duty`, or the node of the job to run. */
  Mailbox,
  StackMb,
  /** The system's id of its thread, where the system lists threads. */
  TaskId,
  /** The record of the thread that it runs. */
  Thread,
  Count,
}

export enum Duty {
  /** Claimed or running. */
  Busy = 0,
  Idle = -1,
  Dead = -2,
}

/** The words of a thread. */
export enum Field {
  Detached,
  State,
  Cancelled,
  Worker,
  /** When its function began, by `now`. */
  Began,
  Count,
}

export enum State {
  New,
  Starting,
  Running,
  /** Its function is done, and its writes are on their way. */
  Finishing,
  Ended,
}

/** What a worker is started with. */
export interface WorkerData {
  readonly words: SharedArrayBuffer;
  readonly store: SharedArrayBuffer;
  readonly family: number;
  readonly worker: number;
  readonly host: HostSettings;
}

/** Microseconds by a clock that all threads share. It wraps, so only differences count. */
export function now(): number {
  return Number(BigInt.asIntN(32, process.hrtime.bigint() / 1000n));
}

export class Family {
  readonly common: Words;
  private readonly shared: SharedWords;

  constructor(vm: Vm, first?: number) {
    this.shared = vm.service(SharedWords);
    this.common = new Words(
      this.shared,
      first ?? this.shared.allocate(Common.Count + MAX_WORKERS * Slot.Count),
      Common.Count,
    );
  }

  slot(worker: number): Words {
    return new Words(this.shared, this.common.first + Common.Count + worker * Slot.Count, Slot.Count);
  }

  record(first: number): Words {
    return new Words(this.shared, first, Field.Count);
  }

  get slots(): Words[] {
    return Array.from({ length: Math.min(MAX_WORKERS, this.common.load(Common.WorkerCount)) }, (_, worker) =>
      this.slot(worker),
    );
  }

  /** A worker that runs out of memory is ended without a word to anyone. Only the system can tell. */
  hasDied(worker: number): boolean {
    const slot = this.slot(worker);
    const task = slot.load(Slot.TaskId);
    if (task !== 0 && !fs.existsSync(`/proc/self/task/${task}`)) slot.store(Slot.Mailbox, Duty.Dead);
    return slot.holds(Slot.Mailbox, Duty.Dead);
  }
}
