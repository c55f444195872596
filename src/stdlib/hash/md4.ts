// MD4, from RFC 1320. It runs where compiled.ts has nothing faster.
// Each step waits for the one before it, so that one's result enters its sum as late as it can.

import { eachPaddedBlock, INITIAL_STATE, ROOTS, rotateLeft } from './blocks';

const [ROOT_OF_2, ROOT_OF_3] = ROOTS;

function choosing(sum: number, x: number, y: number, z: number, bits: number): number {
  return rotateLeft(((sum | 0) + (z ^ (x & (y ^ z)))) | 0, bits);
}

/** The two parts of the majority have no bit in common, so they can be added. */
function voting(sum: number, x: number, y: number, z: number, bits: number): number {
  return rotateLeft((((sum + ROOT_OF_2 + (y & z)) | 0) + (x & (y ^ z))) | 0, bits);
}

function mixing(sum: number, x: number, y: number, z: number, bits: number): number {
  return rotateLeft((((sum + ROOT_OF_3) | 0) + (x ^ (y ^ z))) | 0, bits);
}

function compress(state: Int32Array, blocks: DataView, start: number): void {
  let { 0: a, 1: b, 2: c, 3: d } = state;
  for (let at = start; at < start + 64; at += 16) {
    a = choosing(a + blocks.getInt32(at, true), b, c, d, 3);
    d = choosing(d + blocks.getInt32(at + 4, true), a, b, c, 7);
    c = choosing(c + blocks.getInt32(at + 8, true), d, a, b, 11);
    b = choosing(b + blocks.getInt32(at + 12, true), c, d, a, 19);
  }
  for (let at = start; at < start + 16; at += 4) {
    a = voting(a + blocks.getInt32(at, true), b, c, d, 3);
    d = voting(d + blocks.getInt32(at + 16, true), a, b, c, 5);
    c = voting(c + blocks.getInt32(at + 32, true), d, a, b, 9);
    b = voting(b + blocks.getInt32(at + 48, true), c, d, a, 13);
  }
  for (let turn = 0; turn < 4; turn++) {
    // The words 0, 2, 1 and 3.
    const at = start + ((turn & 1) << 3) + ((turn & 2) << 1);
    a = mixing(a + blocks.getInt32(at, true), b, c, d, 3);
    d = mixing(d + blocks.getInt32(at + 32, true), a, b, c, 9);
    c = mixing(c + blocks.getInt32(at + 16, true), d, a, b, 11);
    b = mixing(b + blocks.getInt32(at + 48, true), c, d, a, 15);
  }
  state[0] += a;
  state[1] += b;
  state[2] += c;
  state[3] += d;
}

export function md4(data: Uint8Array): Uint8Array {
  const state = INITIAL_STATE.slice(0, 4);
  eachPaddedBlock(data, 'little', 8, (blocks, start) => compress(state, blocks, start));
  return new Uint8Array(state.buffer);
}
