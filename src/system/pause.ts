import { blocking } from '../native/blocking';

const neverSignalled = new Int32Array(new SharedArrayBuffer(4));

/** Unlike a system call, this is interrupted by Ctrl-C and by a time limit. */
export function pause(milliseconds: number): void {
  blocking(() => Atomics.wait(neverSignalled, 0, 0, milliseconds));
}
