// Stops running code at its time limit or on Ctrl-C.
//
// Blade code polls the deadline, and unwinds in good order. What cannot poll, such as a regular expression, is cut off
// by V8 a little later; that skips every `finally`, so nothing that a later run needs may depend on one.

import type nodeVm from 'node:vm';
import { errorCode } from '../stdlib/system/errors';
import { Halt } from '../vm/errors';

const GRACE_MS = 100;
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

const HALTS: Readonly<Record<string, Halt['reason'] | undefined>> = {
  ERR_SCRIPT_EXECUTION_TIMEOUT: 'timeout',
  ERR_SCRIPT_EXECUTION_INTERRUPTED: 'interrupt',
};

let trampoline: { readonly script: nodeVm.Script; readonly context: { action?: () => unknown } } | undefined;

function runBreakably<T>(action: () => T, options: nodeVm.RunningScriptOptions): T {
  if (trampoline === undefined) {
    const { Script, createContext } = require('node:vm') as typeof nodeVm;
    trampoline = { script: new Script('action()'), context: createContext({}) };
  }
  const { script, context } = trampoline;
  context.action = action;
  try {
    return script.runInContext(context, { ...options, displayErrors: false }) as T;
  } catch (error) {
    const reason = HALTS[errorCode(error) ?? ''];
    throw reason === undefined ? error : new Halt(reason);
  } finally {
    context.action = undefined;
  }
}

export class Watchdog {
  private deadline = Infinity;

  constructor(
    readonly timeLimitMs: number | undefined,
    private readonly breakOnSigint: boolean,
  ) {}

  get isNeeded(): boolean {
    return this.timeLimitMs !== undefined || this.breakOnSigint;
  }

  readonly poll = (): void => {
    if (performance.now() > this.deadline) throw new Halt('timeout');
  };

  readonly timeLeft = (): number | undefined =>
    this.deadline === Infinity ? undefined : Math.max(1, Math.ceil(this.deadline - performance.now()));

  watch<T>(action: () => T): T {
    const { timeLimitMs = Infinity, breakOnSigint } = this;
    const timeout = timeLimitMs + GRACE_MS < LONGEST_TIMEOUT_MS ? Math.ceil(timeLimitMs + GRACE_MS) : undefined;
    this.deadline = performance.now() + timeLimitMs;
    try {
      return runBreakably(action, { timeout, breakOnSigint });
    } finally {
      this.deadline = Infinity;
    }
  }
}
