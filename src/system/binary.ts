// For the functions that take their data as either text or bytes.

import { bytes, either, string } from '../vm/declare/params';
import { checkLength } from '../vm/limits';
import type { Bytes } from '../vm/values/bytes';
import { bytesOf } from './streams/descriptors';

export const binary = either(string, bytes);

/** A string's UTF-8, or the bytes themselves and not a copy. */
export function viewOf(data: string | Bytes): Uint8Array {
  return typeof data === 'string' ? bytesOf(data) : data.view;
}

/** The same memory, with Node's methods. */
export function bufferOf(data: Uint8Array): Buffer {
  return Buffer.from(data.buffer, data.byteOffset, data.length);
}

export function hexOf(data: Uint8Array): string {
  checkLength('string', data.length * 2);
  return bufferOf(data).toString('hex');
}
