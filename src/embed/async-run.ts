// A run that waits for promises. It is a series of stretches, each an ordinary entry into the engine that ends in a
// value or a Wait. Other runs may come between two stretches, and never within one.

import { Fault, Halt } from '../vm/errors';
import { LONGEST_TIMEOUT_MS } from '../vm/limits';
import type { Value } from '../vm/values/value';
import { Callbacks } from '../vm/waiting/callbacks';
import { Wait, type Rest } from '../vm/waiting/wait';
import { isThenable } from './brands';
import type { Engine, Terms } from './engine';
import { thenableError } from './error';
import { heeded } from './forms';
import type { AbortSignalLike } from './options';
import { abortedBy, onAbort } from './signals';

/** Promises that are settled already never let a timer run, and so could never be aborted by one. */
const LONGEST_WITHOUT_A_TURN_MS = 20;

// These two stand apart from the class so that they close over nothing. A Wait would otherwise keep every one before it,
// and a promise that never settles would keep the instance.
const goOn = (rest: Rest): Value => rest();

function relay(promise: Promise<unknown>, listener: { end?: () => void }): void {
  void promise.then(() => listener.end?.());
}

export class AsyncRun implements Terms {
  readonly deadline: number;
  readonly signal: AbortSignalLike | undefined;
  /** It has returned or failed. */
  isOver = false;
  /** The callbacks that the host function now running has started, and that are waiting. */
  private waitingCallbacks: AsyncRun[] = [];
  private lastTurn = performance.now();
  private result: Promise<unknown> | undefined = undefined;
  private isCancelled = false;
  private wake: (() => void) | undefined = undefined;

  /** A callback's run has the `terms` of the run that gave it to the host. */
  constructor(
    private readonly engine: Engine,
    private readonly toHost: (result: Value) => unknown,
    { deadline, signal }: Partial<Terms>,
  ) {
    this.deadline = deadline ?? this.lastTurn + engine.timeLimitMs;
    this.signal = signal;
  }

  /** Gives the result, or a promise of it if the code has to wait. */
  start(action: Rest): unknown {
    if (this.signal?.aborted === true) throw abortedBy(this.signal);
    this.engine.vm.tiers.savesFrames = true;
    const outcome = this.stretch(action);
    return outcome instanceof Wait ? (this.result = this.finish(outcome)) : outcome;
  }

  /** For a Blade function that a host function of this run calls at once. */
  startCallback(action: Rest): unknown {
    const callback = new AsyncRun(this.engine, this.toHost, this);
    const outcome = callback.start(action);
    if (!callback.isOver) this.waitingCallbacks.push(callback);
    return outcome;
  }

  /** A host function that gives no promise cannot have waited for its callbacks, and would be wrong in silence. */
  supervise(hostFunction: () => unknown): unknown {
    let result: unknown;
    try {
      result = hostFunction();
      if (isThenable(result) || this.waitingCallbacks.length === 0) return result;
      const hint = 'the host function must be async, and await its callback';
      throw new Fault(
        'TypeError',
        'a callback has to wait for a promise, and the host function does not wait for it',
        hint,
      );
    } finally {
      if (!isThenable(result)) for (const callback of this.waitingCallbacks) callback.cancel();
      this.waitingCallbacks = [];
    }
  }

  private cancel(): void {
    void heeded(this.result);
    this.isCancelled = true;
    this.wake?.();
  }

  async promise(action: Rest): Promise<unknown> {
    const started = this.start(action);
    return started instanceof Promise ? await (started as Promise<unknown>) : fulfilling(started);
  }

  private async finish(first: Wait): Promise<unknown> {
    let outcome: unknown = first;
    while (outcome instanceof Wait) {
      const wait = outcome;
      const stop = await this.endOf(wait);
      if (performance.now() - this.lastTurn > LONGEST_WITHOUT_A_TURN_MS) await this.giveTurn();
      outcome = this.stretch(() => wait.resume(stop ?? this.reasonToStop));
    }
    return fulfilling(outcome);
  }

  private stretch(action: Rest): unknown {
    const { engine } = this;
    const { vm } = engine;
    let wait: Wait | undefined;
    const untilWait = (): unknown => {
      vm.callbacks = new Callbacks(vm);
      try {
        return this.toHost(action());
      } catch (error) {
        if (!(error instanceof Wait)) throw error;
        error.passNative(goOn);
        return (wait = error);
      }
    };
    try {
      const outcome = engine.enter(untilWait, this);
      this.isOver = wait === undefined;
      return outcome;
    } catch (error) {
      this.isOver = true;
      wait?.end();
      throw error;
    }
  }

  /** Gives what stops the run, if that came before the promise had settled. */
  private async endOf({ promise }: Wait): Promise<Halt | undefined> {
    const { engine, signal, deadline } = this;
    if (signal?.aborted === true) return undefined;
    let end!: (stop?: Halt) => void;
    const ended = new Promise<Halt | undefined>((resolve) => (end = resolve));
    const cancel = (): void => end(new Halt('cancel'));
    const timeLeft = Math.ceil(deadline - performance.now());
    const timer = timeLeft < LONGEST_TIMEOUT_MS ? setTimeout(() => end(new Halt('timeout')), timeLeft) : undefined;
    const ignoreSignal = onAbort(signal, cancel);
    const listener: { end?: () => void } = { end };
    engine.closeListeners.add((this.wake = cancel));
    relay(promise, listener);
    const stop = await ended;
    listener.end = undefined;
    clearTimeout(timer);
    ignoreSignal();
    engine.closeListeners.delete(cancel);
    return stop;
  }

  private get reasonToStop(): Halt | undefined {
    if (this.isCancelled || this.signal?.aborted === true) return new Halt('cancel');
    return performance.now() > this.deadline ? new Halt('timeout') : undefined;
  }

  private async giveTurn(): Promise<void> {
    await new Promise((resolve) => setTimeout(resolve));
    this.lastTurn = performance.now();
  }
}

function fulfilling(result: unknown): unknown {
  if (isThenable(result)) throw thenableError();
  return result;
}
