// What the hashes that Node lacks have in common.

import { countStep } from '../../vm/limits';

export const BLOCK_SIZE = 64;

/** Of MD4 and SHA. */
export const INITIAL_STATE = Int32Array.of(0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0);
/** 2^30 times the square roots of 2, 3, 5 and 10. */
export const ROOTS = Int32Array.from([2, 3, 5, 10], (square) => Math.sqrt(square) * 2 ** 30);

export function rotateLeft(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

export const dataViewOf = (data: Uint8Array): DataView => new DataView(data.buffer, data.byteOffset, data.length);

/** Hands `compress` the place of each block. The data is followed by a one bit, zeros, and its length in bits. */
export function eachPaddedBlock(
  data: Uint8Array,
  order: 'little' | 'big',
  lengthSize: number,
  compress: (blocks: DataView, start: number) => void,
): void {
  const left = data.length % BLOCK_SIZE;
  const tail = Buffer.allocUnsafe(left + 1 + lengthSize > BLOCK_SIZE ? 2 * BLOCK_SIZE : BLOCK_SIZE).fill(0);
  tail.set(data.subarray(data.length - left));
  tail[left] = 0x80;
  tail[order === 'little' ? 'writeBigUInt64LE' : 'writeBigUInt64BE'](BigInt(data.length * 8), tail.length - 8);
  eachBlock(data, compress);
  eachBlock(tail, compress);
}

/** Leaves out what is left over at the end. */
function eachBlock(data: Uint8Array, compress: (blocks: DataView, start: number) => void): void {
  const blocks = dataViewOf(data);
  for (let start = 0, last = data.length - BLOCK_SIZE; start <= last; start += BLOCK_SIZE) {
    countStep();
    compress(blocks, start);
  }
}
