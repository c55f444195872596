import { diagnose, formatDiagnostic } from '../../vm/diagnostic';
import type { Vm } from '../../vm/vm';

/** For an error that a thread has not caught. The call stack must still show where it was thrown. */
export function reportError(vm: Vm, error: unknown): void {
  let report: string;
  try {
    report = formatDiagnostic(diagnose(vm, error));
  } catch (unprintable) {
    report = formatDiagnostic(diagnose(vm, unprintable));
  }
  vm.stack.depth = 0;
  vm.host.stderr.write(report);
}
