// How code crosses: functions, classes, modules and their variables.
// A function brings along only the module variables that its bytecode names, and the modules that it imports.

import type { Chunk } from '../compiler/bytecode';
import { Builtins, globalKey } from '../vm/builtins';
import { ClassSpec, FunctionSpec, type SpecPath } from '../vm/declare/specs';
import { Routine } from '../vm/routine';
import { BladeClass } from '../vm/values/class';
import { Dict } from '../vm/values/dict';
import {
  BladeMethod,
  BoundMethod,
  Closure,
  NativeFunction,
  NativeMethod,
  type Cell,
  type Method,
} from '../vm/values/function';
import { Module, Namespace, Variable } from '../vm/values/module';
import { BUILTIN_TYPES, type BuiltinType, type Value } from '../vm/values/value';
import type { Vm } from '../vm/vm';
import { CLASS_MEMBERS } from './class-members';
import type { Item } from './codec';
import { cellNames, soleEntry } from './data-kinds';
import { instancesOf, kind, type Kind } from './kind';
import { needsOf, supplyImports } from './needs';
import type { NodeId } from './store';

/** The function or class that the library declares at the path. */
function specAt({ library }: Vm, path: SpecPath): FunctionSpec | ClassSpec | undefined {
  const [owner, name] = path;
  const type = BUILTIN_TYPES.find((known) => known === owner);
  if (type !== undefined) return library.methodsOf(type).get(name);
  const { members } = library.module(owner) ?? library.globals;
  const of = ClassSpec.find(owner, name);
  const found = path.length === 2 ? (of ?? members.get(name)) : (of?.methods.get(path[2]) ?? of?.statics.get(path[2]));
  return found instanceof FunctionSpec || found instanceof ClassSpec ? found : undefined;
}

function named(cells: readonly Cell[], { cellNames: names }: Chunk): Cell[] {
  cells.forEach((cell, index) => cellNames.set(cell, names[index]));
  return [...cells];
}

function variableOf(namespace: Namespace, name: string): Variable {
  return name === '' ? namespace.hasRun : namespace.variable(name);
}

/** Each thread has its own copy of a library module, and shares only the parts that a program can change. */
function isShared({ declared, isOriginal, name, value }: Variable): boolean {
  return declared && (!isOriginal || name.startsWith('_') || value instanceof BladeClass);
}

function additionsOf({ added, extensions, extendedClasses }: Builtins): Dict {
  const globals = Array.from(added, ([name, value]) => [globalKey(name), value] as const);
  return Dict.from([...globals, ...extensions, ...extendedClasses] as [string, Value][]);
}

export const CODE_KINDS: readonly Kind[] = [
  kind<Closure, [Routine, ...Cell[]]>({
    has: instancesOf(Closure),
    header: ({ routine, cells }) => [routine, ...named(cells, routine.chunk)],
    create: ([routine, ...cells]) => new Closure(routine, named(cells, routine.chunk)),
  }),

  kind<Variable, [string, string]>({
    has: instancesOf(Variable),
    isPermanent: true,
    name: ({ namespace, name }, { code }) => `variable ${name} ${code.keyOf(namespace)}`,
    header: ({ namespace, name }, { code }) => [code.keyOf(namespace), name],
    create: ([key, name], { code }) => variableOf(code.namespace(key), name),
    entries: soleEntry(
      ({ declared, value }) => (declared ? value : undefined),
      (variable, value) => value !== undefined && variable.define(value),
    ),
    describe: ({ name }) => `the variable '${name}'`,
  }),

  kind<Routine, [string, NodeId, ...number[]], Item[]>({
    has: instancesOf(Routine),
    isPermanent: true,
    header: (routine, { code }) => [code.keyOf(routine.namespace), code.nodeOf(routine.script), ...routine.path],
    create: ([key, node, ...path], { code }) =>
      path.reduce((outer, index) => outer.child(index), code.script(node, key)),
    parts: {
      // A debugger may ask a thread for any variable. A process gets no more, since it would inherit open files.
      of: (routine, { vm, isSnapshot }) => [
        ...needsOf(vm, routine),
        ...(vm.inspector && !isSnapshot ? [routine.namespace] : []),
      ],
      supply: (routine, needs, { vm }) => supplyImports(vm, routine, needs),
    },
  }),

  kind<BladeMethod, [Routine], Cell[]>({
    has: instancesOf(BladeMethod),
    header: ({ routine }) => [routine],
    create: ([routine]) => new BladeMethod(routine, []),
    parts: {
      of: ({ cells, routine }) => named(cells, routine.chunk),
      supply: (method, cells) => Object.assign(method.cells, named(cells, method.routine.chunk)),
    },
  }),

  kind<BoundMethod, [Value, Method]>({
    has: instancesOf(BoundMethod),
    header: ({ receiver, method }) => [receiver, method],
    create: ([receiver, method]) => new BoundMethod(receiver, method),
  }),

  kind<BladeClass, [string, BladeClass | undefined] | [null, ...string[]]>({
    has: instancesOf(BladeClass),
    name: ({ spec }) => spec && `class ${spec.path.join(' ')}`,
    header: (of) => (of.spec ? [null, ...of.spec.path] : [of.name, of.superclass]),
    // It inherits nothing here: its entries say exactly what it has.
    create: ([name, ...rest], { vm }) =>
      name === null
        ? vm.builtins.classOf(specAt(vm, rest as SpecPath) as ClassSpec)
        : new BladeClass(name, rest[0] as BladeClass | undefined),
    entries: CLASS_MEMBERS,
    describe: (of, key) => `the member '${String(key).slice(1)}' of class ${of.name}`,
  }),

  kind<NativeFunction | NativeMethod, [boolean, ...string[]]>({
    has: (object, { vm }): object is NativeFunction | NativeMethod =>
      (object instanceof NativeFunction || object instanceof NativeMethod) &&
      specAt(vm, object.spec.path) === object.spec,
    isPermanent: true,
    header: (callee) => [callee instanceof NativeMethod, ...callee.spec.path],
    create: ([isMethod, ...path], { vm }) =>
      vm.builtins[isMethod ? 'methodOf' : 'functionOf'](specAt(vm, path) as FunctionSpec),
  }),

  kind<Module, [Namespace, string]>({
    has: instancesOf(Module),
    isPermanent: true,
    header: ({ namespace, name }) => [namespace, name],
    create: ([namespace, name]) => namespace.named(name),
  }),

  // Any member of a module may be asked for by name, so all of them cross.
  kind<Namespace, [string]>({
    has: instancesOf(Namespace),
    isPermanent: true,
    name: (namespace, { code }) => `module ${code.keyOf(namespace)}`,
    header: (namespace, { code }) => [code.keyOf(namespace)],
    create: ([key], { code }) => code.namespace(key),
    entries: {
      all({ hasRun, variables }) {
        const shared = [hasRun, ...variables.values()].filter((variable) => variable === hasRun || isShared(variable));
        return Dict.from(shared.map((variable) => [variable.name, variable as Item as Value]));
      },
      get: (namespace, name) => variableOf(namespace, name as string),
      // Making the variable has put it in its namespace.
      set: () => undefined,
    },
  }),

  // What the program has added to the built-ins: globals, and methods of the built-in types and the library's classes.
  kind<Builtins>({
    has: instancesOf(Builtins),
    isPermanent: true,
    name: () => 'built-ins',
    create: (_, { vm }) => vm.builtins,
    entries: {
      all: additionsOf,
      get: (builtins, key) => additionsOf(builtins).get(key),
      set(builtins, key, member, { vm }) {
        const text = String(key);
        if (member === undefined) return;
        if (text.startsWith(globalKey(''))) vm.modules.defineEverywhere(text.slice(1), member as Value);
        else if (member instanceof BladeClass) builtins.noteExtended(member);
        else builtins.extend(...(text.split('.') as [BuiltinType, string]), member as Method);
      },
    },
  }),
];
