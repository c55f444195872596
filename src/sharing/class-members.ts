// All that a class holds, as entries. The first character of a key says which part it is of.

import { CONSTRUCTOR_KEY, methodKey, staticMethodKey, type BladeClass, type FieldKey } from '../vm/values/class';
import { Dict } from '../vm/values/dict';
import { BladeMethod, type Method } from '../vm/values/function';
import type { Value } from '../vm/values/value';
import type { Item } from './codec';
import { fieldsOf, setField } from './data-kinds';
import type { Entries } from './kind';

const STATIC_FIELD = '$';
const DEFAULT = '=';
const METHOD = methodKey('');
const STATIC_METHOD = staticMethodKey('');

/** Of a library class, only what a program can change. */
function keysOf(of: BladeClass): string[] {
  const methods = [...of.methods].filter(([, method]) => !of.spec || method instanceof BladeMethod);
  const changeable = [...(fieldsOf(of).keys() as string[]), ...methods.map(([name]) => METHOD + name)];
  if (of.spec) return changeable;
  return [
    ...changeable,
    ...Array.from(of.defaults.keys(), (key) => DEFAULT + key),
    ...Array.from(of.staticMethods.keys(), (name) => STATIC_METHOD + name),
    ...(of.initializer ? [CONSTRUCTOR_KEY] : []),
  ];
}

function memberOf(of: BladeClass, key: string): Item {
  if (key.startsWith(STATIC_FIELD)) return of[key as FieldKey];
  if (key.startsWith(METHOD)) return of.methods.get(key.slice(1));
  if (key.startsWith(DEFAULT)) return of.defaults.get(key.slice(1) as FieldKey);
  return key === CONSTRUCTOR_KEY ? of.initializer : of.staticMethods.get(key.slice(1));
}

function define(of: BladeClass, key: string, member: Item, isNew: boolean): void {
  const name = key.slice(1);
  if (key.startsWith(STATIC_FIELD)) setField(of, key, member);
  else if (member === undefined) return;
  else if (key.startsWith(METHOD)) of[isNew ? 'defineMethod' : 'extend'](name, member as Method);
  else if (key.startsWith(DEFAULT)) of.defineField(name.slice(1), member as Value);
  else if (key === CONSTRUCTOR_KEY) of.defineConstructor(member as Method);
  else of.defineStaticMethod(name, member as Method);
}

export const CLASS_MEMBERS: Entries<BladeClass> = {
  all: (of) => Dict.from(keysOf(of).map((key) => [key, memberOf(of, key) as Value])),
  get: (of, key) => memberOf(of, key as string),
  set: (of, key, member) => define(of, key as string, member, false),
  start(of, all, { vm }) {
    // A library class may have instances here already.
    all.forEach((member, key) => define(of, key as string, member, !of.spec));
    for (const name of of.methods.keys()) vm.tiers.noteMethod(name);
  },
};
