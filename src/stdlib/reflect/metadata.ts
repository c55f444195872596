// Descriptions of functions, classes and modules.

import { parse } from 'node:path';
import { bladeModule, func, klass } from '../../vm/declare/params';
import { Dict } from '../../vm/values/dict';
import { BoundMethod, signatureOf } from '../../vm/values/function';
import type { Namespace } from '../../vm/values/module';
import { admit } from '../../vm/values/text';
import type { Vm } from '../../vm/vm';
import { reflect } from './module';

/** The main script has an empty name. */
function nameOf({ file, spec }: Namespace, vm: Vm): string {
  if (spec !== undefined) return spec.name;
  if (file.startsWith('<')) return /^<module .*?(\w+)>$/.exec(file)?.[1] ?? '';
  if (file === vm.host.root) return '';
  const { name, dir } = parse(file);
  return admit(name === 'index' ? parse(dir).base : name);
}

reflect.define('get_function_metadata', {
  doc:
    'A dictionary of `name`, `arity` (in which `...` counts as one), `is_variadic` (1 or 0), ' +
    'the number of `captured_vars`, `module` and `file`.',
  params: [func('function').refusing('function expected in argument 1 (function)')],
  example: ['reflect.get_function_metadata(@(a, b) => a).arity', '2'],
  run: (callee, vm) => {
    const { name, arity, variadic } = signatureOf(callee);
    const code = callee instanceof BoundMethod ? callee.method : callee;
    const origin =
      'routine' in code
        ? {
            captured_vars: code.cells.length,
            module: nameOf(code.routine.namespace, vm),
            file: admit(code.routine.chunk.source.file),
          }
        : { captured_vars: 0, module: code.spec.path[0], file: `<${code.spec.path[0]}>` };
    return Dict.of({ name, arity, is_variadic: Number(variadic), ...origin });
  },
});

reflect.define('get_class_metadata', {
  doc:
    'A dictionary of `name`, the lists of names `properties`, `static_properties` and `methods`, ' +
    'and `superclass`, which is a class or nil.',
  params: [klass('class').refusing('class expected in argument 1 (klass)')],
  example: ['reflect.get_class_metadata(TypeError).superclass', '<class Exception>'],
  run: (of) =>
    Dict.of({
      name: of.name,
      properties: Array.from(of.defaults.keys(), (key) => key.slice(1)),
      static_properties: of.fieldNames,
      methods: [...of.methods.keys(), ...of.staticMethods.keys()],
      superclass: of.superclass ?? null,
    }),
});

reflect.define('get_module_metadata', {
  doc: 'A dictionary of `name`, `file`, `has_preloader` and `has_unloader` (both false), and the names in `definitions`.',
  params: [bladeModule('module')],
  example: ["reflect.get_module_metadata(reflect).definitions.contains('get_type')", 'true'],
  run: ({ name, namespace }, vm) =>
    Dict.of({
      name: nameOf(namespace, vm) || name,
      file: admit(namespace.file),
      has_preloader: false,
      has_unloader: false,
      definitions: namespace.names,
    }),
});
