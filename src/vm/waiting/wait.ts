// Running code that has to wait for a promise leaves the native stack, and goes on when the promise has settled.
//
// A Wait is thrown. Blade functions save their frames in it, as for any Suspension. A native function that it passes
// says how to go on, through `passNative`; one that does not is lost, and its call raises. All of it comes to one
// function, which rebuilds the stack from the outside in.

import { Op } from '../../compiler/instructions';
import { Fault, type Halt } from '../errors';
import type { Routine, Slot } from '../routine';
import type { CallStack } from '../stack';
import { Suspension } from '../suspension';
import type { Instance } from '../values/class';
import type { Value } from '../values/value';
import type { Vm } from '../vm';

/** Does what was left undone, and gives or throws what that comes to. It may have to wait again. */
export type Rest = () => Value;

const CALLS: readonly number[] = [Op.Call, Op.Invoke, Op.InvokeParent];

function refuse(): never {
  const hint = 'call the async function beforehand, and use its result here';
  throw new Fault('TypeError', 'this built-in cannot wait for a promise in a function that it calls', hint);
}

export class Wait extends Suspension {
  /** The last thing passed was a call from native code, which has not yet said how to go on. */
  private isInNative = false;
  /** The innermost of `frames` is at an instruction, such as `+`, that calls once: it runs again, and is given `rest`. */
  private repeats = false;
  private readonly listeners: (() => void)[] = [];

  constructor(
    private readonly vm: Vm,
    /** It never rejects: `rest` throws instead. */
    public promise: Promise<unknown>,
    private rest: Rest,
  ) {
    super(true);
  }

  override save(stack: CallStack, depth: number, routine: Routine, registers: readonly Slot[], made?: Instance): void {
    const isCall = CALLS.includes(routine.chunk.code[stack.positionOf(stack.positions[depth])]);
    // Translated code calls an operator's method directly.
    if (!isCall && this.frames.length > 0) this.leaveCallback();
    if (this.isInNative) {
      if (isCall) this.abandon();
      this.repeats = !isCall;
      this.isInNative = false;
    }
    super.save(stack, depth, routine, registers, isCall ? made : undefined);
  }

  /** For the place where native code calls. */
  leaveCallback(): void {
    if (this.isInNative) this.abandon();
    this.fold();
    const { vm, rest } = this;
    this.rest = () => vm.callbacks?.resume(rest);
    this.isInNative = true;
  }

  /** For a native function that can go on, given the rest of the call that it was making. */
  passNative(goOn: (call: Rest) => Value): void {
    this.fold();
    const { rest } = this;
    this.rest = () => goOn(rest);
    this.isInNative = false;
  }

  /** The listener is called before anything goes on, and also if nothing does. */
  whenOver(listener: () => void): void {
    this.listeners.push(listener);
  }

  /** For a run that is stopped before it could begin to wait. */
  end(): void {
    for (const listener of this.listeners.splice(0)) listener();
  }

  /** With a reason to stop, nothing goes on. */
  resume(stop: Halt | undefined): Value {
    this.end();
    if (stop !== undefined) throw stop;
    this.fold();
    return this.rest();
  }

  private abandon(): void {
    this.promise = Promise.resolve();
    this.rest = refuse;
  }

  /** Makes the frames saved so far a part of `rest`. */
  private fold(): void {
    const { vm, frames, repeats, rest, constructed } = this;
    const finishFrames: Rest = () => {
      if (frames.length === 0) return rest();
      if (repeats) vm.callbacks?.answerNext(rest);
      return vm.resume(frames, repeats ? undefined : rest);
    };
    this.rest = () => {
      const { depth } = vm.stack;
      const result = finishFrames();
      vm.stack.depth = depth;
      return constructed ?? result;
    };
    this.frames = [];
    this.repeats = false;
    this.constructed = undefined;
  }
}

/** For the `catch` of a native function that can go on after a wait. Gives the error, to be thrown again. */
export function resumable(error: unknown, goOn: (call: Rest) => Value): unknown {
  if (error instanceof Wait) error.passNative(goOn);
  return error;
}
