// What a debugger hears of a VM. That VM must only interpret: translated code keeps its variables where nobody can see them.

import type { Frame } from './frames';
import type { Routine, Slot } from './routine';
import type { Continuation } from './suspension';

export interface Inspector {
  /** The running function is about to run the statement that starts at the offset. */
  reach(routine: Routine, slots: Slot[], start: number): void;
  /** A call that the running function made has returned. */
  land(): void;
  /** Suspended code goes on, in these new frames. */
  resume(innermost: Frame): void;
  /** The call stack still shows where it was thrown. It may be a Halt, and is told again beyond each native function. */
  fail(error: unknown, isUncaught: boolean): void;
  /** A worker takes a thread on. One that was a fiber may sleep before it resumes. */
  beginThread(saved?: Continuation): void;
  endThread(): void;
}
