// The built-in exception classes, raising, and turning whatever was thrown into an exception.

import type { Place } from '../lexer/source';
import { any } from './declare/params';
import { ClassSpec } from './declare/specs';
import { ERROR_CLASSES, Fault, Halt, type Hint } from './errors';
import { stackOverflow, tooLong } from './limits';
import { toText } from './operators';
import { edit, type Instance } from './values/class';
import { admit } from './values/text';
import type { Value } from './values/value';
import type { Vm } from './vm';

export const Exception = new ClassSpec(['', 'Exception'], {
  doc: 'The class of everything that can be raised. `raise` sets the fields `type` and `stacktrace`.',
  fields: { message: null, stacktrace: null },
});

Exception.defineConstructor({
  doc: 'Makes an exception with the message.',
  params: [any('message')],
  example: ["Exception('no room').message", 'no room'],
  run: (self, message) => {
    edit(self).$message = message ?? null;
  },
});

const PURPOSES: Readonly<Record<(typeof ERROR_CLASSES)[number], string>> = {
  TypeError: 'a value has the wrong type',
  ValueError: 'a value has the right type but cannot be used',
  NumericError: 'an operator does not fit its operands',
  ArgumentError: 'a call has the wrong arguments, or a dictionary lacks an index',
  NotImplementedError: 'something has not been implemented',
  RangeError: 'an index or a size is out of range',
  AccessError: 'a member is private, or the host does not allow something',
  PropertyError: 'a dictionary, module, class or built-in type lacks a member',
  UndefinedError: 'a name or the member of an instance is undefined',
};

export const exceptionClasses: ReadonlyMap<string, ClassSpec> = new Map([
  ['Exception', Exception],
  ...ERROR_CLASSES.map((name): [string, ClassSpec] => {
    return [name, new ClassSpec(['', name], { doc: `An exception for when ${PURPOSES[name]}.`, parent: Exception })];
  }),
]);

/** An exception on its way to a `catch`. */
export class Raised {
  constructor(
    readonly exception: Instance,
    readonly locate: () => Place | undefined,
    readonly isAssertion = false,
    readonly hint?: Hint,
  ) {}
}

function stamp(vm: Vm, exception: Instance): Instance {
  edit(exception).$type = exception.class.name;
  edit(exception).$stacktrace = vm.stack.trace();
  return exception;
}

/** What a `raise` of the value throws. */
export function raise(vm: Vm, value: Value): Raised | Fault {
  if (Exception.has(value)) return new Raised(stamp(vm, value), vm.stack.locate());
  return new Fault('TypeError', 'instance of Exception expected', "write raise Exception('message')");
}

export function failedAssertion(vm: Vm, message: Value): Fault {
  return new Fault('Assertion', message === null ? '' : toText(vm, message));
}

/** V8 reports its own limits as RangeErrors. Any other JavaScript error is our fault, but still must not end the host. */
function faultOfEngine(error: unknown): Fault {
  const message =
    typeof error === 'object' && error !== null && 'message' in error ? String(error.message) : String(error);
  if (/call stack|too much recursion/.test(message)) return stackOverflow();
  if (/string length|string longer/.test(message)) return tooLong('string');
  if (message.includes('Invalid array length')) return tooLong('list');
  if (message.includes('maximum size exceeded')) return tooLong('dictionary');
  if (message.includes('allocation failed')) return new Fault('Exception', 'out of memory');
  return new Fault('Exception', admit(`internal error: ${message}`), 'this is a bug in blade-ts; please report it');
}

/** Must run before anything else changes the call stack, which still shows where the error was thrown. */
export function toRaised(vm: Vm, error: unknown): Raised {
  if (error instanceof Raised) return error;
  if (error instanceof Halt) throw error;
  const { type, message, hint } = error instanceof Fault ? error : faultOfEngine(error);
  const exception = vm.builtins.blankInstance(exceptionClasses.get(type) ?? Exception);
  edit(exception).$message = message;
  return new Raised(stamp(vm, exception), vm.stack.locate(), type === 'Assertion', hint);
}

/** What a `catch` at the depth receives. */
export function caught(vm: Vm, error: unknown, depth: number): Instance {
  vm.stack.depth = Math.max(vm.stack.depth, depth);
  const { exception } = toRaised(vm, error);
  vm.stack.depth = depth;
  return exception;
}
