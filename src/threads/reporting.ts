import { diagnoseAnything, formatDiagnostic } from '../vm/diagnostic';
import type { Vm } from '../vm/vm';

export function reportDeath({ host }: Vm): void {
  host.stderr.write('A thread has died, most likely for lack of memory. What it last wrote may be lost.\n');
}

/** For an error that a thread has not caught. The call stack must still show where it was thrown. */
export function reportError(vm: Vm, error: unknown): void {
  const report = formatDiagnostic(diagnoseAnything(vm, error));
  vm.stack.depth = 0;
  vm.host.stderr.write(report);
}
