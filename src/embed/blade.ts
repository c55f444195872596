import type { Program } from '../compiler/bytecode';
import { normalizeText } from '../lexer/decode';
import type { Source } from '../lexer/source';
import { Closure } from '../vm/values/function';
import { Namespace } from '../vm/values/module';
import type { Value } from '../vm/values/value';
import { getGlobal } from '../vm/variables';
import { Bridge } from './bridge';
import { ABORTABLE, ABORTABLE_RUN, checkOptions, checkText, RUN_OPTIONS } from './checks';
import { Engine } from './engine';
import { boundMembers } from './forms';
import type { Door } from './handles';
import type { Abortable, AbortSignalLike, BladeOptions, RunOptions } from './options';
import { platform } from './platform';
import { Script } from './script';
import type { SpawnedBlade, SpawnOptions } from './spawn-api';

/* eslint-disable @typescript-eslint/no-unnecessary-type-parameters -- The caller states what it expects of a script. */

/** The async methods of an instance, with one signal for them all. */
export type AbortableBlade = Pick<Blade, 'runAsync' | 'callAsync'>;

/** One Blade world: its variables, modules and permissions. Every method throws a `BladeError` when the script fails. */
export class Blade {
  readonly #door: Door;
  /** A script that runs again keeps its caches and translations. */
  #linked = new WeakMap<Program, Closure>();

  /** @internal The REPL looks inside, to complete names and to share standard input. */
  static engineOf(blade: Blade): Engine {
    return blade.#door.engine;
  }

  /** Starts an instance in a child process. */
  static spawn(options: SpawnOptions = {}): Promise<SpawnedBlade> {
    return platform.spawn(options);
  }

  constructor(options: BladeOptions = {}) {
    this.#door = new Bridge(new Engine(options)).door;
  }

  /** Runs the code, and gives the value of its last statement if that is an expression. Its variables stay. */
  run<T = unknown>(code: string | Script, options?: RunOptions): T {
    const script = this.#prepare(code, options);
    const { bridge } = this.#door;
    return bridge.engine.enter(() => bridge.call(script, [])) as T;
  }

  /** As `run`, but gives nothing, and so copies nothing. */
  execute(code: string | Script, options?: RunOptions): void {
    const script = this.#prepare(code, options);
    const { engine } = this.#door;
    engine.enter(() => engine.vm.apply(script, []));
  }

  /** As `run`, but the script waits for each host function that gives a promise. Other runs may go on meanwhile. */
  async runAsync<T = unknown>(code: string | Script, options: RunOptions & Abortable = {}): Promise<T> {
    checkOptions(options, ABORTABLE_RUN);
    const script = this.#prepare(code, { file: options.file });
    const { bridge } = this.#door;
    return bridge.promises.newRun({ signal: options.signal }).promise(() => bridge.apply(script, [])) as Promise<T>;
  }

  /** Runs a script, or the `index.b` of a folder. The script needs no permission to be read. */
  runFile<T = unknown>(path: string): T {
    return this.run(this.compileFile(path));
  }

  /** Checks the syntax, and runs nothing. */
  compile(code: string, options: RunOptions = {}): Script {
    checkText(code, 'the code');
    checkOptions(options, RUN_OPTIONS);
    return this.#compile({ file: options.file ?? this.#door.engine.main.file, text: normalizeText(code) });
  }

  compileFile(path: string): Script {
    checkText(path, 'the path');
    return this.#compile(platform.readScript(path), path);
  }

  /** Calls a top-level function or class, or a built-in one. */
  call<T = unknown>(name: string, ...args: unknown[]): T {
    checkText(name, 'the name');
    const { bridge } = this.#door;
    return bridge.engine.enter(() => bridge.call(this.#callee(name), args)) as T;
  }

  /** As `call`, and it waits as `runAsync` does. */
  callAsync<T = unknown>(name: string, ...args: unknown[]): Promise<T> {
    return this.#callAsync(name, args);
  }

  /** This is how a `callAsync` is aborted. */
  withSignal(signal: AbortSignalLike): AbortableBlade {
    checkOptions({ signal }, ABORTABLE);
    return {
      runAsync: (code, options) => this.runAsync(code, { ...options, signal: options?.signal ?? signal }),
      callAsync: (name, ...args) => this.#callAsync(name, args, signal),
    };
  }

  /** A copy of a top-level variable, or `undefined` if there is none. */
  get<T = unknown>(name: string): T {
    checkText(name, 'the name');
    const { engine, bridge } = this.#door;
    return engine.amongThreads(() => bridge.toHost(engine.main.get(name))) as T;
  }

  /** Declares a top-level variable, or assigns it. */
  set(name: string, value: unknown): void {
    checkText(name, 'the name');
    const { engine, bridge } = this.#door;
    engine.amongThreads(() => engine.main.define(name, bridge.toBlade(value, name)));
  }

  /** Makes `import name` give the object's own members. It hides any other module of the name. */
  defineModule(name: string, members: object): void {
    checkText(name, 'the name');
    const entries = Object.entries(boundMembers(members));
    const { engine, bridge } = this.#door;
    engine.explaining(() => {
      const namespace = new Namespace(`<module ${name}>`);
      for (const [member, value] of entries) namespace.define(member, bridge.toBlade(value, member));
      engine.vm.modules.provided.set(name, namespace);
    });
  }

  /** Ends any run, closes the files and stops the threads that scripts have left, and lets go of all their data. */
  close(): void {
    if (!this.#door.isOpen) return;
    try {
      this.#door.engine.close();
    } finally {
      this.#door.shut();
      this.#linked = new WeakMap();
    }
  }

  /** For `using`. */
  [Symbol.dispose](): void {
    this.close();
  }

  #callee(name: string): Value {
    const { vm, main } = this.#door.engine;
    const declared = main.get(name);
    return declared !== undefined ? declared : (vm.builtins.global(name) ?? getGlobal(vm, main.variable(name)));
  }

  async #callAsync<T>(name: string, args: readonly unknown[], signal?: AbortSignalLike): Promise<T> {
    checkText(name, 'the name');
    const { bridge } = this.#door;
    return bridge.promises.newRun({ signal }).promise(() => bridge.apply(this.#callee(name), args)) as Promise<T>;
  }

  #compile(source: Source, path?: string): Script {
    const { vm } = this.#door.engine;
    const interactive = vm.host.interactive && path === undefined;
    return this.#door.engine.explaining(() => new Script(source, path, vm.compile(source, { interactive })));
  }

  /** Outside the time limit, which must never cut off the loading of library code that all instances use. */
  #link(program: Program): Closure {
    const { vm, main } = this.#door.engine;
    const closure = this.#door.engine.explaining(() => {
      vm.modules.prepare(program);
      return new Closure(vm.link(program.script, main), []);
    });
    this.#linked.set(program, closure);
    return closure;
  }

  #prepare(code: string | Script, options: RunOptions | undefined): Closure {
    const { program, path, file } = code instanceof Script ? code : this.compile(code, options);
    if (path !== undefined) this.#door.engine.adoptScript(file, path);
    return this.#linked.get(program) ?? this.#link(program);
  }
}
