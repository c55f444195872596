// What a function needs in order to run in another thread: the module variables that it or its inner functions name,
// and the modules that they import.

import type { Chunk } from '../compiler/bytecode';
import { instructionsOf, Op } from '../compiler/instructions';
import { ModuleSpec } from '../vm/declare/specs';
import { exceptionClasses } from '../vm/exceptions';
import { Routine } from '../vm/routine';
import type { Module } from '../vm/values/module';
import type { Vm } from '../vm/vm';
import type { Item } from './codec';

interface Mentions {
  readonly globals: ReadonlySet<string>;
  readonly imports: ReadonlySet<string>;
}

const mentionsByChunk = new WeakMap<Chunk, Mentions>();

function mentionsOf(chunk: Chunk): Mentions {
  let mentions = mentionsByChunk.get(chunk);
  if (mentions === undefined) {
    const inner = chunk.children.map(mentionsOf);
    const paths = instructionsOf(chunk.code)
      .filter(({ op }) => op === Op.Import)
      .map(({ operands: [, path] }) => String(chunk.constants[path - chunk.registerCount]));
    mentions = {
      globals: new Set([...chunk.globals, ...inner.flatMap(({ globals }) => [...globals])]),
      imports: new Set([...paths, ...inner.flatMap(({ imports }) => [...imports])]),
    };
    mentionsByChunk.set(chunk, mentions);
  }
  return mentions;
}

/** A library module keeps what all threads must agree on in a private variable. */
function hasState({ members, declaration }: ModuleSpec): boolean {
  return declaration.needs.length === 0 && [...members.keys()].some((name) => name.startsWith('_'));
}

/** The variables, and then for each import its path, the module, and the module's body if it has one. */
export function needsOf(vm: Vm, { chunk, namespace }: Routine): Item[] {
  const { globals, imports } = mentionsOf(chunk);
  const needs: Item[] = Array.from(globals, (name) => namespace.variable(name));
  // A program may give a built-in class a static field.
  for (const name of globals) if (exceptionClasses.has(name)) needs.push(vm.builtins.global(name));
  for (const path of imports) {
    const target = vm.modules.targetOf(path, chunk.source.file);
    if (target instanceof Routine) needs.push(path, target.namespace.named(path), target);
    else if (!(target instanceof ModuleSpec)) needs.push(path, target.named(path), null);
    else if (vm.builtins.isLoaded(target) || hasState(target)) needs.push(vm.builtins.namespaceOf(target).named(path));
  }
  return needs;
}

export function supplyImports(vm: Vm, { chunk }: Routine, needs: readonly Item[]): void {
  needs.forEach((path, index) => {
    if (typeof path !== 'string') return;
    const [module, body] = needs.slice(index + 1) as [Module, Routine | null];
    vm.modules.supply(path, chunk.source.file, body ?? module.namespace);
  });
}
