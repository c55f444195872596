// Has V8 cut running code off, at a time or on Ctrl-C. That skips every `finally`.

import type nodeVm from 'node:vm';
import { errorCode } from '../../system/errors';
import { Halt } from '../../vm/errors';

const HALTS: Readonly<Record<string, Halt['reason'] | undefined>> = {
  ERR_SCRIPT_EXECUTION_TIMEOUT: 'timeout',
  ERR_SCRIPT_EXECUTION_INTERRUPTED: 'interrupt',
};

/**
 * Outside a microtask V8 prepares a report for every `throw`, which makes raising ten times as slow. Cutting a
 * microtask off can corrupt a host's async hooks, so one is used only where Ctrl-C is ours, and with it the process.
 */
const TRAMPOLINE = 'if (asMicrotask) Promise.resolve().then(() => action()); else action()';

interface Trampoline {
  readonly script: nodeVm.Script;
  readonly context: { action?: () => void; asMicrotask?: boolean };
}

let trampoline: Trampoline | undefined;

function createTrampoline(): Trampoline {
  const { Script, createContext } = require('node:vm') as typeof nodeVm;
  return { script: new Script(TRAMPOLINE), context: createContext({}, { microtaskMode: 'afterEvaluate' }) };
}

/** Throws a Halt if V8 cuts the action off. Each call starts a native thread, which takes a tenth of a millisecond. */
export function runBreakably<T>(action: () => T, options: nodeVm.RunningScriptOptions): T {
  const { script, context } = (trampoline ??= createTrampoline());
  const outer = context.action;
  let outcome!: { value: T } | { error: unknown };
  context.asMicrotask = options.breakOnSigint === true && outer === undefined;
  context.action = () => {
    try {
      outcome = { value: action() };
    } catch (error) {
      outcome = { error };
    }
  };
  try {
    script.runInContext(context, { ...options, displayErrors: false });
  } catch (error) {
    const reason = HALTS[errorCode(error) ?? ''];
    throw reason === undefined ? error : new Halt(reason);
  } finally {
    context.action = outer;
  }
  if ('error' in outcome) throw outcome.error;
  return outcome.value;
}
