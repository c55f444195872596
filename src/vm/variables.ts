// The slow paths of variables: the errors.

import { emptyAssignment, Fault } from './errors';
import { lateHint } from './hints/late';
import type { Use } from './hints/running';
import type { Variable } from './values/module';
import type { Value } from './values/value';
import type { Vm } from './vm';

function useOf({ stack }: Vm, variable: Variable): Use {
  return { variable, routine: stack.routine, locate: stack.locate() };
}

export function getGlobal(vm: Vm, variable: Variable): Value {
  if (variable.value !== undefined) return variable.value;
  const hint = lateHint('hintForRead', vm, useOf(vm, variable));
  throw new Fault('UndefinedError', `'${variable.name}' is undefined in this scope`, hint);
}

export function assignable(_vm: Vm, value: Value): Value {
  if (value === undefined) throw emptyAssignment();
  return value;
}

export function setGlobal(vm: Vm, variable: Variable, value: Value): void {
  if (!variable.declared) {
    const hint = lateHint('hintForWrite', useOf(vm, variable));
    throw new Fault('UndefinedError', `${variable.name} is undefined in this scope`, hint);
  }
  variable.assign(assignable(vm, value));
}

export function defineGlobal(vm: Vm, variable: Variable, value: Value): void {
  variable.define(assignable(vm, value));
}
