// A VM as its host sees it: one way in, with a time limit, and one way out for errors.

import { normalizeText } from '../lexer/decode';
import { SourceError } from '../lexer/source';
import { growMainStack } from '../native/stack';
import { createVm } from '../stdlib/create-vm';
import { ModuleFiles } from '../stdlib/system/module-files';
import { diagnose } from '../vm/diagnostic';
import { Fault, Halt } from '../vm/errors';
import { Raised, toRaised } from '../vm/exceptions';
import type { Host, ModuleFinder } from '../vm/host';
import type { Instance } from '../vm/values/class';
import type { Namespace } from '../vm/values/module';
import { admit, admitForeign } from '../vm/values/text';
import type { Vm } from '../vm/vm';
import { BladeError, plainDiagnostic } from './error';
import { checkOptions, type BladeOptions } from './options';
import { streamsOf, type HostCall } from './streams';
import { Watchdog } from './watchdog';

export const DEFAULT_FILE = '<script>';

type Mutable<T> = { -readonly [K in keyof T]: T[K] };

export class Engine {
  readonly vm: Vm;
  /** Every script that the host runs shares these variables. */
  readonly main: Namespace;

  private readonly host: Mutable<Host>;
  private readonly watchdog: Watchdog;
  private isRunning = false;
  private isClosed = false;
  /** What the host threw, by the exception that it became, and the reverse. Each survives a trip through the other side. */
  private readonly causes = new WeakMap<Instance, unknown>();
  private readonly origins = new WeakMap<BladeError, Raised | Halt>();

  constructor(private readonly options: BladeOptions) {
    checkOptions(options);
    const { allow = [], jit = true, timeLimitMs, interactive = false, ownsProcess = false } = options;
    this.watchdog = new Watchdog(timeLimitMs, ownsProcess);
    this.host = {
      ...streamsOf(options, this.callHost),
      args: this.argumentsFor(DEFAULT_FILE),
      root: '',
      permissions: new Set(allow),
      modules: this.moduleFinder(),
      interactive,
      jit: jit === true ? 'hot' : jit === false ? 'off' : jit,
      ownsProcess,
      growStack: ownsProcess ? growMainStack : undefined,
      poll: timeLimitMs === undefined ? undefined : this.watchdog.poll,
      timeLeft: this.watchdog.timeLeft,
    };
    this.vm = createVm(this.host);
    this.main = this.vm.modules.namespace(interactive ? '<repl>' : DEFAULT_FILE);
  }

  /** Makes the file the main script. `path` is its name as it was given. */
  adoptScript(file: string, path: string): void {
    this.host.root = file;
    this.host.args = this.argumentsFor(path);
    for (const name of ['__file__', '__root__']) this.main.define(name, admit(file));
  }

  /** Runs code of the VM. Whatever it throws comes out as a BladeError. */
  enter<T>(action: () => T): T {
    const { vm, isRunning } = this;
    const { depth } = vm.stack;
    if (this.isClosed) throw new BladeError(plainDiagnostic('Closed', 'this Blade instance has been closed'));
    this.isRunning = true;
    try {
      if (isRunning) return action();
      const result = this.watchdog.isNeeded ? this.watchdog.watch(action) : action();
      vm.flush();
      return result;
    } catch (error) {
      throw this.failure(error);
    } finally {
      vm.stack.depth = depth;
      this.isRunning = isRunning;
    }
  }

  readonly callHost: HostCall = (call) => {
    try {
      return call();
    } catch (error) {
      throw this.rethrown(error);
    }
  };

  /** What an error of the host's becomes inside Blade. */
  rethrown(error: unknown): Raised | Halt {
    const origin = error instanceof BladeError ? this.origins.get(error) : undefined;
    if (origin !== undefined) return origin;
    const message = typeof error === 'object' && error !== null && 'message' in error ? error.message : error;
    const raised = toRaised(this.vm, new Fault('Exception', admitForeign(String(message))));
    this.causes.set(raised.exception, error);
    return raised;
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.explaining(() => this.vm.close());
  }

  /** For work that runs no Blade code, and so needs no time limit. */
  explaining<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw this.bladeError(error);
    }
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
    const cause = this.causes.get(raised.exception);
    return new BladeError(diagnose(this.vm, raised), cause === undefined ? {} : { cause });
  }

  private halted({ reason, status }: Halt): BladeError {
    if (reason === 'exit')
      return new BladeError(plainDiagnostic('Exit', `the script exited with status ${status}`), { status });
    if (reason !== 'timeout') return new BladeError(plainDiagnostic('Interrupted', 'the script was interrupted'));
    return new BladeError(
      plainDiagnostic('TimeLimit', `the script ran past its time limit of ${this.watchdog.timeLimitMs ?? 0} ms`),
    );
  }

  private argumentsFor(script: string): string[] {
    const { args = [], ownsProcess } = this.options;
    return [ownsProcess ? process.argv[1] : 'blade', script, ...args];
  }

  private moduleFinder(): ModuleFinder {
    const { loadModule } = this.options;
    const files = (): ModuleFiles => new ModuleFiles(this.host);
    const supplied = (path: string, importer: string): string | null | undefined => {
      try {
        return loadModule?.(path, importer);
      } catch (error) {
        throw new Fault(
          'Exception',
          `cannot load module ${path}: ${error instanceof Error ? error.message : String(error)}`,
        );
      }
    };
    return {
      find(path, importer) {
        const text = supplied(path, importer);
        return typeof text === 'string'
          ? { file: `<module ${path}>`, text: normalizeText(text) }
          : files().find(path, importer);
      },
      alternatives: (path, importer) => files().alternatives(path, importer),
    };
  }
}
