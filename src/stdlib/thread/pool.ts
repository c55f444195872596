// Finds a worker for a thread. There is no queue: a started thread runs, so the pool grows whenever all its workers are busy.

import fs from 'node:fs';
import { join } from 'node:path';
import { SHARE_ENV, Worker, type WorkerOptions } from 'node:worker_threads';
import { Fault } from '../../vm/errors';
import type { Words } from '../../sharing/words';
import { settingsOf } from '../../system/host-settings';
import { SharedWords } from '../../system/shared-words';
import { CPU_COUNT } from '../../system/processors';
import { restoreFlags } from '../../system/v8-flags';
import { Common, Duty, Field, MAX_WORKERS, now, Slot, State, type WorkerData } from './family';
import type { Member } from './member';

const USUAL_STACK_MB = 8;
/** How long a thread may run before the next one starts beside it. */
const HEAD_START_MICROSECONDS = 3000;
const FULL_POOL_PATIENCE_MS = 30_000;

/**
 * Short threads seldom overlap in C Blade, and programs that count without a lock rely on that. Giving each thread a
 * head start has the same effect, and lets a loop of short threads go on with one worker.
 */
function yieldToPrevious(member: Member): void {
  const previous = member.lastStarted;
  if (previous === undefined) return;
  const isUnderway = (state: State, hasWaited: boolean): boolean =>
    previous.holds(Field.State, state) && !member.hasEnded(previous, hasWaited);
  member.waitUntil(previous, Field.State, (hasWaited) => !isUnderway(State.Starting, hasWaited));
  const left = HEAD_START_MICROSECONDS - ((now() - previous.load(Field.Began)) | 0);
  if (left > 0 && left <= HEAD_START_MICROSECONDS) previous.wait(Field.State, State.Running, left / 1000);
  member.waitUntil(previous, Field.State, (hasWaited) => !isUnderway(State.Finishing, hasWaited));
}

/** False if the pool is full. */
function spawn({ vm, family, heap }: Member, stackMb: number): boolean {
  const entry = join(__dirname, 'thread.js');
  if (!fs.existsSync(entry)) throw new Fault('Exception', `threads need the file ${entry} of the blade-ts package`);
  if (family.common.load(Common.WorkerCount) >= MAX_WORKERS) return false;
  const worker = family.common.add(Common.WorkerCount, 1);
  if (worker >= MAX_WORKERS) return false;
  const workerData: WorkerData = {
    words: vm.service(SharedWords).memory,
    store: heap.store.arena.memory,
    family: family.common.first,
    worker,
    host: settingsOf(vm.host),
  };
  // Asking for its streams keeps Node from making ours non-blocking.
  const options: WorkerOptions = {
    workerData,
    env: SHARE_ENV,
    execArgv: [],
    stdout: true,
    stderr: true,
    trackUnmanagedFds: false,
  };
  restoreFlags();
  try {
    new Worker(entry, { ...options, resourceLimits: { stackSizeMb: stackMb } }).on('error', () => undefined).unref();
  } catch (error) {
    throw new Fault(
      'Exception',
      `the system could not start another thread: ${error instanceof Error ? error.message : ''}`,
    );
  }
  family.slot(worker).store(Slot.StackMb, stackMb);
  family.slot(worker).replace(Slot.Mailbox, Duty.Busy, Duty.Idle);
  return true;
}

function claimIdle({ family }: Member, stackMb: number): number | undefined {
  for (let worker = 0, count = family.workerCount; worker < count; worker++) {
    const slot = family.slot(worker);
    if (slot.load(Slot.StackMb) >= stackMb && slot.replace(Slot.Mailbox, Duty.Idle, Duty.Busy)) return worker;
  }
  return undefined;
}

/** The worker is the caller's until it is given a job or made idle again. */
export function claimWorker(member: Member, stackSize: number): number {
  const { common } = member.family;
  // Node keeps a little of the stack for itself.
  const stackMb = Math.max(USUAL_STACK_MB, Math.ceil(stackSize / 2 ** 20) + 1);
  const start = performance.now();
  yieldToPrevious(member);
  let worker: number | undefined;
  member.waitUntil(common, Common.Returns, () => {
    while ((worker = claimIdle(member, stackMb)) === undefined) {
      // Workers are slow to start, so a few start side by side.
      const spares =
        stackMb > USUAL_STACK_MB ? 0 : Math.min(CPU_COUNT, Math.max(2, common.load(Common.WorkerCount))) - 1;
      if (!spawn(member, stackMb)) break;
      for (let spare = 0; spare < spares; spare++) spawn(member, stackMb);
    }
    if (worker !== undefined || performance.now() - start < FULL_POOL_PATIENCE_MS) return worker !== undefined;
    throw new Fault(
      'RangeError',
      `at most ${MAX_WORKERS} threads can run at once, and none of them has ended in a long time`,
    );
  });
  return worker ?? 0;
}

export function makeIdle({ family }: Member, slot: Words): void {
  slot.store(Slot.Mailbox, Duty.Idle);
  family.common.add(Common.Returns, 1);
  family.common.wake(Common.Returns);
}
