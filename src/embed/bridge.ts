// Values between JavaScript and Blade. Data is copied, with its cycles; functions and everything else go by reference.
// A script never holds a JavaScript object, only a wrapper without members, so it cannot reach a constructor or prototype.

import { any } from '../vm/declare/params';
import { FunctionSpec } from '../vm/declare/specs';
import { Fault } from '../vm/errors';
import { checkDataDepth, checkLength } from '../vm/limits';
import { Bytes } from '../vm/values/bytes';
import { checkKey, Dict } from '../vm/values/dict';
import { NativeFunction, type Entry } from '../vm/values/function';
import { NativeObject } from '../vm/values/native-object';
import { admitForeign } from '../vm/values/text';
import { isFunction, isList, typeName, type BladeFunction, type Value } from '../vm/values/value';
import { BladeValue } from './blade-value';
import type { Engine } from './engine';
import { asNumber, foreignValue, formOf, labelOf, setMember, type HostFunction } from './forms';

const HOST_FUNCTION = { doc: 'A function of the host program.', params: [any('arguments').rest()] };

/** An instance of one of the host's classes. A script can only keep it and hand it back. */
class HostObject extends NativeObject {
  readonly typeName = 'pointer';

  constructor(private readonly label: string) {
    super();
  }

  describe(): string {
    return `<host ${this.label || 'object'}>`;
  }
}

/** The containers copied so far in one crossing. Most crossings have only one, and so need no Map. */
class Copies<Copy> {
  private first: object | undefined = undefined;
  private firstCopy: Copy | undefined = undefined;
  private others: Map<object, Copy> | undefined = undefined;

  get(original: object): Copy | undefined {
    return original === this.first ? this.firstCopy : this.others?.get(original);
  }

  add<T extends Copy>(original: object, copy: T): T {
    if (this.first === undefined) {
      this.first = original;
      this.firstCopy = copy;
    } else {
      (this.others ??= new Map()).set(original, copy);
    }
    return copy;
  }
}

export class Bridge {
  /** The two sides of each value that goes by reference, so that it is the same one when it comes back. */
  private readonly inside = new WeakMap<object, Value>();
  private readonly outside = new WeakMap<object, object>();

  constructor(private readonly engine: Engine) {}

  /** `name` is what a function will be called by `to_string`. */
  toBlade(value: unknown, name?: string): Value {
    try {
      return this.copyIn(value, new Copies(), 0, name);
    } catch (error) {
      throw this.unreadable(error);
    }
  }

  toHost(value: Value): unknown {
    return typeof value === 'object' && value !== null ? this.copyOut(value, new Copies(), 0) : value;
  }

  call(callee: Value, args: readonly unknown[]): unknown {
    const copies = new Copies<Value>();
    let given: Value[];
    try {
      given = args.map((arg) => this.copyIn(arg, copies, 0));
    } catch (error) {
      throw this.unreadable(error);
    }
    return this.toHost(this.engine.vm.apply(callee, given));
  }

  /** Reading the host's data runs its getters, which may throw anything. */
  private unreadable(error: unknown): unknown {
    return error instanceof Fault ? error : this.engine.rethrown(error);
  }

  private copyIn(value: unknown, copies: Copies<Value>, depth: number, name?: string): Value {
    if (typeof value === 'number' || typeof value === 'boolean') return value;
    if (typeof value === 'string') return admitForeign(value);
    if (value === null || value === undefined) return null;
    if (typeof value === 'object') return copies.get(value) ?? this.objectIn(value, copies, depth + 1);
    if (typeof value !== 'function') return asNumber(value);
    return this.inside.get(value) ?? this.hostFunction(value as HostFunction, name ?? labelOf(value));
  }

  private objectIn(value: object, copies: Copies<Value>, depth: number): Value {
    checkDataDepth(depth);
    switch (formOf(value)) {
      case 'list': {
        if (Array.isArray(value)) checkLength('list', value.length);
        const list = copies.add<Value[]>(value, []);
        for (const item of value as Iterable<unknown>) list.push(this.copyIn(item, copies, depth));
        return list;
      }
      case 'record': {
        const dict = copies.add(value, new Dict());
        for (const key of Object.keys(value))
          dict.set(admitForeign(key), this.copyIn((value as Record<string, unknown>)[key], copies, depth, key));
        return dict;
      }
      case 'map': {
        const dict = copies.add(value, new Dict());
        for (const [key, item] of value as Map<unknown, unknown>)
          dict.set(checkKey(this.copyIn(key, copies, depth)), this.copyIn(item, copies, depth));
        return dict;
      }
      case 'bytes':
        return copies.add(value, Bytes.copyOf(value as Uint8Array));
      case 'opaque':
        return this.inside.get(value) ?? this.hostObject(value);
    }
  }

  private copyOut(value: Value, copies: Copies<object>, depth: number): unknown {
    if (typeof value !== 'object' || value === null) return value;
    return copies.get(value) ?? this.objectOut(value, copies, depth + 1);
  }

  private objectOut(value: Value & object, copies: Copies<object>, depth: number): object {
    checkDataDepth(depth);
    if (isList(value)) {
      const array = copies.add<unknown[]>(value, []);
      for (const item of value) array.push(this.copyOut(item, copies, depth));
      return array;
    }
    if (value instanceof Dict) return this.dictOut(value, copies, depth);
    if (value instanceof Bytes) return copies.add(value, value.view.slice());
    const known = this.outside.get(value);
    if (known !== undefined) return known;
    const counterpart = isFunction(value) ? this.bladeFunction(value) : new BladeValue(typeName(value));
    this.pair(value, counterpart);
    return counterpart;
  }

  private dictOut(dict: Dict, copies: Copies<object>, depth: number): object {
    const [keys, items] = [dict.keys(), dict.values()];
    if (keys.every((key) => typeof key === 'string')) {
      const record = copies.add<Record<string, unknown>>(dict, {});
      keys.forEach((key, index) => setMember(record, key, this.copyOut(items[index], copies, depth)));
      return record;
    }
    const map = copies.add(dict, new Map<unknown, unknown>());
    keys.forEach((key, index) => map.set(key, this.copyOut(items[index], copies, depth)));
    return map;
  }

  private pair<T extends Value & object>(value: T, counterpart: object): T {
    this.inside.set(counterpart, value);
    this.outside.set(value, counterpart);
    return value;
  }

  private hostObject(object: object): HostObject {
    if (object instanceof BladeValue) throw foreignValue(object);
    return this.pair(new HostObject(admitForeign(labelOf(object))), object);
  }

  private bladeFunction(callee: BladeFunction): HostFunction {
    return (...args) => this.engine.enter(() => this.call(callee, args));
  }

  private hostFunction(call: HostFunction, name: string): NativeFunction {
    const { engine } = this;
    const { stack } = engine.vm;
    const run: Entry = (depth, count, ...args) => {
      stack.depth = depth;
      const copies = new Copies<object>();
      const given = (count < args.length ? args.slice(0, count) : args).map((arg) => this.copyOut(arg, copies, 0));
      return this.toBlade(engine.callHost(() => call(...given)));
    };
    const spec = new FunctionSpec(['<host>', admitForeign(name) || '@'], HOST_FUNCTION, () => null, false);
    return this.pair(new NativeFunction(spec, run), call);
  }
}
