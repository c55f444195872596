// Starting, awaiting and cancelling a thread, from outside it.

import { refuseHostFunctions } from '../../sharing/refusal';
import type { Words } from '../../sharing/words';
import type { Builtins } from '../../vm/builtins';
import { Fault, Halt } from '../../vm/errors';
import type { BladeFunction, Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { Common, Field, Slot, State } from './family';
import { Member } from './member';
import { claimWorker, makeIdle } from './pool';

/** A thread that has not stopped this long after `cancel` is stuck in native code, and is left behind. */
const CANCEL_PATIENCE_MS = 2000;

/** What a worker is handed. The deadline is by `Date.now()`. */
export type Job = [
  record: Words,
  delegate: BladeFunction,
  args: Value[],
  era: number,
  deadline: number,
  builtins: Builtins,
];

export function startThread(vm: Vm, record: Words, delegate: BladeFunction, args: Value[], stackSize: number): void {
  const member = Member.of(vm);
  const { family, heap } = member;
  const refusal = new Fault('Assertion', 'a thread cannot be started more than once');
  if (!record.holds(Field.State, State.New)) throw refusal;
  vm.synchronize();
  const worker = claimWorker(member, stackSize);
  const slot = family.slot(worker);
  const deadline = Date.now() + (vm.host.timeLeft?.() ?? Infinity);
  const job: Job = [record, delegate, args, family.common.load(Common.Era), deadline, vm.builtins];
  let isPosted = false as boolean;
  try {
    member.within(() => {
      const node = heap.replicas.share(job);
      if (heap.replicas.hasHostFunctions) refuseHostFunctions(heap.replicas, node);
      if (!record.holds(Field.State, State.New)) throw refusal;
      record.store(Field.Identity, family.begin(worker));
      record.store(Field.State, State.Starting);
      heap.store.hold(node);
      slot.store(Slot.Record, record.node);
      slot.store(Slot.Mailbox, node);
      isPosted = true;
    });
  } finally {
    if (isPosted) slot.wake(Slot.Mailbox);
    else makeIdle(member, slot);
  }
  member.lastStarted = record;
  if (member.isMain) member.pulse.reset();
}

export function awaitThread(vm: Vm, record: Words): void {
  const member = Member.of(vm);
  if (!member.hasEnded(record, false)) {
    if (record.holds(Field.Identity, member.identity)) throw new Fault('Exception', 'a thread cannot await itself');
    vm.synchronize();
    member.waitUntil(record, Field.State, (hasWaited) => member.hasEnded(record, hasWaited));
  }
  vm.synchronize();
}

export function isAlive(vm: Vm, record: Words): boolean {
  if (record.holds(Field.State, State.New)) return false;
  const hasEnded = Member.of(vm).hasEnded(record, true);
  vm.synchronize();
  return !hasEnded;
}

export function cancelThread(vm: Vm, record: Words): boolean {
  const member = Member.of(vm);
  vm.synchronize();
  const isOurs = !member.hasEnded(record, true) && record.replace(Field.Cancelled, 0, 1);
  if (isOurs && record.holds(Field.Identity, member.identity)) throw new Halt('cancel');
  const start = performance.now();
  if (isOurs) {
    member.waitUntil(record, Field.State, (hasWaited) => {
      member.end(record, performance.now() - start > CANCEL_PATIENCE_MS ? State.Running : State.Starting);
      return member.hasEnded(record, hasWaited);
    });
  }
  vm.synchronize();
  return isOurs;
}
