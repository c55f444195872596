// What a JavaScript value crosses as. The bridge into a VM and the wire to a child process agree through this.

import { Fault } from '../vm/errors';
import { BladeValue } from './blade-value';
import { isBytes, isMap, isPromise, isSet } from './brands';
import { Exposed, isRestricted } from './exposed';

export type HostFunction = (...args: unknown[]) => unknown;

/** The first four are copied. */
export type Form = 'list' | 'record' | 'map' | 'bytes' | 'opaque';

export function formOf(value: object): Form {
  if (isRestricted(value)) return 'opaque';
  if (Array.isArray(value)) return 'list';
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === null || prototype === Object.prototype || Object.getPrototypeOf(prototype) === null)
    return 'record';
  if (isBytes(value)) return 'bytes';
  if (isMap(value)) return 'map';
  if (isSet(value)) return 'list';
  if (!isPromise(value)) return 'opaque';
  void heeded(value);
  throw new Fault(
    'TypeError',
    'a promise cannot be passed to Blade',
    'runAsync and callAsync wait for one that a host function returns',
  );
}

/** A promise that a script is given may never be waited for. Nobody would hear of its failure, which would end the host. */
export function heeded<T>(value: T): T {
  if (typeof value === 'object' && isPromise(value)) value.catch(() => undefined);
  return value;
}

/** For a bigint or a symbol. */
export function asNumber(value: unknown): number {
  if (typeof value !== 'bigint') throw new Fault('TypeError', `a JavaScript ${typeof value} cannot be passed to Blade`);
  if (Number.isSafeInteger(Number(value))) return Number(value);
  throw new Fault('RangeError', `the bigint ${value.toString()} is too large for a Blade number`);
}

export function foreignValue({ type }: BladeValue): Fault {
  return new Fault('TypeError', `this ${type} belongs to another Blade instance`);
}

/** All that the other side learns of a value that is not copied. */
export function labelOf(value: object): string {
  if (value instanceof BladeValue) return value.type;
  if (value instanceof Exposed) return labelOf((value as Exposed).target);
  const described = value as { name?: unknown; [Symbol.toStringTag]?: unknown; constructor?: { name?: unknown } };
  const label =
    typeof value === 'function' ? described.name : (described[Symbol.toStringTag] ?? described.constructor?.name);
  return typeof label === 'string' ? label : '';
}

/** Plain assignment to `__proto__` would let a script choose the object's prototype. */
export function setMember(record: Record<string, unknown>, key: string, value: unknown): void {
  if (key in Object.prototype)
    Object.defineProperty(record, key, { value, enumerable: true, writable: true, configurable: true });
  else record[key] = value;
}

/** The members of a module. Its functions keep their `this`. */
export function boundMembers(members: object): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(members).map(([name, member]: [string, unknown]) => [
      name,
      typeof member === 'function' ? member.bind(members) : member,
    ]),
  );
}

/** All that a script learns of something that the host threw. */
export function describeThrown(thrown: unknown): { name: string; message: string } {
  try {
    // An Error is read without a call, since the stack may be full.
    const { name, message = thrown } = (thrown ?? {}) as { name?: unknown; message?: unknown };
    return {
      name: typeof name === 'string' ? name : '',
      message: typeof message === 'string' ? message : String(message),
    };
  } catch {
    return { name: '', message: 'the host failed' };
  }
}
