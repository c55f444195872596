import { ModuleSpec } from '../../vm/declare/specs';

export const processModule = new ModuleSpec('process', {
  doc:
    'Functions that run in processes of their own. A child starts with a copy of the program, ' +
    'and only a `PagedValue` carries anything back: see [Threads and processes](../threads.md).',
  needs: ['process'],
  admitsText: true,
});
