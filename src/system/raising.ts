import type { ClassSpec } from '../vm/declare/specs';
import type { Hint } from '../vm/errors';
import { raise, Raised } from '../vm/exceptions';
import { admit } from '../vm/values/text';
import type { Vm } from '../vm/vm';

/** What to throw for an exception of a module's own class. A Fault can only be of a built-in one. */
export function exceptionOf(vm: Vm, type: ClassSpec, message: string, hint?: Hint): unknown {
  const raised = raise(vm, vm.construct(type, admit(message)));
  return raised instanceof Raised ? new Raised(raised.exception, raised.locate, false, hint) : raised;
}
