// One VM's share of the library: its own function and class objects for the specs, each made on first use.

import { cached } from './cached';
import { applyMethod } from './calls';
import { newInstance } from './classes';
import { entryOf, specInForce } from './declare/bind';
import { ClassSpec, ConstantSpec, FunctionSpec, type MemberSpec, type ModuleSpec } from './declare/specs';
import { exceptionClasses } from './exceptions';
import type { Library } from './host';
import { BladeClass, edit, fieldKey, type Instance } from './values/class';
import { NativeFunction, NativeMethod, type Method, type MethodEntry } from './values/function';
import { Namespace } from './values/module';
import { admitAnyText } from './values/text';
import type { BuiltinType, Value } from './values/value';
import type { Watcher } from './values/watcher';
import type { Vm } from './vm';

/** Where translated code finds a method of a built-in type. An extension can replace what it holds. */
export interface MethodSlot {
  method: Method;
  run: MethodEntry;
  isExtended: boolean;
}

/** What the watcher of the built-ins calls an added global. */
export const globalKey = (name: string): string => `=${name}`;

export class Builtins {
  /** Globals that the program or the host has added for every module. */
  readonly added = new Map<string, Value>();

  /** Methods that the program has given the built-in types, under keys such as `list.sum`. */
  readonly extensions = new Map<string, Method>();
  /** The library's classes that it has given methods, under keys such as `:date:Date`. */
  readonly extendedClasses = new Map<string, BladeClass>();
  /** Hears of all three, each by its key. */
  declare watcher?: Watcher;

  private readonly slots: Record<BuiltinType, Map<string, MethodSlot>> = {
    string: new Map(),
    list: new Map(),
    dict: new Map(),
    bytes: new Map(),
    range: new Map(),
    file: new Map(),
  };
  private readonly functions = new Map<FunctionSpec, NativeFunction>();
  private readonly methods = new Map<FunctionSpec, NativeMethod>();
  private readonly classes = new Map<ClassSpec, BladeClass>();
  private readonly namespaces = new Map<ModuleSpec, Namespace>();

  constructor(
    private readonly vm: Vm,
    private readonly library: Library,
  ) {}

  readonly global = (name: string): Value => {
    if (this.added.has(name)) return this.added.get(name);
    const spec = this.library.globals.members.get(name) ?? exceptionClasses.get(name);
    return spec && this.valueOf(spec, name);
  };

  get globalNames(): string[] {
    return [...this.added.keys(), ...this.library.globals.members.keys(), ...exceptionClasses.keys()];
  }

  slot(type: BuiltinType, name: string): MethodSlot | undefined {
    const known = this.slots[type].get(name);
    const spec = known ? undefined : this.library.methodsOf(type).get(name);
    if (spec === undefined) return known;
    const method = this.methodOf(spec);
    return cached(this.slots[type], name, () => ({ method, run: method.run, isExtended: false }));
  }

  method(type: BuiltinType, name: string): Method | undefined {
    return this.slot(type, name)?.method;
  }

  methodNames(type: BuiltinType): string[] {
    return [...new Set([...this.library.methodsOf(type).keys(), ...this.slots[type].keys()])];
  }

  extend(type: BuiltinType, name: string, method: Method): void {
    const run: MethodEntry = (self, depth, count, ...args) => {
      this.vm.stack.depth = depth;
      return applyMethod(this.vm, method, self, args.slice(0, count));
    };
    const slot = cached(this.slots[type], name, () => ({ method, run, isExtended: true }));
    this.watcher?.willSet(`${type}.${name}`);
    this.extensions.set(`${type}.${name}`, method);
    slot.method = method;
    slot.run = run;
    slot.isExtended = true;
  }

  /** Shows the observer the receiver of each call of a built-in method. */
  observe(type: BuiltinType, name: string, observer: (self: Value) => void): void {
    const slot = this.slot(type, name);
    if (!(slot?.method instanceof NativeMethod)) return;
    const { spec, run } = slot.method;
    slot.run = (self, depth, count, ...args) => {
      this.vm.stack.depth = depth;
      observer(self);
      return run(self, depth, count, ...args);
    };
    slot.method = new NativeMethod(spec, slot.run);
    slot.isExtended = true;
  }

  noteExtended(of: BladeClass): void {
    const key = `:${of.spec?.path.join(':') ?? ''}`;
    this.watcher?.willSet(key);
    this.extendedClasses.set(key, of);
  }

  valueOf(spec: MemberSpec, name: string): Value {
    if (spec instanceof FunctionSpec) return this.functionOf(spec);
    if (spec instanceof ClassSpec) return this.classOf(spec);
    return spec instanceof ConstantSpec
      ? specInForce(this.vm, spec).valueIn(this.vm)
      : this.namespaceOf(spec).named(name);
  }

  functionOf(spec: FunctionSpec): NativeFunction {
    return cached(this.functions, spec, () => new NativeFunction(spec, entryOf(this.vm, spec).bind(undefined, null)));
  }

  methodOf(spec: FunctionSpec): NativeMethod {
    return cached(this.methods, spec, () => new NativeMethod(spec, entryOf(this.vm, spec)));
  }

  classOf(spec: ClassSpec): BladeClass {
    const known = this.classes.get(spec);
    if (known !== undefined) return known;
    const { parent, fields = {} } = spec.declaration;
    const made = new BladeClass(spec.name, parent && this.classOf(parent), spec).inherit();
    this.classes.set(spec, made);
    for (const [name, value] of Object.entries(fields)) {
      made.defineField(name, typeof value === 'function' ? value(this.vm) : value);
    }
    for (const [name, method] of spec.methods) {
      this.vm.tiers.noteMethod(name);
      made.defineMethod(name, this.methodOf(method));
    }
    for (const [name, member] of spec.statics) {
      if (member instanceof FunctionSpec) made.defineStaticMethod(name, this.methodOf(member));
      else edit(made)[fieldKey(name)] = member.valueIn(this.vm);
    }
    return made;
  }

  /** An instance with its fields at their defaults. Its constructor has not run. */
  blankInstance(spec: ClassSpec): Instance {
    return newInstance(this.classOf(spec));
  }

  isLoaded(spec: ModuleSpec): boolean {
    return this.namespaces.has(spec);
  }

  namespaceOf(spec: ModuleSpec): Namespace {
    const known = this.namespaces.get(spec);
    if (known !== undefined) return known;
    for (const permission of spec.declaration.needs) this.vm.require(permission, `the ${spec.name} module`);
    if (!spec.declaration.admitsText) admitAnyText();
    const namespace = new Namespace(`<${spec.name}>`, spec);
    for (const [name, member] of spec.members) namespace.define(name, this.valueOf(member, name));
    for (const variable of namespace.variables.values()) variable.isOriginal = true;
    this.namespaces.set(spec, namespace);
    return namespace;
  }
}
