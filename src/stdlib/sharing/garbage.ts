// A full collection on demand, which clears WeakRefs although the script never returns to the event loop.

import { setFlagsFromString } from 'node:v8';
import { createContext, Script, type Context } from 'node:vm';

let collector: { readonly collect: () => void; readonly context: Context } | undefined;

/** A context gets `gc` if the flag is set when it is made. The flag is the whole process's, so another thread may clear it. */
function exposeCollector(): NonNullable<typeof collector> {
  const wasExposed = 'gc' in globalThis;
  for (;;) {
    setFlagsFromString('--expose-gc');
    const context = createContext({}, { microtaskMode: 'afterEvaluate' });
    if (!wasExposed) setFlagsFromString('--no-expose-gc');
    const collect = new Script('globalThis.gc').runInContext(context) as (() => void) | undefined;
    if (collect) return { collect, context };
  }
}

export function collectGarbage(): void {
  collector ??= exposeCollector();
  // A WeakRef keeps its target until a microtask checkpoint. A context with a queue of its own has one after each run.
  new Script('').runInContext(collector.context);
  collector.collect();
}
