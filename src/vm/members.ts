// What `object.name` means: reading it, calling it and assigning it.

import { emptyAssignment, Fault, type FaultType } from './errors';
import { lateHint } from './hints/late';
import type { MemberSite } from './member-site';
import { didYouMean } from './suggest';
import { BladeClass, FieldHolder, Instance, type Fields } from './values/class';
import { Dict } from './values/dict';
import { display } from './values/display';
import { ForeignObject } from './values/foreign';
import { BladeMethod, BoundMethod, NativeMethod, type Method } from './values/function';
import { Module } from './values/module';
import { refuseStandIn } from './values/native-object';
import { builtinTypeOf, isFunction, typeName, type BuiltinType, type Value } from './values/value';
import type { Vm } from './vm';

/** Every name that may follow `value.`, for hints and completion. */
export function memberNames(vm: Vm, value: Value): string[] {
  if (value instanceof Instance) return [...value.fieldNames, ...value.class.methods.keys()];
  if (value instanceof BladeClass) return [...value.fieldNames, ...value.staticMethods.keys()];
  if (value instanceof Module) return value.namespace.names;
  if (value instanceof ForeignObject) return value.memberNames();
  const type = builtinTypeOf(value);
  const keys = value instanceof Dict ? value.keys().filter((key) => typeof key === 'string') : [];
  return type === undefined ? [] : [...keys, ...vm.builtins.methodNames(type)];
}

function missing(vm: Vm, object: Value, name: string, type: FaultType, message: string, isCalled = false): Fault {
  return new Fault(type, message, lateHint('hintForMember', vm, object, name, isCalled));
}

function barred(message: string): Fault {
  return new Fault('AccessError', message, "a name that starts with '_' can be used only through self");
}

function titleOf(type: BuiltinType): string {
  return type[0].toUpperCase() + type.slice(1);
}

export function getMember(vm: Vm, site: MemberSite, object: Value): Value {
  const entry = site.peek(object);
  return entry === undefined ? findMember(vm, site, object) : entry;
}

function findMember(vm: Vm, site: MemberSite, object: Value): Value {
  const { name } = site;
  if (object instanceof Instance) return instanceMember(vm, site, object);
  if (object instanceof BladeClass) return staticMember(vm, site, object);
  if (object instanceof Module) {
    if (site.isBarred && object.namespace.get(name) !== undefined)
      throw barred(`cannot get private module property '${name}'`);
    const value = moduleMember(site, object);
    if (value !== undefined) return value;
    throw missing(vm, object, name, 'PropertyError', `${object.name} module does not define '${name}'`);
  }
  if (object instanceof ForeignObject) return foreignMember(vm, object, name);
  const type = builtinTypeOf(object);
  if (type === undefined) {
    refuseStandIn(object);
    if (typeof object === 'object' && object !== null) {
      throw missing(vm, object, name, 'TypeError', `object of type ${typeName(object)} does not carry properties`);
    }
    throw missing(
      vm,
      object,
      name,
      'TypeError',
      `'${display(object)}' of type ${typeName(object)} does not have properties`,
    );
  }
  const method = vm.builtins.method(type, name);
  if (method !== undefined) return new BoundMethod(object, method);
  const complaint =
    type === 'dict'
      ? `unknown key or class Dict property '${name}'`
      : `class ${titleOf(type)} has no named property '${name}'`;
  throw missing(vm, object, name, 'PropertyError', complaint);
}

function instanceMember(vm: Vm, site: MemberSite, instance: Instance): Value {
  const { name } = site;
  const { methods, name: className } = instance.class;
  const field = instance[site.key];
  if (field !== undefined) {
    if (site.isBarred) throw barred(`cannot call private property '${name}' from instance of ${className}`);
    return field;
  }
  const method = methods.get(name);
  if (method === undefined) throw missing(vm, instance, name, 'UndefinedError', `undefined property '${name}'`);
  if (site.isBarred) throw barred(`cannot bind private property '${name}' to instance of ${className}`);
  return new BoundMethod(instance, method);
}

function staticMember(vm: Vm, site: MemberSite, owner: BladeClass): Value {
  const { name } = site;
  const field = owner[site.key];
  const method = owner.staticMethods.get(name);
  if (field === undefined && method === undefined) {
    const complaint = `class ${owner.name} does not have a static property or method named '${name}'`;
    throw missing(vm, owner, name, 'PropertyError', complaint);
  }
  if (site.isBarred) throw barred(`cannot call private property '${name}' of class ${owner.name}`);
  return field === undefined && method !== undefined ? new BoundMethod(owner, method) : field;
}

function moduleMember(site: MemberSite, module: Module): Value {
  const value = module.namespace.get(site.name);
  if (value !== undefined) site.remember(module);
  return value;
}

export function foreignMember(vm: Vm, object: ForeignObject, name: string): Value {
  const value = object.get(name);
  if (value === undefined) throw notExposed(vm, object, name);
  return value;
}

export function setForeignMember(vm: Vm, object: ForeignObject, name: string, value: Value): void {
  if (value === undefined) throw emptyAssignment();
  if (!object.set(name, value)) throw notExposed(vm, object, name);
}

function notExposed(vm: Vm, object: ForeignObject, name: string): Fault {
  return missing(vm, object, name, 'PropertyError', `${object.describe()} exposes no member '${name}'`);
}

export function setMember(vm: Vm, site: MemberSite, object: Value, value: Value): void {
  if (site.poke(object, value)) return;
  if (!(object instanceof FieldHolder || object instanceof Dict)) {
    if (object instanceof ForeignObject) return setForeignMember(vm, object, site.name, value);
    refuseStandIn(object);
    const hint = object instanceof Module ? `write ${object.name}['${site.name}'] = ...` : undefined;
    throw new Fault('TypeError', `object of type ${typeName(object)} can not carry properties`, hint);
  }
  if (value === undefined) throw emptyAssignment();
  if (object instanceof Dict) return object.set(site.name, value);
  object.watcher?.willSet(site.key);
  (object as Fields)[site.key] = value;
}

export function isMethod(target: Method | Value): target is Method {
  return target instanceof BladeMethod || target instanceof NativeMethod;
}

/** What `object.name(...)` calls: a method, which gets the object as self, or a value that the object holds. */
export function findCallee(vm: Vm, site: MemberSite, object: Value): Method | Value {
  const { name } = site;
  if (object instanceof Instance) return instanceCallee(vm, site, object);
  const type = builtinTypeOf(object);
  if (type !== undefined) {
    const found = vm.builtins.method(type, name) ?? site.peek(object);
    if (found !== undefined) return found;
    throw missing(vm, object, name, 'PropertyError', `${titleOf(type)} has no method ${name}()`, true);
  }
  if (object instanceof BladeClass) {
    // As in C Blade, a class can also call a method that is not marked static.
    const found = object.staticMethods.get(name) ?? object.methods.get(name) ?? object[site.key];
    if (found === undefined) {
      throw missing(vm, object, name, 'UndefinedError', `unknown method ${name}() in class ${object.name}`, true);
    }
    if (site.isBarred && isMethod(found)) throw barred(`cannot call private method ${name}() on ${object.name}`);
    return found;
  }
  if (object instanceof ForeignObject) return foreignMember(vm, object, name);
  if (!(object instanceof Module)) {
    refuseStandIn(object);
    throw missing(vm, object, name, 'TypeError', `non-object ${typeName(object)} has no method '${name}'`, true);
  }
  if (site.isBarred && object.namespace.get(name) !== undefined)
    throw barred(`cannot call private module method '${name}'`);
  const member = moduleMember(site, object);
  if (member !== undefined) return member;
  const complaint = `module ${object.name} does not define class or method ${name}()`;
  throw missing(vm, object, name, 'UndefinedError', complaint, true);
}

function instanceCallee(vm: Vm, site: MemberSite, instance: Instance): Method | Value {
  const { name } = site;
  const owner = instance.class;
  const method = owner.methods.get(name);
  const field = method === undefined || owner.hideable.size > 0 ? instance[site.key] : undefined;
  // A field hides a method. But C Blade finds `self.size()` beside a number in `self.size`, and programs rely on it.
  const isHidden = field !== undefined && (method === undefined || !site.viaSelf || isFunction(field));
  const found = isHidden ? field : method;
  if (found === undefined) return staticCalleeOfInstance(vm, site, instance);
  // As in C Blade, a function in a private field can be called from anywhere.
  if (site.isBarred && isMethod(found))
    throw barred(`cannot call private method '${name}' from instance of ${owner.name}`);
  return found;
}

/** C Blade takes a private static method for an ordinary private one, so an instance may call it through `self`. */
function staticCalleeOfInstance(vm: Vm, site: MemberSite, instance: Instance): Method {
  const { name } = site;
  const owner = instance.class;
  const method = owner.staticMethods.get(name);
  if (method === undefined) {
    throw missing(vm, instance, name, 'UndefinedError', `undefined method '${name}' in ${owner.name}`, true);
  }
  if (site.viaSelf && name.startsWith('_')) return method;
  const hint = `call it as ${owner.name}.${name}()`;
  throw new Fault('AccessError', `cannot call static method '${name}' from instance of ${owner.name}`, hint);
}

/** The same as a value. */
export function getCallee(vm: Vm, site: MemberSite, object: Value): Value {
  const found = findCallee(vm, site, object);
  return isMethod(found) ? new BoundMethod(object, found) : found;
}

/** `undefined` for `parent()` where no ancestor has a constructor. */
export function findParentMethod(superclass: BladeClass, { name }: MemberSite): Method | undefined {
  if (name === '') return superclass.initializer;
  const method = superclass.methods.get(name) ?? superclass.staticMethods.get(name);
  if (method !== undefined) return method;
  const hint = (): string | undefined => didYouMean(name, superclass.methods.keys(), '()');
  throw new Fault('UndefinedError', `undefined method '${name}' in ${superclass.name}`, hint);
}

export function getParentMember(_vm: Vm, site: MemberSite, self: Value, superclass: BladeClass): Value {
  const method = findParentMethod(superclass, site);
  return method && new BoundMethod(self, method);
}
