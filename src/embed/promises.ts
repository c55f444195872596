// Promises at the border: those that the host's code gives, and which of a script's functions may wait for one.

import type { Value } from '../vm/values/value';
import { Wait } from '../vm/waiting/wait';
import { AsyncRun } from './async-run';
import { isThenable } from './brands';
import type { Bridge } from './bridge';
import type { Terms } from './engine';

interface Settlement {
  isRejected?: true;
  value?: unknown;
}

/** It closes over nothing of the instance, which a promise that never settles would keep. */
function settle(thenable: PromiseLike<unknown>, settlement: Settlement): Promise<unknown> {
  return Promise.resolve(thenable).then(
    (value) => Object.assign(settlement, { value }),
    (value: unknown) => Object.assign(settlement, { value, isRejected: true }),
  );
}

export class Promises {
  /** The handles of the functions that async runs have given the host, each with those of the runs that may be going on. */
  private readonly givers = new WeakMap<object, AsyncRun[]>();

  constructor(private readonly bridge: Bridge) {}

  /** The run that is going on, if it may wait. */
  get current(): AsyncRun | undefined {
    const { vm, terms } = this.bridge.engine;
    return vm.callbacks !== undefined && terms instanceof AsyncRun ? terms : undefined;
  }

  newRun(terms: Partial<Terms> = {}): AsyncRun {
    const { bridge } = this;
    return new AsyncRun(bridge.engine, (result) => bridge.toHost(result), terms);
  }

  /** What the host's code gave. A run that may wait does so for a promise. */
  received(result: unknown, name?: string): Value {
    const { bridge } = this;
    if (bridge.engine.vm.callbacks === undefined || !isThenable(result)) return bridge.toBlade(result, name);
    throw this.waitFor(result, name);
  }

  noteGiven(handle: object): void {
    const run = this.current;
    if (run === undefined) return;
    const others = this.givers.get(handle)?.filter((other) => other !== run && !other.isOver) ?? [];
    this.givers.set(handle, [...others, run]);
  }

  /** Inside a run, a function may wait if the run may. Outside any, it may if an async run gave it. */
  mayWait(handle: object): boolean {
    const { isRunning, vm } = this.bridge.engine;
    return isRunning ? vm.callbacks !== undefined : vm.tiers.savesFrames && this.givers.has(handle);
  }

  /** It is stopped with the run that gave it, if that is still going on, unless an unrelated run gave it too. */
  startCallback(handle: object, action: () => Value): unknown {
    const { current } = this;
    if (current !== undefined) return current.startCallback(action);
    const givers = this.givers.get(handle)?.filter((run) => !run.isOver) ?? [];
    const agree = givers.every(
      ({ deadline, signal }) => deadline === givers[0].deadline && signal === givers[0].signal,
    );
    return this.newRun(agree ? givers.at(0) : undefined).start(action);
  }

  private waitFor(thenable: PromiseLike<unknown>, name: string | undefined): Wait {
    const { bridge } = this;
    const settlement: Settlement = {};
    return new Wait(bridge.engine.vm, settle(thenable, settlement), () => {
      if (settlement.isRejected) throw bridge.engine.rethrown(settlement.value);
      return bridge.toBlade(settlement.value, name);
    });
  }
}
