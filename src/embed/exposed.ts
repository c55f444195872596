// A host's object as a script may see it. Every rule of what is within reach is here, and runs in the host's process.

/** @internal Why a member was not assigned. */
export type Refusal = 'missing' | 'read-only' | 'method';

/** @internal All that a script can ask. It is one function, so that it crosses to a child process as any other. */
export interface Access {
  (request: 'names'): string[];
  /** Gives `undefined` if there is no such member. */
  (request: 'get', name: string): unknown;
  (request: 'set', name: string, value: unknown): Refusal | undefined;
}

/** What `expose` gives. It serves wherever a value goes to a script, and comes back as the object itself. */
export class Exposed<T extends object = object> {
  /** The object that scripts reach. */
  readonly target: T;
  /** @internal */
  readonly access: Access;

  /** @internal */
  constructor(target: T, access: Access) {
    this.target = target;
    this.access = access;
  }
}

/** These lead to `Function`, and so to everything. */
const NEVER: readonly string[] = ['constructor', '__proto__', 'prototype'];
/** With one of these, a script would decide what happens when the host awaits the object or saves it. */
const HOOKS: readonly string[] = ['then', 'toJSON'];
const OF_EVERY_FUNCTION: readonly string[] = ['name', 'length', 'arguments', 'caller'];

/** `Object.prototype` or `Function.prototype`, of this realm or another. Each is known by a member of its own. */
function isRootPrototype(holder: object): boolean {
  if (typeof holder !== 'function') return Object.hasOwn(holder, '__lookupGetter__');
  return Object.hasOwn(holder, Symbol.hasInstance) && !Object.hasOwn(holder, 'prototype');
}

/** The object and its prototypes, as far as they are the host's own. */
function holdersOf(object: object): object[] {
  const holders: object[] = [];
  for (let holder: object | null = object; holder !== null && !isRootPrototype(holder);) {
    holders.push(holder);
    holder = Object.getPrototypeOf(holder) as object | null;
  }
  return holders;
}

class View {
  readonly exposed: Exposed;
  /** A method is the same function each time that it is read. */
  private readonly bound = new WeakMap<object, unknown>();
  /** The functions that scripts have stored here, which are not methods. */
  private readonly stored = new WeakSet<object>();

  constructor(
    private readonly target: object,
    private readonly named: readonly string[] | undefined,
  ) {
    const access = (request: string, name: string, value: unknown): unknown =>
      request === 'get' ? this.get(name) : request === 'set' ? this.set(name, value) : this.names();
    this.exposed = new Exposed(target, access as Access);
  }

  private names(): string[] {
    const all = this.named ?? holdersOf(this.target).flatMap((holder) => Object.getOwnPropertyNames(holder));
    return [...new Set(all)].filter((name) => this.allows(name));
  }

  private get(name: string): unknown {
    if (!this.allows(name)) return undefined;
    if (this.describe(name) === undefined) return this.isOptional(name) ? null : undefined;
    const value: unknown = Reflect.get(this.target, name);
    return typeof value === 'function' && !this.stored.has(value) ? this.method(value, name) : this.outward(value);
  }

  private set(name: string, value: unknown): Refusal | undefined {
    if (!this.allows(name)) return 'missing';
    const known = this.describe(name);
    if (known === undefined && !this.isOptional(name) && !this.mayGain(name)) return 'missing';
    const present: unknown = known?.value;
    if (typeof present === 'function' && !this.stored.has(present)) return 'method';
    if (typeof value === 'function') this.stored.add(value);
    return Reflect.set(this.target, name, value) ? undefined : 'read-only';
  }

  private allows(name: string): boolean {
    if (NEVER.includes(name) || (typeof this.target === 'function' && OF_EVERY_FUNCTION.includes(name))) return false;
    return this.named?.includes(name) ?? !name.startsWith('_');
  }

  private describe(name: string): PropertyDescriptor | undefined {
    const holder = holdersOf(this.target).find((candidate) => Object.hasOwn(candidate, name));
    return holder && Object.getOwnPropertyDescriptor(holder, name);
  }

  /** Named by the host, though the object lacks it for now. */
  private isOptional(name: string): boolean {
    return this.named !== undefined && !(name in this.target);
  }

  /** A plain object takes new properties as a dictionary does. An instance of a class keeps to its own. */
  private mayGain(name: string): boolean {
    const isPlain = typeof this.target === 'object' && holdersOf(this.target).length === 1;
    return isPlain && !(name in this.target) && !HOOKS.includes(name);
  }

  private method(method: object, name: string): unknown {
    let bound = this.bound.get(method);
    if (bound === undefined) {
      const call = (...args: unknown[]): unknown => {
        const result: unknown = Reflect.apply(method as () => unknown, this.target, args);
        return result instanceof Promise ? result.then((value) => this.outward(value)) : this.outward(result);
      };
      this.bound.set(method, (bound = Object.defineProperty(call, 'name', { value: name })));
    }
    return bound;
  }

  /** So that `return this` chains. */
  private outward(value: unknown): unknown {
    return value === this.target ? this.exposed : (value ?? null);
  }
}

/** By object and then by members, so that a script finds two exposures of one object equal. */
const exposures = new WeakMap<object, Map<string, Exposed>>();

let restricted: WeakSet<object> | undefined;

/** @internal Some of its members have been kept from scripts, so it must not reach one as a copy, say in `[this]`. */
export function isRestricted(object: object): boolean {
  return restricted?.has(object) === true;
}

/**
 * Lets scripts call the object's methods, and read and write its properties: only those named, if any are, and
 * otherwise all whose names do not start with `_`.
 */
export function expose<T extends object>(object: T, members?: readonly (keyof T & string)[]): Exposed<T> {
  if (Object(object) !== object) throw new TypeError('expose needs an object');
  if (object instanceof Exposed) throw new TypeError('this object is exposed already; expose its target');
  const named: unknown = members;
  if (named !== undefined && !(Array.isArray(named) && named.every((name) => typeof name === 'string')))
    throw new TypeError('the members must be an array of strings');
  const barred = members?.find((name) => NEVER.includes(name));
  if (barred !== undefined) throw new TypeError(`${barred} cannot be exposed`);

  if (members !== undefined) (restricted ??= new WeakSet()).add(object);
  const views = exposures.get(object) ?? new Map<string, Exposed>();
  const key = JSON.stringify(members ?? null);
  const exposed = views.get(key) ?? new View(object, members && [...members]).exposed;
  exposures.set(object, views.set(key, exposed));
  return exposed as Exposed<T>;
}
