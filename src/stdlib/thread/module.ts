import { ModuleSpec } from '../../vm/declare/specs';

export const threadModule = new ModuleSpec('thread', {
  doc:
    'Threads that run in parallel and share the variables of the program. ' +
    '[Threads and processes](../threads.md) says when one sees what another writes, and what that costs.',
  needs: ['threads'],
  contact: 'none',
  startsThreads: true,
  isRestartable: true,
  admitsText: true,
});
