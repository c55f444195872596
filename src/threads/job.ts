// What a worker is handed: a function to call, or a fiber to go on with. It crosses as any list does.

import type { Item } from '../sharing/codec';
import type { Words } from '../sharing/words';
import { sleep } from '../system/waiting';
import type { Builtins } from '../vm/builtins';
import { resume } from '../vm/interpreter';
import { isCursor, restoreCursor, saveCursor, type SavedCursor } from '../vm/iteration';
import type { Routine, Slot } from '../vm/routine';
import type { Continuation, SavedFrame } from '../vm/suspension';
import type { Instance } from '../vm/values/class';
import type { List } from '../vm/values/list';
import type { BladeFunction, Value } from '../vm/values/value';
import type { Vm } from '../vm/vm';
import type { Standing } from './standing';

type PackedFrame = [Routine, at: number, Instance | undefined, registers: Item[], cursors: [number, SavedCursor][]];

type PackedContinuation = [PackedFrame[], hasReturned: boolean, callback: [progress: List, PackedContinuation] | null];

type Call = [isCall: true, delegate: BladeFunction, args: Value[]];
type Resumption = [isCall: false, PackedContinuation, wakesAt: number, standing: Standing | undefined];
export type Work = Call | Resumption;

/** Times are by `Date.now()`. */
export type Job = [work: Work, era: number, deadline: number, record: Words, builtins: Builtins];

function packFrame({ routine, at, constructed, registers: slots }: SavedFrame): PackedFrame {
  const registers = slots.slice(0, routine.chunk.registerCount);
  const cursors = registers.flatMap((slot, index): PackedFrame[4] =>
    isCursor(slot) ? [[index, saveCursor(slot)]] : [],
  );
  return [routine, at, constructed, registers.map((slot) => (isCursor(slot) ? null : slot)), cursors];
}

function unpackFrame(vm: Vm, [routine, at, constructed, values, cursors]: PackedFrame): SavedFrame {
  const registers = values.slice() as Slot[];
  for (const [index, saved] of cursors) registers[index] = restoreCursor(vm, saved);
  return { routine, at, constructed, registers };
}

function pack({ frames, hasReturned, callback }: Continuation): PackedContinuation {
  return [frames.map(packFrame), hasReturned, callback ? [callback.progress, pack(callback.continuation)] : null];
}

function unpack(vm: Vm, [frames, hasReturned, callback]: PackedContinuation): Continuation {
  return {
    frames: frames.map((frame) => unpackFrame(vm, frame)),
    hasReturned,
    callback: callback ? { progress: callback[0], continuation: unpack(vm, callback[1]) } : undefined,
  };
}

export function resumptionOf(continuation: Continuation, sleepMs: number, standing?: Standing): Work {
  return [false, pack(continuation), sleepMs > 0 ? Date.now() + sleepMs + 1 : 0, standing];
}

export const standingOf = (work: Work): Standing | undefined => (work[0] ? undefined : work[3]);

/** Gives what runs it. A loop over a dictionary finds its place now, before any thread goes on to change that. */
export function prepare(vm: Vm, work: Work): () => void {
  if (work[0]) {
    vm.inspector?.beginThread();
    return () => void vm.call(work[1], ...work[2]);
  }
  const [continuation, wakesAt] = [unpack(vm, work[1]), work[2]];
  vm.inspector?.beginThread(continuation);
  return () => {
    if (wakesAt > 0) sleep(vm, (wakesAt - Date.now()) / 1000);
    resume(vm, continuation);
  };
}
