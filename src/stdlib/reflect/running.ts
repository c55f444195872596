// Calling functions, running scripts and adding globals.

import fs from 'node:fs';
import type { Chunk } from '../../compiler/bytecode';
import { lineAt, SourceError, type Source } from '../../lexer/source';
import { any, callable, list, string } from '../../vm/declare/params';
import { emptyAssignment, Fault } from '../../vm/errors';
import { BladeClass } from '../../vm/values/class';
import { signatureOf } from '../../vm/values/function';
import { Module } from '../../vm/values/module';
import { admit } from '../../vm/values/text';
import { isFunction, type Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { replayable } from '../../vm/waiting/callbacks';
import { system, systemPath } from '../../system/errors';
import { readSource } from '../../system/module-files';
import { reflect } from './module';

reflect.define('call_function', {
  doc: 'Calls the function with the items of the list as its arguments.',
  params: [callable('function'), list('args')],
  example: ['reflect.call_function(max, [3, 8, 5])', '8'],
  run: (callee, args, vm) => replayable(vm, () => vm.apply(callee, args), undefined),
});

function ownName(value: Value): string {
  if (value instanceof BladeClass) return value.name;
  if (isFunction(value)) return signatureOf(value).name;
  throw new Fault('Exception', 'name required for unnamed global value');
}

reflect.define('set_global', {
  doc: 'Makes the value visible in every module that does not declare the name. A function or class needs no `name`.',
  params: [any('value'), string('name').optional().refusing('string expected in argument 2 (name)')],
  example: ["reflect.set_global(42, 'answer'); answer", '42'],
  run: (value, name, vm) => {
    if (value === undefined) throw emptyAssignment();
    if (value instanceof Module) throw new Fault('TypeError', 'modules cannot be set as global');
    vm.modules.defineEverywhere(name ?? ownName(value), value);
  },
});

/** The program is running already, so a syntax error becomes an exception that it can catch. */
function compiled(source: Source, vm: Vm): Chunk {
  try {
    const program = vm.compile(source);
    vm.modules.prepare(program);
    return program.script;
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    const { source, span } = error.place;
    const message = `SyntaxError at ${source.file}:${lineAt(source, span.start)}: ${error.message}`;
    throw new Fault('Exception', admit(message), () => error.details.hint);
  }
}

reflect.define('run_script', {
  doc: 'Runs a Blade file as part of the calling module: the two share their top-level names.',
  params: [string('path').refusing('string expected in argument 1 (path)')],
  needs: 'files',
  example: ["file('extra.b', 'w').write('var extra = 3'); reflect.run_script('extra.b'); extra", '3'],
  run: (path, vm) => {
    vm.flush();
    if (!fs.existsSync(systemPath(path))) throw new Fault('Exception', `cannot find script at "${path}"`);
    const source = system(() => readSource(path));
    vm.execute(compiled(source, vm), vm.stack.routine?.namespace ?? vm.modules.namespace(source.file));
  },
});
