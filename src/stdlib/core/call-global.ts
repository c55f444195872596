import { FunctionSpec } from '../../vm/declare/specs';
import type { Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';

/** Calls a built-in function, whatever the program has since put under its name. */
export function callGlobal(vm: Vm, name: string, ...args: Value[]): Value {
  const spec = vm.library.globals.members.get(name);
  return vm.apply(spec instanceof FunctionSpec ? vm.builtins.functionOf(spec) : undefined, args);
}
