import type { ClassSpec } from './specs';
import type { Hint } from '../errors';
import { raise, Raised } from '../exceptions';
import { admit } from '../values/text';
import type { Vm } from '../vm';

/** What to throw for an exception of a module's own class. A Fault can only be of a built-in one. */
export function exceptionOf(vm: Vm, type: ClassSpec, message: string, hint?: Hint): unknown {
  const raised = raise(vm, vm.construct(type, admit(message)));
  return raised instanceof Raised ? new Raised(raised.exception, raised.locate, false, hint) : raised;
}
