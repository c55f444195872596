// Stops running code at its time limit or on Ctrl-C.
//
// Blade code polls the deadline, and unwinds in good order. What cannot poll, such as a regular expression, is cut off
// by V8 a little later; that skips every `finally`, so nothing that a later run needs may depend on one.

import type nodeVm from 'node:vm';
import { errorCode } from '../../system/errors';
import { Halt } from '../../vm/errors';

export const GRACE_MS = 100;
export const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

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

export class Watchdog {
  private deadline = Infinity;

  constructor(
    readonly timeLimitMs: number | undefined,
    private readonly breakOnSigint: boolean,
  ) {}

  get isNeeded(): boolean {
    return this.timeLimitMs !== undefined || this.breakOnSigint;
  }

  /** Code that is never polled runs a little faster. */
  get polls(): boolean {
    return this.timeLimitMs !== undefined;
  }

  poll(): void {
    if (this.deadline !== Infinity && performance.now() > this.deadline) throw new Halt('timeout');
  }

  readonly timeLeft = (): number | undefined =>
    this.deadline === Infinity ? undefined : Math.max(1, Math.ceil(this.deadline - performance.now()));

  /** Runs the action against the clock, which goes on until `disarm`. */
  watch<T>(action: () => T): T {
    const { timeLimitMs = Infinity, breakOnSigint } = this;
    const timeout = timeLimitMs + GRACE_MS < LONGEST_TIMEOUT_MS ? Math.ceil(timeLimitMs + GRACE_MS) : undefined;
    return runBreakably(() => this.time(action), { timeout, breakOnSigint });
  }

  /** A run that ends late has failed, even if no poll fell between the deadline and its end. */
  protected time<T>(action: () => T): T {
    // The first use of `performance` loads a part of Node, which the command does not otherwise need.
    if (this.timeLimitMs !== undefined) this.deadline = performance.now() + this.timeLimitMs;
    try {
      return action();
    } finally {
      this.poll();
    }
  }

  disarm(): void {
    this.deadline = Infinity;
  }
}
