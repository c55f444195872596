// Node gives the main thread under a megabyte of the several that the system has set aside for its stack.
// V8 has no flag to change that once it runs, so we call its SetStackLimit. Where that fails, deep calls are interpreted.

import { bind, koffi, libc, type Pointer } from './koffi';

const RLIMIT_STACK = 3;
const WANTED_SIZE = 8n << 20n;
/** For native code that runs beyond V8's limit. */
const MARGIN = 1n << 20n;

/** Only for the main thread of a process that is ours. */
export function growMainStack(): boolean {
  try {
    const limits = new BigUint64Array(2);
    bind<(resource: number, limits: BigUint64Array) => number>(libc(), 'int getrlimit(int, void *)')(
      RLIMIT_STACK,
      limits,
    );
    if (limits[0] < WANTED_SIZE) return false;
    const top = koffi().decode(libc().symbol('__libc_stack_end'), 'void *') as Pointer;
    const isolate = bind<() => Pointer>(libc(), 'void *_ZN2v87Isolate10GetCurrentEv()')();
    const setLimit = bind<(isolate: Pointer, limit: Pointer) => void>(
      libc(),
      'void _ZN2v87Isolate13SetStackLimitEm(void *, uintptr_t)',
    );
    setLimit(isolate, top - WANTED_SIZE + MARGIN);
    return true;
  } catch {
    return false;
  }
}
