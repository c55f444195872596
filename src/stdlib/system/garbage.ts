// Finds out which objects the program can no longer reach, without returning to Node's event loop.
//
// While a script runs, finalizers never fire and a WeakRef keeps its target. What ends that is a microtask checkpoint,
// and a context with a microtask queue of its own has one after each evaluation.

import type v8 from 'node:v8';
import type nodeVm from 'node:vm';

let context: nodeVm.Context | undefined;

function contextWithCollector(): nodeVm.Context {
  const { setFlagsFromString } = require('node:v8') as typeof v8;
  const { createContext } = require('node:vm') as typeof nodeVm;
  // The flag stays on: it is one for the process, and another thread may be here too.
  setFlagsFromString('--expose-gc');
  return createContext({}, { microtaskMode: 'afterEvaluate' });
}

/** Afterwards, a WeakRef to an unreachable object is empty. Takes as long as a full collection does. */
export function collectGarbage(): void {
  const { runInContext } = require('node:vm') as typeof nodeVm;
  const collect = runInContext('gc', (context ??= contextWithCollector())) as () => void;
  collect();
}
