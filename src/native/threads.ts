// The system's view of the calling thread.

import { bind, lazy, libc, type Pointer } from './koffi';

const NAME_BUFFER_BYTES = 64;
const isMac = process.platform === 'darwin';

const self = lazy(() => bind<() => Pointer>(libc(), 'void *pthread_self()'));
const getName = lazy(() =>
  bind<(thread: Pointer, name: Uint8Array, size: number) => number>(
    libc(),
    'int pthread_getname_np(void *, void *, size_t)',
  ),
);
const setName = lazy(() =>
  bind<(...args: (Pointer | Uint8Array)[]) => number>(
    libc(),
    `int pthread_setname_np(${isMac ? '' : 'void *, '}void *)`,
  ),
);
const getTid = lazy(() => bind<() => number>(libc(), 'int gettid()'));
const getMacId = lazy(() =>
  bind<(thread: null, id: BigUint64Array) => number>(libc(), 'int pthread_threadid_np(void *, void *)'),
);
const schedYield = lazy(() => bind<() => number>(libc(), 'int sched_yield()'));
const chdir = lazy(() => bind<(path: Uint8Array) => number>(libc(), 'int chdir(void *)'));

const terminated = (text: Uint8Array): Uint8Array => Buffer.concat([text, Buffer.alloc(1)]);

export function threadId(): number {
  if (!isMac) return getTid()();
  const id = new BigUint64Array(1);
  getMacId()(null, id);
  return Number(id[0]);
}

export function threadName(): Uint8Array {
  const name = new Uint8Array(NAME_BUFFER_BYTES);
  getName()(self()(), name, name.length);
  return name.subarray(0, name.indexOf(0));
}

export function setThreadName(name: Uint8Array): boolean {
  return setName()(...(isMac ? [] : [self()()]), terminated(name)) === 0;
}

export function yieldProcessor(): boolean {
  return schedYield()() === 0;
}

export function changeFolder(path: Uint8Array): boolean {
  return chdir()(terminated(path)) === 0;
}

/** Ends the process without waiting for its other threads. Without koffi it returns, and Node waits. */
export function exitAtOnce(status: number): void {
  try {
    // Node's own restoring of the terminal, which it would do at a normal exit.
    bind<() => void>(libc(), 'void _ZN4node10ResetStdioEv()')();
    bind<(status: number) => void>(libc(), 'void _exit(int)')(status);
  } catch {
    return;
  }
}
