// What a worker is handed: a function to call, or a fiber to go on with. It crosses as any list does.

import type { Item } from '../../sharing/codec';
import type { Words } from '../../sharing/words';
import { sleep } from '../../system/waiting';
import type { Builtins } from '../../vm/builtins';
import { resume } from '../../vm/interpreter';
import { isCursor, restoreCursor, saveCursor, type SavedCursor } from '../../vm/iteration';
import type { Routine, Slot } from '../../vm/routine';
import type { Continuation } from '../../vm/suspension';
import type { Instance } from '../../vm/values/class';
import type { BladeFunction, Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';

type PackedFrame = [Routine, at: number, Instance | undefined, registers: Item[], cursors: [number, SavedCursor][]];

type Call = [isCall: true, delegate: BladeFunction, args: Value[]];
/** Times are by `Date.now()`. */
type Resumption = [isCall: false, frames: PackedFrame[], hasReturned: boolean, wakesAt: number];
export type Work = Call | Resumption;

export type Job = [work: Work, era: number, deadline: number, record: Words, builtins: Builtins];

export function resumptionOf({ frames, hasReturned }: Continuation, sleepMs: number): Work {
  const packed = frames.map(({ routine, at, constructed, registers: slots }): PackedFrame => {
    const registers = slots.slice(0, routine.chunk.registerCount);
    const cursors = registers.flatMap((slot, index): PackedFrame[4] =>
      isCursor(slot) ? [[index, saveCursor(slot)]] : [],
    );
    return [routine, at, constructed, registers.map((slot) => (isCursor(slot) ? null : slot)), cursors];
  });
  return [false, packed, hasReturned, Date.now() + sleepMs];
}

export function perform(vm: Vm, work: Work): void {
  if (work[0]) return void vm.call(work[1], ...work[2]);
  const [, packed, hasReturned, wakesAt] = work;
  const frames = packed.map(([routine, at, constructed, values, cursors]) => {
    const registers = values.slice() as Slot[];
    for (const [index, saved] of cursors) registers[index] = restoreCursor(vm, saved);
    return { routine, at, constructed, registers };
  });
  if (hasReturned) sleep(vm, (wakesAt - Date.now()) / 1000);
  resume(vm, { frames, hasReturned });
}
