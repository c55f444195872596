// The slow paths of variables: the errors.

import { emptyAssignment, Fault } from './errors';
import { didYouMean } from './suggest';
import type { Variable } from './values/module';
import type { Value } from './values/value';
import type { Vm } from './vm';

const FOREIGN_NAMES: ReadonlyMap<string, string> = new Map([
  ['null', 'nil'],
  ['None', 'nil'],
  ['True', 'true'],
  ['False', 'false'],
  ['this', 'self'],
  ['super', 'parent'],
]);

function hintFor(vm: Vm, { name, namespace }: Variable): () => string | undefined {
  const locals = vm.stack.routine?.chunk.localNames ?? [];
  return () => {
    if (vm.library.moduleNames.includes(name)) return `did you forget 'import ${name}'?`;
    if (FOREIGN_NAMES.has(name)) return `did you mean ${FOREIGN_NAMES.get(name) ?? ''}?`;
    return didYouMean(name, [...locals, ...namespace.names, ...vm.builtins.globalNames]);
  };
}

export function getGlobal(vm: Vm, variable: Variable): Value {
  if (variable.value !== undefined) return variable.value;
  throw new Fault('UndefinedError', `'${variable.name}' is undefined in this scope`, hintFor(vm, variable));
}

export function assignable(_vm: Vm, value: Value): Value {
  if (value === undefined) throw emptyAssignment();
  return value;
}

export function setGlobal(vm: Vm, variable: Variable, value: Value): void {
  if (!variable.declared) {
    const similar = hintFor(vm, variable);
    const hint = (): string => similar() ?? "declare it with 'var'";
    throw new Fault('UndefinedError', `${variable.name} is undefined in this scope`, hint);
  }
  variable.assign(assignable(vm, value));
}

export function defineGlobal(vm: Vm, variable: Variable, value: Value): void {
  variable.define(assignable(vm, value));
}
