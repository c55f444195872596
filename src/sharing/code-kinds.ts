// How code crosses: functions, classes, modules and their variables.
// A function brings along only the module variables that its bytecode names, and the modules that it imports.

import type { Chunk } from '../compiler/bytecode';
import { ClassSpec, FunctionSpec, type SpecPath } from '../vm/declare/specs';
import { Routine } from '../vm/routine';
import { BladeClass, type FieldKey } from '../vm/values/class';
import {
  BladeMethod,
  BoundMethod,
  Closure,
  NativeFunction,
  NativeMethod,
  type Cell,
  type Method,
} from '../vm/values/function';
import { Module, Variable } from '../vm/values/module';
import { BUILTIN_TYPES, type BuiltinType, type Value } from '../vm/values/value';
import type { Vm } from '../vm/vm';
import { Builtins } from '../vm/builtins';
import { cellNames, fieldPairs, fillFields } from './data-kinds';
import { instancesOf, kind, pairsOf, type Item, type Kind } from './kind';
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

// A class's members share one set of keys, told apart by their first character. That of a static field is `$`.
const [DEFAULT, METHOD, STATIC_METHOD] = ['=', '.', ':'];

/** Of a library class, only what extensions have added. */
function classMembers(of: BladeClass): Item[] {
  const pairs = of.spec ? [] : fieldPairs(of);
  if (!of.spec) for (const [key, value] of of.defaults) pairs.push(DEFAULT + key, value);
  for (const [name, method] of of.methods)
    if (!of.spec || method instanceof BladeMethod) pairs.push(METHOD + name, method);
  if (!of.spec) for (const [name, method] of of.staticMethods) pairs.push(STATIC_METHOD + name, method);
  return pairs;
}

function fillClass(of: BladeClass, pairs: readonly Item[], isUpdate: boolean): void {
  const statics: Item[] = [];
  for (const [key, member] of pairsOf<string, Item>(pairs)) {
    const name = key.slice(1);
    if (key.startsWith(METHOD)) {
      if (of.methods.get(name) === member) continue;
      if (isUpdate || of.spec || of.methods.has(name)) of.extend(name, member as Method);
      else of.defineMethod(name, member as Method);
    } else if (key.startsWith(STATIC_METHOD)) {
      of.defineStaticMethod(name, member as Method);
    } else if (!key.startsWith(DEFAULT)) {
      statics.push(key, member);
    } else if (of.defaults.get(name as FieldKey) !== member) {
      of.defineField(name.slice(1), member as Value);
    }
  }
  if (!of.spec) fillFields(of, statics, fieldPairs(of));
}

export const CODE_KINDS: readonly Kind[] = [
  kind<Closure, [Routine, ...Cell[]]>({
    has: instancesOf(Closure),
    header: ({ routine, cells }) => [routine, ...named(cells, routine.chunk)],
    create: ([routine, ...cells]) => new Closure(routine, named(cells, routine.chunk)),
  }),

  kind<Variable, [string, string]>({
    has: instancesOf(Variable),
    isKeyed: true,
    isPermanent: true,
    header: ({ namespace, name }, { code }) => [code.keyOf(namespace), name],
    create: ([key, name], { code }) => (name === '' ? code.namespace(key).hasRun : code.namespace(key).variable(name)),
    contents: ({ declared, value }) => (declared ? [true, value] : []),
    matches: ({ declared, value }, twin) => (declared ? Object.is(value, twin[1]) : twin.length === 0),
    fill(variable, contents) {
      if (contents.length > 0) variable.define(contents[1] as Value);
    },
    describe: ({ name }) => `the variable '${name}'`,
  }),

  kind<Routine, [string, NodeId, ...number[]]>({
    has: instancesOf(Routine),
    isFixed: true,
    isPermanent: true,
    header: (routine, { code }) => [code.keyOf(routine.namespace), code.nodeOf(routine.script), ...routine.path],
    create: ([key, node, ...path], { code }) =>
      path.reduce((outer, index) => outer.child(index), code.script(node, key)),
    contents: (routine, { vm }) => needsOf(vm, routine),
    fill: (routine, needs, { vm }) => supplyImports(vm, routine, needs),
  }),

  kind<BladeMethod, [number, Routine], Cell[]>({
    has: instancesOf(BladeMethod),
    isFixed: true,
    isPermanent: true,
    header: (method, { code }) => [code.serialOf(method), method.routine],
    create: ([serial, routine], { code }) => code.recall(serial, () => new BladeMethod(routine, [])),
    contents: ({ cells, routine }) => named(cells, routine.chunk),
    // Its translation has closed over the array.
    fill: (method, cells) => Object.assign(method.cells, named(cells, method.routine.chunk)),
  }),

  kind<BoundMethod, [Value, Method]>({
    has: instancesOf(BoundMethod),
    header: ({ receiver, method }) => [receiver, method],
    create: ([receiver, method]) => new BoundMethod(receiver, method),
  }),

  kind<BladeClass, [number, string, BladeClass | undefined] | string[]>({
    has: instancesOf(BladeClass),
    isKeyed: true,
    isPermanent: true,
    header: (of, { code }) => (of.spec ? [...of.spec.path] : [code.serialOf(of), of.name, of.superclass]),
    create(header, { vm, code }) {
      if (typeof header[0] === 'string') return vm.builtins.classOf(specAt(vm, header as SpecPath) as ClassSpec);
      const [serial, name, superclass] = header as [number, string, BladeClass | undefined];
      return code.recall(serial, () => new BladeClass(name, superclass));
    },
    contents: classMembers,
    fill: (of, pairs, _, previous) => fillClass(of, pairs, previous !== undefined),
    describe: (of, key) => `the member '${(key as string).slice(1)}' of class ${of.name}`,
  }),

  kind<NativeFunction | NativeMethod, [boolean, ...string[]]>({
    has: (object, vm): object is NativeFunction | NativeMethod =>
      (object instanceof NativeFunction || object instanceof NativeMethod) &&
      specAt(vm, object.spec.path) === object.spec,
    isPermanent: true,
    header: (callee) => [callee instanceof NativeMethod, ...callee.spec.path],
    create: ([isMethod, ...path], { vm }) =>
      vm.builtins[isMethod ? 'methodOf' : 'functionOf'](specAt(vm, path) as FunctionSpec),
  }),

  // Any member may be asked for by name, so all of them cross. Each thread has its own copy of a library module,
  // which shares only its private variables.
  kind<Module, [string, string]>({
    has: instancesOf(Module),
    isKeyed: true,
    isPermanent: true,
    header: ({ namespace, name }, { code }) => [code.keyOf(namespace), name],
    create: ([key, name], { code }) => code.namespace(key).named(name),
    contents: ({ namespace: { variables, hasRun, spec } }) =>
      [...(spec ? [] : [hasRun]), ...variables.values()].flatMap((variable) =>
        spec && !variable.name.startsWith('_') ? [] : [variable.name, variable],
      ),
    matches: ({ namespace }, twin) => namespace.spec !== undefined || twin.length > namespace.variables.size * 2,
  }),

  // What the program has added to the built-ins: globals, and methods of the built-in types and the library's classes.
  kind<Builtins>({
    has: instancesOf(Builtins),
    isKeyed: true,
    isPermanent: true,
    create: (_, { vm }) => vm.builtins,
    contents({ added, extensions, extendedClasses }) {
      const pairs: Item[] = [];
      for (const entries of [added, extensions]) for (const [key, member] of entries) pairs.push(key, member);
      for (const of of extendedClasses) pairs.push(of.spec?.path.join('.'), of);
      return pairs;
    },
    fill(builtins, pairs, { vm }) {
      for (const [key, member] of pairsOf<string, Value | BladeMethod>(pairs)) {
        const [type, name] = key.split('.') as [BuiltinType, string];
        if (member instanceof BladeClass && key.includes('.')) builtins.extendedClasses.add(member);
        else if (!(member instanceof BladeMethod)) vm.modules.defineEverywhere(key, member);
        else if (builtins.extensions.get(key) !== member) builtins.extend(type, name, member);
      }
    },
  }),
];
