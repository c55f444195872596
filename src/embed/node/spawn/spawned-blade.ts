// The methods of a spawned instance. Each checks its arguments here, so that the child meets no mistake of the host's.

import { resolve } from 'node:path';
import { ABORTABLE, ABORTABLE_RUN, checkOptions, checkText, RUN_OPTIONS, SPAWN_OPTIONS } from '../../checks';
import { boundMembers } from '../../forms';
import type { Abortable, AbortSignalLike, RunOptions } from '../../options';
import { Script } from '../../script';
import type { SpawnedBlade, SpawnOptions } from '../../spawn-api';
import { Connection } from './connection';
import type { Compiled, Operation } from './operations';

class Remote implements SpawnedBlade {
  readonly #connection: Connection;
  readonly #signal: AbortSignalLike | undefined;

  constructor(connection: Connection, signal?: AbortSignalLike) {
    this.#connection = connection;
    this.#signal = signal;
  }

  get pid(): number {
    return this.#connection.pid;
  }

  run<T>(code: string | Script, options?: RunOptions & Abortable): Promise<T> {
    return this.#run('run', code, options);
  }

  execute(code: string | Script, options?: RunOptions & Abortable): Promise<void> {
    return this.#run('execute', code, options);
  }

  async runFile<T>(path: string, options: Abortable = {}): Promise<T> {
    checkText(path, 'the path');
    checkOptions(options, ABORTABLE);
    return this.#ask('runFile', [resolve(path)], options.signal);
  }

  async compile(code: string, options: RunOptions = {}): Promise<Script> {
    checkText(code, 'the code');
    checkOptions(options, RUN_OPTIONS);
    return new Script(await this.#ask<Compiled>('compile', [code, options.file]));
  }

  async compileFile(path: string): Promise<Script> {
    checkText(path, 'the path');
    return new Script(await this.#ask<Compiled>('compileFile', [resolve(path)]), path);
  }

  call<T>(name: string, ...args: unknown[]): Promise<T> {
    return this.#named('call', name, args);
  }

  get<T>(name: string): Promise<T> {
    return this.#named('get', name, []);
  }

  set(name: string, value: unknown): Promise<void> {
    return this.#named('set', name, [value]);
  }

  async defineModule(name: string, members: object): Promise<void> {
    return this.#named('defineModule', name, [boundMembers(members)]);
  }

  withSignal(signal: AbortSignalLike): SpawnedBlade {
    checkOptions({ signal }, ABORTABLE);
    return new Remote(this.#connection, signal);
  }

  close(): Promise<void> {
    return this.#connection.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #run<T>(operation: Operation, code: string | Script, options: RunOptions & Abortable = {}): Promise<T> {
    checkOptions(options, ABORTABLE_RUN);
    if (code instanceof Script) return this.#ask(operation, [{ ...code.source, path: code.path }], options.signal);
    checkText(code, 'the code');
    return this.#ask(operation, [code, options.file], options.signal);
  }

  async #named<T>(operation: Operation, name: string, args: readonly unknown[]): Promise<T> {
    checkText(name, 'the name');
    return this.#ask(operation, [name, ...args]);
  }

  #ask<T>(operation: Operation, args: readonly unknown[], signal = this.#signal): Promise<T> {
    return this.#connection.ask(operation, args, signal) as Promise<T>;
  }
}

/** What a callback gives is of no use to the child, and need not be something that can cross. */
function withoutResult(receive: (text: string) => unknown): (text: string) => Promise<void> {
  return async (text) => {
    await receive(text);
  };
}

export async function spawnBlade(options: SpawnOptions): Promise<SpawnedBlade> {
  checkOptions(options, SPAWN_OPTIONS);
  const { stdout, stderr = (text: string) => process.stderr.write(text) } = options;
  const streams = { stdout: stdout && withoutResult(stdout), stderr: withoutResult(stderr) };
  const connection = new Connection(options);
  await connection.ask('start', [{ ...options, ...streams, memoryLimitMb: undefined, signal: undefined }]);
  return new Remote(connection);
}
