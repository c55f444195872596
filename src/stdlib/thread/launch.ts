// Handing threads to workers.

import { refuseHostFunctions } from '../../sharing/refusal';
import type { Words } from '../../sharing/words';
import { Fault } from '../../vm/errors';
import { Common, Field, Slot, State } from './family';
import { FINISHED, type Fiber } from './fibers';
import { resumptionOf, type Job, type Work } from './job';
import type { Member } from './member';
import { claimWorker, makeIdle, yieldToPrevious } from './pool';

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

/** Leaves nothing of their registers here. */
export function launchFibers(member: Member, fibers: readonly Fiber[]): void {
  const workOf = ({ continuation, wakesAt }: Fiber): Work => resumptionOf(continuation, wakesAt - performance.now());
  const [begun, unbegun] = [State.Running, State.Starting].map((state) =>
    fibers.filter(({ record }) => record.holds(Field.State, state)),
  );
  const works = new Map(fibers.map((fiber) => [fiber, workOf(fiber)]));
  for (const fiber of fibers) fiber.continuation = FINISHED;
  // Each must be known to be running before any runs, or one would take a mutex that another holds.
  const workers = begun.map(({ record }) => {
    const worker = claimWorker(member, 0, false);
    record.store(Field.State, State.Starting);
    member.family.begin(worker, record);
    return worker;
  });
  begun.forEach((fiber, index) =>
    post(member, workers[index], fiber.record, works.get(fiber) as Work, () => undefined),
  );
  member.lastStarted = begun.at(-1)?.record;
  for (const fiber of unbegun) postInTurn(member, fiber.record, works.get(fiber) as Work, 0, () => undefined);
}
