// What `object[index]` and `object[from, to]` mean.

import { whole } from './declare/params';
import { emptyAssignment, Fault } from './errors';
import { lateHint } from './hints/late';
import { countPass } from './limits';
import { foreignMember, setForeignMember } from './members';
import { Bytes, isByte } from './values/bytes';
import { checkKey, Dict, isKey } from './values/dict';
import { display } from './values/display';
import { ForeignObject } from './values/foreign';
import { setItem, type List } from './values/list';
import { Module } from './values/module';
import { charAt, charCount, sliceChars } from './values/text';
import { isList, typeName, type Value } from './values/value';
import { didYouMean } from './suggest';
import type { Vm } from './vm';

type Sequence = List | string | Bytes;

function isSequence(value: Value): value is Sequence {
  return isList(value) || typeof value === 'string' || value instanceof Bytes;
}

function lengthOf(sequence: Sequence): number {
  return typeof sequence === 'string' ? charCount(sequence) : sequence.length;
}

function numericIndex(sequence: Sequence, index: Value): number {
  if (typeof index === 'number') return whole(index);
  const kind = typeof sequence === 'string' ? 'strings' : typeName(sequence);
  throw new Fault('ArgumentError', `${kind} are numerically indexed`, lateHint('hintForUncalled', index));
}

function notIndexable(object: Value): Fault {
  return new Fault('TypeError', `cannot index object of type ${typeName(object)}`, lateHint('hintForUncalled', object));
}

/** `kind` is plural where a list is assigned to, as in C Blade's message. */
function outOfRange(kind: string, index: number, length: number): Fault {
  const growing = kind === 'lists' && index === length ? '; to add an item, write list.append(item)' : '';
  return new Fault('RangeError', `${kind} index ${display(index)} out of range`, `the length is ${length}${growing}`);
}

/** Fractions are cut, and a negative index counts from the end. */
function positionIn(sequence: Sequence, index: Value, kind = typeName(sequence)): number {
  const [given, length] = [numericIndex(sequence, index), lengthOf(sequence)];
  const position = given < 0 ? given + length : given;
  if (position >= 0 && position < length) return position;
  throw outOfRange(kind, given, length);
}

/** In optimised code this costs nothing beyond the check of the hidden class, where `instanceof` walks the prototypes. */
function isExactly<T extends Value>(value: Value, type: new (...args: never[]) => T): value is T {
  return value !== null && value !== undefined && value.constructor === type;
}

/** The common cases, which cannot fail; `undefined` sends the caller to `getIndex`. */
export function peekIndex(object: Value, index: Value): Value {
  if (isExactly(object, Dict)) return isKey(index) ? object.get(index) : undefined;
  if (typeof index !== 'number' || index >>> 0 !== index) return undefined;
  if (typeof object === 'string') return charAt(object, index);
  return isExactly(object, Bytes) && index < object.length ? object.buffer[index] : undefined;
}

export function getIndex(vm: Vm, object: Value, index: Value): Value {
  if (isSequence(object)) {
    const position = positionIn(object, index);
    return isList(object) ? object[position] : peekIndex(object, position);
  }
  if (object instanceof Dict) {
    const value = peekIndex(object, index);
    if (value !== undefined) return value;
    const hint = (): string | undefined => didYouMean(display(index), object.keys().map(display));
    throw new Fault('ArgumentError', `invalid index ${display(index)}`, hint);
  }
  if (object instanceof ForeignObject) return foreignMember(vm, object, display(index));
  if (!(object instanceof Module)) throw notIndexable(object);
  const member = object.namespace.get(display(index));
  if (member !== undefined) return member;
  throw new Fault('UndefinedError', `${display(index)} is undefined in module ${object.name}`);
}

/** The common cases, which cannot fail; false sends the caller to `setIndex`, as a watcher wants to know the place. */
export function pokeIndex(object: Value, index: Value, value: Value): boolean {
  if (isExactly(object, Bytes)) {
    if (typeof index !== 'number' || index >>> 0 !== index || index >= object.length) return false;
    if (typeof value !== 'number' || !isByte(value) || object.watcher !== undefined) return false;
    object.buffer[index] = value;
    return true;
  }
  if (!isExactly(object, Dict) || !isKey(index) || value === undefined || object.watcher !== undefined) return false;
  object.set(index, value);
  return true;
}

export function setIndex(vm: Vm, object: Value, index: Value, value: Value): void {
  if (typeof object === 'string') throw new Fault('NumericError', 'strings do not support object assignment');
  if (value === undefined) throw emptyAssignment();
  if (isList(object)) {
    setItem(object, positionIn(object, index, 'lists'), value);
  } else if (object instanceof Dict) {
    object.set(checkKey(index), value);
  } else if (object instanceof Module) {
    object.namespace.define(display(index), value);
  } else if (object instanceof ForeignObject) {
    setForeignMember(vm, object, display(index), value);
  } else if (!(object instanceof Bytes)) {
    throw notIndexable(object);
  } else {
    const position = positionIn(object, index, 'bytes');
    if (typeof value === 'number' && isByte(value)) return object.set(position, value);
    throw new Fault('ValueError', 'invalid byte. bytes are numbers between 0 and 255.');
  }
}

/** A negative end counts from the end, but a negative start gives nothing. */
export function slice(_vm: Vm, object: Value, from: Value, to: Value): Value {
  if (!isSequence(object)) throw new Fault('TypeError', `cannot range index object of type ${typeName(object)}`);
  const first = from === null ? 0 : numericIndex(object, from);
  const limit = to === null ? object.length : numericIndex(object, to);
  const end = limit < 0 ? Math.max(0, limit + lengthOf(object)) : limit;
  const start = first < 0 ? end : first;
  countPass(Math.max(0, Math.min(end, object.length) - start));
  if (typeof object === 'string') return sliceChars(object, start, end);
  return isList(object) ? object.slice(start, end) : new Bytes(object.view.slice(start, end));
}
