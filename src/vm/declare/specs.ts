// The one form in which native functions, classes and modules are declared.
// A spec belongs to no VM: each VM binds the specs that it uses (bind.ts), and hands itself to `run` last.

import type { Permission } from '../host';
import { Instance, type BladeClass } from '../values/class';
import type { Value } from '../values/value';
import type { Vm } from '../vm';
import { paramKind, type Param, type ParamKind } from './params';

type Arguments<P extends readonly Param[]> = { -readonly [I in keyof P]: P[I] extends Param<infer T> ? T : never };

/** Returning nothing gives empty. */
// eslint-disable-next-line @typescript-eslint/no-invalid-void-type
type Result = Value | void;

export interface Documented {
  readonly doc: string;
  /** Code, and what `to_string` gives for its last expression. The tests run each, with the module imported. */
  readonly example?: readonly [code: string, result: string];
  /** C Blade has no such thing. Said of a module or a class, it covers the members. */
  readonly isAddition?: true;
}

/**
 * How a call can tell other threads something, or learn it from them, by way of the system. Unless it has `none`, it
 * synchronises before and after. One that goes `outside` may also wait, for who knows how long; that is assumed of
 * whatever needs a permission.
 */
export type Contact = 'outside' | 'disk' | 'none';

interface Declaration<P extends readonly Param[]> extends Documented {
  readonly params?: P;
  /** What it gives unless it gives nil, such as `list` or `url.Url`. For the linter and for editors. */
  readonly gives?: string;
  /** What the host must allow, beyond what the module needs. */
  readonly needs?: Permission;
  readonly contact?: Contact;
}

export interface FunctionDeclaration<P extends readonly Param[]> extends Declaration<P> {
  readonly run: (...args: [...Arguments<P>, vm: Vm]) => Result;
}

export interface MethodDeclaration<Self, P extends readonly Param[]> extends Declaration<P> {
  readonly run: (self: Self, ...args: [...Arguments<P>, vm: Vm]) => Result;
}

/** The declared parameters vouch for the types that this erases. */
export type NativeCode = (self: Value, ...args: (Value | Vm)[]) => Value;

/** Names a spec in any thread: its module (or built-in type), its class if it has one, and itself. */
export type SpecPath = readonly string[];

export class FunctionSpec implements Documented {
  readonly name: string;
  readonly doc: string;
  readonly example?: Documented['example'];
  readonly isAddition?: true;
  readonly params: readonly Param[];
  readonly gives?: string;
  readonly needs?: Permission;
  readonly contact?: Contact;
  readonly variadic: boolean;
  /** For a function of a module, `run` without the receiver. */
  plain: ((...args: (Value | Vm)[]) => Value) | undefined = undefined;

  constructor(
    readonly path: SpecPath,
    declaration: Declaration<readonly Param[]>,
    readonly run: NativeCode,
    /** Built-ins count their arguments. Library functions, like Blade ones, drop extras and take nil for omitted. */
    readonly strict: boolean,
    /** For a method, the test that its receiver must pass. */
    readonly acceptsReceiver?: (self: Value) => boolean,
  ) {
    this.name = path[path.length - 1];
    this.doc = declaration.doc;
    this.example = declaration.example;
    this.isAddition = declaration.isAddition;
    this.params = declaration.params ?? [];
    this.gives = declaration.gives;
    this.needs = declaration.needs;
    this.contact = declaration.contact;
    this.variadic = this.params.at(-1)?.traits.presence === 'rest';
  }
}

export interface ConstantDeclaration extends Documented {
  /** A function is called once in each VM. A container must be made by one, since VMs share nothing. */
  readonly value: null | boolean | number | string | ((vm: Vm) => Value);
}

export class ConstantSpec {
  readonly name: string;

  constructor(
    readonly path: SpecPath,
    readonly declaration: ConstantDeclaration,
  ) {
    this.name = path[path.length - 1];
  }

  valueIn(vm: Vm): Value {
    const { value } = this.declaration;
    return typeof value === 'function' ? value(vm) : value;
  }
}

/** The methods of a built-in type. */
export class MethodTable<Self extends Value> {
  readonly methods = new Map<string, FunctionSpec>();

  constructor(
    readonly name: string,
    private readonly contact?: Contact,
  ) {}

  define<const P extends readonly Param[] = []>(name: string, declaration: MethodDeclaration<Self, P>): void {
    const full = this.contact ? { contact: this.contact, ...declaration } : declaration;
    this.methods.set(name, new FunctionSpec([this.name, name], full, declaration.run as NativeCode, true));
  }
}

export interface ClassDeclaration extends Documented {
  readonly parent?: ClassSpec;
  /** Each instance starts with these. State kept in fields crosses to threads, and shows in `reflect`, unaided. */
  readonly fields?: Readonly<Record<string, ConstantDeclaration['value']>>;
}

const classSpecs = new Map<string, ClassSpec>();

export class ClassSpec {
  readonly name: string;
  readonly methods = new Map<string, FunctionSpec>();
  readonly statics = new Map<string, FunctionSpec | ConstantSpec>();

  constructor(
    readonly path: SpecPath,
    readonly declaration: ClassDeclaration,
  ) {
    this.name = path[path.length - 1];
    classSpecs.set(path.join(' '), this);
  }

  /** Among those of the modules that have loaded. */
  static find(...path: SpecPath): ClassSpec | undefined {
    return classSpecs.get(path.join(' '));
  }

  /** Whether the value is an instance of this class or of one that extends it, in Blade or natively. */
  readonly has = (value: Value): value is Instance => {
    let ancestor = value instanceof Instance ? value.class : undefined;
    while (ancestor !== undefined && ancestor.spec !== this) ancestor = ancestor.superclass;
    return ancestor !== undefined;
  };

  /** For parameters that take an instance. */
  get param(): ParamKind<Instance> {
    return paramKind(this.name, this.has);
  }

  defineConstructor<const P extends readonly Param[] = []>(declaration: MethodDeclaration<Instance, P>): void {
    this.define(this.name, declaration);
  }

  /** The name may also be a decorator, such as `@to_string`, or an operator, such as `+`. */
  define<const P extends readonly Param[] = []>(name: string, declaration: MethodDeclaration<Instance, P>): void {
    const run = declaration.run as NativeCode;
    this.methods.set(name, new FunctionSpec([...this.path, name], declaration, run, false, this.has));
  }

  defineStatic<const P extends readonly Param[] = []>(
    name: string,
    declaration: MethodDeclaration<BladeClass, P>,
  ): void {
    this.statics.set(name, new FunctionSpec([...this.path, name], declaration, declaration.run as NativeCode, false));
  }

  constant(name: string, declaration: ConstantDeclaration): void {
    this.statics.set(name, new ConstantSpec([...this.path, name], declaration));
  }
}

export interface ModuleDeclaration extends Documented {
  /** What the host must allow before the module can be imported. Every module says, so that none is open by oversight. */
  readonly needs: readonly Permission[];
  /** The module passes all text from outside through `admit` (values/text.ts), so strings keep their fastest path. */
  readonly admitsText?: true;
  /** For its functions that do not say. */
  readonly contact?: Contact;
  /** Its import makes the program's loops poll. */
  readonly startsThreads?: true;
  /** Its functions are brief, and have no effect before they first call Blade code. So a fiber may call them. */
  readonly isRestartable?: true;
  /** Its functions count their arguments, as the built-in ones do. */
  readonly strict?: true;
}

export type MemberSpec = FunctionSpec | ClassSpec | ConstantSpec | ModuleSpec;

export class ModuleSpec {
  readonly members = new Map<string, MemberSpec>();

  constructor(
    /** As it is imported, such as `os` or `http.status`. */
    readonly name: string,
    readonly declaration: ModuleDeclaration,
  ) {}

  define<const P extends readonly Param[] = []>(name: string, declaration: FunctionDeclaration<P>): void {
    const run = declaration.run as (...args: (Value | Vm)[]) => Value;
    const strict = this.declaration.strict === true;
    const spec = new FunctionSpec([this.name, name], declaration, (_self, ...args) => run(...args), strict);
    spec.plain = run;
    this.members.set(name, spec);
  }

  defineClass(name: string, declaration: ClassDeclaration): ClassSpec {
    const spec = new ClassSpec([this.name, name], declaration);
    this.members.set(name, spec);
    return spec;
  }

  constant(name: string, declaration: ConstantDeclaration): void {
    this.members.set(name, new ConstantSpec([this.name, name], declaration));
  }

  /** Offers something declared elsewhere, or under another name. */
  include(name: string, member: MemberSpec): void {
    this.members.set(name, member);
  }
}
