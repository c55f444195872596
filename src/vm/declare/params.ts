// The parameters of native functions. One declaration gives the run-time check, the TypeScript type of the argument,
// and the signature that the help and the reference pages show.

import { Fault, type FaultType } from '../errors';
import { Bytes } from '../values/bytes';
import { BladeClass, Instance } from '../values/class';
import { Dict, isKey, type Key } from '../values/dict';
import { Module } from '../values/module';
import { charCount } from '../values/text';
import { isFunction, isList, typeName, type BladeFunction, type Value } from '../values/value';

interface Traits<T> {
  readonly presence: 'required' | 'optional' | 'rest';
  /** What an omitted argument stands for. */
  readonly fallback?: T;
  readonly refusal?: (given: Value) => Fault;
}

/** `T` is what `run` receives. */
export class Param<T extends Value = Value> {
  constructor(
    readonly name: string,
    readonly type: string,
    readonly accepts: (value: Value) => boolean,
    readonly traits: Traits<T> = { presence: 'required' },
  ) {}

  optional(): Param<T | undefined> {
    return this.with({ presence: 'optional' });
  }

  /** Every call shares the fallback, so it should not be a container that `run` changes or keeps. */
  default(fallback: T): Param<T> {
    return this.with({ presence: 'optional', fallback });
  }

  /** Takes all remaining arguments, as a list. */
  rest(): Param<T[]> {
    return this.with({ presence: 'rest' });
  }

  /** Words the error for a wrong argument where C Blade has a message of its own. `$type` is the given type. */
  refusing(message: string, type: FaultType = 'TypeError'): Param<T> {
    return this.with({
      ...this.traits,
      refusal: (given) => new Fault(type, message.replace('$type', typeName(given))),
    });
  }

  private with<U extends Value>(traits: Traits<U>): Param<U> {
    return new Param(this.name, this.type, this.accepts, { refusal: this.traits.refusal, ...traits });
  }
}

export type ParamKind<T extends Value> = (name: string) => Param<T>;

export function paramKind<T extends Value>(type: string, accepts: (value: Value) => value is T): ParamKind<T> {
  return (name) => new Param<T>(name, type, accepts);
}

export const any: ParamKind<Value> = (name) => new Param(name, 'any', () => true);
export const bool = paramKind('bool', (value) => typeof value === 'boolean');
export const number = paramKind('number', (value) => typeof value === 'number');
export const string = paramKind('string', (value) => typeof value === 'string');
export const char = paramKind('char', (value): value is string => typeof value === 'string' && charCount(value) === 1);
export const list = paramKind('list', isList);
export const dict = paramKind('dict', (value) => value instanceof Dict);
export const bytes = paramKind('bytes', (value) => value instanceof Bytes);
export const func: ParamKind<BladeFunction> = paramKind('function', isFunction);
export const instance = paramKind('instance', (value) => value instanceof Instance);
export const klass = paramKind('class', (value) => value instanceof BladeClass);
export const bladeModule = paramKind('module', (value) => value instanceof Module);
export const key: ParamKind<Key> = (name) =>
  paramKind('key', isKey)(name).refusing('dictionary key must be one of string, number or boolean');

/** A callback may also be a class, whose constructor is called. */
export const callable = either(func, klass);

export function either<A extends Value, B extends Value>(first: ParamKind<A>, second: ParamKind<B>): ParamKind<A | B> {
  return (name) => {
    const [a, b] = [first(name), second(name)];
    return new Param<A | B>(name, `${a.type} or ${b.type}`, (value) => a.accepts(value) || b.accepts(value));
  };
}

/** A number cut to a whole one, as C's casts do; NaN is 0. */
export function whole(value: number): number {
  return Math.trunc(value) || 0;
}
