// What the hashes that Node lacks have in common.

import { bufferOf } from '../../system/binary';

export const BLOCK_SIZE = 64;

export function rotateLeft(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

/** Hands `compress` each block as 16 words. The data is followed by a one bit, zeros, and its length in bits. */
export function eachPaddedBlock(
  data: Uint8Array,
  order: 'little' | 'big',
  lengthSize: number,
  compress: (words: Int32Array) => void,
): void {
  const left = data.length % BLOCK_SIZE;
  const tail = Buffer.alloc(left + 1 + lengthSize > BLOCK_SIZE ? 2 * BLOCK_SIZE : BLOCK_SIZE);
  tail.set(data.subarray(data.length - left));
  tail[left] = 0x80;
  tail[order === 'little' ? 'writeBigUInt64LE' : 'writeBigUInt64BE'](BigInt(data.length * 8), tail.length - 8);
  const words = new Int32Array(BLOCK_SIZE / 4);
  for (const part of [bufferOf(data.subarray(0, data.length - left)), tail]) {
    const view = new DataView(part.buffer, part.byteOffset, part.length);
    for (let at = 0; at < part.length; at += BLOCK_SIZE) {
      for (let word = 0; word < words.length; word++) words[word] = view.getInt32(at + word * 4, order === 'little');
      compress(words);
    }
  }
}

/** For a table that only some programs need. */
export function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}
