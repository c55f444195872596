import { ModuleSpec } from '../../vm/declare/specs';

export const threadModule = new ModuleSpec('thread', {
  doc:
    'Threads that run in parallel and share the variables of the program. ' +
    'What one writes, the others see at the next synchronisation point: see [Threads and processes](../threads.md).',
  needs: ['threads'],
  contact: 'none',
  startsThreads: true,
  isRestartable: true,
  admitsText: true,
});
