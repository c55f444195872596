// Percent-encoding, of the bytes of UTF-8.

import { checkLength } from '../../vm/limits';
import { textOfBytes } from '../../vm/values/text';
import type { Vm } from '../../vm/vm';
import { bytesOf } from '../../system/streams/descriptors';
import { malformed } from './parts';

const PERCENT = 0x25;
const SPACE = 0x20;
const PLUS = 0x2b;
const HEX_DIGITS = Buffer.from('0123456789ABCDEF');

function byteSet(pattern: RegExp): readonly boolean[] {
  return Array.from({ length: 256 }, (_, byte) => pattern.test(String.fromCharCode(byte)));
}

const IS_HEX = byteSet(/[\da-f]/i);
const KEPT_IN_COMPONENT = byteSet(/[\w.~-]/);
const KEPT_IN_FORM = byteSet(/[\w.~*()#$&,/:;@%-]/);
const KEPT_IN_URL = byteSet(/[\w.~*()#$&,/:;@%=?-]/);

function startsEscape(bytes: Uint8Array, at: number): boolean {
  return bytes[at] === PERCENT && IS_HEX[bytes[at + 1]] && IS_HEX[bytes[at + 2]];
}

/** A percent sign is kept only where it starts an escape. */
function escape(text: string, kept: readonly boolean[], plusForSpace: boolean): string {
  const bytes = bytesOf(text);
  const escaped = Buffer.allocUnsafe(bytes.length * 3);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (kept[byte] && (byte !== PERCENT || startsEscape(bytes, at))) {
      escaped[length++] = byte;
    } else if (byte === SPACE && plusForSpace) {
      escaped[length++] = PLUS;
    } else {
      escaped[length++] = PERCENT;
      escaped[length++] = HEX_DIGITS[byte >> 4];
      escaped[length++] = HEX_DIGITS[byte & 15];
    }
  }
  checkLength('string', length);
  return escaped.toString('latin1', 0, length);
}

/** `url.encode`, which leaves delimiters such as `&` and `/` alone. */
export function encodeUrl(text: string, strict = false): string {
  return escape(text, strict ? KEPT_IN_URL : KEPT_IN_FORM, !strict);
}

/** For one name or value in a query or a form: every delimiter is escaped. */
export function encodeComponent(text: string): string {
  return escape(text, KEPT_IN_COMPONENT, false);
}

function hexValue(digit: number): number {
  return (digit & 15) + (digit >> 6) * 9;
}

/** Leaves `+` as it is, and also a `%` that starts no escape. */
export function decodeLeniently(text: string): string {
  if (!text.includes('%')) return text;
  const bytes = bytesOf(text);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    bytes[length++] = startsEscape(bytes, at) ? hexValue(bytes[++at]) * 16 + hexValue(bytes[++at]) : bytes[at];
  }
  return textOfBytes(bytes.subarray(0, length));
}

/** `url.decode`, which raises a `UrlMalformedException` for a `%` that starts no escape. */
export function decodeUrl(vm: Vm, text: string): string {
  const fault = text.search(/%(?![\da-f]{2})/i);
  if (fault >= 0) throw malformed(vm, 'bad encoding: % without two hexadecimal digits', text, fault);
  return decodeLeniently(text);
}
