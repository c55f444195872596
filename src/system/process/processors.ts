import { availableParallelism } from 'node:os';

/** Those that this process may run on. */
export const CPU_COUNT = availableParallelism();
