// Finds, compiles and runs modules. A program's imports are all found and compiled before it starts;
// a module's body runs once, when an import of it is first reached.

import type { Program } from '../compiler/bytecode';
import { SourceError, type Source } from '../lexer/source';
import { globalKey } from './builtins';
import { ModuleSpec } from './declare/specs';
import { Fault } from './errors';
import { lateHint } from './hints/late';
import type { Routine } from './routine';
import { Closure } from './values/function';
import { Module, Namespace } from './values/module';
import { admit } from './values/text';
import type { Value } from './values/value';
import type { Vm } from './vm';
import { resumable, Wait, type Rest } from './waiting/wait';

/** What an import leads to: the body of a Blade module, a module of the library, or one that the host defined. */
export type Target = Routine | ModuleSpec | Namespace;

/** Every module starts with these two names. */
export const [OWN_PATH, ROOT_PATH] = ['__file__', '__root__'];

const importKey = (path: string, importer: string): string => `${path} ${importer}`;

export class Modules {
  /** Modules that the host defines. They come before all others. */
  readonly provided = new Map<string, Namespace>();
  private readonly namespaces = new Map<string, Namespace>();
  private readonly compiled = new Map<string, Routine>();
  private readonly resolved = new Map<string, Target>();
  /** Modules whose bodies wait for a promise. Another run that imports one waits its turn, and does not run it twice. */
  private readonly waiting = new Map<Namespace, Promise<void>>();

  constructor(private readonly vm: Vm) {}

  /** The namespace of the file, made on first use. */
  namespace(file: string): Namespace {
    let namespace = this.namespaces.get(file);
    if (namespace === undefined) {
      this.namespaces.set(file, (namespace = new Namespace(file)));
      namespace.define(OWN_PATH, admit(file));
      namespace.define(ROOT_PATH, admit(this.vm.host.root));
    }
    return namespace;
  }

  /** Adds a built-in, which every module sees unless it declares the name itself. */
  defineEverywhere(name: string, value: Value): void {
    this.vm.builtins.watcher?.willSet(globalKey(name));
    this.vm.builtins.added.set(name, value);
    for (const { variables } of this.namespaces.values()) {
      const variable = variables.get(name);
      if (variable?.declared === false) variable.value = value;
    }
  }

  /** Throws a SourceError for an import that is missing, cyclic or does not compile. */
  prepare({ script: { source }, imports }: Program, importers: readonly string[] = []): void {
    const chain = [...importers, source.file];
    for (const path of imports) {
      const refusal = (message: string, hint?: string): SourceError =>
        new SourceError(message, { source, span: path }, { hint });
      this.resolve(path.name, chain, refusal);
    }
  }

  import(path: string, name: string): Module {
    const target = this.targetOf(path, this.vm.stack.routine?.chunk.source.file ?? '');
    if (target instanceof Namespace) return target.named(name);
    if (target instanceof ModuleSpec) return this.vm.builtins.namespaceOf(target).named(name);
    const { namespace } = target;
    if (namespace.hasRun.declared) return namespace.named(name);
    const turn = this.waiting.get(namespace);
    if (turn === undefined) return this.runBody(namespace, name, () => this.vm.apply(new Closure(target, []), []));
    if (this.vm.callbacks !== undefined) throw new Wait(this.vm, turn, () => this.import(path, name));
    throw new Fault('Exception', `the module ${path} is still waiting for a promise in another run`);
  }

  private runBody(namespace: Namespace, name: string, body: Rest): Module {
    try {
      body();
    } catch (error) {
      if (error instanceof Wait) this.noteWaiting(namespace, error);
      throw resumable(error, (rest) => this.runBody(namespace, name, rest));
    }
    namespace.hasRun.define(true);
    return namespace.named(name);
  }

  private noteWaiting(namespace: Namespace, wait: Wait): void {
    this.waiting.set(namespace, new Promise((resolve) => wait.whenOver(resolve)));
    wait.whenOver(() => this.waiting.delete(namespace));
  }

  targetOf(path: string, importer: string): Target {
    return this.resolve(path, [importer], (message, hint) => new Fault('Exception', message, hint));
  }

  /** A thread is told where its imports lead, so it finds and compiles nothing. */
  supply(path: string, importer: string, target: Target): void {
    this.resolved.set(importKey(path, importer), target);
  }

  /** `chain` is the files whose imports led here; the last holds this one. */
  private resolve(
    path: string,
    chain: readonly string[],
    refusal: (message: string, hint?: string) => SourceError | Fault,
  ): Target {
    const importer = chain[chain.length - 1];
    const key = importKey(path, importer);
    const known = this.provided.get(path) ?? this.resolved.get(key);
    if (known !== undefined) return known;
    let found: Source | ModuleSpec | undefined;
    try {
      found = this.vm.host.modules.find(path, importer) ?? this.vm.library.module(path);
    } catch (error) {
      throw error instanceof Fault ? refusal(error.message) : error;
    }
    if (found === undefined) throw refusal(...this.whyMissing(path, importer));
    if (!(found instanceof ModuleSpec) && chain.includes(found.file)) {
      throw refusal(`cyclic import: ${[...chain.slice(chain.indexOf(found.file)), found.file].join(' -> ')}`);
    }
    if (found instanceof ModuleSpec && found.declaration.startsThreads) this.vm.expectThreads();
    const module = found instanceof ModuleSpec ? found : this.compile(found, chain);
    this.resolved.set(key, module);
    return module;
  }

  private compile(source: Source, chain: readonly string[]): Routine {
    let module = this.compiled.get(source.file);
    if (module === undefined) {
      const program = this.vm.compile(source);
      this.prepare(program, chain);
      this.compiled.set(source.file, (module = this.vm.link(program.script, this.namespace(source.file))));
    }
    return module;
  }

  private whyMissing(path: string, importer: string): [message: string, hint?: string] {
    const { library, host } = this.vm;
    const candidates = [...library.moduleNames, ...this.provided.keys(), ...host.modules.alternatives(path, importer)];
    return [`module not found: ${path}`, lateHint('hintForModule', path, candidates)()];
  }
}

export function importModule(vm: Vm, path: string, name: string): Module {
  return vm.modules.import(path, name);
}

export function importMember(vm: Vm, module: Module, name: string): Value {
  const value = module.namespace.get(name);
  if (value !== undefined) return value;
  const hint = lateHint('hintForMember', vm, module, name, false);
  throw new Fault('PropertyError', `module ${module.name} does not define '${name}'`, hint);
}

/** Whether `import ... { * }` takes a name. */
export const isImportedByStar = (name: string, holdsModule: boolean): boolean => !name.startsWith('_') && !holdsModule;

export function importAll(vm: Vm, { namespace }: Module): void {
  for (const name of namespace.names) {
    const value = namespace.get(name);
    if (isImportedByStar(name, value instanceof Module)) vm.stack.routine?.namespace.define(name, value);
  }
}
