// Stopping running code so that it can go on later, here or in another thread. For promises, see waiting/.
//
// A Suspension is thrown, and each Blade function that it passes saves its registers and its place. The interpreter
// goes on from those. The innermost function repeats its instruction, so that must not have had any effect yet.
// Few native functions can be saved. While `vm.isSuspendable`, the others suspend just before they would call back.

import { decode } from '../compiler/instructions';
import { Halt } from './errors';
import { Frame } from './frames';
import type { Routine, Slot } from './routine';
import type { CallStack } from './stack';
import type { Instance } from './values/class';
import type { List } from './values/list';

export interface SavedFrame {
  readonly routine: Routine;
  readonly registers: readonly Slot[];
  /** The position of the instruction under way. */
  readonly at: number;
  /** What that instruction gives, if it calls a constructor. */
  readonly constructed: Instance | undefined;
}

/** All that is needed to go on. */
export interface Continuation {
  /** The innermost first. */
  readonly frames: readonly SavedFrame[];
  /** The innermost instruction is a call that counts as having given empty. */
  readonly hasReturned: boolean;
  /** The innermost instruction calls a native function, which was in the midst of this. */
  readonly callback?: InterruptedCallback | undefined;
}

export interface InterruptedCallback {
  /** The native function's own state. */
  readonly progress: List;
  /** Without frames if the callback had not begun. */
  readonly continuation: Continuation;
}

export class Suspension extends Halt implements Continuation {
  frames: SavedFrame[] = [];
  callback: InterruptedCallback | undefined = undefined;
  protected constructed: Instance | undefined = undefined;

  constructor(public hasReturned = false) {
    super('suspend');
  }

  /** For a function that is not just starting. `registers` may go on into its constants. */
  save(stack: CallStack, depth: number, routine: Routine, registers: readonly Slot[], constructed?: Instance): void {
    const at = stack.positionOf(stack.positions[depth]);
    this.frames.push({ routine, registers, at, constructed: this.constructed ?? constructed });
    this.constructed = undefined;
  }

  /** For a native function that knows how to go on. Its caller will call it again. */
  passCallback(progress: List): void {
    const { frames, hasReturned, callback } = this;
    this.callback = { progress, continuation: { frames, hasReturned, callback } };
    [this.frames, this.hasReturned] = [[], false];
  }

  /** For a class, between its constructor and its caller. */
  passConstructor(instance: Instance): void {
    this.constructed = instance;
  }
}

/** The first frame and the running one. They go above that many others. */
export function restoreFrames(
  stack: CallStack,
  { frames, hasReturned }: Continuation,
  below: number,
): [base: Frame, innermost: Frame] {
  const chain: Frame[] = [];
  for (let index = frames.length - 1; index >= 0; index--) {
    const { routine, registers, at, constructed } = frames[index];
    const { code, registerCount } = routine.chunk;
    const slots = routine.blankFrame.slice();
    for (let register = 0; register < registerCount; register++) slots[register] = registers[register];
    const frame = new Frame(chain.at(-1), routine, slots, below + chain.length + 1);
    chain.push(frame);
    frame.isResumed = true;
    stack.positions[frame.depth] = frame.pc = at;
    stack.routines[frame.depth] = routine;
    stack.beacon?.interprets(routine, frame.depth);
    if (index === 0 && !hasReturned) break;
    frame.pc = decode(code, at).next;
    frame.resultSlot = code[at + 1];
    frame.constructed = constructed;
    if (index === 0) slots[frame.resultSlot] = undefined;
  }
  return [chain[0], chain[chain.length - 1]];
}
