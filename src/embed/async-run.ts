// A run that waits for promises. It is a series of stretches, each an ordinary entry into the engine that ends in a
// value or a Wait. Other runs may come between two stretches, and never within one.

import { Halt } from '../vm/errors';
import type { Value } from '../vm/values/value';
import { Callbacks } from '../vm/waiting/callbacks';
import { Wait, type Rest } from '../vm/waiting/wait';
import { isThenable } from './brands';
import type { Engine, Terms } from './engine';
import { thenableError } from './error';
import type { AbortSignalLike } from './options';
import { abortedBy, onAbort } from './signals';
import { LONGEST_TIMEOUT_MS } from './watchdog';

/** Promises that are settled already never let a timer run, and so could never be aborted by one. */
const LONGEST_WITHOUT_A_TURN_MS = 20;

export class AsyncRun implements Terms {
  readonly deadline: number;
  private lastTurn = performance.now();

  constructor(
    private readonly engine: Engine,
    private readonly toHost: (result: Value) => unknown,
    readonly signal?: AbortSignalLike,
  ) {
    this.deadline = this.lastTurn + engine.timeLimitMs;
  }

  /** Gives the result, or a promise of it if the code has to wait. */
  start(action: Rest): unknown {
    if (this.signal?.aborted === true) throw abortedBy(this.signal);
    this.engine.vm.tiers.savesFrames = true;
    const outcome = this.stretch(action);
    return outcome instanceof Wait ? this.finish(outcome) : outcome;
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
        error.passNative((rest) => rest());
        return (wait = error);
      }
    };
    try {
      return engine.enter(untilWait, this);
    } catch (error) {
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
    engine.closeListeners.add(cancel);
    void promise.then(() => end());
    const stop = await ended;
    clearTimeout(timer);
    ignoreSignal();
    engine.closeListeners.delete(cancel);
    return stop;
  }

  private get reasonToStop(): Halt | undefined {
    if (this.signal?.aborted === true) return new Halt('cancel');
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
