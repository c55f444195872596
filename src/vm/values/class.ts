// Classes and their instances.
//
// Each class has a JavaScript constructor of its own, so V8 gives its instances their own hidden classes. A field `x`
// is the property `$x`, which cannot meet anything of JavaScript's; static fields sit on the class in the same way.
// A method `f` that translated code has called is also the property `m$f` of the prototype, where V8's inline caches
// find it. That is only a shortcut: whenever it is absent, callers fall back on `methods`.

import type { ClassSpec } from '../declare/specs';
import type { Entry, Method, MethodEntry } from './function';
import type { Value } from './value';

export type FieldKey = `$${string}`;
export type ShortcutKey = `m$${string}`;

export const fieldKey = (name: string): FieldKey => `$${name}`;
export const shortcutKey = (name: string): ShortcutKey => `m$${name}`;

export abstract class FieldHolder {
  [field: FieldKey]: Value;
  [shortcut: ShortcutKey]: MethodEntry | undefined;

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
    return this[fieldKey(name)] !== undefined && Reflect.deleteProperty(this, fieldKey(name));
  }
}

export abstract class Instance extends FieldHolder {
  declare readonly class: BladeClass;
  declare overloadsEquality?: true;
}

export class BladeClass extends FieldHolder {
  /** Inherited members are copied in when the class is made, so a later extension of its parent does not reach it. */
  readonly methods = new Map<string, Method>();
  readonly staticMethods = new Map<string, Method>();
  readonly defaults: Map<FieldKey, Value>;
  /** The methods that a field of some instance may hide. They get no shortcut. */
  readonly hideable = new Set<string>();
  readonly Blank: new () => Instance;
  readonly prototype: Instance;
  initializer: Method | undefined;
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
    this.defaults = new Map(superclass?.defaults);
    for (const [member, method] of superclass?.methods ?? []) this.defineMethod(member, method);
    for (const [member, method] of superclass?.staticMethods ?? []) this.defineStaticMethod(member, method);
    this.initializer = superclass?.initializer;
  }

  defineField(name: string, value: Value): void {
    this.defaults.set(fieldKey(name), value);
    this.run = undefined;
  }

  defineMethod(name: string, method: Method): void {
    this.methods.set(name, method);
    this.staticMethods.delete(name);
    if (name === '=') this.prototype.overloadsEquality = true;
    if (name === this.name) [this.initializer, this.run] = [method, undefined];
    this.watchForField(name);
  }

  defineStaticMethod(name: string, method: Method): void {
    this.staticMethods.set(name, method);
    this.methods.delete(name);
  }

  /** Instances may exist already, and have a field of that name. */
  extend(name: string, method: Method): void {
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
