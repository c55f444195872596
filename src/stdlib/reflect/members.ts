// The fields and methods of instances, and the names of modules.

import { any, bladeModule, either, func, instance, string } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import { fieldKey, type Instance } from '../../vm/values/class';
import { BoundMethod, NativeMethod, type Method } from '../../vm/values/function';
import { Module } from '../../vm/values/module';
import type { Value } from '../../vm/values/value';
import { setField } from '../core/globals';
import { reflect } from './module';

const object = instance('object').refusing('object instance expected in argument 1 (object)');
const holder = either(
  instance,
  bladeModule,
)('object').refusing('object instance or module expected in argument 1 (object)');
const name = string('name').refusing('string expected in argument 2 (name)');

const CAT = "class Cat { var lives = 9; speak() { return self.lives } @pet() { return 'purr' } }; var cat = Cat(); ";

function propertyOf(holder: Instance | Module, name: string): Value {
  return holder instanceof Module ? holder.namespace.get(name) : holder[fieldKey(name)];
}

function methodOf({ class: owner }: Instance, name: string): Method | undefined {
  return owner.methods.get(name) ?? owner.staticMethods.get(name);
}

function boundMethodOf(object: Instance, name: string): BoundMethod | undefined {
  const method = methodOf(object, name);
  return method && new BoundMethod(object.class.methods.has(name) ? object : object.class, method);
}

reflect.define('has_prop', {
  doc: 'Whether the instance has the field, or the module the name.',
  params: [holder, name],
  example: [`${CAT}reflect.has_prop(cat, 'lives')`, 'true'],
  run: (holder, name) => propertyOf(holder, name) !== undefined,
});

reflect.define('get_prop', {
  doc: "The instance's field or the module's value of that name, or nil.",
  params: [holder, name],
  example: [`${CAT}reflect.get_prop(cat, 'lives')`, '9'],
  run: (holder, name) => propertyOf(holder, name) ?? null,
});

reflect.define('get_props', {
  doc: "The names of the instance's fields, or those that the module declares.",
  params: [holder],
  example: [`${CAT}reflect.get_props(cat)`, '[lives]'],
  run: (holder) => (holder instanceof Module ? holder.namespace.names : holder.fieldNames),
});

reflect.define('set_prop', {
  doc: "Sets the instance's field, and tells whether it is new.",
  params: [object, name, any('value')],
  example: [`${CAT}reflect.set_prop(cat, 'lives', 8)`, 'false'],
  run: setField,
});

reflect.define('del_prop', {
  doc: "Removes the instance's field, and tells whether there was one.",
  params: [object, name],
  example: [`${CAT}reflect.del_prop(cat, 'lives')`, 'true'],
  run: (object, name) => object.deleteField(name),
});

reflect.define('has_method', {
  doc: "Whether the instance's class has the method, static or not.",
  params: [object, name],
  example: [`${CAT}reflect.has_method(cat, 'speak')`, 'true'],
  run: (object, name) => methodOf(object, name) !== undefined,
});

reflect.define('get_method', {
  doc: 'The method, bound to the instance, or nil.',
  params: [object, name],
  example: [`${CAT}reflect.get_method(cat, 'speak')()`, '9'],
  run: (object, name) => boundMethodOf(object, name) ?? null,
});

reflect.define('has_decorator', {
  doc: "Whether the instance's class has the decorator, which is named without its `@`.",
  params: [object, name],
  example: [`${CAT}reflect.has_decorator(cat, 'pet')`, 'true'],
  run: (object, name) => methodOf(object, `@${name}`) !== undefined,
});

reflect.define('get_decorator', {
  doc: 'The decorator, bound to the instance. Raises a `NotImplementedError` if there is none.',
  params: [object, name],
  example: [`${CAT}reflect.get_decorator(cat, 'pet')()`, 'purr'],
  run: (object, name) => {
    const decorator = boundMethodOf(object, `@${name}`);
    if (decorator !== undefined) return decorator;
    throw new Fault('NotImplementedError', `class ${object.class.name} does not implement decorator '${name}'`);
  },
});

reflect.define('bind_method', {
  doc: 'The method with the instance as its `self`. A plain function has no `self`, and is given back as it is.',
  params: [object, func('method').refusing('function expected in argument 2 (method)')],
  example: [`${CAT}var old = Cat(); old.lives = 1; reflect.bind_method(old, cat.speak)()`, '1'],
  run: (object, callee) => {
    if (!(callee instanceof BoundMethod)) return callee;
    const { method } = callee;
    if (method instanceof NativeMethod && method.spec.acceptsReceiver?.(object) !== true) {
      throw new Fault('TypeError', `${method.spec.name}() cannot be bound to an instance of ${object.class.name}`);
    }
    return new BoundMethod(object, method);
  },
});

const subject = instance('object').refusing('instance expected in argument 1 (object)');

reflect.define('get_type', {
  doc: "The name of the instance's class.",
  params: [subject],
  example: [`${CAT}reflect.get_type(cat)`, 'Cat'],
  run: (object) => object.class.name,
});

reflect.define('get_class', {
  doc: "The instance's class.",
  params: [subject],
  example: [`${CAT}reflect.get_class(cat)().lives`, '9'],
  run: (object) => object.class,
});
