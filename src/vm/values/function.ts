// Functions and methods, and the one way in which JavaScript code enters them.
//
// An entry takes the caller's depth, the number of arguments, and then the arguments. The count is explicit because
// `undefined` is a value (empty) and a missing argument is nil. The depth travels as a parameter so that nothing has
// to be undone when a call returns or throws.

import type { FunctionSpec } from '../declare/specs';
import type { Routine } from '../routine';
import type { Value } from './value';
import { SOLE_KEY, type Watcher } from './watcher';

/** Always called as `callee.run(...)`: a closure finds its cells through `this`. */
export type Entry = (depth: number, count: number, ...args: Value[]) => Value;
export type MethodEntry = (self: Value, depth: number, count: number, ...args: Value[]) => Value;

/** The home of a variable that a closure has captured. */
export class Cell {
  declare watcher?: Watcher;

  constructor(public value: Value) {}

  assign(value: Value): void {
    this.watcher?.willSet(SOLE_KEY);
    this.value = value;
  }
}

export class Closure {
  /** Absent until the routine has been translated. */
  run: Entry | undefined;

  constructor(
    readonly routine: Routine,
    readonly cells: readonly Cell[],
  ) {
    this.run = routine.entry;
  }
}

export class NativeFunction {
  constructor(
    readonly spec: FunctionSpec,
    readonly run: Entry,
  ) {}
}

/** Not a value by itself: reading a method gives a BoundMethod. */
export class BladeMethod {
  /** Absent until the routine has been translated. */
  run: MethodEntry | undefined = undefined;

  constructor(
    readonly routine: Routine,
    readonly cells: readonly Cell[],
  ) {}
}

export class NativeMethod {
  constructor(
    readonly spec: FunctionSpec,
    readonly run: MethodEntry,
  ) {}
}

export type Method = BladeMethod | NativeMethod;

export class BoundMethod {
  run: Entry | undefined;

  constructor(
    readonly receiver: Value,
    readonly method: Method,
  ) {
    this.run = method.run === undefined ? undefined : runBound;
  }
}

export function runBound(this: BoundMethod, depth: number, count: number, ...args: Value[]): Value {
  return this.method.run?.(this.receiver, depth, count, ...args);
}

export interface Signature {
  readonly name: string;
  /** A variadic function's `...` counts as one. */
  readonly arity: number;
  readonly variadic: boolean;
  readonly isNative: boolean;
}

export function signatureOf(callee: Closure | NativeFunction | BoundMethod | Method): Signature {
  if (callee instanceof BoundMethod) return signatureOf(callee.method);
  if ('routine' in callee) {
    const { name, paramCount, variadic } = callee.routine.chunk;
    return { name, arity: paramCount, variadic, isNative: false };
  }
  const { name, params, variadic } = callee.spec;
  return { name, arity: params.length, variadic, isNative: true };
}
