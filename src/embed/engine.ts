// A VM as its host sees it: one way in, with a time limit, and one way out for errors.

import { SourceError, UNNAMED_FILE } from '../lexer/source';
import { diagnose } from '../vm/diagnostic';
import { ERROR_CLASSES, Fault, Halt } from '../vm/errors';
import { Raised, toRaised } from '../vm/exceptions';
import type { Host } from '../vm/host';
import type { Instance } from '../vm/values/class';
import type { Namespace } from '../vm/values/module';
import { admit, admitForeign } from '../vm/values/text';
import type { Vm } from '../vm/vm';
import { BLADE_OPTIONS, checkOptions } from './checks';
import { BladeError, closedError, plainError, timeLimitError } from './error';
import { describeThrown, heeded } from './forms';
import { moduleFinder } from './module-finder';
import type { AbortSignalLike, BladeOptions } from './options';
import { platform } from './platform';
import { abortedBy } from './signals';
import { streamsOf, type HostCall } from './streams';
import { Watchdog } from './watchdog';

type Mutable<T> = { -readonly [K in keyof T]: T[K] };

/** What a run brings to each of its entries, if it has several. */
export interface Terms {
  /** By `performance.now()`. */
  readonly deadline: number;
  readonly signal?: AbortSignalLike | undefined;
}

/** Of the engines whose runs are on the native stack: a host function may run another instance. */
const running: { innermost: Engine | undefined } = { innermost: undefined };

export class Engine {
  readonly vm: Vm;
  /** Every script that the host runs shares these variables. */
  readonly main: Namespace;
  /** One for each run that is waiting. */
  readonly closeListeners = new Set<() => void>();

  private readonly host: Mutable<Host>;
  private readonly watchdog: Watchdog;
  isRunning = false;
  /** Those of the innermost async run on the native stack. */
  terms: Terms | undefined = undefined;
  private outer: Engine | undefined = undefined;
  private isClosed = false;
  /** What the host threw, by the exception that it became, and the reverse. Each survives a trip through the other side. */
  private readonly causes = new WeakMap<Instance, unknown>();
  private readonly origins = new WeakMap<BladeError, Raised | Halt>();

  constructor(private readonly options: BladeOptions) {
    checkOptions(options, BLADE_OPTIONS);
    const { allow = [], jit = true, compat = false, timeLimitMs, interactive = false, ownsProcess = false } = options;
    this.watchdog = options.watchdog ?? new Watchdog(timeLimitMs, ownsProcess);
    this.host = {
      ...streamsOf(options, this.callHost),
      args: this.argumentsFor(UNNAMED_FILE),
      root: '',
      permissions: new Set(allow),
      modules: moduleFinder(options.loadModule, () => this.host),
      interactive,
      jit: jit === true ? 'hot' : jit === false ? 'off' : jit,
      compat,
      ownsProcess,
      rigging: options.rigging,
      tuneEngine: ownsProcess ? platform.ownProcess?.tuneEngine : undefined,
      growStack: ownsProcess ? platform.ownProcess?.growStack : undefined,
      poll: this.watchdog.polls ? () => this.watchdog.poll() : undefined,
      timeLeft: this.watchdog.timeLeft,
    };
    this.vm = platform.createVm(this.host);
    this.watchdog.attach(this.vm);
    this.main = this.vm.modules.namespace(interactive ? '<repl>' : UNNAMED_FILE);
  }

  get timeLimitMs(): number {
    return this.watchdog.timeLimitMs ?? Infinity;
  }

  /** Makes the file the main script. `path` is its name as it was given. */
  adoptScript(file: string, path: string): void {
    this.host.root = file;
    this.host.args = this.argumentsFor(path);
    for (const name of ['__file__', '__root__']) this.main.define(name, admit(file));
  }

  /** Runs code of the VM. Whatever it throws comes out as a BladeError. */
  enter<T>(action: () => T, terms?: Terms): T {
    if (this.isClosed) throw closedError();
    if (this.isRunning) return this.reenter(action, terms);
    const outer = (this.outer = running.innermost);
    running.innermost = this;
    this.isRunning = true;
    this.terms = terms;
    try {
      this.vm.peers?.exchange();
      const result = this.watchdog.isNeeded ? this.watchdog.watch(action, terms?.deadline) : action();
      this.vm.flush();
      this.vm.peers?.exchange();
      return result;
    } catch (error) {
      throw this.failure(error);
    } finally {
      Engine.endRunsWithin(outer);
    }
  }

  /** For a run that V8 cut off from outside `enter`. */
  abandonRun(halt: Halt): BladeError {
    Engine.endRunsWithin(undefined);
    return this.failure(halt);
  }

  /** A run that V8 cuts off skips every `finally`, those of the runs inside it too. So the outer one ends them all. */
  private static endRunsWithin(outer: Engine | undefined): void {
    while (running.innermost !== outer && running.innermost !== undefined) running.innermost.endRun();
  }

  private endRun(): void {
    running.innermost = this.outer;
    this.outer = undefined;
    this.isRunning = false;
    this.terms = undefined;
    this.vm.callbacks = undefined;
    this.vm.stack.depth = 0;
    this.watchdog.disarm();
  }

  /** From a host function. The outer run's time limit goes on. */
  private reenter<T>(action: () => T, terms: Terms | undefined): T {
    const { vm, terms: outerTerms } = this;
    const { stack, callbacks } = vm;
    const { depth } = stack;
    vm.callbacks = undefined;
    this.terms = terms ?? outerTerms;
    try {
      return action();
    } catch (error) {
      throw this.failure(error);
    } finally {
      stack.depth = depth;
      vm.callbacks = callbacks;
      this.terms = outerTerms;
    }
  }

  /** Polling first leaves the host's code the watchdog's whole grace; polling last keeps it from swallowing a stop. */
  readonly callHost: HostCall = (call) => {
    const { poll, stdout } = this.host;
    poll?.();
    // The host may print too.
    stdout.flush();
    try {
      return heeded(call());
    } catch (error) {
      throw this.rethrown(error);
    } finally {
      this.checkStillWanted();
    }
  };

  private checkStillWanted(): void {
    if ((this.isClosed && this.isRunning) || this.terms?.signal?.aborted === true) throw new Halt('cancel');
    this.host.poll?.();
  }

  /** What an error of the host's becomes inside Blade. */
  rethrown(error: unknown): Raised | Halt {
    if (error instanceof Halt) return error;
    const origin = error instanceof BladeError ? this.origins.get(error) : undefined;
    if (origin !== undefined) return origin;
    const { name, message } = describeThrown(error);
    const type = ERROR_CLASSES.find((known) => known === name) ?? 'Exception';
    const raised = toRaised(this.vm, new Fault(type, admitForeign(message)));
    this.causes.set(raised.exception, error);
    return raised;
  }

  close(): void {
    if (this.isClosed) return;
    this.explaining(() => {
      try {
        this.vm.close();
      } finally {
        this.isClosed = true;
        for (const listener of this.closeListeners) listener();
      }
    });
  }

  /** For work that runs no Blade code, and so needs no time limit. */
  explaining<T>(action: () => T): T {
    if (this.isClosed) throw closedError();
    try {
      return action();
    } catch (error) {
      throw this.bladeError(error);
    }
  }

  /** For the host's own reads and writes of variables, which threads that are still running may share. */
  amongThreads<T>(action: () => T): T {
    return this.explaining(() => {
      this.vm.peers?.exchange();
      const result = action();
      this.vm.peers?.exchange();
      return result;
    });
  }

  private failure(error: unknown): BladeError {
    const failure = this.bladeError(error);
    try {
      this.vm.flush();
    } catch (unwritten) {
      // Lost output outranks an orderly exit, but not the error that stopped the script.
      if (failure.type === 'Exit') return this.bladeError(unwritten);
    }
    return failure;
  }

  private bladeError(error: unknown): BladeError {
    if (error instanceof BladeError) return error;
    if (error instanceof SourceError) return new BladeError(diagnose(this.vm, error));
    const origin = error instanceof Halt ? this.vm.halted(error) : toRaised(this.vm, error);
    const failure = origin instanceof Halt ? this.halted(origin) : this.uncaught(origin);
    this.origins.set(failure, origin);
    return failure;
  }

  private uncaught(raised: Raised): BladeError {
    const { exception } = raised;
    try {
      return new BladeError(diagnose(this.vm, raised), { cause: this.causes.get(exception) });
    } catch (unprintable) {
      // The message is the script's own value, and may be too deep or too long to show.
      return new BladeError(diagnose(this.vm, unprintable));
    }
  }

  private halted({ reason, status }: Halt): BladeError {
    if (reason === 'exit') return plainError('Exit', `the script exited with status ${status}`, { status });
    if (reason === 'timeout') return timeLimitError(this.watchdog.timeLimitMs);
    if (this.terms?.signal?.aborted === true) return abortedBy(this.terms.signal);
    return this.isClosed ? closedError() : plainError('Interrupted', 'the script was interrupted');
  }

  private argumentsFor(script: string): string[] {
    const { args = [], ownsProcess } = this.options;
    return [(ownsProcess ? platform.ownProcess?.command() : undefined) ?? 'blade', script, ...args];
  }
}
