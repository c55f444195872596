// The threads of one VM and their calls: those that run, those of the main script beneath a fiber, and those that are saved.

import { isMainThread } from 'node:worker_threads';
import { whereAble } from '../../../native/failures';
import { MAIN_IDENTITY } from '../../../threads/family';
import type { Fibers } from '../../../threads/fibers';
import type { Member } from '../../../threads/member';
import { DEFAULT_NAME, getName } from '../../../threads/name';
import type { Frame } from '../../../vm/frames';
import type { Routine, Slot } from '../../../vm/routine';
import type { Continuation } from '../../../vm/suspension';
import type { Vm } from '../../../vm/vm';
import type { NamedThread } from '../messages';

/** A call that is under way. Writing to its slots changes its variables. */
export interface Activation {
  readonly routine: Routine;
  readonly position: number;
  readonly slots: Slot[];
}

export const memberOf = (vm: Vm): Member | undefined => vm.peers as Member | undefined;

/** A trace calls an anonymous function `@`, which says little in a list. */
export const nameOf = ({ routine: { chunk } }: Activation): string => (chunk.name === '@' ? '@anonymous' : chunk.name);

function savedCalls({ frames, callback }: Continuation): Activation[] {
  const calls = frames.map(({ routine, at, registers }) => ({ routine, position: at, slots: registers as Slot[] }));
  return calls.reverse().concat(callback ? savedCalls(callback.continuation) : []);
}

export class Stacks {
  /** By depth. As in the call stack, whatever lies deeper than the running function is stale. */
  private readonly ownSlots: Slot[][] = [[]];
  private readonly fiberSlots: Slot[][] = [[]];
  /** In a worker, the thread that it has. `saved` stands until a former fiber goes on. */
  job: { saved: Continuation | undefined } | undefined = undefined;

  constructor(private readonly vm: Vm) {}

  /** Of the running thread. */
  get identity(): number {
    return memberOf(this.vm)?.identity ?? MAIN_IDENTITY;
  }

  private get fibers(): Fibers | undefined {
    return memberOf(this.vm)?.fibers;
  }

  private get slots(): Slot[][] {
    return this.vm.isSuspendable ? this.fiberSlots : this.ownSlots;
  }

  /** For the running function. */
  note(slots: Slot[]): void {
    this.slots[this.vm.stack.depth] = slots;
  }

  noteResumed(innermost: Frame): void {
    if (this.job) this.job.saved = undefined;
    for (let frame: Frame | undefined = innermost; frame; frame = frame.caller) this.slots[frame.depth] = frame.slots;
  }

  get threads(): NamedThread[] {
    const { identity, job } = this;
    if (!isMainThread) {
      const given = job && whereAble(getName);
      return job ? [this.named(identity, given === DEFAULT_NAME ? undefined : given)] : [];
    }
    const fibers = (this.fibers?.live ?? []).map((fiber) => this.named(fiber.identity));
    return [{ identity: MAIN_IDENTITY, name: 'Main' }, ...fibers.sort((a, b) => a.identity - b.identity)];
  }

  /** The outermost first. A thread that has gone has none. */
  callsOf(identity: number, most = Infinity): Activation[] {
    const { fibers } = this;
    const { stack } = this.vm;
    const saved =
      identity === this.identity
        ? this.job?.saved
        : fibers?.live.find((fiber) => fiber.identity === identity)?.continuation;
    if (saved) return savedCalls(saved);
    if (identity === this.identity) return liveCalls(stack, Math.min(stack.depth, most), this.slots);
    const main = identity === MAIN_IDENTITY ? fibers?.mainCalls : undefined;
    return main ? liveCalls(main, main.positions.length - 1, this.ownSlots) : [];
  }

  /** Without a name of its own, it goes by its function's. */
  private named(identity: number, given?: string): NamedThread {
    const name = given ?? this.callsOf(identity, 1).map(nameOf).at(0);
    return { identity, name: name === undefined ? `Thread ${identity}` : `${name} (thread ${identity})` };
  }
}

function liveCalls(
  { routines, positions }: NonNullable<Fibers['mainCalls']>,
  depth: number,
  slots: Slot[][],
): Activation[] {
  return routines
    .slice(0, depth + 1)
    .flatMap((routine, at) => (routine && at > 0 ? [{ routine, position: positions[at], slots: slots[at] }] : []));
}
