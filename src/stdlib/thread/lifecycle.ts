// Starting, awaiting and cancelling a thread, from outside it.

import { Fault, Halt } from '../../vm/errors';
import type { BladeFunction, Value } from '../../vm/values/value';
import type { Builtins } from '../../vm/builtins';
import type { Vm } from '../../vm/vm';
import type { Words } from '../../sharing/handles';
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
  const member = vm.service(Member);
  const { family, replicas } = member;
  const refusal = new Fault('Assertion', 'a thread cannot be started more than once');
  if (!record.holds(Field.State, State.New)) throw refusal;
  vm.flush();
  const worker = claimWorker(vm, stackSize);
  const slot = family.slot(worker);
  const deadline = Date.now() + (vm.host.timeLeft?.() ?? Infinity);
  const job: Job = [record, delegate, args, family.common.load(Common.Era), deadline, vm.builtins];
  let isPosted = false as boolean;
  try {
    member.exchange(() => {
      const node = replicas.share(job);
      const stranded = replicas.takeRefusal();
      if (stranded) {
        // Forgetting all that only this job reached makes a second try raise again.
        member.collector.sweep();
        throw stranded;
      }
      record.store(Field.Worker, worker);
      if (!record.replace(Field.State, State.New, State.Starting)) throw refusal;
      replicas.store.hold(node);
      family.common.store(Common.LastStarted, record.first);
      slot.store(Slot.Thread, record.first);
      slot.store(Slot.Mailbox, node);
      isPosted = true;
    });
  } finally {
    if (isPosted) slot.wake(Slot.Mailbox);
    else makeIdle(member, slot);
  }
}

export function awaitThread(vm: Vm, record: Words): void {
  const member = vm.service(Member);
  if (record.first === member.identity) throw new Fault('Exception', 'a thread cannot await itself');
  if (!member.hasEnded(record, false)) {
    vm.synchronize();
    member.waitUntil(record, Field.State, (hasWaited) => member.hasEnded(record, hasWaited));
  }
  vm.synchronize();
}

export function isAlive(vm: Vm, record: Words): boolean {
  if (record.holds(Field.State, State.New)) return false;
  const hasEnded = vm.service(Member).hasEnded(record, true);
  vm.synchronize();
  return !hasEnded;
}

export function cancelThread(vm: Vm, record: Words): boolean {
  const member = vm.service(Member);
  if (member.hasEnded(record, true) || !record.replace(Field.Cancelled, 0, 1)) return false;
  if (record.first === member.identity) throw new Halt('cancel');
  const start = performance.now();
  vm.flush();
  member.waitUntil(record, Field.State, (hasWaited) => {
    const isStuck = performance.now() - start > CANCEL_PATIENCE_MS;
    if (record.replace(Field.State, isStuck ? State.Running : State.Starting, State.Ended)) record.wake(Field.State);
    return member.hasEnded(record, hasWaited);
  });
  vm.synchronize();
  return true;
}
