// Handing threads to workers.

import { refuseHostFunctions } from '../sharing/refusal';
import type { Words } from '../sharing/words';
import { Fault } from '../vm/errors';
import { Common, Field, Slot, State } from './family';
import { FINISHED, type Fiber } from './fibers';
import { resumptionOf, type Job, type Work } from './job';
import type { Member } from './member';
import { awaitLeaving, claimWorker, makeIdle, yieldToPrevious } from './pool';

export function alreadyStarted(): Fault {
  return new Fault('Assertion', 'a thread cannot be started more than once');
}

/** `admit` runs with the store locked, once nothing else can fail. */
function post(member: Member, worker: number, record: Words, work: Work, admit: () => void): void {
  const { vm, family, heap } = member;
  const slot = family.slot(worker);
  const deadline = Date.now() + (vm.host.timeLeft?.() ?? Infinity);
  const job: Job = [work, family.common.load(Common.Era), deadline, record, vm.builtins];
  let isPosted = false as boolean;
  try {
    member.within(() => {
      const node = heap.replicas.share(job);
      if (heap.replicas.hasHostFunctions) refuseHostFunctions(heap.replicas, node);
      admit();
      heap.store.hold(node);
      slot.store(Slot.Record, record.node);
      slot.store(Slot.Mailbox, node);
      isPosted = true;
    });
  } finally {
    if (isPosted) slot.wake(Slot.Mailbox);
    else makeIdle(member, slot);
  }
}

function postInTurn(member: Member, record: Words, work: Work, stackSize: number, admit: () => void): void {
  yieldToPrevious(member);
  const worker = claimWorker(member, stackSize, true);
  post(member, worker, record, work, () => {
    admit();
    member.family.begin(worker, record);
  });
  member.lastStarted = record;
  if (member.isMain) member.pulse.reset();
}

export function launch(member: Member, record: Words, work: Work, stackSize: number): void {
  postInTurn(member, record, work, stackSize, () => {
    if (!record.holds(Field.State, State.New)) throw alreadyStarted();
    member.family.enrol(record);
  });
}

/** Returns once all that have begun are on their workers. Leaves nothing of their registers here. */
export function launchFibers(member: Member, fibers: readonly Fiber[]): void {
  const moves = fibers.map((fiber) => {
    const { record, continuation, wakesAt, standing } = fiber;
    fiber.continuation = FINISHED;
    const hasBegun = record.replace(Field.State, State.Running, State.Starting);
    return { record, hasBegun, work: resumptionOf(continuation, wakesAt - performance.now(), standing) };
  });
  const { common } = member.family;
  const begun = moves.filter(({ hasBegun }) => hasBegun);
  common.store(Common.Moving, 1);
  try {
    for (const { record, work } of begun) {
      const worker = claimWorker(member, 0, false);
      post(member, worker, record, work, () => member.family.begin(worker, record));
    }
    for (const { record } of begun) awaitLeaving(member, record, State.Starting);
  } finally {
    common.store(Common.Moving, 0);
    common.wake(Common.Moving);
  }
  for (const { record, hasBegun, work } of moves) if (!hasBegun) postInTurn(member, record, work, 0, () => undefined);
}
