// Starting, awaiting and cancelling a thread, from outside it.

import type { Words } from '../sharing/words';
import { Fault, Halt } from '../vm/errors';
import type { Continuation } from '../vm/suspension';
import { BladeMethod, BoundMethod, Closure } from '../vm/values/function';
import type { BladeFunction, Value } from '../vm/values/value';
import type { Vm } from '../vm/vm';
import { Field, State } from './family';
import { alreadyStarted, launch } from './launch';
import { Member } from './member';
import { needsLargeStack } from './pool';

/** A thread that has not stopped this long after `cancel` is stuck in native code, and is left behind. */
const CANCEL_PATIENCE_MS = 2000;

/** `undefined` for a native function. */
function beginningOf(delegate: BladeFunction, args: readonly Value[]): Continuation | undefined {
  const [code, self] = delegate instanceof BoundMethod ? [delegate.method, delegate.receiver] : [delegate];
  if (!(code instanceof Closure || code instanceof BladeMethod)) return undefined;
  const { routine, cells } = code;
  // The thread, not its starter, must report that it has too few arguments.
  if (routine.chunk.variadic && args.length < routine.chunk.paramCount - 1) return undefined;
  return {
    frames: [{ routine, registers: routine.frameFor(self, args, cells), at: 0, constructed: undefined }],
    hasReturned: false,
  };
}

export function startThread(vm: Vm, record: Words, delegate: BladeFunction, args: Value[], stackSize: number): void {
  const member = Member.of(vm);
  member.fibers?.giveHeadStart();
  if (!record.holds(Field.State, State.New)) throw alreadyStarted();
  const { fibers } = member;
  // A native function that is waiting for the system, such as a server's loop, gives no fiber a turn.
  const canBeFiber = fibers !== undefined && !fibers.isFull && vm.outsideCalls === 0 && !needsLargeStack(stackSize);
  const beginning = canBeFiber ? beginningOf(delegate, args) : undefined;
  if (fibers !== undefined && beginning !== undefined) {
    member.family.enrol(record);
    if (record.holds(Field.Identity, 1)) member.pulse.economize(true);
    return fibers.add(record, beginning);
  }
  fibers?.leave();
  vm.synchronize();
  launch(member, record, [true, delegate, args], stackSize);
}

export function awaitThread(vm: Vm, record: Words): void {
  const member = Member.of(vm);
  if (member.takeStanding(record) === undefined && record.holds(Field.Detached, 1)) return;
  if (!member.hasEnded(record, false)) {
    if (record.holds(Field.Identity, member.identity)) throw new Fault('Exception', 'a thread cannot await itself');
    member.meet();
    member.waitUntil(record, Field.State, (hasWaited) => member.hasEnded(record, hasWaited), [record, null]);
  }
  member.meet();
}

export function isAlive(vm: Vm, record: Words): boolean {
  if (record.holds(Field.State, State.New)) return false;
  const member = Member.of(vm);
  return !member.looked(member.hasEnded(record, true));
}

export function cancelThread(vm: Vm, record: Words): boolean {
  const member = Member.of(vm);
  member.meet();
  const isOurs = !member.hasEnded(record, true) && record.replace(Field.Cancelled, 0, 1);
  if (isOurs && record.holds(Field.Identity, member.identity)) throw new Halt('cancel');
  const start = performance.now();
  if (isOurs) {
    member.fibers?.cancel(record);
    member.waitUntil(record, Field.State, (hasWaited) => {
      member.end(record, performance.now() - start > CANCEL_PATIENCE_MS ? State.Running : State.Starting);
      return member.hasEnded(record, hasWaited);
    });
  }
  member.meet();
  return isOurs;
}
