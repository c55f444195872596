// The names that a file has without declaring or importing them.

import { sep } from 'node:path';
import { library } from '../../library';
import type * as ast from '../../parser/ast';
import type { MemberSpec, ModuleSpec } from '../../vm/declare/specs';
import { exceptionClasses } from '../../vm/exceptions';
import { testGlobals } from '../test/globals';
import { MODULES_OF_QI, TESTS_FOLDER } from '../test/module';
import { Builtin } from './definition';
import type { SourceFile } from './source-file';

export function builtinsOf(owner: string, specs: Iterable<readonly [string, MemberSpec]>): Map<string, Builtin> {
  return new Map(Array.from(specs, ([name, spec]) => [name, new Builtin(owner, name, spec)]));
}

const GLOBALS = [...library.globals.members, ...exceptionClasses];
const OF_ANY_FILE = builtinsOf('', GLOBALS);
let ofTestFiles: Map<string, Builtin> | undefined;

const callsTestGlobal = (node: ast.Statement): boolean =>
  node.kind === 'expression' &&
  node.value.kind === 'call' &&
  node.value.callee.kind === 'name' &&
  testGlobals.members.has(node.value.callee.name);

export function builtinsFor({ path, body }: SourceFile): ReadonlyMap<string, Builtin> {
  if (!path.split(sep).includes(TESTS_FOLDER) && !body.some(callsTestGlobal)) return OF_ANY_FILE;
  const modules = MODULES_OF_QI.flatMap((name) => library.module(name) ?? []).map((spec) => [spec.name, spec] as const);
  return (ofTestFiles ??= builtinsOf('', [...GLOBALS, ...testGlobals.members, ...modules]));
}

export const builtinModule = (path: string): ModuleSpec | undefined =>
  path === testGlobals.name ? testGlobals : library.module(path);
