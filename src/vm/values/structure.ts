// Lists, dictionaries and bytes are compared and cloned by content. Everything else goes by identity.

import { checkDataDepth, countPass } from '../limits';
import { Bytes } from './bytes';
import { Dict } from './dict';
import type { List } from './list';
import { isList, type Value } from './value';

export function isContainer(value: Value): value is List | Dict | Bytes {
  return isList(value) || value instanceof Dict || value instanceof Bytes;
}

const LONG_TEXT = 256;

export function equals(a: Value, b: Value, depth = 0): boolean {
  if (typeof a === 'string' && a.length > LONG_TEXT) countPass(a.length);
  return a === b || (typeof a === 'object' && typeof b === 'object' && haveSameContents(a, b, depth + 1));
}

function haveSameContents(a: Value, b: Value, depth: number): boolean {
  checkDataDepth(depth);
  if (isList(a)) {
    if (!isList(b) || a.length !== b.length) return false;
    countPass(a.length);
    for (let index = 0; index < a.length; index++) if (!equals(a[index], b[index], depth)) return false;
    return true;
  }
  if (a instanceof Dict) {
    if (!(b instanceof Dict) || a.length !== b.length) return false;
    for (const [key, value] of a) if (!equals(value, b.get(key), depth)) return false;
    return true;
  }
  if (!(a instanceof Bytes && b instanceof Bytes) || a.length !== b.length) return false;
  countPass(a.length);
  for (let index = 0; index < a.length; index++) if (a.buffer[index] !== b.buffer[index]) return false;
  return true;
}

export function deepCopy(value: Value, depth = 0): Value {
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Bytes) return Bytes.copyOf(value.view);
  checkDataDepth(depth);
  if (value instanceof Dict) return value.map((item) => deepCopy(item, depth + 1));
  if (!isList(value)) return value;
  const copy = value.slice();
  for (let index = 0; index < copy.length; index++) {
    if (typeof copy[index] === 'object') copy[index] = deepCopy(copy[index], depth + 1);
  }
  return copy;
}
