import { errorText } from '../../native/sockets';
import { ClassSpec } from '../../vm/declare/specs';
import { Exception } from '../../vm/exceptions';
import { toText } from '../../vm/operators';
import type { Vm } from '../../vm/vm';
import { exceptionOf } from '../../vm/declare/raising';

export const SocketException = new ClassSpec(['socket', 'SocketException'], {
  doc: "What the system refuses is raised as this, in the system's own words.",
  parent: Exception,
});

SocketException.define('@to_string', {
  doc: 'Shows the message.',
  example: ["socket.SocketException('no route')", '<SocketException: no route>'],
  run: (self, vm) => `<SocketException: ${toText(vm, self.$message)}>`,
});

/** Something to throw. */
export function socketError(vm: Vm, message: string, hint?: string): unknown {
  return exceptionOf(vm, SocketException, message, hint);
}

export function illegalState(vm: Vm, why: string): unknown {
  return socketError(vm, 'socket is in an illegal state', why);
}

/** Passes on the result of a system call, unless that is the negative of an errno. */
export function checked(vm: Vm, result: number, hint?: string): number {
  if (result < 0) throw socketError(vm, errorText(-result), hint);
  return result;
}
