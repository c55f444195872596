import { bind, lazy, libc } from './koffi';

/** The usual one, for where the C library cannot be asked. */
const ASSUMED_LIMIT = 1024;

/** How many descriptors the process may have open. */
export const descriptorLimit = lazy((): number => {
  try {
    return bind<() => number>(libc(), 'int getdtablesize()')();
  } catch {
    return ASSUMED_LIMIT;
  }
});
