// Values as text. Decorators play no part here: `@to_string` is not asked inside a container.

import { checkDataDepth } from '../limits';
import { Bytes } from './bytes';
import { BladeClass, Instance } from './class';
import { Dict } from './dict';
import { signatureOf } from './function';
import type { List } from './list';
import { Module } from './module';
import { NativeObject } from './native-object';
import { Range } from './range';
import { isList, type Value } from './value';

/** Whole numbers below 2^63 in full; others by the shortest digits that read back, with C's style of exponent. */
export function formatNumber(value: number): string {
  if (Number.isSafeInteger(value)) return `${value}`;
  if (!Number.isFinite(value)) return value > 0 ? 'inf' : value < 0 ? '-inf' : 'nan';
  const size = Math.abs(value);
  if (size >= 2 ** 63 || size < 1e-4) return value.toExponential().replace(/(?<=e[+-])\d$/, '0$&');
  return Number.isInteger(value) ? BigInt(value).toString() : `${value}`;
}

export function formatBytes(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16)).join(' ');
}

export function display(value: Value): string {
  return typeof value === 'string' ? value : typeof value === 'number' ? formatNumber(value) : describe(value, []);
}

/** How the strings inside a container are shown. */
export interface Spelling {
  readonly item: (text: string) => string;
  readonly key: (text: string) => string;
}

/** `open` holds the containers being printed, so that one inside itself is cut short. */
export function describe(value: Value, open: Value[], spelling?: Spelling): string {
  if (value === undefined) return '';
  if (value === null) return 'nil';
  if (typeof value === 'number') return formatNumber(value);
  if (typeof value === 'string' && spelling) return spelling.item(value);
  if (typeof value !== 'object') return String(value);
  if (isList(value) || value instanceof Dict) return describeContainer(value, open, spelling);
  if (value instanceof Bytes) return `(${formatBytes(value.view)})`;
  if (value instanceof Range) return `<range ${value.lower}..${value.upper}, step=${value.step}>`;
  if (value instanceof Instance) return `<instance of ${value.class.name}>`;
  if (value instanceof BladeClass) return `<class ${value.name}>`;
  if (value instanceof Module) return `<module ${value.name}>`;
  if (value instanceof NativeObject) return value.describe();
  const { name, arity, variadic, isNative } = signatureOf(value);
  return `<function ${name}(${isNative ? 'native' : `${arity}${variadic ? '...' : ''}`})>`;
}

function describeContainer(container: List | Dict, open: Value[], spelling?: Spelling): string {
  const [opener, closer] = isList(container) ? '[]' : '{}';
  if (open.includes(container)) return `${opener}...${closer}`;
  checkDataDepth(open.push(container));
  const parts: string[] = [];
  if (isList(container)) for (const item of container) parts.push(describe(item, open, spelling));
  else
    for (const [key, value] of container)
      parts.push(`${describeKey(key, spelling)}: ${describe(value, open, spelling)}`);
  open.pop();
  return opener + parts.join(', ') + closer;
}

function describeKey(key: Value, spelling?: Spelling): string {
  return typeof key === 'string' && spelling ? spelling.key(key) : display(key);
}
