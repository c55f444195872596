// Declaring, extending and instantiating classes.

import { emptyAssignment, Fault } from './errors';
import { lateHint } from './hints/late';
import { countGrowth } from './limits';
import { BladeClass, edit, fieldKey, type Fields, type Instance } from './values/class';
import type { BladeMethod } from './values/function';
import { deepCopy } from './values/structure';
import type { BuiltinType, Value } from './values/value';
import type { Vm } from './vm';

export function newClass(_vm: Vm, name: string, parents: readonly Value[]): BladeClass {
  const [parent] = parents;
  if (parents.length === 0) return new BladeClass(name);
  if (parent instanceof BladeClass) return new BladeClass(name, parent).inherit();
  throw new Fault('TypeError', 'cannot inherit from non-class object');
}

export function defineField(_vm: Vm, owner: BladeClass, isStatic: boolean, name: string, value: Value): void {
  if (value === undefined) throw emptyAssignment();
  if (isStatic) edit(owner)[fieldKey(name)] = value;
  else owner.defineField(name, value);
}

export function defineMethod(vm: Vm, owner: BladeClass, isStatic: boolean, method: BladeMethod): void {
  const { name } = method.routine.chunk;
  vm.tiers.noteMethod(name);
  if (isStatic) owner.defineStaticMethod(name, method);
  else owner.defineMethod(name, method);
}

/** `namesType` tells the constant that stands for a built-in type from a variable that holds a string. */
export function extend(vm: Vm, target: Value, namesType: boolean, method: BladeMethod): void {
  const { name } = method.routine.chunk;
  if (namesType) return vm.builtins.extend(target as BuiltinType, name, method);
  if (!(target instanceof BladeClass)) throw new Fault('TypeError', 'cannot extend non-class object');
  target.extend(name, method);
  if (target.spec) vm.builtins.noteExtended(target);
}

export function newInstance(of: BladeClass): Instance {
  countGrowth();
  const instance = new of.Blank();
  if (of.defaults.size > 0) for (const [key, value] of of.defaults) (instance as Fields)[key] = deepCopy(value);
  return instance;
}

/** A class without a constructor takes no arguments. */
export function checkNoArguments(of: BladeClass, count: number): void {
  if (count === 0) return;
  const hint = lateHint('hintForConstructor', of);
  throw new Fault('TypeError', `${of.name} constructor expects 0 arguments, ${count} given`, hint);
}
