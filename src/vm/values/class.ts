// Classes and their instances.
//
// Each class has a JavaScript constructor of its own, so V8 gives its instances their own hidden classes. A field `x`
// is the property `$x`, which cannot meet anything of JavaScript's; static fields sit on the class in the same way.
// A method `f` that translated code has called is also the property `m$f` of the prototype, where V8's inline caches
// find it. That is only a shortcut: whenever it is absent, callers fall back on `methods`.

import type { ClassSpec } from '../declare/specs';
import type { Entry, Method, MethodEntry } from './function';
import type { Value } from './value';
import type { Watcher } from './watcher';

export type FieldKey = `$${string}`;
export type ShortcutKey = `m$${string}`;

export const fieldKey = (name: string): FieldKey => `$${name}`;
export const shortcutKey = (name: string): ShortcutKey => `m$${name}`;

export abstract class FieldHolder {
  readonly [field: FieldKey]: Value;
  [shortcut: ShortcutKey]: MethodEntry | undefined;
  declare watcher?: Watcher;

  /** Lets translated code test for this class with one property load. */
  get hasFields(): true {
    return true;
  }

  get fieldNames(): string[] {
    return Object.keys(this)
      .filter((key) => key.startsWith('$'))
      .map((key) => key.slice(1));
  }

  deleteField(name: string): boolean {
    if (this[fieldKey(name)] === undefined) return false;
    this.watcher?.willRemove(fieldKey(name), 1);
    return Reflect.deleteProperty(this, fieldKey(name));
  }
}

export type Fields = Record<FieldKey, Value>;

const ANNOUNCING: ProxyHandler<FieldHolder> = {
  set(holder, key: FieldKey, value: Value) {
    holder.watcher?.willSet(key);
    return Reflect.set(holder, key, value);
  },
};

/** How native code assigns a field: `edit(self).$size = 3`. */
export function edit(holder: FieldHolder): Fields {
  return holder.watcher === undefined ? holder : new Proxy(holder, ANNOUNCING);
}

// What a class's watcher calls its other members. The constructor may be inherited, and then has another name.
export const methodKey = (name: string): string => `.${name}`;
export const staticMethodKey = (name: string): string => `:${name}`;
export const CONSTRUCTOR_KEY = '(';

export abstract class Instance extends FieldHolder {
  declare readonly class: BladeClass;
  declare overloadsEquality?: true;
}

export class BladeClass extends FieldHolder {
  readonly methods = new Map<string, Method>();
  readonly staticMethods = new Map<string, Method>();
  readonly defaults = new Map<FieldKey, Value>();
  /** The methods that a field of some instance may hide. They get no shortcut. */
  readonly hideable = new Set<string>();
  readonly Blank: new () => Instance;
  readonly prototype: Instance;
  initializer: Method | undefined = undefined;
  /** Makes an instance. Absent until translated. */
  run: Entry | undefined = undefined;

  constructor(
    readonly name: string,
    readonly superclass?: BladeClass,
    /** Present if the library declared the class. */
    readonly spec?: ClassSpec,
  ) {
    super();
    this.prototype = Object.create(Instance.prototype, { class: { value: this } }) as Instance;
    this.Blank = constructorOf(this.prototype);
  }

  /** Copies the parent's members in, so a later extension of the parent does not reach this class. */
  inherit(): this {
    const { superclass } = this;
    for (const [key, value] of superclass?.defaults ?? []) this.defaults.set(key, value);
    for (const [member, method] of superclass?.methods ?? []) this.defineMethod(member, method);
    for (const [member, method] of superclass?.staticMethods ?? []) this.defineStaticMethod(member, method);
    this.initializer = superclass?.initializer;
    return this;
  }

  defineField(name: string, value: Value): void {
    this.defaults.set(fieldKey(name), value);
    this.run = undefined;
  }

  defineMethod(name: string, method: Method): void {
    this.methods.set(name, method);
    this.staticMethods.delete(name);
    if (name === '=') this.prototype.overloadsEquality = true;
    if (name === this.name) this.defineConstructor(method);
    this.watchForField(name);
  }

  defineConstructor(method: Method): void {
    [this.initializer, this.run] = [method, undefined];
  }

  defineStaticMethod(name: string, method: Method): void {
    this.staticMethods.set(name, method);
    this.methods.delete(name);
  }

  /** Instances may exist already, and have a field of that name. */
  extend(name: string, method: Method): void {
    this.watcher?.willSet(methodKey(name));
    if (name === this.name) this.watcher?.willSet(CONSTRUCTOR_KEY);
    if (this.staticMethods.has(name)) this.watcher?.willRemove(staticMethodKey(name), 1);
    if (!this.methods.has(name)) this.hideable.add(name);
    this.defineMethod(name, method);
    this.dropShortcut(name);
  }

  inherits(ancestor: BladeClass): boolean {
    return this === ancestor || this.superclass?.inherits(ancestor) === true;
  }

  private dropShortcut(name: string): void {
    Reflect.deleteProperty(this.prototype, shortcutKey(name));
    Reflect.deleteProperty(this, shortcutKey(name));
  }

  /** A setter catches the rare field that is named like a method, so ordinary stores and calls need no check. */
  private watchForField(name: string): void {
    Object.defineProperty(this.prototype, fieldKey(name), {
      configurable: true,
      set(this: Instance, value: Value) {
        Object.defineProperty(this, fieldKey(name), { value, writable: true, enumerable: true, configurable: true });
        this.class.hideable.add(name);
        this.class.dropShortcut(name);
      },
    });
  }
}

function constructorOf(prototype: Instance): new () => Instance {
  function Blank(): void {}
  Blank.prototype = prototype;
  return Blank as unknown as new () => Instance;
}
