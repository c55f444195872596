// How Blade's values are held. Each uses what V8 already makes fast:
//
//   empty   undefined      boolean, number, string   themselves (text.ts explains strings)
//   nil     null           list                      an array
//
// and the rest are the classes of this folder. Only a list or a local variable can hold empty, so everywhere else
// `undefined` means "absent" and one load answers both whether a thing exists and what it is.
// No value hides state in a JavaScript closure: each can be taken apart and rebuilt in another thread.

import { Bytes } from './bytes';
import { BladeClass, Instance } from './class';
import { Dict } from './dict';
import { ForeignObject } from './foreign';
import { BoundMethod, Closure, NativeFunction } from './function';
import type { List } from './list';
import { Module } from './module';
import { NativeObject } from './native-object';
import { Range } from './range';

export type BladeFunction = Closure | NativeFunction | BoundMethod;

export type Value =
  | undefined
  | null
  | boolean
  | number
  | string
  | List
  | Dict
  | Bytes
  | Range
  | BladeFunction
  | BladeClass
  | Instance
  | Module
  | NativeObject;

export const isList: (value: Value) => value is List = Array.isArray;

export function isFunction(value: Value): value is BladeFunction {
  return value instanceof Closure || value instanceof NativeFunction || value instanceof BoundMethod;
}

/** Zero and NaN are true; negative numbers are not. */
export function isTruthy(value: Value): boolean {
  if (typeof value === 'boolean') return value;
  if (value === null || value === undefined) return false;
  if (typeof value === 'number') return !(value < 0);
  if (typeof value === 'string') return value !== '';
  if (isList(value) || value instanceof Dict || value instanceof Bytes) return value.length > 0;
  return true;
}

export function typeName(value: Value): string {
  if (value === undefined) return 'empty';
  if (value === null) return 'nil';
  if (typeof value !== 'object') return typeof value;
  if (isList(value)) return 'list';
  if (value instanceof Instance) return value.class.name;
  if (value instanceof Dict) return 'dictionary';
  if (value instanceof Bytes) return 'bytes';
  if (value instanceof Range) return 'range';
  if (value instanceof BladeClass) return 'class';
  if (value instanceof Module) return 'module';
  if (value instanceof ForeignObject) return value.className;
  return value instanceof NativeObject ? value.typeName : 'function';
}

/** The types that have built-in methods, under the names by which an extension knows them. */
export const BUILTIN_TYPES = ['string', 'list', 'dict', 'bytes', 'range', 'file'] as const;
export type BuiltinType = (typeof BUILTIN_TYPES)[number];

export function builtinTypeOf(value: Value): BuiltinType | undefined {
  if (typeof value === 'string') return 'string';
  if (isList(value)) return 'list';
  if (value instanceof Dict) return 'dict';
  if (value instanceof Bytes) return 'bytes';
  if (value instanceof Range) return 'range';
  return value instanceof NativeObject && value.typeName === 'file' ? 'file' : undefined;
}
