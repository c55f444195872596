import { checkText } from './checks';

/* eslint-disable @typescript-eslint/no-unnecessary-type-parameters -- The caller states what it expects of a script. */

/** @internal */
export type MemberRequest = 'call' | 'callAsync' | 'get' | 'set';

/** @internal Carries a request to the instance that owns the value, in this process or another. */
export type Reach = (request: MemberRequest, name: string, args: unknown[]) => unknown;

/**
 * A Blade instance, class, module, range or file. Its public members are within reach.
 * If it comes from `Blade.spawn`, every method gives a promise.
 */
export class BladeValue {
  /** What `typeof` says of it in Blade. */
  readonly type: string;
  readonly #reach: Reach;

  /** @internal */
  constructor(type: string, reach: Reach) {
    this.type = type;
    this.#reach = reach;
  }

  /** Does `value.name(...args)`. */
  call<T = unknown>(name: string, ...args: unknown[]): T {
    return this.#ask('call', name, args) as T;
  }

  /** The same, but it waits for host functions that give promises. */
  async callAsync<T = unknown>(name: string, ...args: unknown[]): Promise<T> {
    return this.#ask('callAsync', name, args) as Promise<T>;
  }

  /** A copy of `value.name`, or `undefined` if there is none. */
  get<T = unknown>(name: string): T {
    return this.#ask('get', name, []) as T;
  }

  /** Does `value.name = member`. */
  set<T = void>(name: string, member: unknown): T {
    return this.#ask('set', name, [member]) as T;
  }

  #ask(request: MemberRequest, name: string, args: unknown[]): unknown {
    checkText(name, 'the name');
    return this.#reach(request, name, args);
  }
}
