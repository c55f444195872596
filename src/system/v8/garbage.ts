// Finds out which objects the program can no longer reach, without returning to Node's event loop.
//
// While a script runs, finalizers never fire and a WeakRef keeps its target. What ends that is a microtask checkpoint,
// and a context with a microtask queue of its own has one after each evaluation.

import type nodeVm from 'node:vm';
import { setFlag } from './flags';

let context: nodeVm.Context | undefined;

function contextWithCollector(): nodeVm.Context {
  const { createContext, runInContext } = require('node:vm') as typeof nodeVm;
  // A context gets `gc` if the flag is set as it is made. Another thread may put the flag back at any moment.
  for (;;) {
    setFlag('--expose-gc', '--no-expose-gc');
    const made = createContext({}, { microtaskMode: 'afterEvaluate' });
    if (runInContext('typeof gc', made) === 'function') return made;
  }
}

/** Afterwards, a WeakRef to an unreachable object is empty. Takes as long as a full collection does. */
export function collectGarbage(): void {
  const { runInContext } = require('node:vm') as typeof nodeVm;
  const collect = runInContext('gc', (context ??= contextWithCollector())) as () => void;
  collect();
}
