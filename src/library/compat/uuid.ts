import { hexOf } from '../../system/binary';
import type { Bytes } from '../../vm/values/bytes';
import type { Instance } from '../../vm/values/class';
import type { Value } from '../../vm/values/value';
import { digitsOf, hashedUuid, namespaceDigits, UUID, uuidModule, valueOf } from '../../stdlib/uuid';
import { Variants } from './variants';

export const variants = new Variants();

/** Each character gives only the low byte of its code point. */
function lowBytes(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  let length = 0;
  for (const character of text) bytes[length++] = character.codePointAt(0) ?? 0;
  return bytes.subarray(0, length);
}

// What is hashed is the hexadecimal text of the namespace and the name, not their bytes.
for (const version of [3, 5] as const) {
  variants.vary(uuidModule, `v${version}`, (namespace: Value, name: string | Bytes) => {
    const nameDigits = hexOf(typeof name === 'string' ? lowBytes(name) : name.view);
    return hashedUuid(version, Buffer.from(namespaceDigits(version, namespace)), Buffer.from(nameDigits));
  });
}

// The number is rounded at each digit, not once.
variants.vary(UUID, 'int', (self: Instance) =>
  Array.from(digitsOf(valueOf(self))).reduce((number, digit) => number * 16 + parseInt(digit, 16), 0),
);
