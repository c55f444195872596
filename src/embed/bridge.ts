// Values between JavaScript and Blade. Data is copied, with its cycles; functions and everything else go by reference.
// A script never holds a JavaScript object, only a wrapper, so it cannot reach a constructor or prototype.

import { any } from '../vm/declare/params';
import { FunctionSpec } from '../vm/declare/specs';
import { Fault } from '../vm/errors';
import { checkLength } from '../vm/limits';
import { Bytes } from '../vm/values/bytes';
import { checkKey, Dict } from '../vm/values/dict';
import { NativeFunction, type Entry } from '../vm/values/function';
import { appendItem, type List } from '../vm/values/list';
import type { Key } from '../vm/values/shape';
import { admitForeign } from '../vm/values/text';
import { isFunction, isList, typeName, type Value } from '../vm/values/value';
import { BladeValue } from './blade-value';
import { Copies } from './copies';
import type { Engine } from './engine';
import { Exposed } from './exposed';
import { asNumber, foreignValue, formOf, heeded, labelOf, setMember, type HostFunction } from './forms';
import { Door, functionHandle, valueHandle } from './handles';
import { HiddenFunctions } from './hidden-functions';
import { LiveObject, OpaqueObject } from './host-objects';
import { Promises } from './promises';

const HOST_FUNCTION = { doc: 'A function of the host program.', params: [any('arguments').rest()] };

type Inbound = Copies<object, Value[] | Dict | Bytes>;
type Outbound = Copies<List | Dict | Bytes, object>;

function areNumbers(values: readonly unknown[]): values is readonly number[] {
  for (let index = 0; index < values.length; index++) if (typeof values[index] !== 'number') return false;
  return true;
}

export class Bridge {
  readonly door: Door = new Door(this);
  readonly promises: Promises = new Promises(this);
  /** The two sides of each value that goes by reference, so that it is the same one when it comes back. */
  private readonly inside = new WeakMap<object, Value>();
  private readonly outside = new WeakMap<object, object>();

  constructor(readonly engine: Engine) {}

  /** `name` is what a function will be called by `to_string`. */
  toBlade(value: unknown, name?: string): Value {
    return typeof value === 'number' ? value : this.allToBlade([value], name)[0];
  }

  toHost(value: Value): unknown {
    return typeof value === 'object' && value !== null ? this.allToHost([value])[0] : value;
  }

  /** What a handle stands for. */
  targetOf(handle: object): Value {
    return this.inside.get(handle);
  }

  call(callee: Value, args: readonly unknown[]): unknown {
    return this.toHost(this.apply(callee, args));
  }

  apply(callee: Value, args: readonly unknown[]): Value {
    return this.engine.vm.apply(callee, this.allToBlade(args));
  }

  private allToBlade(values: readonly unknown[], name?: string): readonly Value[] {
    if (areNumbers(values)) return values;
    const copies: Inbound = new Copies();
    try {
      const crossed = values.map((value) => this.valueIn(value, copies, name));
      copies.fillAll(this.fillIn);
      return crossed;
    } catch (error) {
      // `items.map(asyncFunction)` is refused at its first promise, and the others may fail too.
      if (error instanceof Fault && error.type === 'TypeError') values.flat().forEach(heeded);
      // Reading the host's data runs its getters, which may throw anything.
      throw error instanceof Fault ? error : this.engine.rethrown(error);
    }
  }

  private allToHost(values: readonly Value[]): readonly unknown[] {
    if (areNumbers(values)) return values;
    const copies: Outbound = new Copies();
    const crossed = values.map((value) => this.valueOut(value, copies));
    copies.fillAll(this.fillOut);
    return crossed;
  }

  private valueIn(value: unknown, copies: Inbound, name?: string): Value {
    if (typeof value === 'number' || typeof value === 'boolean') return value;
    if (typeof value === 'string') return admitForeign(value);
    if (value === null || value === undefined) return null;
    if (typeof value === 'object') return copies.get(value) ?? this.objectIn(value, copies);
    if (typeof value !== 'function') return asNumber(value);
    return this.inside.get(value) ?? this.hostFunction(value as HostFunction, name ?? labelOf(value));
  }

  private objectIn(value: object, copies: Inbound): Value {
    const form = formOf(value);
    if (form === 'opaque') return this.inside.get(value) ?? this.hostObject(value);
    if (form === 'bytes') return copies.add(value, Bytes.copyOf(value as Uint8Array));
    if (Array.isArray(value)) checkLength('list', value.length);
    return copies.add(value, form === 'list' ? [] : new Dict());
  }

  private readonly fillIn = (original: object, copy: Value, copies: Inbound): void => {
    if (isList(copy)) for (const item of original as Iterable<unknown>) appendItem(copy, this.valueIn(item, copies));
    if (!(copy instanceof Dict)) return;
    if (formOf(original) === 'map') {
      for (const [key, item] of original as Map<unknown, unknown>)
        this.addEntry(copy, checkKey(this.valueIn(key, copies)), this.valueIn(item, copies));
    } else {
      for (const key of Object.keys(original))
        this.addEntry(copy, admitForeign(key), this.valueIn((original as Record<string, unknown>)[key], copies, key));
    }
  };

  private addEntry(dict: Dict, key: Key, value: Value): void {
    if (value instanceof NativeFunction && typeof key === 'string')
      this.engine.vm.service(HiddenFunctions).note(key, value);
    dict.set(key, value);
  }

  private valueOut(value: Value, copies: Outbound): unknown {
    if (typeof value !== 'object' || value === null) return value;
    return copies.get(value) ?? this.objectOut(value, copies);
  }

  private objectOut(value: Value & object, copies: Outbound): object {
    if (isList(value)) return copies.add(value, []);
    if (value instanceof Bytes) return copies.add(value, value.view.slice());
    if (value instanceof Dict)
      return copies.add(value, value.keys().every((key) => typeof key === 'string') ? {} : new Map());
    const counterpart = this.outside.get(value) ?? this.newHandle(value);
    if (isFunction(value)) this.promises.noteGiven(counterpart);
    return counterpart;
  }

  private newHandle(value: Value & object): object {
    const counterpart = isFunction(value) ? functionHandle(this.door) : valueHandle(this.door, typeName(value));
    this.pair(value, counterpart);
    return counterpart;
  }

  private readonly fillOut = (original: Value, copy: object, copies: Outbound): void => {
    if (isList(original)) for (const item of original) (copy as unknown[]).push(this.valueOut(item, copies));
    if (!(original instanceof Dict)) return;
    const items = original.values();
    original.keys().forEach((key, index) => {
      const item = this.valueOut(items[index], copies);
      if (copy instanceof Map) copy.set(key, item);
      else setMember(copy as Record<string, unknown>, String(key), item);
    });
  };

  private pair<T extends Value & object>(value: T, counterpart: object): T {
    this.inside.set(counterpart, value);
    this.outside.set(value, counterpart);
    return value;
  }

  private hostObject(object: object): Value {
    if (object instanceof BladeValue) throw foreignValue(object);
    const label = admitForeign(labelOf(object));
    if (!(object instanceof Exposed)) return this.pair(new OpaqueObject(label), object);
    const live = this.pair(new LiveObject(label, object.access, this), object);
    this.outside.set(live, (object as Exposed).target);
    return live;
  }

  private hostFunction(call: HostFunction, name: string): NativeFunction {
    const { engine, promises } = this;
    const { stack } = engine.vm;
    const run: Entry = (depth, count, ...args) => {
      stack.depth = depth;
      const given = this.allToHost(count < args.length ? args.slice(0, count) : args);
      const callHost = (): unknown => engine.callHost(() => call(...given));
      const waitable = promises.current;
      return promises.received(waitable === undefined ? callHost() : waitable.supervise(callHost));
    };
    const spec = new FunctionSpec(['<host>', admitForeign(name) || '@'], HOST_FUNCTION, () => null, false);
    return this.pair(new NativeFunction(spec, run), call);
  }
}
