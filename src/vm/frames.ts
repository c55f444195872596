// The interpreter's frames, and the passing of an instruction's arguments into a call.
// `countAt` is the position of the instruction's count, which its argument slots follow.

import { firstParam } from '../compiler/bytecode';
import type { Routine, Slot } from './routine';
import type { Instance } from './values/class';
import type { BladeMethod, Closure, Method, NativeFunction } from './values/function';
import type { Value } from './values/value';

export class Frame {
  /** Where it goes on after a call or a caught error. */
  pc = 0;
  /** Where the pending call's value goes. */
  resultSlot = 0;
  /** The value of the pending call, if that is a constructor's. */
  constructed: Instance | undefined = undefined;
  /** The position of the loop that translated code is running for it. The catches inside are that code's own. */
  translatedLoop: number | undefined = undefined;
  /** It was saved in the midst of its loops, and has yet to enter their translations. */
  isResumed = false;
  /** In the first frame of a run of the interpreter, the one now running. */
  innermost: Frame = this;

  constructor(
    readonly caller: Frame | undefined,
    readonly routine: Routine,
    readonly slots: Slot[],
    readonly depth: number,
  ) {}
}

export function argumentsAt<T>(slots: readonly T[], code: Int32Array, countAt: number): T[] {
  const count = code[countAt];
  const args: T[] = [];
  for (let index = 1; index <= count; index++) args.push(slots[code[countAt + index]]);
  return args;
}

/** As `Routine.frameFor`, without an array of the arguments. */
export function enter(
  callee: Closure | BladeMethod,
  self: Value,
  slots: Value[],
  code: Int32Array,
  countAt: number,
): Slot[] {
  const { routine, cells } = callee;
  const { chunk } = routine;
  if (chunk.variadic) return routine.frameFor(self, argumentsAt(slots, code, countAt), cells);
  const frame = routine.blankFrame.slice();
  const first = firstParam(chunk);
  const count = Math.min(code[countAt], chunk.paramCount);
  if (first > 0) frame[0] = self;
  for (let index = 0; index < count; index++) frame[first + index] = slots[code[countAt + 1 + index]];
  for (let index = 0; index < cells.length; index++) frame[first + chunk.paramCount + index] = cells[index];
  return frame;
}

export function callNative(
  callee: Closure | NativeFunction,
  depth: number,
  slots: Value[],
  code: Int32Array,
  countAt: number,
): Value {
  const count = code[countAt];
  if (count === 1) return callee.run?.(depth, 1, slots[code[countAt + 1]]);
  return callee.run?.(depth, count, ...argumentsAt(slots, code, countAt));
}

export function callNativeMethod(
  { run }: Method,
  self: Value,
  depth: number,
  slots: Value[],
  code: Int32Array,
  countAt: number,
): Value {
  const count = code[countAt];
  if (count === 0) return run?.(self, depth, 0);
  if (count === 1) return run?.(self, depth, 1, slots[code[countAt + 1]]);
  if (count === 2) return run?.(self, depth, 2, slots[code[countAt + 1]], slots[code[countAt + 2]]);
  return run?.(self, depth, count, ...argumentsAt(slots, code, countAt));
}
