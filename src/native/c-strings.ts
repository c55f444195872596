// Text as the system takes it: bytes that need not be UTF-8, and a zero after them.

import { encodeUtf8 } from '../vm/values/utf8';
import { addressOf } from './address';

export const POINTER_BYTES = 8;

export function cString(text: string): Uint8Array {
  return encodeUtf8(`${text}\0`);
}

/** A `char **` that ends with NULL. The strings, none of which may hold a NUL, lie behind it in the same memory. */
export function cStringArray(texts: readonly string[]): Uint8Array {
  const contents = cString(texts.join('\0'));
  const tableBytes = (texts.length + 1) * POINTER_BYTES;
  const memory = new Uint8Array(tableBytes + contents.length);
  memory.set(contents, tableBytes);
  const [table, base] = [new BigUint64Array(memory.buffer, 0, texts.length), addressOf(memory)];
  for (let index = 0, at = tableBytes; index < texts.length; index++, at = memory.indexOf(0, at) + 1)
    table[index] = base + BigInt(at);
  return memory;
}
