import type { Abortable, AbortSignalLike, BladeOptions, ModuleSource, RunOptions } from './options';
import type { Script } from './script';

type Awaitable<T> = T | PromiseLike<T>;

/** As for `new Blade`, but the script waits for each callback that gives a promise. */
export interface SpawnOptions extends Pick<
  BladeOptions,
  'args' | 'allow' | 'timeLimitMs' | 'jit' | 'compat' | 'interactive'
> {
  readonly stdout?: (text: string) => unknown;
  readonly stderr?: (text: string) => unknown;
  readonly stdin?: string | Uint8Array | (() => Awaitable<string | Uint8Array | null | undefined>);
  readonly loadModule?: (name: string, importer: string) => Awaitable<ModuleSource | null | undefined>;
  /** The most that scripts may hold, in and outside the JavaScript heap. Passing it ends the instance. */
  readonly memoryLimitMb?: number;
  /** Ends the instance, and with it any run. */
  readonly signal?: AbortSignalLike;
}

/** A `Blade` in a child process. It does one thing at a time, in the order asked. Its functions arrive as async ones. */
export interface SpawnedBlade {
  /** The id of the child process. */
  readonly pid: number;
  run<T = unknown>(code: string | Script, options?: RunOptions & Abortable): Promise<T>;
  execute(code: string | Script, options?: RunOptions & Abortable): Promise<void>;
  runFile<T = unknown>(path: string, options?: Abortable): Promise<T>;
  compile(code: string, options?: RunOptions): Promise<Script>;
  compileFile(path: string): Promise<Script>;
  call<T = unknown>(name: string, ...args: unknown[]): Promise<T>;
  get<T = unknown>(name: string): Promise<T>;
  set(name: string, value: unknown): Promise<void>;
  defineModule(name: string, members: object): Promise<void>;
  /** The same instance, with the signal given to every method. This is how a `call` is aborted. */
  withSignal(signal: AbortSignalLike): SpawnedBlade;
  /** Stops any run, and resolves once the child process is gone. */
  close(): Promise<void>;
  /** For `await using`. */
  [Symbol.asyncDispose](): Promise<void>;
}
