// One Blade machine. Two of them share nothing.

import type { Chunk, Program } from '../compiler/bytecode';
import type { CompileOptions } from '../compiler/compile';
import type { Place, Source } from '../lexer/source';
import { Builtins } from './builtins';
import { apply, applyMethod, forCallback } from './calls';
import type { ClassSpec } from './declare/specs';
import { Fault, type Halt } from './errors';
import type { Host, Library, Permission } from './host';
import type { Inspector } from './inspector';
import { finishInstruction, firstFrame, interpret, resume } from './interpreter';
import { Tiers } from './jit/tiers';
import { MemberSite } from './member-site';
import { findCallee, isMethod } from './members';
import { Modules } from './modules';
import { Routine, type Slot } from './routine';
import { CallStack } from './stack';
import type { InterruptedCallback, SavedFrame } from './suspension';
import type { Instance } from './values/class';
import { BladeMethod, Closure, type Method } from './values/function';
import type { Namespace } from './values/module';
import type { Value } from './values/value';
import { finishChange } from './values/whole-change';
import type { Callbacks } from './waiting/callbacks';

export type Compiler = (source: Source, options?: CompileOptions) => Program;

/** Something that the library keeps for one VM, such as its open files. */
export interface Service {
  /** Writes out what is buffered: before the program blocks, signals another thread or process, or ends. */
  flush?(): void;
  /** Catches up with the outside, at a synchronisation point. */
  synchronize?(): void;
  /** Hears that a run was stopped, and may know the real reason. */
  halted?(halt: Halt): Halt;
  /** Gives back what outlives the VM otherwise: descriptors, threads, the terminal's settings. */
  close?(): void;
}

/** The other threads of the program. */
export interface Peers {
  /** Publishes this thread's writes and takes in theirs. It costs next to nothing if there are none. */
  exchange(): void;
  /** Called now and then while code runs. */
  poll(): void;
  /** Comes before a call that may wait for the system, or tell another thread something by way of it. */
  goOutside(): void;
  /** Comes before what suspendable code cannot do, and never returns to such code. */
  needThread(): void;
  /** Comes before a sleep until that time, by `performance.now()`, and may use some of it. */
  willSleep(until: number): void;
}

export class Vm {
  readonly stack: CallStack;
  readonly builtins: Builtins;
  readonly modules = new Modules(this);
  readonly tiers: Tiers;
  /** Whether translated code polls. It does only where something is listening. */
  polls: boolean;
  /** Absent until the program first uses a thread, a lock or a channel. */
  peers: Peers | undefined = undefined;
  /** It runs one script, and its threads end with that. An embedder's must go on between runs, and cannot be fibers. */
  runsOnce = false;
  /** A person is reading, and needs to tell `['1']` from `[1]`. */
  quotesItems = false;
  /** The running code is a fiber's. See suspension.ts. */
  isSuspendable = false;
  /** For the native function that is about to be called again. */
  interruptedCallback: InterruptedCallback | undefined = undefined;
  /** Present while the running code may wait for a promise. See waiting/. */
  callbacks: Callbacks | undefined = undefined;
  /** How many calls that reach outside are under way. */
  outsideCalls = 0;
  /** Hears of each statement before it runs, in the code that is compiled once this is set. Each thread has its own. */
  onStatement: ((place: Place) => void) | undefined = undefined;
  /** A debugger, which also changes how code is compiled. */
  inspector: Inspector | undefined = undefined;
  private readonly services = new Map<new (vm: Vm) => object, Service>();
  /** The few services that every synchronisation must call. */
  private readonly attentive: Service[] = [];

  constructor(
    readonly host: Host,
    readonly library: Library,
    private readonly compiler: Compiler,
  ) {
    this.polls = host.poll !== undefined;
    this.stack = new CallStack(host.growStack);
    this.builtins = new Builtins(this, library);
    this.tiers = new Tiers(this);
  }

  compile(source: Source, options?: CompileOptions): Program {
    if (this.inspector) return this.compiler(source, { ...options, marksStatements: true, isInspected: true });
    return this.compiler(source, this.onStatement ? { ...options, marksStatements: true } : options);
  }

  /** Runs a script's code with its variables in the namespace. */
  execute(script: Chunk, namespace: Namespace): Value {
    return this.apply(new Closure(this.link(script, namespace), []), []);
  }

  link(chunk: Chunk, namespace: Namespace): Routine {
    return new Routine(chunk, namespace, this.builtins.global);
  }

  interpret(routine: Routine, frame: Slot[]): Value {
    const base = firstFrame(this, routine, frame);
    return interpret(this, base, base);
  }

  /** Goes on with saved frames. The innermost instruction runs again, unless there is an `outcome` for it. */
  resume(frames: readonly SavedFrame[], outcome?: () => Value): Value {
    if (outcome !== undefined) return finishInstruction(this, frames, outcome);
    return resume(this, { frames, hasReturned: false }, this.stack.depth);
  }

  apply(callee: Value, args: readonly Value[]): Value {
    this.needThread();
    return this.callbacks === undefined ? apply(this, callee, args) : this.callbacks.apply(callee, args);
  }

  applyMethod(method: Method, self: Value, args: readonly Value[]): Value {
    const { callbacks } = this;
    return callbacks === undefined ? applyMethod(this, method, self, args) : callbacks.applyMethod(method, self, args);
  }

  /** Comes before native code calls Blade code, or does anything else that could not be suspended. */
  needThread(): void {
    if (this.isSuspendable) this.peers?.needThread();
  }

  /** Calls a callback, which may take fewer arguments than it is offered. */
  call(callee: Value, ...args: Value[]): Value {
    this.needThread();
    const { stack } = this;
    const { depth } = stack;
    if (!(callee instanceof Closure) || callee.run === undefined || this.callbacks !== undefined)
      return this.apply(callee, forCallback(callee, args));
    const result = callee.run(depth, args.length, ...args);
    stack.depth = depth;
    return result;
  }

  callMethod(method: Method, self: Value, ...args: Value[]): Value {
    if (method instanceof BladeMethod) this.needThread();
    const { stack } = this;
    const { depth } = stack;
    if (method.run === undefined || depth >= stack.nativeDepth || this.callbacks !== undefined)
      return this.applyMethod(method, self, args);
    const result = method.run(self, depth, args.length, ...args);
    stack.depth = depth;
    return result;
  }

  /** `self.name(...args)`, so that a Blade subclass's override is the one that runs. */
  invoke(self: Value, name: string, ...args: Value[]): Value {
    const callee = findCallee(this, new MemberSite({ name, viaSelf: true }), self);
    return isMethod(callee) ? this.applyMethod(callee, self, args) : this.apply(callee, args);
  }

  construct(spec: ClassSpec, ...args: Value[]): Instance {
    const made = this.builtins.classOf(spec);
    return (this.callbacks === undefined ? apply(this, made, args) : this.callbacks.apply(made, args)) as Instance;
  }

  require(permission: Permission, what: string): void {
    const { confinedTo } = this.library;
    if (confinedTo !== undefined) throw new Fault('AccessError', `${what} is not available in ${confinedTo}`);
    if (this.host.permissions.has(permission)) return;
    throw new Fault(
      'AccessError',
      `${what} needs the '${permission}' permission, which this script has not been given`,
    );
  }

  /** This VM's one instance of the class. */
  service<T extends object>(type: new (vm: Vm) => T): T {
    let service = this.services.get(type);
    if (service === undefined) {
      this.services.set(type, (service = new type(this)));
      if ('flush' in service || 'synchronize' in service) this.attentive.push(service);
    }
    return service as T;
  }

  flush(): void {
    this.host.stdout.flush();
    for (const service of this.attentive) service.flush?.();
  }

  synchronize(): void {
    this.flush();
    for (const service of this.attentive) service.synchronize?.();
    this.peers?.exchange();
  }

  get hasFibers(): boolean {
    return this.runsOnce && this.tiers.savesFrames;
  }

  /** From now on, loops look for what other threads have written. */
  expectThreads(): void {
    this.tiers.savesFrames ||= !this.polls && this.runsOnce && this.stack.depth === 0;
    this.polls = true;
  }

  halted(halt: Halt): Halt {
    const cause = [...this.services.values()].reduce((reason, service) => service.halted?.(reason) ?? reason, halt);
    // A shared value's watcher must have recovered before it hears of the change again.
    finishChange();
    return cause;
  }

  /** Every service is closed even if one fails; the first failure is thrown. */
  close(): void {
    const failures: unknown[] = [];
    const steps = [...this.services.values()].reverse().map((service) => () => service.close?.());
    for (const step of [() => this.flush(), ...steps]) {
      try {
        step();
      } catch (error) {
        failures.push(error);
      }
    }
    this.services.clear();
    this.attentive.length = 0;
    this.peers = undefined;
    if (failures.length > 0) throw failures[0];
  }
}
