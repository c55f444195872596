// Values between JavaScript and Blade. Data is copied, with its cycles; functions and everything else go by reference.

import { types } from 'node:util';
import { any } from '../vm/declare/params';
import { FunctionSpec } from '../vm/declare/specs';
import { Fault } from '../vm/errors';
import { checkDataDepth } from '../vm/limits';
import { Bytes } from '../vm/values/bytes';
import { checkKey, Dict } from '../vm/values/dict';
import { NativeFunction, type Entry } from '../vm/values/function';
import { admitForeign } from '../vm/values/text';
import { isFunction, isList, typeName, type BladeFunction, type Value } from '../vm/values/value';
import type { Engine } from './engine';

/** An instance, class, module, range or file. The host can only keep it and hand it back. */
export class BladeValue {
  /** What `typeof` says of it in Blade. */
  constructor(readonly type: string) {}
}

type HostFunction = (...args: unknown[]) => unknown;

/** Also true for one from another realm, such as a test runner's. */
function isPlainObject(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function refusal(value: unknown): Fault {
  if (types.isPromise(value))
    return new Fault('TypeError', 'a promise cannot be passed to Blade; async functions need Blade.spawn');
  if (value instanceof BladeValue)
    return new Fault('TypeError', `this ${value.type} belongs to another Blade instance`);
  const kind = typeof value === 'object' && value !== null ? value.constructor.name : typeof value;
  return new Fault('TypeError', `a JavaScript ${kind} cannot be passed to Blade`);
}

export class Bridge {
  /** The two sides of each value that goes by reference, so that it is the same one when it comes back. */
  private readonly inside = new WeakMap<object, Value>();
  private readonly outside = new WeakMap<object, object>();

  constructor(private readonly engine: Engine) {}

  /** `name` is what a function will be called in stack traces and by `to_string`. */
  toBlade(value: unknown, name?: string): Value {
    if (typeof value === 'number' || typeof value === 'boolean') return value;
    if (typeof value === 'string') return admitForeign(value);
    if (value === null || value === undefined) return null;
    if (typeof value === 'function') return this.inside.get(value) ?? this.hostFunction(value as HostFunction, name);
    if (typeof value === 'object') return this.copyIn(value, new Map(), 0);
    if (typeof value === 'bigint' && Number.isSafeInteger(Number(value))) return Number(value);
    throw refusal(value);
  }

  toHost(value: Value): unknown {
    return typeof value === 'object' && value !== null ? this.copyOut(value, new Map(), 0) : value;
  }

  call(callee: Value, args: readonly unknown[]): unknown {
    return this.toHost(
      this.engine.vm.apply(
        callee,
        args.map((arg) => this.toBlade(arg)),
      ),
    );
  }

  private copyIn(value: object, copies: Map<object, Value>, depth: number): Value {
    const known = copies.get(value) ?? this.inside.get(value);
    if (known !== undefined) return known;
    checkDataDepth(depth);
    const convert = (item: unknown, name?: string): Value =>
      typeof item === 'object' && item !== null ? this.copyIn(item, copies, depth + 1) : this.toBlade(item, name);
    const remember = <T extends Value>(copy: T): T => (copies.set(value, copy), copy);
    if (Array.isArray(value) || types.isSet(value)) {
      const list = remember<Value[]>([]);
      for (const item of value) list.push(convert(item));
      return list;
    }
    if (isPlainObject(value)) {
      const dict = remember(new Dict());
      for (const [key, item] of Object.entries(value)) dict.set(admitForeign(key), convert(item, key));
      return dict;
    }
    if (types.isUint8Array(value)) return remember(Bytes.copyOf(value));
    if (!types.isMap(value)) throw refusal(value);
    const dict = remember(new Dict());
    for (const [key, item] of value) dict.set(checkKey(convert(key)), convert(item));
    return dict;
  }

  private copyOut(value: Value & object, copies: Map<object, unknown>, depth: number): unknown {
    const known = copies.get(value) ?? this.outside.get(value);
    if (known !== undefined) return known;
    checkDataDepth(depth);
    const convert = (item: Value): unknown =>
      typeof item === 'object' && item !== null ? this.copyOut(item, copies, depth + 1) : item;
    const remember = <T>(copy: T): T => (copies.set(value, copy), copy);
    if (isList(value)) {
      const array = remember<unknown[]>([]);
      for (const item of value) array.push(convert(item));
      return array;
    }
    if (value instanceof Bytes) return remember(value.view.slice());
    if (!(value instanceof Dict))
      return this.pair(value, isFunction(value) ? this.bladeFunction(value) : new BladeValue(typeName(value)));
    if (value.keys().some((key) => typeof key !== 'string')) {
      const map = remember(new Map<unknown, unknown>());
      for (const [key, item] of value) map.set(key, convert(item));
      return map;
    }
    const object = remember<Record<string, unknown>>({});
    for (const [key, item] of value) {
      // Assigning `__proto__` would let a script choose the object's prototype.
      if (key === '__proto__')
        Object.defineProperty(object, key, {
          value: convert(item),
          enumerable: true,
          writable: true,
          configurable: true,
        });
      else object[String(key)] = convert(item);
    }
    return object;
  }

  private pair(value: Value & object, counterpart: object): object {
    this.inside.set(counterpart, value);
    this.outside.set(value, counterpart);
    return counterpart;
  }

  private bladeFunction(callee: BladeFunction): HostFunction {
    return (...args) => this.engine.enter(() => this.call(callee, args));
  }

  private hostFunction(call: HostFunction, name = call.name || '@'): NativeFunction {
    const { engine } = this;
    const { stack, host } = engine.vm;
    const run: Entry = (depth, count, ...args) => {
      stack.depth = depth;
      const given = (count < args.length ? args.slice(0, count) : args).map((arg) => this.toHost(arg));
      const result = engine.callHost(() => call(...given));
      host.poll?.();
      return this.toBlade(result);
    };
    const declaration = { doc: 'A function of the host program.', params: [any('arguments').rest()] };
    const native = new NativeFunction(new FunctionSpec(['<host>', name], declaration, () => null, false), run);
    this.pair(native, call);
    return native;
  }
}
