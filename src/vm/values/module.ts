import type { ModuleSpec } from '../declare/specs';
import type { Value } from './value';
import { SOLE_KEY, type Watcher } from './watcher';

/** A top-level name. Code holds these directly, so using one looks nothing up. */
export class Variable {
  /** Until it is declared, it reads as the built-in of its name, or is `undefined` if there is none. */
  value: Value = undefined;
  declared = false;
  /** It holds what the library gave it, as its namesake in every other thread does. */
  isOriginal = false;
  declare watcher?: Watcher;

  constructor(
    readonly name: string,
    readonly namespace: Namespace,
  ) {}

  /** It has been declared. */
  assign(value: Value): void {
    this.watcher?.willSet(SOLE_KEY);
    this.value = value;
  }

  define(value: Value): void {
    if (!this.declared || this.isOriginal) this.namespace.watcher?.willSet(this.name);
    this.assign(value);
    this.declared = true;
    this.isOriginal = false;
  }
}

/** The top-level names of one script or module. */
export class Namespace {
  readonly variables = new Map<string, Variable>();
  /** Declared once the module's body has run. It is a variable so that threads share it like any other. */
  readonly hasRun = new Variable('', this);
  declare watcher?: Watcher;
  private readonly aliases = new Map<string, Module>();

  constructor(
    readonly file: string,
    /** Present if the library declared the module. */
    readonly spec?: ModuleSpec,
  ) {}

  variable(name: string): Variable {
    let variable = this.variables.get(name);
    if (variable === undefined) this.variables.set(name, (variable = new Variable(name, this)));
    return variable;
  }

  define(name: string, value: Value): void {
    this.variable(name).define(value);
  }

  /** `undefined` unless the name is declared. */
  get(name: string): Value {
    const variable = this.variables.get(name);
    return variable?.declared ? variable.value : undefined;
  }

  get names(): string[] {
    return [...this.variables.values()].filter(({ declared }) => declared).map(({ name }) => name);
  }

  named(name: string): Module {
    let module = this.aliases.get(name);
    if (module === undefined) this.aliases.set(name, (module = new Module(name, this)));
    return module;
  }
}

/** A namespace under the name by which it was imported. Calling it calls the member of that name. */
export class Module {
  constructor(
    readonly name: string,
    readonly namespace: Namespace,
  ) {}
}
