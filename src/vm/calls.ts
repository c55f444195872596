// Calling a value or a method from JavaScript: the slow path of every call, and the way in for callbacks.

import { checkNoArguments, newInstance } from './classes';
import { Fault } from './errors';
import { Suspension } from './suspension';
import { BladeClass } from './values/class';
import { BoundMethod, Closure, NativeFunction, NativeMethod, type Method } from './values/function';
import { Module } from './values/module';
import { typeName, type BladeFunction, type Value } from './values/value';
import type { Vm } from './vm';

export type Callable = BladeFunction | BladeClass;

/** What calling the value calls. */
export function toCallable(callee: Value): Callable {
  if (callee instanceof Closure || callee instanceof NativeFunction) return callee;
  if (callee instanceof BoundMethod || callee instanceof BladeClass) return callee;
  if (!(callee instanceof Module)) throw new Fault('TypeError', `object of type ${typeName(callee)} is not callable`);
  const member = callee.namespace.get(callee.name);
  if (member !== undefined && member !== callee) return toCallable(member);
  throw new Fault('UndefinedError', `module ${callee.name} does not export a default function`);
}

/** A built-in used as a callback gets only as many arguments as it takes. */
function trimmed({ spec }: NativeFunction | NativeMethod, args: readonly Value[]): readonly Value[] {
  return spec.variadic || args.length <= spec.params.length ? args : args.slice(0, spec.params.length);
}

export function forCallback(callee: Value, args: readonly Value[]): readonly Value[] {
  const target = callee instanceof BoundMethod ? callee.method : callee;
  return target instanceof NativeFunction || target instanceof NativeMethod ? trimmed(target, args) : args;
}

export function apply(vm: Vm, value: Value, args: readonly Value[]): Value {
  const callee = toCallable(value);
  if (callee instanceof BoundMethod) return applyMethod(vm, callee.method, callee.receiver, args);
  if (callee instanceof BladeClass) return construct(vm, callee, args);
  const { depth } = vm.stack;
  const result =
    callee instanceof Closure && !vm.tiers.runsNatively(callee, depth)
      ? vm.interpret(callee.routine, callee.routine.frameFor(undefined, args, callee.cells))
      : callee.run?.(depth, args.length, ...args);
  vm.stack.depth = depth;
  return result;
}

export function applyMethod(vm: Vm, method: Method, self: Value, args: readonly Value[]): Value {
  if (!(method instanceof NativeMethod)) vm.needThread();
  const { depth } = vm.stack;
  const result =
    method instanceof NativeMethod || vm.tiers.runsNatively(method, depth)
      ? method.run?.(self, depth, args.length, ...args)
      : vm.interpret(method.routine, method.routine.frameFor(self, args, method.cells));
  vm.stack.depth = depth;
  return result;
}

function construct(vm: Vm, of: BladeClass, args: readonly Value[]): Value {
  const instance = newInstance(of);
  try {
    if (of.initializer === undefined) checkNoArguments(of, args.length);
    else applyMethod(vm, of.initializer, instance, args);
  } catch (error) {
    if (error instanceof Suspension) error.passConstructor(instance);
    throw error;
  }
  return instance;
}
